//! The functions and variables of `tilde.h`.

#![allow(non_upper_case_globals, non_camel_case_types, reason = "these are C's names")]

use crate::ffi::boundary::{allocated, or_else, taken, terminated, text, texts};
use crate::tilde;
use libc::c_char;
use std::ptr::null_mut;
use tecla_core::sys::users;

/// Is given a user's name. Returns a directory from malloc(), or NULL.
pub type tilde_hook_func_t = Option<unsafe extern "C-unwind" fn(*mut c_char) -> *mut c_char>;

static mut USUAL_PREFIXES: [*const c_char; 3] = [c" ~".as_ptr(), c"\t~".as_ptr(), std::ptr::null()];
static mut USUAL_SUFFIXES: [*const c_char; 3] = [c" ".as_ptr(), c"\n".as_ptr(), std::ptr::null()];

/// If it is set, it is asked for a user's home directory before the password database is.
#[unsafe(no_mangle)]
pub static mut tilde_expansion_preexpansion_hook: tilde_hook_func_t = None;

/// If it is set, it is asked for the home directory of a user whom the password database lacks.
#[unsafe(no_mangle)]
pub static mut tilde_expansion_failure_hook: tilde_hook_func_t = None;

/// Strings that end in a tilde which tilde_expand() is to replace, and then NULL. At first they are a space or a tab
/// with a tilde after it.
#[unsafe(no_mangle)]
pub static mut tilde_additional_prefixes: *mut *mut c_char = (&raw mut USUAL_PREFIXES).cast();

/// Strings that end a user's name for tilde_expand(), as a slash does, and then NULL. At first they are a space and a
/// newline.
#[unsafe(no_mangle)]
pub static mut tilde_additional_suffixes: *mut *mut c_char = (&raw mut USUAL_SUFFIXES).cast();

fn ask(hook: tilde_hook_func_t, user: &[u8]) -> Option<Vec<u8>> {
    // SAFETY: the hook takes a string, and returns NULL or a string from malloc that is ours to free.
    unsafe { taken(hook?(terminated(user).as_mut_ptr().cast())) }
}

fn home(user: &[u8]) -> Option<Vec<u8>> {
    if user.is_empty() {
        return Some(or_else(None, users::own_home).unwrap_or_default());
    }
    ask(get!(tilde_expansion_preexpansion_hook), user)
        .or_else(|| or_else(None, || users::home_of(user)))
        .or_else(|| ask(get!(tilde_expansion_failure_hook), user))
}

/// `path` with a home directory in place of the tilde that starts it. This may run the program's hooks.
pub(super) fn expanded_path(path: &[u8]) -> Vec<u8> {
    tilde::expand_word(path, &mut home)
}

/// Gives a copy of `string`, for the program to free, in which each word that starts with `~` or `~user` starts with
/// that home directory.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn tilde_expand(string: *const c_char) -> *mut c_char {
    // SAFETY: the program passes NULL or a string, and keeps each variable NULL or an array of strings that ends in NULL.
    let (Some(string), prefixes, suffixes) =
        (unsafe { (text(string), texts(tilde_additional_prefixes), texts(tilde_additional_suffixes)) })
    else {
        return null_mut();
    };
    allocated(&tilde::expand(string, &prefixes, &suffixes, &mut home))
}

/// Gives a copy of `name`, for the program to free, with a home directory in place of the `~` or `~user` that starts it.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn tilde_expand_word(name: *const c_char) -> *mut c_char {
    // SAFETY: the program passes NULL or a string.
    unsafe { text(name) }.map_or(null_mut(), |name| allocated(&expanded_path(name)))
}
