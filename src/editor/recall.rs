//! Bringing back earlier lines, or parts of them.

use super::{Deed, Editor, Mode, words};
use crate::complete::word_start;
use crate::history::{Direction, Entry, History, Query};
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

impl Recall {
    /// Ends a walk through the history. The next one starts from the newest line.
    pub fn stop(&mut self) {
        (self.at, self.draft) = (None, None);
    }

    pub fn note_accepted(&mut self, preload: bool) {
        (self.resume_after, self.preload) = (self.at.or(self.resume_after.filter(|_| !preload)), preload);
    }

    fn take_successor<'a>(&mut self, history: &'a History) -> Option<&'a Entry> {
        history.find(Some(self.resume_after.take()?), Direction::Newer, &Query::default(), None)
    }

    pub fn take_preload<'a>(&mut self, history: &'a History) -> Option<&'a [u8]> {
        let entry = std::mem::take(&mut self.preload).then(|| self.take_successor(history))??;
        (self.at, self.draft) = (Some(entry.id), Some(Zeroizing::default()));
        Some(history.text(entry))
    }

    /// Carries on from an entry that an incremental search found.
    pub fn continue_from(&mut self, id: u64, draft: Zeroizing<Vec<u8>>, needle: Vec<u8>) {
        (self.at, self.draft, self.query, self.reversed) = (Some(id), Some(draft), Query::Substring(needle), true);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// To the next line.
    Step,
    /// To the next line that matches the text before the cursor.
    Search,
    /// To the next line that matches the last search.
    SearchAgain,
    /// As far as it goes.
    Extreme,
}

impl Editor {
    pub(super) fn show_recalled(&mut self, text: &[u8]) {
        let fitting = self.encoding().clip(text, self.buffer.limit());
        self.buffer.replace_all(fitting);
        self.place(usize::MAX);
    }

    /// Moves to `entry`, or back to the line that was being typed.
    fn go_to(&mut self, entry: Option<&Entry>, history: &History) {
        let draft = self.recall.draft.take().unwrap_or_else(|| self.buffer.copy(0..self.buffer.text().len()));
        self.show_recalled(entry.map_or(&draft, |entry| history.text(entry)));
        self.recall.at = entry.map(|entry| entry.id);
        self.recall.draft = Some(draft);
    }

    /// Takes one step, and says whether there was a line to go to.
    fn step(&mut self, direction: Direction, history: &History) -> bool {
        if self.recall.at.is_none() {
            if direction == Direction::Newer {
                return false;
            }
            self.recall.draft = Some(self.buffer.copy(0..self.buffer.text().len()));
        }
        let Recall { at, draft, query, .. } = &self.recall;
        let shown = at.and_then(|id| history.get(id)).map_or(self.buffer.text(), |entry| history.text(entry));
        let entry = history.find(*at, direction, query, Some(shown));
        let reaches_draft = || {
            direction == Direction::Newer
                && draft.as_ref().is_some_and(|draft| query.matches(draft) && **draft != shown)
        };
        let moves = entry.is_some() || reaches_draft();
        if moves {
            self.go_to(entry, history);
        }
        moves
    }

    pub(super) fn walk_history(&mut self, walk: Walk, mut direction: Direction, count: usize, history: &History) {
        if walk == Walk::Step
            && self.multiline
            && let Some(at) = super::motions::adjacent_row(&self.buffer, direction == Direction::Older)
        {
            return self.place(at);
        }
        self.vi.enter_command_mode(&mut self.buffer);
        self.trail.note(Deed::Recalled);
        match walk {
            Walk::Step if direction == Direction::Newer && self.recall.draft.is_none() => {
                self.recall.query = Query::default();
                if let Some(entry) = self.recall.take_successor(history) {
                    self.go_to(Some(entry), history);
                }
            }
            Walk::Step => {
                self.recall.query = Query::default();
                // As in libtecla, a count of zero never runs out.
                for _ in 0..if count == 0 { usize::MAX } else { count } {
                    if !self.step(direction, history) {
                        break;
                    }
                }
            }
            Walk::Search | Walk::SearchAgain => {
                if walk == Walk::Search && self.recall.at.is_none() && !self.buffer.is_secret() {
                    let cursor = self.buffer.cursor();
                    let end = if self.mode == Mode::Vi { self.buffer.after(cursor) } else { cursor };
                    (self.recall.query, self.recall.reversed) =
                        (Query::typed(&self.buffer.text()[..end], self.encoding()), false);
                }
                if self.recall.reversed && self.mode == Mode::Vi && walk == Walk::SearchAgain {
                    direction = direction.reversed();
                }
                self.step(direction, history);
            }
            Walk::Extreme => match direction {
                Direction::Older => {
                    if let Some(oldest) = history.find(None, Direction::Newer, &Query::default(), None) {
                        self.go_to(Some(oldest), history);
                    }
                }
                Direction::Newer if self.recall.draft.is_some() => self.go_to(None, history),
                Direction::Newer => {}
            },
        }
        if direction == Direction::Older || walk == Walk::Extreme {
            self.recall.resume_after = None;
        }
    }

    /// Inserts the last word of the previous line; when repeated, that of the line before.
    pub(super) fn insert_last_argument(&mut self, history: &History) {
        let cursor = self.buffer.cursor();
        let (bytes, from) = match self.trail.previous().clone() {
            Deed::TookArgument { bytes, from } => (bytes, Some(from)),
            _ => (cursor..cursor, None),
        };
        let entry = history.find(from, Direction::Older, &Query::default(), None);
        let word = entry.map(|entry| last_argument(history.text(entry)));
        self.vi.checkpoint(&self.buffer);
        let inserted = word.filter(|word| self.buffer.splice(bytes.clone(), word));
        self.bell |= inserted.is_none();
        if let Some(from) = entry.map(|entry| entry.id).or(from) {
            self.trail.note(Deed::TookArgument {
                bytes: inserted.map_or(bytes.clone(), |word| bytes.start..bytes.start + word.len()),
                from,
            });
        }
    }

    /// The rest of the newest history line that starts with ours.
    pub(super) fn suggestion<'a>(&self, history: &'a History) -> Option<&'a [u8]> {
        let text = self.buffer.text();
        let is_typing = self.buffer.cursor() == text.len()
            && !self.vi.is_commanding()
            && self.search.is_none()
            && self.menu.is_none();
        if !self.settings.suggestions
            || !is_typing
            || text.is_empty()
            || self.buffer.is_secret()
            || *self.trail.latest() == Deed::Recalled
        {
            return None;
        }
        let entry = history.find(None, Direction::Older, &Query::Prefix(text.to_vec()), Some(text))?;
        self.encoding().clip(history.text(entry), self.buffer.limit()).get(text.len()..).filter(|rest| !rest.is_empty())
    }

    /// Takes the suggestion, or its first `words`, and says whether there was one.
    pub(super) fn accept_suggestion(&mut self, words: Option<usize>, history: &History) -> bool {
        let Some(rest) = self.suggestion(history).filter(|_| *self.trail.previous() != Deed::Recalled) else {
            return false;
        };
        let start = self.buffer.cursor();
        self.buffer.insert(rest);
        if let Some(words) = words {
            self.buffer.splice(words::past_words(&self.buffer, start, words)..self.buffer.text().len(), b"");
        }
        true
    }
}

/// The last word of a line, where quotes and backslashes hold a word together.
fn last_argument(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii_end();
    let opening = match line.split_last() {
        Some((&quote @ (b'"' | b'\''), rest)) => memchr::memrchr(quote, rest),
        _ => None,
    };
    &line[word_start(&line[..opening.unwrap_or(line.len())])..]
}
