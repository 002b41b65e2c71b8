//! The loop of one read. While it waits or runs the program's code it holds no borrow or lock and owns nothing, as that
//! code may call back in, jump out, throw or end the thread.

use super::{Host, LineEditor};
use crate::driver::{self, Answer, Job, Outcome, Request, Session};
use crate::sys::signals::{self, Mask};
use crate::sys::thread::{self, CancelSetting};
use zeroize::Zeroizing;

/// How a read starts its line, unless it goes on with one that was left unfinished.
#[derive(Default)]
pub struct Opening {
    /// With none, the last prompt is shown again.
    pub prompt: Option<Zeroizing<Vec<u8>>>,
    pub text: Zeroizing<Vec<u8>>,
    /// With none, the cursor is at the end of the text.
    pub cursor: Option<usize>,
}

/// Reads a line or a character. A line is then in the session's report. `opening` is called once it is safe to allocate.
pub fn read(editor: &LineEditor, host: &mut dyn Host, job: Job, opening: &dyn Fn() -> Opening) -> Outcome {
    // A thread whose input is always ready would never reach the wait.
    thread::pthread_testcancel();
    let cancel_kind = CancelSetting::DEFERRED.install();
    let mask = editor.touches_signals().then(|| Mask::asynchronous().block());
    let mut visit = Visit { editor, host, mask, cancel_kind, state: State::Reading };
    let outcome = visit.read(job, opening).unwrap_or(Outcome::FAILED);
    borrow(editor, |session| visit.host.note_end(session));
    visit.leave();
    outcome
}

/// Gives the terminal and the signals back, for a read that will not return. With `keeps_line`, the next read goes on with it.
pub fn tidy_after_read(editor: &LineEditor, keeps_line: bool) {
    if editor.touches_signals() {
        Mask::asynchronous().block();
    }
    borrow(editor, |session| driver::unwind(session, keeps_line));
}

/// Borrows the session for the length of `work`. `None` after a panic.
fn borrow<T>(editor: &LineEditor, work: impl FnOnce(&mut Session) -> T) -> Option<T> {
    match editor.borrow(|session| Ok(work(session))) {
        Ok(result) => Some(result),
        Err(error) => {
            let _ = editor.borrow(|session| driver::recover(session, &error));
            None
        }
    }
}

/// One read, and what it changed about its thread. If the stack unwinds, dropping this puts all
/// right. A jump skips that, and loses nothing by it.
struct Visit<'a> {
    editor: &'a LineEditor,
    host: &'a mut dyn Host,
    /// The caller's signal mask, unless the read leaves signals alone.
    mask: Option<Mask>,
    cancel_kind: CancelSetting,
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
            tidy_after_read(self.editor, self.state == State::Reading);
            self.host.release_matches();
            self.leave();
        }
    }
}

/// Runs the program's code under its own signal mask.
fn call_out<T>(mask: &Mask, code: impl FnOnce() -> T) -> T {
    mask.let_handlers_run();
    let result = code();
    Mask::asynchronous().block();
    result
}

impl Visit<'_> {
    fn leave(&mut self) {
        self.state = State::Done;
        if let Some(mask) = self.mask {
            mask.let_handlers_run();
        }
        self.cancel_kind.install();
    }

    fn read(&mut self, job: Job, opening: &dyn Fn() -> Opening) -> Option<Outcome> {
        let (editor, wait_list) = (self.editor, self.editor.wait_list());
        let mut call = borrow(editor, |session| {
            let Opening { prompt, text, cursor } = opening();
            driver::begin(session, job, self.mask, prompt.as_deref().map(Vec::as_slice), (&text, cursor))
        })?;
        let mut answer = None;
        loop {
            let had_matches = matches!(answer, Some(Answer::Completed { .. }));
            let request = borrow(editor, |session| driver::step(session, &mut call, answer, wait_list))?;
            if had_matches {
                self.host.release_matches();
            }
            answer = Some(match request {
                Request::Done(outcome) => return Some(outcome),
                Request::Wait(sleep) => Answer::Woken(sleep.take(wait_list)),
                Request::Forward { signal, mask } => {
                    self.state = State::Forwarding;
                    signals::raise(signal);
                    call_out(&mask, || ());
                    self.state = State::Reading;
                    Answer::Forwarded(signal)
                }
                Request::Run(callback) if self.mask.is_none() => self.host.run(callback),
                Request::Run(callback) => call_out(&call.callback_mask(), || self.host.run(callback)),
            });
        }
    }
}
