//! What a `GetLine *` points to, and how an export gets at it.
//!
//! The program's signal handlers may call some exports, or jump out. So they are blocked for as long as the session
//! is borrowed, and find it free and whole when they run.

use super::boundary::{guarded, refuse, without_signals};
use super::completion::Completer;
use super::shortcut::Shortcut;
use crate::abi::GetLine;
use libc::c_int;
use std::cell::UnsafeCell;
use tecla_core::driver::Session;
use tecla_core::error::{Error, Result};
use tecla_core::sys::lock::Lock;
use tecla_core::sys::process::errno;
use tecla_core::sys::thread::ExitWatch;
use tecla_core::sys::trap::Alert;

pub struct Handle {
    /// Other threads take the lock to print. It is never held during a wait or a callback.
    session: Lock<Box<Session>>,
    /// A completion callback holds a pointer to this while it calls functions on the session.
    completer: UnsafeCell<Completer>,
    shortcut: Shortcut,
    alert: Alert,
    exit_watch: ExitWatch,
}

impl Handle {
    pub fn new(mut session: Box<Session>) -> Self {
        let alert = session.catcher().alert();
        Self {
            shortcut: Shortcut::new(&mut session),
            session: Lock::new(session),
            completer: UnsafeCell::default(),
            alert,
            exit_watch: ExitWatch::new(),
        }
    }

    /// # Safety
    /// `gl` must be NULL or come from `new_GetLine`.
    pub unsafe fn of<'a>(gl: *mut GetLine) -> Option<&'a Self> {
        // SAFETY: as the caller promises.
        unsafe { gl.cast::<Self>().as_ref() }
    }

    pub fn completer(&self) -> *mut Completer {
        self.completer.get()
    }

    pub fn shortcut(&self) -> &Shortcut {
        &self.shortcut
    }

    pub fn alert(&self) -> Alert {
        self.alert
    }

    pub fn exit_watch(&self) -> &ExitWatch {
        &self.exit_watch
    }

    /// Keeps an error for `gl_error_message`, and gives its `errno`.
    #[cold]
    fn record(&self, error: Error) -> c_int {
        let _ = self.borrow(|session| Ok(session.report()).map(|report| report.record(&error)));
        error.errno
    }

    /// Runs `work` on the session, turning a panic into an error. The program's signal handlers must be blocked.
    #[inline]
    pub fn borrow<T>(&self, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        let work_and_update = |session: &mut Box<Session>| {
            let result = work(session);
            self.shortcut.update(session);
            result
        };
        // Only the handler of a fault, or a stream's own functions, can call while the session is borrowed. A
        // message would have to be allocated, and there is no session to keep it.
        guarded(|| self.session.with(work_and_update).unwrap_or_else(|| Err(Error::new(libc::EDEADLK, String::new()))))
    }
}

/// Runs `work` on a session. On failure it records the error and gives `failed`; on success
/// `errno` is left alone.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
pub unsafe fn with_session<T: Copy>(gl: *mut GetLine, failed: T, work: impl FnOnce(&mut Session) -> Result<T>) -> T {
    let (mut work, mut result) = (Some(work), failed);
    let mut once = |session: &mut Session| work.take().map_or(Ok(()), |work| work(session).map(|done| result = done));
    // SAFETY: as the caller promises.
    unsafe { with_masked_session(gl, &mut once) };
    result
}

/// The part that is the same for every export, and so is in the library once.
///
/// # Safety
/// As for `with_session`.
#[inline(never)]
unsafe fn with_masked_session(gl: *mut GetLine, work: &mut dyn FnMut(&mut Session) -> Result<()>) {
    // SAFETY: as the caller promises.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, ()) };
    let found = errno();
    without_signals(|| match handle.borrow(work) {
        Ok(()) => refuse(found, ()),
        Err(error) => refuse(handle.record(error), ()),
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
