//! The exported variables that belong to no one job, and the bits of `rl_readline_state`.

#![allow(dead_code, reason = "the header has bits that match no state of the editor's")]

use super::types::rl_command_func_t;
use libc::{c_char, c_int, c_ulong};

/// The bits of rl_readline_state.
pub const RL_STATE_NONE: c_ulong = 0;
pub const RL_STATE_INITIALIZING: c_ulong = 0x1;
pub const RL_STATE_INITIALIZED: c_ulong = 0x2;
pub const RL_STATE_TERMPREPPED: c_ulong = 0x4;
pub const RL_STATE_READCMD: c_ulong = 0x8;
pub const RL_STATE_METANEXT: c_ulong = 0x10;
pub const RL_STATE_DISPATCHING: c_ulong = 0x20;
pub const RL_STATE_MOREINPUT: c_ulong = 0x40;
pub const RL_STATE_ISEARCH: c_ulong = 0x80;
pub const RL_STATE_NSEARCH: c_ulong = 0x100;
pub const RL_STATE_SEARCH: c_ulong = 0x200;
pub const RL_STATE_NUMERICARG: c_ulong = 0x400;
pub const RL_STATE_MACROINPUT: c_ulong = 0x800;
pub const RL_STATE_MACRODEF: c_ulong = 0x1000;
pub const RL_STATE_OVERWRITE: c_ulong = 0x2000;
pub const RL_STATE_COMPLETING: c_ulong = 0x4000;
pub const RL_STATE_SIGHANDLER: c_ulong = 0x8000;
pub const RL_STATE_UNDOING: c_ulong = 0x10000;
pub const RL_STATE_INPUTPENDING: c_ulong = 0x20000;
pub const RL_STATE_TTYCSAVED: c_ulong = 0x40000;
pub const RL_STATE_CALLBACK: c_ulong = 0x80000;
pub const RL_STATE_VIMOTION: c_ulong = 0x100000;
pub const RL_STATE_MULTIKEY: c_ulong = 0x200000;
pub const RL_STATE_VICMDONCE: c_ulong = 0x400000;
pub const RL_STATE_CHARSEARCH: c_ulong = 0x800000;
pub const RL_STATE_REDISPLAYING: c_ulong = 0x1000000;
pub const RL_STATE_DONE: c_ulong = 0x2000000;
pub const RL_STATE_TIMEOUT: c_ulong = 0x4000000;
pub const RL_STATE_EOF: c_ulong = 0x8000000;

/// What the library is doing, as a sum of the RL_STATE bits.
#[unsafe(no_mangle)]
pub static mut rl_readline_state: c_ulong = RL_STATE_NONE;

/// The version of GNU readline whose interface this is.
#[unsafe(no_mangle)]
pub static mut rl_library_version: *const c_char = c"8.2".as_ptr();

/// That version as a number: the major version in the high byte, and the minor in the low.
#[unsafe(no_mangle)]
pub static mut rl_readline_version: c_int = 0x0802;

/// Always 1. Programs test it to learn whether the interface is GNU's or libedit's smaller one.
#[unsafe(no_mangle)]
pub static mut rl_gnu_readline_p: c_int = 1;

/// 1 in emacs mode, and 0 in vi mode.
#[unsafe(no_mangle)]
pub static mut rl_editing_mode: c_int = 1;

/// 1 while typing inserts, and 0 while it overwrites.
#[unsafe(no_mangle)]
pub static mut rl_insert_mode: c_int = 1;

/// Set it to end the read, which then returns the line as it stands.
#[unsafe(no_mangle)]
pub static mut rl_done: c_int = 0;

/// It is 1 if the last read ended at the end of the input.
#[unsafe(no_mangle)]
pub static mut rl_eof_found: c_int = 0;

/// If it is positive, a read ends as soon as the line has that many bytes.
#[unsafe(no_mangle)]
pub static mut rl_num_chars_to_read: c_int = 0;

/// If it is not 0, Enter on an empty line rubs out the prompt.
#[unsafe(no_mangle)]
pub static mut rl_erase_empty_line: c_int = 0;

/// It is 1 while a key function runs.
#[unsafe(no_mangle)]
pub static mut rl_dispatching: c_int = 0;

/// The function that the previous key ran, or NULL if this key is the line's first.
#[unsafe(no_mangle)]
pub static mut rl_last_func: rl_command_func_t = None;

/// It is 1 if the user typed a count for the key function that is running.
#[unsafe(no_mangle)]
pub static mut rl_explicit_arg: c_int = 0;

/// The size of the count for the key function that is running.
#[unsafe(no_mangle)]
pub static mut rl_numeric_arg: c_int = 1;

/// The sign of that count: 1 or -1.
#[unsafe(no_mangle)]
pub static mut rl_arg_sign: c_int = 1;

/// The last byte of the key whose function is running.
#[unsafe(no_mangle)]
pub static mut rl_executing_key: c_int = 0;

/// All the bytes of that key.
#[unsafe(no_mangle)]
pub static mut rl_executing_keyseq: *mut c_char = std::ptr::null_mut();

/// How many bytes rl_executing_keyseq has.
#[unsafe(no_mangle)]
pub static mut rl_key_sequence_length: c_int = 0;

/// The text of the macro that typed the key whose function is running, or NULL.
#[unsafe(no_mangle)]
pub static mut rl_executing_macro: *mut c_char = std::ptr::null_mut();

pub(in crate::ffi) fn is_vi_mode() -> bool {
    get!(rl_editing_mode) == 0
}

pub(in crate::ffi) fn set_state(bits: c_ulong, is_on: bool) {
    let others = get!(rl_readline_state) & !bits;
    set!(rl_readline_state, if is_on { others | bits } else { others });
}

pub(in crate::ffi) fn is_in_state(bits: c_ulong) -> bool {
    get!(rl_readline_state) & bits != 0
}
