//! The types and constants of `history.h`.

#![allow(non_camel_case_types, reason = "these are C's names")]

use libc::{c_char, c_int, c_void};

/// The flag in a `HISTORY_STATE` which says that the list has a limit.
pub const HS_STIFLED: c_int = 1;

/// Whatever the program keeps with an entry.
pub type histdata_t = *mut c_void;

/// One entry. It and its two strings come from malloc().
#[repr(C)]
pub struct _hist_entry {
    pub line: *mut c_char,
    /// NULL, or one byte and then a string with the seconds since 1970. That byte is the comment character, even if it is 0.
    pub timestamp: *mut c_char,
    pub data: histdata_t,
}

pub type HIST_ENTRY = _hist_entry;

/// A list and its position, so that a program can switch between several.
#[repr(C)]
pub struct _hist_state {
    pub entries: *mut *mut HIST_ENTRY,
    pub offset: c_int,
    pub length: c_int,
    /// How many pointers `entries` has room for.
    pub size: c_int,
    pub flags: c_int,
}

pub type HISTORY_STATE = _hist_state;
