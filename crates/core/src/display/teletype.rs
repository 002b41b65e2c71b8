//! Showing a line where the cursor can only go back by backspaces: on a dumb terminal, or in the echo of piped input.

use super::{Prompt, PromptSyntax};
use crate::text::{Encoding, shared_length};

/// What is on the row, and where the cursor is in it.
#[derive(Default)]
pub struct Teletype {
    shown: Vec<u8>,
    cursor: usize,
    /// The rows of the prompt above its last have been written.
    has_begun: bool,
}

fn back(text: &[u8], encoding: &Encoding, out: &mut Vec<u8>) {
    out.resize(out.len() + encoding.width(text), b'\x08');
}

impl Teletype {
    /// Appends to `out` what makes the row show `prompt` and `text`, with the cursor at byte `cursor` of the text.
    pub fn draw(&mut self, prompt: &[u8], (text, cursor): (&[u8], usize), encoding: &Encoding, out: &mut Vec<u8>) {
        let syntax = PromptSyntax { directives: false, text_only: true };
        let mut wanted = Vec::new();
        for row in prompt.split_inclusive(|&byte| byte == b'\n') {
            let ended = row.strip_suffix(b"\r\n").or(row.strip_suffix(b"\n"));
            Prompt::parse(ended.unwrap_or(row), syntax, encoding).write_unwrapped(encoding, &mut wanted);
            if ended.is_some() {
                if !self.has_begun {
                    out.extend_from_slice(&[&wanted[..], b"\n"].concat());
                }
                wanted.clear();
            }
        }
        encoding.show(&text[..cursor], &mut wanted);
        let cursor_in_row = wanted.len();
        encoding.show(&text[cursor..], &mut wanted);

        let same = shared_length(&self.shown, &wanted);
        let is_unchanged = same == self.shown.len() && same == wanted.len();
        let from = if is_unchanged { cursor_in_row } else { encoding.floor(&wanted, same) }.min(self.cursor);
        back(&self.shown[from..self.cursor], encoding, out);
        if is_unchanged {
            out.extend_from_slice(&wanted[from..cursor_in_row]);
        } else {
            let blanks =
                vec![b' '; encoding.width(&self.shown[from..]).saturating_sub(encoding.width(&wanted[from..]))];
            out.extend_from_slice(&[&wanted[from..], &blanks].concat());
            back(&[&wanted[cursor_in_row..], &blanks].concat(), encoding, out);
        }
        *self = Self { shown: wanted, cursor: cursor_in_row, has_begun: true };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_are_made_with_backspaces_and_blanks() {
        let mut teletype = Teletype::default();
        let mut draw = |text: &str, cursor| {
            let mut out = Vec::new();
            teletype.draw(b"top\n\x01\x1b[1m\x02> ", (text.as_bytes(), cursor), &Encoding::default(), &mut out);
            String::from_utf8(out).unwrap().replace('\x08', "<")
        };
        let drawings = [draw("", 0), draw("abc", 3), draw("abc", 1), draw("ac", 1), draw("ac", 2), draw("ac\x1b", 3)];
        assert_eq!(drawings, ["top\n> ", "abc", "<<", "c <<", "c", "^["]);
    }
}
