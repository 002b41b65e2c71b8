//! Acting on a signal that was caught: tidy up, pass it on, carry on.

use super::Next;
use crate::abi::{GlAfterSignal, GlReturnStatus};
use crate::driver::signals::Catcher;
use crate::driver::terminal::{Canvas, Patience};
use crate::driver::{Call, Flags, Job, Outcome};
use libc::c_int;
use std::io::Write;

/// Gets ready for the program's handler.
pub fn receive(call: &mut Call, signal: c_int, canvas: &mut Canvas, catcher: &mut Catcher) -> Next {
    let plan = catcher.plan(signal, canvas.console.is_server());
    canvas.console.refresh_size();
    if plan.flags.contains(Flags::RESTORE_LINE) && canvas.console.holds_terminal() {
        canvas.step_below_line();
        canvas.view.set_left(true);
    }
    if !plan.forwards {
        return after_signal(call, signal, canvas, catcher);
    }
    canvas.console.send(Patience::Brief);
    if plan.flags.contains(Flags::RESTORE_TTY) {
        let _ = canvas.console.release();
    }
    Next::Ask(catcher.forward(&call.exposure, signal, plan.flags))
}

/// Carries on once the program's handler has returned, or we have been resumed.
pub fn after_signal(call: &mut Call, signal: c_int, canvas: &mut Canvas, catcher: &Catcher) -> Next {
    let rule = catcher.take_back(signal);
    let _ = canvas.console.flush();
    canvas.console.refresh_size();
    canvas.console.distrust_settings();
    call.flow.forget_readable();
    call.exposure.expect_pending();
    let ended = |errno: c_int| Outcome::Nothing { status: GlReturnStatus::GLR_SIGNAL, errno };
    if canvas.console.is_server() {
        canvas.view.set_left(false);
        let ends_line = rule.after == GlAfterSignal::GLS_ABORT && call.job != Job::Byte;
        return if ends_line { Next::Abandon(ended(libc::EINTR)) } else { Next::Return(ended(libc::EINTR)) };
    }
    if rule.flags.contains(Flags::REDRAW_LINE) {
        canvas.console.refresh();
    }
    match rule.after {
        GlAfterSignal::GLS_RETURN => Next::AcceptWith(rule.errno),
        GlAfterSignal::GLS_ABORT => Next::End(ended(rule.errno)),
        GlAfterSignal::GLS_CONTINUE => {
            canvas.view.set_left(false);
            Next::GoOn
        }
    }
}
