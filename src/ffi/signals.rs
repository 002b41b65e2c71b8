//! gl_trap_signal - choose what signals do during a read
//!
//! tools/generate/pages/gl_trap_signal.md has the rest of its manual page.

use super::boundary::{known, required};
use super::handle::{change_session, try_session, with_session};
use crate::abi::*;
use libc::{c_int, c_uint, sigset_t};
use tecla_core::driver::{AfterSignal, Flags, Rule, Session};
use tecla_core::sys::signals::Mask;

const FLAGS: [(GlSignalFlags, Flags); 6] = [
    (GlSignalFlags::GLS_RESTORE_SIG, Flags::RESTORE_SIG),
    (GlSignalFlags::GLS_RESTORE_TTY, Flags::RESTORE_TTY),
    (GlSignalFlags::GLS_RESTORE_LINE, Flags::RESTORE_LINE),
    (GlSignalFlags::GLS_REDRAW_LINE, Flags::REDRAW_LINE),
    (GlSignalFlags::GLS_UNBLOCK_SIG, Flags::UNBLOCK_SIG),
    (GlSignalFlags::GLS_DONT_FORWARD, Flags::DONT_FORWARD),
];

/// Traps a signal, or changes how. `flags` combines GlSignalFlags, and `after` says what follows
/// the program's handler. If that ends the read, errno is set to `errno_value`. A signal that
/// ends or stops the process always finds the terminal restored, whatever the flags.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_trap_signal(
    gl: *mut GetLine,
    signo: c_int,
    flags: c_uint,
    after: RawAfterSignal,
    errno_value: c_int,
) -> c_int {
    let trap = |session: &mut Session| {
        let after = match known(GlAfterSignal::from_raw(after), "after")? {
            GlAfterSignal::GLS_RETURN => AfterSignal::ReturnLine,
            GlAfterSignal::GLS_ABORT => AfterSignal::Abort,
            GlAfterSignal::GLS_CONTINUE => AfterSignal::Continue,
        };
        let chosen = FLAGS.into_iter().filter(|&(bit, _)| flags & bit as c_uint != 0).map(|(_, flag)| flag);
        session.catcher.table().trap(signo, Rule { flags: chosen.collect(), after, errno: errno_value })
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &trap) }
}

/// Stops trapping a signal, which then goes straight to the program's handler.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_ignore_signal(gl: *mut GetLine, signo: c_int) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.catcher.table().ignore(signo)) }
}

/// Returns the last signal caught by the latest read, or -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_last_signal(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { with_session(gl, -1, |session| Ok(session.report.signal().unwrap_or(-1))) }
}

/// Fills `*set` with the trapped signals.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_list_signals(gl: *mut GetLine, set: *mut sigset_t) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `set` is NULL or writable.
    unsafe {
        try_session(gl, &|session| {
            required(std::ptr::NonNull::new(set), "set")?
                .write(*Mask::empty().with(session.catcher.table().trapped()).as_raw());
            Ok(())
        })
    }
}

/// Adds GLS_UNBLOCK_SIG to every trapped signal. A program can then block them, test a flag that
/// its handler sets, and read, with no gap in which a signal is missed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_catch_blocked(gl: *mut GetLine) {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.catcher.table().catch_blocked()) };
}
