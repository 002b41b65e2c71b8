//! Cells of the screen's model as bytes that draw them again.
//!
//! Styles are written as ANSI has them whatever the terminal. A cell has a style only if the command, or the user's own
//! prompt, asked for it in those words; plain text is drawn with no sequence at all.

use crate::charset::Foreign;
use std::io::Write;
use tecla_core::display::push_cell;
use tecla_core::text::Encoding;
use vt100::{Cell, Color};

pub const PLAIN: &[u8] = b"\x1b[m";

/// The text before the cursor.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Prompt {
    /// What draws it with its colours, on a terminal that is in the plain style and in ASCII.
    pub styled: Vec<u8>,
    /// What draws it without colours.
    pub unstyled: Vec<u8>,
    /// `styled` in the syntax of the editor's prompts.
    pub for_editor: Vec<u8>,
    pub text: String,
    /// The columns after its last newline. Only a substitute has newlines.
    pub width: usize,
    /// The screen rows up to its last newline.
    pub rows_above: usize,
    /// The style that `styled` ends in.
    style: Vec<u8>,
}

/// What sets a cell's style. For the plain style that is nothing.
pub fn style_of(cell: &Cell) -> Vec<u8> {
    let mut codes = Vec::new();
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
    if codes.is_empty() { codes } else { [b"\x1b[0", &codes[..], b"m"].concat() }
}

impl Prompt {
    /// Goes on in `style`, which is as `style_of` gives it.
    pub fn set_style(&mut self, style: &[u8]) {
        if style != self.style {
            self.style = style.to_vec();
            let change = if style.is_empty() { PLAIN } else { style };
            self.styled.extend_from_slice(change);
            self.for_editor.extend_from_slice(change);
        }
    }

    /// Ends in `style`, which the terminal will still be in if the editor draws the prompt again.
    pub fn end_in_style(&mut self, style: &[u8]) {
        self.set_style(style);
        if self.ends_styled() {
            self.for_editor.splice(..0, PLAIN.iter().copied());
        }
    }

    pub fn ends_styled(&self) -> bool {
        !self.style.is_empty()
    }

    /// Adds the contents of a cell, but not to the width.
    pub fn push(&mut self, contents: &str, encoding: &Encoding) {
        for letter in contents.chars() {
            let foreign = Foreign::behind(letter);
            let bytes = foreign.map_or_else(|| letter.to_string().into(), Foreign::bytes);
            self.styled.extend_from_slice(&bytes);
            self.unstyled.extend_from_slice(&bytes);
            self.text.push(foreign.map_or(letter, Foreign::letter));
            match (foreign, encoding) {
                // The editor knows how the bytes of a multi-byte locale go together.
                (None, _) | (Some(Foreign::Byte(_)), Encoding::MultiByte(_)) => self.for_editor.extend(bytes),
                (Some(_), _) => push_cell(&bytes, &mut self.for_editor),
            }
        }
    }

    /// How many screen rows under its start it leaves the cursor.
    pub fn last_row(&self, columns: usize) -> usize {
        self.rows_above + self.width.saturating_sub(1) / columns
    }

    /// This, a newline, and `row`.
    pub fn with_row_below(mut self, row: Self, columns: usize) -> Self {
        self.set_style(b"");
        Self {
            rows_above: self.last_row(columns) + 1,
            styled: [self.styled, row.styled].join(&b"\r\n"[..]),
            unstyled: [self.unstyled, row.unstyled].join(&b"\r\n"[..]),
            for_editor: [self.for_editor, row.for_editor].join(&b'\n'),
            text: [self.text, row.text].join("\n"),
            width: row.width,
            style: row.style,
        }
    }
}
