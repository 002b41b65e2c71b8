//! What the command has drawn. Output is parsed only when someone asks, and of a flood only the end.
//!
//! The model sees the command's output and the lines that were entered, and never what the editor draws. So it can say
//! what the prompt is, and how to put back what the editor has covered. Every "row" in this file is a screen row.

use crate::charset::Charsets;
use crate::prompt::{PLAIN, Prompt, style_of};
use crate::translator::Translator;
use std::panic::{AssertUnwindSafe, catch_unwind};
use tecla_core::display::Controls;
use tecla_core::text::Encoding;
use vt100::Cell;

/// This is many screens of any ordinary output.
const KEPT_BYTES: usize = 64 << 10;
/// A prompt that wraps is followed up through so many rows.
const PROMPT_ROWS: u16 = 4;

pub struct Screen {
    model: Translator,
    encoding: Encoding,
    unparsed: Vec<u8>,
}

/// The model cannot hold a wide character in fewer than two columns, or wrap in fewer than two rows.
fn workable((rows, columns): (u16, u16)) -> (u16, u16) {
    (if rows == 0 { 24 } else { rows.max(2) }, if columns == 0 { 80 } else { columns.max(2) })
}

impl Screen {
    /// `size` is rows and columns.
    pub fn new(size: (u16, u16), encoding: &Encoding) -> Self {
        Self { model: Translator::new(workable(size), encoding), encoding: encoding.clone(), unparsed: Vec::new() }
    }

    pub fn columns(&self) -> usize {
        self.model.screen().size().1.into()
    }

    /// The prompt is written afresh, as a terminal may have wrapped it.
    pub fn resize(&mut self, size: (u16, u16)) {
        if workable(size) != self.model.screen().size() {
            let start: &[u8] = if self.is_afloat() { b"" } else { b"\r" };
            let unparsed = [start, &self.prompt().styled, &self.charsets().entering()].concat();
            *self = Self { unparsed, ..Self::new(size, &self.encoding) };
        }
    }

    pub fn follow(&mut self, output: &[u8]) {
        self.unparsed.extend_from_slice(output);
        if self.unparsed.len() > 4 * KEPT_BYTES {
            let from = self.unparsed.len() - KEPT_BYTES;
            if let Some(length) = memchr::memchr(b'\n', &self.unparsed[from..]) {
                self.model.skip(&self.unparsed[..from + length]);
                // What is kept starts at a newline, and so with a carriage return the cursor's column is right.
                self.unparsed.splice(..from + length, *b"\r");
            } else {
                self.parsed();
            }
        }
    }

    fn parsed(&mut self) -> &vt100::Screen {
        // The command must outlive a fault in the model.
        if catch_unwind(AssertUnwindSafe(|| self.model.process(&self.unparsed))).is_err() {
            *self = Self::new(self.model.screen().size(), &self.encoding);
            self.model.process(b"\r");
        }
        self.unparsed.clear();
        self.model.screen()
    }

    /// Whether the command has only added text to the row that it started on. Anything may have been on that row
    /// already, so the model's columns are not the terminal's.
    pub fn is_afloat(&mut self) -> bool {
        let (row, column) = self.parsed().cursor_position();
        !self.model.has_placed_cursor() && row == 0 && usize::from(column) < self.columns()
    }

    /// Notes that the prompt has been drawn again from the terminal's margin.
    pub fn note_margin_found(&mut self) {
        self.model.note_cursor_placed();
    }

    pub fn charsets(&mut self) -> Charsets {
        self.parsed();
        self.model.charsets()
    }

    /// The character that a request to repeat would now draw.
    pub fn repeatable(&mut self) -> Vec<u8> {
        self.parsed();
        self.model.repeatable().to_vec()
    }

    /// What sets the style that the command is writing in. For the plain style that is nothing.
    pub fn style(&mut self) -> Vec<u8> {
        let style = self.parsed().attributes_formatted();
        if style == PLAIN { Vec::new() } else { style }
    }

