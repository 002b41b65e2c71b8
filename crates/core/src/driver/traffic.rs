//! How bytes have moved during one call.

use crate::error::{Error, Result};
use crate::sys::descriptor::Descriptor;
use crate::sys::poll;
use std::io::{self, ErrorKind};
use std::time::Duration;

/// A terminal that is ready this many times in a row and gives nothing is at its end.
const EMPTY_READS_AT_END: u32 = 20;
/// A long burst of input is drawn after this many bytes, to show that it is arriving.
const BURST_BYTES: usize = 4096;
/// In server mode, other terminals get their turn after this many.
const FAIR_SHARE_BYTES: usize = 64 << 10;

/// What one read gave.
pub enum Got {
    Bytes(usize),
    Nothing,
    End,
}

#[derive(Clone, Copy, Default)]
pub struct Traffic {
    /// Bytes known to be waiting at the terminal.
    readable: usize,
    /// Bytes read since the last drawing, and in the whole call.
    undrawn: usize,
    total_read: usize,
    /// Reads or writes in a row that moved nothing although the descriptor was ready.
    fruitless: u32,
    hung_up: bool,
}

impl Traffic {
    pub fn readable(&self) -> usize {
        self.readable
    }

    /// Someone else may have read the terminal. Says whether we thought that it had bytes.
    pub fn forget_readable(&mut self) -> bool {
        std::mem::take(&mut self.readable) > 0
    }

    pub fn has_hung_up(&self) -> bool {
        self.hung_up
    }

    pub fn has_had_its_share(&self) -> bool {
        self.total_read >= FAIR_SHARE_BYTES
    }

    pub fn is_untouched(&self) -> bool {
        self.total_read == 0 && self.fruitless == 0
    }

    /// The descriptor keeps saying that it is ready, and is not.
    pub fn is_spinning(&self) -> bool {
        self.fruitless > 1
    }

    /// Whether output should go now, although more input is waiting.
    pub fn is_output_due(&self) -> bool {
        self.undrawn >= BURST_BYTES || self.fruitless > 0
    }

    pub fn note_drawn(&mut self) {
        self.undrawn = 0;
    }

    /// Asks, without waiting, whether anything was typed ahead.
    pub fn look_ahead(&mut self, input: Descriptor) -> bool {
        self.readable = input.waiting_bytes().unwrap_or(0);
        self.readable > 0
    }

    pub fn note_readable(&mut self, input: Descriptor, hung_up: bool, expects_many: bool) {
        // A single key is the usual case, and asking how many there are would cost a call.
        let is_burst = self.undrawn > 0 || expects_many;
        if !is_burst || !self.look_ahead(input) {
            self.readable = 1;
        }
        self.hung_up = hung_up;
    }

    /// Notes whether a read or write moved anything, and slows down if they keep failing to.
    pub fn note_moved(&mut self, moved: bool) {
        self.fruitless = if moved { 0 } else { self.fruitless + 1 };
        if self.fruitless > 2 {
            poll::nap(Duration::from_millis(10));
        }
    }

    pub fn classify(&mut self, read: io::Result<usize>, empty_is_end: bool) -> Result<Got> {
        let is_end = match read {
            Ok(length @ 1..) => {
                self.readable = self.readable.saturating_sub(length);
                self.undrawn += length;
                self.total_read += length;
                self.fruitless = 0;
                return Ok(Got::Bytes(length));
            }
            Ok(0) => empty_is_end || self.fruitless >= EMPTY_READS_AT_END,
            Err(cause) if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => false,
            Err(cause) => return Err(Error::system("Cannot read the terminal", &cause)),
        };
        self.readable = 0;
        if is_end || self.hung_up {
            return Ok(Got::End);
        }
        self.note_moved(false);
        Ok(Got::Nothing)
    }
}
