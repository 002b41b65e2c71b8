//! Incremental search through the history.
//!
//! The needle is the text typed so far. Each key that changes the search pushes the old `State`, and Backspace pops
//! one. The match is shown in the buffer through `Recall`. A search may begin before the whole history file has been
//! read; its result is then provisional, and is not reported as a failure.

use super::Recall;
use super::ranking::Ranking;
use super::recall::{Edits, Place};
use crate::config::{Setting, Settings};
use crate::display::{Row, Size};
use crate::editor::Buffer;
use crate::editor::action::{Action, Bell, CommandKind, Motion, Operator, Response, SearchStyle, ring_unless};
use crate::editor::edit::Context;
use crate::editor::vi::Vi;
use crate::history::{Direction, History, Query};
use crate::keys::{CANCEL, ESC, Key};
use crate::limits::SEARCH_BYTES;
use crate::text::{Encoding, Needle};
use std::ops::Range;

/// `^R` and `^S` go on with a search, whatever they are bound to.
const OLDER_KEY: u8 = 0x12;
const NEWER_KEY: u8 = 0x13;

/// What a search looks through.
#[derive(Clone, Copy)]
struct Scope<'a> {
    history: &'a History,
    recall: &'a Recall,
    buffer: &'a Buffer,
    settings: &'a Settings,
}

/// Where one key left the search. Backspace returns to the one before.
#[derive(Clone, Copy)]
struct State {
    needle_length: usize,
    direction: Direction,
    found: Option<u64>,
    /// Where the match starts: in entry `found`, or with none in the draft.
    at: Option<usize>,
    failed: bool,
    /// Older entries had not been read yet, so the result may change.
    is_provisional: bool,
    /// Which of the ranked matches is shown.
    selected: Option<usize>,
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
    ranking: Ranking,
    draft_cursor: usize,
    draft_mark: usize,
}

impl Search {
    pub fn new(
        direction: Direction,
        style: SearchStyle,
        start: Option<u64>,
        buffer: &Buffer,
        settings: &Settings,
        history: &History,
    ) -> Self {
        let ranks = settings.is_on(Setting::SearchList) || settings.is_on(Setting::SearchWords);
        let mut search = Self {
            style: if ranks && (style, direction) == (SearchStyle::ByMatch, Direction::Older) {
                SearchStyle::Ranked
            } else {
                style
            },
            smart_case: settings.is_on(Setting::SmartCase),
            start,
            needle: Vec::new(),
            encoding: buffer.encoding().clone(),
            state: State {
                needle_length: 0,
                direction,
                found: None,
                at: None,
                failed: false,
                is_provisional: history.is_partial(),
                selected: None,
            },
            earlier: Vec::new(),
            ranking: Ranking::default(),
            draft_cursor: buffer.cursor(),
            draft_mark: buffer.mark(),
        };
        search.select(None, settings, history);
        search
    }

    pub fn prompt(&self) -> Vec<u8> {
        let failed: &[u8] = if self.has_failed() { b"failed " } else { b"" };
        let way: &[u8] = if self.state.direction == Direction::Older { b"reverse-" } else { b"" };
        [b"(", failed, way, b"i-search)`", &self.needle, b"': "].concat()
    }

    /// Whether `key` acts on the match, and so needs the search to have seen every entry. Typing and cancelling do not.
    pub fn depends_on_match(key: &Key) -> bool {
        !matches!(
            key,
            Key::Text(_) | Key::Paste(_) | Key::Ignored | Key::Unbound(CANCEL) | Key::Bound { first: CANCEL, .. }
        )
    }

    fn has_failed(&self) -> bool {
        self.state.failed && !self.state.is_provisional
    }

    fn needle(&self) -> Needle {
        Needle::new(&self.needle, &self.encoding, self.smart_case)
    }

    /// What an entry must match. In a non-incremental search, `^` stands for the start of the entry.
    fn query(&self) -> Query {
        if self.style == SearchStyle::NonIncremental
            && let Some(prefix) = self.needle.strip_prefix(b"^")
        {
            return Query::Prefix(prefix.to_vec());
        }
        Query::Substrings(vec![self.needle()])
    }

