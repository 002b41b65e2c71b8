//! A bracketed paste, which is text whatever it holds, and is given out a line at a time.

use crate::editor::{Buffer, Effect};
use zeroize::{Zeroize, Zeroizing};

#[derive(Default)]
pub struct Paste {
    text: Zeroizing<Vec<u8>>,
    used: usize,
}

impl Paste {
    pub fn new(mut text: Zeroizing<Vec<u8>>) -> Self {
        text.retain(|&byte| byte != 0);
        Self { text, used: 0 }
    }

    fn rest(&self) -> &[u8] {
        &self.text[self.used..]
    }

    pub fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    /// Moves on, counting CRLF as one newline and wiping what has been passed.
    fn advance(&mut self, length: usize) {
        let splits_crlf = length > 0 && self.rest()[length - 1..].starts_with(b"\r\n");
        let end = self.used + length + usize::from(splits_crlf);
        self.text[self.used..end].zeroize();
        self.used = end;
    }

    pub fn take_byte(&mut self) -> Option<u8> {
        self.rest().first().copied().inspect(|_| self.advance(1))
    }

    /// Inserts the text up to the next newline, which ends the line.
    pub fn insert_line(&mut self, buffer: &mut Buffer) -> Option<Effect> {
        let newline = memchr::memchr2(b'\r', b'\n', self.rest());
        let text = &self.rest()[..newline.unwrap_or(self.rest().len())];
        let fitting = buffer.encoding().clip(text, buffer.room());
        buffer.insert(fitting);
        if fitting.len() < text.len() {
            // Entering part of a command could do harm, so the user decides.
            *self = Self::default();
            return Some(Effect::Notice("The line is full. The rest of the paste was left out."));
        }
        self.advance(text.len() + usize::from(newline.is_some()));
        newline.map(|_| Effect::Accept(b'\n'))
    }
}
