//! Signal sets, masks and dispositions. Nothing here allocates or locks.
//!
//! A `Mask` or a `Disposition` is a plain value. Installing one gives back the one that it replaces, for the caller to
//! install again afterwards.

use super::{checked, unwindable};
use libc::c_int;
use nix::sys::signal::{SigSet, SigmaskHow, Signal, pthread_sigmask};
use std::io;
use std::mem::zeroed;

pub use super::signal_set::{HIGHEST_SIGNAL, SharedSignals, Signals};

/// SIGPOLL and SIGPWR.
#[cfg(any(target_os = "linux", target_os = "illumos"))]
const NOT_EVERYWHERE: (Option<c_int>, Option<c_int>) = (Some(libc::SIGPOLL), Some(libc::SIGPWR));
#[cfg(not(any(target_os = "linux", target_os = "illumos")))]
const NOT_EVERYWHERE: (Option<c_int>, Option<c_int>) = (None, None);
pub const SIGPOLL: Option<c_int> = NOT_EVERYWHERE.0;
pub const SIGPWR: Option<c_int> = NOT_EVERYWHERE.1;

/// A thread's signal mask. Members are added and tested raw, as nix knows no real-time signals.
#[derive(Clone, Copy)]
pub struct Mask(SigSet);

impl Mask {
    pub fn empty() -> Self {
        Self(SigSet::empty())
    }

    /// Every signal that could run a handler of the program's in the middle of our code. Faults
    /// cannot wait, and a profiler's ticks should not.
    pub fn asynchronous() -> Self {
        use Signal::{SIGBUS, SIGFPE, SIGILL, SIGPROF, SIGSEGV, SIGSYS, SIGTRAP};
        let mut set = SigSet::all();
        for signal in [SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGPROF] {
            set.remove(signal);
        }
        Self(set)
    }

    fn changed(self, signals: Signals, change: unsafe extern "C" fn(*mut libc::sigset_t, c_int) -> c_int) -> Self {
        let mut set = *self.as_raw();
        for signal in signals.iter() {
            // SAFETY: `change` is sigaddset or sigdelset, which take an initialised set and only refuse an invalid
            // number.
            unsafe { change(&mut set, signal) };
        }
        // SAFETY: `set` is a copy of an initialised set.
        Self(unsafe { SigSet::from_sigset_t_unchecked(set) })
    }

    pub fn with(self, signals: Signals) -> Self {
        self.changed(signals, libc::sigaddset)
    }

    pub fn without(self, signals: Signals) -> Self {
        self.changed(signals, libc::sigdelset)
    }

    pub fn contains(&self, signal: c_int) -> bool {
        // SAFETY: a `Mask` holds an initialised set, and sigismember only refuses an invalid number.
        unsafe { libc::sigismember(self.as_raw(), signal) == 1 }
    }

    pub fn as_raw(&self) -> &libc::sigset_t {
        self.0.as_ref()
    }

    fn apply(&self, how: SigmaskHow) -> Self {
        let mut previous = SigSet::empty();
        // It fails only for an invalid `how`.
        let _ = pthread_sigmask(how, Some(&self.0), Some(&mut previous));
        Self(previous)
    }

    /// This thread's mask.
    pub fn current() -> Self {
        Self(SigSet::thread_get_mask().unwrap_or_else(|_| SigSet::empty()))
    }

    /// Blocks these signals too, and returns the previous mask.
    pub fn block(&self) -> Self {
        self.apply(SigmaskHow::SIG_BLOCK)
    }

    pub(super) fn unblock(&self) -> Self {
        self.apply(SigmaskHow::SIG_UNBLOCK)
    }

    /// Makes this the mask, and returns the previous one.
    pub fn install(&self) -> Self {
        self.apply(SigmaskHow::SIG_SETMASK)
    }

    /// Makes this the mask, and returns the previous one. Unlike `install`, this allows for a handler of the program's
    /// that runs at once, and throws or ends the thread.
    pub fn let_handlers_run(&self) -> Self {
        let mut previous = *Self::empty().as_raw();
        // SAFETY: `self` and `previous` are initialised sets, and pthread_sigmask leaves `previous` as one.
        unsafe {
            let set_mask = unwindable!(libc::pthread_sigmask: fn(c_int, *const libc::sigset_t, *mut libc::sigset_t));
            set_mask(libc::SIG_SETMASK, self.as_raw(), &mut previous);
            Self(SigSet::from_sigset_t_unchecked(previous))
        }
    }
}

