//! The words that Tab offers apart from what the completer has found.

use crate::complete::{Matches, Separators, WordList, expand_path, history_words};
use crate::config::{Configurable, Setting};
use crate::driver::session::Session;
use crate::editor::Reach;
use crate::error::{Error, Result};
use crate::features::HAS_FILE_ACTIONS;
use crate::sys::{files, process};
use crate::text::{Encoding, quoted};

/// What was `found` and the words of `completion-words` together, if that file has any to add.
#[inline(never)]
pub fn with_listed(session: &mut Session, found: &Matches) -> Option<Matches> {
    if !HAS_FILE_ACTIONS {
        return None;
    }
    add_listed(session, found).unwrap_or_else(|error| {
        session.show_problems([format!("completion-words: {}", error.message)]);
        None
    })
}

fn may_read_words(session: &Session) -> bool {
    // The owner's words are not for a guest, and a user must not name a file that only the program may read.
    let heeds_user = !session.has_guest() && !process::is_privileged();
    let is_heeded = heeds_user || session.editor.settings().is_programs_choice(Setting::CompletionWords);
    is_heeded && session.may_reach(Reach::Files) && !session.editor.buffer().is_secret()
}

fn add_listed(session: &Session, found: &Matches) -> Result<Option<Matches>> {
    let (buffer, settings) = (session.editor.buffer(), session.editor.completion_settings());
    let Some(name) = settings.word_file() else { return Ok(None) };
    if !may_read_words(session) || !found.are_generic() {
        return Ok(None);
    }
    let separators = Separators::usual(buffer.encoding().scheme());
    let before = &buffer.text()[..buffer.cursor()];
    let typed = &before[separators.word_start(before)..];
    // The word is then only the end of a file's name, as after an escaped space.
    if found.typed_length() > typed.len() {
        return Ok(None);
    }
    let mut all = found.clone();
    read_words(name, &separators, buffer.encoding())?.complete(typed, settings.is_on(Setting::IgnoreCase), &mut all)?;
    if all.added_count() == found.added_count() {
        return Ok(None);
    }
    all.finish(buffer.encoding())?;
    Ok(Some(all))
}

/// The file is read for each completion, so that a change counts at once and an idle editor holds no copy.
fn read_words(name: &[u8], separators: &Separators, encoding: &Encoding) -> Result<WordList> {
    let path = expand_path(name, encoding)?;
    let (file, is_regular) =
        files::open_to_read(&path).map_err(|cause| Error::system(&format!("Cannot read {}", quoted(&path)), &cause))?;
    // Reading anything else could keep the user waiting for ever.
    if !is_regular {
        return Err(Error::invalid(format!("{} is not a regular file", quoted(&path))));
    }
    let mut words = WordList::default();
    words.add_file(file, &path, separators)?;
    Ok(words)
}

/// The words of the history, if they are to take the place of what was `found`.
pub fn from_history(session: &Session, found: &Matches) -> Option<Matches> {
    let buffer = session.editor.buffer();
    let is_wanted = session.editor.completion_settings().is_on(Setting::HistoryCompletion) && !buffer.is_secret();
    if !is_wanted || (found.count() > 0 && !found.are_loose()) {
        return None;
    }
    let words = history_words(&buffer.text()[..buffer.cursor()], session.archive.history(), buffer.encoding());
    // A name that holds several typed words, as in quotes, fits better than a word that starts with the last of them.
    let is_better = words.count() > 0 && words.typed_length() >= found.typed_length();
    is_better.then_some(words)
}
