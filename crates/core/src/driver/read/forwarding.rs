//! Acting on a signal that was caught: tidy up, pass it on, carry on.

use super::broken_paste;
use crate::abi::{GlAfterSignal, GlReturnStatus};
use crate::driver::parts::Parts;
use crate::driver::request::Next;
use crate::driver::terminal::Blocking;
use crate::driver::{Call, Flags, Job, Outcome};
use libc::c_int;
use std::io::Write;

/// Gets ready for the program's handler.
pub fn receive(parts: &mut Parts, call: &mut Call, signal: c_int) -> Next {
    let plan = parts.catcher.plan(signal, parts.console.is_server());
    if matches!(signal, libc::SIGINT | libc::SIGQUIT) {
        broken_paste::interrupt(parts);
    }
    parts.console.refresh_size();
    if plan.flags.contains(Flags::RESTORE_LINE) && parts.console.holds_terminal() {
        parts.renderer().step_below_line();
        parts.decorations.set_left(true);
    }
    if !plan.forwards {
        return after_signal(parts, call, signal);
    }
    parts.console.send(Blocking::Briefly);
    if plan.flags.contains(Flags::RESTORE_TTY) {
        let _ = parts.console.release();
    }
    Next::Ask(parts.catcher.forward(&call.signals, signal, plan.flags))
}

/// Carries on once the program's handler has returned, or we have been resumed.
pub fn after_signal(parts: &mut Parts, call: &mut Call, signal: c_int) -> Next {
    let rule = parts.catcher.take_back(signal);
    let _ = parts.console.flush();
    parts.console.refresh_size();
    parts.console.distrust_settings();
    call.traffic.forget_readable();
    call.signals.expect_pending();
    let ended = |errno: c_int| Outcome::Nothing { status: GlReturnStatus::GLR_SIGNAL, errno };
    if parts.console.is_server() {
        parts.decorations.set_left(false);
        let ends_line = rule.after == GlAfterSignal::GLS_ABORT && call.job != Job::Byte;
        return if ends_line { Next::Abandon(ended(libc::EINTR)) } else { Next::Return(ended(libc::EINTR)) };
    }
    if rule.flags.contains(Flags::REDRAW_LINE) {
        parts.console.refresh();
    }
    match rule.after {
        GlAfterSignal::GLS_RETURN => Next::AcceptWith(rule.errno),
        GlAfterSignal::GLS_ABORT => Next::End(ended(rule.errno)),
        GlAfterSignal::GLS_CONTINUE => {
            parts.decorations.set_left(false);
            Next::GoOn
        }
    }
}
