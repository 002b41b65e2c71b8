//! Which signals are trapped, and what to do about each.

use crate::error::{Error, Result};
use crate::sys::signals::{Disposition, HIGHEST_SIGNAL, Mask, SIGPOLL, SIGPWR, Signals};
use libc::c_int;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Flags: u32 {
        /// The program's handler runs under the caller's signal mask.
        const RESTORE_SIG = 1;
        /// The program's handler runs with the caller's terminal settings.
        const RESTORE_TTY = 1 << 1;
        /// The cursor first moves to a fresh row under the line.
        const RESTORE_LINE = 1 << 2;
        /// The line is drawn again afterwards.
        const REDRAW_LINE = 1 << 3;
        /// The signal is caught even if the caller has blocked it.
        const UNBLOCK_SIG = 1 << 4;
        /// The signal is not passed on to the program.
        const DONT_FORWARD = 1 << 5;
        const RESTORE_ENV = Self::RESTORE_SIG.bits() | Self::RESTORE_TTY.bits() | Self::REDRAW_LINE.bits();
        const SUSPEND_INPUT = Self::RESTORE_ENV.bits() | Self::RESTORE_LINE.bits();
    }
}

/// What a read does once a signal has been handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterSignal {
    ReturnLine,
    Abort,
    Continue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub flags: Flags,
    pub after: AfterSignal,
    pub errno: c_int,
}

const fn abort(errno: c_int) -> Rule {
    Rule { flags: Flags::SUSPEND_INPUT, after: AfterSignal::Abort, errno }
}

pub const SUSPEND: Rule = Rule { flags: Flags::SUSPEND_INPUT, after: AfterSignal::Continue, errno: 0 };
const RESUME: Rule = Rule { flags: Flags::RESTORE_ENV, after: AfterSignal::Continue, errno: 0 };
/// For signals that come while the user types. The line discipline would eat keys such as Backspace if it had the
/// terminal back even for a moment.
const REDRAW: Rule = Rule { flags: Flags::REDRAW_LINE, after: AfterSignal::Continue, errno: 0 };

const DEFAULTS: [(Option<c_int>, Rule); 19] = [
    (Some(libc::SIGHUP), abort(libc::ENOTTY)),
    (Some(libc::SIGINT), abort(libc::EINTR)),
    (Some(libc::SIGQUIT), abort(libc::EINTR)),
    (Some(libc::SIGABRT), abort(libc::EINTR)),
    (Some(libc::SIGPIPE), abort(libc::EPIPE)),
    (Some(libc::SIGTERM), abort(libc::EINTR)),
    (SIGPOLL, abort(libc::EINTR)),
    (Some(libc::SIGTSTP), SUSPEND),
    (Some(libc::SIGTTIN), SUSPEND),
    (Some(libc::SIGTTOU), SUSPEND),
    (Some(libc::SIGALRM), RESUME),
    (Some(libc::SIGUSR1), RESUME),
    (Some(libc::SIGUSR2), RESUME),
    (Some(libc::SIGVTALRM), RESUME),
    (Some(libc::SIGXCPU), RESUME),
    (Some(libc::SIGXFSZ), RESUME),
    (SIGPWR, RESUME),
    (Some(libc::SIGCONT), REDRAW),
    (Some(libc::SIGWINCH), REDRAW),
];

/// What a signal does to a process that has no handler for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Terminates,
    Suspends,
    Continues,
    Resizes,
    Ignored,
}

pub fn kind_of(signal: c_int) -> Kind {
    match signal {
        libc::SIGTSTP | libc::SIGTTIN | libc::SIGTTOU | libc::SIGSTOP => Kind::Suspends,
        libc::SIGCONT => Kind::Continues,
        libc::SIGWINCH => Kind::Resizes,
        libc::SIGCHLD | libc::SIGURG => Kind::Ignored,
        _ => Kind::Terminates,
    }
}

/// The signals of this kind that are trapped by default.
pub fn signals_of_kind(kind: Kind) -> Signals {
    DEFAULTS.iter().filter_map(|&(signal, _)| signal).filter(|&signal| kind_of(signal) == kind).collect()
}

pub struct SignalTable(Vec<(c_int, Rule)>);

impl Default for SignalTable {
    fn default() -> Self {
        Self(DEFAULTS.iter().filter_map(|&(signal, rule)| Some((signal?, rule))).collect())
    }
}

impl SignalTable {
    pub fn rule(&self, signal: c_int) -> Option<Rule> {
        self.0.iter().find(|&&(trapped, _)| trapped == signal).map(|&(_, rule)| rule)
    }

    pub fn trap(&mut self, signal: c_int, rule: Rule) -> Result<()> {
        if matches!(signal, libc::SIGKILL | libc::SIGSTOP)
            || signal > HIGHEST_SIGNAL
            || Disposition::of(signal).is_err()
        {
            return Err(Error::invalid(format!("Signal {signal} cannot be trapped")));
        }
        self.ignore(signal);
        self.0.push((signal, rule));
        Ok(())
    }

    pub fn ignore(&mut self, signal: c_int) {
        self.0.retain(|&(trapped, _)| trapped != signal);
    }

    pub fn catch_blocked(&mut self) {
        self.0.iter_mut().for_each(|(_, rule)| rule.flags |= Flags::UNBLOCK_SIG);
    }

    fn select(&self, wanted: impl Fn(c_int, Flags) -> bool) -> Signals {
        self.0.iter().filter(|(signal, rule)| wanted(*signal, rule.flags)).map(|&(signal, _)| signal).collect()
    }

    pub fn trapped(&self) -> Signals {
        self.select(|_, _| true)
    }

    pub fn never_forwarded(&self) -> Signals {
        self.select(|_, flags| flags.contains(Flags::DONT_FORWARD))
    }

    /// The signals that a call made under `mask` catches.
    pub fn catchable(&self, mask: &Mask) -> Signals {
        self.select(|signal, flags| flags.contains(Flags::UNBLOCK_SIG) || !mask.contains(signal))
    }

    pub fn unblocks_any(&self, mask: &Mask) -> bool {
        !self.select(|signal, flags| flags.contains(Flags::UNBLOCK_SIG) && mask.contains(signal)).is_empty()
    }
}
