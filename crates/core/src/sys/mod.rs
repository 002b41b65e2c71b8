//! The system, wrapped once: through `nix`, or raw where that lacks the call or a comment says why.
//! What is specific to Linux or glibc sits behind `cfg`, next to a
//! POSIX way; building with `--cfg tecla_posix` selects the latter, so that it can be tested.

mod alphabet;
pub mod child;
pub mod descriptor;
pub mod directory;
pub mod files;
mod glibc_file;
pub mod interrupts;
#[cfg_attr(not(all(target_env = "gnu", target_os = "linux", not(tecla_posix))), path = "no_loan.rs")]
pub mod loan;
pub mod locale;
pub mod lock;
pub mod maker;
pub mod ownership;
pub mod poll;
pub mod process;
mod registry;
pub mod replace;
mod select;
mod signal_set;
pub mod signals;
pub mod socket;
pub mod stdio;
pub mod terminal;
pub mod terminfo;
pub mod thread;
pub mod time;
pub mod trap;
pub mod users;
mod wake;
pub mod write_signals;

use nix::errno::Errno;
use std::io;

/// A C function that unwinding may pass through, from a signal handler or a cancel. `libc` declares
/// that it never does, and the compiler would act on that if it could see which function this is.
macro_rules! unwindable {
    ($function:path: fn($($argument:ty),*)) => {
        std::hint::black_box(std::mem::transmute::<
            unsafe extern "C" fn($($argument),*) -> libc::c_int,
            unsafe extern "C-unwind" fn($($argument),*) -> libc::c_int,
        >($function))
    };
}
use unwindable;

/// Turns the -1 of a failed system call into its error.
fn checked<T: PartialOrd + Default>(result: T) -> io::Result<T> {
    if result < T::default() { Err(io::Error::last_os_error()) } else { Ok(result) }
}

/// Repeats a call that a signal interrupts, but not for ever.
fn uninterrupted<T>(mut call: impl FnMut() -> nix::Result<T>) -> io::Result<T> {
    let settled = (0..100).map(|_| call()).find(|result| !matches!(result, Err(Errno::EINTR)));
    Ok(settled.unwrap_or(Err(Errno::EINTR))?)
}
