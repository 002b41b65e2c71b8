//! A bracketed paste, which is text whatever it holds, and is given out a line at a time.

use super::{Editor, Effect};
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
        if self.is_empty() {
            *self = Self::default();
        }
    }
}

impl Editor {
    /// Whether pasted text is waiting, so that there is work to do without a key.
    pub fn has_pasted_text(&self) -> bool {
        !self.paste.is_empty()
    }

    /// For reads that bypass the editor.
    pub fn take_pasted_byte(&mut self) -> Option<u8> {
        self.paste.rest().first().copied().inspect(|_| self.paste.advance(1))
    }

    /// Inserts pasted text up to the next newline, which ends the line.
    pub(super) fn insert_pasted_line(&mut self) -> Option<Effect> {
        self.start_key();
        self.buffer.begin_step();
        let rest = self.paste.rest();
        let newline = memchr::memchr2(b'\r', b'\n', rest);
        let text = &rest[..newline.unwrap_or(rest.len())];
        let fitting = self.buffer.encoding().clip(text, self.buffer.room());
        self.buffer.insert(fitting);
        if fitting.len() < text.len() {
            // Entering part of a command could do harm, so the user decides.
            self.paste = Paste::default();
            return Some(Effect::Notice("The line is full. The rest of the paste was left out."));
        }
        self.paste.advance(text.len() + usize::from(newline.is_some()));
        self.place(self.buffer.cursor());
        newline.map(|_| Effect::Accept(b'\n'))
    }
}
