//! Acting on a signal that was caught: tidy up, pass it on, carry on.

use super::broken_paste;
use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::terminal::Blocking;
use crate::driver::{AfterSignal, Status};
use crate::driver::{Call, Flags, Job, Kind, Outcome, kind_of};
use libc::c_int;
use std::io::Write;

/// Gets ready for the program's handler.
pub fn receive(session: &mut Session, call: &mut Call, signal: c_int) -> Next {
    let plan = session.catcher.plan(signal, session.console.is_server());
    if matches!(signal, libc::SIGINT | libc::SIGQUIT) {
        broken_paste::interrupt(session);
    }
    session.console.refresh_size();
    if plan.flags.contains(Flags::RESTORE_LINE) && session.console.tenure.is_held() {
        session.renderer().step_below_line();
        session.decorations.set_left(true);
    }
    if !plan.forwards {
        return after_signal(session, call, signal);
    }
    session.console.send(Blocking::Briefly);
    if plan.flags.contains(Flags::RESTORE_TTY) {
        let _ = session.console.release();
        if kind_of(signal) == Kind::Suspends {
            session.console.tenure.release_signal_keys();
        }
    }
    Next::Ask(session.catcher.forward(&call.signals, signal, plan.flags))
}

/// Carries on once the program's handler has returned, or we have been resumed.
pub fn after_signal(session: &mut Session, call: &mut Call, signal: c_int) -> Next {
    let rule = session.catcher.take_back(signal);
    let _ = session.console.flush();
    session.console.refresh_size();
    session.console.tenure.distrust_settings();
    call.traffic.forget_readable();
    call.signals.expect_pending();
    let ended = |errno: c_int| Outcome::Nothing { status: Status::Signalled, errno };
    if session.console.is_server() {
        session.decorations.set_left(false);
        let ends_line = rule.after == AfterSignal::Abort && call.job != Job::Byte;
        return if ends_line { Next::Abandon(ended(libc::EINTR)) } else { Next::Return(ended(libc::EINTR)) };
    }
    if rule.flags.contains(Flags::REDRAW_LINE) {
        session.console.refresh();
    }
    match rule.after {
        AfterSignal::ReturnLine => Next::AcceptWith(rule.errno),
        AfterSignal::Abort => Next::End(ended(rule.errno)),
        AfterSignal::Continue => {
            session.decorations.set_left(false);
            Next::GoOn
        }
    }
}
