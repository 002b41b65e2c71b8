//! Running a C program's callbacks for a read, and reading their answers.

use super::boundary::{optional, saturated};
use super::completion::{Completer, complete};
use super::file_completion::cpl_file_completions;
use super::handle::Handle;
use crate::abi::*;
use libc::{c_uint, c_void};
use tecla_core::driver::{Answer, Callback, Hook, Readiness, Session, Verdict};
use tecla_core::edge::Host;
use tecla_core::sys::process::errno;

/// The function in one of the optional types of `abi`.
type Present<Optional> = <Optional as IntoIterator>::Item;

/// Packs a function and its data into the two words of a hook.
pub fn hook<Function: Copy>(function: Option<Function>, data: *mut c_void) -> Option<Hook> {
    const { assert!(size_of::<Function>() == size_of::<*mut c_void>()) };
    // SAFETY: the sizes are equal, and any bits make a raw pointer.
    function.map(|function| Hook([unsafe { std::mem::transmute_copy(&function) }, data]))
}

/// # Safety
/// `hook` must have been packed from a function of this type.
unsafe fn unpack<Function>(Hook([code, data]): Hook) -> (Function, *mut c_void) {
    // SAFETY: by the caller's promise these are the bits of such a function.
    (unsafe { std::mem::transmute_copy::<*mut c_void, Function>(&code) }, data)
}

pub struct Program<'a> {
    handle: &'a Handle,
}

impl<'a> Program<'a> {
    /// # Safety
    /// Only this thread may be reading from the handle, and each of its hooks must have come from `hook`, with a function of
    /// the type that its kind of callback has.
    pub unsafe fn new(handle: &'a Handle) -> Self {
        Self { handle }
    }

    fn completer(&self) -> *mut Completer {
        self.handle.completer()
    }
}

// Each answer is read at once after its callback, whose `errno` goes with a wish to give up.
fn after_descriptor(answer: c_uint) -> Verdict {
    match GlFdStatus::from_raw(answer) {
        Some(GlFdStatus::GLFD_ABORT) => Verdict::GiveUp(errno()),
        Some(GlFdStatus::GLFD_REFRESH) => Verdict::Redraw,
        Some(GlFdStatus::GLFD_CONTINUE) => Verdict::GoOn,
        None => Verdict::Meaningless(answer),
    }
}

fn after_timeout(answer: c_uint) -> Verdict {
    match GlAfterTimeout::from_raw(answer) {
        Some(GlAfterTimeout::GLTO_ABORT) => Verdict::GiveUp(errno()),
        Some(GlAfterTimeout::GLTO_REFRESH) => Verdict::Redraw,
        Some(GlAfterTimeout::GLTO_CONTINUE) => Verdict::GoOn,
        None => Verdict::Meaningless(answer),
    }
}

fn after_action(answer: c_uint) -> Verdict {
    match GlAfterAction::from_raw(answer) {
        Some(GlAfterAction::GLA_ABORT) => Verdict::GiveUp(errno()),
        Some(GlAfterAction::GLA_RETURN) => Verdict::Accept,
        Some(GlAfterAction::GLA_CONTINUE) => Verdict::GoOn,
        None => Verdict::Meaningless(answer),
    }
}

impl Host for Program<'_> {
    fn run(&mut self, callback: Callback) -> Answer<'_> {
        let gl = std::ptr::from_ref(self.handle).cast_mut().cast::<GetLine>();
        // SAFETY: each hook holds a function of the type that is named here, which the program registered with that data.
        // The session keeps each line until its next step. The completer is not borrowed while the program's code runs.
        unsafe {
            match callback {
                Callback::Descriptor { hook, fd, readiness } => {
                    let (function, data) = unpack::<Present<FdEventFn>>(hook);
                    let event = match readiness {
                        Readiness::Readable => GlFdEvent::GLFD_READ,
                        Readiness::Writable => GlFdEvent::GLFD_WRITE,
                        Readiness::Urgent => GlFdEvent::GLFD_URGENT,
                    };
                    Answer::Descriptor(after_descriptor(function(gl, data, fd, event)))
                }
                Callback::Timeout(hook) => {
                    let (function, data) = unpack::<Present<TimeoutFn>>(hook);
                    Answer::Timeout(after_timeout(function(gl, data)))
                }
                Callback::Action { hook, count, line } => {
                    let (function, data) = unpack::<Present<ActionFn>>(hook);
                    Answer::Action(after_action(function(gl, data, saturated(count), line.cursor, line.text)))
                }
                Callback::Complete { hook, purpose, rules, line } => {
                    let (function, data) = match hook {
                        Some(hook) => unpack::<Present<MatchFn>>(hook),
                        None => (cpl_file_completions as _, std::ptr::null_mut()),
                    };
                    (*self.completer()).rules = rules;
                    complete(self.completer(), line.text, saturated(line.cursor), data, Some(function));
                    Answer::Completed { purpose, found: (*self.completer()).result() }
                }
                Callback::Highlight { hook, line } => {
                    let (function, data) = unpack::<Present<HighlightFn>>(hook);
                    function(gl, data, line.text, line.cursor);
                    Answer::Highlighted
                }
                Callback::Hint { hook, line } => {
                    let (function, data) = unpack::<Present<HintFn>>(hook);
                    Answer::Hint(optional(function(gl, data, line.text, line.cursor)).unwrap_or_default())
                }
                Callback::IsComplete { hook, line } => {
                    let (function, data) = unpack::<Present<IsCompleteFn>>(hook);
                    Answer::IsComplete(function(gl, data, line.text) != 0)
                }
            }
        }
    }

    fn release_matches(&mut self) {
        // SAFETY: any completion callback has gone, and the session no longer refers to its matches.
        unsafe { (*self.completer()).wipe() };
    }

    fn note_end(&mut self, session: &Session) {
        self.handle.shortcut().update(session);
    }
}
