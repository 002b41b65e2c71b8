//! gl_restrict - give other people a command line, on a terminal or a socket
//!
//! tools/generate/pages/gl_restrict.md has the rest of its manual page.

use super::boundary::{known, optional};
use super::config::define;
use super::handle::try_session;
use super::host::hook;
use crate::abi::*;
use libc::{c_char, c_int, c_uint, c_void};
use tecla_core::driver::{CustomAction, Purpose, Session};
use tecla_core::sys::descriptor::Descriptor;

/// Keeps the user from the host, and cannot be undone. No key then reads or lists a file, expands a
/// variable or a home directory, starts a program, shows a path or sends a signal; such keys ring
/// the bell. The settings of the process's owner are ignored, and the program's own apply. ^C drops
/// the line, and the read returns NULL with status GLR_ABORTED and errno ECANCELED.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_restrict(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &Session::restrict) }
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
        try_session(gl, &|session| {
            session.attach_socket(Descriptor(fd), optional(term), known(speaks_telnet, "flags")?)
        })
    }
}

/// Defines or replaces the action `name` as one that asks `match_fn` what may be typed at the cursor,
/// and binds `keyseq` to it unless that is NULL. The matches and the entries of cpl_add_help() are
/// listed in the order of adding, each with its description wrapped beside it. If there are none,
/// the bell rings. In a hidden line the key types itself.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_help_action(
    gl: *mut GetLine,
    data: *mut c_void,
    match_fn: MatchFn,
    name: *const c_char,
    keyseq: *const c_char,
) -> c_int {
    let action = hook(match_fn, data).map(|hook| CustomAction::Completion { hook: Some(hook), purpose: Purpose::Help });
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `name` and `keyseq` are each NULL or a C string.
    unsafe { define(gl, name, keyseq, action) }
}

/// Shows the character `mask`, such as "*", for each character of a line that gl_echo_mode() has
/// hidden. Such a line then ends its row as a visible one does. NULL shows nothing again.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_echo_mask(gl: *mut GetLine, mask: *const c_char) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `mask` is NULL or a C string.
    unsafe { try_session(gl, &|session| session.set_mask(optional(mask).unwrap_or_default())) }
}
