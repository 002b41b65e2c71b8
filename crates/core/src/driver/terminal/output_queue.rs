//! Output on its way to the terminal. Sending does not allocate, as signal handlers do it.

use super::Link;
use crate::limits::{OUTPUT_BACKLOG, OUTPUT_BYTES};
use std::io::{self, ErrorKind};

#[derive(Default)]
pub struct OutputQueue {
    bytes: Vec<u8>,
    sent: usize,
    /// How many bytes came before those in `bytes`.
    gone: u64,
    /// The bytes before this are as the socket is to get them. Telnet has yet to escape the rest.
    escaped: usize,
}

impl OutputQueue {
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    pub fn is_empty(&self) -> bool {
        self.sent == self.bytes.len()
    }

    /// How many bytes have ever been queued.
    pub fn total(&self) -> u64 {
        self.gone + self.bytes.len() as u64
    }

    /// Whether the first `total` bytes have gone.
    pub fn has_passed(&self, total: u64) -> bool {
        self.gone + self.sent as u64 >= total
    }

    pub fn unsent(&self) -> usize {
        self.bytes.len() - self.sent
    }

    pub fn is_backlogged(&self) -> bool {
        self.bytes.len() >= OUTPUT_BACKLOG
    }

    /// Whether `length` more bytes fit without allocating.
    pub fn has_room(&self, length: usize) -> bool {
        self.bytes.capacity() - self.bytes.len() >= length
    }

    pub fn discard(&mut self) {
        self.gone = self.total();
        self.bytes.clear();
        self.sent = 0;
        self.escaped = 0;
    }

    /// Fails if too much is waiting for the program to add more.
    pub fn check_room(&self) -> io::Result<()> {
        if self.unsent() >= OUTPUT_BYTES { Err(io::Error::from_raw_os_error(libc::EAGAIN)) } else { Ok(()) }
    }

    /// Adds text of the program's, with each line feed as `newline`.
    pub fn push_text(&mut self, text: &[u8], newline: &[u8]) -> io::Result<()> {
        if self.is_backlogged() {
            self.gone += self.sent as u64;
            self.escaped = self.escaped.saturating_sub(self.sent);
            self.bytes.drain(..std::mem::take(&mut self.sent));
        }
        self.bytes.try_reserve(2 * text.len())?;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            match line.strip_suffix(b"\n") {
                Some(line) => {
                    self.push(line);
                    self.push(newline);
                }
                None => self.push(line),
            }
        }
        Ok(())
    }

    fn escape_for(&mut self, link: &Link) {
        if let Some(telnet) = link.connection().and_then(|connection| connection.telnet()) {
            telnet.escape(&mut self.bytes, self.escaped);
            self.escaped = self.bytes.len();
        }
    }

    /// Adds bytes of telnet's own, which are not to be escaped.
    pub fn push_replies(&mut self, replies: &[u8], link: &Link) {
        self.escape_for(link);
        self.push(replies);
        self.escaped = self.bytes.len();
    }

    /// One write, to a link that is ready. Says whether anything went.
    pub fn send(&mut self, link: &mut Link, is_server: bool) -> io::Result<bool> {
        self.escape_for(link);
        match link.write(&self.bytes[self.sent..], is_server) {
            Ok(length) => {
                self.sent += length;
                if self.is_empty() {
                    self.discard();
                }
                Ok(length > 0)
            }
            Err(cause) if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(false),
            Err(cause) => {
                self.discard();
                Err(cause)
            }
        }
    }
}
