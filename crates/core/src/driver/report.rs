//! What the program is told: the returned line, the status and the last error.

use crate::driver::Status;
use crate::error::{Error, LastError, Result};
use crate::sys::process;
use libc::{c_char, c_int};
use zeroize::Zeroize;

pub struct Report {
    /// The line that the program was given, with a NUL. It never moves.
    line: Vec<u8>,
    is_secret: bool,
    status: Status,
    error: LastError,
    signal: Option<c_int>,
}

impl Report {
    pub fn new(line_limit: usize) -> Result<Self> {
        let mut line = Vec::new();
        line.try_reserve_exact(line_limit + 2)?;
        Ok(Self { line, is_secret: false, status: Status::Entered, error: LastError::default(), signal: None })
    }

    pub fn set_line(&mut self, text: &[u8], terminator: Option<u8>, is_secret: bool) {
        self.wipe_line();
        self.line.extend_from_slice(text);
        self.line.extend(terminator);
        self.line.push(0);
        self.is_secret = is_secret;
    }

    pub fn wipe_line(&mut self) {
        if std::mem::take(&mut self.is_secret) {
            self.line[..].zeroize();
        }
        self.line.clear();
    }

    /// The returned line, with its terminator.
    pub fn text(&self) -> &[u8] {
        self.line.strip_suffix(b"\0").unwrap_or_default()
    }

    /// Where every returned line is, with a NUL. There is room for a line of the limit.
    pub fn line(&mut self) -> *mut c_char {
        self.line.as_mut_ptr().cast()
    }

    pub fn is_secret(&self) -> bool {
        self.is_secret
    }

    pub fn status(&self) -> Status {
        self.status
    }

    pub fn set_status(&mut self, status: Status) {
        self.status = status;
    }

    pub fn signal(&self) -> Option<c_int> {
        self.signal
    }

    pub fn set_signal(&mut self, signal: Option<c_int>) {
        self.signal = signal;
    }

    pub fn message(&self) -> *const c_char {
        self.error.as_ptr()
    }

    pub fn set_message(&mut self, message: &str) {
        self.error.set(message.as_bytes());
    }

    /// Keeps an error for the program to ask about, and sets `errno`.
    pub fn record(&mut self, error: &Error) {
        self.set_message(&error.message);
        process::set_errno(error.errno);
    }
}

impl Drop for Report {
    fn drop(&mut self) {
        self.wipe_line();
    }
}
