//! The program's callbacks: keeping them, asking for them, and acting on their answers.

use super::{Call, Job, Outcome, Phase, Request, Session, Source};
use crate::abi::*;
use crate::display::{Span, Style};
use crate::error::{Error, Result};
use crate::keys::{ActionId, Origin};
use crate::sys::signals::Mask;
use libc::{c_char, c_int, c_void};
use std::io::Write;
use std::time::{Duration, Instant};
use zeroize::{Zeroize, Zeroizing};

/// A C function, and the pointer that it wants back.
#[derive(Clone, Copy)]
pub struct Callback<F> {
    pub function: F,
    pub data: *mut c_void,
}

impl<F> Default for Callback<Option<F>> {
    fn default() -> Self {
        Self { function: None, data: std::ptr::null_mut() }
    }
}

#[derive(Clone, Copy)]
pub enum CustomAction {
    Function(Callback<ActionFn>),
    Completion { callback: Callback<MatchFn>, list_only: bool },
}

pub struct Watcher {
    pub fd: c_int,
    pub event: GlFdEvent,
    callback: Callback<FdEventFn>,
    /// The other end has gone, so no urgent data can come.
    pub is_spent: bool,
}

#[derive(Default)]
pub struct Hooks {
    pub completion: Callback<MatchFn>,
    pub highlight: Callback<HighlightFn>,
    pub hint: Callback<HintFn>,
    pub timeout: Option<(Callback<TimeoutFn>, Duration)>,
    pub(super) is_complete: Callback<IsCompleteFn>,
    pub(super) watchers: Vec<Watcher>,
    actions: Vec<(ActionId, CustomAction)>,
    /// Copies of the line for a callback, and for `gl_current_line`.
    lent: Zeroizing<Vec<u8>>,
    asked: Zeroizing<Vec<u8>>,
    highlighting: bool,
}

impl Hooks {
    pub(super) fn decorates(&self) -> bool {
        self.highlight.function.is_some() || self.hint.function.is_some()
    }

    pub(super) fn action(&self, id: ActionId) -> Option<CustomAction> {
        self.actions.iter().find(|&&(known, _)| known == id).map(|&(_, action)| action)
    }

    pub(super) fn wipe(&mut self) {
        self.lent.zeroize();
        self.asked.zeroize();
    }

    pub fn watch(&mut self, fd: c_int, event: GlFdEvent, callback: Callback<FdEventFn>) {
        let known = self.watchers.iter().position(|watcher| (watcher.fd, watcher.event) == (fd, event));
        let watcher = callback.function.map(|_| Watcher { fd, event, callback, is_spent: false });
        self.watchers.splice(known.map_or(self.watchers.len()..self.watchers.len(), |index| index..index + 1), watcher);
    }
}

fn c_copy(text: &[u8], buffer: &mut Zeroizing<Vec<u8>>) -> *const c_char {
    if buffer.strip_suffix(b"\0") != Some(text) {
        *buffer = Zeroizing::new([text, b"\0"].concat());
    }
    buffer.as_ptr().cast()
}

impl Session {
    pub fn define_action(&mut self, name: &[u8], keys: Option<&[u8]>, action: CustomAction) -> Result<()> {
        if name.is_empty() {
            return Err(Error::invalid("The action has no name"));
        }
        let id = self.editor.bindings().define_action(name);
        self.hooks.actions.retain(|&(known, _)| known != id);
        self.hooks.actions.push((id, action));
        keys.map_or(Ok(()), |keys| self.editor.bind(Origin::Program, keys, Some(name)))
    }

    pub fn set_is_complete(&mut self, callback: Callback<IsCompleteFn>) {
        self.hooks.is_complete = callback;
        self.editor.set_multiline(callback.function.is_some());
    }

    fn require_line(&self) -> Result<()> {
        let is_editing =
            matches!(self.phase, Phase::Reading(Job::Line) | Phase::Closing(_)) && self.source == Source::Editor;
        if is_editing { Ok(()) } else { Err(Error::invalid("No line is being edited")) }
    }

    pub fn current_line(&mut self) -> Result<(*const c_char, usize)> {
        self.require_line()?;
        Ok((c_copy(self.editor.buffer().text(), &mut self.hooks.asked), self.editor.buffer().cursor()))
    }

    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> Result<()> {
        self.require_line()?;
        if !self.editor.replace_line(text, cursor) {
            return Err(Error::new(
                libc::ENOMEM,
                format!("The line is longer than the limit of {} bytes", self.editor.buffer().limit()),
            ));
        }
        self.view.stale = true;
        Ok(())
    }

    pub fn add_highlight(&mut self, bytes: std::ops::Range<usize>, mut style: Style) -> Result<()> {
        if !self.hooks.highlighting {
            return Err(Error::invalid("Highlights can be added only from the highlighting callback"));
        }
        if bytes.start > bytes.end || bytes.end > self.editor.buffer().text().len() {
            return Err(Error::invalid("The highlight is not inside the line"));
        }
        style.colour = style.colour.filter(|_| self.screen.controls.colours);
        self.view.highlights.try_reserve(1)?;
        self.view.highlights.push(Span { bytes, style });
        Ok(())
    }

    /// The signal mask that callbacks run under.
    pub fn callback_mask(&self, call: &Call) -> Mask {
        call.mask.with(self.signal_table.trapped())
    }

