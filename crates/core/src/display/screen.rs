//! Remembers what the terminal shows, and brings it up to date.
//!
//! The terminal is a window on the scene's screen rows, from row `top` down. The `Pen` is where the terminal's cursor
//! is, counted from that row: we never ask the terminal, so every byte that moves the cursor must go through here. A row
//! that leaves the top by scrolling enters the terminal's history, and must do so only once.
//!
//! The methods that say they do not allocate are called from signal handlers, with room set aside beforehand.

use super::layout::{Laid, RowStart};
use super::painter::{Painter, Pass, Pen, Point};
use super::reflow::{Above, Reflow};
use super::row_starts::RowStarts;
use super::window::Window;
use super::{Controls, Prompt, Row, Scene, Span};
use crate::text::memory;
use std::ops::Range;

/// A change can complete or join the character that ends this many bytes before it.
const REACH_OF_A_CHANGE: usize = 8;
/// The most cells that one drawing scrolls into the terminal's history: 13,107 rows of 80 columns. Few terminals
/// keep more.
const SCROLLED_CELLS: usize = 1 << 20;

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
    starts: RowStarts,
    /// The visible rows, which start at row `top` of the scene.
    shown: Vec<Row>,
    /// How many of them, at the end, are a menu or the like.
    footer_rows: usize,
    top: usize,
    /// How many rows have scrolled into the terminal's history.
    scrolled: usize,
    /// Rows of a message, just above ours, that a tall entry must not push off the screen.
    message_rows: usize,
    /// What a resize may bring back from that history.
    above: Above,
    /// The terminal has wrapped `shown` afresh since the last drawing.
    reflow: Option<Reflow>,
    pen: Pen,
    cursor: Point,
    /// Where the entry ends and hints and menus begin, if that is visible.
    text_end: Option<Point>,
    prompt: Prompt,
    /// The spans of the last drawing, if there was the memory to keep them.
    spans: Option<Vec<Span>>,
    /// `shown` is right for the present size, so it can be drawn again as it is.
    replayable: bool,
    scratch: Row,
    /// The first drawing goes under any text that is on the cursor's row.
    keeps_output: bool,
    /// The first drawing goes after any text on the cursor's row, as the blanks that `keeps_output` sends would take
    /// too long. Such text then puts our columns out.
    follows_output: bool,
}

