//! Gathering a bracketed paste, up to its end marker.

use super::{ESC, Key};
use crate::limits::PASTE_BYTES;
use zeroize::Zeroizing;

pub const START: &[u8] = b"\x1b[200~";
const END: &[u8] = b"\x1b[201~";

#[derive(Default)]
pub struct Paste {
    text: Zeroizing<Vec<u8>>,
    /// How much of the end marker has come.
    matched: usize,
    overflowed: bool,
}

impl Paste {
    /// How many bytes must still come.
    pub fn least_left(&self) -> usize {
        END.len() - self.matched
    }

    /// Gives the key once the paste is whole.
    pub fn take(&mut self, byte: u8) -> Option<Key> {
        self.matched = if byte == END[self.matched] { self.matched + 1 } else { usize::from(byte == ESC) };
        self.overflowed |= self.text.len() >= PASTE_BYTES + END.len() || !self.make_room();
        if !self.overflowed {
            self.text.push(byte);
        }
        match (self.least_left(), self.overflowed) {
            (1.., _) => None,
            (0, true) => Some(Key::Refused("The paste was ignored: it is larger than 16 MiB, or than free memory.")),
            (0, false) => {
                let length = self.text.len() - END.len();
                self.text.truncate(length);
                Some(Key::Paste(std::mem::take(&mut self.text)))
            }
        }
    }

    /// Grows by hand, as reallocation would leave a pasted password in freed memory.
    fn make_room(&mut self) -> bool {
        if self.text.len() == self.text.capacity() {
            let mut larger = Zeroizing::new(Vec::new());
            if larger.try_reserve_exact((self.text.len() * 2).clamp(256, PASTE_BYTES + END.len())).is_err() {
                return false;
            }
            larger.extend_from_slice(&self.text);
            self.text = larger;
        }
        true
    }
}
