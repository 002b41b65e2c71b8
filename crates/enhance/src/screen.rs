//! What the command has drawn. Output is parsed only when someone asks, and of a flood only the end.
//!
//! The model sees the command's output and the lines that were entered, and never what the editor draws. So it can say
//! what the prompt is, and how to put back what the editor has covered. Every "row" in this file is a screen row.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use vt100::{Cell, Color, Parser};

/// This is many screens of any ordinary output.
const KEPT_BYTES: usize = 64 << 10;
/// A prompt that wraps is followed up through so many rows.
const PROMPT_ROWS: u16 = 4;

pub struct Screen {
    model: Parser,
    unparsed: Vec<u8>,
}

/// The text before the cursor.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Prompt {
    /// With its colours.
    pub styled: Vec<u8>,
    pub text: String,
    pub width: usize,
}

fn style_of(cell: &Cell) -> Vec<u8> {
    let mut codes = b"\x1b[0".to_vec();
    let attributes =
        [(cell.bold(), 1), (cell.dim(), 2), (cell.italic(), 3), (cell.underline(), 4), (cell.inverse(), 7)];
    for (is_on, code) in attributes {
        if is_on {
            let _ = write!(codes, ";{code}");
        }
    }
    for (colour, base) in [(cell.fgcolor(), 30), (cell.bgcolor(), 40)] {
        let _ = match colour {
            Color::Default => Ok(()),
            Color::Idx(index @ ..8) => write!(codes, ";{}", base + index),
            Color::Idx(index) => write!(codes, ";{};5;{index}", base + 8),
            Color::Rgb(red, green, blue) => write!(codes, ";{};2;{red};{green};{blue}", base + 8),
        };
    }
    codes.push(b'm');
    codes
}

/// The model cannot hold a wide character in fewer than two columns, or wrap in fewer than two rows.
fn workable((rows, columns): (u16, u16)) -> (u16, u16) {
    (if rows == 0 { 24 } else { rows.max(2) }, if columns == 0 { 80 } else { columns.max(2) })
}

impl Screen {
    /// `size` is rows and columns.
    pub fn new(size: (u16, u16)) -> Self {
        let (rows, columns) = workable(size);
        Self { model: Parser::new(rows, columns, 0), unparsed: Vec::new() }
    }

    pub fn columns(&self) -> usize {
        self.model.screen().size().1.into()
    }

    /// The prompt is written afresh, as a terminal may have wrapped it.
    pub fn resize(&mut self, size: (u16, u16)) {
        if workable(size) != self.model.screen().size() {
            let prompt = self.prompt();
            *self = Self { unparsed: prompt.styled, ..Self::new(size) };
        }
    }

    pub fn follow(&mut self, output: &[u8]) {
        self.unparsed.extend_from_slice(output);
        if self.unparsed.len() > 4 * KEPT_BYTES {
            let from = self.unparsed.len() - KEPT_BYTES;
            if let Some(length) = memchr::memchr(b'\n', &self.unparsed[from..]) {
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
            *self = Self::new(self.model.screen().size());
        }
        self.unparsed.clear();
        self.model.screen()
    }

    /// Some cells with their styles, and then the style that the command is writing in.
    fn cells(&mut self, places: &mut dyn Iterator<Item = (u16, u16)>) -> Prompt {
        let screen = self.parsed();
        let mut found = Prompt::default();
        let mut style = b"\x1b[0m".to_vec();
        for cell in places.filter_map(|(row, column)| screen.cell(row, column)) {
            let text = if cell.has_contents() { cell.contents() } else { " " };
            found.width += 1;
            if !cell.is_wide_continuation() {
                if style != style_of(cell) {
                    style = style_of(cell);
                    found.styled.extend_from_slice(&style);
                }
                found.styled.extend_from_slice(text.as_bytes());
                found.text += text;
            }
        }
        found.styled.extend(screen.attributes_formatted());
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
            prompt.styled.push(b' ');
            prompt.text.push(' ');
            prompt.width += 1;
        }
        prompt
    }

    /// What draws the cursor's row again from column `start` on, with the cursor there. The cursor ends where the
    /// command left it, in the command's style.
    pub fn repair(&mut self, start: usize) -> Vec<u8> {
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
        let Some(last) = last else {
            let style = screen.attributes_formatted();
            return if style == b"\x1b[m" { Vec::new() } else { style };
        };
        let mut bytes = Vec::new();
        if backs_up {
            bytes.push(b'\x08');
        }
        bytes.extend_from_slice(b"\x1b[m");
        bytes.extend(self.cells(&mut (start..=last).map(|column| (row, column))).styled);
        if column < columns {
            bytes.extend(move_to_column(column.into()));
        }
        bytes
    }

    /// What draws the rows under the cursor again, from anywhere in its row, and comes back to that row's start.
    pub fn repair_below(&mut self) -> Vec<u8> {
        let screen = self.parsed();
        let (cursor, _) = screen.cursor_position();
        let (height, columns) = screen.size();
        let mut bytes = Vec::new();
        let mut at = cursor;
        for row in cursor + 1..height {
            let is_written = |&column: &u16| self.model.screen().cell(row, column).is_some_and(Cell::has_contents);
            let Some(last) = (0..columns).rfind(is_written) else { continue };
            let _ = write!(bytes, "\r\x1b[{}B\x1b[m", row - at);
            at = row;
            bytes.extend(self.cells(&mut (0..=last).map(|column| (row, column))).styled);
        }
        if at > cursor {
            let _ = write!(bytes, "\r\x1b[{}A", at - cursor);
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

pub fn move_to_column(column: usize) -> Vec<u8> {
    if column == 0 { b"\r".into() } else { format!("\r\x1b[{column}C").into() }
}

/// How many rows down from its start `text` leaves the cursor, on a screen this wide.
pub fn rows_taken(text: &[u8], columns: usize) -> usize {
    // A tab takes up to eight columns.
    let most_rows = (2 + 8 * text.len() / columns).min(1000);
    let mut model = Screen::new((most_rows as u16, columns as u16));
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
        ];
        for (output, prompt) in cases {
            let mut screen = Screen::new((5, 10));
            screen.follow(output.as_bytes());
            assert_eq!(screen.prompt().text, prompt);
        }
    }
}
