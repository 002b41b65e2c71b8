//! The words that Tab offers apart from what the completer has found.

use crate::complete::{Matches, history_words};
use crate::config::Setting;
use crate::driver::session::Session;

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
