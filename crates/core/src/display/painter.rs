//! Writes the difference between two sets of rows. Given an output buffer with room, only
//! shifting an old row allocates. Signal handlers come this way, and have no old rows.

use super::{Controls, Row, Style};
use std::ops::Range;

/// No sequence saves anything on this few bytes.
const WORTH_A_MOVE: usize = 5;

/// A place on the screen, counted from the first row that we show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub row: usize,
    pub column: usize,
}

/// Where the terminal's cursor is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pen {
    pub at: Point,
    /// The cursor is to the right of a doubtful cell: we know which cell it is at, but not which column.
    is_adrift: bool,
    /// Our first column may be any of the terminal's, after text that is not ours.
    pub is_afloat: bool,
}

/// A row's place among those that are painted.
#[derive(Clone, Copy)]
struct Place {
    number: usize,
    /// Anything may be on the screen there.
    is_unknown: bool,
    /// The previous row was written to its margin, so the next character wraps to this one.
    flowing: bool,
    /// The terminal is to wrap from this row to the next.
    flows_on: bool,
    /// The terminal wrapped there when the row was last painted.
    already_wraps: bool,
}

/// The progress of painting rows one after another.
pub struct Pass<'a> {
    base: usize,
    old: Option<&'a [Row]>,
    painted: usize,
    /// The last row was written to its margin, so the next character wraps.
    flowing: bool,
    /// The last row may have wrapped before, and is not to now.
    has_stale_wrap: bool,
}

impl<'a> Pass<'a> {
    /// A pass over `old`, which starts at row `base`. With no `old`, the screen's contents are unknown.
    pub fn new(base: usize, old: Option<&'a [Row]>) -> Self {
        Self { base, old, painted: 0, flowing: false, has_stale_wrap: false }
    }
}

pub struct Painter<'a> {
    pub controls: &'a Controls,
    pub columns: usize,
    pub pen: &'a mut Pen,
    pub out: &'a mut Vec<u8>,
}

