//! The exported variables. Programs assign to them at any time, so nothing keeps a copy from one call to the next.

#![allow(non_upper_case_globals, reason = "these are C's names")]

use super::types::*;
use crate::ffi::boundary::{allocated, text};
use libc::{c_char, c_int};
use std::ptr::null;

/// A copy of the characters that a variable points to, or `None` for NULL. A hook cannot free a copy.
macro_rules! characters {
    ($variable:path) => {{
        // SAFETY: the program keeps the variable NULL or a string, and no other thread is using it.
        unsafe { $crate::ffi::boundary::text($variable) }.map(<[u8]>::to_vec)
    }};
}

pub(super) use characters;

/// The generator of matches. With NULL, the matches are the names of files.
#[unsafe(no_mangle)]
pub static mut rl_completion_entry_function: rl_compentry_func_t = None;

/// If it is set, menu completion uses it in place of `rl_completion_entry_function`.
#[unsafe(no_mangle)]
pub static mut rl_menu_completion_entry_function: rl_compentry_func_t = None;

/// If it is set, it is asked for the matches first. When it returns NULL, the generator is asked.
#[unsafe(no_mangle)]
pub static mut rl_attempted_completion_function: rl_completion_func_t = None;

/// `rl_attempted_completion_function` sets this to non-zero if the generator is not to be asked.
#[unsafe(no_mangle)]
pub static mut rl_attempted_completion_over: c_int = 0;

/// The characters that end a word, unless `rl_completer_word_break_characters` is set.
#[unsafe(no_mangle)]
pub static mut rl_basic_word_break_characters: *const c_char = c" \t\n\"\\'`@$><=;|&{(".as_ptr();

/// The characters that end a word. If it is NULL when the library starts, it becomes `rl_basic_word_break_characters`.
#[unsafe(no_mangle)]
pub static mut rl_completer_word_break_characters: *const c_char = null();

/// If it is set, it may return the characters that end a word in this one completion. If it moves rl_point back,
/// the word starts there.
#[unsafe(no_mangle)]
pub static mut rl_completion_word_break_hook: rl_cpvfunc_t = None;

/// When one of these is the break before a word, it also follows the completed word.
#[unsafe(no_mangle)]
pub static mut rl_basic_quote_characters: *const c_char = c"\"'".as_ptr();

/// The characters that open and close quotes, between which a word does not end. With NULL, nothing is quoted.
#[unsafe(no_mangle)]
pub static mut rl_completer_quote_characters: *const c_char = null();

/// The breaks that stay at the start of the word that the completer is given.
#[unsafe(no_mangle)]
pub static mut rl_special_prefixes: *const c_char = null();

/// If it is set, it returns non-zero for a break that is quoted and so ends no word.
#[unsafe(no_mangle)]
pub static mut rl_char_is_quoted_p: rl_linebuf_func_t = None;

/// A file's name that holds one of these is quoted when it is inserted.
#[unsafe(no_mangle)]
pub static mut rl_filename_quote_characters: *const c_char = null();

/// Quotes a file's name. At first it is a function that puts the first of `rl_completer_quote_characters` before the
/// name.
#[unsafe(no_mangle)]
pub static mut rl_filename_quoting_function: rl_quote_func_t = Some(open_quote);

/// If it is set, it is given a typed file name and the open quote, and returns the name without quoting, from malloc().
#[unsafe(no_mangle)]
pub static mut rl_filename_dequoting_function: rl_dequote_func_t = None;

/// If it is set, it may remove matches that are the names of files.
#[unsafe(no_mangle)]
pub static mut rl_ignore_some_completions_function: rl_compignore_func_t = None;

/// If it is set, it may change the directory of a typed file name, both for reading and in the line.
#[unsafe(no_mangle)]
pub static mut rl_directory_completion_hook: rl_icppfunc_t = None;

/// If it is set, it may change the directory that is read, while the line keeps what was typed. It takes the place of
/// `rl_directory_completion_hook`.
#[unsafe(no_mangle)]
pub static mut rl_directory_rewrite_hook: rl_icppfunc_t = None;

/// If it is set, it may change a match before the type of that file is looked up.
#[unsafe(no_mangle)]
pub static mut rl_filename_stat_hook: rl_icppfunc_t = None;

