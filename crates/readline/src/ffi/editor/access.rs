//! The one editor, which is made when it is first needed.

use super::variables::{RL_STATE_ISEARCH, RL_STATE_MACRODEF, RL_STATE_MOREINPUT, RL_STATE_NUMERICARG, set_state};
use super::{line, prompt, settings, terminal};
use crate::ffi::boundary::or_else;
use std::sync::OnceLock;
use tecla_core::driver::{Session, stepwise};
use tecla_core::edge::{LineEditor, without_signals};

struct Shared(LineEditor);

// SAFETY: the session is behind the editor's lock, and this front end uses no other part of a `LineEditor`.
unsafe impl Sync for Shared {}
// SAFETY: the session's streams may be used from any thread.
unsafe impl Send for Shared {}

static EDITOR: OnceLock<Shared> = OnceLock::new();

/// `None` if there is no memory for it. A later call tries again.
fn editor() -> Option<&'static LineEditor> {
    let make = || {
        let (session, problems) = stepwise::new_session(line::LONGEST).ok()?;
        settings::start(&session, problems);
        Some(&EDITOR.get_or_init(|| Shared(LineEditor::new(session))).0)
    };
    match EDITOR.get() {
        Some(shared) => Some(&shared.0),
        None => without_signals(|| or_else(None, make)),
    }
}

/// Runs `work` on the session, with signals held off. The editor first takes over what the program has done to its copy
/// of the line, and afterwards that copy is brought up to date. `None` after a panic, or if there is no editor.
pub(in crate::ffi) fn with_session<T>(work: impl FnOnce(&mut Session) -> T) -> Option<T> {
    let synchronised = |session: &mut Session| {
        terminal::follow_streams(session);
        let taken = line::give_to_editor(&mut session.editor);
        let result = work(session);
        line::take_from_editor(&mut session.editor, taken);
        publish_state(session);
        Ok(result)
    };
    editor()?.with(synchronised).ok()
}

/// Has the editor take over what the program has done to the line, as one step of undo.
pub(super) fn synchronise() {
    with_session(|_| ());
}

fn publish_state(session: &mut Session) {
    set_state(RL_STATE_MACRODEF, session.editor.bindings().decoder_mut().macros().is_recording());
    set_state(RL_STATE_ISEARCH, session.editor.is_searching());
    let outside = session.editor.outside();
    set_state(RL_STATE_NUMERICARG, outside.is_counting());
    set_state(RL_STATE_MOREINPUT, outside.needs_more_keys());
    prompt::follow_search(outside.search_prompt());
}
