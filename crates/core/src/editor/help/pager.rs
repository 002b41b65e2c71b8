//! Text under the entry, a page at a time.
//!
//! The pager keeps only the paragraphs and the number of its top row. They are laid out afresh each time, so a change
//! of size needs no notice.

use super::paragraph::Paragraph;
use crate::display::{Attributes, Row, Size};
use crate::editor::action::{Action, Effect, Response, Walk};
use crate::error::Result;
use crate::history::Direction;
use crate::keys::{CANCEL, Key};
use crate::text::{Encoding, memory};

/// Rows that are left for the entry itself, and for saying how much of it is hidden.
const ENTRY_ROWS: usize = 2;
/// Unless the first page has this many rows left for warnings, they go before everything else.
const WARNING_ROWS: usize = 8;
/// The memory that a character takes once it is laid out, with its share of the indentation.
const LAID_OUT_BYTES: usize = 64;

const KEYS: &str = "Space: on, b: back, q: close";
const KEYS_IF_NARROW: &str = "Space: on, q: close";

pub struct Pager {
    paragraphs: Vec<Paragraph>,
    top: usize,
}

impl Pager {
    pub fn new(paragraphs: Vec<Paragraph>) -> Result<Self> {
        let length: usize = paragraphs.iter().map(Paragraph::byte_count).sum();
        memory::check_room(length * LAID_OUT_BYTES)?;
        Ok(Self { paragraphs, top: 0 })
    }

    /// All the rows, and how many make a page.
    fn lay_out(&self, size: Size, encoding: &Encoding) -> (Vec<Row>, usize) {
        let (room, page) = (size.columns.saturating_sub(1), size.rows.saturating_sub(ENTRY_ROWS + 1).max(1));
        let mut rows = Vec::new();
        for paragraph in &self.paragraphs {
            let goes_first = matches!(paragraph, Paragraph::Warnings { .. }) && rows.len() + WARNING_ROWS > page;
            let mut displaced = if goes_first { std::mem::take(&mut rows) } else { Vec::new() };
            paragraph.lay_out(&mut rows, room, encoding);
            rows.append(&mut displaced);
        }
        (rows, page)
    }

    pub fn rows(&self, size: Size, encoding: &Encoding) -> Vec<Row> {
        let (mut rows, page) = self.lay_out(size, encoding);
        let (total, room) = (rows.len(), size.columns.saturating_sub(1));
        let top = self.top.min(total.saturating_sub(1));
        rows.truncate(top + page);
        let mut place = format!("{}-{} of {total}. ", top + 1, rows.len());
        place += if place.len() + KEYS.len() <= room { KEYS } else { KEYS_IF_NARROW };
        let mut footer = Row::default();
        footer.push_text(place.as_bytes(), Attributes::SELECTED.into(), encoding, room);
        rows.drain(top..).chain([footer]).collect()
    }

    /// Acts on a key, whose binding is `action`.
    pub fn step(&mut self, key: &Key, action: Action, size: Size, encoding: &Encoding) -> Response {
        let (rows, page) = self.lay_out(size, encoding);
        let total = rows.len();
        let typed = if let Key::Text(character) = key { character.bytes() } else { b"" };
        let (direction, rows) = match (typed, action) {
            (b" ", _) | (_, Action::Do(Effect::Help(_))) if self.top + page >= total => return Response::Ends,
            (b" ", _) | (_, Action::Do(Effect::Help(_))) => (Direction::Newer, page),
            (b"b", _) => (Direction::Older, page),
            (b"j", _) | (_, Action::Newline) => (Direction::Newer, 1),
            (b"k", _) => (Direction::Older, 1),
            (_, Action::History(Walk::Step, direction)) => (direction, 1),
            (_, Action::History(Walk::Search, direction)) => (direction, page),
            (b"q", _) => return Response::Ends,
            _ if matches!(key, Key::Escape | Key::Unbound(CANCEL) | Key::Bound { first: CANCEL, .. }) => {
                return Response::Ends;
            }
            _ if *key == Key::Ignored => (Direction::Newer, 0),
            _ => return Response::Yields,
        };
        self.top = match direction {
            Direction::Older => self.top.saturating_sub(rows),
            Direction::Newer if self.top + page < total => self.top + rows,
            Direction::Newer => self.top,
        };
        Response::Continues(Ok(()))
    }
}
