//! The system, wrapped once. What is specific to Linux or glibc sits behind `cfg`, next to a
//! POSIX way; building with `--cfg tecla_posix` selects the latter, so that it can be tested.

pub mod descriptor;
pub mod files;
pub mod locale;
pub mod poll;
pub mod process;
mod registry;
pub mod replace;
pub mod signals;
pub mod stdio;
pub mod terminal;
pub mod terminfo;
pub mod time;
pub mod trap;
pub mod users;

use std::io;

/// Turns the -1 of a failed system call into its error.
fn checked<T: PartialOrd + Default>(result: T) -> io::Result<T> {
    if result < T::default() { Err(io::Error::last_os_error()) } else { Ok(result) }
}

/// Repeats a call that a signal interrupts, but not for ever.
fn uninterrupted<T: PartialOrd + Default>(mut call: impl FnMut() -> T) -> io::Result<T> {
    for _ in 0..100 {
        match checked(call()) {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
    Err(io::Error::from_raw_os_error(libc::EINTR))
}
