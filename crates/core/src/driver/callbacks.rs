//! The program's callbacks about the line: keeping their hooks, asking for them, and acting on their verdicts.
//!
//! A callback never sees the editor's own buffer. It is lent a copy, which lasts until the session's next step.

use super::request::Next;
use super::terminal::Decorations;
use super::{Callback, Hook, LentLine, Outcome, Purpose, Request, Status, Verdict};
use crate::complete::Rules;
use crate::editor::{Buffer, rows};
use crate::error::{Error, Result};
use crate::keys::ActionId;
use crate::text::memory;
use std::ops::Range;
use zeroize::{Zeroize, Zeroizing};

/// What the program has made an action do.
#[derive(Clone, Copy)]
pub enum CustomAction {
    Function(Hook),
    /// With no hook, it completes file names.
    Completion {
        hook: Option<Hook>,
        purpose: Purpose,
    },
}

#[derive(Default)]
pub struct Callbacks {
    completion: Option<Hook>,
    highlight: Option<Hook>,
    hint: Option<Hook>,
    is_complete: Option<Hook>,
    actions: Vec<(ActionId, CustomAction)>,
    /// The copy of the line that a callback was given.
    lent: Zeroizing<Vec<u8>>,
    /// The copy that the program asked for itself.
    asked: Zeroizing<Vec<u8>>,
}

/// Copies part of the text, with a NUL, if there is the memory. The cursor is the place in it that is nearest to the real one.
fn copy_into(copy: &mut Zeroizing<Vec<u8>>, buffer: &Buffer, part: Range<usize>) -> Option<LentLine> {
    let text = &buffer.text()[part.clone()];
    if copy.strip_suffix(b"\0") != Some(text) {
        // The old copy goes first, so that there are never two.
        *copy = Zeroizing::default();
        **copy = memory::joined(&[text, b"\0"])?;
    }
    Some(LentLine { text: copy.as_ptr().cast(), cursor: buffer.cursor().clamp(part.start, part.end) - part.start })
}

impl Callbacks {
    pub fn set_completion(&mut self, hook: Hook) {
        self.completion = Some(hook);
    }

    pub(super) fn set_highlight(&mut self, hook: Option<Hook>) {
        self.highlight = hook;
    }

    pub(super) fn set_hint(&mut self, hook: Option<Hook>) {
        self.hint = hook;
    }

    pub(super) fn set_is_complete(&mut self, hook: Option<Hook>) {
        self.is_complete = hook;
    }

    pub(super) fn define(&mut self, id: ActionId, action: CustomAction) {
        self.actions.retain(|&(known, _)| known != id);
        self.actions.push((id, action));
    }

    pub(super) fn has_completion(&self) -> bool {
        self.completion.is_some()
    }

    pub(super) fn decorates(&self) -> bool {
        self.highlight.is_some() || self.hint.is_some()
    }

    pub(super) fn action(&self, id: ActionId) -> Option<CustomAction> {
        self.actions.iter().find(|&&(known, _)| known == id).map(|&(_, action)| action)
    }

    pub(super) fn completion(&self, list_only: bool) -> CustomAction {
        CustomAction::Completion {
            hook: self.completion,
            purpose: if list_only { Purpose::List } else { Purpose::Complete },
        }
    }

    pub(super) fn wipe(&mut self) {
        self.lent.zeroize();
        self.asked.zeroize();
    }

    /// The text of the latest `LentLine` that a callback was given.
    pub fn lent_text(&self) -> &[u8] {
        self.lent.strip_suffix(b"\0").unwrap_or_default()
    }

    pub(super) fn take_lent(&mut self) -> Zeroizing<Vec<u8>> {
        std::mem::take(&mut self.lent)
    }

    pub(super) fn copy_for_program(&mut self, buffer: &Buffer, part: Range<usize>) -> Result<LentLine> {
        copy_into(&mut self.asked, buffer, part).ok_or_else(|| Error::new(libc::ENOMEM, "Not enough memory"))
    }