    fn find_in(&self, text: &[u8], from: usize) -> Option<Range<usize>> {
        match self.query() {
            Query::Prefix(prefix) => text.starts_with(&prefix).then_some(0..prefix.len()),
            _ => self.needle().find(text, from),
        }
    }

    /// The parts of `text` that match.
    pub fn marks(&self, text: &[u8]) -> Vec<Range<usize>> {
        match self.state.at {
            Some(_) if self.style == SearchStyle::Ranked => self.ranking.marks(text),
            at => Vec::from_iter(at.and_then(|at| self.find_in(text, at)).filter(|bytes| !bytes.is_empty())),
        }
    }

    pub fn list(&self, size: Size, now: i64, history: &History) -> Vec<Row> {
        self.ranking.rows(self.state.selected, size, now, &self.encoding, history)
    }

    /// Ranks the matches, and goes to the one at `index`. Says whether there is one.
    fn select(&mut self, index: Option<usize>, settings: &Settings, history: &History) -> bool {
        if self.style == SearchStyle::Ranked {
            self.ranking.rank(&self.needle, index.unwrap_or(0), &self.encoding, settings, history);
        }
        let Some(entry) = index.and_then(|index| history.get(self.ranking.get(index)?)) else { return false };
        let at = self.ranking.marks(entry.text).iter().map(|mark| mark.start).min().unwrap_or(entry.text.len());
        self.state = State { found: Some(entry.id), at: Some(at), selected: index, ..self.state };
        true
    }

    fn move_in_list(&mut self, direction: Direction, scope: Scope) -> Response {
        let index = match (self.state.selected, direction) {
            (None, Direction::Older) => Some(0),
            (Some(index), Direction::Older) => Some(index + 1),
            (selected, Direction::Newer) => selected.and_then(|index| index.checked_sub(1)),
        };
        if index.is_none() {
            return Response::Continues(Err(Bell));
        }
        let is_found = self.select(index, scope.settings, scope.history);
        Response::Continues(ring_unless(is_found))
    }

    /// Finds another match after the shown entry has been forgotten. Its neighbour in the list takes its place.
    pub fn look_again(&mut self, context: &mut Context, recall: &mut Recall, history: &History) {
        let index = self.state.selected;
        self.state = State { found: None, at: None, selected: None, ..self.state };
        for state in &mut self.earlier {
            *state = State { needle_length: state.needle_length, ..self.state };
        }
        self.start = self.start.filter(|&id| history.get(id).is_some());
        match index {
            Some(index) => {
                let has_successor = self.select(Some(index), context.settings, history);
                if !has_successor {
                    self.select(Some(index.saturating_sub(1)), context.settings, history);
                }
            }
            None => self.look(false, Scope { history, recall, buffer: context.buffer, settings: context.settings }),
        }
        self.show(context.buffer, recall, history);
    }

    /// Looks again after more of the history has been read.
    pub fn look_further(&mut self, context: &mut Context, recall: &mut Recall, history: &History) {
        if self.state.is_provisional {
            self.confirm(Scope { history, recall, buffer: context.buffer, settings: context.settings });
            self.show(context.buffer, recall, history);
        }
    }

    /// Brings a provisional result up to date.
    fn confirm(&mut self, scope: Scope) {
        if self.state.is_provisional && (self.state.failed || self.style == SearchStyle::Ranked) {
            self.state.failed = false;
            self.look(false, scope);
        }
        self.state.is_provisional &= scope.history.is_partial();
    }

