//! Where bytes come from: the program's own function, or `rl_instream`.

use super::access::with_session;
use super::signals::{self, Woken, rl_check_signals, rl_pending_signal};
use super::stuffed::{rl_pending_input, take_stuffed};
use super::types::{READERR, rl_getc_func_t, rl_hook_func_t};
use super::variables::{RL_STATE_DONE, is_in_state, rl_done};
use super::{commands, program, terminal, timeout};
use libc::{EOF, FILE, c_int};
use std::io::ErrorKind;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::time::Duration;
use tecla_core::driver::stepwise::keys::{self, Appetite};
use tecla_core::sys::descriptor::Descriptor;
use tecla_core::sys::stdio::Stream;

/// The function that gives the next byte of a stream, or EOF.
#[unsafe(no_mangle)]
pub static mut rl_getc_function: rl_getc_func_t = Some(rl_getc);

/// If it is set, it is called about ten times a second while no key comes.
#[unsafe(no_mangle)]
pub static mut rl_event_hook: rl_hook_func_t = None;

/// If it is set, it is called when a signal has interrupted the wait for a key.
#[unsafe(no_mangle)]
pub static mut rl_signal_event_hook: rl_hook_func_t = None;

/// If it is set, it says whether rl_getc_function has a byte ready, by returning more than 0.
#[unsafe(no_mangle)]
pub static mut rl_input_available_hook: rl_hook_func_t = None;

static EVENT_MICROSECONDS: AtomicI32 = AtomicI32::new(100_000);

/// Sets how long a wait for a key lasts between calls of rl_event_hook, unless it is negative. Returns the previous time.
#[unsafe(no_mangle)]
pub extern "C" fn rl_set_keyboard_input_timeout(microseconds: c_int) -> c_int {
    if microseconds < 0 { EVENT_MICROSECONDS.load(Relaxed) } else { EVENT_MICROSECONDS.swap(microseconds, Relaxed) }
}

/// Whether bytes come through a function of the program's.
pub(super) fn is_programs() -> bool {
    let ours: unsafe extern "C-unwind" fn(*mut FILE) -> c_int = rl_getc;
    get!(rl_getc_function).is_some_and(|function| !std::ptr::fn_addr_eq(function, ours))
}

/// How many bytes are known to be ready. Of the program's own source we know only what its hook says.
pub(super) fn ready_count() -> usize {
    if is_programs() {
        (program::run_hook(get!(rl_input_available_hook)) > Some(0)).into()
    } else {
        terminal::input().waiting_bytes().unwrap_or(0)
    }
}

/// Acts on a signal that has interrupted a wait.
fn after_signal() {
    rl_check_signals();
    program::run_hook(get!(rl_signal_event_hook));
}

/// Waits for no longer than `limit` or the line's time, and says whether a byte is ready. If it `runs_events`, it also ends
/// after calling `rl_event_hook`.
pub(super) fn wait(limit: Option<Duration>, runs_events: bool) -> bool {
    let event_hook = if runs_events { get!(rl_event_hook) } else { None };
    let period = event_hook.map(|_| Duration::from_micros(EVENT_MICROSECONDS.load(Relaxed).unsigned_abs().into()));
    if is_programs() && limit.is_none() && period.is_none() {
        // The program's function does the waiting.
        return true;
    }
    let limit = [limit, period, timeout::time_left()].into_iter().flatten().min();
    match signals::wait(terminal::input(), limit) {
        Woken::Readable => return true,
        Woken::TimeIsUp => {
            // A line that the event hook ends is left as Enter leaves it.
            if program::run_hook(event_hook).is_some() && get!(rl_done) != 0 && !is_in_state(RL_STATE_DONE) {
                commands::rl_newline(1, b'\n'.into());
            }
        }
        Woken::Signalled => after_signal(),
    }
    is_programs() && ready_count() > 0
}

/// What came of trying to read.
#[derive(Clone, Copy)]
pub(super) enum Got {
    Bytes(usize),
    Nothing,
    End,
    Failure,
}

fn read(input: Descriptor, room: &mut [u8]) -> Got {
    match input.read(room) {
        Ok(0) => Got::End,
        Ok(count) => Got::Bytes(count),
        Err(cause) if matches!(cause.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => Got::Nothing,
        Err(_) => Got::Failure,
    }
}

/// Puts a result of `rl_getc_function` at the start of `room`.
pub(super) fn as_got(result: c_int, room: &mut [u8]) -> Got {
    match (result, room) {
        (EOF, _) => Got::End,
        (..0, _) | (_, []) => Got::Failure,
        (byte, [first, ..]) => {
            *first = byte as u8;
            Got::Bytes(1)
        }
    }
}

fn call_getc() -> c_int {
    let Some((input, _)) = terminal::streams() else { return READERR };
    // SAFETY: the program vouches for the functions that it gives us, and for the stream.
    unsafe { get!(rl_getc_function).unwrap_or(rl_getc)(input.as_raw()) }
}

/// Fills `room`, which is no larger than what is ready, as far as the editor's appetite says that the line goes on.
pub(super) fn read_keys(mut appetite: Appetite, room: &mut [u8]) -> Got {
    if is_programs() {
        let result = call_getc();
        // The function may have returned only because of a signal that we have yet to act on.
        return if result < 0 && rl_pending_signal() != 0 { Got::Nothing } else { as_got(result, room) };
    }
    let (input, mut length) = (terminal::input(), 0);
    // An interrupt empties the terminal's queue, so that another read would wait.
    while length < room.len() && rl_pending_signal() == 0 {
        let end = room.len().min(length + appetite.safe_read());
        let count = match read(input, &mut room[length..end]) {
            Got::Bytes(count) => count,
            other if length == 0 => return other,
            _ => break,
        };
        length += count;
        if !room[length - count..length].iter().all(|&byte| appetite.goes_on_after(byte)) {
            break;
        }
    }
    Got::Bytes(length)
}

/// Waits for the next byte of a stream's descriptor, and returns it, or else EOF or READERR. Signals are acted on meanwhile.
///
/// # Safety
/// `stream` is NULL or an open stream.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn rl_getc(stream: *mut FILE) -> c_int {
    // SAFETY: the caller vouches for the stream.
    let Some(input) = (unsafe { Stream::new(stream) }).map(Stream::descriptor) else { return READERR };
    let mut byte = [0];
    while !timeout::has_run_out() {
        match signals::wait(input, timeout::time_left()) {
            Woken::TimeIsUp => {}
            Woken::Signalled => {
                after_signal();
                if signals::has_ended_input() {
                    return EOF;
                }
            }
            Woken::Readable => match read(input, &mut byte) {
                Got::Bytes(_) => return byte[0].into(),
                Got::Nothing => {}
                Got::End | Got::Failure => return EOF,
            },
        }
    }
    READERR
}

/// Returns the next byte of input, or else EOF or READERR. While it waits it calls rl_event_hook.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_read_key() -> c_int {
    if get!(rl_pending_input) == 0
        && let Some(Some(byte)) = with_session(keys::take_byte)
    {
        return byte.into();
    }
    loop {
        if let Some(byte) = take_stuffed() {
            return byte;
        }
        if get!(rl_event_hook).is_none() || timeout::has_run_out() || ready_count() > 0 || wait(None, true) {
            return call_getc();
        }
        if get!(rl_done) != 0 {
            return b'\n'.into();
        }
    }
}