/// Puts a blank in each empty row that another wraps into, as clearing it from its first column would part the two.
fn hold_wraps(row_above: Option<&Row>, rows: &mut [Row]) {
    let mut follows_wrap = row_above.is_some_and(|row| row.wraps);
    for row in rows {
        if follows_wrap && row.width() == 0 {
            row.push_blanks(1);
        }
        follows_wrap = row.wraps;
    }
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

    /// Notes that a message of this width has just been written, where the next drawing would have started.
    pub fn keep_message_in_view(&mut self, width: usize) {
        self.message_rows = width.div_ceil(self.size.columns);
    }

    /// The rows that `scene` may take. One that scrolls needs them all, as its rows must leave by the top.
    fn height_for(&self, scene: &Scene) -> usize {
        if scene.scrolls || !scene.counts_hidden {
            return self.size.rows;
        }
        self.size.rows - self.message_rows.min(self.size.rows / 2)
    }

    /// A row's worth of blanks wraps unless it starts in the first column, so no query is needed.
    fn pass_output(&self, out: &mut Vec<u8>) {
        if self.keeps_output && !self.is_showing() {
            self.controls.start_row(self.columns(), out);
        }
    }

    /// Notes that text of unknown width may stand before what is shown, if that is one row.
    pub fn float(&mut self) {
        self.pen.is_afloat = self.shown.len() == 1;
    }

    /// Has the next drawing start at the cursor, even if text stands before that, unless it is to pass such text.
    pub fn start_afloat(&mut self) {
        self.pen.is_afloat = !self.keeps_output && !self.is_showing();
    }

    /// After text of unknown width we cannot tell where the terminal would wrap. So a scene that outgrows half of one row
    /// moves to a row of its own, which is the same row if no text was there.
    fn land_if_large(&mut self, scene: &Scene, out: &mut Vec<u8>) {
        if !self.pen.is_afloat || (scene.text.is_empty() && scene.hint.is_empty() && scene.menu.is_empty()) {
            return;
        }
        let half = self.columns().div_ceil(2);
        let laid = scene.lay_row(RowStart::default(), half, &[], &mut self.scratch);
        if laid.next.is_some() || self.scratch.has_doubt() || !scene.menu.is_empty() {
            self.painter(out).0.carriage_return();
            self.controls.start_row(self.columns(), out);
            self.discard();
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
        // If part of the entry is in the terminal's history already, no more is sent there: it would be there twice.
        // A scene that does not scroll moves `top` without sending anything there.
        let has_scrolled = (self.top > 0 && self.scrolled > 0) || self.above != Above::default();
        self.scrolled = if has_scrolled { usize::MAX } else { 0 };
        self.top = 0;
        self.replayable = false;
        self.damage();
    }

    fn follow_reflow(&mut self, size: Size) {
        let reflow = self.reflow.get_or_insert(Reflow::new(self.pen.at, self.above));
        reflow.lose_rows(self.size.rows.saturating_sub(size.rows));
        (self.pen.at.row, self.above) = reflow.follow(&self.shown, &self.controls, size.columns, size.rows);
    }

    /// After a resize, lets the terminal find our first row if it can. Text before the prompt would lead it too far.
    fn climb_after_resize(&mut self, out: &mut Vec<u8>) {
        if let Some(reflow) = self.reflow.take()
            && self.controls.backs_over_wraps
            && !self.pen.is_afloat
            && !self.follows_output
        {
            reflow.climb(&self.shown, &self.controls, self.size.rows, out);
            self.pen = Pen::default();
        }
    }

    /// Goes to the first column for a first drawing, and parts that row from any output that has wrapped into it.
    fn claim_row(&mut self, out: &mut Vec<u8>) {
        self.painter(out).0.carriage_return();
        if self.controls.keeps_wraps && !self.keeps_output {
            out.extend_from_slice(&self.controls.clear_row);
        }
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
        self.message_rows = 0;
        self.above = Above::default();
        self.reflow = None;
    }

    /// Drops what was remembered of a finished entry.
    pub fn discard(&mut self) {
        self.forget();
        self.shown.clear();
        self.footer_rows = 0;
        self.starts.clear();
        self.replayable = false;
    }

    /// Draws `scene`, whose text is unchanged before byte `changed_from`. The cost follows the
    /// change and the size of the screen, not the length of the entry.
    pub fn draw(&mut self, scene: &Scene, changed_from: usize, out: &mut Vec<u8>) {
        self.climb_after_resize(out);
        self.land_if_large(scene, out);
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
        let mut first_changed = self.starts.forget_after(scene.position(unchanged).saturating_sub(1), self.columns());
        if Some(scene.spans) != self.spans.as_deref() {
            self.spans = memory::joined(&[scene.spans]);
            first_changed = 0;
        }

        let cursor_row = self.starts.row_of(scene, scene.position(scene.cursor));
        let extent = (self.columns(), self.height_for(scene));
        let window = Window::choose(scene, &mut self.starts, cursor_row, self.top, extent);
        let Range { start: top, end: bottom } = window.rows;

        // Rows leave the top by scrolling only once, so the terminal's history holds one copy.
        let scrolls_from = if scene.scrolls { self.first_to_scroll(scene, top, out) } else { top };
        if scrolls_from != self.top {
            self.top = scrolls_from;
            first_changed = 0;
            // The rows that are there serve for comparison, unless some are to scroll away.
            if scrolls_from != top {
                self.damage();
            }
        }
        let laid = self.paint_rows(scene, first_changed, window, cursor_row, out);
        if scene.scrolls {
            self.scrolled = self.scrolled.max(top);
        }

        let laid = laid.unwrap_or_else(|| self.measure_row(scene, cursor_row));
        self.cursor = Point { row: cursor_row - top, column: laid.cursor_column.unwrap_or(0) };
        self.text_end = None;
        let end = scene.position(scene.text.len());
        let is_end_below = self.starts.get(scene, bottom).is_some_and(|below| below.reaches(end));
        if !is_end_below {
            let end_row = self.starts.row_of(scene, end);
            let laid = if end_row == cursor_row { laid } else { self.measure_row(scene, end_row) };
            self.text_end = laid.end_column.map(|column| Point { row: end_row - top, column });
        }
        let cursor = self.cursor;
        let (mut painter, shown) = self.painter(out);
        painter.move_in(shown.get(cursor.row), cursor);
        self.pen.is_afloat &= self.shown.len() == 1;
        self.replayable = true;
    }

    /// The first row to paint, so that those from there to `top` scroll into the terminal's history. If they are
    /// many, this makes room for them in `out`; and without that room none scroll.
    fn first_to_scroll(&mut self, scene: &Scene, top: usize, out: &mut Vec<u8>) -> usize {
        let first = top.min(self.scrolled).max(top.saturating_sub(SCROLLED_CELLS / self.columns()));
        if top - first < self.size.rows {
            return first;
        }
        let text_bytes = self.positions(scene, first..top + self.size.rows).len();
        let style = self.controls.longest_style();
        let row_bytes = self.columns() + self.controls.clear_row.len() + 4 + style;
        let style_changes = (2 * scene.spans.len()).min(SCROLLED_CELLS);
        // What is queued next must fit too, or the queue would double.
        let rows = top - first + 8 * self.size.rows;
        if memory::reserve(out, text_bytes + rows * row_bytes + style_changes * style) { first } else { top }
    }

    /// The positions from the start of `rows` to the start of the next, or to the end of the scene.
    fn positions(&mut self, scene: &Scene, rows: Range<usize>) -> Range<usize> {
        let end = scene.position(scene.text.len() + scene.hint.len());
        let mut position_of = |row| self.starts.get(scene, row).map_or(end, |start| start.position);
        position_of(rows.start)..position_of(rows.end)
    }

    fn measure_row(&mut self, scene: &Scene, index: usize) -> Laid {
        let start = self.starts.get(scene, index).unwrap_or_default();
        scene.lay_row(start, self.columns(), &[], &mut self.scratch)
    }

    /// A row with its styles, if the scene has that many.
    fn styled_row(&mut self, scene: &Scene, index: usize) -> Option<(Row, Laid)> {
        let start = self.starts.get(scene, index)?;
        let positions = self.positions(scene, index..index + 1);
        let is_in_row = |span: &&Span| {
            scene.position(span.bytes.start) <= positions.end && scene.position(span.bytes.end) > positions.start
        };
        let spans: Vec<&Span> = scene.spans.iter().filter(is_in_row).collect();
        let mut row = Row::with_room_for(self.columns().min(positions.len()));
        let laid = scene.lay_row(start, self.columns(), &spans, &mut row);
        Some((row, laid))
    }

    /// Paints from the present top row down to the bottom of the window, and then its footer. Gives what it
    /// found in the cursor's row, if it came by that.
    fn paint_rows(
        &mut self,
        scene: &Scene,
        first_changed: usize,
        window: Window,
        cursor_row: usize,
        out: &mut Vec<u8>,
    ) -> Option<Laid> {
        let Range { start: top, end: bottom } = window.rows;
        // The last row that was in view, and the last that will be, may have something else after them now.
        let last_kept = self.shown.len().saturating_sub(self.footer_rows + 1).min(bottom - 1 - self.top);
        let kept = match self.presence {
            Presence::Shown => first_changed.saturating_sub(self.top).min(last_kept),
            _ => 0,
        };
        self.pass_output(out);
        let presence = std::mem::replace(&mut self.presence, Presence::Shown);
        let returns_first = !self.controls.is_dumb && !self.follows_output;
        // On a dumb terminal a return would only let the prompt be written over earlier output.
        match presence {
            Presence::Absent if returns_first => self.claim_row(out),
            Presence::Damaged => self.painter(out).0.carriage_return(),
            Presence::Absent | Presence::Shown => {}
        }
        let old_rows = self.shown.split_off(kept);
        let old = match presence {
            Presence::Absent => Some(&[][..]),
            Presence::Shown => Some(&old_rows[..]),
            Presence::Damaged => None,
        };
        let mut pass = Pass::new(kept, old);
        for scrolled_away in self.shown.drain(..kept.min(top - self.top)) {
            self.above.add(&scrolled_away, &self.controls);
        }

        let (mut rows, mut with_cursor) = (Vec::new(), None);
        for index in self.top + kept..bottom {
            let Some((row, laid)) = self.styled_row(scene, index) else { break };
            if index == cursor_row {
                with_cursor = Some(laid);
            }
            if index < top {
                // Rows that scroll away may be many, so each is dropped as soon as it is painted.
                self.painter(out).0.paint_next(&mut pass, &row, true);
                self.above.add(&row, &self.controls);
            } else {
                rows.push(row);
            }
        }
        self.footer_rows = window.footer.len();
        rows.extend(window.footer);
        if self.controls.keeps_wraps {
            hold_wraps(self.shown.last(), &mut rows);
        }
        self.painter(out).0.paint(pass, &rows);

        self.shown.append(&mut rows);
        self.pen.at.row -= top - self.top;
        self.top = top;
        with_cursor
    }

    /// The rows that the entry took when it was last drawn.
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
        let cells = self.shown.iter().map(Row::cell_count).sum::<usize>();
        let style_changes = self.spans.as_ref().map_or(cells, |spans| cells.min(2 * spans.len()));
        let footer_cells = self.shown.iter().rev().take(self.footer_rows).map(Row::cell_count).sum::<usize>();
        let styled = self.prompt.piece_count() + style_changes + footer_cells + 4;
        2 * self.leave_needed() + self.columns() + styled * style + self.shown.iter().map(row).sum::<usize>()
    }

    /// Removes hints and menus, and moves to a fresh row under the entry. Does not allocate.
    pub fn leave(&mut self, out: &mut Vec<u8>) {
        if !self.is_showing() {
            return;
        }
        let last = self.shown.len().saturating_sub(1);
        let everything_ends = Point { row: last, column: self.shown.last().map_or(0, Row::width) };
        let text_end = if self.replayable { self.text_end } else { None };
        let footer_rows = if self.replayable { self.footer_rows } else { 0 };
        let (mut painter, shown) = self.painter(out);
        match text_end {
            Some(end) if end < everything_ends => {
                painter.move_in(shown.get(end.row), end);
                painter.put(&painter.controls.clear_below);
                painter.move_to(Point { row: end.row + 1, column: 0 });
            }
            None if footer_rows > 0 => {
                painter.move_to(Point { row: shown.len() - footer_rows, column: 0 });
                painter.put(&painter.controls.clear_below);
            }
            _ => painter.move_to(Point { row: last.max(painter.pen.at.row) + 1, column: 0 }),
        }
        self.forget();
    }

    /// Writes a short mark such as `^C` after the entry, until the next drawing. Does not allocate.
    pub fn append_mark(&mut self, mark: &[u8], out: &mut Vec<u8>) {
        let end = match self.text_end {
            Some(end) if self.is_showing() && self.replayable => end,
            _ => {
                out.extend_from_slice(mark);
                return;
            }
        };
        // Into the margin would leave the cursor in doubt.
        let room = match self.shown.get(end.row) {
            Some(row) if row.has_doubt() => row.room(self.columns(), false),
            _ => self.columns().saturating_sub(end.column),
        };
        let fits = mark.len() < room;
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
            self.climb_after_resize(out);
            let (mut painter, _) = self.painter(out);
            painter.carriage_return();
            painter.move_to(Point::default());
            // From the second column, because tmux would copy a wholly cleared screen.
            painter.put(b" ");
            painter.pen.at.column = 1;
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
        self.claim_row(out);
        let cursor = self.cursor;
        let (mut painter, shown) = self.painter(out);
        painter.paint(Pass::new(0, Some(&[])), shown);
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

    /// Draws a long entry whose first screen row is above the window, and widens the terminal until all that was drawn
    /// fits. Gives what is then sent to show the entry's end.
    fn sent_after_widening(scrolled_before: bool) -> String {
        let prompt = Prompt::literal(b"$ ", &Encoding::Utf8);
        let text = format!("first{}last", "-".repeat(200));
        let scene_at = |cursor| Scene::bare(&prompt, text.as_bytes(), cursor, &Encoding::Utf8);
        let mut screen = Screen::default();
        screen.controls.reflows = true;
        screen.resize(Size { columns: 10, rows: 3 });
        screen.draw(&Scene { scrolls: scrolled_before, ..scene_at(33) }, 0, &mut Vec::new());
        screen.resize(Size { columns: 20, rows: 5 });
        let mut out = Vec::new();
        screen.draw(&scene_at(text.len()), 0, &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_row_that_has_scrolled_away_is_not_sent_again_after_a_resize() {
        let sent = sent_after_widening(true);
        assert!(sent.contains("last") && !sent.contains("first"), "{sent:?}");
    }

    #[test]
    fn a_row_that_was_only_out_of_view_still_scrolls_away_after_a_resize() {
        let sent = sent_after_widening(false);
        assert!(sent.contains("last") && sent.contains("first"), "{sent:?}");
    }
}