    /// Looks for the needle from the present match on. That match counts, unless the user asked for `another`.
    fn look(&mut self, another: bool, scope: Scope) {
        let State { direction, found, at, failed, .. } = self.state;
        self.state.needle_length = self.needle.len();
        self.state.is_provisional = scope.history.is_partial();
        if self.style == SearchStyle::Ranked {
            let first = (!self.needle.is_empty()).then_some(0);
            let is_found = self.select(first, scope.settings, scope.history);
            self.state.failed = first.is_some() && !is_found;
            return;
        }
        if self.needle.is_empty() || (failed && !another) {
            return;
        }
        let (needle, is_older) = (self.needle(), direction == Direction::Older);
        let (text, from) = (scope.buffer.text(), at.unwrap_or(self.draft_cursor));
        let here = match self.style {
            SearchStyle::ByMatch if is_older => needle.find_last(text, from + usize::from(!another)),
            SearchStyle::ByMatch => needle.find(text, from + usize::from(another)),
            _ if found.is_some() && !another => self.find_in(text, 0),
            _ => None,
        };
        let place = here.map(|bytes| (found, bytes)).or_else(|| {
            let id = scope.recall.find(found.or(self.start), direction, &self.query(), scope.history)?;
            let text = scope.recall.text_of(Place::Entry(id), scope.history);
            let takes_last = self.style == SearchStyle::ByMatch && is_older;
            Some((Some(id), if takes_last { needle.find_last(text, usize::MAX) } else { self.find_in(text, 0) }?))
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
        let scope = Scope { history, recall, buffer: context.buffer, settings: context.settings };
        let response = self.respond(key, context.command.action, last_needle, context.vi, scope);
        if !matches!(response, Response::Yields) {
            self.show(context.buffer, recall, history);
            context.vi.settle(context.buffer);
        }
        response
    }

    fn respond(&mut self, key: &Key, action: Action, last_needle: &[u8], vi: &Vi, scope: Scope) -> Response {
        let byte = match *key {
            Key::Bound { first, last, .. } if first == last => Some(last),
            Key::Unbound(byte) => Some(byte),
            _ => None,
        };
        let typed = if let Key::Text(character) = key { Some(character.bytes()[0]) } else { byte };
        let is_terminator = typed.is_some_and(|typed| scope.settings.text(Setting::SearchTerminators).contains(&typed));
        match (key, action, byte) {
            _ if is_terminator && self.ends_at_escape() => Response::Ends,
            (&Key::Bound { is_arrow: true, last: last @ (b'A' | b'B'), .. }, ..)
                if scope.settings.is_on(Setting::SearchList) && self.style == SearchStyle::Ranked =>
            {
                self.move_in_list(if last == b'A' { Direction::Newer } else { Direction::Older }, scope)
            }
            (Key::Bound { first: ESC, .. }, ..) if self.ends_at_escape() => Response::Yields,
            (_, Action::Search(direction, _), _) => self.turn(direction, last_needle, scope),
            (_, _, Some(OLDER_KEY)) => self.turn(Direction::Older, last_needle, scope),
            (_, _, Some(NEWER_KEY)) => self.turn(Direction::Newer, last_needle, scope),
            (Key::Text(character), ..) => self.extend(character.bytes(), scope),
            (Key::Paste(text), ..) => {
                let length = memchr::memchr(b'\n', text).unwrap_or(text.len());
                self.extend(&text[..length], scope)
            }
            (_, Action::Operate(Operator::Delete | Operator::Erase, Motion::Left), _) => {
                self.state = self.earlier.pop().unwrap_or(self.state);
                self.needle.truncate(self.state.needle_length);
                self.select(self.state.selected, scope.settings, scope.history);
                self.confirm(scope);
                Response::Continues(Ok(()))
            }
            (_, _, Some(CANCEL)) => {
                self.state = State { found: None, at: None, failed: false, ..self.state };
                self.needle.clear();
                Response::Ends
            }
            (Key::Ignored, ..) => Response::Continues(Ok(())),
            (_, _, Some(b'\n')) if self.ends_at_escape() => Response::Ends,
            (Key::Escape, ..) if !vi.is_enabled() && !self.ends_at_escape() => Response::Continues(Ok(())),
            // In vi, Enter only ends the search, as it does in the editor.
            (_, Action::Newline, _) if vi.is_commanding() && self.style == SearchStyle::ByLine => Response::Ends,
            (_, Action::Newline, _) if self.style == SearchStyle::NonIncremental => {
                self.conclude(last_needle, vi, scope)
            }
            _ => Response::Yields,
        }
    }

    /// Goes on to the next match in `direction`. With an empty needle, searches for `last_needle`.
    fn turn(&mut self, direction: Direction, last_needle: &[u8], scope: Scope) -> Response {
        let repeats_last = self.needle.is_empty() && !last_needle.is_empty() && self.state.selected.is_none();
        if self.style == SearchStyle::Ranked && !repeats_last {
            return self.move_in_list(direction, scope);
        }
        self.earlier.push(self.state);
        self.state.direction = direction;
        let another = !self.needle.is_empty();
        if !another {
            self.needle = last_needle.to_vec();
        }
        self.look(another, scope);
        Response::Continues(ring_unless(!self.has_failed()))
    }

    /// Ends a non-incremental search. One that failed leaves the buffer as it was.
    fn conclude(&mut self, last_needle: &[u8], vi: &Vi, scope: Scope) -> Response {
        let stays_on_match = !vi.is_commanding() && scope.settings.is_on(Setting::ActiveRegion);
        if self.needle.is_empty() {
            self.turn(self.state.direction, last_needle, scope);
        }
        if self.state.failed {
            self.state.found = None;
        }
        self.state.at = match self.state.found {
            None => None,
            Some(_) if stays_on_match => Some(self.state.at.unwrap_or(0)),
            Some(_) => Some(0),
        };
        Response::Ends
    }

    /// Adds typed text to the needle.
    fn extend(&mut self, typed: &[u8], scope: Scope) -> Response {
        self.earlier.push(self.state);
        let room = scope.buffer.line_limit().min(SEARCH_BYTES).saturating_sub(self.needle.len());
        self.needle.extend_from_slice(self.encoding.clip(typed, room));
        self.look(false, scope);
        Response::Continues(ring_unless(!self.has_failed()))
    }

    /// Puts the match in the buffer, or with no match what was there before.
    fn show(&self, buffer: &mut Buffer, recall: &mut Recall, history: &History) {
        let edits = if self.style == SearchStyle::ByLine { Edits::EndWalk } else { Edits::AreKept };
        recall.go_to(Place::of(self.state.found.or(self.start)), edits, buffer, history);
        if edits == Edits::AreKept && self.state.found.is_none() {
            buffer.set_mark_at(self.draft_mark);
        }
        buffer.set_cursor(buffer.encoding().floor(buffer.text(), self.state.at.unwrap_or(self.draft_cursor)));
    }

    /// Whether ESC ends the search, and so does not have to start a longer key.
    pub fn ends_at_escape(&self) -> bool {
        matches!(self.style, SearchStyle::ByMatch | SearchStyle::Ranked)
    }

    /// Ends the search, and keeps its needle for the next. One of readline's that has failed leaves the cursor where it
    /// gave up.
    pub fn end(&mut self, context: &mut Context, recall: &mut Recall, last_needle: &mut Vec<u8>) {
        if self.style != SearchStyle::ByLine && self.state.failed {
            let is_forward = self.ends_at_escape() && self.state.direction == Direction::Newer;
            context.buffer.set_cursor(if is_forward { usize::MAX } else { 0 });
        }
        if self.state.found.is_some() {
            context.vi.extend_insertion(0);
            context.last_command.note(CommandKind::Recalled);
        }
        let is_repeatable = match self.style {
            SearchStyle::ByLine => self.state.found.is_some(),
            SearchStyle::ByMatch | SearchStyle::Ranked => false,
            SearchStyle::NonIncremental => !self.needle.is_empty(),
        };
        if is_repeatable {
            recall.remember_search(self.query());
        }
        if !self.needle.is_empty() {
            *last_needle = std::mem::take(&mut self.needle);
        }
    }
}
