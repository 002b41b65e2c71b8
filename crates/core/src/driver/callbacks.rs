//! The program's callbacks about the line: keeping them, asking for them, and reading their answers.

use super::request::Next;
use super::terminal::Decorations;
use super::{Callback, Outcome, Request};
use crate::abi::*;
use crate::editor::{Buffer, Editor, rows};
use crate::error::{Error, Result};
use crate::keys::ActionId;
use crate::text::memory;
use libc::{c_char, c_int, c_uint};
use std::ops::Range;
use zeroize::{Zeroize, Zeroizing};

#[derive(Clone, Copy)]
pub enum CustomAction {
    Function(Callback<ActionFn>),
    Completion { callback: Callback<MatchFn>, list_only: bool },
}

#[derive(Default)]
pub struct Callbacks {
    completion: Callback<MatchFn>,
    highlight: Callback<HighlightFn>,
    hint: Callback<HintFn>,
    is_complete: Callback<IsCompleteFn>,
    actions: Vec<(ActionId, CustomAction)>,
    /// Copies of the line for a callback, and for `gl_current_line`.
    lent: Zeroizing<Vec<u8>>,
    asked: Zeroizing<Vec<u8>>,
}

/// Gives a copy of part of the text if there is the memory, and the place in it that is nearest to the cursor.
fn c_copy(buffer: &Buffer, part: Range<usize>, copy: &mut Zeroizing<Vec<u8>>) -> Option<(*const c_char, usize)> {
    let text = &buffer.text()[part.clone()];
    if copy.strip_suffix(b"\0") != Some(text) {
        // The old copy goes first, so that there are never two.
        *copy = Zeroizing::default();
        **copy = memory::joined(&[text, b"\0"])?;
    }
    Some((copy.as_ptr().cast(), buffer.cursor().clamp(part.start, part.end) - part.start))
}

impl Callbacks {
    pub fn set_completion(&mut self, callback: Callback<MatchFn>) {
        self.completion = callback;
    }

    pub fn set_highlight(&mut self, callback: Callback<HighlightFn>) {
        self.highlight = callback;
    }

    pub fn set_hint(&mut self, callback: Callback<HintFn>) {
        self.hint = callback;
    }

    pub(super) fn set_is_complete(&mut self, callback: Callback<IsCompleteFn>) {
        self.is_complete = callback;
    }

    pub(super) fn define(&mut self, id: ActionId, action: CustomAction) {
        self.actions.retain(|&(known, _)| known != id);
        self.actions.push((id, action));
    }

    pub(super) fn has_completion(&self) -> bool {
        self.completion.function.is_some()
    }

    pub(super) fn decorates(&self) -> bool {
        self.highlight.function.is_some() || self.hint.function.is_some()
    }

    pub(super) fn action(&self, id: ActionId) -> Option<CustomAction> {
        self.actions.iter().find(|&&(known, _)| known == id).map(|&(_, action)| action)
    }

    pub(super) fn completion(&self, list_only: bool) -> CustomAction {
        CustomAction::Completion { callback: self.completion, list_only }
    }

    pub(super) fn wipe(&mut self) {
        self.lent.zeroize();
        self.asked.zeroize();
    }

    pub(super) fn take_lent(&mut self) -> Zeroizing<Vec<u8>> {
        std::mem::take(&mut self.lent)
    }

    pub(super) fn current_line(&mut self, buffer: &Buffer, part: Range<usize>) -> Result<(*const c_char, usize)> {
        c_copy(buffer, part, &mut self.asked).ok_or_else(|| Error::new(libc::ENOMEM, "Not enough memory"))
    }

    /// A copy for a callback that a key asks for. With none, that key is ignored and the user must be told.
    fn lend_for_key(&mut self, buffer: &Buffer, part: Range<usize>) -> Option<(*const c_char, usize)> {
        let lent = c_copy(buffer, part, &mut self.lent);
        if lent.is_none() {
            buffer.note_lack_of_memory();
        }
        lent
    }

