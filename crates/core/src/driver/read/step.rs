//! The state machine of one call. It works until it needs the edge, to wait or to run the program's code.

use super::{effects, finish, forwarding, input, start, wait};
use crate::config::{Configurable, Setting};
use crate::driver::Status;
use crate::driver::phase::Phase;
use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::source::Channel;
use crate::driver::suspended::{Reason, SuspendedLine};
use crate::driver::terminal::Blocking;
use crate::driver::{Answer, Call, Callback, Job, Outcome, Request, Verdict, callbacks};
use crate::error::Result;
use crate::sys::trap::WaitList;
use std::io::{self, Write};

/// Works until the edge is needed, starting with the answer to its last request.
#[inline(never)]
pub fn step(session: &mut Session, call: &mut Call, answer: Option<Answer>, wait_list: &WaitList) -> Request {
    if let Some(Answer::Woken(_)) = answer {
        wait_list.swap(session.watches.interests_mut());
    }
    let mut next = match answer {
        Some(answer) => take_answer(session, call, answer),
        None => Ok(Next::GoOn),
    };
    loop {
        next = match next {
            Ok(Next::Ask(request)) => {
                match request {
                    Request::Run(callback) => prepare_for_callback(session, call, &callback),
                    Request::Wait(_) => wait_list.swap(session.watches.interests_mut()),
                    Request::Done(_) | Request::Forward { .. } => {}
                }
                return request;
            }
            Ok(next) => follow(session, call, next),
            Err(error) => {
                session.report.record(&error);
                Ok(Next::End(Outcome::Nothing { status: Status::Failed, errno: error.errno }))
            }
        };
    }
}

/// Does one thing that has been found necessary, and says what comes next.
fn follow(session: &mut Session, call: &mut Call, next: Next) -> Result<Next> {
    match next {
        Next::GoOn | Next::Ask(_) => return turn(session, call),
        Next::Perform(effect) => return effects::perform(session, call, effect),
        Next::WaitForInput => return wait::wait(session, call, true),
        Next::WaitForForeground => return wait::wait_for_foreground(session, call),
        Next::Accept(terminator) => return Ok(finish::accept(session, call.job, terminator, None)),
        Next::AcceptWith(errno) => return Ok(finish::accept(session, call.job, b'\n', Some(errno))),
        Next::ReturnGathered => {
            session.renderer().finish_cooked();
            session.return_gathered();
            return Ok(Next::End(Outcome::Line { errno: None }));
        }
        Next::Abandon(outcome) => {
            session.abandon_line();
            call.outcome = Some(outcome);
        }
        Next::Refresh => session.console.refresh(),
        Next::End(outcome) if call.job != Job::Byte => call.outcome = session.phase.end(outcome),
        Next::End(outcome) | Next::Return(outcome) => call.outcome = Some(outcome),
    }
    Ok(Next::GoOn)
}

/// Looks at the signals and the phase of the line, and says what the call must do next.
fn turn(session: &mut Session, call: &mut Call) -> Result<Next> {
    if call.outcome == Some(Outcome::BLOCKED) {
        // A signal or an interrupt that has come meanwhile is the better reason to return.
        call.signals.expect_pending();
    } else if let Some(outcome) = call.outcome {
        return Ok(finish::conclude(session, call, outcome));
    }
    if let Some(signal) = session.catcher.next_signal(&mut call.signals) {
        call.outcome = None;
        session.report.set_signal(Some(signal));
        return Ok(forwarding::receive(session, call, signal));
    }
    if session.catcher.alert().is_interrupted() {
        if call.job == Job::Byte || matches!(session.phase, Phase::Reading(_)) {
            return Ok(finish::interrupt(session, call));
        }
        // The line has been entered, so it is the next read that is interrupted.
        if let Phase::Flushing(outcome) = session.phase {
            session.console.send(Blocking::Briefly);
            return Ok(Next::End(outcome));
        }
    }
    if call.outcome == Some(Outcome::BLOCKED) {
        return Ok(finish::conclude(session, call, Outcome::BLOCKED));
    }
    if call.job == Job::Byte {
        return read(session, call);
    }
    match session.phase {
        Phase::Reading(job) => {
            // A callback may have read a line of its own and left another job behind.
            call.job = job;
            return read(session, call);
        }
        Phase::Idle | Phase::Abandoned(_) => start::start_line(session, call.job, None, (b"", None)),
        Phase::Closing(outcome) => return Ok(finish::close(session, call.job, outcome)),
        Phase::Flushing(outcome) if session.console.queue().is_empty() => return Ok(Next::End(outcome)),
        Phase::Flushing(_) => return wait::wait(session, call, false),
    }
    Ok(Next::GoOn)
}