/// Those of `among` that are waiting to be unblocked.
pub fn pending(among: Signals) -> Signals {
    let mut set = *Mask::empty().as_raw();
    // SAFETY: `set` starts as the empty set, and sigpending only puts another valid set in it.
    let waiting = unsafe {
        libc::sigpending(&mut set);
        Mask(SigSet::from_sigset_t_unchecked(set))
    };
    among.iter().filter(|&signal| waiting.contains(signal)).collect()
}

/// Takes one blocked signal that is waiting, so that no handler sees it.
pub fn take_pending(among: Signals) -> Option<c_int> {
    // SAFETY: the set and the other arguments outlive each call, a zeroed timespec is valid, and siginfo may be null.
    unsafe {
        #[cfg(not(any(tecla_posix, target_vendor = "apple", target_os = "openbsd", target_os = "illumos")))]
        return checked(libc::sigtimedwait(Mask::empty().with(among).as_raw(), std::ptr::null_mut(), &zeroed())).ok();
        #[cfg(any(tecla_posix, target_vendor = "apple", target_os = "openbsd", target_os = "illumos"))]
        {
            let mut signal = pending(among).iter().next()?;
            let code = libc::sigwait(Mask::empty().with(Signals::only(signal)).as_raw(), &mut signal);
            if code == 0 { Some(signal) } else { None }
        }
    }
}

/// Whether a blocked signal is waiting that asks the process to end or stop.
pub fn interruption_pending() -> bool {
    !pending([libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGTSTP].into_iter().collect()).is_empty()
}

/// Sends a signal to this thread. Raw, as it may be a real-time one.
pub fn raise(signal: c_int) {
    // SAFETY: raise takes no pointer, and only refuses a number that is no signal.
    unsafe { libc::raise(signal) };
}

/// Lets a signal end or stop the process as if it had no handler. Signals must be blocked.
pub fn suffer_default_action(signal: c_int) {
    if let Ok(handler) = Disposition::system_default().install(signal) {
        raise(signal);
        let blocked = Mask::asynchronous().without(Signals::only(signal)).install();
        blocked.install();
        let _ = handler.install(signal);
    }
}

/// What happens when a signal arrives. Raw, as it may be a real-time one.
#[derive(Clone, Copy)]
pub struct Disposition(libc::sigaction);

impl Disposition {
    /// `handler` is `SIG_DFL`, `SIG_IGN` or the address of a handler, which runs under `mask`.
    ///
    /// # Safety
    /// An address must be that of a C function that takes the signal's number.
    pub unsafe fn new(handler: libc::sighandler_t, mask: &Mask) -> Self {
        let Self(mut action) = Self::system_default();
        action.sa_sigaction = handler;
        action.sa_mask = *mask.as_raw();
        Self(action)
    }

    pub fn system_default() -> Self {
        // SAFETY: a sigaction is plain data, and all zeros is SIG_DFL with no flags.
        Self(unsafe { zeroed() })
    }

    fn exchange(signal: c_int, new: Option<&Self>) -> io::Result<Self> {
        let mut previous = Self::system_default();
        let new = new.map_or(std::ptr::null(), |new| &raw const new.0);
        // SAFETY: `new` is null or a borrowed `Disposition`, whose handler is always valid, and `previous` is writable.
        checked(unsafe { libc::sigaction(signal, new, &mut previous.0) })?;
        Ok(previous)
    }

    pub fn of(signal: c_int) -> io::Result<Self> {
        Self::exchange(signal, None)
    }

    /// Returns the disposition that this one replaces.
    pub fn install(&self, signal: c_int) -> io::Result<Self> {
        Self::exchange(signal, Some(self))
    }

    /// Blocks every signal while the handler runs, even that by which a thread is cancelled, which `sigfillset` omits.
    pub(super) fn undisturbed(mut self) -> Self {
        // SAFETY: exactly the field `sa_mask` is written, and any bits are a valid sigset_t.
        unsafe { (&raw mut self.0.sa_mask).write_bytes(0xff, 1) };
        self
    }

    pub(super) fn restarting_calls(mut self) -> Self {
        self.0.sa_flags |= libc::SA_RESTART;
        self
    }

    pub(super) fn takes_details(&self) -> bool {
        self.0.sa_flags & libc::SA_SIGINFO != 0
    }

    /// # Safety
    /// `handler` must take the arguments that the flags give it.
    pub(super) unsafe fn with_handler(mut self, handler: libc::sighandler_t) -> Self {
        self.0.sa_sigaction = handler;
        self
    }

    pub fn handler(&self) -> libc::sighandler_t {
        self.0.sa_sigaction
    }
}
