//! Starting a call: a new line, or the one that was left unfinished.

use super::broken_paste;
use crate::config::{Configurable, USER_FILE};
use crate::driver::outer_reads::OuterRead;
use crate::driver::parts::Parts;
use crate::driver::phase::Phase;
use crate::driver::source::Channel;
use crate::driver::traffic::Traffic;
use crate::driver::watches::PollState;
use crate::driver::{Call, Job};
use crate::sys::locale;
use crate::sys::signals::Mask;
use crate::sys::terminal::Terminal;
use crate::text::memory;
use std::io::Write;
use zeroize::Zeroizing;

/// Starts a call. `prompt` and `start` matter only if it starts a new line.
pub fn begin(parts: &mut Parts, job: Job, mask: Mask, prompt: Option<&[u8]>, start: (&[u8], Option<usize>)) -> Call {
    if job != Job::Byte && parts.catcher.is_in_callback() && !parts.console.is_server() {
        suspend_outer_read(parts);
    }
    let signals = parts.catcher.begin(mask, job == Job::Byte);
    parts.claim_waiting_rows();
    parts.report.set_signal(None);
    let _ = parts.console.flush();
    if job != Job::Byte {
        start_or_resume(parts, job, prompt, start);
    }
    parts.console.refresh_size();
    let found_raw = parts.console.holds_terminal();
    let number = parts.outer_reads.start_call();
    Call {
        job,
        number,
        found_raw,
        outcome: None,
        signals,
        traffic: Traffic::default(),
        poll: PollState::new(),
        key_time_left: None,
    }
}

/// Without the memory for the copy the line is lost, and the user is told.
fn copy_of_line(parts: &Parts) -> Zeroizing<Vec<u8>> {
    let copy = memory::joined(&[parts.line()]);
    if copy.is_none() {
        parts.editor.buffer().note_lack_of_memory();
    }
    Zeroizing::new(copy.unwrap_or_default())
}

/// A callback is about to read a line of its own, or ask a question.
fn suspend_outer_read(parts: &mut Parts) {
    if let Phase::Reading(_) = parts.phase {
        let (line, cursor) = (copy_of_line(parts), parts.editor.buffer().cursor());
        parts.outer_reads.suspend(OuterRead {
            prompt: parts.decorations.prompt_source().to_vec(),
            line,
            cursor,
            _lent: parts.callbacks.take_lent(),
        });
    }
}

fn start_or_resume(parts: &mut Parts, job: Job, prompt: Option<&[u8]>, start: (&[u8], Option<usize>)) {
    let was_paused = parts.interrupted.end();
    let paused_line = (was_paused && parts.phase == Phase::Reading(Job::Line)).then(|| parts.editor.buffer());
    let prefers_start = paused_line.is_some_and(|line| line.end() == 0) && !start.0.is_empty();
    if parts.phase.continues(job) && (was_paused || parts.console.is_server()) && !prefers_start {
        if was_paused {
            prompt.inspect(|prompt| parts.replace_prompt(prompt));
            parts.phase.resume(job);
        }
    } else if job != Job::Line {
        paused_line.inspect(|line| parts.interrupted.set_aside(line));
        start_line(parts, job, prompt, start);
    } else if let Some((text, cursor)) = parts.interrupted.take_aside() {
        start_line(parts, job, prompt, (&text, Some(cursor)));
    } else {
        start_line(parts, job, prompt, start);
    }
}

pub fn start_line(parts: &mut Parts, job: Job, prompt: Option<&[u8]>, (text, cursor): (&[u8], Option<usize>)) {
    // The program abandoned the last line, jumped out of it, or has a question to ask.
    if parts.phase.unfinished().is_some() {
        let is_question = job != Job::Line && parts.phase.is_live();
        if is_question {
            parts.console.erase_line()
        } else {
            parts.console.leave_line()
        }
        // A server's own handler has the interrupt key, and tells us of it only in this way.
        if let Phase::Abandoned(_) = parts.phase {
            broken_paste::interrupt(parts);
        }
        parts.discard_input();
    }
    parts.phase = Phase::Idle;
    parts.console.forget_line();
    parts.callbacks.wipe();
    parts.report.wipe_line();
    parts.editor.finish();
    parts.editor.buffer_mut().set_encoding(locale::encoding());
    parts.editor.buffer_mut().set_secret(!parts.source.echo());
    read_users_files(parts);

    parts.editor.settings_mut().set_line_slow(parts.console.terminal().is_some_and(Terminal::is_slow));
    let channel = parts.channel_for(job);
    let text = text.strip_suffix(b"\n").unwrap_or(text);
    let fitting = parts.editor.encoding().clip(text, parts.editor.buffer().line_limit());
    parts.source.start_line(channel, if channel == Channel::Cooked { fitting } else { b"" });
    if job == Job::Line && channel != Channel::Cooked {
        parts.editor.begin(text, cursor, parts.archive.history());
    }
    parts.console.start_line(channel == Channel::Editor, Some(parts.editor.settings()));
    parts.decorations.reset(prompt);
    if channel != Channel::Stream {
        parts.decorations.parse_prompt(&mut parts.console, parts.editor.encoding());
    }
    parts.phase = Phase::Reading(job);
}

fn read_users_files(parts: &mut Parts) {
    if !parts.config.is_loaded() {
        parts.configure(None, None, Some(USER_FILE));
    }
    if parts.console.is_terminal() {
        parts.follow_history_settings();
    }
    parts.archive.note_waiting(parts.editor.handover().waiting_entry());
    parts.show_history_failure();
}

/// Takes the line over from a terminal that can be edited on to an input that cannot, or back.
pub fn follow_channel(parts: &mut Parts, job: Job) {
    let (old, new) = (parts.source.channel(), parts.channel_for(job));
    if new == old || job != Job::Line || parts.source.has_script() {
        return;
    }
    // Only the editor can hold more than a line.
    parts.editor.cut(None);
    let text = copy_of_line(parts);
    parts.source.start_line(new, &text);
    parts.editor.begin(if new == Channel::Editor { &text } else { b"" }, None, parts.archive.history());
    parts.console.leave_line();
    parts.console.start_line(new == Channel::Editor, None);
    parts.console.refresh_size();
    parts.decorations.parse_prompt(&mut parts.console, parts.editor.encoding());
}
