//! Bringing back earlier lines, or parts of them.

use super::search::Found;
use crate::complete::word_start;
use crate::editor::Buffer;
use crate::editor::action::{CommandKind, Done, LastCommand, Walk, Words, ring_unless};
use crate::editor::line::words;
use crate::editor::vi::Vi;
use crate::history::{Direction, Entry, History, Query};
use crate::text::Scheme;
use zeroize::Zeroizing;

#[derive(Default)]
pub struct Recall {
    /// The entry in the line, or `None` for the line that was being typed.
    at: Option<u64>,
    /// The line that was being typed, for as long as a walk lasts.
    draft: Option<Zeroizing<Vec<u8>>>,
    query: Query,
    /// The query came from vi's `/`, so `n` goes on to older lines as it would in vi.
    reversed: bool,
    /// The entry that the previous line was recalled from.
    resume_after: Option<u64>,
    /// The next line starts as the entry after that one.
    preload: bool,
}

/// Replaces the line by as much of `text` as fits.
pub fn show(buffer: &mut Buffer, text: &[u8]) {
    buffer.replace_all(buffer.encoding().clip(text, buffer.limit()));
}

impl Recall {
    /// Ends a walk through the history. The next one starts from the newest line.
    pub fn stop(&mut self) {
        self.at = None;
        self.draft = None;
    }

    pub fn note_accepted(&mut self, preload: bool) {
        if self.at.is_some() || preload {
            self.resume_after = self.at;
        }
        self.preload = preload;
    }

    fn take_successor<'a>(&mut self, history: &'a History) -> Option<&'a Entry> {
        history.find(Some(self.resume_after.take()?), Direction::Newer, &Query::default(), None)
    }

    pub fn take_preload<'a>(&mut self, history: &'a History) -> Option<&'a [u8]> {
        let entry = std::mem::take(&mut self.preload).then(|| self.take_successor(history))??;
        self.at = Some(entry.id);
        self.draft = Some(Zeroizing::default());
        Some(history.text(entry))
    }

    /// Carries on from an entry that an incremental search found.
    pub fn continue_from(&mut self, found: Found) {
        self.at = Some(found.id);
        self.draft = Some(found.draft);
        self.query = found.query;
        self.reversed = true;
    }

    /// Moves to `entry`, or back to the line that was being typed.
    fn go_to(&mut self, buffer: &mut Buffer, entry: Option<&Entry>, history: &History) {
        let draft = self.draft.get_or_insert_with(|| buffer.copy(0..buffer.end()));
        show(buffer, entry.map_or(draft, |entry| history.text(entry)));
        self.at = entry.map(|entry| entry.id);
    }

    /// Takes one step, and says whether there was a line to go to.
    fn step(&mut self, buffer: &mut Buffer, direction: Direction, history: &History) -> bool {
        if self.at.is_none() {
            if direction == Direction::Newer {
                return false;
            }
            self.draft = Some(buffer.copy(0..buffer.end()));
        }
        let shown = self.at.and_then(|id| history.get(id)).map_or(buffer.text(), |entry| history.text(entry));
        let entry = history.find(self.at, direction, &self.query, Some(shown));
        let draft_matches = self.draft.as_ref().is_some_and(|draft| self.query.matches(draft) && **draft != shown);
        let moves = entry.is_some() || (direction == Direction::Newer && draft_matches);
        if moves {
            self.go_to(buffer, entry, history);
        }
        moves
    }

    pub fn walk(
        &mut self,
        buffer: &mut Buffer,
        vi: &Vi,
        walk: Walk,
        direction: Direction,
        count: usize,
        history: &History,
    ) {
        let is_backwards = walk == Walk::SearchAgain && self.reversed && vi.is_enabled();
        let direction = if is_backwards { direction.reversed() } else { direction };
        match walk {
            Walk::Step => self.take_steps(buffer, direction, count, history),
            Walk::Search | Walk::SearchAgain => {
                if walk == Walk::Search && self.at.is_none() && !buffer.is_secret() {
                    let end = if vi.is_enabled() { buffer.after(buffer.cursor()) } else { buffer.cursor() };
                    self.query = Query::typed(&buffer.text()[..end], buffer.encoding());
                    self.reversed = false;
                }
                self.step(buffer, direction, history);
            }
            Walk::Extreme if direction == Direction::Older => {
                match history.find(None, Direction::Newer, &Query::default(), None) {
                    Some(oldest) => self.go_to(buffer, Some(oldest), history),
                    None => buffer.set_cursor(buffer.end()),
                }
            }
            Walk::Extreme if self.draft.is_some() => self.go_to(buffer, None, history),
            Walk::Extreme => {}
        }
        if direction == Direction::Older || walk == Walk::Extreme {
            self.resume_after = None;
        }
    }

    fn take_steps(&mut self, buffer: &mut Buffer, direction: Direction, count: usize, history: &History) {
        self.query = Query::default();
        if direction == Direction::Newer && self.draft.is_none() {
            if let Some(entry) = self.take_successor(history) {
                self.go_to(buffer, Some(entry), history);
            }
            return;
        }
        // As in libtecla, a count of zero never runs out.
        for _ in 0..if count == 0 { usize::MAX } else { count } {
            if !self.step(buffer, direction, history) {
                break;
            }
        }
    }
}

/// Inserts the last word of the previous line; when repeated, that of the line before.
pub fn insert_last_argument(buffer: &mut Buffer, last_command: &mut LastCommand, history: &History) -> Done {
    let (mut bytes, from) = match last_command.previous().clone() {
        CommandKind::TookArgument { bytes, from } => (bytes, Some(from)),
        _ => (buffer.cursor()..buffer.cursor(), None),
    };
    let entry = history.find(from, Direction::Older, &Query::default(), None);
    let scheme = buffer.encoding().scheme();
    let is_inserted =
        entry.is_some_and(|entry| buffer.splice(bytes.clone(), last_argument(history.text(entry), scheme)));
    if is_inserted {
        bytes.end = buffer.cursor();
    }
    if let Some(from) = entry.map(|entry| entry.id).or(from) {
        last_command.note(CommandKind::TookArgument { bytes, from });
    }
    ring_unless(is_inserted)
}

/// The rest of the newest history line that starts with ours.
pub fn suggestion<'a>(buffer: &Buffer, history: &'a History) -> Option<&'a [u8]> {
    let text = buffer.text();
    if text.is_empty() || buffer.cursor() < text.len() || buffer.is_secret() {
        return None;
    }
    let entry = history.find(None, Direction::Older, &Query::Prefix(text.to_vec()), Some(text))?;
    buffer.encoding().clip(history.text(entry), buffer.limit()).get(text.len()..).filter(|rest| !rest.is_empty())
}

/// Takes all of a suggestion, or its first words.
pub fn accept_suggestion(buffer: &mut Buffer, suggestion: &[u8], word_count: Option<(Words, usize)>) {
    let start = buffer.cursor();
    buffer.insert(suggestion);
    if let Some((words, count)) = word_count {
        buffer.splice(words::past_words(buffer, words, start, count)..buffer.end(), b"");
    }
}

/// The last word of a line, where quotes and backslashes hold a word together.
fn last_argument(line: &[u8], scheme: Scheme) -> &[u8] {
    let line = line.trim_ascii_end();
    let opening = match line.split_last() {
        Some((&quote @ (b'"' | b'\''), rest)) => memchr::memrchr(quote, rest),
        _ => None,
    };
    &line[word_start(&line[..opening.unwrap_or(line.len())], scheme)..]
}
