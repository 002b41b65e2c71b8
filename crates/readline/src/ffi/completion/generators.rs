//! The generators for the names of files and of users.

use super::hooks::{changed_by, dequoted, entry_name};
use super::settings::preferences;
use super::variables::*;
use crate::completion::file_names;
use crate::ffi::boundary::{Global, allocated, or_else, text};
use crate::ffi::tilde::expanded_path;
use libc::{c_char, c_int};
use std::ptr::null_mut;
use tecla_core::edge::without_signals;
use tecla_core::sys::{directory, locale, users};

/// The matches that a generator has yet to give, the last first.
type Remaining = Global<Vec<Vec<u8>>>;

static FILES: Remaining = Global::new(Vec::new());
static USERS: Remaining = Global::new(Vec::new());

/// One call of a generator. The first has `find` find all the matches.
fn next(remaining: &Remaining, word: Option<&[u8]>, state: c_int, find: fn(&[u8]) -> Vec<Vec<u8>>) -> *mut c_char {
    let found = (state == 0).then(|| word.map(find).unwrap_or_default());
    let take = |remaining: &mut Vec<Vec<u8>>| {
        if let Some(found) = found {
            *remaining = found;
            remaining.reverse();
        }
        let Some(next) = remaining.pop() else {
            remaining.shrink_to_fit();
            return null_mut();
        };
        allocated(&next)
    };
    without_signals(|| or_else(null_mut(), || remaining.with(take)))
}

/// The directory to read for the `typed` one, and how the matches are to spell it.
fn directory_for(typed: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let named: &[u8] = if typed.is_empty() { b"." } else { typed };
    let plain = dequoted(named);
    let has_tilde = named.starts_with(b"~");
    // A hook is given the quoting, as it must remove that itself.
    let (read, mut spelling) = if let hook @ Some(_) = get!(rl_directory_rewrite_hook) {
        let given = expanded_path(named);
        (changed_by(hook, &given).unwrap_or(given), plain)
    } else if let hook @ Some(_) = get!(rl_directory_completion_hook)
        && let Some(changed) = changed_by(hook, &expanded_path(named))
    {
        (changed.clone(), changed)
    } else {
        (if has_tilde { expanded_path(&plain) } else { plain.clone() }, plain)
    };
    if has_tilde && get!(rl_complete_with_tilde_expansion) != 0 {
        spelling.clone_from(&read);
    }
    if read == b"." {
        spelling.clear();
    }
    (read, spelling)
}

fn entries(path: &[u8]) -> Vec<Vec<u8>> {
    let mut names = Vec::new();
    // A directory that cannot be read has no matches.
    let _ = directory::for_each_entry(path, |name, _| {
        names.push(name.to_vec());
        true
    });
    names
}

fn find_files(word: &[u8]) -> Vec<Vec<u8>> {
    let (typed_directory, typed_name) = file_names::split(word);
    let (read, spelling) = directory_for(typed_directory);
    let start = if typed_name.is_empty() { Vec::new() } else { dequoted(typed_name) };
    set!(rl_filename_completion_desired, 1);
    let names = Vec::from_iter(or_else(Vec::new(), || entries(&read)).into_iter().map(entry_name));
    or_else(Vec::new(), || {
        let (preferences, encoding) = (preferences(), locale::encoding());
        let fitting = names.iter().filter(|name| file_names::fits(name, &start, &preferences, &encoding));
        fitting.map(|name| file_names::join(&spelling, name)).collect()
    })
}

fn find_users(word: &[u8]) -> Vec<Vec<u8>> {
    let (tilde, start) = word.split_at(usize::from(word.starts_with(b"~")));
    let mut names = or_else(Vec::new(), users::names);
    names.retain(|name| name.starts_with(start));
    if !tilde.is_empty() && !names.is_empty() {
        set!(rl_filename_completion_desired, 1);
    }
    names.iter().map(|name| [tilde, name].concat()).collect()
}

/// A generator of the names of the files that start with `word`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn rl_filename_completion_function(word: *const c_char, state: c_int) -> *mut c_char {
    // SAFETY: the program passes NULL or a string.
    next(&FILES, unsafe { text(word) }, state, find_files)
}

/// A generator of the names of the users that start with `word`. A tilde may come first.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn rl_username_completion_function(word: *const c_char, state: c_int) -> *mut c_char {
    // SAFETY: the program passes NULL or a string.
    next(&USERS, unsafe { text(word) }, state, find_users)
}

/// The old name of rl_filename_completion_function().
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn filename_completion_function(word: *const c_char, state: c_int) -> *mut c_char {
    // SAFETY: the program passes NULL or a string.
    unsafe { rl_filename_completion_function(word, state) }
}

/// The old name of rl_username_completion_function().
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn username_completion_function(word: *const c_char, state: c_int) -> *mut c_char {
    // SAFETY: the program passes NULL or a string.
    unsafe { rl_username_completion_function(word, state) }
}
