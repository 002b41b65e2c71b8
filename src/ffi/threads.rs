//! gl_interrupt - print and interrupt from other threads
//!
//! tools/generate/pages/gl_interrupt.md has the rest of its manual page.

use super::boundary::{copied, refuse, required, without_signals};
use super::handle::Handle;
use crate::abi::GetLine;
use libc::{c_char, c_int};
use tecla_core::sys::process::errno;

/// Prints `text` on rows of its own above the line in progress, if there is one, and draws the line
/// again. Each message appears whole, and in its thread's order. Newlines, tabs and colour sequences
/// keep their meaning; other control characters are made visible.
///
/// It returns once the terminal has taken the text. In server mode it never waits: what a stalled
/// terminal does not take goes with the next call, and it fails with EAGAIN while 1 MiB is waiting.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_print_above(gl: *mut GetLine, text: *const c_char) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, 1) };
    let found = errno();
    handle.editor().undisturbed(|| {
        // SAFETY: `text` is NULL or a C string. It is copied, as it may be a line of ours that another thread's read reuses.
        let text = unsafe { copied(text) };
        match required(text, "text").and_then(|text| handle.editor().print_above(&text)) {
            Ok(()) => refuse(found, 0),
            Err(error) => refuse(handle.record(error), 1),
        }
    })
}

/// Makes the read in progress, or else the next one, return with status GLR_INTERRUPTED and errno
/// EINTR. The terminal is restored. The next read goes on with the half-typed line under its own
/// prompt, unless gl_abandon_line() is called or the echo mode changes. Interrupts that come before
/// a read has returned count as one. Safe in a signal handler.
///
/// In server mode the program does the waiting, so it must also wake its own loop; gl_pending_io()
/// says GLP_WRITE until a read has been interrupted.
///
/// To wake a waiting thread, the first call installs a handler for a signal that has none:
/// SIGRTMAX-3, -4 or -5 on Linux, and SIGURG elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_interrupt(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, 1) };
    let found = errno();
    without_signals(|| handle.editor().alert().interrupt());
    refuse(found, 0)
}
