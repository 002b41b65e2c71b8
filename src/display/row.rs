//! One row of the terminal, as cells.

use crate::text::{Encoding, Glyph};
use std::ops::Range;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Attributes: u16 {
        const BOLD = 1;
        const DIM = 2;
        const UNDERLINE = 4;
        const REVERSE = 8;
        const BLINK = 16;
        const STANDOUT = 32;
        // These are roles. Each looks like the first of its choices that the terminal has.
        /// Text that is not part of the line, such as a suggestion.
        const HINT = 64;
        const SELECTED = 128;
        /// What a search found.
        const MATCHED = 256;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub attributes: Attributes,
    /// One of xterm's 256 colours, which start with ANSI's eight.
    pub colour: Option<u8>,
}

impl From<Attributes> for Style {
    fn from(attributes: Attributes) -> Self {
        Self { attributes, colour: None }
    }
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// Where the cell ends in `Row::bytes`, and on the screen.
    byte_end: u32,
    column_end: u32,
    style: Style,
    /// Terminals disagree about its width, so the columns after it are only our guess.
    is_doubtful: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    bytes: Vec<u8>,
    cells: Vec<Cell>,
    /// How many more columns than we count the row could take, if it has a doubtful cell.
    slack: Option<usize>,
    /// The text runs on into the next row.
    pub wraps: bool,
}

impl Row {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.cells.clear();
        self.slack = None;
        self.wraps = false;
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8], width: usize, style: Style) {
        let column_end = (self.width() + width) as u32;
        self.bytes.extend_from_slice(bytes);
        self.cells.push(Cell { byte_end: self.bytes.len() as u32, column_end, style, is_doubtful: false });
    }

    /// Adds a character, which is doubtful if it has a `widest`.
    #[inline]
    pub fn push_character(&mut self, bytes: &[u8], width: usize, widest: Option<usize>, style: Style) {
        self.push(bytes, width, style);
        if let (Some(widest), Some(cell)) = (widest, self.cells.last_mut()) {
            cell.is_doubtful = true;
            self.slack = Some(self.slack.unwrap_or(0) + widest.saturating_sub(width));
        }
    }

    /// The columns that are left of `columns`. A row in doubt never reaches the margin on any
    /// terminal, so that where it ends is our choice alone.
    #[inline]
    pub fn room(&self, columns: usize, adds_doubt: bool) -> usize {
        let margin = self.slack.or(adds_doubt.then_some(0)).map_or(0, |slack| slack + 1);
        columns.saturating_sub(self.width() + margin)
    }

    pub fn has_doubt(&self) -> bool {
        self.slack.is_some()
    }

    /// The first doubtful cell among `cells`.
    pub fn first_doubtful(&self, cells: Range<usize>) -> Option<usize> {
        self.slack?;
        (cells.start..cells.end.min(self.cells.len())).find(|&index| self.cells[index].is_doubtful)
    }

    /// The first visible cell that starts at `column` or later, or the number of cells.
    pub fn cell_at(&self, column: usize) -> usize {
        self.cells.partition_point(|cell| cell.column_end as usize <= column)
    }

    /// Adds the visible form of `text`, as far as it fits in `columns`.
    pub fn push_text(&mut self, text: &[u8], style: Style, encoding: &Encoding, columns: usize) {
        for character in encoding.characters(text) {
            let widest = encoding.doubtful_width(character);
            let room = self.room(columns, widest.is_some());
            match encoding.glyph(character) {
                Glyph::Itself(width) if widest.unwrap_or(width) <= room => {
                    self.push_character(character, width, widest, style)
                }
                Glyph::Escape(escape) if escape.len() <= room => {
                    escape.chunks(1).for_each(|byte| self.push(byte, 1, style));
                }
                _ => return,
            }
        }
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn byte_count(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.column(self.cells.len())
    }

    /// The column where a cell starts.
    #[inline]
    pub fn column(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.cells[before].column_end as usize)
    }

    pub fn cell(&self, index: usize) -> (&[u8], Style) {
        let start = index.checked_sub(1).map_or(0, |before| self.cells[before].byte_end as usize);
        (&self.bytes[start..self.cells[index].byte_end as usize], self.cells[index].style)
    }

    /// The cells that must be written over `old` to make it look like this row.
    pub fn difference(&self, old: &Self) -> Range<usize> {
        let (count, old_count) = (self.cells.len(), old.cells.len());
        let shared = count.min(old_count);
        let same_start = (0..shared).take_while(|&index| self.cell(index) == old.cell(index)).count();
        if self.width() != old.width() {
            return same_start..count;
        }
        let same_end =
            (1..=shared - same_start).take_while(|back| self.cell(count - back) == old.cell(old_count - back));
        same_start..count - same_end.count()
    }
}
