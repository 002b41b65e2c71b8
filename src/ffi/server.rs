//! gl_io_mode - edit from an event loop
//!
//! tools/generate/pages/gl_io_mode.md has the rest of its manual page.

use super::boundary::{known, refuse};
use super::handle::{Handle, change_session, try_session, with_session};
use crate::abi::*;
use libc::c_int;
use tecla_core::driver::{Kind, Session, signals_of_kind};
use tecla_core::edge::LineEditor;
use tecla_core::error::errno_of;
use tecla_core::sys::process::errno;
use tecla_core::sys::signals::{Disposition, Mask};

/// Runs `work` on a session, and gives 0 or 1. A failure sets only `errno`, as a signal handler cannot allocate a message.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
unsafe fn from_handler(gl: *mut GetLine, work: impl FnOnce(&mut Session) -> std::io::Result<()>) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, 1) };
    let found = errno();
    handle.editor().undisturbed(|| match handle.borrow(|session| Ok(work(session))) {
        Ok(Ok(())) => refuse(found, 0),
        Ok(Err(cause)) => refuse(errno_of(&cause), 1),
        Err(error) => refuse(error.errno, 1),
    })
}

/// Switches between normal and server mode.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_io_mode(gl: *mut GetLine, mode: RawIoMode) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe {
        try_session(gl, &|session| {
            session.set_server_mode(known(GlIOMode::from_raw(mode), "mode")? == GlIOMode::GL_SERVER_MODE)
        })
    }
}

/// Says what to wait for before the next read. Ask before every wait: any call, and any signal
/// handler, may change the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_pending_io(gl: *mut GetLine) -> GlPendingIO {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    let wants_to_write = unsafe { with_session(gl, true, |session| Ok(session.wants_to_write())) };
    if wants_to_write { GlPendingIO::GLP_WRITE } else { GlPendingIO::GLP_READ }
}

/// Returns how many milliseconds may pass before the next read, even if the descriptor is not ready,
/// or -1 if there is no limit. Ask before every wait, and pass the result to poll(). A lone Escape
/// then acts in time, and reads no longer wait for the timer of gl_inactivity_timeout(). libtecla
/// 1.6.3 lacks this; it is there if TECLA_RS_VERSION is 4 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_pending_timeout(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    match unsafe { with_session(gl, None, |session| Ok(session.pending_timeout())) } {
        // Rounding down would wake the loop just before there is anything to do.
        Some(left) => c_int::try_from(left.as_micros().div_ceil(1000)).unwrap_or(c_int::MAX),
        None => -1,
    }
}

/// Moves to a fresh row under the line, and gives the terminal its settings and flags back. In
/// server mode, output that a stalled terminal will not take stays queued. A failure sets errno.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_normal_io(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { from_handler(gl, |session| session.console.normal_io()) }
}

/// Takes the terminal again after gl_normal_io(), and draws the line. The next read does this if
/// the program has not. In the background it changes nothing. A failure sets errno.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_raw_io(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { from_handler(gl, Session::raw_io) }
}

/// Makes the next read drop the line in progress, and start a new one on a fresh row.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_abandon_line(gl: *mut GetLine) {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.abandon_line()) };
}

/// Shows the key that sends SIGINT, SIGQUIT or SIGTSTP, such as ^C, after the line. It does
/// nothing for other signals.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_echo_signal_char(gl: *mut GetLine, signo: c_int) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.console.echo_signal_key(signo)) }
}

/// Installs a handler for each kind of signal that is trapped by default: those that end the
/// process, those that stop it, SIGCONT and SIGWINCH. Each may also be SIG_DFL or SIG_IGN. Only
/// one of the handlers runs at a time. A failure sets errno.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_tty_signals(
    term_handler: Option<unsafe extern "C" fn(c_int)>,
    susp_handler: Option<unsafe extern "C" fn(c_int)>,
    cont_handler: Option<unsafe extern "C" fn(c_int)>,
    size_handler: Option<unsafe extern "C" fn(c_int)>,
) -> c_int {
    let handlers = [
        (Kind::Terminates, term_handler),
        (Kind::Suspends, susp_handler),
        (Kind::Continues, cont_handler),
        (Kind::Resizes, size_handler),
    ];
    let mask = handlers.iter().fold(Mask::empty(), |mask, &(kind, _)| mask.with(signals_of_kind(kind)));
    let failed = handlers.into_iter().any(|(kind, handler)| {
        // SAFETY: the program gives a handler, SIG_IGN, or the null that is SIG_DFL.
        let disposition =
            unsafe { Disposition::new(handler.map_or(libc::SIG_DFL, |handler| handler as libc::sighandler_t), &mask) };
        signals_of_kind(kind).iter().any(|signal| disposition.install(signal).is_err())
    });
    failed.into()
}

/// Does what a signal would do by default, with the terminal looked after: it is restored before
/// the process ends or stops, and taken again when the process resumes. SIGWINCH brings a redraw.
/// `gl` is one editor, used if `ngl` is positive.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_handle_signal(signo: c_int, gl: *mut GetLine, ngl: c_int) {
    if Disposition::of(signo).is_err() {
        return;
    }
    let found = errno();
    // SAFETY: if there is an editor, `gl` is NULL or comes from new_GetLine.
    let handle = if ngl > 0 { unsafe { Handle::of(gl) } } else { None };
    LineEditor::handle_signal(handle.map(Handle::editor), signo);
    refuse(found, ());
}
