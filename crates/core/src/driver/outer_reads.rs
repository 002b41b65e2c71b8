//! Reads whose callback has started another read, and whose lines go on when it returns.

use zeroize::Zeroizing;

/// A callback that jumps out leaves its read here for good, so the oldest make way.
const DEEPEST: usize = 64;

pub struct OuterRead {
    pub prompt: Vec<u8>,
    pub line: Zeroizing<Vec<u8>>,
    pub cursor: usize,
    /// The copy of the line that the callback still points to.
    pub _lent: Zeroizing<Vec<u8>>,
}

#[derive(Default)]
pub struct OuterReads {
    /// Each with the number of its call.
    suspended: Vec<(u64, OuterRead)>,
    call_count: u64,
    /// The call that last ran a callback.
    caller: u64,
}

impl OuterReads {
    /// Gives the new call's number.
    pub fn start_call(&mut self) -> u64 {
        self.call_count += 1;
        self.call_count
    }

    pub fn note_callback(&mut self, call: u64) {
        self.caller = call;
    }

    pub fn suspend(&mut self, read: OuterRead) {
        if self.suspended.len() == DEEPEST {
            self.suspended.remove(0);
        }
        self.suspended.push((self.caller, read));
    }

    pub fn resume(&mut self, call: u64) -> Option<OuterRead> {
        let index = self.suspended.iter().position(|&(suspended, _)| suspended == call)?;
        self.suspended.drain(index..).next().map(|(_, read)| read)
    }
}
