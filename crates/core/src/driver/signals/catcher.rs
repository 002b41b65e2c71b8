//! Catching signals during a call, and giving the program's dispositions back.

use super::table::{SUSPEND, SignalTable};
use crate::driver::{Flags, Kind, Request, Rule, kind_of};
use crate::error::{Error, Result};
use crate::sys::descriptor::Descriptor;
use crate::sys::signals::{self, Mask, Signals};
use crate::sys::terminal;
use crate::sys::trap::{Alert, Trap};
use libc::c_int;
use std::time::Duration;

pub struct Catcher {
    table: SignalTable,
    trap: Trap,
    /// The mask of the call that a running callback belongs to.
    outer_mask: Option<Mask>,
    /// The signals that a wait lets in, and its mask, until the table or the call changes.
    listening: Option<(Signals, Mask)>,
}

/// What one call knows about signals.
#[derive(Clone, Copy)]
pub struct CallSignals {
    /// The signal mask that the program called us with.
    mask: Mask,
    /// The call neither catches nor blocks any signal, and has not asked for the mask.
    is_aloof: bool,
    /// What is blocked as well while a callback runs.
    trapped: Signals,
    /// The call was made from a callback of another.
    is_nested: bool,
    /// A signal to act on that did not come through our handler.
    raised: Option<c_int>,
    /// Blocked signals may be waiting.
    check_pending: bool,
    /// Job control has been asked to stop us, and we are still in the background.
    asked_to_stop: bool,
}

impl CallSignals {
    pub fn callback_mask(&self) -> Mask {
        self.mask.with(self.trapped)
    }

    pub fn is_nested(&self) -> bool {
        self.is_nested
    }

    pub fn raise(&mut self, signal: c_int) {
        self.raised = Some(signal);
    }

    pub fn expect_pending(&mut self) {
        self.check_pending = true;
    }
}

/// What is to be done before the program sees a signal.
pub struct Plan {
    pub forwards: bool,
    pub flags: Flags,
}

impl Catcher {
    pub fn new() -> Self {
        Self { table: SignalTable::default(), trap: Trap::new(), outer_mask: None, listening: None }
    }

    pub fn table(&mut self) -> &mut SignalTable {
        self.listening = None;
        &mut self.table
    }

    pub fn alert(&self) -> Alert {
        self.trap.alert()
    }

    /// Whether our handlers are installed.
    pub fn is_armed(&self) -> bool {
        self.trap.is_held()
    }

    /// Whether a callback is running, or has jumped out.
    pub fn is_in_callback(&self) -> bool {
        self.outer_mask.is_some()
    }

    fn rule(&self, signal: c_int) -> Rule {
        self.table.rule(signal).unwrap_or(SUSPEND)
    }

    /// The signals that a call catches.
    fn catchable(&self, signals: &CallSignals) -> Signals {
        if signals.is_aloof { Signals::default() } else { self.table.catchable(&signals.mask) }
    }

    /// Starts a call that was made under `mask`, or with none a call that is to touch no signal.
    pub fn begin(&mut self, mask: Option<Mask>, may_nest: bool) -> CallSignals {
        let is_aloof = mask.is_none();
        let outer = if may_nest { self.outer_mask } else { None };
        let mask = outer.or(mask).unwrap_or_else(Mask::empty);
        self.back_from_program();
        let check_pending = self.table.unblocks_any(&mask);
        CallSignals {
            mask,
            is_aloof,
            trapped: Signals::default(),
            is_nested: outer.is_some(),
            raised: None,
            check_pending,
            asked_to_stop: false,
        }
    }

    pub fn end(&mut self, signals: &mut CallSignals) {
        if signals.is_nested { self.before_callback(signals) } else { self.disarm() }
    }

    /// For a call that will not return. A signal that it was passing on is taken back for other threads.
    pub fn abort(&mut self) {
        self.back_from_program();
        self.disarm();
        self.table.trapped().iter().for_each(Trap::reclaim);
    }

    pub fn disarm(&mut self) {
        self.trap.release();
    }

    pub fn arm(&mut self, signals: &CallSignals) {
        self.trap.hold(self.catchable(signals));
    }

    pub fn before_callback(&mut self, signals: &mut CallSignals) {
        signals.trapped = self.table.trapped();
        self.outer_mask = Some(signals.mask);
    }

    /// Notes that the program's code has run, after which the edge blocked every signal again.
    pub fn back_from_program(&mut self) {
        self.trap.mask_was_reset();
        (self.outer_mask, self.listening) = (None, None);
    }

