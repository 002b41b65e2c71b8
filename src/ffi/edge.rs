//! The loop that waits for a session, and runs the program's code for it. Meanwhile this holds no
//! borrow or lock and owns nothing: that code may call back in, jump out, throw or end the thread.

use super::boundary::{copied, count, optional, refuse, saturated};
use super::completion::complete;
use super::file_completion::cpl_file_completions;
use super::handle::Handle;
use crate::abi::{GetLine, GlReturnStatus};
use libc::{c_char, c_int, c_void};
use tecla_core::driver::{self, Answer, Call, Job, Outcome, Request, Session};
use tecla_core::sys::process::errno;
use tecla_core::sys::signals::{self, Mask};
use tecla_core::sys::thread::{self, CancelSetting};

const FAILED: Outcome = Outcome::Nothing { status: GlReturnStatus::GLR_ERROR, errno: libc::EIO };

/// One read, and what it changed about its thread. If the stack unwinds, dropping this puts all
/// right; a jump skips it, and loses nothing by that.
struct Visit<'a> {
    gl: *mut GetLine,
    handle: &'a Handle,
    mask: Mask,
    cancel_kind: CancelSetting,
    outer_watch: usize,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Reading,
    /// The program's signal handler is running. Leaving from there ends the line, as a jump does.
    Forwarding,
    Done,
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        if self.state != State::Done {
            tidy(self.handle, self.state == State::Reading);
            self.leave();
        }
    }
}

/// Gives the terminal and the signals back, for a read that will not return.
fn tidy(handle: &Handle, keeps_line: bool) {
    Mask::asynchronous().block();
    borrow(handle, |session| driver::unwind(session.parts(), keeps_line));
    // SAFETY: any completion callback has gone.
    unsafe { (*handle.completer()).wipe() };
}

/// # Safety
/// `gl` must come from `new_GetLine`.
unsafe fn tidy_at_thread_exit(gl: *mut c_void) {
    // SAFETY: as the caller promises.
    unsafe { Handle::of(gl.cast()) }.inspect(|handle| tidy(handle, true));
}

/// Borrows the session for the length of `work`. `None` after a panic.
fn borrow<T>(handle: &Handle, work: impl FnOnce(&mut Session) -> T) -> Option<T> {
    let outcome = handle.borrow(|session| Ok(work(session)));
    outcome.inspect_err(|error| drop(handle.borrow(|session| driver::recover(session.parts(), error)))).ok()
}

/// Reads a line or a character, and sets `errno` to go with the outcome.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`, and the strings must be NULL or C strings.
pub unsafe fn run(
    gl: *mut GetLine,
    job: Job,
    prompt: *const c_char,
    start_line: *const c_char,
    start_pos: c_int,
) -> Outcome {
    // SAFETY: as the caller promises.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, FAILED) };
    // A thread whose input is always ready would never reach the wait.
    thread::pthread_testcancel();
    let found_errno = errno();
    let cancel_kind = CancelSetting::DEFERRED.install();
    let mask = Mask::asynchronous().block();
    // SAFETY: as the caller promises; the watch is part of the object.
    let outcome = unsafe {
        let outer_watch = handle.exit_watch().start(gl.cast(), tidy_at_thread_exit);
        let mut visit = Visit { gl, handle, mask, cancel_kind, outer_watch, state: State::Reading };
        let outcome = visit.read(job, prompt, start_line, start_pos).unwrap_or(FAILED);
        visit.leave();
        outcome
    };
    match outcome {
        Outcome::Nothing { errno, .. } | Outcome::Line { errno: Some(errno) } => refuse(errno, outcome),
        _ => refuse(found_errno, outcome),
    }
}