    /// Lends the line to a callback that only looks at it.
    pub(super) fn lend_line(&mut self, call: &Call) -> (*const c_char, usize) {
        self.outer_mask = Some(call.mask);
        (c_copy(self.editor.buffer().text(), &mut self.hooks.lent), self.editor.buffer().cursor())
    }

    /// Gets the terminal ready for a callback that may use it.
    pub(super) fn hand_over(&mut self, call: &mut Call) {
        self.trap.hold(self.signal_table.catchable(&call.mask));
        if call.job != Job::Byte && !self.queue.is_backlogged() {
            self.catch_up();
        }
        self.flush_without_waiting();
        self.stop_polling();
        self.outer_mask = Some(call.mask);
    }

    /// Takes the terminal back after such a callback.
    pub(super) fn take_back(&mut self, call: &mut Call) {
        let _ = self.output.flush();
        call.flow.forget_readable();
        (call.check_pending, call.quiet_since) = (true, Instant::now());
    }

    pub(super) fn descriptor_request(&mut self, call: &mut Call, index: usize) -> Option<Request> {
        let &Watcher { fd, event, callback, .. } = self.hooks.watchers.get(index)?;
        self.hand_over(call);
        Some(Request::Descriptor { callback, fd, event })
    }

    pub(super) fn timeout_request(&mut self, call: &mut Call) -> Option<Request> {
        let (callback, _) = self.hooks.timeout.filter(|&(_, period)| call.quiet_since.elapsed() >= period)?;
        self.hand_over(call);
        Some(Request::Timeout(callback))
    }

    fn is_decorated(&self, call: &Call) -> bool {
        call.job == Job::Line && self.source == Source::Editor && !self.editor.buffer().is_secret()
    }

    pub(super) fn highlight_request(&mut self, call: &Call) -> Option<Request> {
        let (callback, revision) = (self.hooks.highlight, Some(self.editor.buffer().revision()));
        callback.function.filter(|_| self.is_decorated(call) && self.view.highlighted != revision)?;
        self.view.highlights.clear();
        self.hooks.highlighting = true;
        let (line, cursor) = self.lend_line(call);
        Some(Request::Highlight { callback, line, cursor })
    }

    pub(super) fn hint_request(&mut self, call: &Call) -> Option<Request> {
        let (callback, revision) = (self.hooks.hint, Some(self.editor.buffer().revision()));
        callback.function.filter(|_| self.is_decorated(call) && self.view.hinted != revision)?;
        let (line, cursor) = self.lend_line(call);
        Some(Request::Hint { callback, line, cursor })
    }

    /// Forgets what the decorating callbacks gave, because one of them has been replaced.
    pub fn redecorate(&mut self) {
        (self.view.highlighted, self.view.hinted) = (None, None);
        self.view.stale |= self.source == Source::Editor;
    }

    pub fn after_highlight(&mut self) {
        self.hooks.highlighting = false;
        self.view.highlighted = Some(self.editor.buffer().revision());
    }

    pub fn after_hint(&mut self, hint: &[u8]) {
        self.view.hint = hint.to_vec();
        self.view.hinted = Some(self.editor.buffer().revision());
        // The callback may have changed the line; asking for highlights again could go on for ever.
        self.view.highlighted = self.view.highlighted.and(self.view.hinted);
    }

    pub fn after_is_complete(&mut self, call: &mut Call, is_complete: bool) {
        if is_complete {
            return self.accept(call, b'\n', None);
        }
        self.editor.continue_on_new_row();
        self.view.stale = true;
    }

    fn unknown_answer(&mut self, call: &mut Call, callback: &str, answer: u32) {
        self.fail(call, &Error::invalid(format!("The {callback} callback returned {answer}, which has no meaning")));
    }

    pub fn after_descriptor(&mut self, call: &mut Call, answer: u32, errno: c_int) {
        self.take_back(call);
        match GlFdStatus::from_raw(answer) {
            Some(GlFdStatus::GLFD_ABORT) => {
                self.end(call, Outcome::Nothing { status: GlReturnStatus::GLR_FDABORT, errno })
            }
            Some(GlFdStatus::GLFD_REFRESH) => self.refresh(),
            Some(GlFdStatus::GLFD_CONTINUE) => {}
            None => self.unknown_answer(call, "descriptor", answer),
        }
    }

    pub fn after_timeout(&mut self, call: &mut Call, answer: u32, errno: c_int) {
        self.take_back(call);
        match GlAfterTimeout::from_raw(answer) {
            Some(GlAfterTimeout::GLTO_ABORT) => {
                self.end(call, Outcome::Nothing { status: GlReturnStatus::GLR_TIMEOUT, errno })
            }
            Some(GlAfterTimeout::GLTO_REFRESH) => self.refresh(),
            Some(GlAfterTimeout::GLTO_CONTINUE) if self.server => call.outcome = Some(Outcome::BLOCKED),
            Some(GlAfterTimeout::GLTO_CONTINUE) => {}
            None => self.unknown_answer(call, "timeout", answer),
        }
    }

    pub fn after_action(&mut self, call: &mut Call, answer: u32, errno: c_int) {
        self.take_back(call);
        match GlAfterAction::from_raw(answer) {
            Some(GlAfterAction::GLA_ABORT) => self.fail(call, &Error::new(errno, "An action of the program's gave up")),
            Some(GlAfterAction::GLA_RETURN) => self.accept(call, b'\n', None),
            Some(GlAfterAction::GLA_CONTINUE) => {}
            None => self.unknown_answer(call, "action", answer),
        }
    }
}
