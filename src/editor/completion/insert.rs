//! Putting completions and expansions into the line.

use crate::complete::{Match, Matches, word_start};
use crate::config::Setting;
use crate::editor::Buffer;
use crate::editor::action::{Action, Completing};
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
    /// What they have in common is inserted.
    Common,
    /// The same, and the bell rings.
    Bell,
    /// The same, under a list.
    List,
    Menu,
    All,
}

impl Offer {
    /// `action` is the one that asked.
    pub fn of(
        matches: &Matches,
        action: Option<Action>,
        has: impl Fn(Setting) -> bool,
        is_asked_again: bool,
        is_secret: bool,
    ) -> Self {
        let kind = if let Some(Action::Complete(kind)) = action { Some(kind) } else { None };
        let walks = has(Setting::CompletionMenu) || matches!(kind, Some(Completing::Menu { .. }));
        match (kind, matches.count()) {
            (Some(_), 0) => Self::Bell,
            (Some(Completing::All), _) => Self::All,
            (_, 0 | 1) => Self::Common,
            _ if walks && !is_secret => Self::Menu,
            (Some(_), _) if !is_asked_again && !has(Setting::ShowAll) => Self::Bell,
            _ => Self::List,
        }
    }
}

/// Gives the typed word, which ends at `end`, the capitals that it has in the match.
pub fn correct_case(buffer: &mut Buffer, end: usize, found: Match) {
    let (wanted, cursor) = (&found.completion[..found.completion.len() - found.suffix.len()], buffer.cursor());
    if let Some(start) = end.checked_sub(wanted.len())
        && buffer.encoding().lowercase(&buffer.text()[start..end]) == buffer.encoding().lowercase(wanted)
    {
        buffer.splice(start..end, wanted);
        buffer.set_cursor(cursor);
    }
}

/// Replaces the word by every match.
pub fn insert_all(buffer: &mut Buffer, matches: &Matches) -> Completed {
    let word = file_name(buffer);
    let all: Vec<u8> =
        matches.iter().flat_map(|found| [&buffer.text()[word.clone()], found.suffix, b" "].concat()).collect();
    if buffer.splice(word, &all) { Completed::Nothing } else { Completed::NoRoom }
}

/// Adds what the matches have in common, and the continuation of an only match.
pub fn insert_common(buffer: &mut Buffer, matches: &Matches, ignores_case: bool) -> Completed {
    let continuation = if matches.count() == 1 { matches.get(0).continuation } else { b"" };
    let before_newline = continuation.strip_suffix(b"\n");
    let addition = [matches.common_suffix(), before_newline.unwrap_or(continuation)].concat();
    if !addition.is_empty() && addition.len() >= buffer.room() {
        return Completed::NoRoom;
    }
    if ignores_case && !addition.is_empty() {
        correct_case(buffer, buffer.cursor(), matches.get(0));
    }
    buffer.insert(&addition);
    if before_newline.is_some() { Completed::Accept } else { Completed::Nothing }
}

/// The file name before the cursor.
pub fn file_name(buffer: &Buffer) -> Range<usize> {
    word_start(&buffer.text()[..buffer.cursor()], buffer.encoding().scheme())..buffer.cursor()
}
