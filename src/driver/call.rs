//! One call of `gl_get_line`, `gl_query_char` or `gl_read_char`, from its start to its result.

use super::hooks::Callback;
use super::{Phase, Session, Source};
use crate::abi::{
    ActionFn, FdEventFn, GlFdEvent, GlReturnStatus, HighlightFn, HintFn, IsCompleteFn, MatchFn, TimeoutFn,
};
use crate::editor::Mode;
use crate::error::{Error, Result};
use crate::sys::locale;
use crate::sys::signals::Mask;
use libc::{c_char, c_int};
use std::io::Write;
use std::time::Instant;
use zeroize::Zeroize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Line,
    Query {
        default: u8,
    },
    /// One byte, read behind the back of any line in progress.
    Byte,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// `errno` is to be set if a signal ended the line.
    Line {
        errno: Option<c_int>,
    },
    Byte(u8),
    Nothing {
        status: GlReturnStatus,
        errno: c_int,
    },
}

impl Outcome {
    pub(super) const BLOCKED: Self = Self::Nothing { status: GlReturnStatus::GLR_BLOCKED, errno: libc::EAGAIN };
    pub(super) const END_OF_FILE: Self = Self::Nothing { status: GlReturnStatus::GLR_EOF, errno: 0 };
}

/// What the edge must do next. Lines are C strings that last until the following `step`.
#[derive(Clone, Copy)]
pub enum Request {
    Done(Outcome),
    /// Send this thread a signal, and let it arrive under `mask`.
    Forward {
        signal: c_int,
        mask: Mask,
    },
    Descriptor {
        callback: Callback<FdEventFn>,
        fd: c_int,
        event: GlFdEvent,
    },
    Timeout(Callback<TimeoutFn>),
    Action {
        callback: Callback<ActionFn>,
        count: usize,
        line: *const c_char,
        cursor: usize,
    },
    /// With no function, complete file names.
    Complete {
        callback: Callback<MatchFn>,
        list_only: bool,
        line: *const c_char,
        cursor: usize,
    },
    Highlight {
        callback: Callback<HighlightFn>,
        line: *const c_char,
        cursor: usize,
    },
    Hint {
        callback: Callback<HintFn>,
        line: *const c_char,
        cursor: usize,
    },
    IsComplete {
        callback: Callback<IsCompleteFn>,
        line: *const c_char,
    },
}

/// The state of one call. It lives on the edge's stack and owns nothing, so a jump can skip it.
#[derive(Clone, Copy)]
pub struct Call {
    pub(super) job: Job,
    /// The signal mask that the program called us with.
    pub(super) mask: Mask,
    /// Made from a callback of another call.
    pub(super) nested: bool,
    /// We had the terminal when the call began.
    pub(super) found_raw: bool,
    pub(super) outcome: Option<Outcome>,
    /// A signal to act on that did not come through our handler.
    pub(super) raised: Option<c_int>,
    /// Blocked signals may be waiting.
    pub(super) check_pending: bool,
    pub(super) flow: super::flow::Flow,
    pub(super) quiet_since: Instant,
    /// A watcher that is ready, and the first that has not had its turn.
    pub(super) due_watcher: Option<usize>,
    pub(super) next_watcher: usize,
    /// Job control has been asked to stop us, and we are still in the background.
    pub(super) asked_to_stop: bool,
}

impl Session {
    /// Starts a call. `prompt` and `start` matter only if it starts a new line.
    pub fn begin(&mut self, job: Job, mask: Mask, prompt: Option<&[u8]>, start: (&[u8], Option<usize>)) -> Call {
        self.trap.mask_was_reset();
        let outer = self.outer_mask.filter(|_| job == Job::Byte);
        self.report.set_signal(None);
        let _ = self.output.flush();
        let is_resumed = self.phase.continues(job);
        if job != Job::Byte && !(is_resumed && self.server) {
            self.start_line(job, prompt, start);
        }
        self.refresh_size();
        let mask = outer.unwrap_or(mask);
        Call {
            job,
            mask,
            nested: outer.is_some(),
            found_raw: self.holds_terminal(),
            outcome: None,
            raised: None,
            check_pending: self.signal_table.unblocks_any(&mask),
            flow: Default::default(),
            quiet_since: Instant::now(),
            due_watcher: None,
            next_watcher: 0,
            asked_to_stop: false,
        }
    }

    fn start_line(&mut self, job: Job, prompt: Option<&[u8]>, (text, cursor): (&[u8], Option<usize>)) {
        if self.phase.unfinished().is_some() {
            // The program abandoned the last line, jumped out of it, or has a question to ask.
            let is_question = matches!(job, Job::Query { .. }) && self.phase.is_live() && self.source == Source::Editor;
            if is_question {
                self.screen.erase(self.queue.buffer())
            } else {
                self.screen.leave(self.queue.buffer())
            }
            self.editor.discard_input();
        }
        self.phase = Phase::Idle;
        self.screen.discard();
        self.hooks.wipe();
        self.report.wipe_line();
        self.editor.finish();
        self.editor.buffer_mut().set_encoding(locale::encoding());
        self.editor.buffer_mut().set_secret(!self.echo);
        if !self.config.is_loaded() {
            self.configure(None, None, Some(super::config::USER_FILE));
        }
        if self.editor.settings().persistent_history && self.terminal.is_some() {
            self.records.open_journal();
        }
        let failure = self.records.take_failure();
        self.report_problems(failure.map(|error| error.message));
        self.source = match &self.terminal {
            None => Source::Stream,
            Some(_) if job == Job::Line && (self.device.is_dumb || self.editor.mode() == Mode::None) => Source::Cooked,
            Some(_) => Source::Editor,
        };
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        if self.source == Source::Cooked {
            self.clear_gathered();
            self.gathered.extend_from_slice(self.editor.encoding().clip(text, self.editor.buffer().limit()));
        } else if job == Job::Line {
            self.editor.begin(text, cursor, self.records.history());
        }
        self.start_view(prompt);
        self.device.recheck = true;
        self.phase = Phase::Reading(job);
    }

