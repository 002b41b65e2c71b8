//! The callback interface, for a program that has its own event loop.
//!
//! Such a program calls us only when the terminal is readable. The later rows of an entry are not in the terminal, so while
//! they wait we ask the terminal for its status. Its reply wakes the program.

use super::access::with_session;
use super::keys::{self, Patience};
use super::prompt::rl_set_prompt;
use super::signals::{self, rl_persistent_signal_handlers};
use super::types::rl_vcpfunc_t;
use super::variables::{RL_STATE_CALLBACK, RL_STATE_DISPATCHING, rl_dispatching, set_state};
use super::{display, input, reading, stuffed, terminal};
use libc::c_char;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use tecla_core::driver::stepwise::{line, screen};
use tecla_core::sys::poll::{self, POLLIN};

const STATUS_QUERY: &[u8] = b"\x1b[5n";
const STATUS_REPLY: &[u8] = b"\x1b[0n";
/// How long a reply may take, before the terminal is given back without it.
const REPLY_TIME: Duration = Duration::from_millis(200);

/// The handler that rl_callback_handler_install() was given, or NULL.
#[unsafe(no_mangle)]
pub static mut rl_linefunc: rl_vcpfunc_t = None;

static HAS_ASKED: AtomicBool = AtomicBool::new(false);

/// Whether keys or rows are waiting that the program cannot see.
fn has_work() -> bool {
    stuffed::has_stuffed() || with_session(|session| session.editor.has_work()) == Some(true)
}

fn ask_for_wake_up() {
    // A program's own source would hand us the reply a byte at a time, and leave the rest in the terminal.
    if HAS_ASKED.load(Relaxed) || input::is_programs() {
        return;
    }
    let can_ask = with_session(|session| {
        session.editor.has_work() && screen::can_draw(session) && session.console.tenure.is_held()
    });
    if can_ask == Some(true) && input::ready_count() == 0 {
        HAS_ASKED.store(true, Relaxed);
        display::write(STATUS_QUERY);
    }
}

/// Takes the terminal's reply out of the input, if one is due. Keys that come before it are kept. Says whether one was due.
pub(super) fn take_wake_up() -> bool {
    if !HAS_ASKED.swap(false, Relaxed) {
        return false;
    }
    let (input, mut bytes, mut length) = (terminal::input(), [0; 256], 0);
    while length < bytes.len() && !bytes[..length].ends_with(STATUS_REPLY) && poll::is_ready(input, POLLIN, REPLY_TIME)
    {
        let Ok(1) = input.read(&mut bytes[length..=length]) else { break };
        length += 1;
    }
    stuffed::put_back(bytes[..length].strip_suffix(STATUS_REPLY).unwrap_or(&bytes[..length]));
    true
}

fn start_line() {
    if get!(rl_persistent_signal_handlers) != 0 {
        with_session(line::claim_rows);
        signals::rl_set_signals();
    }
    terminal::prepare();
    reading::start_line();
}

fn start_line_unless_open() {
    if with_session(|session| line::is_open(session)) == Some(false) {
        start_line();
    }
}

/// Makes the terminal ready, shows `prompt`, and returns at once. `handler` will be given each line, which it frees, or NULL
/// at the end of the input.
///
/// # Safety
/// `prompt` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn rl_callback_handler_install(prompt: *const c_char, handler: rl_vcpfunc_t) {
    // SAFETY: the caller vouches for the string.
    unsafe { rl_set_prompt(prompt) };
    set!(rl_linefunc, handler);
    set_state(RL_STATE_CALLBACK, true);
    reading::initialise();
    start_line();
    ask_for_wake_up();
}

/// Acts on the keys that have come. If they end the line, it puts the terminal back, calls the handler, and starts another.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_callback_read_char() {
    if get!(rl_linefunc).is_none() {
        return;
    }
    set!(rl_dispatching, 0);
    set_state(RL_STATE_DISPATCHING, false);
    // The program has jumped out of its handler, so no line was started after the last.
    start_line_unless_open();
    let mut patience = if take_wake_up() || has_work() { Patience::None } else { Patience::FirstByte };
    loop {
        signals::rl_set_signals();
        let Some(ending) = keys::edit(patience) else { break };
        patience = Patience::None;
        let Some(line) = reading::end_line(ending) else { continue };
        reading::return_to_program();
        match get!(rl_linefunc) {
            // SAFETY: the program vouches for the functions that it gives us.
            Some(handler) => unsafe { handler(line) },
            // SAFETY: a key function has removed the handler, so the line, which is NULL or from malloc, is nobody's.
            None => unsafe { libc::free(line.cast()) },
        }
        if get!(rl_linefunc).is_none() {
            return;
        }
        start_line_unless_open();
        if HAS_ASKED.load(Relaxed) || !has_work() {
            break;
        }
    }
    signals::rl_check_signals();
    if get!(rl_persistent_signal_handlers) == 0 {
        signals::rl_clear_signals();
    }
}

/// Puts the terminal back, and forgets the handler. What has been typed stays on the screen.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_callback_handler_remove() {
    set!(rl_linefunc, None);
    set_state(RL_STATE_CALLBACK, false);
    signals::rl_cleanup_after_signal();
}
