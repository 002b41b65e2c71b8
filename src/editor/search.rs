//! Incremental search through the history.

use super::actions::Action;
use super::motions::Motion;
use super::operators::Operator;
use super::{Deed, Editor, Mode};
use crate::history::{Direction, History, Query};
use crate::keys::Key;
use memchr::memmem;
use std::ops::Range;
use zeroize::Zeroizing;

const OLDER_KEY: u8 = 0x12;
const NEWER_KEY: u8 = 0x13;
const CANCEL_KEY: u8 = 0x07;

/// Where one key left the search. Backspace returns to the one before.
#[derive(Clone, Copy)]
struct Stage {
    needle_length: usize,
    direction: Direction,
    found: Option<u64>,
    failed: bool,
}

pub struct Search {
    needle: Vec<u8>,
    stage: Stage,
    earlier: Vec<Stage>,
    draft: Zeroizing<Vec<u8>>,
    draft_cursor: usize,
}

impl Search {
    pub fn prompt(&self) -> Vec<u8> {
        let failed: &[u8] = if self.stage.failed { b"failed " } else { b"" };
        let way: &[u8] = if self.stage.direction == Direction::Older { b"reverse-" } else { b"" };
        [b"(", failed, way, b"i-search)`", &self.needle, b"': "].concat()
    }

    /// The part of `line` that matches.
    pub fn matched(&self, line: &[u8]) -> Option<Range<usize>> {
        let start =
            memmem::find(line, &self.needle).filter(|_| self.stage.found.is_some() && !self.needle.is_empty())?;
        Some(start..start + self.needle.len())
    }

    /// Looks from the present match on, which counts unless the user asked for `another`.
    fn look(&mut self, another: bool, history: &History) {
        let Stage { direction, found, .. } = self.stage;
        let query = Query::Substring(self.needle.clone());
        let present = found.and_then(|id| history.get(id)).map(|entry| history.text(entry));
        self.stage.needle_length = self.needle.len();
        if self.needle.is_empty()
            || (!another && (self.stage.failed || present.is_some_and(|line| query.matches(line))))
        {
            return;
        }
        // Nothing is newer than the line being typed.
        let entry = (found.is_some() || direction == Direction::Older)
            .then(|| history.find(found, direction, &query, present))
            .flatten();
        self.stage.failed = entry.is_none();
        self.stage.found = entry.map(|entry| entry.id).or(found);
    }
}

impl Editor {
    pub(super) fn start_search(&mut self, direction: Direction) {
        if self.buffer.is_secret() {
            self.bell = true;
            return;
        }
        self.search = Some(Search {
            needle: Vec::new(),
            stage: Stage { needle_length: 0, direction, found: None, failed: false },
            earlier: Vec::new(),
            draft: self.buffer.copy(0..self.buffer.text().len()),
            draft_cursor: self.buffer.cursor(),
        });
    }

    /// Offers a key to the search, and says whether it was used. Other keys end the search and
    /// then do what they always do.
    pub(super) fn search_takes(&mut self, key: &Key, history: &History) -> bool {
        let (action, byte) = match *key {
            Key::Bound { action, first, last, .. } => (self.built_in(action), (first == last).then_some(last)),
            Key::Unbound(byte) => (None, Some(byte)),
            _ => (None, None),
        };
        let Some(mut search) = self.search.take() else { return false };
        let turn = match (action, byte) {
            (Some(Action::Search(direction)), _) => Some(direction),
            (_, Some(OLDER_KEY)) => Some(Direction::Older),
            (_, Some(NEWER_KEY)) => Some(Direction::Newer),
            _ => None,
        };
        let typed = match key {
            Key::Text(character) => Some(character.bytes()),
            Key::Paste(text) => text.split(|byte| matches!(byte, b'\r' | b'\n' | 0)).next(),
            _ => None,
        };

        if let Some(direction) = turn {
            search.earlier.push(search.stage);
            search.stage.direction = direction;
            if search.needle.is_empty() {
                search.needle.clone_from(&self.last_search);
            }
            search.look(true, history);
        } else if let Some(typed) = typed {
            search.earlier.push(search.stage);
            search.needle.extend_from_slice(
                self.encoding().clip(typed, self.buffer.limit().saturating_sub(search.needle.len())),
            );
            search.look(false, history);
        } else if action == Some(Action::Operate(Operator::Delete, Motion::Left)) {
            search.stage = search.earlier.pop().unwrap_or(search.stage);
            search.needle.truncate(search.stage.needle_length);
        } else if byte == Some(CANCEL_KEY) {
            search.stage.found = None;
            self.show_match(&search, history);
            return true;
        } else if !matches!(key, Key::Ignored) && (*key != Key::Escape || self.mode == Mode::Vi) {
            // In vi, Enter only ends the search, as it does in the editor.
            let is_used = self.vi.is_commanding() && action == Some(Action::Newline);
            self.end_search(search);
            return is_used;
        }
        self.bell |= search.stage.failed && (turn.is_some() || typed.is_some());
        self.show_match(&search, history);
        self.search = Some(search);
        true
    }

    fn show_match(&mut self, search: &Search, history: &History) {
        match search.stage.found.and_then(|id| history.get(id)) {
            Some(entry) => {
                let cursor = self.buffer.cursor();
                self.show_recalled(history.text(entry));
                let at = search.matched(self.buffer.text()).map_or(cursor, |bytes| bytes.start);
                self.place(self.encoding().floor(self.buffer.text(), at));
            }
            None => {
                self.buffer.replace_all(&search.draft);
                self.place(search.draft_cursor);
            }
        }
    }

    fn end_search(&mut self, search: Search) {
        if !search.needle.is_empty() {
            self.last_search.clone_from(&search.needle);
        }
        if let Some(id) = search.stage.found {
            self.recall.continue_from(id, search.draft, search.needle);
            self.trail.note(Deed::Recalled);
            self.vi.extend_insertion(0);
        }
    }
}
