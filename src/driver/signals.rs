//! Acting on a signal that was caught: tidy up, pass it on, carry on.

use super::signal_table::SUSPEND;
use super::{Call, Flags, Job, Kind, Outcome, Request, Session, kind_of};
use crate::abi::{GlAfterSignal, GlReturnStatus};
use crate::sys::signals::{self, Signals};
use crate::sys::terminal;
use crate::sys::trap::Trap;
use libc::c_int;
use std::io::Write;

impl Session {
    pub(super) fn next_signal(&mut self, call: &mut Call) -> Option<c_int> {
        call.raised.take().or_else(|| self.trap.take_caught()).or_else(|| {
            std::mem::take(&mut call.check_pending)
                .then(|| signals::take_pending(self.signal_table.catchable(&call.mask)))?
        })
    }

    /// Gets ready for the program's handler. `None` if there is nothing to pass on.
    pub(super) fn receive(&mut self, call: &mut Call, signal: c_int) -> Option<Request> {
        self.report.set_signal(Some(signal));
        let handler = Trap::program_handler(signal);
        let rule = self.signal_table.rule(signal).unwrap_or(SUSPEND);
        let is_default = handler == libc::SIG_DFL;
        let stops_us = matches!(kind_of(signal), Kind::Terminates | Kind::Suspends);
        let forwards =
            !rule.flags.contains(Flags::DONT_FORWARD) && handler != libc::SIG_IGN && (stops_us || !is_default);

        // In server mode tidying up is the handler's job. With no handler it is ours, whatever
        // the flags say, or the terminal would be left raw.
        let mut flags = if self.server { Flags::RESTORE_SIG } else { rule.flags };
        if forwards && is_default {
            flags |= Flags::RESTORE_TTY | Flags::RESTORE_LINE;
        }
        self.refresh_size();
        if flags.contains(Flags::RESTORE_LINE) && self.holds_terminal() {
            self.step_below_line();
            self.view.was_left = true;
        }
        if !forwards {
            self.after_signal(call, signal);
            return None;
        }
        self.flush_briefly();
        if flags.contains(Flags::RESTORE_TTY) {
            let _ = self.release_terminal();
        }
        if is_default && kind_of(signal) == Kind::Terminates {
            terminal::restore_all();
        }
        self.trap.release();
        Trap::lend(signal);

        // Signals that are already waiting, or are not the program's to see, get their own turn.
        let kept_back = match flags.contains(Flags::RESTORE_SIG) {
            true => Signals(signals::pending(self.signal_table.trapped()).0 | self.signal_table.never_forwarded().0),
            false => self.signal_table.trapped(),
        };
        Some(Request::Forward { signal, mask: call.mask.with(kept_back).without(Signals::only(signal)) })
    }

    /// Carries on once the program's handler has returned, or we have been resumed.
    pub fn after_signal(&mut self, call: &mut Call, signal: c_int) {
        Trap::reclaim(signal);
        let _ = self.output.flush();
        let rule = self.signal_table.rule(signal).unwrap_or(SUSPEND);
        self.refresh_size();
        self.device.recheck = true;
        call.flow.forget_readable();
        call.check_pending = true;
        self.view.was_left &= !self.server && rule.after != GlAfterSignal::GLS_CONTINUE;
        if self.server {
            if rule.after == GlAfterSignal::GLS_ABORT && call.job != Job::Byte {
                self.abandon_line();
            }
            call.outcome = Some(Outcome::Nothing { status: GlReturnStatus::GLR_SIGNAL, errno: libc::EINTR });
            return;
        }
        if rule.flags.contains(Flags::REDRAW_LINE) {
            self.refresh();
        }
        match rule.after {
            GlAfterSignal::GLS_CONTINUE => {}
            GlAfterSignal::GLS_RETURN => self.accept(call, b'\n', Some(rule.errno)),
            GlAfterSignal::GLS_ABORT => {
                self.end(call, Outcome::Nothing { status: GlReturnStatus::GLR_SIGNAL, errno: rule.errno })
            }
        }
    }
}
