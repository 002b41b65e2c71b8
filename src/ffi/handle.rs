//! What a `GetLine *` points to, and how an export gets at it.

use super::boundary::refuse;
use super::completion::Completer;
use super::shortcut::Shortcut;
use crate::abi::GetLine;
use libc::c_int;
use std::cell::UnsafeCell;
use tecla_core::driver::Session;
use tecla_core::edge::LineEditor;
use tecla_core::error::{Error, Result};
use tecla_core::sys::process::errno;
use tecla_core::sys::thread::ExitWatch;

pub struct Handle {
    editor: LineEditor,
    /// A completion callback holds a pointer to this while it calls functions on the session.
    completer: UnsafeCell<Completer>,
    shortcut: Shortcut,
    exit_watch: ExitWatch,
}

impl Handle {
    pub fn new(mut session: Box<Session>) -> Self {
        Self {
            shortcut: Shortcut::new(&mut session),
            editor: LineEditor::new(session),
            completer: UnsafeCell::default(),
            exit_watch: ExitWatch::new(),
        }
    }

    /// # Safety
    /// `gl` must be NULL or come from `new_GetLine`.
    pub unsafe fn of<'a>(gl: *mut GetLine) -> Option<&'a Self> {
        // SAFETY: `new_GetLine` gives pointers to handles, and only shared references to one are ever made.
        unsafe { gl.cast::<Self>().as_ref() }
    }

    pub fn completer(&self) -> *mut Completer {
        self.completer.get()
    }

    pub fn shortcut(&self) -> &Shortcut {
        &self.shortcut
    }

    pub fn editor(&self) -> &LineEditor {
        &self.editor
    }

    pub fn exit_watch(&self) -> &ExitWatch {
        &self.exit_watch
    }

    /// Keeps an error for `gl_error_message`, and gives its `errno`.
    #[cold]
    pub fn record(&self, error: Error) -> c_int {
        let _ = self.borrow(|session| {
            session.report.record(&error);
            Ok(())
        });
        error.errno
    }

    /// Runs `work` on the session, turning a panic into an error. The program's signal handlers must be blocked.
    #[inline]
    pub fn borrow<T>(&self, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        self.editor.borrow(|session| {
            let result = work(session);
            self.shortcut.update(session);
            result
        })
    }
}

/// Runs `work` on a session. On failure it records the error and gives `failed`; on success
/// `errno` is left alone.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
pub unsafe fn with_session<T>(gl: *mut GetLine, failed: T, work: impl FnOnce(&mut Session) -> Result<T>) -> T {
    // SAFETY: the caller promises that `gl` is NULL or comes from `new_GetLine`.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, failed) };
    let found = errno();
    handle.editor().undisturbed(|| match handle.borrow(work) {
        Ok(result) => refuse(found, result),
        Err(error) => refuse(handle.record(error), failed),
    })
}

/// Runs `work` on a session, and gives 0. On failure it records the error and gives 1.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
pub unsafe fn try_session(gl: *mut GetLine, work: &dyn Fn(&mut Session) -> Result<()>) -> c_int {
    // SAFETY: the caller promises that `gl` is NULL or comes from `new_GetLine`.
    unsafe { with_session(gl, 1, |session| work(session).map(|()| 0)) }
}

/// Runs work that cannot fail on a session. Gives 0, or 1 if there is no session to use.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
pub unsafe fn change_session(gl: *mut GetLine, work: &dyn Fn(&mut Session)) -> c_int {
    let infallible = |session: &mut Session| {
        work(session);
        Ok(())
    };
    // SAFETY: the caller promises that `gl` is NULL or comes from `new_GetLine`.
    unsafe { try_session(gl, &infallible) }
}
