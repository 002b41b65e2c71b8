//! Acting on a signal that was caught: tidy up, pass it on, carry on.

use super::Next;
use crate::abi::{GlAfterSignal, GlReturnStatus};
use crate::driver::signals::Catcher;
use crate::driver::terminal::{Blocking, Renderer};
use crate::driver::{Call, Flags, Job, Outcome};
use libc::c_int;
use std::io::Write;

/// Gets ready for the program's handler.
pub fn receive(call: &mut Call, signal: c_int, renderer: &mut Renderer, catcher: &mut Catcher) -> Next {
    let plan = catcher.plan(signal, renderer.console.is_server());
    renderer.console.refresh_size();
    if plan.flags.contains(Flags::RESTORE_LINE) && renderer.console.holds_terminal() {
        renderer.step_below_line();
        renderer.decorations.set_left(true);
    }
    if !plan.forwards {
        return after_signal(call, signal, renderer, catcher);
    }
    renderer.console.send(Blocking::Briefly);
    if plan.flags.contains(Flags::RESTORE_TTY) {
        let _ = renderer.console.release();
    }
    Next::Ask(catcher.forward(&call.signals, signal, plan.flags))
}

/// Carries on once the program's handler has returned, or we have been resumed.
pub fn after_signal(call: &mut Call, signal: c_int, renderer: &mut Renderer, catcher: &Catcher) -> Next {
    let rule = catcher.take_back(signal);
    let _ = renderer.console.flush();
    renderer.console.refresh_size();
    renderer.console.distrust_settings();
    call.traffic.forget_readable();
    call.signals.expect_pending();
    let ended = |errno: c_int| Outcome::Nothing { status: GlReturnStatus::GLR_SIGNAL, errno };
    if renderer.console.is_server() {
        renderer.decorations.set_left(false);
        let ends_line = rule.after == GlAfterSignal::GLS_ABORT && call.job != Job::Byte;
        return if ends_line { Next::Abandon(ended(libc::EINTR)) } else { Next::Return(ended(libc::EINTR)) };
    }
    if rule.flags.contains(Flags::REDRAW_LINE) {
        renderer.console.refresh();
    }
    match rule.after {
        GlAfterSignal::GLS_RETURN => Next::AcceptWith(rule.errno),
        GlAfterSignal::GLS_ABORT => Next::End(ended(rule.errno)),
        GlAfterSignal::GLS_CONTINUE => {
            renderer.decorations.set_left(false);
            Next::GoOn
        }
    }
}
