//! Running the functions that the program has put in our variables and keymaps.

use super::types::{rl_hook_func_t, rl_voidfunc_t};
use libc::c_int;

pub(in crate::ffi) type KeyFunction = unsafe extern "C-unwind" fn(c_int, c_int) -> c_int;

// These are in shims.c.
unsafe extern "C-unwind" {
    fn tecla_run_key_function(function: KeyFunction, count: c_int, key: c_int);
    fn tecla_leave_key_function();
    safe fn tecla_is_in_key_function() -> c_int;
}

/// Runs a hook, if it is set, and gives its result.
pub(super) fn run_hook(hook: rl_hook_func_t) -> Option<c_int> {
    // SAFETY: the program vouches for the functions that it gives us.
    hook.map(|hook| unsafe { hook() })
}

pub(super) fn run_plain(function: rl_voidfunc_t) {
    if let Some(function) = function {
        // SAFETY: the program vouches for the functions that it gives us.
        unsafe { function() }
    }
}

pub(super) fn run_key_function(function: KeyFunction, count: c_int, key: c_int) {
    // SAFETY: the program vouches for the functions that it gives us.
    unsafe { tecla_run_key_function(function, count, key) }
}

/// Jumps back to the end of `run_key_function`, if that is running. What the skipped frames own is leaked.
pub(super) fn leave_key_function() {
    // SAFETY: the session is never borrowed while a key function runs, and the jump is made only to a frame that has been
    // found on the stack.
    unsafe { tecla_leave_key_function() }
}

pub(super) fn is_in_key_function() -> bool {
    tecla_is_in_key_function() != 0
}
