//! The stages of a read, for a front end that must go through them itself.
//!
//! `edge::read` owns the whole of a read. A readline program may replace any stage of one: how the terminal is set up, where
//! bytes come from, who draws, and who catches signals. Its key functions also run commands from inside a command. So that
//! front end has its own loop, and calls these functions, which do for one stage what `read` does. None of them waits for
//! input or runs the program's code.

pub mod keys;
pub mod line;
pub mod screen;

use super::Session;
use crate::config::{Configurable, Directive, Preset, USER_FILE};
use crate::error::Result;
use crate::keys::Origin;

/// The room that is set aside for a line, which grows beyond it.
const USUAL_LINE_BYTES: usize = 256;
/// The user reaches the program's list, so the history buffer need hold next to nothing.
const HISTORY_BUFFER_BYTES: usize = 1024;

/// Makes a session with the preset `readline`, and reads the user's teclarc but no inputrc. Gives the problems in that too.
pub fn new_session(line_limit: usize) -> Result<(Box<Session>, Vec<String>)> {
    let mut session = Session::detached(USUAL_LINE_BYTES, HISTORY_BUFFER_BYTES)?;
    session.console.make_stepwise();
    session.archive.follow_list();
    session.config.defer_inputrc();
    let Session { editor, config, .. } = &mut *session;
    editor.buffer_mut().raise_line_limit(line_limit);
    editor.bindings().decoder_mut().keep_bound_keys();
    editor.apply(Directive::Preset(Preset::Readline), Origin::Program)?;
    let problems = config.load(&mut **editor, None, None, Some(USER_FILE));
    Ok((session, problems))
}
