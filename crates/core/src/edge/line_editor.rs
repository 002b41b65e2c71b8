//! One editor, which several threads and the program's signal handlers may reach.

use super::guard::{guarded, undisturbed, without_signals};
use crate::driver::{Kind, Session, kind_of};
use crate::error::{Error, Result};
use crate::sys::lock::Lock;
use crate::sys::trap::{Alert, WaitList};
use crate::sys::{signals, terminal};
use libc::c_int;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub struct LineEditor {
    /// `None` once the editor has been closed.
    session: Lock<Option<Box<Session>>>,
    /// The alert and the wait list are used while a read waits, and so are outside the lock.
    alert: Alert,
    wait_list: WaitList,
    /// What the session last said. It is needed before the session is borrowed.
    touches_signals: AtomicBool,
}

impl LineEditor {
    pub fn new(session: Box<Session>) -> Self {
        let touches_signals = session.touches_signals().into();
        Self {
            touches_signals,
            alert: session.catcher.alert(),
            session: Lock::new(Some(session)),
            wait_list: WaitList::default(),
        }
    }

    pub fn alert(&self) -> Alert {
        self.alert
    }

    pub(super) fn wait_list(&self) -> &WaitList {
        &self.wait_list
    }

    /// Runs `work` on the session, and turns a panic into an error. The caller must be `undisturbed`.
    #[inline]
    pub fn borrow<T>(&self, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        // Only the handler of a fault, or a stream's own functions, can call while the session is borrowed. A
        // message would have to be allocated, and there is no session to keep it.
        let refusal = || Err(Error::new(libc::EDEADLK, String::new()));
        let work = |session: &mut Option<Box<Session>>| {
            let Some(session) = session else { return Err(Error::new(libc::EINVAL, String::new())) };
            let result = work(session);
            // Other threads read this without the lock, and a race checker would report each write.
            if self.touches_signals() != session.touches_signals() {
                self.touches_signals.store(session.touches_signals(), Relaxed);
            }
            result
        };
        guarded(|| self.session.with(work).unwrap_or_else(refusal))
    }

    /// An editor on a socket has no terminal to look after, so the program's handlers have no business with it. It saves
    /// the system calls that would hold them off. A handler that uses it all the same is refused while it is borrowed.
    pub fn touches_signals(&self) -> bool {
        self.touches_signals.load(Relaxed)
    }

    /// Runs `work` with cancels held off, and the program's signal handlers too if they may use this editor.
    pub fn undisturbed<T>(&self, work: impl FnOnce() -> T) -> T {
        undisturbed(self.touches_signals(), work)
    }

    /// Runs `work` on the session, with the program's signal handlers blocked.
    pub fn with<T>(&self, work: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
        self.undisturbed(|| self.borrow(work))
    }

    /// Restores the terminal and frees the session. A signal that comes meanwhile is handled before this returns, and its
    /// handler finds an editor that is still there, and refuses all work.
    pub fn close(&self) {
        let free_session = || {
            self.session.with(|session| *session = None);
            Ok(())
        };
        let _ = self.undisturbed(|| guarded(free_session));
    }

    /// Prints rows above the line, and returns once they have gone or the terminal has stalled.
    pub fn print_above(&self, text: &[u8]) -> Result<()> {
        self.undisturbed(|| {
            let mut drain = self.borrow(|session| session.renderer().print_above(text))?;
            // The lock is not held while the terminal is slow, so the read can go on, or be interrupted.
            while self.borrow(|session| Ok(session.renderer().deliver(&mut drain))) == Ok(true) && drain.wait() {}
            Ok(())
        })
    }

    /// Does what `signal` would do to a process with no handler for it, and looks after the editor's terminal, if there is
    /// an editor. Safe in a signal handler.
    pub fn handle_signal(editor: Option<&Self>, signal: c_int) {
        let with_session = |work: &mut dyn FnMut(&mut Session)| {
            let infallible = |session: &mut Session| {
                work(session);
                Ok(())
            };
            if let Some(editor) = editor {
                let _ = editor.borrow(infallible);
            }
        };
        without_signals(|| {
            let (kind, mut was_raw) = (kind_of(signal), false);
            with_session(&mut |session| {
                was_raw = session.console.tenure.is_held();
                if matches!(signal, libc::SIGINT | libc::SIGQUIT) {
                    session.drain_paste();
                }
            });
            if matches!(kind, Kind::Terminates | Kind::Suspends) {
                with_session(&mut |session| {
                    let _ = session.console.normal_io();
                    session.console.tenure.release_signal_keys();
                });
                if kind == Kind::Terminates {
                    terminal::restore_all();
                }
                signals::suffer_default_action(signal);
            }
            if kind == Kind::Resizes {
                with_session(&mut |session| session.console.notice_resize());
            } else if was_raw && kind != Kind::Ignored {
                with_session(&mut |session| _ = session.raw_io());
            }
        });
    }
}
