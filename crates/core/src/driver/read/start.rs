//! Starting a call: a new line, or the one that was left unfinished.

use super::broken_paste;
use crate::config::{Configurable, USER_FILE};
use crate::driver::phase::Phase;
use crate::driver::session::Session;
use crate::driver::source::Channel;
use crate::driver::suspended::{Reason, SuspendedLine};
use crate::driver::traffic::Traffic;
use crate::driver::watches::PollState;
use crate::driver::{Call, Job};
use crate::sys::locale;
use crate::sys::signals::Mask;
use crate::sys::terminal::Terminal;
use crate::text::memory;
use std::io::Write;
use zeroize::Zeroizing;

/// Starts a call that was made under `mask`, or with none one that is to touch no signal. `prompt` and `start` matter only if it starts a new line.
#[inline(never)]
pub fn begin(
    session: &mut Session,
    job: Job,
    mask: Option<Mask>,
    prompt: Option<&[u8]>,
    start: (&[u8], Option<usize>),
) -> Call {
    if job != Job::Byte && session.catcher.is_in_callback() && !session.console.is_server() {
        suspend_outer_read(session);
    }
    let signals = session.catcher.begin(mask, job == Job::Byte);
    session.claim_waiting_rows();
    session.report.set_signal(None);
    if session.blocks() {
        session.watches.note_activity();
    }
    let _ = session.console.flush();
    if job != Job::Byte {
        start_or_resume(session, job, prompt, start);
    }
    session.console.refresh_size();
    let found_raw = session.console.tenure.is_held();
    let number = session.suspended.start_call();
    Call {
        job,
        number,
        found_raw,
        outcome: None,
        signals,
        traffic: Traffic::default(),
        poll: PollState::default(),
        key_time_left: None,
    }
}

/// Without the memory for the copy the line is lost, and the user is told.
fn copy_of_line(session: &Session) -> Zeroizing<Vec<u8>> {
    let copy = memory::joined(&[session.line()]);
    if copy.is_none() {
        session.editor.buffer().note_lack_of_memory();
    }
    Zeroizing::new(copy.unwrap_or_default())
}

/// Sets the line in progress aside, as another read needs the editor.
fn suspend(session: &mut Session, reason: Reason) {
    let (text, cursor) = (copy_of_line(session), session.editor.buffer().cursor());
    session.suspended.push(SuspendedLine { text, cursor, reason });
}

/// Sets aside the draft of a line that has ended without being entered. An empty line leaves the last draft alone, so
/// a second ^C loses nothing.
pub fn keep_draft(session: &mut Session) {
    if let Some((text, cursor, undo)) = session.editor.give_up_draft(session.archive.history()) {
        session.suspended.push(SuspendedLine { text, cursor, reason: Reason::Abandoned(Box::new(undo)) });
    }
}

/// A callback is about to read a line of its own, or ask a question.
fn suspend_outer_read(session: &mut Session) {
    if let Phase::Reading(_) = session.phase {
        let (call, prompt) = (session.suspended.caller(), session.decorations.prompt_source().to_vec());
        let lent = session.callbacks.take_lent();
        suspend(session, Reason::InnerRead { call, prompt, _lent: lent });
    }
}

fn start_or_resume(session: &mut Session, job: Job, prompt: Option<&[u8]>, start: (&[u8], Option<usize>)) {
    let was_paused = session.suspended.end_pause();
    let has_paused_line = was_paused && session.phase == Phase::Reading(Job::Line);
    // Nothing is lost by replacing an empty line with the text that the program offers.
    let prefers_start = has_paused_line && session.editor.buffer().end() == 0 && !start.0.is_empty();
    if session.phase.continues(job) && (was_paused || session.console.is_server()) && !prefers_start {
        if was_paused {
            if let Some(prompt) = prompt {
                session.replace_prompt(prompt);
            }
            session.phase.resume(job);
        }
    } else if job != Job::Line {
        if has_paused_line && session.source.channel() == Channel::Editor {
            suspend(session, Reason::Question);
        }
        start_line(session, job, prompt, start);
    } else if let Some(line) = session.suspended.take_for_next_read() {
        start_line(session, job, prompt, (&line.text, Some(line.cursor)));
    } else {
        start_line(session, job, prompt, start);
    }
}

/// Starts a line or a question from `text`. With no prompt, the last one is shown again.
pub fn start_line(session: &mut Session, job: Job, prompt: Option<&[u8]>, (text, cursor): (&[u8], Option<usize>)) {
    // The program abandoned the last line, jumped out of it, or has a question to ask.
    if session.phase.unfinished().is_some() {
        let is_question = job != Job::Line && session.phase.is_live();
        if is_question {
            session.console.erase_line()
        } else {
            session.console.leave_line()
        }
        // A server's own handler has the interrupt key, and tells us of it only in this way.
        if let Phase::Abandoned(_) = session.phase {
            broken_paste::interrupt(session);
        }
        session.discard_input();
        // A line that only gives way to a question, or to a callback's read, goes on afterwards.
        if session.phase.unfinished() == Some(Job::Line) && !is_question && !session.catcher.is_in_callback() {
            keep_draft(session);
        }
    }
    session.phase = Phase::Idle;
    session.console.forget_line();
    session.callbacks.wipe();
    session.report.wipe_line();
    session.editor.finish();
    session.editor.buffer_mut().set_encoding(locale::encoding());
    session.editor.buffer_mut().set_secret(!session.source.echo());
    read_users_files(session);

    session.editor.settings_mut().set_line_slow(session.console.terminal().is_some_and(Terminal::is_slow));
    let channel = session.channel_for(job);
    let text = text.strip_suffix(b"\n").unwrap_or(text);
    let fitting = session.editor.encoding().clip(text, session.editor.buffer().line_limit());
    session.source.start_line(channel, if channel == Channel::Cooked { fitting } else { b"" });
    if job == Job::Line && channel != Channel::Cooked {
        session.editor.begin(text, cursor, session.archive.history());
    }
    session.console.start_line(channel == Channel::Editor, Some(session.editor.settings()));
    session.decorations.reset(prompt);
    if channel != Channel::Stream {
        session.decorations.parse_prompt(&session.console, session.editor.encoding());
    }
    session.watches.note_activity();
    session.phase = Phase::Reading(job);
}

fn read_users_files(session: &mut Session) {
    session.console.tenure.reconsider_owner();
    if !session.config.is_loaded() {
        // Only a bad line of the program's is a failure.
        let _ = session.configure(None, None, Some(USER_FILE));
    }
    if session.console.is_terminal() {
        session.follow_history_settings();
    }
    session.archive.note_waiting(session.editor.handover().waiting_entry());
    session.show_history_failure();
}

/// Takes the line over from a terminal that can be edited on to an input that cannot, or back.
pub fn follow_channel(session: &mut Session, job: Job) {
    let (old, new) = (session.source.channel(), session.channel_for(job));
    if new == old || job != Job::Line || session.source.has_script() {
        return;
    }
    // Only the editor can hold more than a line.
    session.editor.cut(None);
    let text = copy_of_line(session);
    session.source.start_line(new, &text);
    session.editor.begin(if new == Channel::Editor { &text } else { b"" }, None, session.archive.history());
    session.console.leave_line();
    session.console.start_line(new == Channel::Editor, None);
    session.console.refresh_size();
    session.decorations.parse_prompt(&session.console, session.editor.encoding());
}
