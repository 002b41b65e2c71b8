//! What a `GetLine *` points to, and how an export gets at it.

use super::boundary::{guarded, refuse, without_signals};
use super::completion::Completer;
use crate::abi::GetLine;
use crate::driver::Session;
use crate::error::Result;
use crate::sys::process::errno;
use libc::c_int;

/// What a `GetLine *` points to. A completion callback holds a pointer to `completer` while it
/// calls functions on `session`, so the two are never borrowed together.
pub struct Handle {
    pub session: Session,
    pub completer: Completer,
}

/// # Safety
/// `gl` must come from `new_GetLine`, and the session must not be borrowed already.
pub unsafe fn session<'a>(gl: *mut GetLine) -> &'a mut Session {
    // SAFETY: as the caller promises.
    unsafe { &mut (*gl.cast::<Handle>()).session }
}

/// Runs `work` on a session. On failure it records the error and gives `failed`; on success
/// `errno` is left alone.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
pub unsafe fn with_session<T: Copy>(gl: *mut GetLine, failed: T, work: impl FnOnce(&mut Session) -> Result<T>) -> T {
    // SAFETY: as the caller promises.
    without_signals(|| unsafe { with_session_unmasked(gl, failed, work) })
}

/// As `with_session`, for work that no signal handler can disturb.
///
/// # Safety
/// As for `with_session`.
pub unsafe fn with_session_unmasked<T: Copy>(
    gl: *mut GetLine,
    failed: T,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> T {
    if gl.is_null() {
        return refuse(libc::EINVAL, failed);
    }
    // SAFETY: it is not NULL, and the edge holds no borrow while C code runs.
    let session = unsafe { session(gl) };
    let found = errno();
    guarded(|| work(session)).map(|result| refuse(found, result)).unwrap_or_else(|error| {
        session.report().record(&error);
        failed
    })
}

/// As `with_session`, for the functions that return 0 or 1.
///
/// # Safety
/// As for `with_session`.
pub unsafe fn try_session(gl: *mut GetLine, work: impl FnOnce(&mut Session) -> Result<()>) -> c_int {
    // SAFETY: as the caller promises.
    unsafe { with_session(gl, 1, |session| work(session).map(|()| 0)) }
}

/// As `try_session`, for work that cannot fail.
///
/// # Safety
/// As for `with_session`.
pub unsafe fn change_session(gl: *mut GetLine, work: impl FnOnce(&mut Session)) -> c_int {
    let infallible = |session: &mut Session| {
        work(session);
        Ok(())
    };
    // SAFETY: as the caller promises.
    unsafe { try_session(gl, infallible) }
}
