//! Ending a line and a call, in each way that they can end.

use super::start;
use crate::driver::Status;
use crate::driver::phase::Phase;
use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::source::Channel;
use crate::driver::terminal::{Blocking, cannot_restore};
use crate::driver::{Call, Job, Outcome, Request};
use crate::error::{Error, Result};
use crate::history::{Membership, Row};
use libc::c_int;

/// Takes the line that has been entered, or that a signal with this `errno` has ended, for the history and the program.
#[inline(never)]
pub fn accept(session: &mut Session, job: Job, terminator: u8, errno: Option<c_int>) -> Next {
    if job != Job::Line {
        return Next::End(Outcome::Byte(b'\n'));
    }
    if session.phase.unfinished().is_some() {
        if errno.is_none() {
            session.renderer().finish_cooked();
        }
        let channel = session.source.channel();
        let known = session.editor.handover().membership();
        let membership = known.unwrap_or_else(|| Membership::new(session.editor.privacy().covers(session.line())));
        if channel == Channel::Editor {
            // A signal takes the line as it is, and enters no more of the entry.
            if errno.is_none() && session.editor.refuses() {
                return Next::GoOn;
            }
            session.editor.cut(errno.is_none().then_some(membership));
        }
        let is_last = !session.editor.handover().waiting_entry().is_some_and(|next| next.is_same_entry(membership));
        let buffer = session.editor.buffer();
        let text = if channel == Channel::Editor { buffer.text() } else { session.source.gathered() };
        if terminator == b'\n' && channel != Channel::Stream {
            session.archive.note_returned(
                text,
                Row { membership, is_last },
                buffer.is_secret(),
                session.editor.privacy(),
            );
        }
        // Programs size their buffers by the limit, so a full line goes without its terminator.
        session.report.set_line(text, (text.len() < buffer.line_limit()).then_some(terminator), buffer.is_secret());
        session.source.clear();
    }
    Next::End(Outcome::Line { errno })
}

/// Drops the line and the rows that wait, for a restricted user who has pressed the key that would send SIGINT.
pub fn abort(session: &mut Session, call: &Call) -> Next {
    if call.job != Job::Byte {
        session.renderer().cancel();
    }
    session.discard_input();
    session.source.clear();
    Next::End(Outcome::ABORTED)
}

/// Gives a line that has ended its last drawing, and wipes it.
#[inline(never)]
pub fn close(session: &mut Session, job: Job, outcome: Outcome) -> Next {
    if let Some(request) = session.renderer().decoration_request(job, false) {
        return Next::Ask(request);
    }
    session.renderer().finish();
    wipe(session, job, outcome)
}

/// Takes a line that has ended out of the editor, and keeps its draft if it was not entered.
pub fn wipe(session: &mut Session, job: Job, outcome: Outcome) -> Next {
    session.callbacks.wipe();
    if job == Job::Line && !outcome.is_input() {
        start::keep_draft(session);
    } else if job == Job::Line && session.editor.buffer().end() > 0 {
        session.suspended.take_abandoned();
    }
    session.editor.finish();
    session.phase = Phase::Flushing(outcome);
    if !outcome.is_input() {
        session.discard_input();
        session.console.send(Blocking::Briefly);
        return Next::End(outcome);
    }
    if !session.console.is_server() {
        session.console.undo_modes();
    }
    Next::GoOn
}

/// Ends the call, and gives back the terminal and the signals unless a server or an outer read still needs them.
#[inline(never)]
pub fn conclude(session: &mut Session, call: &mut Call, outcome: Outcome) -> Next {
    let is_server = session.console.is_server();
    let keeps_terminal = match call.job {
        Job::Byte => call.found_raw || (is_server && !call.signals.is_nested()),
        Job::Line | Job::Query { .. } => is_server,
    };
    if keeps_terminal {
        session.console.tenure.stop_polling();
    } else if let Err(cause) = session.console.release()
        && outcome.is_input()
    {
        session.report.set_message(&cannot_restore(cause).message);
    }
    session.catcher.end(&mut call.signals);
    session.leave_waiting_rows();
    session.report.set_status(outcome.status());
    Next::Ask(Request::Done(outcome))
}

/// Ends the call because the program has interrupted it. The next read goes on with the line.
pub fn interrupt(session: &mut Session, call: &mut Call) -> Next {
    // A read inside a callback leaves the interrupt for the read around it as well.
    if call.signals.is_nested() {
        return conclude(session, call, Outcome::INTERRUPTED);
    }
    session.catcher.alert().clear_interrupt();
    if call.job != Job::Byte {
        session.suspended.pause();
    }
    give_terminal_back(session);
    session.catcher.disarm();
    session.leave_waiting_rows();
    session.report.set_status(Status::Interrupted);
    Next::Ask(Request::Done(Outcome::INTERRUPTED))
}

fn give_terminal_back(session: &mut Session) {
    if session.console.screen().is_showing() {
        session.renderer().step_below_line();
    }
    session.console.send(Blocking::Briefly);
    let _ = session.console.release();
    session.console.tenure.distrust_settings();
}

/// For a call that will not return, because its thread is ending or an exception is passing.
pub fn unwind(session: &mut Session, keeps_line: bool) {
    if keeps_line {
        session.suspended.pause();
    }
    session.decorations.excuse_callback(session.editor.buffer());
    give_terminal_back(session);
    session.catcher.abort();
    session.leave_waiting_rows();
}

/// Puts things right after a panic, as far as they can be.
pub fn recover(session: &mut Session, error: &Error) -> Result<()> {
    session.report.record(error);
    session.report.set_status(Status::Failed);
    session.phase = Phase::Idle;
    session.console.discard_output();
    session.discard_input();
    session.catcher.disarm();
    session.console.release().map_err(cannot_restore)
}
