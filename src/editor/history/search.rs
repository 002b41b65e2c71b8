//! Incremental search through the history.

use super::Recall;
use crate::editor::Buffer;
use crate::editor::action::{Action, CommandKind, Dialect, Motion, Operator, Response, SearchStyle, ring_unless};
use crate::editor::edit::Context;
use crate::editor::vi::Vi;
use crate::history::{Direction, History, Query};
use crate::keys::{CANCEL, ESC, Key};
use crate::text::{Encoding, Needle};
use std::ops::Range;

const OLDER_KEY: u8 = 0x12;
const NEWER_KEY: u8 = 0x13;

/// What a search looks through.
#[derive(Clone, Copy)]
struct Lines<'a> {
    history: &'a History,
    recall: &'a Recall,
    buffer: &'a Buffer,
}

/// Where one key left the search. Backspace returns to the one before.
#[derive(Clone, Copy)]
struct State {
    needle_length: usize,
    direction: Direction,
    found: Option<u64>,
    /// Where the match starts: in that entry, or with none in the draft.
    at: Option<usize>,
    failed: bool,
}

pub struct Search {
    style: SearchStyle,
    smart_case: bool,
    /// The entry that the draft came from.
    start: Option<u64>,
    needle: Vec<u8>,
    encoding: Encoding,
    state: State,
    earlier: Vec<State>,
    draft_cursor: usize,
    draft_mark: usize,
}

impl Search {
    pub fn new(
        direction: Direction,
        style: SearchStyle,
        smart_case: bool,
        start: Option<u64>,
        buffer: &Buffer,
    ) -> Self {
        Self {
            style,
            smart_case,
            start,
            needle: Vec::new(),
            encoding: buffer.encoding().clone(),
            state: State { needle_length: 0, direction, found: None, at: None, failed: false },
            earlier: Vec::new(),
            draft_cursor: buffer.cursor(),
            draft_mark: buffer.mark(),
        }
    }

    pub fn prompt(&self) -> Vec<u8> {
        let failed: &[u8] = if self.state.failed { b"failed " } else { b"" };
        let way: &[u8] = if self.state.direction == Direction::Older { b"reverse-" } else { b"" };
        [b"(", failed, way, b"i-search)`", &self.needle, b"': "].concat()
    }

    fn needle(&self) -> Needle {
        Needle::new(&self.needle, &self.encoding, self.smart_case)
    }

    /// The part of `line` that matches.
    pub fn matched(&self, line: &[u8]) -> Option<Range<usize>> {
        self.needle().find(line, self.state.at?).filter(|bytes| !bytes.is_empty())
    }

    /// Looks from the present match on, which counts unless the user asked for `another`.
    fn look(&mut self, another: bool, lines: Lines) {
        let State { direction, found, at, failed, .. } = self.state;
        self.state.needle_length = self.needle.len();
        if self.needle.is_empty() || (failed && !another) {
            return;
        }
        let (needle, is_older) = (self.needle(), direction == Direction::Older);
        let (line, from) = (lines.buffer.text(), at.unwrap_or(self.draft_cursor));
        let here = match self.style {
            SearchStyle::ByMatch if is_older => needle.find_last(line, from + usize::from(!another)),
            SearchStyle::ByMatch => needle.find(line, from + usize::from(another)),
            _ => needle.find(line, 0).filter(|_| found.is_some() && !another),
        };
        let place = here.map(|bytes| (found, bytes)).or_else(|| {
            let id =
                lines.recall.find(found.or(self.start), direction, &Query::Substring(self.needle()), lines.history)?;
            let line = lines.recall.text_of(Some(id), lines.history);
            let takes_last = self.style == SearchStyle::ByMatch && is_older;
            Some((Some(id), if takes_last { needle.find_last(line, usize::MAX) } else { needle.find(line, 0) }?))
        });
        self.state.failed = place.is_none();
        if let Some((found, bytes)) = place {
            self.state = State { found, at: Some(bytes.start), ..self.state };
        }
    }

    /// Acts on a key and its command, and shows the match. An empty search repeats `last_needle`.
    pub fn step(
        &mut self,
        key: &Key,
        context: &mut Context,
        recall: &mut Recall,
        last_needle: &[u8],
        history: &History,
    ) -> Response {
        let lines = Lines { history, recall, buffer: context.buffer };
        let response = self.respond(key, context.command.action, last_needle, context.vi, lines);
        if !matches!(response, Response::Yields) {
            self.show(context.buffer, recall, history);
            context.vi.settle(context.buffer);
        }
        response
    }

