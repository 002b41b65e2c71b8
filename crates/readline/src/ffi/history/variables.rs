//! The exported variables. Programs assign to them at any time, so nothing keeps a copy from one call to the next.

#![allow(non_upper_case_globals, reason = "these are C's names")]

use crate::ffi::boundary::text;
use crate::history::Syntax;
use libc::{c_char, c_int};
use tecla_core::sys::locale;

/// The number by which the user knows the oldest entry.
#[unsafe(no_mangle)]
pub static mut history_base: c_int = 1;

/// How many entries the list has.
#[unsafe(no_mangle)]
pub static mut history_length: c_int = 0;

/// The limit that stifle_history() last set. Only that function may change it.
#[unsafe(no_mangle)]
pub static mut history_max_entries: c_int = 0;

/// The position in the list, as where_history() gives it.
#[unsafe(no_mangle)]
pub static mut history_offset: c_int = 0;

/// If it is not 0, each entry that has a time is written with it. Only with a `history_comment_char` do new entries get one.
#[unsafe(no_mangle)]
pub static mut history_write_timestamps: c_int = 0;

/// The character that starts a reference to an entry. With 0, nothing is expanded.
#[unsafe(no_mangle)]
pub static mut history_expansion_char: c_char = b'!' as c_char;

/// At the start of a line, this character starts a substitution in the previous entry.
#[unsafe(no_mangle)]
pub static mut history_subst_char: c_char = b'^' as c_char;

/// At the start of a word, this character starts a comment, in which nothing is expanded. With 0 there is none.
#[unsafe(no_mangle)]
pub static mut history_comment_char: c_char = 0;

/// The characters that end a word.
#[unsafe(no_mangle)]
pub static mut history_word_delimiters: *mut c_char = c" \t\n;&()|<>".as_ptr().cast_mut();

/// Further characters that end the text in a reference such as `!ls`, or NULL.
#[unsafe(no_mangle)]
pub static mut history_search_delimiter_chars: *mut c_char = std::ptr::null_mut();

/// Before one of these, the expansion character is plain text.
#[unsafe(no_mangle)]
pub static mut history_no_expand_chars: *mut c_char = c" \t\n\r=".as_ptr().cast_mut();

/// If it is not 0, nothing is expanded between single quotes.
#[unsafe(no_mangle)]
pub static mut history_quotes_inhibit_expansion: c_int = 0;

/// The quote that is open when a line starts, or 0. It counts only with `history_quotes_inhibit_expansion`.
#[unsafe(no_mangle)]
pub static mut history_quoting_state: c_int = 0;

/// If it is set, it is given the line and the offset of each reference, and returns non-zero to leave that one alone.
#[unsafe(no_mangle)]
pub static mut history_inhibit_expansion_function: Option<unsafe extern "C" fn(*mut c_char, c_int) -> c_int> = None;

fn character(value: c_char) -> Option<u8> {
    Some(u8::from_ne_bytes(value.to_ne_bytes())).filter(|&byte| byte != 0)
}

pub(super) fn comment_character() -> Option<u8> {
    // SAFETY: no other thread is using the library's variables.
    character(unsafe { history_comment_char })
}

pub(super) fn writes_timestamps() -> bool {
    // SAFETY: no other thread is using the library's variables.
    unsafe { history_write_timestamps != 0 }
}

/// The syntax as it is set now.
///
/// # Safety
/// Each of the variables that point to characters is NULL or a string, which stays as it is while the result is used.
pub(super) unsafe fn syntax<'a>() -> Syntax<'a> {
    // SAFETY: no other thread is using the variables, and the caller vouches for their strings.
    unsafe {
        Syntax {
            expansion: character(history_expansion_char),
            substitution: character(history_subst_char),
            comment: comment_character(),
            word_delimiters: text(history_word_delimiters).unwrap_or_default(),
            search_delimiters: text(history_search_delimiter_chars).unwrap_or_default(),
            never_expanded: text(history_no_expand_chars).unwrap_or_default(),
            quotes_protect: history_quotes_inhibit_expansion != 0,
            open_quote: u8::try_from(history_quoting_state).ok().filter(|quote| b"\"'".contains(quote)),
            scheme: locale::encoding().scheme(),
        }
    }
}
