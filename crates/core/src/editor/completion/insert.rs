//! Putting completions and expansions into the buffer.
//!
//! A match replaces some bytes just before the cursor. An only match is followed by its continuation, such as a space
//! or a slash.

use super::CompletionSettings;
use crate::complete::{Match, Matches, word_start};
use crate::config::Setting;
use crate::editor::action::{Action, Completing};
use crate::editor::{Buffer, rows};
use std::ops::Range;

/// What is left for the driver to do after a completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completed {
    Nothing,
    NoRoom,
    /// The continuation ended in a newline.
    Accept,
}

/// How matches are put to the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offer {
    /// What the matches have in common is inserted.
    Common,
    /// What the matches have in common is inserted, and the bell rings.
    Bell,
    /// The matches are listed, and what they have in common is inserted.
    List,
    Menu,
    /// Every match is inserted.
    All,
}

impl Offer {
    /// Decides how to put `matches` to the user. `action` is the one that asked for them.
    pub fn of(
        matches: &Matches,
        action: Option<Action>,
        settings: CompletionSettings,
        is_asked_again: bool,
        buffer: &Buffer,
    ) -> Self {
        let kind = if let Some(Action::Complete(kind)) = action { Some(kind) } else { None };
        let walks = settings.is_on(Setting::CompletionMenu) || matches!(kind, Some(Completing::Menu { .. }));
        let lists = || {
            settings.is_on(Setting::ShowAll)
                || (settings.is_on(Setting::ShowUnmodified) && !adds_to_word(matches, buffer))
        };
        match (kind, matches.count()) {
            (Some(_), 0) => Self::Bell,
            (Some(Completing::All), _) => Self::All,
            (_, 0 | 1) => Self::Common,
            _ if walks && !buffer.is_secret() => Self::Menu,
            (Some(_), _) if !is_asked_again && !lists() => Self::Bell,
            _ => Self::List,
        }
    }
}

/// What the matches have in common, and the bytes that it replaces.
pub fn shared_start(matches: &Matches, buffer: &Buffer) -> (Range<usize>, Vec<u8>) {
    let (replaced, text) = matches.shared_start(&buffer.text()[..buffer.cursor()], buffer.encoding());
    (buffer.cursor() - replaced..buffer.cursor(), text)
}

pub fn adds_to_word(matches: &Matches, buffer: &Buffer) -> bool {
    let (replaced, text) = shared_start(matches, buffer);
    buffer.text()[replaced] != text
}

/// Replaces the word by every match.
pub fn insert_all(buffer: &mut Buffer, matches: &Matches) -> Completed {
    let word = &buffer.text()[file_name(buffer)];
    let whole = |found: Match| [&word[..word.len().saturating_sub(found.replaced)], found.suffix, b" "].concat();
    let all: Vec<u8> = matches.iter().flat_map(whole).collect();
    if buffer.splice(file_name(buffer), &all) { Completed::Nothing } else { Completed::NoRoom }
}

/// What is to follow a whole match, where the text after it starts at `at`.
pub fn continuation<'a>(found: Match<'a>, buffer: &Buffer, at: usize, settings: CompletionSettings) -> &'a [u8] {
    let is_tidy = settings.is_off(Setting::SpaceMidLine) || settings.is_on(Setting::SkipCompleted);
    match found.continuation {
        _ if !is_tidy || rows::is_end(buffer, at) => found.continuation,
        b"/" if buffer.text()[at] == b'/' => b"",
        other => other.strip_suffix(b" ").unwrap_or(other),
    }
}

/// For `skip-completed-text`: how many bytes after `replaced` are already what `text` would add.
pub fn skipped(buffer: &Buffer, replaced: Range<usize>, text: &[u8], settings: CompletionSettings) -> usize {
    if !settings.is_on(Setting::SkipCompleted) {
        return 0;
    }
    let added = text.get(replaced.len()..).unwrap_or_default();
    let pairs = buffer.encoding().characters(added).zip(buffer.encoding().characters(&buffer.text()[replaced.end..]));
    pairs.take_while(|(new, old)| new == old).map(|(new, _)| new.len()).sum()
}

/// Adds what the matches have in common, and the continuation of an only match.
pub fn insert_common(buffer: &mut Buffer, matches: &Matches, settings: CompletionSettings) -> Completed {
    let (mut replaced, shared) = shared_start(matches, buffer);
    replaced.end += skipped(buffer, replaced.clone(), &shared, settings);
    let continuation =
        if matches.count() == 1 { continuation(matches.get(0), buffer, replaced.end, settings) } else { b"" };
    let before_newline = continuation.strip_suffix(b"\n");
    let addition = [&shared, before_newline.unwrap_or(continuation)].concat();
    if !addition.is_empty() && addition.len() >= buffer.room() + replaced.len() {
        return Completed::NoRoom;
    }
    buffer.splice(replaced, &addition);
    if before_newline.is_some() { Completed::Accept } else { Completed::Nothing }
}

/// The file name before the cursor.
pub fn file_name(buffer: &Buffer) -> Range<usize> {
    word_start(&buffer.text()[..buffer.cursor()], buffer.encoding().scheme())..buffer.cursor()
}