    /// A copy for a callback that a key asks for. With none, that key is ignored and the user must be told.
    fn lend_for_key(&mut self, buffer: &Buffer, part: Range<usize>) -> Option<LentLine> {
        let lent = copy_into(&mut self.lent, buffer, part);
        if lent.is_none() {
            buffer.note_lack_of_memory();
        }
        lent
    }

    /// There is no request while the row is longer than the program has room for, or than there is memory for.
    pub(super) fn action_request(
        &mut self,
        action: CustomAction,
        count: usize,
        buffer: &Buffer,
        rules: Rules,
    ) -> Option<Request> {
        let line = self.lend_for_key(buffer, rows::programs_part(buffer, buffer.cursor())?)?;
        Some(Request::Run(match action {
            CustomAction::Function(hook) => Callback::Action { hook, count, line },
            CustomAction::Completion { hook, purpose } => Callback::Complete { hook, purpose, rules, line },
        }))
    }

    pub(super) fn is_complete_request(&mut self, buffer: &Buffer, end: usize) -> Option<Request> {
        let hook = self.is_complete?;
        Some(Request::Run(Callback::IsComplete { hook, line: self.lend_for_key(buffer, 0..end)? }))
    }

    /// The next decorating callback that has not seen this line, on a screen of `height` rows.
    pub(super) fn decoration_request(
        &mut self,
        decorations: &mut Decorations,
        buffer: &Buffer,
        height: usize,
        with_hint: bool,
    ) -> Option<Request> {
        if let Some(hook) = self.highlight
            && let Some(part) = decorations.start_highlights(buffer, height)
        {
            let line = self.lend_for_decoration(decorations, buffer, part)?;
            return Some(Request::Run(Callback::Highlight { hook, line }));
        }
        if with_hint
            && let Some(hook) = self.hint
            && let Some(part) = decorations.start_hint(buffer)
        {
            let line = self.lend_for_decoration(decorations, buffer, part)?;
            return Some(Request::Run(Callback::Hint { hook, line }));
        }
        None
    }

    /// With no memory for the copy, the line is drawn without the callback.
    fn lend_for_decoration(
        &mut self,
        decorations: &mut Decorations,
        buffer: &Buffer,
        part: Range<usize>,
    ) -> Option<LentLine> {
        let lent = copy_into(&mut self.lent, buffer, part);
        if lent.is_none() {
            decorations.excuse_callback(buffer);
        }
        lent
    }
}

/// `kind` names the callback in a message, and `give_up` is how the read ends if the callback asks for that.
fn follow(verdict: Verdict, kind: &str, give_up: impl FnOnce(i32) -> Result<Next>) -> Result<Next> {
    match verdict {
        Verdict::GoOn => Ok(Next::GoOn),
        Verdict::Redraw => Ok(Next::Refresh),
        Verdict::Accept => Ok(Next::Accept(b'\n')),
        Verdict::Perform(effect) => Ok(Next::Perform(effect)),
        Verdict::GiveUp(errno) => give_up(errno),
        Verdict::Meaningless(answer) => {
            Err(Error::invalid(format!("The {kind} callback returned {answer}, which has no meaning")))
        }
    }
}

pub(super) fn after_descriptor(verdict: Verdict) -> Result<Next> {
    follow(verdict, "descriptor", |errno| Ok(Next::End(Outcome::Nothing { status: Status::WatcherGaveUp, errno })))
}

pub(super) fn after_timeout(verdict: Verdict, is_server: bool) -> Result<Next> {
    if is_server && matches!(verdict, Verdict::GoOn) {
        return Ok(Next::Return(Outcome::BLOCKED));
    }
    follow(verdict, "timeout", |errno| Ok(Next::End(Outcome::Nothing { status: Status::TimedOut, errno })))
}

pub(super) fn after_action(verdict: Verdict) -> Result<Next> {
    follow(verdict, "action", |errno| Err(Error::new(errno, "An action of the program's gave up")))
}
