//! Remembers what the terminal shows, and brings it up to date.

use super::layout::{Laid, RowStart};
use super::painter::{Painter, Pen, Point};
use super::{Controls, Prompt, Row, Scene, Span};

/// A change can complete or join the character that ends this many bytes before it.
const REACH_OF_A_CHANGE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

impl Default for Size {
    fn default() -> Self {
        Self { columns: 80, rows: 24 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Presence {
    /// The cursor is on a row of its own, where the next drawing starts.
    #[default]
    Absent,
    Shown,
    /// Our rows are there, but may have been written over.
    Damaged,
}

#[derive(Default)]
pub struct Screen {
    pub controls: Controls,
    size: Size,
    presence: Presence,
    /// Where each row of the scene starts, as far as has been needed.
    starts: Vec<RowStart>,
    /// The last of `starts` is the last row.
    measured_all: bool,
    /// The visible rows, which start at row `top` of the scene.
    shown: Vec<Row>,
    top: usize,
    /// How many rows have scrolled into the terminal's history.
    scrolled: usize,
    /// At least this many of our cells are in that history, and a resize may bring them back.
    cells_above: usize,
    before_resize: Option<(Point, usize)>,
    pen: Pen,
    cursor: Point,
    /// Where the line ends and hints and menus begin, if that is visible.
    text_end: Option<Point>,
    prompt: Prompt,
    spans: Vec<Span>,
    /// `shown` is right for the present size, so it can be drawn again as it is.
    replayable: bool,
    scratch: Row,
    /// The first drawing goes under any text that is on the cursor's row.
    keeps_output: bool,
    /// Or else after it, as the blanks for that would take too long. Such text then puts our columns out.
    follows_output: bool,
}

impl Screen {
    pub fn size(&self) -> Size {
        self.size
    }

    pub fn is_showing(&self) -> bool {
        self.presence != Presence::Absent
    }

    /// The columns that we write in.
    pub fn columns(&self) -> usize {
        (self.size.columns - usize::from(!self.controls.wraps_late)).max(1)
    }

    pub fn keep_output(&mut self, keeps_output: bool) {
        self.keeps_output = keeps_output;
    }

    pub fn follow_output(&mut self, follows_output: bool) {
        self.follows_output = follows_output;
    }

    /// A row's worth of blanks wraps unless it starts in the first column, so no query is needed.
    fn pass_output(&self, out: &mut Vec<u8>) {
        if self.keeps_output && !self.is_showing() {
            self.controls.start_row(self.columns(), out);
        }
    }

    fn painter<'a>(&'a mut self, out: &'a mut Vec<u8>) -> (Painter<'a>, &'a [Row]) {
        (Painter { columns: self.columns(), controls: &self.controls, pen: &mut self.pen, out }, &self.shown)
    }

    /// Takes a new size, and works out where the terminal has put the cursor.
    pub fn resize(&mut self, size: Size) {
        if size == self.size {
            return;
        }
        if self.controls.reflows && self.is_showing() {
            self.follow_reflow(size);
        }
        self.pen.at.row = self.pen.at.row.min(size.rows - 1);
        self.size = size;
        self.starts.clear();
        // Part of the line is in the terminal's history already, so no more is sent there.
        self.top = 0;
        self.scrolled = if self.top > 0 || self.cells_above > 0 { usize::MAX } else { 0 };
        self.replayable = false;
        self.damage();
    }

    fn follow_reflow(&mut self, size: Size) {
        // A second resize before the next drawing must start from the same measurements.
        let (pen, cells_above) = *self.before_resize.get_or_insert((self.pen.at, self.cells_above));
        let (mut rows, mut run) = (0, cells_above);
        for row in self.shown.iter().take(pen.row) {
            run += row.width();
            if !(row.wraps && self.controls.wraps_late) {
                rows += run.div_ceil(size.columns).max(1);
                run = 0;
            }
        }
        // A terminal that loses rows drops those under the cursor first.
        let surviving = self.shown.iter().skip(pen.row).take(if size.rows < self.size.rows { 1 } else { usize::MAX });
        let last_cell = (run + surviving.map(Row::width).sum::<usize>()).saturating_sub(1);
        // At the end of the text the cursor stays in the margin of a row that is now full.
        let cell = if pen.column > 0 { last_cell.min(run + pen.column) } else { run };
        let pen_row = rows + cell / size.columns;
        let hidden = (rows + last_cell / size.columns + 1).saturating_sub(size.rows).min(pen_row);
        self.pen.at.row = pen_row - hidden;
        self.cells_above = hidden * size.columns;
    }

    /// Someone else wrote to the terminal: the next drawing repeats everything in place.
    pub fn damage(&mut self) {
        if self.is_showing() {
            self.presence = Presence::Damaged;
        }
    }

    /// The cursor is on a fresh row, and the next drawing starts there.
    pub fn forget(&mut self) {
        self.presence = Presence::Absent;
        self.pen = Pen::default();
        self.cells_above = 0;
        self.before_resize = None;
    }

    /// Drops what was remembered of a finished line.
    pub fn discard(&mut self) {
        self.forget();
        self.shown.clear();
        self.starts.clear();
        self.replayable = false;
    }

    /// Measures rows until `enough` holds for the last one, or there are no more.
    fn measure(&mut self, scene: &Scene, enough: impl Fn(usize, RowStart) -> bool) {
        let columns = self.columns();
        while let Some(&last) =
            self.starts.last().filter(|&&last| !self.measured_all && !enough(self.starts.len(), last))
        {
            match scene.lay_row(last, columns, &[], &mut self.scratch).next {
                Some(next) => self.starts.push(next),
                None => self.measured_all = true,
            }
        }
    }

    fn row_of(&self, position: usize) -> usize {
        self.starts.partition_point(|start| start.reaches(position)).saturating_sub(1)
    }

    /// Draws `scene`, whose text is unchanged before byte `changed_from`. The cost follows the
    /// change and the size of the screen, not the length of the line.
    pub fn draw(&mut self, scene: &Scene, changed_from: usize, out: &mut Vec<u8>) {
        if *scene.prompt != self.prompt {
            self.prompt = scene.prompt.clone();
            self.starts.clear();
            self.damage();
        }
        if !self.is_showing() {
            self.top = 0;
            self.scrolled = 0;
        }
        let unchanged =
            scene.encoding.floor(scene.text, changed_from.min(scene.text.len()).saturating_sub(REACH_OF_A_CHANGE));
        // A narrower character may now fit on the row above, so that row is laid out again too.
        let mut first_changed = self.row_of(scene.position(unchanged).saturating_sub(1));
        self.starts.truncate(first_changed + 1);
        self.measured_all = false;
        if self.starts.is_empty() {
            self.starts.push(RowStart::default());
        }
        if scene.spans != self.spans {
            self.spans = scene.spans.to_vec();
            first_changed = 0;
        }

        let cursor = scene.position(scene.cursor);
        self.measure(scene, |_, last| last.position > cursor);
        let cursor_row = self.row_of(cursor);
        let top = self.choose_top(scene, cursor_row);

        // Rows leave the top by scrolling only once, so the terminal's history holds one copy.
        let scrolls_from = if scene.scrolls { top.min(self.scrolled) } else { top };
        if scrolls_from != self.top {
            (self.top, first_changed) = (scrolls_from, 0);
            // The rows that are there serve for comparison, unless some are to scroll away.
            if scrolls_from != top {
                self.damage();
            }
        }
        let laid = self.paint_rows(scene, first_changed, (top, cursor_row), out);
        if scene.scrolls {
            self.scrolled = self.scrolled.max(top);
        }

        let laid =
            laid.unwrap_or_else(|| scene.lay_row(self.starts[cursor_row], self.columns(), &[], &mut self.scratch));
        self.cursor = Point { row: cursor_row - top, column: laid.cursor_column.unwrap_or(0) };
        let end_row = self.row_of(scene.position(scene.text.len()));
        self.text_end = (end_row < top + self.shown.len())
            .then(|| {
                let laid = if end_row == cursor_row {
                    laid
                } else {
                    scene.lay_row(self.starts[end_row], self.columns(), &[], &mut self.scratch)
                };
                laid.end_column.map(|column| Point { row: end_row - top, column })
            })
            .flatten();
        let cursor = self.cursor;
        let (mut painter, shown) = self.painter(out);
        painter.move_in(shown.get(cursor.row), cursor);
        self.replayable = true;
        self.before_resize = None;
    }

    /// The first row of a window that holds the cursor and moves as little as it can.
    fn choose_top(&mut self, scene: &Scene, cursor_row: usize) -> usize {
        let height = self.size.rows;
        let top = self.top.clamp((cursor_row + 1).saturating_sub(height), cursor_row);
        self.measure(scene, |count, _| count > top + height);
        let lowest = (self.starts.len() + scene.menu.len()).saturating_sub(height);
        match (self.measured_all, scene.menu.is_empty()) {
            (true, true) => top.min(lowest),
            (true, false) => lowest.min(cursor_row),
            (false, _) => top,
        }
    }

    /// Paints from the present top row down to the bottom of the window that starts at `top`. Gives what it
    /// found in the cursor's row, if it came by that.
    fn paint_rows(
        &mut self,
        scene: &Scene,
        first_changed: usize,
        (top, cursor_row): (usize, usize),
        out: &mut Vec<u8>,
    ) -> Option<Laid> {
        let kept = match self.presence {
            Presence::Shown => first_changed.saturating_sub(self.top).min(self.shown.len().saturating_sub(1)),
            _ => 0,
        };
        let bottom = top + self.size.rows;
        let (mut rows, mut spans, mut with_cursor) = (Vec::new(), Vec::new(), None);
        for index in self.top + kept..bottom.min(self.starts.len()) {
            let from = self.starts[index].position;
            let to = self.starts.get(index + 1).map_or(usize::MAX, |next| next.position);
            spans.clear();
            spans.extend(
                scene
                    .spans
                    .iter()
                    .filter(|span| scene.position(span.bytes.start) <= to && scene.position(span.bytes.end) > from),
            );
            let mut row = Row::with_room_for(self.columns().min(to - from));
            let laid = scene.lay_row(self.starts[index], self.columns(), &spans, &mut row);
            with_cursor = with_cursor.or((index == cursor_row).then_some(laid));
            rows.push(row);
        }
        rows.extend(scene.menu.iter().take(bottom.saturating_sub(self.starts.len())).cloned());

        self.pass_output(out);
        let presence = std::mem::replace(&mut self.presence, Presence::Shown);
        let returns_first = !self.controls.is_dumb && !self.follows_output;
        let (mut painter, shown) = self.painter(out);
        // On a dumb terminal a return would only let the prompt be written over earlier output.
        if presence == Presence::Damaged || (presence == Presence::Absent && returns_first) {
            painter.carriage_return();
        }
        let old = match presence {
            Presence::Absent => Some(&[][..]),
            Presence::Shown => Some(&shown[kept..]),
            Presence::Damaged => None,
        };
        painter.paint(kept, old, &rows);

        self.shown.truncate(kept);
        self.shown.append(&mut rows);
        self.cells_above += self.shown.drain(..top - self.top).map(|row| row.width()).sum::<usize>();
        self.pen.at.row -= top - self.top;
        self.top = top;
        with_cursor
    }

    /// The rows that the line took when it was last drawn.
    pub fn shown_rows(&self) -> usize {
        self.shown.len()
    }

    /// Room that `leave` or `append_mark` can need in the output buffer.
    pub fn leave_needed(&self) -> usize {
        let doubtful = self.shown.iter().filter(|row| row.has_doubt());
        let resent =
            doubtful.map(|row| row.byte_count() + (row.cell_count() + 1) * self.controls.longest_style()).max();
        2 * self.controls.longest_move(self.size.columns, self.shown.len().max(self.pen.at.row) + 1)
            + resent.unwrap_or(0)
    }

    /// Room that `leave`, followed by `replay`, can need.
    pub fn reserve_needed(&self) -> usize {
        let style = self.controls.longest_style();
        let row = |row: &Row| row.byte_count() + self.controls.clear_row.len() + 4 + style;
        let styled = self.prompt.piece_count() + 2 * self.spans.len() + 4;
        2 * self.leave_needed() + self.columns() + styled * style + self.shown.iter().map(row).sum::<usize>()
    }

    /// Removes hints and menus, and moves to a fresh row under the line. Does not allocate.
    pub fn leave(&mut self, out: &mut Vec<u8>) {
        if !self.is_showing() {
            return;
        }
        let last = self.shown.len().saturating_sub(1);
        let everything_ends = Point { row: last, column: self.shown.last().map_or(0, Row::width) };
        let text_end = self.text_end.filter(|_| self.replayable);
        let (mut painter, shown) = self.painter(out);
        match text_end {
            Some(end) if end < everything_ends => {
                painter.move_in(shown.get(end.row), end);
                painter.put(&painter.controls.clear_below);
                painter.move_to(Point { row: end.row + 1, column: 0 });
            }
            _ => painter.move_to(Point { row: last.max(painter.pen.at.row) + 1, column: 0 }),
        }
        self.forget();
    }

    /// Writes a short mark such as `^C` after the line, until the next drawing. Does not allocate.
    pub fn append_mark(&mut self, mark: &[u8], out: &mut Vec<u8>) {
        let Some(end) = self.text_end.filter(|_| self.is_showing() && self.replayable) else {
            return out.extend_from_slice(mark);
        };
        // Into the margin would leave the cursor in doubt.
        let row = self.shown.get(end.row).filter(|row| row.has_doubt());
        let fits =
            mark.len() < row.map_or(self.columns().saturating_sub(end.column), |row| row.room(self.columns(), false));
        let (mut painter, shown) = self.painter(out);
        painter.move_in(shown.get(end.row), end);
        painter.put(&painter.controls.clear_below);
        if !fits {
            painter.move_to(Point { row: end.row + 1, column: 0 });
        }
        painter.put(mark);
        self.pen.at.column += mark.len();
        self.text_end = Some(self.pen.at);
        self.damage();
    }

    /// Rubs out our rows, so that other text can take their place.
    pub fn erase(&mut self, out: &mut Vec<u8>) {
        if self.is_showing() {
            let (mut painter, _) = self.painter(out);
            painter.carriage_return();
            painter.move_to(Point::default());
            // From the second column, because tmux would copy a wholly cleared screen.
            painter.put(b" ");
            painter.put(&painter.controls.clear_below);
            painter.carriage_return();
        }
        self.forget();
    }

    /// Shows the last drawing again after `leave`, if `out` has the room. Does not allocate.
    pub fn replay(&mut self, out: &mut Vec<u8>) {
        if self.is_showing() || !self.replayable || out.capacity() - out.len() < self.reserve_needed() {
            return;
        }
        self.pass_output(out);
        let cursor = self.cursor;
        let (mut painter, shown) = self.painter(out);
        painter.carriage_return();
        painter.paint(0, Some(&[]), shown);
        painter.move_in(shown.get(cursor.row), cursor);
        self.presence = Presence::Shown;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Encoding;

    #[test]
    fn only_the_difference_is_sent() {
        let steps = [
            ("abc", 3, "\r$ abc"),
            ("abcd", 4, "d"),
            ("abcd", 2, "\x08\x08"),
            ("abd", 2, "d\x1b[K\x08"),
            ("abd456789", 9, "d456789"),
            ("", 0, "\x1b[A \x1b[K\x1b[J"),
        ];
        let (mut screen, prompt) = (Screen::default(), Prompt::literal(b"$ ", &Encoding::Utf8));
        screen.resize(Size { columns: 10, rows: 5 });
        for (text, cursor, sent) in steps {
            let mut out = Vec::new();
            screen.draw(&Scene::bare(&prompt, text.as_bytes(), cursor, &Encoding::Utf8), 0, &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), sent);
        }
    }
}
