//! Writes the difference between two sets of rows. Nothing here allocates, given an output
//! buffer with room, because signal handlers come this way.

use super::{Controls, Row, Style};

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
    /// It is to the right of a doubtful cell: we know which cell it is at, but not which column.
    is_adrift: bool,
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
        self.put(b"\r");
        self.pen.at.column = 0;
        self.pen.is_adrift = false;
    }

    /// Moves to a place in `row`, which is what the screen shows there. A doubtful cell is never
    /// counted over: we cross it by sending it again, from a column that is certain.
    pub fn move_in(&mut self, row: Option<&Row>, target: Point) {
        let Some(row) = row.filter(|row| row.has_doubt()) else { return self.move_to(target) };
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
        if self.pen.is_adrift {
            self.carriage_return();
        }
        self.controls.up.write(self.pen.at.row.saturating_sub(target.row), self.out);
        // Line feeds, unlike cursor-down, scroll when the row does not exist yet.
        for _ in self.pen.at.row..target.row {
            self.put(self.controls.newline());
            self.pen.at.column = 0;
        }
        if target.column == 0 && self.pen.at.column > 0 {
            self.carriage_return();
        }
        self.slide_to(target.column);
        self.pen.at.row = target.row;
    }

    fn write_cells(&mut self, row: &Row, cells: std::ops::Range<usize>) {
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

    /// Turns `old` into `new`, both starting at row `base`. With no `old`, the screen's contents
    /// are unknown. Text is written before anything is cleared: tmux takes a cleared row for the
    /// end of a wrapped line, and copies a cleared screen to its history.
    pub fn paint(&mut self, base: usize, old: Option<&[Row]>, new: &[Row]) {
        // The previous row was written to its margin, so the next character wraps to this one.
        let mut flowing = false;
        for (index, row) in new.iter().enumerate() {
            let before = old.and_then(|old| old.get(index));
            let mut cells = before.map_or(0..row.cell_count(), |before| row.difference(before));
            let flows_on = row.wraps && index + 1 < new.len() && self.controls.wraps_late;
            let already_wraps =
                before.is_some_and(|before| before.wraps) && old.is_some_and(|old| index + 1 < old.len());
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
            let has_leftovers =
                old.is_none() || replaces_unsure || before.is_some_and(|before| before.width() > row.width());
            if cells.is_empty() && !has_leftovers && !flowing && before.is_some() {
                continue;
            }

            if !flowing {
                self.move_in(before, Point { row: base + index, column: row.column(cells.start) });
            } else if cells.is_empty() {
                self.put(b" \r");
            }
            self.write_cells(row, cells);
            let at_margin = self.pen.at.column >= self.columns && self.controls.wraps_late;
            flowing = at_margin && flows_on;
            if flowing {
                self.pen.at = Point { row: self.pen.at.row + 1, column: 0 };
            } else if at_margin {
                self.carriage_return();
            } else if has_leftovers && (row.width() < self.columns || !self.controls.wraps_late) {
                self.move_in(Some(row), Point { row: base + index, column: row.width() });
                self.put(&self.controls.clear_row);
            }
        }

        // A full last row is the bottom of a window that fills the screen.
        if let Some(last) = new.last().filter(|last| last.width() < self.columns)
            && old.is_none_or(|old| old.len() > new.len())
        {
            self.move_in(Some(last), Point { row: base + new.len() - 1, column: last.width() });
            self.put(&self.controls.clear_below);
        }
    }
}
