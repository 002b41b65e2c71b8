//! One read for a C program: its strings, its `errno`, and a thread that ends in the middle.

use super::boundary::{copied, count, refuse};
use super::handle::Handle;
use super::host::Program;
use crate::abi::GetLine;
use libc::{c_char, c_int, c_void};
use tecla_core::driver::{Job, Outcome};
use tecla_core::edge::{self, Host, Opening};
use tecla_core::sys::process::errno;

/// Stops the watch for the thread's end when the read is over, even if the stack unwinds.
struct Watching<'a> {
    handle: &'a Handle,
    outer: usize,
}

impl Drop for Watching<'_> {
    fn drop(&mut self) {
        self.handle.exit_watch().stop(self.outer);
    }
}

/// # Safety
/// `gl` must come from `new_GetLine`, and this thread must have been reading from it.
unsafe fn tidy_at_thread_exit(gl: *mut c_void) {
    // SAFETY: the caller promises a live object that this thread was reading from.
    unsafe {
        if let Some(handle) = Handle::of(gl.cast()) {
            edge::tidy_after_read(handle.editor(), true);
            Program::new(handle).release_matches();
        }
    }
}

/// Reads a line or a character, and sets `errno` to go with the outcome.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`, no other thread may be reading from it, and the strings must be NULL or
/// C strings.
pub unsafe fn run(
    gl: *mut GetLine,
    job: Job,
    prompt: *const c_char,
    start_line: *const c_char,
    start_pos: c_int,
) -> Outcome {
    // SAFETY: the caller promises that `gl` is NULL or live.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, Outcome::FAILED) };
    let found_errno = errno();
    // SAFETY: the caller promises NULL or C strings. They may be our last line, which is why they are copied.
    let opening = || unsafe {
        Opening { prompt: copied(prompt), text: copied(start_line).unwrap_or_default(), cursor: count(start_pos) }
    };
    handle.shortcut().close();
    // SAFETY: the watch is part of the object that it tidies. Only this thread reads, and only `host::hook` makes hooks.
    let outcome = unsafe {
        let _watching = Watching { handle, outer: handle.exit_watch().start(gl.cast(), tidy_at_thread_exit) };
        edge::read(handle.editor(), &mut Program::new(handle), job, &opening)
    };
    match outcome {
        Outcome::Nothing { errno, .. } | Outcome::Line { errno: Some(errno) } => refuse(errno, outcome),
        _ => refuse(found_errno, outcome),
    }
}
