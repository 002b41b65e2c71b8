//! Keeping panics, cancels and the program's signal handlers away from our own code.

use crate::error::{Error, Result};
use crate::sys::process::{errno, set_errno};
use crate::sys::signals::Mask;
use crate::sys::thread::uncancelled;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `work` where no cancel can act, and turns a panic into an error.
#[inline]
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    uncancelled(|| without_panics(work))
}

/// Turns a panic into an error. Only for work that makes no call at which a cancel could act.
#[inline]
pub fn without_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(internal_error(panic)))
}

#[cold]
#[inline(never)]
fn internal_error(_panic: Box<dyn std::any::Any + Send>) -> Error {
    Error::new(libc::EIO, "Internal error in the line editor")
}

/// Runs `work` with the program's signal handlers and cancels held off. The `errno` that it sets outlasts the handlers.
pub fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    undisturbed(true, work)
}

/// Runs `work` with cancels held off, and the program's signal handlers too if it `blocks_signals`.
pub(super) fn undisturbed<T>(blocks_signals: bool, work: impl FnOnce() -> T) -> T {
    let mask = blocks_signals.then(|| Mask::asynchronous().block());
    let result = uncancelled(work);
    if let Some(mask) = &mask {
        let_handlers_run(mask);
    }
    result
}

fn let_handlers_run(mask: &Mask) {
    let errno = errno();
    mask.let_handlers_run();
    set_errno(errno);
}