    fn respond(&mut self, key: &Key, action: Action, last_needle: &[u8], vi: &Vi, lines: Lines) -> Response {
        let byte = match *key {
            Key::Bound { first, last, .. } if first == last => Some(last),
            Key::Unbound(byte) => Some(byte),
            _ => None,
        };
        match (key, action, byte) {
            (Key::Bound { first: ESC, .. }, ..) if self.ends_at_escape() => Response::Yields,
            (_, Action::Search(direction, _), _) => self.turn(direction, last_needle, lines),
            (_, _, Some(OLDER_KEY)) => self.turn(Direction::Older, last_needle, lines),
            (_, _, Some(NEWER_KEY)) => self.turn(Direction::Newer, last_needle, lines),
            (Key::Text(character), ..) => self.extend(character.bytes(), lines),
            (Key::Paste(text), ..) => {
                let length = memchr::memchr3(b'\r', b'\n', 0, text).unwrap_or(text.len());
                self.extend(&text[..length], lines)
            }
            (_, Action::Operate(Operator::Delete | Operator::Erase, Motion::Left), _) => {
                self.state = self.earlier.pop().unwrap_or(self.state);
                self.needle.truncate(self.state.needle_length);
                Response::Continues(Ok(()))
            }
            (_, _, Some(CANCEL)) => {
                self.state = State { found: None, at: None, failed: false, ..self.state };
                self.needle.clear();
                Response::Ends
            }
            (Key::Ignored, ..) => Response::Continues(Ok(())),
            (_, _, Some(b'\n')) if self.style == SearchStyle::ByMatch => Response::Ends,
            (Key::Escape, ..) if !vi.is_enabled() && self.style != SearchStyle::ByMatch => Response::Continues(Ok(())),
            // In vi, Enter only ends the search, as it does in the editor.
            (_, Action::Newline, _) if vi.is_commanding() && self.style == SearchStyle::ByLine => Response::Ends,
            (_, Action::Newline, _) if self.style == SearchStyle::NonIncremental => self.conclude(last_needle, lines),
            _ => Response::Yields,
        }
    }

    fn turn(&mut self, direction: Direction, last_needle: &[u8], lines: Lines) -> Response {
        self.earlier.push(self.state);
        self.state.direction = direction;
        let another = !self.needle.is_empty();
        if !another {
            self.needle = last_needle.to_vec();
        }
        self.look(another, lines);
        Response::Continues(ring_unless(!self.state.failed))
    }

    /// Ends a search of lines. One that failed leaves the line as it was.
    fn conclude(&mut self, last_needle: &[u8], lines: Lines) -> Response {
        if self.needle.is_empty() {
            self.turn(self.state.direction, last_needle, lines);
        }
        if self.state.failed {
            self.state.found = None;
        }
        self.state.at = self.state.found.map(|_| 0);
        Response::Ends
    }

    fn extend(&mut self, typed: &[u8], lines: Lines) -> Response {
        self.earlier.push(self.state);
        let room = lines.buffer.limit().saturating_sub(self.needle.len());
        self.needle.extend_from_slice(self.encoding.clip(typed, room));
        self.look(false, lines);
        Response::Continues(ring_unless(!self.state.failed))
    }

    /// Puts the match in the line, or with none what was there before.
    fn show(&self, buffer: &mut Buffer, recall: &mut Recall, history: &History) {
        let dialect = if self.style == SearchStyle::ByLine { Dialect::Libtecla } else { Dialect::Readline };
        recall.go_to(self.state.found.or(self.start), dialect, buffer, history);
        if dialect != Dialect::Libtecla && self.state.found.is_none() {
            buffer.set_mark_at(self.draft_mark);
        }
        buffer.set_cursor(buffer.encoding().floor(buffer.text(), self.state.at.unwrap_or(self.draft_cursor)));
    }

    /// Whether ESC ends it, and so does not have to start a longer key.
    pub fn ends_at_escape(&self) -> bool {
        self.style == SearchStyle::ByMatch
    }

    /// One of readline's that has failed leaves the cursor at the start.
    pub fn end(self, context: &mut Context, recall: &mut Recall, last_needle: &mut Vec<u8>) {
        if self.style != SearchStyle::ByLine && self.state.failed {
            context.buffer.set_cursor(0);
        }
        if self.state.found.is_some() {
            context.vi.extend_insertion(0);
            context.last_command.note(CommandKind::Recalled);
        }
        let is_repeatable = match self.style {
            SearchStyle::ByLine => self.state.found.is_some(),
            SearchStyle::ByMatch => false,
            SearchStyle::NonIncremental => !self.needle.is_empty(),
        };
        if is_repeatable {
            recall.remember_search(Query::Substring(self.needle()));
        }
        if !self.needle.is_empty() {
            *last_needle = self.needle;
        }
    }
}
