//! A line that an interrupt, a cancel or an exception cut short, and that the next read goes on with.

use crate::editor::Buffer;
use zeroize::{Zeroize, Zeroizing};

#[derive(Default)]
pub struct InterruptedLine {
    is_on: bool,
    /// The line, while a question has the editor.
    aside: Zeroizing<Vec<u8>>,
    cursor: usize,
}

impl InterruptedLine {
    pub fn start(&mut self) {
        self.is_on = true;
    }

    pub fn is_on(&self) -> bool {
        self.is_on || !self.aside.is_empty()
    }

    /// Says whether a line was cut short.
    pub fn end(&mut self) -> bool {
        std::mem::take(&mut self.is_on)
    }

    pub fn set_aside(&mut self, buffer: &Buffer) {
        // Without the memory the line is lost, and the buffer has the user told.
        self.aside = buffer.copy(0..buffer.end()).unwrap_or_default();
        self.cursor = buffer.cursor();
    }

    pub fn take_aside(&mut self) -> Option<(Zeroizing<Vec<u8>>, usize)> {
        (!self.aside.is_empty()).then(|| (std::mem::take(&mut self.aside), self.cursor))
    }

    /// Safe in a signal handler.
    pub fn drop_aside(&mut self) {
        self.aside.zeroize();
    }
}
