//! The types of the program's functions for completion, and their constants.

#![allow(non_camel_case_types, reason = "these are C's names")]

use libc::{c_char, c_int};

/// The library never gives this to a quoting function, but programs name it.
#[allow(dead_code, reason = "it is there for the header")]
pub const NO_MATCH: c_int = 0;
/// Tells a quoting function that the text is a whole name.
pub const SINGLE_MATCH: c_int = 1;
/// Tells a quoting function that the text is what several names start with.
pub const MULT_MATCH: c_int = 2;

/// A generator. It is given the word, and 0 on the first call only. It returns the next match from malloc(), or NULL.
pub type rl_compentry_func_t = Option<unsafe extern "C-unwind" fn(*const c_char, c_int) -> *mut c_char>;

/// Is given the word, and its start and end in the line. Returns an array as rl_completion_matches() does.
pub type rl_completion_func_t = Option<unsafe extern "C-unwind" fn(*const c_char, c_int, c_int) -> *mut *mut c_char>;

/// Is given a name, `SINGLE_MATCH` or `MULT_MATCH`, and the open quote, which it may change. Returns a string from malloc().
pub type rl_quote_func_t = Option<unsafe extern "C-unwind" fn(*mut c_char, c_int, *mut c_char) -> *mut c_char>;

/// Is given a name and a number, and returns another form of the name.
pub type rl_dequote_func_t = Option<unsafe extern "C-unwind" fn(*mut c_char, c_int) -> *mut c_char>;

/// Is given an array of matches, from which it may remove some and free them.
pub type rl_compignore_func_t = Option<unsafe extern "C-unwind" fn(*mut *mut c_char) -> c_int>;

/// Is given an array of matches, their number, and the width of the widest.
pub type rl_compdisp_func_t = Option<unsafe extern "C-unwind" fn(*mut *mut c_char, c_int, c_int)>;

/// Is given the line and an offset in it.
pub type rl_linebuf_func_t = Option<unsafe extern "C-unwind" fn(*mut c_char, c_int) -> c_int>;

/// Is given the place of a string from malloc(). It may free the string and put another there, and then returns non-zero.
pub type rl_icppfunc_t = Option<unsafe extern "C-unwind" fn(*mut *mut c_char) -> c_int>;

/// Returns a string that stays the program's, or NULL.
pub type rl_cpvfunc_t = Option<unsafe extern "C-unwind" fn() -> *mut c_char>;
