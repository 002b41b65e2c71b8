//! Doing what the editor needs of the program for one key, such as running a key function.

use super::access::with_session;
use super::program::{self, KeyFunction};
use super::variables::*;
use super::{display, line, recall, settings, signals};
use crate::ffi::boundary::{Global, terminated};
use crate::ffi::completion;
use crate::ffi::keymaps::{mirror, names};
use libc::c_int;
use std::ptr::null_mut;
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::keys::{self, Need};
use tecla_core::driver::stepwise::screen;
use tecla_core::editor::action::{Action, Completing};
use tecla_core::keys::KeymapName;

/// The bytes of the latest key, and the text of the macro that it came from. Exported variables point to them.
static EXECUTING: Global<[Vec<u8>; 2]> = Global::new([Vec::new(), Vec::new()]);

/// Does what the editor needs for one key or one command. If that ends the line, it sets the variables that say so.
pub(super) fn serve(need: Need) {
    match need {
        Need::Input(_) => {}
        Need::Enter => _ = super::commands::rl_newline(1, b'\n'.into()),
        Need::EndOfInput => {
            set!(rl_eof_found, 1);
            set!(rl_done, 1);
        }
        Need::Function(action) => dispatch(|_| names::added_function(action)),
        Need::Completion { list_only } => dispatch(|session| Some(completion_function(session, list_only))),
        Need::Signal(signal) => {
            display::update();
            signals::send(signal);
            signals::rl_check_signals();
        }
        Need::ReadInputrc => settings::read_inputrc_again(),
        Need::Forgetting(id) => _ = with_session(|session| recall::forget(session, id)),
        Need::ExternalEditor => {
            // The keys that send signals are now the other editor's.
            signals::rl_clear_signals();
            with_session(|session| {
                keys::edit_elsewhere(session);
                if is_in_state(RL_STATE_TERMPREPPED) {
                    screen::take_terminal(session);
                }
            });
            signals::rl_set_signals();
        }
    }
}

fn completion_function(session: &mut Session, list_only: bool) -> KeyFunction {
    let is_vi_key = matches!(session.editor.bindings().decoder_mut().latest_bound(), b"*" | b"=" | b"\\");
    match session.editor.trail().command().action {
        _ if is_vi_key && session.editor.keymap() == KeymapName::ViCommand => completion::rl_vi_complete,
        _ if list_only => completion::rl_possible_completions,
        Action::Complete(Completing::All) => completion::rl_insert_completions,
        Action::Complete(Completing::Menu { backwards: false }) => completion::rl_menu_complete,
        Action::Complete(Completing::Menu { backwards: true }) => completion::rl_backward_menu_complete,
        _ => completion::rl_complete,
    }
}

/// Sets the variables that describe the latest key. Gives its count and its last byte.
fn describe_key(session: &mut Session) -> (c_int, c_int) {
    let (command, previous) = (session.editor.trail().command(), session.editor.trail().previous());
    let sign = if command.is_negative { -1 } else { 1 };
    set!(rl_numeric_arg, c_int::try_from(command.count).unwrap_or(c_int::MAX));
    set!(rl_arg_sign, sign);
    set!(rl_explicit_arg, command.is_counted.into());
    set!(rl_last_func, names::function_pressed(previous));
    let bindings = session.editor.bindings();
    let sequence = bindings.decoder_mut().latest_bound().to_vec();
    let playing = bindings.playing_macro();
    set!(rl_executing_key, sequence.last().copied().unwrap_or(0).into());
    set!(rl_key_sequence_length, sequence.len() as c_int);
    set_state(RL_STATE_MACROINPUT, playing.is_some());
    EXECUTING.with(|[key, text]| {
        (*key, *text) = (terminated(&sequence), terminated(playing.unwrap_or_default()));
        set!(rl_executing_keyseq, key.as_mut_ptr().cast());
        set!(rl_executing_macro, if playing.is_some() { text.as_mut_ptr().cast() } else { null_mut() });
    });
    mirror::note_executing(&sequence);
    recall::publish_position(session);
    (sign * get!(rl_numeric_arg), get!(rl_executing_key))
}

/// Runs the function of the latest key, which `choose` finds.
fn dispatch(choose: impl FnOnce(&mut Session) -> Option<KeyFunction>) {
    // The function may write to the terminal, so what was typed before its key must be there already.
    display::update();
    let chosen = with_session(|session| Some((choose(session)?, describe_key(session))));
    let Some(Some((function, (count, key)))) = chosen else { return };
    let was_dispatching = get!(rl_dispatching);
    set!(rl_dispatching, 1);
    set_state(RL_STATE_DISPATCHING, true);
    program::run_key_function(function, count, key);
    set!(rl_dispatching, was_dispatching);
    set_state(RL_STATE_DISPATCHING | RL_STATE_MACROINPUT, false);
    super::undocumented::rl_discard_argument();
    set!(rl_last_func, Some(function));
    line::end_key();
}
