//! gl_restrict - give other people a command line, on a terminal or a socket
//!
//! tools/generate/pages/gl_restrict.md has the rest of its manual page.

use super::boundary::{known, optional};
use super::handle::try_session;
use crate::abi::*;
use libc::{c_char, c_int, c_uint};
use tecla_core::driver::Session;
use tecla_core::sys::descriptor::Descriptor;

/// Keeps the user from the host, and cannot be undone. No key then reads or lists a file, expands a
/// variable or a home directory, starts a program, shows a path or sends a signal; such keys ring
/// the bell. The settings of the process's owner are ignored, and the program's own apply. ^C drops
/// the line, and the read returns NULL with status GLR_ABORTED and errno ECANCELED.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_restrict(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, Session::restrict) }
}

/// Makes the editor use the connected stream socket `fd`, and restricts it as gl_restrict() does.
/// `term` names the type of the client's terminal, and NULL means ANSI. `flags` are GlSocketFlags.
/// The socket stays the program's, and must stay open until the editor is deleted. It may be
/// blocking or not. The editor touches no signal, and never raises SIGPIPE.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_attach_socket(
    gl: *mut GetLine,
    fd: c_int,
    term: *const c_char,
    flags: c_uint,
) -> c_int {
    let speaks_telnet = match flags {
        0 => Some(false),
        _ if flags == GlSocketFlags::GLT_TELNET as c_uint => Some(true),
        _ => None,
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `term` is NULL or a C string.
    unsafe {
        try_session(gl, |session| session.attach_socket(Descriptor(fd), optional(term), known(speaks_telnet, "flags")?))
    }
}
