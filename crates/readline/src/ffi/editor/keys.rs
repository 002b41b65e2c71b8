//! The loop of a read: bytes go to the editor, and what it needs of the program is done.

use super::access::with_session;
use super::input::{self, Got};
use super::program::{self, KeyFunction};
use super::reading::Ending;
use super::variables::*;
use super::{display, line, reading, recall, settings, signals, timeout};
use crate::ffi::boundary::Global;
use crate::ffi::completion;
use crate::ffi::keymaps::{mirror, names};
use libc::c_int;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ptr::null_mut;
use std::time::Duration;
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::keys::{self, Appetite, Need};
use tecla_core::driver::stepwise::{self, screen};
use tecla_core::editor::action::{Action, Completing};
use tecla_core::keys::KeymapName;

/// A long burst of input is drawn after this many bytes, to show that it is arriving.
const BURST_BYTES: usize = 4096;

/// The bytes of the latest key, and the text of the macro that it came from. Exported variables point to them.
static EXECUTING: Global<[Vec<u8>; 2]> = Global::new([Vec::new(), Vec::new()]);

/// How long the loop goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patience {
    WholeLine,
    /// It waits for one byte, and then takes only what is ready.
    FirstByte,
    /// It takes only the keys and rows that have been read already.
    None,
}

/// Edits until the line ends, or until `patience` does.
pub(super) fn edit(mut patience: Patience) -> Option<Ending> {
    let (mut bytes, mut got) = ([0; BURST_BYTES], Got::Nothing);
    // The program's own drawing function is called only if something may have changed.
    let (mut undrawn, mut may_have_changed) = (0, false);
    mirror::expect_changes();
    loop {
        signals::rl_check_signals();
        let length = match got {
            Got::Bytes(length) => length.min(bytes.len()),
            Got::Nothing => 0,
            Got::End | Got::Failure => return Some(reading::at_end_of_input(got)),
        };
        let acted = act_on(&bytes[..length]);
        bytes[..length].fill(0);
        let (appetite, has_history_to_read) = match acted {
            Continue(state) => state,
            Break(ending) => return Some(ending),
        };
        (undrawn, may_have_changed) = (undrawn + length, may_have_changed || length > 0);
        if let Some(stuffed) = input::take_stuffed() {
            got = input::as_got(stuffed, &mut bytes);
            continue;
        }
        got = Got::Nothing;

        let ready = input::ready_count();
        let takes_more = match patience {
            Patience::WholeLine | Patience::FirstByte => true,
            // A program that has its own source calls once for each byte.
            Patience::None => undrawn > 0 && undrawn < BURST_BYTES && !input::is_programs(),
        };
        let key_time = if ready == 0 { note_silence(appetite, patience) } else { None };
        if key_time == Some(Duration::ZERO) {
            may_have_changed = true;
            continue;
        }
        if ready == 0 || !takes_more || undrawn >= BURST_BYTES || input::is_programs() {
            if std::mem::take(&mut may_have_changed) || display::is_ours() {
                display::update();
            }
            undrawn = 0;
        }
        if ready == 0 && has_history_to_read {
            with_session(stepwise::line::read_history);
            continue;
        }
        let goes_on = if ready > 0 { takes_more } else { patience != Patience::None };
        if !goes_on && key_time.is_none() {
            return None;
        }
        set_state(RL_STATE_READCMD, true);
        if ready > 0 || input::wait(key_time, patience == Patience::WholeLine) {
            let most = if get!(rl_num_chars_to_read) > 0 { 1 } else { ready.clamp(1, bytes.len()) };
            got = input::read_keys(appetite, &mut bytes[..most]);
            if patience == Patience::FirstByte {
                patience = Patience::None;
            }
        }
        set_state(RL_STATE_READCMD, false);
        if input::is_programs() || !matches!(got, Got::Bytes(_)) {
            mirror::expect_changes();
        }
    }
}

/// Gives how much longer no byte may come before that decides a key, if it ever does.
fn note_silence(appetite: Appetite, patience: Patience) -> Option<Duration> {
    let Appetite::Undecided(_) = appetite else { return None };
    // Between its calls, we cannot wait for a source that is the program's.
    let has_timer = patience == Patience::WholeLine || !input::is_programs();
    let time_left = with_session(|session| keys::note_silence(session, has_timer)).flatten();
    if has_timer || time_left == Some(Duration::ZERO) { time_left } else { None }
}

/// Whether the program has ended the line by other means than a key.
fn ending_without_key() -> Option<Ending> {
    let wanted = get!(rl_num_chars_to_read);
    if get!(rl_done) != 0 || (wanted > 0 && get!(line::rl_end) >= wanted) {
        Some(if get!(rl_eof_found) != 0 { Ending::EndOfInput } else { Ending::Done })
    } else if timeout::has_run_out() {
        Some(Ending::TimedOut)
    } else {
        None
    }
}

/// Gives the editor `bytes`, and serves it until it needs more. Then gives its appetite, and whether the user's journal has
/// more to be read.
fn act_on(mut bytes: &[u8]) -> ControlFlow<Ending, (Appetite, bool)> {
    loop {
        if let Some(ending) = ending_without_key() {
            for &byte in bytes {
                input::rl_stuff_char(byte.into());
            }
            return Break(ending);
        }
        let advanced = with_session(|session| {
            // A key function has read a line of its own, or has removed the callback interface's handler.
            if !stepwise::line::is_open(session) {
                return None;
            }
            mirror::give_to_editor(session);
            recall::give_to_editor(session);
            if !bytes.is_empty() {
                keys::push(session, bytes);
            }
            let need = keys::advance(session);
            display::pass_on_bell(session);
            mirror::take_mode_from_editor(session);
            Some((need, session.archive.has_work()))
        });
        match advanced {
            None => return Break(Ending::Failed),
            Some(None) => {
                if !reading::reopen_line() {
                    return Break(Ending::Failed);
                }
                continue;
            }
            Some(Some((Need::Input(appetite), has_history_to_read))) => {
                if !bytes.is_empty() {
                    line::end_key();
                }
                return ending_without_key().map_or(Continue((appetite, has_history_to_read)), Break);
            }
            Some(Some((Need::Enter, _))) => return Break(Ending::Entered),
            Some(Some((Need::EndOfInput, _))) => return Break(Ending::EndOfInput),
            Some(Some((need, _))) => serve(need),
        }
        bytes = &[];
        mirror::expect_changes();
    }
}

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
        (*key, *text) = ([&sequence[..], b"\0"].concat(), [playing.unwrap_or_default(), b"\0"].concat());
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