impl Painter<'_> {
    pub fn put(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }

    pub fn carriage_return(&mut self) {
        if self.pen.is_afloat {
            self.controls.left.write(self.pen.at.column, self.out);
        } else {
            self.put(b"\r");
        }
        self.pen.at.column = 0;
        self.pen.is_adrift = false;
    }

    /// Moves to a place in `row`, which is what the screen shows there. A doubtful cell is never
    /// counted over: we cross it by sending it again, from a column that is certain.
    pub fn move_in(&mut self, row: Option<&Row>, target: Point) {
        let Some(row) = row.filter(|row| row.has_doubt()) else { return self.move_along(row, target) };
        let (from, to) = (row.cell_at(self.pen.at.column), row.cell_at(target.column));
        let is_in_row = self.pen.at.row == target.row;
        let crossed = if is_in_row { from.min(to)..from.max(to) } else { 0..to };
        if is_in_row && row.first_doubtful(crossed.clone()).is_none() && target.column > 0 {
            return self.slide_to(target.column);
        }
        let Some(first) = row.first_doubtful(0..to) else { return self.move_to(target) };
        let mut start = if is_in_row && from < to { from.max(first) } else { first };
        // What a prompt's colour sequences do to it must be done again.
        if (start..to).any(|cell| row.column(cell) == row.column(cell + 1)) {
            start = 0;
        }
        if !is_in_row || start != from {
            self.move_to(Point { row: target.row, column: row.column(start) });
        }
        self.write_cells(row, start..to);
    }

    fn slide_to(&mut self, column: usize) {
        self.controls.left.write(self.pen.at.column.saturating_sub(column), self.out);
        self.controls.right.write(column.saturating_sub(self.pen.at.column), self.out);
        self.pen.at.column = column;
    }

    /// Moves to a place that has no doubtful cell to its left.
    pub fn move_to(&mut self, target: Point) {
        self.move_along(None, target);
    }

    /// Moves in the fewest bytes to a place that has no doubtful cell to its left.
    /// Sending the text of `row` again may be the shortest way across it.
    fn move_along(&mut self, row: Option<&Row>, target: Point) {
        if self.pen.is_adrift {
            self.carriage_return();
        }
        if self.pen.at == target {
            return;
        }
        self.controls.up.write(self.pen.at.row.saturating_sub(target.row), self.out);
        // Line feeds, unlike cursor-down, scroll when the row does not exist yet.
        for _ in self.pen.at.row..target.row {
            self.put(self.controls.newline());
            self.pen.at.column = 0;
        }
        self.pen.at.row = target.row;
        let right = &self.controls.right;
        let text_from = |column: usize| {
            row?.plain_text(column..target.column).filter(|text| text.len() < right.cost(target.column - column))
        };
        if let Some(back @ 1..) = self.pen.at.column.checked_sub(target.column) {
            let from_start = 1 + text_from(0).map_or(right.cost(target.column), <[u8]>::len);
            if target.column == 0 || from_start < self.controls.left.cost(back) {
                self.carriage_return();
            }
        }
        if self.pen.at.column < target.column
            && let Some(text) = text_from(self.pen.at.column)
        {
            self.put(text);
            self.pen.at.column = target.column;
        } else {
            self.slide_to(target.column);
        }
    }

    /// Writes `cells`, but passes over stretches in their midst that `old` has already.
    fn write_changes(&mut self, row: &Row, old: Option<&Row>, cells: Range<usize>) {
        let old = old.filter(|old| {
            !old.has_doubt() && !row.has_doubt() && cells.len() > WORTH_A_MOVE && !row.has_sequences_from(cells.start)
        });
        let (mut start, mut at) = (cells.start, cells.start + 1);
        while let Some(old) = old
            && at < cells.end
        {
            let same = row.unchanged_from(at, old).min(cells.end - at - 1);
            if same > WORTH_A_MOVE {
                self.write_cells(row, start..at);
                start = at + same;
                self.slide_to(row.column(start));
            }
            at += same + 1;
        }
        self.write_cells(row, start..cells.end);
    }

    fn write_cells(&mut self, row: &Row, cells: Range<usize>) {
        let mut current = Style::default();
        self.pen.at.column = row.column(cells.end);
        self.pen.is_adrift = row.first_doubtful(0..cells.end).is_some();
        for (bytes, style) in cells.map(|index| row.cell(index)) {
            if style != current {
                self.controls.change_style(current, style, self.out);
                current = style;
            }
            self.put(bytes);
        }
        if current != Style::default() {
            self.controls.change_style(current, Style::default(), self.out);
        }
    }

    /// Turns one row into another. Says whether it ends in the margin, so that the next character wraps.
    fn paint_row(&mut self, place: Place, before: Option<&Row>, row: &Row) -> bool {
        let Place { number, is_unknown, flowing, flows_on, already_wraps } = place;
        let mut cells = before.map_or(0..row.cell_count(), |before| row.difference(before));
        if flows_on && !already_wraps {
            let last_visible = (0..row.cell_count()).rfind(|&cell| row.column(cell) < row.width());
            cells = cells.start.min(last_visible.unwrap_or(0))..row.cell_count();
        }
        if flowing {
            cells = 0..if cells.is_empty() { row.cell_count().min(1) } else { cells.end };
        }
        // If the change meets a doubtful cell, we cannot tell how far the rest of the row has moved.
        let is_changed = !cells.is_empty() || before.is_some_and(|before| before.cell_count() != row.cell_count());
        let is_unsure = is_changed
            && [before, Some(row)]
                .into_iter()
                .flatten()
                .any(|row| row.first_doubtful(cells.start..usize::MAX).is_some());
        if is_unsure {
            cells.end = row.cell_count();
        }
        let replaces_unsure = is_unsure && before.is_some_and(|before| before.cell_count() > cells.start);
        let has_leftovers = is_unknown || replaces_unsure || before.is_some_and(|before| before.width() > row.width());
        if cells.is_empty() && !has_leftovers && !flowing && before.is_some() {
            return false;
        }

        if !flowing {
            self.move_in(before, Point { row: number, column: row.column(cells.start) });
        } else if cells.is_empty() {
            self.put(b" \r");
        }
        self.write_changes(row, before, cells);
        let at_margin = self.pen.at.column >= self.columns && self.controls.wraps_late;
        let flowing = at_margin && flows_on;
        if flowing {
            self.pen.at = Point { row: self.pen.at.row + 1, column: 0 };
        } else if at_margin {
            self.carriage_return();
        } else if has_leftovers && (row.width() < self.columns || !self.controls.wraps_late) {
            self.move_in(Some(row), Point { row: number, column: row.width() });
            self.put(&self.controls.clear_row);
        }
        flowing
    }

    /// Has the terminal move the part of a row that stays, and then paints the rest. Gives what `paint_row` gives, or
    /// `None` if the row cannot be shifted.
    fn shift_row(&mut self, place: Place, before: &Row, row: &Row) -> Option<bool> {
        // Where the row above flows into this one, its first cell goes before anything else can.
        let start = if place.flowing { 1 } else { row.difference(before).start };
        let shift = row.shift_from(if place.flowing { 0 } else { start }, before);
        let motion = if shift > 0 { &self.controls.insert } else { &self.controls.delete }.as_ref()?;
        // What is pushed past our last column must leave the screen.
        let spills = before.width().saturating_add_signed(shift) > self.columns && !self.controls.wraps_late;
        let pads = self.controls.pads_shifted_rows && !row.wraps;
        if shift == 0 || spills || pads || row.has_doubt() || start >= before.cell_count().min(row.cell_count() + 1) {
            return None;
        }
        let shifted = before.shifted(start, shift, self.columns, place.flowing.then_some(row))?;
        if place.flowing {
            self.write_cells(row, 0..1);
        }
        self.move_in(Some(&shifted), Point { row: place.number, column: before.column(start) });
        motion.write(shift.unsigned_abs(), self.out);
        // Shifting makes some terminals forget that the row wraps.
        Some(self.paint_row(Place { flowing: false, already_wraps: false, ..place }, Some(&shifted), row))
    }

    /// Paints the last rows of a pass. Text is written before anything is cleared: tmux takes a cleared row for the
    /// end of a wrapped line, and copies a cleared screen to its history.
    pub fn paint(&mut self, mut pass: Pass, new: &[Row]) {
        for (index, row) in new.iter().enumerate() {
            self.paint_next(&mut pass, row, index + 1 < new.len());
        }

        // A full last row is the bottom of a window that fills the screen.
        if let Some(last) = new.last().filter(|last| last.width() < self.columns)
            && pass.old.is_none_or(|old| old.len() > pass.painted)
        {
            self.move_in(Some(last), Point { row: pass.base + pass.painted - 1, column: last.width() });
            self.put(&self.controls.clear_below);
        }
    }

    pub fn paint_next(&mut self, pass: &mut Pass, row: &Row, is_followed: bool) {
        let (index, old) = (pass.painted, pass.old);
        pass.painted += 1;
        let mut before = old.and_then(|old| old.get(index));
        let may_have_wrapped = old.is_none() || before.is_some_and(|before| before.wraps);
        let is_cleared = pass.has_stale_wrap && self.controls.keeps_wraps;
        if is_cleared {
            // Otherwise a resize would join this row to the one above.
            self.move_to(Point { row: pass.base + index, column: 0 });
            self.put(&self.controls.clear_row);
            before = None;
        }
        pass.has_stale_wrap = may_have_wrapped && !row.wraps;
        let place = Place {
            number: pass.base + index,
            is_unknown: old.is_none() && !is_cleared,
            flowing: pass.flowing,
            flows_on: row.wraps && is_followed && self.controls.wraps_late,
            already_wraps: before.is_some_and(|before| before.wraps) && old.is_some_and(|old| index + 1 < old.len()),
        };
        let (pen, length) = (*self.pen, self.out.len());
        pass.flowing = self.paint_row(place, before, row);
        let Some(before) = before else { return };
        let plain_end = self.out.len();
        let plain_cost = plain_end - length;
        if plain_cost <= WORTH_A_MOVE {
            return;
        }
        // Shifting the row is tried by doing it from the same start. Then the longer of the two ways is taken back.
        let plain_pen = std::mem::replace(self.pen, pen);
        if let Some(flows) = self.shift_row(place, before, row)
            && self.out.len() - plain_end < plain_cost
        {
            self.out.drain(length..plain_end);
            pass.flowing = flows;
        } else {
            self.out.truncate(plain_end);
            *self.pen = plain_pen;
        }
    }
}
