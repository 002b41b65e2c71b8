//! The state machine of one call. It works until it needs the edge, to wait or to run the program's code.

use super::{effects, external_editor, finish, forwarding, input, start, wait};
use crate::abi::GlReturnStatus;
use crate::config::{Configurable, Setting};
use crate::driver::outer_reads::OuterRead;
use crate::driver::parts::Parts;
use crate::driver::phase::Phase;
use crate::driver::request::Next;
use crate::driver::source::Channel;
use crate::driver::terminal::Blocking;
use crate::driver::{Answer, Call, Job, Outcome, Request, callbacks};
use crate::editor::Effect;
use crate::error::Result;
use crate::sys::terminal::Terminal;
use std::io::{self, Write};

/// Works until the edge is needed, starting with the answer to its last request.
pub fn step(parts: &mut Parts, call: &mut Call, answer: Option<Answer>) -> Request {
    let mut next = answer.map_or(Ok(Next::GoOn), |answer| take_answer(parts, call, answer));
    loop {
        next = match next {
            Ok(Next::Ask(request)) => return hand_over(parts, call, request),
            Ok(next) => follow(parts, call, next),
            Err(error) => {
                parts.report.record(&error);
                Ok(Next::End(Outcome::Nothing { status: GlReturnStatus::GLR_ERROR, errno: error.errno }))
            }
        };
    }
}

fn follow(parts: &mut Parts, call: &mut Call, next: Next) -> Result<Next> {
    match next {
        Next::GoOn | Next::Ask(_) => return turn(parts, call),
        Next::Perform(effect) => return perform(parts, call, effect),
        Next::WaitForInput => return wait::wait(parts, call, true),
        Next::WaitForForeground => return wait::wait_for_foreground(parts, call),
        Next::Accept(terminator) => return Ok(finish::accept(parts, call, terminator, None)),
        Next::AcceptWith(errno) => return Ok(finish::accept(parts, call, b'\n', Some(errno))),
        Next::ReturnGathered => {
            parts.renderer().finish_cooked();
            parts.return_gathered();
            return Ok(Next::End(Outcome::Line { errno: None }));
        }
        Next::Abandon(outcome) => {
            parts.abandon_line();
            call.outcome = Some(outcome);
        }
        Next::Refresh => parts.console.refresh(),
        Next::End(outcome) if call.job != Job::Byte => call.outcome = parts.phase.end(outcome),
        Next::End(outcome) | Next::Return(outcome) => call.outcome = Some(outcome),
    }
    Ok(Next::GoOn)
}

fn turn(parts: &mut Parts, call: &mut Call) -> Result<Next> {
    if call.outcome == Some(Outcome::BLOCKED) {
        call.signals.expect_pending();
    } else if let Some(outcome) = call.outcome {
        return Ok(finish::conclude(parts, call, outcome));
    }
    if let Some(signal) = parts.catcher.next_signal(&mut call.signals) {
        call.outcome = None;
        parts.report.set_signal(Some(signal));
        return Ok(forwarding::receive(parts, call, signal));
    }
    let is_interrupted = parts.catcher.alert().is_interrupted();
    match parts.phase {
        _ if is_interrupted && call.job == Job::Byte => return Ok(finish::interrupt(parts, call)),
        Phase::Reading(_) if is_interrupted => return Ok(finish::interrupt(parts, call)),
        // The line has been entered, so it is the next read that is interrupted.
        Phase::Flushing(outcome) if is_interrupted => {
            parts.console.send(Blocking::Briefly);
            return Ok(Next::End(outcome));
        }
        _ if call.outcome.is_some() => return Ok(finish::conclude(parts, call, Outcome::BLOCKED)),
        _ if call.job == Job::Byte => return read(parts, call),
        Phase::Reading(job) => {
            // A callback may have read a line of its own and left another job behind.
            call.job = job;
            return read(parts, call);
        }
        Phase::Idle | Phase::Abandoned(_) => start::start_line(parts, call.job, None, (b"", None)),
        Phase::Closing(outcome) => return Ok(finish::close(parts, call, outcome)),
        Phase::Flushing(outcome) if parts.console.queue().is_empty() => return Ok(Next::End(outcome)),
        Phase::Flushing(_) => return wait::wait(parts, call, false),
    }
    Ok(Next::GoOn)
}

