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
/// The memory that a character takes once it is laid out, with its share of the indentation.
const LAID_OUT_BYTES: usize = 64;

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
        let mut rows = Vec::new();
        for paragraph in &self.paragraphs {
            paragraph.lay_out(&mut rows, size.columns.saturating_sub(1), encoding);
        }
        (rows, size.rows.saturating_sub(ENTRY_ROWS + 1).max(1))
    }

    pub fn rows(&self, size: Size, encoding: &Encoding) -> Vec<Row> {
        let (mut rows, page) = self.lay_out(size, encoding);
        let (total, room) = (rows.len(), size.columns.saturating_sub(1));
        let top = self.top.min(total.saturating_sub(1));
        rows.truncate(top + page);
        let place = format!("{}-{} of {total}. Space: on, b: back, q: close", top + 1, rows.len());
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