    /// There is none while the row is longer than the program has room for, or than there is memory for.
    pub(super) fn action_request(&mut self, action: CustomAction, count: usize, editor: &Editor) -> Option<Request> {
        let buffer = editor.buffer();
        let (line, cursor) = self.lend_for_key(buffer, rows::programs_part(buffer, buffer.cursor())?)?;
        Some(match action {
            CustomAction::Function(callback) => Request::Action { callback, count, line, cursor },
            CustomAction::Completion { callback, list_only } => {
                Request::Complete { callback, list_only, rules: editor.completion_settings().rules(), line, cursor }
            }
        })
    }

    pub(super) fn is_complete_request(&mut self, buffer: &Buffer, end: usize) -> Option<Request> {
        let (line, _) = self.lend_for_key(buffer, 0..end)?;
        Some(Request::IsComplete { callback: self.is_complete, line })
    }

    /// The next decorating callback that has not seen this line, on a screen of `height` rows.
    pub(super) fn decoration_request(
        &mut self,
        decorations: &mut Decorations,
        buffer: &Buffer,
        height: usize,
        with_hint: bool,
    ) -> Option<Request> {
        if let Some(part) = self.highlight.function.and_then(|_| decorations.start_highlights(buffer, height)) {
            let (line, cursor) = self.lend_for_decoration(decorations, buffer, part)?;
            return Some(Request::Highlight { callback: self.highlight, line, cursor });
        }
        let part = self.hint.function.filter(|_| with_hint).and_then(|_| decorations.start_hint(buffer))?;
        let (line, cursor) = self.lend_for_decoration(decorations, buffer, part)?;
        Some(Request::Hint { callback: self.hint, line, cursor })
    }

    /// With no memory for the copy, the line is drawn without the callback.
    fn lend_for_decoration(
        &mut self,
        decorations: &mut Decorations,
        buffer: &Buffer,
        part: Range<usize>,
    ) -> Option<(*const c_char, usize)> {
        let lent = c_copy(buffer, part, &mut self.lent);
        if lent.is_none() {
            decorations.excuse_callback(buffer);
        }
        lent
    }
}

fn meaningless(callback: &str, answer: c_uint) -> Error {
    Error::invalid(format!("The {callback} callback returned {answer}, which has no meaning"))
}

pub(super) fn after_descriptor(answer: c_uint, errno: c_int) -> Result<Next> {
    Ok(match GlFdStatus::from_raw(answer).ok_or_else(|| meaningless("descriptor", answer))? {
        GlFdStatus::GLFD_ABORT => Next::End(Outcome::Nothing { status: GlReturnStatus::GLR_FDABORT, errno }),
        GlFdStatus::GLFD_REFRESH => Next::Refresh,
        GlFdStatus::GLFD_CONTINUE => Next::GoOn,
    })
}

pub(super) fn after_timeout(answer: c_uint, errno: c_int, is_server: bool) -> Result<Next> {
    Ok(match GlAfterTimeout::from_raw(answer).ok_or_else(|| meaningless("timeout", answer))? {
        GlAfterTimeout::GLTO_ABORT => Next::End(Outcome::Nothing { status: GlReturnStatus::GLR_TIMEOUT, errno }),
        GlAfterTimeout::GLTO_REFRESH => Next::Refresh,
        GlAfterTimeout::GLTO_CONTINUE if is_server => Next::Return(Outcome::BLOCKED),
        GlAfterTimeout::GLTO_CONTINUE => Next::GoOn,
    })
}

pub(super) fn after_action(answer: c_uint, errno: c_int) -> Result<Next> {
    match GlAfterAction::from_raw(answer).ok_or_else(|| meaningless("action", answer))? {
        GlAfterAction::GLA_ABORT => Err(Error::new(errno, "An action of the program's gave up")),
        GlAfterAction::GLA_RETURN => Ok(Next::Accept(b'\n')),
        GlAfterAction::GLA_CONTINUE => Ok(Next::GoOn),
    }
}
