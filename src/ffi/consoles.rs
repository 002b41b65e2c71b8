//! gl_restrict - give other people a command line, on a terminal or a socket
//!
//! tools/generate/pages/gl_restrict.md has the rest of its manual page.

use super::handle::try_session;
use crate::abi::*;
use libc::c_int;
use tecla_core::driver::Session;

/// Keeps the user from the host, and cannot be undone. No key then reads or lists a file, expands a
/// variable or a home directory, starts a program, shows a path or sends a signal; such keys ring
/// the bell. The settings of the process's owner are ignored, and the program's own apply. ^C drops
/// the line, and the read returns NULL with status GLR_ABORTED and errno ECANCELED.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_restrict(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, Session::restrict) }
}