    /// What goes from the command's style to the plain one.
    pub fn plain(&mut self) -> &'static [u8] {
        if self.style().is_empty() { b"" } else { PLAIN }
    }

    /// Some cells with their styles, and then the style that the command is writing in.
    fn cells(&mut self, places: &mut dyn Iterator<Item = (u16, u16)>) -> Prompt {
        let last_style = self.style();
        let screen = self.model.screen();
        let mut found = Prompt::default();
        for cell in places.filter_map(|(row, column)| screen.cell(row, column)) {
            found.width += 1;
            if !cell.is_wide_continuation() {
                found.set_style(&style_of(cell));
                found.push(if cell.has_contents() { cell.contents() } else { " " }, &self.encoding);
            }
        }
        found.end_in_style(&last_style);
        found
    }

    pub fn prompt(&mut self) -> Prompt {
        let screen = self.parsed();
        let (row, column) = screen.cursor_position();
        let (_, columns) = screen.size();
        let mut first = row;
        while first > row.saturating_sub(PROMPT_ROWS) && screen.row_wrapped(first - 1) {
            first -= 1;
        }
        let above = (first..row).flat_map(|row| (0..columns).map(move |column| (row, column)));
        // Half of a wide character counts as a blank.
        let ends_in_half = column > 0 && screen.cell(row, column).is_some_and(Cell::is_wide_continuation);
        let end = if ends_in_half { column - 1 } else { column };
        let mut prompt = self.cells(&mut above.chain((0..end).map(|column| (row, column))));
        if ends_in_half {
            prompt.push(" ", &self.encoding);
            prompt.width += 1;
        }
        prompt
    }

    /// What draws the cursor's row again from column `start` on, with the cursor there. The cursor ends where the
    /// command left it, in the command's style.
    pub fn repair(&mut self, start: usize, controls: &Controls) -> Vec<u8> {
        let screen = self.parsed();
        let (row, column) = screen.cursor_position();
        let (_, columns) = screen.size();
        let is_written = |&column: &u16| screen.cell(row, column).is_some_and(Cell::has_contents);
        let mut start = start as u16;
        let backs_up = screen.cell(row, start).is_some_and(Cell::is_wide_continuation);
        if backs_up {
            start -= 1;
        }
        // Only writing in the last column brings the cursor into the margin.
        let last = if column >= columns { Some(columns - 1) } else { (start..columns).rfind(is_written) };
        let Some(last) = last else { return self.style() };
        let end = last + if screen.cell(row, last).is_some_and(Cell::is_wide) { 2 } else { 1 };
        let mut bytes = Vec::new();
        if backs_up {
            controls.left.write(1, &mut bytes);
        }
        bytes.extend_from_slice(self.plain());
        bytes.extend(self.cells(&mut (start..=last).map(|column| (row, column))).styled);
        if self.is_afloat() {
            controls.left.write(end.saturating_sub(column).into(), &mut bytes);
        } else if column < columns {
            bytes.extend(move_to_column(column.into(), controls));
        }
        bytes
    }

    /// What draws the rows under the cursor again, from anywhere in its row, and comes back to that row's start.
    pub fn repair_below(&mut self, controls: &Controls) -> Vec<u8> {
        let screen = self.parsed();
        let (cursor, _) = screen.cursor_position();
        let (height, columns) = screen.size();
        let mut bytes = Vec::new();
        let mut at = cursor;
        for row in cursor + 1..height {
            let is_written = |&column: &u16| self.model.screen().cell(row, column).is_some_and(Cell::has_contents);
            let Some(last) = (0..columns).rfind(is_written) else { continue };
            bytes.extend(b"\r\n".repeat((row - at).into()));
            bytes.extend_from_slice(self.plain());
            at = row;
            bytes.extend(self.cells(&mut (0..=last).map(|column| (row, column))).styled);
        }
        if at > cursor {
            bytes.push(b'\r');
            controls.up.write((at - cursor).into(), &mut bytes);
        }
        bytes
    }

    pub fn has_text_after_cursor(&mut self) -> bool {
        let screen = self.parsed();
        let (row, column) = screen.cursor_position();
        let is_written = |cell: &Cell| cell.has_contents() || cell.is_wide_continuation();
        (column..screen.size().1).any(|column| screen.cell(row, column).is_some_and(is_written))
    }

    /// Whether the row is full, so that the next character would start another.
    pub fn is_at_margin(&mut self) -> bool {
        let screen = self.parsed();
        screen.cursor_position().1 >= screen.size().1
    }

    /// Whether a program has taken over the whole screen.
    pub fn is_alternate(&mut self) -> bool {
        self.parsed().alternate_screen()
    }
}

pub fn move_to_column(column: usize, controls: &Controls) -> Vec<u8> {
    let mut bytes = b"\r".to_vec();
    controls.right.write(column, &mut bytes);
    bytes
}

/// How many rows down from its start `text` leaves the cursor, on a screen this wide.
pub fn rows_taken(text: &[u8], columns: usize, encoding: &Encoding) -> usize {
    // A tab takes up to eight columns.
    let most_rows = (2 + 8 * text.len() / columns).min(1000);
    let mut model = Screen::new((most_rows as u16, columns as u16), encoding);
    // The blank stands for the cursor.
    model.follow(&[text, b" "].concat());
    model.parsed().cursor_position().0.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_prompt_is_what_stands_before_the_cursor() {
        let cases = [
            ("one\r\n> ", "> "),
            ("10%\r20", "20"),
            ("a世\x08", "a "),
            ("\x1b]0;title\x07\x1b[>4;m\x1b[?1049l$ ", "$ "),
            ("\x1b[3;4H世: ", "   世: "),
            ("a\r\nb\r\n\x1b[2A\x1b[C", "a"),
            ("0123456789ab", "0123456789ab"),
            ("> \x1b[s\x1b[8`ab\x1b[u", "> "),
            ("ab\x1b[?1048hcd\x1b[?1048l", "ab"),
            ("\x1b[2;3f-\x1b[2b\x1b[m\x1b[2b", "  ---"),
            ("-\x1b[65535b\r\n\x1b[2a>", "  >"),
            ("ab\x1b[e\x1bD>", "  >"),
            ("ab\x1bE>", ">"),
            ("a\x1b[I>\x1b[Z", "a       "),
            ("\x1b[?7l0123456789abc\x1b[?7h", "012345678c"),
            ("\x1bPq\x07hidden\x1b\\\x1b_hidden\x18>", ">"),
            ("\u{fffd}>", "\u{fffd}>"),
        ];
        for (output, prompt) in cases {
            let mut screen = Screen::new((5, 10), &Encoding::Utf8);
            screen.follow(output.as_bytes());
            assert_eq!(screen.prompt().text, prompt, "{output:?}");
        }
    }

    #[test]
    fn character_sets_outlast_a_flood() {
        let mut screen = Screen::new((5, 10), &Encoding::Utf8);
        screen.follow(&[&b"\x1b)0\x1b(0\x0e\x0f\x1b(B"[..], &b"text\r\n".repeat(KEPT_BYTES), b"q\x0eq\x0f"].concat());
        assert_eq!(screen.prompt().styled, b"q\x1b(0q\x1b(B");
    }
}
