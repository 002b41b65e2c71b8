//! Incremental search through the history.

use super::actions::Action;
use super::command::ring_unless;
use super::menu::Response;
use super::motions::Motion;
use super::operators::Operator;
use super::vi::Vi;
use super::{Buffer, recall};
use crate::history::{Direction, History, Query};
use crate::keys::{CANCEL, Key};
use crate::text::{Encoding, Needle};
use std::ops::Range;
use zeroize::Zeroizing;

const OLDER_KEY: u8 = 0x12;
const NEWER_KEY: u8 = 0x13;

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
    encoding: Encoding,
    stage: Stage,
    earlier: Vec<Stage>,
    draft: Zeroizing<Vec<u8>>,
    draft_cursor: usize,
}

/// Where a search ended.
pub struct Found {
    pub id: u64,
    pub draft: Zeroizing<Vec<u8>>,
    pub query: Query,
}

impl Search {
    pub fn new(direction: Direction, buffer: &Buffer) -> Self {
        Self {
            needle: Vec::new(),
            encoding: buffer.encoding().clone(),
            stage: Stage { needle_length: 0, direction, found: None, failed: false },
            earlier: Vec::new(),
            draft: buffer.copy(0..buffer.end()),
            draft_cursor: buffer.cursor(),
        }
    }

    pub fn prompt(&self) -> Vec<u8> {
        let failed: &[u8] = if self.stage.failed { b"failed " } else { b"" };
        let way: &[u8] = if self.stage.direction == Direction::Older { b"reverse-" } else { b"" };
        [b"(", failed, way, b"i-search)`", &self.needle, b"': "].concat()
    }

    fn needle(&self) -> Needle {
        Needle::new(&self.needle, &self.encoding)
    }

    /// The part of `line` that matches.
    pub fn matched(&self, line: &[u8]) -> Option<Range<usize>> {
        let start = self.needle().find(line).filter(|_| self.stage.found.is_some() && !self.needle.is_empty())?;
        Some(start..start + self.needle.len())
    }

    /// Looks from the present match on, which counts unless the user asked for `another`.
    fn look(&mut self, another: bool, history: &History) {
        let Stage { direction, found, .. } = self.stage;
        let query = Query::Substring(self.needle());
        let present = found.and_then(|id| history.get(id)).map(|entry| history.text(entry));
        self.stage.needle_length = self.needle.len();
        let is_settled = self.stage.failed || present.is_some_and(|line| query.matches(line));
        if self.needle.is_empty() || (is_settled && !another) {
            return;
        }
        // Nothing is newer than the line being typed.
        let entry = (found.is_some() || direction == Direction::Older)
            .then(|| history.find(found, direction, &query, present))
            .flatten();
        self.stage.failed = entry.is_none();
        self.stage.found = entry.map(|entry| entry.id).or(found);
    }

    /// Acts on a key, which is bound to `action`. An empty search repeats `last_needle`.
    pub(super) fn step(
        &mut self,
        key: &Key,
        action: Option<Action>,
        last_needle: &[u8],
        vi: &Vi,
        history: &History,
        buffer: &Buffer,
    ) -> Response {
        let byte = match *key {
            Key::Bound { first, last, .. } if first == last => Some(last),
            Key::Unbound(byte) => Some(byte),
            _ => None,
        };
        match (key, action, byte) {
            (_, Some(Action::Search(direction)), _) => self.turn(direction, last_needle, history),
            (_, _, Some(OLDER_KEY)) => self.turn(Direction::Older, last_needle, history),
            (_, _, Some(NEWER_KEY)) => self.turn(Direction::Newer, last_needle, history),
            (Key::Text(character), ..) => self.extend(character.bytes(), buffer, history),
            (Key::Paste(text), ..) => {
                let length = memchr::memchr3(b'\r', b'\n', 0, text).unwrap_or(text.len());
                self.extend(&text[..length], buffer, history)
            }
            (_, Some(Action::Operate(Operator::Delete, Motion::Left)), _) => {
                self.stage = self.earlier.pop().unwrap_or(self.stage);
                self.needle.truncate(self.stage.needle_length);
                Response::Continues(Ok(()))
            }
            (_, _, Some(CANCEL)) => {
                self.stage.found = None;
                self.needle.clear();
                Response::Ends
            }
            (Key::Ignored, ..) => Response::Continues(Ok(())),
            (Key::Escape, ..) if !vi.is_enabled() => Response::Continues(Ok(())),
            // In vi, Enter only ends the search, as it does in the editor.
            (_, Some(Action::Newline), _) if vi.is_commanding() => Response::Ends,
            _ => Response::Yields,
        }
    }

    fn turn(&mut self, direction: Direction, last_needle: &[u8], history: &History) -> Response {
        self.earlier.push(self.stage);
        self.stage.direction = direction;
        if self.needle.is_empty() {
            self.needle = last_needle.to_vec();
        }
        self.look(true, history);
        Response::Continues(ring_unless(!self.stage.failed))
    }

    fn extend(&mut self, typed: &[u8], buffer: &Buffer, history: &History) -> Response {
        self.earlier.push(self.stage);
        let room = buffer.limit().saturating_sub(self.needle.len());
        self.needle.extend_from_slice(buffer.encoding().clip(typed, room));
        self.look(false, history);
        Response::Continues(ring_unless(!self.stage.failed))
    }

    /// Puts the match in the line, or with none what was there before.
    pub fn show(&self, buffer: &mut Buffer, history: &History) {
        let cursor = buffer.cursor();
        let Some(entry) = self.stage.found.and_then(|id| history.get(id)) else {
            buffer.replace_all(&self.draft);
            return buffer.set_cursor(self.draft_cursor);
        };
        recall::show(buffer, history.text(entry));
        let at = self.matched(buffer.text()).map_or(cursor, |bytes| bytes.start);
        buffer.set_cursor(buffer.encoding().floor(buffer.text(), at));
    }

    pub fn end(self, last_needle: &mut Vec<u8>) -> Option<Found> {
        if !self.needle.is_empty() {
            last_needle.clone_from(&self.needle);
        }
        Some(Found { id: self.stage.found?, query: Query::Substring(self.needle()), draft: self.draft })
    }
}