/// One step towards the call's line or byte.
fn read(parts: &mut Parts, call: &mut Call) -> Result<Next> {
    parts.claim_waiting_rows();
    start::follow_channel(parts, call.job);
    if call.job == Job::Line && parts.source.has_script() {
        return parts.source.read_script();
    }
    let Some(fd) = parts.console.terminal().map(Terminal::input) else {
        return parts.source.read_stream(call.job, &mut call.traffic);
    };
    if !parts.console.take(parts.discipline(call.job, true))? {
        return Ok(Next::WaitForForeground);
    }
    if let Some(keys) = parts.console.fresh_keys() {
        input::bind_terminal_keys(&mut parts.editor, keys);
    }
    let is_editing = call.job == Job::Line && parts.source.channel() == Channel::Editor;
    parts.console.bracket_pastes(is_editing && parts.editor.settings().is_on(Setting::BracketedPaste));
    if !is_editing {
        parts.console.shape_cursor(None);
    }
    match is_editing {
        true => input::edit(parts, call, fd),
        false => input::read_byte(parts, call, fd),
    }
}

fn perform(parts: &mut Parts, call: &mut Call, effect: Effect) -> Result<Next> {
    match effect {
        Effect::Raise(signal) => {
            // What was typed in the same burst belongs before whatever the signal prints.
            parts.renderer().redraw_now(Blocking::Briefly);
            call.signals.raise(signal);
        }
        Effect::ListHistory(max_lines) => effects::list_history(parts, max_lines),
        Effect::Help(topic) => {
            if let Err(error) = parts.editor.show_help(topic, parts.config.log()) {
                parts.renderer().notice(&error.message);
            }
            parts.console.touch();
        }
        Effect::ReadHistory { all } => {
            parts.archive.catch_up(all);
            parts.editor.note_more_history(parts.archive.history());
            parts.show_history_failure();
        }
        Effect::ForgetEntry(id) => {
            parts.archive.forget(id);
            parts.editor.note_forgotten(parts.archive.history());
            parts.show_history_failure();
            parts.console.touch();
        }
        Effect::ReadInitFiles => {
            let problems = parts.config.reread(&mut *parts.editor);
            parts.show_problems(problems);
        }
        Effect::ReadFromFile => match effects::open_script(&mut parts.renderer()) {
            Ok(script) => parts.source.start_script(script),
            Err(error) => parts.renderer().complain(error.message.as_bytes()),
        },
        Effect::EditElsewhere => {
            // This blocks the signals that a wait let in: the keys that send them are now the editor's.
            parts.catcher.disarm();
            parts.catcher.arm(&call.signals);
            external_editor::edit(&mut parts.renderer());
            call.traffic.forget_readable();
            call.signals.expect_pending();
            call.poll.note_activity();
        }
        _ => return effects::perform(&mut parts.renderer(), effect),
    }
    Ok(Next::GoOn)
}

/// Gets ready for the program's code to run.
fn hand_over(parts: &mut Parts, call: &mut Call, request: Request) -> Request {
    if request.may_use_terminal() {
        parts.catcher.arm(&call.signals);
        match call.job {
            Job::Byte => parts.console.send(Blocking::Never),
            _ => parts.renderer().redraw_now(Blocking::Never),
        }
        parts.console.stop_polling();
    }
    if request.is_callback() {
        parts.catcher.before_callback(&mut call.signals);
        parts.outer_reads.note_callback(call.number);
    }
    request
}

fn take_answer(parts: &mut Parts, call: &mut Call, answer: Answer) -> Result<Next> {
    if !matches!(answer, Answer::Woken(_)) {
        parts.catcher.back_from_program();
    }
    if let Some(OuterRead { prompt, line, cursor, .. }) = &parts.outer_reads.resume(call.number) {
        start::start_line(parts, call.job, Some(prompt), (line, Some(*cursor)));
    }
    if answer.may_have_used_terminal() {
        let _ = parts.console.flush();
        call.traffic.forget_readable();
        call.signals.expect_pending();
        call.poll.note_activity();
    }
    match answer {
        Answer::Woken(polled) => wait::after_poll(parts, call, polled.map_err(io::Error::from_raw_os_error)),
        Answer::Forwarded(signal) => Ok(forwarding::after_signal(parts, call, signal)),
        Answer::Descriptor(answer, errno) => callbacks::after_descriptor(answer, errno),
        Answer::Timeout(answer, errno) => callbacks::after_timeout(answer, errno, parts.console.is_server()),
        Answer::Action(answer, errno) => callbacks::after_action(answer, errno),
        Answer::Completed { list_only, found } => Ok(effects::complete(&mut parts.renderer(), found, list_only)),
        Answer::IsComplete(true) => Ok(Next::Accept(b'\n')),
        Answer::IsComplete(false) => Ok(effects::ask_if_complete(&mut parts.renderer(), false)),
        Answer::Highlighted => {
            parts.decorations.end_highlights(parts.editor.buffer());
            Ok(Next::GoOn)
        }
        Answer::Hint(hint) => {
            parts.decorations.set_hint(hint, parts.editor.buffer());
            Ok(Next::GoOn)
        }
    }
}