/// One step towards the call's line or byte.
fn read(session: &mut Session, call: &mut Call) -> Result<Next> {
    session.claim_waiting_rows();
    start::follow_channel(session, call.job);
    if call.job == Job::Line && session.source.has_script() {
        return session.source.read_script();
    }
    if !session.console.is_terminal() {
        return session.source.read_stream(call.job, &mut call.traffic);
    }
    if !session.console.take(session.discipline(call.job, true))? {
        return Ok(Next::WaitForForeground);
    }
    if let Some(keys) = session.console.tenure.fresh_keys() {
        input::bind_terminal_keys(&mut session.editor, keys);
    }
    let is_editing = call.job == Job::Line && session.source.channel() == Channel::Editor;
    session.console.bracket_pastes(is_editing && session.editor.settings().is_on(Setting::BracketedPaste));
    if !is_editing {
        session.console.shape_cursor(None);
    }
    if is_editing { input::edit(session, call) } else { input::read_byte(session, call) }
}

fn prepare_for_callback(session: &mut Session, call: &mut Call, callback: &Callback) {
    if callback.may_use_terminal() {
        session.catcher.arm(&call.signals);
        match call.job {
            Job::Byte => session.console.send(Blocking::Never),
            Job::Line | Job::Query { .. } => session.renderer().redraw_now(Blocking::Never),
        }
        session.console.tenure.stop_polling();
    }
    session.catcher.before_callback(&mut call.signals);
    session.suspended.note_callback(call.number);
}

/// Acts on what came of the last request.
fn take_answer(session: &mut Session, call: &mut Call, answer: Answer) -> Result<Next> {
    if !matches!(answer, Answer::Woken(_)) {
        session.catcher.back_from_program();
    }
    let outer_line = session.suspended.take_for_call(call.number);
    if let Some(SuspendedLine { text, cursor, reason: Reason::InnerRead { prompt, .. } }) = &outer_line {
        start::start_line(session, call.job, Some(prompt), (text, Some(*cursor)));
    }
    if answer.may_have_used_terminal() {
        let _ = session.console.flush();
        call.traffic.forget_readable();
        call.signals.expect_pending();
        session.watches.note_activity();
    }
    match answer {
        Answer::Woken(polled) => wait::after_poll(session, call, polled.map_err(io::Error::from_raw_os_error)),
        Answer::Forwarded(signal) => Ok(forwarding::after_signal(session, call, signal)),
        Answer::Descriptor(verdict) => callbacks::after_descriptor(verdict),
        Answer::Timeout(verdict) => after_timeout(session, verdict),
        Answer::Action(verdict) => callbacks::after_action(verdict),
        Answer::Completed { purpose, found } => Ok(effects::complete(session, found, purpose)),
        Answer::IsComplete(true) => Ok(Next::Accept(b'\n')),
        Answer::IsComplete(false) => Ok(effects::ask_if_complete(session, false)),
        Answer::Highlighted => {
            session.decorations.end_highlights(session.editor.buffer());
            Ok(Next::GoOn)
        }
        Answer::Hint(hint) => {
            session.decorations.set_hint(hint, session.editor.buffer());
            Ok(Next::GoOn)
        }
    }
}

/// A line is returned once its echo has gone, or once a timeout ends the wait for that. On a socket the timeout comes first, and
/// the line is left for the next read. Otherwise a client that takes no output could stay for one more period with each line.
fn after_timeout(session: &mut Session, verdict: Verdict) -> Result<Next> {
    let is_client_stalled = session.console.is_socket() && matches!(session.phase, Phase::Flushing(_));
    match callbacks::after_timeout(verdict, session.console.is_server())? {
        Next::End(timed_out) if is_client_stalled => {
            session.suspended.pause();
            Ok(Next::Return(timed_out))
        }
        next => Ok(next),
    }
}