impl Visit<'_> {
    fn leave(&mut self) {
        self.state = State::Done;
        self.handle.exit_watch().stop(self.outer_watch);
        self.mask.let_handlers_run();
        self.cancel_kind.install();
    }

    /// # Safety
    /// The strings must be NULL or C strings.
    unsafe fn read(&mut self, job: Job, prompt: *const c_char, start: *const c_char, cursor: c_int) -> Option<Outcome> {
        let mut call = borrow(self.handle, |session| {
            // SAFETY: as the caller promises. The strings may be our last line, so they are copied first.
            let (prompt, start) = unsafe { (copied(prompt), copied(start).unwrap_or_default()) };
            driver::begin(
                session.parts(),
                job,
                self.mask,
                prompt.as_deref().map(Vec::as_slice),
                (&start, count(cursor)),
            )
        })?;
        let mut answer = None;
        loop {
            let request = borrow(self.handle, |session| driver::step(session.parts(), &mut call, answer))?;
            if let Some(Answer::Completed { .. }) = answer {
                // SAFETY: the callback has returned, and the session has finished with its matches.
                unsafe { (*self.handle.completer()).wipe() };
            }
            if let Request::Done(outcome) = request {
                return Some(outcome);
            }
            // SAFETY: the request is the session's latest.
            answer = Some(unsafe { self.serve(&call, &request) }?);
        }
    }

    /// Runs the program's code under `mask`, and gives its result with the `errno` that it left.
    fn call_out<T: Copy>(&self, mask: &Mask, code: impl FnOnce() -> T) -> (T, c_int) {
        mask.let_handlers_run();
        let result = (code(), errno());
        Mask::asynchronous().block();
        result
    }

    /// # Safety
    /// `request` must come from the session's last step, and the answer be used before its next.
    unsafe fn serve<'a>(&mut self, call: &Call, request: &Request) -> Option<Answer<'a>> {
        let (gl, mask) = (self.gl, call.callback_mask());
        // SAFETY: each function is one that the program registered for this use, with its own data.
        // The session keeps the lines, and what a wait looks at, until its next step.
        unsafe {
            Some(match *request {
                Request::Done(_) => return None,
                Request::Wait(ref sleep) => Answer::Woken(sleep.take()),
                Request::Forward { signal, ref mask } => {
                    self.state = State::Forwarding;
                    signals::raise(signal);
                    self.call_out(mask, || ());
                    self.state = State::Reading;
                    Answer::Forwarded(signal)
                }
                Request::Descriptor { callback, fd, event } => {
                    let function = callback.function?;
                    let (answer, errno) = self.call_out(&mask, || function(gl, callback.data, fd, event));
                    Answer::Descriptor(answer, errno)
                }
                Request::Timeout(callback) => {
                    let function = callback.function?;
                    let (answer, errno) = self.call_out(&mask, || function(gl, callback.data));
                    Answer::Timeout(answer, errno)
                }
                Request::Action { callback, count, line, cursor } => {
                    let (function, count) = (callback.function?, saturated(count));
                    let (answer, errno) = self.call_out(&mask, || function(gl, callback.data, count, cursor, line));
                    Answer::Action(answer, errno)
                }
                Request::Complete { callback, list_only, rules, line, cursor } => {
                    let (completer, function) =
                        (self.handle.completer(), callback.function.or(Some(cpl_file_completions)));
                    (*completer).rules = rules;
                    self.call_out(&mask, || complete(completer, line, saturated(cursor), callback.data, function));
                    Answer::Completed { list_only, found: (*completer).result() }
                }
                Request::Highlight { callback, line, cursor } => {
                    let function = callback.function?;
                    self.call_out(&mask, || function(gl, callback.data, line, cursor));
                    Answer::Highlighted
                }
                Request::Hint { callback, line, cursor } => {
                    let function = callback.function?;
                    let (hint, _) = self.call_out(&mask, || function(gl, callback.data, line, cursor));
                    Answer::Hint(optional(hint).unwrap_or_default())
                }
                Request::IsComplete { callback, line } => {
                    let function = callback.function?;
                    Answer::IsComplete(self.call_out(&mask, || function(gl, callback.data, line)).0 != 0)
                }
            })
        }
    }
}
