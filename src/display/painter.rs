//! Writes the difference between two sets of rows. Nothing here allocates, given an output
//! buffer with room, because signal handlers come this way.

use super::{Controls, Row, Style};

/// A place on the screen, counted from the first row that we show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub row: usize,
    pub column: usize,
}

pub struct Painter<'a> {
    pub controls: &'a Controls,
    pub columns: usize,
    /// Where the terminal's cursor is.
    pub pen: &'a mut Point,
    pub out: &'a mut Vec<u8>,
}

impl Painter<'_> {
    pub fn put(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }

    pub fn carriage_return(&mut self) {
        self.put(b"\r");
        self.pen.column = 0;
    }

    pub fn move_to(&mut self, target: Point) {
        self.controls.up.write(self.pen.row.saturating_sub(target.row), self.out);
        // Line feeds, unlike cursor-down, scroll when the row does not exist yet.
        for _ in self.pen.row..target.row {
            self.put(self.controls.newline());
            self.pen.column = 0;
        }
        if target.column == 0 && self.pen.column > 0 {
            self.carriage_return();
        }
        self.controls.left.write(self.pen.column.saturating_sub(target.column), self.out);
        self.controls.right.write(target.column.saturating_sub(self.pen.column), self.out);
        *self.pen = target;
    }

    fn write_cells(&mut self, row: &Row, cells: std::ops::Range<usize>) {
        let mut current = Style::default();
        self.pen.column = row.column(cells.end);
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
            let has_leftovers = old.is_none() || before.is_some_and(|before| before.width() > row.width());
            if cells.is_empty() && !has_leftovers && !flowing && before.is_some() {
                continue;
            }

            if !flowing {
                self.move_to(Point { row: base + index, column: row.column(cells.start) });
            } else if cells.is_empty() {
                self.put(b" \r");
            }
            self.write_cells(row, cells);
            let at_margin = self.pen.column >= self.columns && self.controls.wraps_late;
            flowing = at_margin && flows_on;
            if flowing {
                *self.pen = Point { row: self.pen.row + 1, column: 0 };
            } else if at_margin {
                self.carriage_return();
            } else if has_leftovers && (row.width() < self.columns || !self.controls.wraps_late) {
                self.move_to(Point { row: base + index, column: row.width() });
                self.put(&self.controls.clear_row);
            }
        }

        // A full last row is the bottom of a window that fills the screen.
        if let Some(last) = new.last().filter(|last| last.width() < self.columns)
            && old.is_none_or(|old| old.len() > new.len())
        {
            self.move_to(Point { row: base + new.len() - 1, column: last.width() });
            self.put(&self.controls.clear_below);
        }
    }
}
