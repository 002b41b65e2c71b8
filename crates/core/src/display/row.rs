//! One screen row, as cells.
//!
//! A cell is one character with its style, or one of a prompt's control sequences, which has no width. A cell keeps
//! only where it ends, in bytes and in columns: it starts where the one before it ends.

use crate::text::{Encoding, Glyph};
use std::ops::Range;

/// In a full row, cells are sought no further than this from their old place.
const FARTHEST_SHIFT: usize = 24;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Attributes: u16 {
        const BOLD = 1;
        const DIM = 2;
        const UNDERLINE = 4;
        const REVERSE = 8;
        const BLINK = 16;
        const STANDOUT = 32;
        const ITALIC = 64;
        // The remaining attributes are roles. Each looks like the first of its choices that the terminal has.
        /// Text that is not part of the line, such as a suggestion.
        const HINT = 128;
        const SELECTED = 256;
        /// What a search found.
        const MATCHED = 512;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// One of ANSI's eight colours, or from 8 to 15 its bright form.
    Basic(u8),
    /// One of xterm's 256 colours.
    Indexed(u8),
    Rgb(u8, u8, u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub attributes: Attributes,
    pub colour: Option<Colour>,
    pub background: Option<Colour>,
}

impl From<Attributes> for Style {
    fn from(attributes: Attributes) -> Self {
        Self { attributes, colour: None, background: None }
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
    /// Some cell has a style, or is not one byte in one column.
    is_mixed: bool,
    /// The text runs on into the next row.
    pub wraps: bool,
}

impl Row {
    pub fn with_room_for(columns: usize) -> Self {
        Self { bytes: Vec::with_capacity(columns), cells: Vec::with_capacity(columns), ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.cells.clear();
        self.slack = None;
        self.wraps = false;
        self.is_mixed = false;
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8], width: usize, style: Style) {
        let column_end = (self.width() + width) as u32;
        self.is_mixed |= bytes.len() != 1 || width != 1 || style != Style::default();
        self.bytes.extend_from_slice(bytes);
        self.cells.push(Cell { byte_end: self.bytes.len() as u32, column_end, style, is_doubtful: false });
    }

    /// Adds printable ASCII, with no style.
    pub fn push_plain(&mut self, text: &[u8]) {
        let (byte, column) = (self.bytes.len() as u32, self.width() as u32);
        self.bytes.extend_from_slice(text);
        let cell = |count| Cell {
            byte_end: byte + count,
            column_end: column + count,
            style: Style::default(),
            is_doubtful: false,
        };
        self.cells.extend((1..text.len() as u32 + 1).map(cell));
    }

    pub fn push_blanks(&mut self, count: usize) {
        for _ in 0..count {
            self.push(b" ", 1, Style::default());
        }
    }

    /// Adds printable ASCII, with a style.
    pub fn push_ascii(&mut self, text: &[u8], style: Style) {
        for &byte in text {
            self.push(&[byte], 1, style);
        }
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
        let margin = match self.slack {
            Some(slack) => slack + 1,
            None if adds_doubt => 1,
            None => 0,
        };
        columns.saturating_sub(self.width() + margin)
    }

    pub fn has_doubt(&self) -> bool {
        self.slack.is_some()
    }

    /// The first doubtful cell among `cells`.
    pub fn first_doubtful(&self, cells: Range<usize>) -> Option<usize> {
        if !self.has_doubt() {
            return None;
        }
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
                    self.push_ascii(&escape, style);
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

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.column(self.cells.len())
    }

    /// The column where a cell starts.
    #[inline(always)]
    pub fn column(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.cells[before].column_end as usize)
    }

    pub fn cell(&self, index: usize) -> (&[u8], Style) {
        let start = index.checked_sub(1).map_or(0, |before| self.cells[before].byte_end as usize);
        (&self.bytes[start..self.cells[index].byte_end as usize], self.cells[index].style)
    }

    /// Whether a prompt's own sequences are among the cells from `start` on.
    pub fn has_sequences_from(&self, start: usize) -> bool {
        self.is_mixed && (start..self.cells.len()).any(|cell| self.column(cell) == self.column(cell + 1))
    }

    /// The bytes of `columns`, if sending them again would change nothing.
    pub fn plain_text(&self, columns: Range<usize>) -> Option<&[u8]> {
        let (start, end) = (self.cell_at(columns.start), self.cell_at(columns.end));
        let offset = |cell: usize| cell.checked_sub(1).map_or(0, |before| self.cells[before].byte_end as usize);
        let is_plain = (self.column(start)..self.column(end)) == columns
            && self.cells[start..end].iter().all(|cell| cell.style == Style::default())
            && !self.has_sequences_from(start);
        is_plain.then(|| &self.bytes[offset(start)..offset(end)])
    }

    /// How many cells from `start` on are, in the same columns, as in `old`.
    pub fn unchanged_from(&self, start: usize, old: &Self) -> usize {
        let alike = (start..self.cells.len().min(old.cells.len()))
            .take_while(|&index| self.column(index) == old.column(index) && self.cell(index) == old.cell(index));
        alike.count()
    }

    /// By how many columns the cells of `old` from `start` on seem to have moved in this row.
    pub fn shift_from(&self, start: usize, old: &Self) -> isize {
        let run = |from: usize, old_from: usize| {
            let pairs = (from..self.cells.len()).zip(old_from..old.cells.len());
            pairs.take_while(|&(index, old_index)| self.cell(index) == old.cell(old_index)).count()
        };
        let (mut longest, mut shift) = (0, self.width() as isize - old.width() as isize);
        // Only in a full row does the width not tell.
        if !self.wraps && !old.wraps {
            return shift;
        }
        for cells in 1..FARTHEST_SHIFT {
            for (from, old_from) in [(start + cells, start), (start, start + cells)] {
                let length = run(from, old_from);
                if length > longest {
                    longest = length;
                    shift = self.column(from) as isize - old.column(old_from) as isize;
                }
            }
        }
        shift
    }

    /// The row after a terminal has inserted `shift` blanks at cell `start`, or deleted as many columns. `None` if that
    /// would cut a character in two, or move anything but plain cells. `first_from` has been written over the first cell.
    pub fn shifted(&self, start: usize, shift: isize, columns: usize, first_from: Option<&Self>) -> Option<Self> {
        if first_from
            .is_some_and(|first| first.cells.is_empty() || first.column(1) != self.column(1) || self.column(1) == 0)
        {
            return None;
        }
        let kept = self.cell_at(self.column(start) + shift.min(0).unsigned_abs());
        if self.has_doubt()
            || self.has_sequences_from(start)
            || self.column(kept) + shift.max(0) as usize != self.column(start) + shift.unsigned_abs()
        {
            return None;
        }
        let mut row = Self { wraps: self.wraps, ..Self::default() };
        for index in (0..start).chain(kept..self.cells.len()) {
            if index == start {
                row.push_blanks(shift.max(0) as usize);
            }
            let (bytes, style) = match first_from {
                Some(first) if index == 0 => first.cell(0),
                _ => self.cell(index),
            };
            let width = self.column(index + 1) - self.column(index);
            if row.width() + width > columns {
                break;
            }
            row.push(bytes, width, style);
        }
        (row.width() as isize == (self.width() as isize + shift).min(columns as isize)).then_some(row)
    }

    /// The cells that must be written over `old` to make it look like this row.
    pub fn difference(&self, old: &Self) -> Range<usize> {
        let (count, old_count) = (self.cells.len(), old.cells.len());
        let shared = count.min(old_count);
        // Typing at the end is the usual change, and takes one comparison.
        let is_longer = !self.is_mixed && !old.is_mixed && self.bytes.starts_with(&old.bytes);
        let same_start = if is_longer {
            shared
        } else {
            (0..shared).take_while(|&index| self.cell(index) == old.cell(index)).count()
        };
        if self.width() != old.width() {
            return same_start..count;
        }
        let same_end =
            (1..=shared - same_start).take_while(|back| self.cell(count - back) == old.cell(old_count - back));
        same_start..count - same_end.count()
    }
}