    pub(super) fn clear_gathered(&mut self) {
        if !self.echo || self.editor.buffer().is_secret() {
            self.gathered[..].zeroize();
        }
        self.gathered.clear();
    }

    pub fn step(&mut self, call: &mut Call) -> Request {
        self.trap.mask_was_reset();
        self.outer_mask = None;
        loop {
            match self.turn(call) {
                Ok(None) => {}
                Ok(Some(request)) => return request,
                Err(error) => self.fail(call, &error),
            }
        }
    }

    fn turn(&mut self, call: &mut Call) -> Result<Option<Request>> {
        if let Some(outcome) = call.outcome {
            return Ok(Some(self.conclude(call, outcome)));
        }
        if let Some(signal) = self.next_signal(call) {
            return Ok(self.receive(call, signal));
        }
        match self.phase {
            _ if call.job == Job::Byte => self.read(call),
            Phase::Reading(job) => {
                // A callback may have read a line of its own and left another job behind.
                call.job = job;
                self.read(call)
            }
            Phase::Idle | Phase::Abandoned(_) => {
                self.start_line(call.job, None, (b"", None));
                Ok(None)
            }
            Phase::Closing(outcome) => Ok(self.close(call, outcome)),
            Phase::Flushing(outcome) if self.queue.is_empty() => {
                self.deliver(call, outcome);
                Ok(None)
            }
            Phase::Flushing(_) => self.pump(call, false),
        }
    }

    pub(super) fn end(&mut self, call: &mut Call, outcome: Outcome) {
        call.outcome = if call.job == Job::Byte { Some(outcome) } else { self.phase.end(outcome).or(call.outcome) };
    }

    /// Ends the line by returning it.
    pub(super) fn accept(&mut self, call: &mut Call, terminator: u8, errno: Option<c_int>) {
        if call.job != Job::Line {
            return self.end(call, Outcome::Byte(b'\n'));
        }
        if self.phase.unfinished().is_some() {
            let buffer = self.editor.buffer();
            let text = if self.source == Source::Editor { buffer.text() } else { &self.gathered };
            if terminator == b'\n' && self.source != Source::Stream {
                self.records.archive(text, &self.editor);
            }
            self.report.set_line(text, (text.len() < buffer.limit()).then_some(terminator), buffer.is_secret());
            self.clear_gathered();
        }
        self.end(call, Outcome::Line { errno });
    }

    pub(super) fn fail(&mut self, call: &mut Call, error: &Error) {
        self.report.record(error);
        self.end(call, Outcome::Nothing { status: GlReturnStatus::GLR_ERROR, errno: error.errno });
    }

    fn close(&mut self, call: &mut Call, outcome: Outcome) -> Option<Request> {
        if let Some(request) = self.highlight_request(call) {
            return Some(request);
        }
        self.finish_view();
        self.editor.finish();
        self.phase = Phase::Flushing(outcome);
        if !matches!(outcome, Outcome::Line { .. } | Outcome::Byte(_)) {
            self.editor.discard_input();
            self.flush_briefly();
            self.deliver(call, outcome);
        } else if !self.server {
            self.withdraw_paste();
        }
        None
    }

    pub(super) fn deliver(&mut self, call: &mut Call, outcome: Outcome) {
        self.phase = Phase::Idle;
        call.outcome = Some(outcome);
    }

    fn conclude(&mut self, call: &mut Call, outcome: Outcome) -> Request {
        call.outcome = None;
        if outcome == Outcome::BLOCKED {
            call.check_pending = true;
            if let Some(request) = self.next_signal(call).map(|signal| self.receive(call, signal)) {
                return request.unwrap_or_else(|| self.step(call));
            }
        }
        let keeps_terminal =
            if call.job == Job::Byte { call.found_raw || (self.server && !call.nested) } else { self.server };
        if keeps_terminal {
            self.stop_polling();
        } else if let (Err(cause), Outcome::Line { .. } | Outcome::Byte(_)) = (self.release_terminal(), outcome) {
            self.report.set_message(&Error::system("Cannot restore the terminal", &cause).message);
        }
        if call.nested {
            self.outer_mask = Some(call.mask);
        } else {
            self.trap.release();
        }
        self.report.set_status(if let Outcome::Nothing { status, .. } = outcome {
            status
        } else {
            GlReturnStatus::GLR_NEWLINE
        });
        Request::Done(outcome)
    }

    /// Puts things right after a panic, as far as they can be.
    pub fn recover(&mut self, error: &Error) -> Result<()> {
        self.report.record(error);
        self.queue.discard();
        self.screen.discard();
        self.editor.discard_input();
        self.trap.release();
        self.phase = Phase::Idle;
        self.report.set_status(GlReturnStatus::GLR_ERROR);
        self.release_terminal().map_err(|cause| Error::system("Cannot restore the terminal", &cause))
    }
}
