//! The signals that a failed write raises, and that would end the program.

use super::signals::{self, Mask, Signals};
use std::io;

/// Runs `write`, whose writes are ours and not the program's. Writing past the limit on a file's size, or to a pipe
/// that nobody reads, then gives only its error.
pub fn without_write_signals<T>(write: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mask = Mask::empty().with(Signals::from_iter([libc::SIGXFSZ, libc::SIGPIPE])).block();
    let written = write();
    match written.as_ref().err().and_then(io::Error::raw_os_error) {
        Some(libc::EFBIG) => _ = signals::take_pending(Signals::only(libc::SIGXFSZ)),
        Some(libc::EPIPE) => _ = signals::take_pending(Signals::only(libc::SIGPIPE)),
        _ => {}
    }
    mask.install();
    written
}