    /// A ^C that is still blocked came before this Enter, and must cancel the line.
    pub fn before_enter(&self, signals: &mut CallSignals) {
        signals.check_pending |= !self.trap.is_listening();
    }

    /// Lets the trapped signals in, and gives the mask to wait under.
    fn listen(&mut self, signals: &CallSignals) -> Mask {
        if signals.is_aloof {
            // Holding no signal still tells an interrupt which thread to wake.
            self.trap.hold(Signals::default());
            return self.listening.get_or_insert_with(|| (Signals::default(), Mask::current())).1;
        }
        let (wanted, mask) = *self.listening.get_or_insert_with(|| {
            let wanted = self.table.catchable(&signals.mask);
            (wanted, signals.mask.without(wanted))
        });
        self.trap.listen(wanted);
        mask
    }

    pub fn wait(&mut self, signals: &CallSignals, timeout: Option<Duration>) -> Request {
        let mask = self.listen(signals);
        Request::Wait(self.trap.sleep(timeout, mask))
    }

    /// Lets job control stop us, as it would for a read; it refuses if nobody could resume us.
    /// False if that has just been tried: either `bg` resumed us, or the program's handler does not stop.
    pub fn ask_to_stop(&mut self, signals: &mut CallSignals, fd: Descriptor) -> Result<bool> {
        let refused = || Error::new(libc::EIO, "Cannot read the terminal from the background");
        if Trap::program_handler(libc::SIGTTIN) == libc::SIG_IGN {
            return Err(refused());
        }
        let mask = self.listen(signals);
        signals.asked_to_stop = !signals.asked_to_stop;
        if !signals.asked_to_stop {
            return Ok(false);
        }
        // The session is borrowed, so of the program's handlers only that for this signal may run.
        let ttin = if mask.contains(libc::SIGTTIN) { Signals::default() } else { Signals::only(libc::SIGTTIN) };
        let blocked = Mask::asynchronous().without(ttin).install();
        let probe = fd.read(&mut []);
        blocked.install();
        if probe.is_err_and(|cause| cause.raw_os_error() == Some(libc::EIO)) { Err(refused()) } else { Ok(true) }
    }

    pub fn next_signal(&mut self, signals: &mut CallSignals) -> Option<c_int> {
        if let Some(signal) = signals.raised.take().or_else(|| self.trap.take_caught()) {
            return Some(signal);
        }
        if !std::mem::take(&mut signals.check_pending) || signals.is_aloof {
            return None;
        }
        signals::take_pending(self.table.catchable(&signals.mask))
    }

    pub fn plan(&self, signal: c_int, is_server: bool) -> Plan {
        let (rule, handler) = (self.rule(signal), Trap::program_handler(signal));
        let has_effect = match handler {
            libc::SIG_IGN => false,
            libc::SIG_DFL => matches!(kind_of(signal), Kind::Terminates | Kind::Suspends),
            _ => true,
        };
        let forwards = has_effect && !rule.flags.contains(Flags::DONT_FORWARD);
        // In server mode tidying up is the handler's job. With no handler it is ours, whatever
        // the flags say, or the terminal would be left raw.
        let mut flags = if is_server { Flags::RESTORE_SIG } else { rule.flags };
        if forwards && handler == libc::SIG_DFL {
            flags |= Flags::RESTORE_TTY | Flags::RESTORE_LINE;
        }
        Plan { forwards, flags }
    }

    /// Gives the program its dispositions back, so that the edge can send it the signal.
    pub fn forward(&mut self, signals: &CallSignals, signal: c_int, flags: Flags) -> Request {
        if kind_of(signal) == Kind::Terminates && Trap::program_handler(signal) == libc::SIG_DFL {
            terminal::restore_all();
        }
        self.trap.release();
        Trap::lend(signal);
        // Signals that are already waiting, or are not the program's to see, get their own turn.
        let kept_back = if flags.contains(Flags::RESTORE_SIG) {
            signals::pending(self.table.trapped()).union(self.table.never_forwarded())
        } else {
            self.table.trapped()
        };
        Request::Forward { signal, mask: signals.mask.with(kept_back).without(Signals::only(signal)) }
    }

    /// Once the program's handler has returned, or we have been resumed, gives the signal's rule.
    pub fn take_back(&self, signal: c_int) -> Rule {
        Trap::reclaim(signal);
        self.rule(signal)
    }
}
