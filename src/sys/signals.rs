//! Signal sets, masks and dispositions. Nothing here allocates or locks.

use super::checked;
use libc::c_int;
use std::io;
use std::mem::zeroed;

pub const HIGHEST_SIGNAL: c_int = 64;

#[cfg(target_os = "linux")]
pub const SIGPOLL: Option<c_int> = Some(libc::SIGPOLL);
#[cfg(target_os = "linux")]
pub const SIGPWR: Option<c_int> = Some(libc::SIGPWR);
#[cfg(not(target_os = "linux"))]
pub const SIGPOLL: Option<c_int> = None;
#[cfg(not(target_os = "linux"))]
pub const SIGPWR: Option<c_int> = None;

/// A set of signals, small enough for one atomic word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signals(pub u64);

impl Signals {
    pub fn only(signal: c_int) -> Self {
        Self(if (1..=HIGHEST_SIGNAL).contains(&signal) { 1 << (signal - 1) } else { 0 })
    }

    pub fn contains(self, signal: c_int) -> bool {
        self.0 & Self::only(signal).0 != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = c_int> {
        let rest = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as c_int + 1)
    }
}

impl FromIterator<c_int> for Signals {
    fn from_iter<I: IntoIterator<Item = c_int>>(signals: I) -> Self {
        Self(signals.into_iter().fold(0, |bits, signal| bits | Self::only(signal).0))
    }
}

/// A thread's signal mask.
#[derive(Clone, Copy)]
pub struct Mask(libc::sigset_t);

impl Mask {
    pub fn empty() -> Self {
        // SAFETY: a sigset_t is plain data, and sigemptyset only writes to it.
        unsafe {
            let mut set = zeroed();
            libc::sigemptyset(&mut set);
            Self(set)
        }
    }

    /// Every signal that could run a handler of the program's in the middle of our code. Faults
    /// cannot wait, and a profiler's ticks should not.
    pub fn asynchronous() -> Self {
        let mut mask = Self::empty();
        // SAFETY: the set is live.
        unsafe { libc::sigfillset(&mut mask.0) };
        mask.without(
            [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS, libc::SIGPROF]
                .into_iter()
                .collect(),
        )
    }

    pub fn with(mut self, signals: Signals) -> Self {
        for signal in signals.iter() {
            // SAFETY: the set is live, and an invalid number is only refused.
            unsafe { libc::sigaddset(&mut self.0, signal) };
        }
        self
    }

    pub fn without(mut self, signals: Signals) -> Self {
        for signal in signals.iter() {
            // SAFETY: as in `with`.
            unsafe { libc::sigdelset(&mut self.0, signal) };
        }
        self
    }

    pub fn contains(&self, signal: c_int) -> bool {
        // SAFETY: as in `with`.
        unsafe { libc::sigismember(&self.0, signal) == 1 }
    }

    pub fn as_raw(&self) -> &libc::sigset_t {
        &self.0
    }

    fn apply(&self, how: c_int) -> Self {
        let mut previous = Self::empty();
        // SAFETY: both sets are live.
        unsafe { libc::pthread_sigmask(how, &self.0, &mut previous.0) };
        previous
    }

    /// Blocks these signals too, and returns the previous mask.
    pub fn block(&self) -> Self {
        self.apply(libc::SIG_BLOCK)
    }

    pub(super) fn unblock(&self) -> Self {
        self.apply(libc::SIG_UNBLOCK)
    }

    /// Makes this the mask, and returns the previous one. Handlers may run before it returns.
    pub fn install(&self) -> Self {
        self.apply(libc::SIG_SETMASK)
    }
}

/// Those of `among` that are waiting to be unblocked.
pub fn pending(among: Signals) -> Signals {
    let mut waiting = Mask::empty();
    // SAFETY: the set is live.
    unsafe { libc::sigpending(&mut waiting.0) };
    among.iter().filter(|&signal| waiting.contains(signal)).collect()
}

/// Takes one blocked signal that is waiting, so that no handler sees it.
pub fn take_pending(among: Signals) -> Option<c_int> {
    #[cfg(not(any(tecla_posix, target_vendor = "apple", target_os = "openbsd")))]
    {
        let (set, at_once) = (Mask::empty().with(among), libc::timespec { tv_sec: 0, tv_nsec: 0 });
        // SAFETY: the set and the timeout are live, and the details may be left out.
        checked(unsafe { libc::sigtimedwait(&set.0, std::ptr::null_mut(), &at_once) }).ok()
    }
    #[cfg(any(tecla_posix, target_vendor = "apple", target_os = "openbsd"))]
    {
        let mut signal = pending(among).iter().next()?;
        // SAFETY: the set and the result are live.
        (unsafe { libc::sigwait(&Mask::empty().with(Signals::only(signal)).0, &mut signal) } == 0).then_some(signal)
    }
}

/// Whether a blocked signal is waiting that asks the process to end or stop.
pub fn interruption_pending() -> bool {
    pending([libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGTSTP].into_iter().collect()).0 != 0
}

/// Sends a signal to this thread.
pub fn raise(signal: c_int) {
    // SAFETY: any number is a valid argument.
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

/// What happens when a signal arrives.
#[derive(Clone, Copy)]
pub struct Disposition(libc::sigaction);

impl Disposition {
    /// `handler` is `SIG_DFL`, `SIG_IGN` or the address of a handler, which runs under `mask`.
    ///
    /// # Safety
    /// An address must be that of a C function that takes the signal's number.
    pub unsafe fn new(handler: libc::sighandler_t, mask: &Mask) -> Self {
        // SAFETY: a sigaction is plain data.
        let mut action: libc::sigaction = unsafe { zeroed() };
        action.sa_sigaction = handler;
        action.sa_mask = mask.0;
        Self(action)
    }

    pub fn system_default() -> Self {
        // SAFETY: SIG_DFL is not an address.
        unsafe { Self::new(libc::SIG_DFL, &Mask::empty()) }
    }

    pub fn of(signal: c_int) -> io::Result<Self> {
        let mut current = Self::system_default();
        // SAFETY: with no new action this only writes the current one.
        checked(unsafe { libc::sigaction(signal, std::ptr::null(), &mut current.0) }).map(|_| current)
    }

    /// Returns the disposition that this one replaces.
    pub fn install(&self, signal: c_int) -> io::Result<Self> {
        let mut previous = Self::system_default();
        // SAFETY: the action came from `new` or from the system, and both are live.
        checked(unsafe { libc::sigaction(signal, &self.0, &mut previous.0) }).map(|_| previous)
    }

    pub(super) fn restarting_calls(mut self) -> Self {
        self.0.sa_flags |= libc::SA_RESTART;
        self
    }

    pub fn handler(&self) -> libc::sighandler_t {
        self.0.sa_sigaction
    }
}
