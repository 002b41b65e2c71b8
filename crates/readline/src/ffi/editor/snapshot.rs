//! Saving the variables that describe a read, and putting them back.

use super::line::{self, rl_end, rl_line_buffer, rl_line_buffer_len, rl_mark, rl_point};
use super::prompt::rl_prompt;
use super::terminal::{rl_instream, rl_outstream};
use super::types::rl_command_func_t;
use super::variables::*;
use super::{signals, stuffed};
use crate::ffi::keymaps::catalogue::{rl_get_keymap, rl_set_keymap};
use crate::ffi::keymaps::tables::Keymap;
use libc::{FILE, c_char, c_int, c_ulong, c_void};
use std::ptr::null_mut;

/// What rl_save_state() fills in. It has the size of GNU's, and the same first members.
#[repr(C)]
pub struct readline_state {
    pub point: c_int,
    pub end: c_int,
    pub mark: c_int,
    pub buflen: c_int,
    pub buffer: *mut c_char,
    pub ul: *mut c_void,
    pub prompt: *mut c_char,
    pub rlstate: c_int,
    pub done: c_int,
    pub kmap: Keymap,
    pub lastfunc: rl_command_func_t,
    pub insmode: c_int,
    pub edmode: c_int,
    pub kseq: *mut c_char,
    pub kseqlen: c_int,
    pub pendingin: c_int,
    pub inf: *mut FILE,
    pub outf: *mut FILE,
    pub unused_macro: *mut c_char,
    pub catchsigs: c_int,
    pub catchsigwinch: c_int,
    pub unused_completion: [*mut c_void; 5],
    pub reserved: [c_char; 64],
}

/// Saves the variables that describe the read: the cursor, the mark, the length, the modes, the keymap and the streams. As in
/// GNU's library, the text of the line is not copied. Returns 0, or -1 if `state` is NULL.
///
/// # Safety
/// `state` is NULL or has room for the structure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_save_state(state: *mut readline_state) -> c_int {
    if state.is_null() {
        return -1;
    }
    let saved = readline_state {
        point: get!(rl_point),
        end: get!(rl_end),
        mark: get!(rl_mark),
        buflen: get!(rl_line_buffer_len),
        buffer: get!(rl_line_buffer),
        ul: null_mut(),
        prompt: get!(rl_prompt),
        rlstate: get!(rl_readline_state) as c_int,
        done: get!(rl_done),
        kmap: rl_get_keymap(),
        lastfunc: get!(rl_last_func),
        insmode: get!(rl_insert_mode),
        edmode: get!(rl_editing_mode),
        kseq: null_mut(),
        kseqlen: 0,
        pendingin: get!(stuffed::rl_pending_input),
        inf: get!(rl_instream),
        outf: get!(rl_outstream),
        unused_macro: null_mut(),
        catchsigs: get!(signals::rl_catch_signals),
        catchsigwinch: get!(signals::rl_catch_sigwinch),
        unused_completion: [null_mut(); 5],
        reserved: [0; 64],
    };
    // SAFETY: the caller vouches for the room, which is not NULL.
    unsafe { state.write(saved) };
    0
}

/// Puts back what rl_save_state() saved. The line and the prompt stay where they are now, since the saved ones may have been
/// freed. Returns 0, or -1 if `state` is NULL.
///
/// # Safety
/// `state` is NULL, or rl_save_state() has filled it in and its keymap still exists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_restore_state(state: *mut readline_state) -> c_int {
    // SAFETY: the caller vouches that the structure is NULL or filled in.
    let Some(state) = (unsafe { state.as_ref() }) else { return -1 };
    set!(rl_end, state.end.min(line::text().len() as c_int));
    set!(rl_point, state.point);
    set!(rl_mark, state.mark);
    // The terminal stays as it is, so the bit that describes it must too.
    let is_prepared = is_in_state(RL_STATE_TERMPREPPED);
    set!(rl_readline_state, c_ulong::from(state.rlstate.cast_unsigned()));
    set_state(RL_STATE_TERMPREPPED, is_prepared);
    set!(rl_done, state.done);
    // SAFETY: the caller vouches for the keymap.
    unsafe { rl_set_keymap(state.kmap) };
    set!(rl_last_func, state.lastfunc);
    set!(rl_insert_mode, state.insmode);
    set!(rl_editing_mode, state.edmode);
    set!(stuffed::rl_pending_input, state.pendingin);
    set!(rl_instream, state.inf);
    set!(rl_outstream, state.outf);
    set!(signals::rl_catch_signals, state.catchsigs);
    set!(signals::rl_catch_sigwinch, state.catchsigwinch);
    0
}
