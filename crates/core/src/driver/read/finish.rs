//! Ending a line and a call, in each way that they can end.

use crate::abi::GlReturnStatus;
use crate::driver::parts::Parts;
use crate::driver::phase::Phase;
use crate::driver::request::Next;
use crate::driver::source::Channel;
use crate::driver::terminal::{Blocking, cannot_restore};
use crate::driver::{Call, Job, Outcome, Request};
use crate::error::{Error, Result};
use crate::history::{Membership, Row};
use libc::c_int;

pub fn accept(parts: &mut Parts, call: &Call, terminator: u8, errno: Option<c_int>) -> Next {
    if call.job != Job::Line {
        return Next::End(Outcome::Byte(b'\n'));
    }
    if parts.phase.unfinished().is_some() {
        if errno.is_none() {
            parts.renderer().finish_cooked();
        }
        let channel = parts.source.channel();
        let known = parts.editor.handover().membership();
        let membership = known.unwrap_or_else(|| Membership::new(parts.editor.privacy().covers(parts.line())));
        if channel == Channel::Editor {
            // A signal takes the line as it is, and enters no more of the entry.
            if errno.is_none() && parts.editor.refuses() {
                parts.console.touch();
                return Next::GoOn;
            }
            parts.editor.cut(errno.is_none().then_some(membership));
            parts.console.touch();
        }
        let is_last = !parts.editor.handover().waiting_entry().is_some_and(|next| next.is_same_entry(membership));
        let buffer = parts.editor.buffer();
        let text = if channel == Channel::Editor { buffer.text() } else { parts.source.gathered() };
        if terminator == b'\n' && channel != Channel::Stream {
            parts.archive.note_returned(text, Row { membership, is_last }, buffer.is_secret(), parts.editor.privacy());
        }
        // Programs size their buffers by the limit, so a full line goes without its terminator.
        parts.report.set_line(text, (text.len() < buffer.line_limit()).then_some(terminator), buffer.is_secret());
        parts.source.clear();
    }
    Next::End(Outcome::Line { errno })
}

pub fn close(parts: &mut Parts, call: &Call, outcome: Outcome) -> Next {
    if let Some(request) = parts.renderer().decoration_request(call.job, false) {
        return Next::Ask(request);
    }
    parts.renderer().finish();
    parts.callbacks.wipe();
    parts.editor.finish();
    parts.phase = Phase::Flushing(outcome);
    if !outcome.is_input() {
        parts.discard_input();
        parts.console.send(Blocking::Briefly);
        return Next::End(outcome);
    }
    if !parts.console.is_server() {
        parts.console.undo_modes();
    }
    Next::GoOn
}

pub fn conclude(parts: &mut Parts, call: &mut Call, outcome: Outcome) -> Next {
    let is_server = parts.console.is_server();
    let keeps_terminal = match call.job {
        Job::Byte => call.found_raw || (is_server && !call.signals.is_nested()),
        _ => is_server,
    };
    if keeps_terminal {
        parts.console.stop_polling();
    } else if let Err(cause) = parts.console.release()
        && outcome.is_input()
    {
        parts.report.set_message(&cannot_restore(cause).message);
    }
    parts.catcher.end(&mut call.signals);
    parts.leave_waiting_rows();
    parts.report.set_status(outcome.status());
    Next::Ask(Request::Done(outcome))
}

pub fn interrupt(parts: &mut Parts, call: &mut Call) -> Next {
    // A read inside a callback leaves the interrupt for the read around it as well.
    if call.signals.is_nested() {
        return conclude(parts, call, Outcome::INTERRUPTED);
    }
    parts.catcher.alert().clear_interrupt();
    if call.job != Job::Byte {
        parts.interrupted.start();
    }
    give_terminal_back(parts);
    parts.catcher.disarm();
    parts.leave_waiting_rows();
    parts.report.set_status(GlReturnStatus::GLR_INTERRUPTED);
    Next::Ask(Request::Done(Outcome::INTERRUPTED))
}

fn give_terminal_back(parts: &mut Parts) {
    if parts.console.screen().is_showing() {
        parts.renderer().step_below_line();
    }
    parts.console.send(Blocking::Briefly);
    let _ = parts.console.release();
    parts.console.distrust_settings();
}

/// For a call that will not return, because its thread is ending or an exception is passing.
pub fn unwind(parts: &mut Parts, keeps_line: bool) {
    if keeps_line {
        parts.interrupted.start();
    }
    parts.decorations.excuse_callback(parts.editor.buffer());
    give_terminal_back(parts);
    parts.catcher.abort();
    parts.leave_waiting_rows();
}

/// Puts things right after a panic, as far as they can be.
pub fn recover(parts: &mut Parts, error: &Error) -> Result<()> {
    parts.report.record(error);
    parts.report.set_status(GlReturnStatus::GLR_ERROR);
    parts.phase = Phase::Idle;
    parts.console.discard_output();
    parts.discard_input();
    parts.catcher.disarm();
    parts.console.release().map_err(cannot_restore)
}
