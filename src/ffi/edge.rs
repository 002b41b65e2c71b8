//! The loop that runs the program's code for a session. While that code runs, this holds no
//! borrow, lock or value with a destructor: the code may call back in, or jump out.

use super::boundary::{copied, count, guarded, optional, refuse, saturated};
use super::completion::complete;
use super::file_completion::cpl_file_completions;
use super::handle::{Handle, session};
use crate::abi::{GetLine, GlReturnStatus};
use crate::driver::{Answer, Call, Job, Outcome, Request, Session};
use crate::sys::process::errno;
use crate::sys::signals::{self, Mask};
use libc::{c_char, c_int};

const FAILED: Outcome = Outcome::Nothing { status: GlReturnStatus::GLR_ERROR, errno: libc::EIO };

/// Borrows the session for the length of `work`. `None` after a panic.
///
/// # Safety
/// `gl` must come from `new_GetLine`.
unsafe fn borrow<T>(gl: *mut GetLine, work: impl FnOnce(&mut Session) -> T) -> Option<T> {
    // SAFETY: as the caller promises.
    let session = unsafe { session(gl) };
    guarded(|| Ok(work(session))).inspect_err(|error| drop(guarded(|| session.recover(error)))).ok()
}

/// Runs C code under `mask`, and gives its result with the `errno` that it left.
fn call_out<T: Copy>(mask: &Mask, code: impl FnOnce() -> T) -> (T, c_int) {
    mask.install();
    let result = (code(), errno());
    Mask::asynchronous().block();
    result
}

/// Reads a line or a character, and sets `errno` to go with the outcome.
///
/// # Safety
/// `gl` must come from `new_GetLine`, and the strings must be NULL or C strings.
pub unsafe fn run(
    gl: *mut GetLine,
    job: Job,
    prompt: *const c_char,
    start_line: *const c_char,
    start_pos: c_int,
) -> Outcome {
    let found_errno = errno();
    let mask = Mask::asynchronous().block();
    // SAFETY: as the caller promises. The strings may be our last line, so they are copied first.
    let outcome = unsafe {
        let begun = {
            let (prompt, start) = (copied(prompt), copied(start_line).unwrap_or_default());
            borrow(gl, |session| {
                session.begin(job, mask, prompt.as_deref().map(Vec::as_slice), (&start, count(start_pos)))
            })
        };
        begun.and_then(|mut call| {
            let mut request = borrow(gl, |session| session.step(&mut call, None))?;
            loop {
                match request {
                    Request::Done(outcome) => break Some(outcome),
                    _ => request = serve(gl, &mut call, request)?,
                }
            }
        })
    };
    mask.install();
    let outcome = outcome.unwrap_or(FAILED);
    match outcome {
        Outcome::Nothing { errno, .. } | Outcome::Line { errno: Some(errno) } => refuse(errno, outcome),
        _ => refuse(found_errno, outcome),
    }
}

/// Does what is asked, and gives the session's next request.
///
/// # Safety
/// `gl` must come from `new_GetLine`, and `request` from its last step.
unsafe fn serve(gl: *mut GetLine, call: &mut Call, request: Request) -> Option<Request> {
    // SAFETY: each function is one that the program registered for this use, with its own data.
    // The lines are C strings that the session keeps until its next step.
    unsafe {
        let mask = borrow(gl, |session| session.callback_mask(call))?;
        let completer = &raw mut (*gl.cast::<Handle>()).completer;
        let answer = match request {
            Request::Done(_) => return Some(request),
            Request::Forward { signal, mask } => {
                signals::raise(signal);
                call_out(&mask, || ());
                Answer::Forwarded(signal)
            }
            Request::Descriptor { callback, fd, event } => {
                let function = callback.function?;
                let (answer, errno) = call_out(&mask, || function(gl, callback.data, fd, event));
                Answer::Descriptor(answer, errno)
            }
            Request::Timeout(callback) => {
                let function = callback.function?;
                let (answer, errno) = call_out(&mask, || function(gl, callback.data));
                Answer::Timeout(answer, errno)
            }
            Request::Action { callback, count, line, cursor } => {
                let function = callback.function?;
                let (answer, errno) = call_out(&mask, || function(gl, callback.data, saturated(count), cursor, line));
                Answer::Action(answer, errno)
            }
            Request::Complete { callback, list_only, line, cursor } => {
                let function = callback.function.or(Some(cpl_file_completions));
                call_out(&mask, || complete(completer, line, saturated(cursor), callback.data, function));
                Answer::Completed { list_only, found: (*completer).result() }
            }
            Request::Highlight { callback, line, cursor } => {
                let function = callback.function?;
                call_out(&mask, || function(gl, callback.data, line, cursor));
                Answer::Highlighted
            }
            Request::Hint { callback, line, cursor } => {
                let function = callback.function?;
                let (hint, _) = call_out(&mask, || function(gl, callback.data, line, cursor));
                Answer::Hint(optional(hint).unwrap_or_default())
            }
            Request::IsComplete { callback, line } => {
                let function = callback.function?;
                Answer::IsComplete(call_out(&mask, || function(gl, callback.data, line)).0 != 0)
            }
        };
        let next = borrow(gl, |session| session.step(call, Some(answer)));
        if let Request::Complete { .. } = request {
            (*completer).wipe();
        }
        next
    }
}
