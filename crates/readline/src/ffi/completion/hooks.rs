//! Calling the program's functions for names and words. Any of them may call back in, or never return.

use super::types::{MULT_MATCH, SINGLE_MATCH, rl_icppfunc_t};
use super::variables::*;
use crate::completion::insertion::Spelling;
use crate::ffi::boundary::{allocated, taken, terminated, text};
use crate::ffi::editor::line::rl_line_buffer;
use libc::{c_char, c_int};

/// The characters that end a word in this completion.
pub(super) fn word_breaks() -> Vec<u8> {
    // SAFETY: the hook takes nothing, and returns NULL or a string, which is copied at once.
    let chosen = get!(rl_completion_word_break_hook).and_then(|hook| unsafe { text(hook()) }.map(<[u8]>::to_vec));
    let usual =
        || characters!(rl_completer_word_break_characters).or_else(|| characters!(rl_basic_word_break_characters));
    chosen.or_else(usual).unwrap_or_default()
}

pub(super) fn is_quoted(offset: usize) -> bool {
    // SAFETY: the function takes the line, which is a string, and an offset in it.
    get!(rl_char_is_quoted_p).is_some_and(|function| unsafe { function(rl_line_buffer, offset as c_int) != 0 })
}

/// `typed` without its quoting, if the line has any and the program can remove it.
pub(super) fn dequoted(typed: &[u8]) -> Vec<u8> {
    let plain = match get!(rl_filename_dequoting_function) {
        Some(function) if get!(rl_completion_found_quote) != 0 => {
            let quote = get!(rl_completion_quote_character);
            // SAFETY: the function takes a string, and returns NULL or a string from malloc that is ours to free.
            unsafe { taken(function(terminated(typed).as_mut_ptr().cast(), quote)) }
        }
        _ => None,
    };
    plain.unwrap_or_else(|| typed.to_vec())
}

/// The `typed` word as the matches would spell it. Only the names of files come without their quoting.
pub(super) fn plain_word(typed: &[u8]) -> Vec<u8> {
    if quotes_matches() { dequoted(typed) } else { typed.to_vec() }
}

fn quotes_matches() -> bool {
    get!(rl_filename_completion_desired) != 0 && get!(rl_filename_quoting_desired) != 0
}

fn needs_quoting(name: &[u8]) -> bool {
    let is_wanted = quotes_matches() && !get!(rl_completer_quote_characters).is_null();
    is_wanted && characters!(rl_filename_quote_characters).unwrap_or_default().iter().any(|byte| name.contains(byte))
}

/// How a match is to be written after the open `quote`, if any.
pub(super) fn spelt(found: &[u8], is_whole: bool, quote: Option<u8>) -> Spelling {
    match get!(rl_filename_quoting_function) {
        Some(function) if needs_quoting(found) => {
            let (kind, mut quote) = (if is_whole { SINGLE_MATCH } else { MULT_MATCH }, quote.unwrap_or(0) as c_char);
            // SAFETY: the function takes a string and the place of a character, and returns NULL or a string from malloc
            // that is ours to free.
            let quoted = unsafe { taken(function(terminated(found).as_mut_ptr().cast(), kind, &raw mut quote)) };
            Spelling { text: quoted.unwrap_or_else(|| found.to_vec()), quote: (quote != 0).then_some(quote as u8) }
        }
        _ => Spelling { text: found.to_vec(), quote },
    }
}

/// What `hook` makes of `path`, if there is a hook and it says that it has made a change.
pub(super) fn changed_by(hook: rl_icppfunc_t, path: &[u8]) -> Option<Vec<u8>> {
    let (hook, mut string) = (hook?, allocated(path));
    if string.is_null() {
        return None;
    }
    // SAFETY: the hook takes the place of a string from malloc, and leaves NULL or such a string there.
    let (is_changed, result) = unsafe { (hook(&raw mut string) != 0, taken(string)) };
    if is_changed { result } else { None }
}

/// The path at which to look up the type of the file that `path` names.
pub(super) fn path_to_examine(path: Vec<u8>) -> Vec<u8> {
    changed_by(get!(rl_filename_stat_hook), &path).unwrap_or(path)
}

/// The name of a directory's entry, as the user would type it.
pub(super) fn entry_name(name: Vec<u8>) -> Vec<u8> {
    let Some(hook) = get!(rl_filename_rewrite_hook) else { return name };
    let mut string = terminated(&name);
    let given = string.as_mut_ptr().cast();
    // SAFETY: the hook takes a string and its length. It returns that string, NULL, or a string from malloc that is ours
    // to free.
    let rewritten = unsafe {
        let result = hook(given, name.len() as c_int);
        if result == given { text(given).map(<[u8]>::to_vec) } else { taken(result) }
    };
    rewritten.unwrap_or(name)
}
