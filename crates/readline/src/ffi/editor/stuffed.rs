//! The keys that the program puts before the user's.

use super::access::with_session;
use super::variables::{RL_STATE_INPUTPENDING, set_state};
use crate::ffi::boundary::{Global, or_else, text};
use libc::{c_char, c_int};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tecla_core::edge::without_signals;

/// If it is not 0, it is the next byte to be read.
#[unsafe(no_mangle)]
pub static mut rl_pending_input: c_int = 0;

/// The manual's limit on `rl_stuff_char`.
const MOST_STUFFED: usize = 512;

static STUFFED: Global<VecDeque<c_int>> = Global::new(VecDeque::new());
/// Saves each key the system calls that would hold signals off.
static HAS_STUFFED: AtomicBool = AtomicBool::new(false);

fn with_stuffed<T: Default>(work: impl FnOnce(&mut VecDeque<c_int>) -> T) -> T {
    let noting = |stuffed: &mut VecDeque<c_int>| {
        let result = work(stuffed);
        HAS_STUFFED.store(!stuffed.is_empty(), Relaxed);
        result
    };
    without_signals(|| or_else(T::default(), || STUFFED.with(noting)))
}

pub(super) fn has_stuffed() -> bool {
    get!(rl_pending_input) != 0 || HAS_STUFFED.load(Relaxed)
}

/// The next byte or EOF that the program has put before the user's, if any.
pub(super) fn take_stuffed() -> Option<c_int> {
    match get!(rl_pending_input) {
        0 if HAS_STUFFED.load(Relaxed) => with_stuffed(VecDeque::pop_front),
        0 => None,
        pending => {
            rl_clear_pending_input();
            Some(pending)
        }
    }
}

/// Keeps bytes that have been read for the next line, however many they are.
pub(super) fn put_back(bytes: &[u8]) {
    if !bytes.is_empty() {
        with_stuffed(|stuffed| stuffed.extend(bytes.iter().map(|&byte| c_int::from(byte))));
    }
}

/// Adds a byte to those that are read before the user's. Returns 1, or 0 if 512 are waiting already.
#[unsafe(no_mangle)]
pub extern "C" fn rl_stuff_char(byte: c_int) -> c_int {
    let stuff = |stuffed: &mut VecDeque<c_int>| {
        let has_room = stuffed.len() < MOST_STUFFED;
        if has_room {
            stuffed.push_back(byte);
        }
        has_room
    };
    with_stuffed(stuff).into()
}

/// Makes `byte` the next to be read.
#[unsafe(no_mangle)]
pub extern "C" fn rl_execute_next(byte: c_int) -> c_int {
    set!(rl_pending_input, byte);
    set_state(RL_STATE_INPUTPENDING, true);
    0
}

/// Takes back rl_execute_next(), if its byte has not been read.
#[unsafe(no_mangle)]
pub extern "C" fn rl_clear_pending_input() -> c_int {
    set!(rl_pending_input, 0);
    set_state(RL_STATE_INPUTPENDING, false);
    0
}

/// Has `keys` typed next, as a macro's are. The string becomes the library's, which frees it.
///
/// # Safety
/// `keys` is NULL or a string from malloc().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_push_macro_input(keys: *mut c_char) {
    // SAFETY: the caller gives up the string, which is freed only after it has been copied.
    unsafe {
        let bytes = text(keys).unwrap_or_default();
        with_session(|session| session.editor.bindings().decoder_mut().inject(bytes, 1));
        libc::free(keys.cast());
    }
}
