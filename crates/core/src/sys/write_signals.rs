//! The signals that a failed write raises, and that would end the program.
//!
//! They are blocked during a write of ours, and the one that it raised is taken before they are unblocked.

use super::signals::{self, Mask, Signals};
use std::io;

/// Runs `write`, whose writes are ours and not the program's. Writing past the limit on a file's size, or to a pipe
/// that nobody reads, then gives only its error.
pub fn without_write_signals<T>(write: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mask = Mask::empty().with(Signals::from_iter([libc::SIGXFSZ, libc::SIGPIPE])).block();
    let written = write();
    if let Err(cause) = &written {
        if cause.raw_os_error() == Some(libc::EFBIG) {
            signals::take_pending(Signals::only(libc::SIGXFSZ));
        } else if cause.raw_os_error() == Some(libc::EPIPE) {
            signals::take_pending(Signals::only(libc::SIGPIPE));
        }
    }
    mask.install();
    written
}
