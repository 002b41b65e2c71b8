//! Where a terminal that wraps its text afresh on a resize has put our rows.
//!
//! Here a *run* is a row together with those that it wraps into: the terminal keeps runs, and breaks them anew. Rows that
//! no longer fit go into its history, and may come back at the next resize. Where we cannot be sure we count too few,
//! as a stale row does less harm than rubbing out the program's output. Nothing here allocates, except to write.

use super::painter::Point;
use super::{Controls, Row};

/// What is certain to be ours at the end of the terminal's history.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Above {
    /// Whole runs. Each takes at least one row.
    runs: usize,
    /// The cells after those, which run on into the first row that is shown.
    cells: usize,
}

impl Above {
    /// Notes a row that has scrolled away.
    pub fn add(&mut self, row: &Row, controls: &Controls) {
        if runs_on(row, controls) {
            self.cells += row.width();
        } else {
            *self = Self { runs: self.runs + 1, cells: 0 };
        }
    }
}

fn runs_on(row: &Row, controls: &Controls) -> bool {
    row.wraps && controls.wraps_late
}

/// How things stood at the last drawing. Every resize until the next one is worked out from this.
#[derive(Clone, Copy)]
pub struct Reflow {
    pen: Point,
    above: Above,
    /// How many rows the terminal has lost. It drops those under the cursor first.
    lost_rows: usize,
}

impl Reflow {
    pub fn new(pen: Point, above: Above) -> Self {
        Self { pen, above, lost_rows: 0 }
    }

    pub fn lose_rows(&mut self, count: usize) {
        self.lost_rows += count;
    }

    /// For each run of `shown`, how many rows it takes at a width of `columns`, and which of them has the cursor.
    fn runs<'a>(
        &'a self,
        shown: &'a [Row],
        controls: &'a Controls,
        columns: usize,
    ) -> impl Iterator<Item = (usize, Option<usize>)> {
        let surviving = shown.len().saturating_sub(self.lost_rows).max(self.pen.row + 1).min(shown.len());
        let (mut index, mut carried) = (0, self.above.cells);
        shown[..surviving].split_inclusive(|row| !runs_on(row, controls)).map(move |run| {
            let (mut cells, mut pen_cell) = (std::mem::take(&mut carried), None);
            for row in run {
                if index == self.pen.row {
                    pen_cell = Some(cells + self.pen.column);
                    // The cursor was brought to an empty row by a blank.
                    cells += usize::from(row.width() == 0);
                }
                cells += row.width();
                index += 1;
            }
            let height = cells.div_ceil(columns).max(1);
            // At the end of the text the cursor stays in the margin of a row that is now full.
            (height, pen_cell.map(|cell| (cell / columns).min(height - 1)))
        })
    }

    /// On a screen of the new size, how many of our rows are over the cursor's, and what of ours has left its top.
    pub fn follow(&self, shown: &[Row], controls: &Controls, columns: usize, rows: usize) -> (usize, Above) {
        let (mut total, mut pen_row) = (self.above.runs, None);
        for (height, with_pen) in self.runs(shown, controls, columns) {
            if let Some(row) = with_pen {
                pen_row = Some(total + row);
            }
            total += height;
        }
        let pen_row = pen_row.unwrap_or(total);
        // tmux lets even the cursor's row leave the top, and then puts the cursor in the corner.
        let most_hidden = if controls.backs_over_wraps { total } else { pen_row };
        let hidden = total.saturating_sub(rows).min(most_hidden);

        let mut runs = self.above.runs.min(hidden);
        let mut left = hidden - runs;
        for (height, _) in self.runs(shown, controls, columns) {
            if height > left {
                break;
            }
            runs += 1;
            left -= height;
        }
        (pen_row.saturating_sub(hidden), Above { runs, cells: left * columns })
    }

    /// Moves to the start of our first row on a terminal that `backs_over_wraps`, and has `rows`. The terminal finds the
    /// start of each run, so this is right even where it has counted otherwise than we have.
    pub fn climb(&self, shown: &[Row], controls: &Controls, rows: usize, out: &mut Vec<u8>) {
        let wrapping = shown.iter().take(self.pen.row).filter(|row| runs_on(row, controls)).count();
        let runs_over_pen = (self.above.runs + self.pen.row - wrapping).min(rows - 1);
        for run in 0..=runs_over_pen {
            if run > 0 {
                controls.up.write(1, out);
            }
            for _ in run + 1..rows {
                out.extend_from_slice(b"\r\x08");
            }
        }
        out.push(b'\r');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(widths: &[usize]) -> Vec<Row> {
        let row = |&width: &usize| {
            let mut row = Row::default();
            row.push_blanks(width);
            row.wraps = width == 10;
            row
        };
        widths.iter().map(row).collect()
    }

    #[test]
    fn the_cursor_stays_in_its_own_run_when_that_fills_a_row() {
        let reflow = Reflow::new(Point { row: 1, column: 5 }, Above::default());
        assert_eq!(reflow.follow(&rows(&[10, 5, 8]), &Controls::default(), 15, 24).0, 0);
    }

    #[test]
    fn runs_that_left_the_top_come_back_as_one_row_each_however_wide_the_screen_was() {
        let (controls, pen) = (Controls::default(), Point { row: 3, column: 2 });
        let (pen_row, above) = Reflow::new(pen, Above::default()).follow(&rows(&[2; 4]), &controls, 10, 2);
        assert_eq!(pen_row, 1);
        assert_eq!(Reflow::new(Point { row: 1, ..pen }, above).follow(&rows(&[2; 2]), &controls, 4, 24).0, 3);
    }
}