/// If it is set, it is given each name in a directory and its length. It returns that string, or another from malloc().
#[unsafe(no_mangle)]
pub static mut rl_filename_rewrite_hook: rl_dequote_func_t = None;

/// If it is set, it is called in place of listing several matches.
#[unsafe(no_mangle)]
pub static mut rl_completion_display_matches_hook: rl_compdisp_func_t = None;

/// The user is asked before this many matches or more are listed. With 0 or less there is no question.
#[unsafe(no_mangle)]
pub static mut rl_completion_query_items: c_int = 100;

/// If it is not 0, a match that repeats the one before is dropped.
#[unsafe(no_mangle)]
pub static mut rl_ignore_completion_duplicates: c_int = 1;

/// If it is 0, matches keep the order in which they were made.
#[unsafe(no_mangle)]
pub static mut rl_sort_completion_matches: c_int = 1;

/// If it is not 0, rl_complete() inserts its key. It follows the setting disable-completion.
#[unsafe(no_mangle)]
pub static mut rl_inhibit_completion: c_int = 0;

/// If it is not 0, a completed file name has the home directory in place of its tilde. It follows the setting
/// expand-tilde.
#[unsafe(no_mangle)]
pub static mut rl_complete_with_tilde_expansion: c_int = 0;

/// If it is not 0, a list shows a mark of each file's type. It follows the setting visible-stats.
#[unsafe(no_mangle)]
pub static mut rl_visible_stats: c_int = 0;

/// Follows the setting mark-directories.
#[unsafe(no_mangle)]
pub static mut _rl_complete_mark_directories: c_int = 1;

/// Follows the setting completion-prefix-display-length.
#[unsafe(no_mangle)]
pub static mut _rl_completion_prefix_display_length: c_int = 0;

/// Follows the setting print-completions-horizontally.
#[unsafe(no_mangle)]
pub static mut _rl_print_completions_horizontally: c_int = 0;

/// Tells the completer what is to be done: the argument of rl_complete_internal(), or `%` in menu completion.
#[unsafe(no_mangle)]
pub static mut rl_completion_type: c_int = 0;

/// Tells the completer the last byte of the key that asked for completion.
#[unsafe(no_mangle)]
pub static mut rl_completion_invoking_key: c_int = 0;

/// Tells the completer the quote that is open, or 0.
#[unsafe(no_mangle)]
pub static mut rl_completion_quote_character: c_int = 0;

/// Is not 0 if the line has a quote or a backslash before the cursor.
#[unsafe(no_mangle)]
pub static mut rl_completion_found_quote: c_int = 0;

/// What follows an only match at the end of the line, or 0. It is a space whenever a completer is called.
#[unsafe(no_mangle)]
pub static mut rl_completion_append_character: c_int = b' ' as c_int;

/// A completer sets this to non-zero if `rl_completion_append_character` is not to be added.
#[unsafe(no_mangle)]
pub static mut rl_completion_suppress_append: c_int = 0;

/// A completer sets this to non-zero if an open quote is not to be closed.
#[unsafe(no_mangle)]
pub static mut rl_completion_suppress_quote: c_int = 0;

/// If it is not 0, a link to a directory gets its slash at once. It has the value of the setting
/// mark-symlinked-directories whenever a completer is called.
#[unsafe(no_mangle)]
pub static mut rl_completion_mark_symlink_dirs: c_int = 0;

/// A completer sets this to non-zero if its matches are the names of files.
#[unsafe(no_mangle)]
pub static mut rl_filename_completion_desired: c_int = 0;

/// A completer sets this to 0 if the names of files are not to be quoted.
#[unsafe(no_mangle)]
pub static mut rl_filename_quoting_desired: c_int = 1;

/// Opens a quote before `name`. It is closed when the name is whole.
unsafe extern "C-unwind" fn open_quote(name: *mut c_char, _: c_int, quote: *mut c_char) -> *mut c_char {
    let opening = characters!(rl_completer_quote_characters).and_then(|quotes| quotes.first().copied());
    // SAFETY: the caller passes NULL or a string, and NULL or the place of a character.
    let (name, quote) = unsafe { (text(name).unwrap_or_default(), quote.as_mut()) };
    if let (Some(quote), Some(opening)) = (quote, opening) {
        *quote = opening as c_char;
    }
    allocated(&[opening.as_slice(), name].concat())
}
