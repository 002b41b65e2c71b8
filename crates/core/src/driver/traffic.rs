//! How bytes have moved during one call.

use super::terminal::Link;
use crate::error::{Error, Result};
use crate::sys::poll;
use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

/// A terminal that is ready this many times in a row and gives nothing is at its end.
const EMPTY_READS_AT_END: u32 = 20;
/// A long burst of input is drawn after this many bytes, to show that it is arriving.
const BURST_BYTES: usize = 4096;
/// In server mode, other terminals get their turn after this many.
const FAIR_SHARE_BYTES: usize = 64 << 10;

/// On a socket, they also get it after this long, as some keys take far longer than others.
const FAIR_SHARE_TIME: Duration = Duration::from_millis(2);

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
    /// When this call first went to a socket for keys. A socket is tried once without asking whether it is ready.
    first_received: Option<Instant>,
    /// A socket has not taken all that it was sent, so it must say that it is ready before it is sent more.
    is_clogged: bool,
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
        let is_late = self.first_received.is_some_and(|start| start.elapsed() >= FAIR_SHARE_TIME);
        self.total_read >= FAIR_SHARE_BYTES || (is_late && self.total_read > 0)
    }

    pub fn has_received(&self) -> bool {
        self.first_received.is_some()
    }

    /// Notes what a socket has for us, after it has been read.
    pub fn note_received(&mut self, link: &Link) {
        self.first_received.get_or_insert_with(Instant::now);
        self.hung_up = !self.look_ahead(link) && link.connection().is_some_and(|connection| connection.has_input());
        if self.hung_up {
            // The next read finds the end.
            self.readable = 1;
        }
    }

    pub fn is_clogged(&self) -> bool {
        self.is_clogged
    }

    pub fn set_clogged(&mut self, is_clogged: bool) {
        self.is_clogged = is_clogged;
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
    pub fn look_ahead(&mut self, link: &Link) -> bool {
        self.readable = link.waiting_bytes();
        self.readable > 0
    }

    pub fn note_readable(&mut self, link: &Link, hung_up: bool, expects_many: bool) {
        // A single key is the usual case, and asking how many there are would cost a call.
        let is_burst = self.undrawn > 0 || expects_many;
        if !is_burst || !self.look_ahead(link) {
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
