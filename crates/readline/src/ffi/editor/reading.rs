//! `readline`, and the start and the end of a line, which the callback interface shares.

use super::access::with_session;
use super::input::Got;
use super::keys::{self, Patience};
use super::program::{self, KeyFunction};
use super::prompt::{self, rl_already_prompted, rl_prompt, rl_set_prompt};
use super::types::rl_hook_func_t;
use super::variables::*;
use super::{callback, commands, display, line, recall, settings, signals, terminal, timeout, undo};
use crate::ffi::boundary::{self, allocated};
use crate::ffi::keymaps::mirror;
use libc::{c_char, c_int};
use std::ptr::null_mut;
use tecla_core::config::{Configurable, Setting};
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::{self, screen};
use tecla_core::text::memory;

/// If it is set, it is called at the start of each line, before the prompt is drawn.
#[unsafe(no_mangle)]
pub static mut rl_startup_hook: rl_hook_func_t = None;

/// If it is set, it is called at the start of each line, after the prompt is drawn.
#[unsafe(no_mangle)]
pub static mut rl_pre_input_hook: rl_hook_func_t = None;

/// Why a line has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The user has pressed Enter, so the cursor goes under the line.
    Entered,
    /// The program has ended the line, and the cursor stays after it.
    Done,
    EndOfInput,
    TimedOut,
    /// The editor has failed, or the input has.
    Failed,
}

/// Reads the user's inputrc if that has not been done, and empties the line. readline() does this by itself.
#[unsafe(no_mangle)]
pub extern "C" fn rl_initialize() -> c_int {
    initialise();
    prompt::drop_message();
    line::assign(b"", 0);
    set!(rl_done, 0);
    0
}

pub(super) fn initialise() {
    if !is_in_state(RL_STATE_INITIALIZED) {
        set_state(RL_STATE_INITIALIZING, true);
        with_session(terminal::attach);
        settings::read_inputrc_again();
        set_state(RL_STATE_INITIALIZING, false);
        set_state(RL_STATE_INITIALIZED, true);
    }
}

fn open_line(session: &mut Session) {
    terminal::attach(session);
    // The prompt takes the place of a line that was abandoned, but follows any other text on its row.
    let replaces_line = session.console.screen().is_showing();
    display::forget_drawing(session);
    settings::show_problems(session);
    mirror::expect_changes();
    mirror::give_to_editor(session);
    recall::start_line(session);
    stepwise::line::start(session, display::hides_line());
    recall::add_entries_since_journal(session);
    if !replaces_line {
        session.console.start_afloat();
    }
    session.editor.outside().set_overwrite(false);
    mirror::take_mode_from_editor(session);
}

/// Starts a line on a terminal that has been made ready: runs the hooks, and draws the prompt.
pub(super) fn start_line() {
    set!(rl_done, 0);
    set!(rl_eof_found, 0);
    set!(rl_last_func, None);
    set_state(RL_STATE_DONE | RL_STATE_EOF | RL_STATE_VICMDONCE | RL_STATE_COMPLETING, false);
    undo::close_groups();
    line::rl_deactivate_mark();
    prompt::drop_message();
    timeout::start();
    signals::start_line();
    with_session(open_line);
    set!(line::rl_mark, 0);
    program::run_hook(get!(rl_startup_hook));
    if get!(rl_already_prompted) != 0 {
        display::rl_on_new_line_with_prompt();
    }
    display::update();
    program::run_hook(get!(rl_pre_input_hook));
}

/// Goes on with the program's copy of the line, after a key function has read a line of its own. False if that fails.
pub(super) fn reopen_line() -> bool {
    let (Some(text), cursor) = (memory::joined(&[line::text()]), line::cursor()) else { return false };
    terminal::prepare();
    signals::rl_set_signals();
    let mark = get!(line::rl_mark);
    let is_open = with_session(open_line).is_some();
    line::assign(&text, cursor);
    set!(line::rl_mark, mark);
    undo::rl_free_undo_list();
    is_open
}

/// The last line of a file needs no newline. A terminal that has hung up enters nothing, as its user never pressed Enter.
pub(super) fn at_end_of_input(got: Got) -> Ending {
    let is_last_line = matches!(got, Got::End) && !line::text().is_empty();
    if timeout::has_run_out() {
        Ending::TimedOut
    } else if is_last_line && with_session(|session| session.console.is_terminal()) == Some(false) {
        Ending::Entered
    } else {
        Ending::EndOfInput
    }
}

/// Ends the line that the user has entered, or that the program has ended. `None` if the editor refuses it.
fn take_line(session: &mut Session, moves_below: bool) -> Option<*mut c_char> {
    // Our own drawing is left for the editor to finish, as it shows only the first of several rows.
    if !moves_below {
        display::rest_at_end(session);
    } else if (!session.console.screen().is_showing() || !display::echoes()) && display::enter_moves_down(session) {
        display::leave_line(session);
    }
    if !stepwise::line::enter(session, moves_below) {
        return None;
    }
    recall::keep_blank_row(session);
    let text = session.report.text();
    Some(allocated(text.strip_suffix(b"\n").unwrap_or(text)))
}

