//! Output on its way to the terminal. Flushing does not allocate, as signal handlers do it.

use super::{Call, Session};
use crate::error::{Error, Result};
use crate::limits::{OUTPUT_BACKLOG, OUTPUT_BYTES};
use crate::sys::poll::{self, POLLOUT, interest};
use crate::sys::signals;
use std::io::{self, ErrorKind};
use std::time::Duration;

/// A terminal that is ready for output takes at least this much without blocking.
const SURE_TO_FIT: usize = 128;
const PAUSE: Duration = Duration::from_millis(50);

#[derive(Default)]
pub struct Queue {
    bytes: Vec<u8>,
    sent: usize,
}

impl Queue {
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    pub fn is_empty(&self) -> bool {
        self.sent == self.bytes.len()
    }

    pub fn is_backlogged(&self) -> bool {
        self.bytes.len() >= OUTPUT_BACKLOG
    }

    /// Whether `length` more bytes fit without allocating.
    pub fn has_room(&self, length: usize) -> bool {
        self.bytes.capacity() - self.bytes.len() >= length
    }

    pub fn discard(&mut self) {
        self.bytes.clear();
        self.sent = 0;
    }
}

impl Session {
    /// One write, to a terminal that is ready. Says whether anything went.
    fn write_once(&mut self) -> io::Result<bool> {
        let Some(terminal) = &self.terminal else { return Ok(false) };
        let rest = &self.queue.bytes[self.queue.sent..];
        let is_safe = rest.len() <= SURE_TO_FIT && !self.server || terminal.mode().is_some_and(|mode| mode.nonblocking);
        match if is_safe { terminal.output.write(rest) } else { terminal.output.write_without_blocking(rest) } {
            Ok(written) => {
                self.queue.sent += written;
                if self.queue.is_empty() {
                    self.queue.discard();
                }
                Ok(written > 0)
            }
            Err(cause) if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(false),
            Err(cause) => {
                self.queue.discard();
                self.screen.forget();
                Err(cause)
            }
        }
    }

    pub(super) fn write_some(&mut self, call: &mut Call) -> Result<()> {
        if self.queue.is_empty() {
            return Ok(());
        }
        call.flow.note_moved(self.write_once().map_err(|cause| Error::system("Cannot write to the terminal", &cause))?);
        Ok(())
    }

    /// Writes until `pauses` waits in a row have been in vain. What is left stays queued. In
    /// server mode it never waits.
    fn flush_within(&mut self, pauses: u32) {
        let Some(fd) = self.terminal.as_ref().map(|terminal| terminal.output) else { return };
        let (pause, pauses) = if self.server || pauses == 0 { (Duration::ZERO, 0) } else { (PAUSE, pauses) };
        let mut in_vain = 0;
        while !self.queue.is_empty() && in_vain <= pauses {
            let is_ready = poll::poll(&mut [interest(fd.0, POLLOUT)], pause).unwrap_or(false);
            if is_ready && self.write_once().unwrap_or(true) {
                in_vain = 0;
            } else if self.trap.caught().0 != 0 || signals::interruption_pending() {
                return;
            } else {
                in_vain = in_vain.saturating_add(1);
                poll::nap(if is_ready { pause } else { Duration::ZERO });
            }
        }
    }

    /// Before the program writes: waits for as long as it takes, unless a signal comes.
    pub(super) fn flush(&mut self) {
        self.flush_within(u32::MAX);
    }

    /// On the way out after a signal or an error, which stopped output must not hold up.
    pub(super) fn flush_briefly(&mut self) {
        self.flush_within(4);
    }

    /// Before a callback, which must run even while output is stopped.
    pub(super) fn flush_without_waiting(&mut self) {
        self.flush_within(0);
    }

    pub(super) fn ring_if_asked(&mut self) {
        if self.editor.take_bell() {
            self.queue.push(&self.screen.controls.bell);
        }
    }

    /// Queues text of the program's, unless too much is waiting already.
    pub(super) fn queue_text(&mut self, text: &[u8]) -> io::Result<()> {
        if self.queue.is_backlogged() {
            self.flush();
            self.queue.bytes.drain(..std::mem::take(&mut self.queue.sent));
        }
        if self.queue.bytes.len() >= OUTPUT_BYTES {
            return Err(io::Error::from_raw_os_error(libc::EAGAIN));
        }
        self.queue.bytes.try_reserve(2 * text.len())?;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            match line.strip_suffix(b"\n") {
                Some(line) => [line, self.screen.controls.newline()].iter().for_each(|part| self.queue.push(part)),
                None => self.queue.push(line),
            }
        }
        Ok(())
    }
}