fn give_up_line(session: &mut Session, ending: Ending) {
    // GNU's library goes to a new row at the end of the input only if bracketed paste is on, and programs that switch
    // that off write the newline themselves.
    let marks_pastes = screen::can_draw(session) && session.editor.settings().is_on(Setting::BracketedPaste);
    if ending == Ending::EndOfInput && marks_pastes && session.console.tenure.is_held() {
        display::leave_line(session);
    } else if ending == Ending::TimedOut && marks_pastes {
        // The drawing is remembered, so that the next prompt takes its place.
        display::rest_at_end(session);
    } else {
        display::rest_at_end(session);
        display::forget_drawing(session);
    }
    stepwise::line::give_up(session);
    screen::send(session);
}

/// Ends a line that the program is to get, and gives that. `None` if the editor has refused it.
fn accept_line(is_entered: bool) -> Option<*mut c_char> {
    let is_erased = is_entered && line::text().is_empty() && get!(rl_erase_empty_line) != 0;
    let is_showing = with_session(|session| session.console.screen().is_showing()) == Some(true);
    if is_erased {
        display::rl_clear_visible_line();
    } else if is_entered && !(is_showing && display::is_ours()) {
        display::update();
    }
    // A program that draws the line itself works out from the cursor where the line ends on the screen.
    let cursor = line::cursor();
    let result = with_session(|session| take_line(session, is_entered && !is_erased)).unwrap_or(Some(null_mut()))?;
    // SAFETY: the result is NULL or a string that has just been made.
    line::assign(unsafe { boundary::text(result) }.unwrap_or_default(), cursor);
    if is_entered {
        set!(rl_last_func, Some(commands::rl_newline as KeyFunction));
    }
    Some(result)
}

/// Ends a line that the program is not given. What was typed stays in `rl_line_buffer`, where a program looks after a timeout.
fn abandon_line(ending: Ending) {
    let (text, cursor) = (memory::joined(&[line::text()]).unwrap_or_default(), line::cursor());
    with_session(|session| give_up_line(session, ending));
    line::assign(&text, cursor);
}

/// Ends the line, and gives what the program is to get. `None` if the editor has refused it, so that editing goes on.
pub(super) fn end_line(ending: Ending) -> Option<*mut c_char> {
    let has_line = matches!(ending, Ending::Entered | Ending::Done);
    let result = if has_line {
        accept_line(ending == Ending::Entered)
    } else {
        abandon_line(ending);
        Some(null_mut())
    };
    set!(rl_done, result.is_some().into());
    set!(rl_eof_found, (!has_line).into());
    set_state(RL_STATE_DONE, result.is_some());
    set_state(RL_STATE_EOF, !has_line);
    if result.is_some() {
        recall::end_line();
    }
    result
}

/// After a line has ended, gives the program the terminal and its signal handlers.
pub(super) fn return_to_program() {
    terminal::restore();
    if signals::rl_pending_signal() == libc::SIGINT {
        signals::rl_callback_sigcleanup();
    }
    signals::rl_clear_signals();
    with_session(stepwise::line::leave_rows);
}

/// The line and the prompt of a read whose key function is reading a line of its own.
struct OuterLine {
    text: Vec<u8>,
    cursor: usize,
    mark: c_int,
    prompt: *mut c_char,
}

impl OuterLine {
    fn set_aside() -> Option<Self> {
        let text = memory::joined(&[line::text()])?;
        let outer = Self { text, cursor: line::cursor(), mark: get!(line::rl_mark), prompt: get!(rl_prompt) };
        set!(rl_prompt, null_mut());
        // The inner prompt goes where the key function has left the cursor, and not over the outer one.
        display::rl_on_new_line();
        Some(outer)
    }

    fn put_back(self) {
        // SAFETY: the prompt is NULL or a string from malloc, which nothing else refers to.
        unsafe {
            rl_set_prompt(self.prompt);
            libc::free(self.prompt.cast());
        }
        line::assign(&self.text, self.cursor);
        set!(line::rl_mark, self.mark);
        set!(rl_done, 0);
        set!(rl_eof_found, 0);
        set!(rl_dispatching, 1);
    }
}

/// Shows `prompt`, lets the user edit a line, and returns it without its newline. The caller frees it. At the end of the input
/// it returns NULL.
///
/// # Safety
/// `prompt` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn readline(prompt: *const c_char) -> *mut c_char {
    let outer = if program::is_in_key_function() { OuterLine::set_aside() } else { None };
    set!(rl_dispatching, 0);
    set_state(RL_STATE_DISPATCHING, false);
    callback::take_wake_up();
    // SAFETY: the caller vouches for the string.
    unsafe { rl_set_prompt(prompt) };
    initialise();
    with_session(stepwise::line::claim_rows);
    // The handlers come first, so that no signal can leave the terminal raw.
    signals::rl_set_signals();
    terminal::prepare();
    start_line();
    let line = loop {
        if let Some(line) = keys::edit(Patience::WholeLine).and_then(end_line) {
            break line;
        }
    };
    return_to_program();
    if let Some(outer) = outer {
        outer.put_back();
    }
    line
}
