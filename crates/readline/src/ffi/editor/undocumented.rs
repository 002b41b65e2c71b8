//! Names that are in neither of GNU's manuals, and that some of Debian's programs import all the same.

use super::access::with_session;
use super::commands::rl_insert;
use super::display;
use super::variables::{rl_arg_sign, rl_explicit_arg, rl_numeric_arg};
use crate::ffi::boundary::{allocated, or_else};
use libc::{c_char, c_int};
use std::ptr::null_mut;
use tecla_core::complete::home_directory;

/// Always 0, as a long line wraps and never scrolls sideways.
#[unsafe(no_mangle)]
pub static mut _rl_horizontal_scroll_mode: c_int = 0;

/// The last screen row of the line as it was last drawn, counted from 0.
#[unsafe(no_mangle)]
pub static mut _rl_vis_botlin: c_int = 0;

static mut HOME: *mut c_char = null_mut();

/// Moves the cursor to the end of the line, if `row` is the line's last screen row. It can move to no other row.
#[unsafe(no_mangle)]
pub extern "C" fn _rl_move_vert(row: c_int) {
    if row >= get!(_rl_vis_botlin) {
        with_session(display::rest_at_end);
    }
}

/// Forgets the count of the key function that is running, so that the commands which it calls get none.
#[unsafe(no_mangle)]
pub extern "C" fn rl_discard_argument() -> c_int {
    set!(rl_explicit_arg, 0);
    set!(rl_numeric_arg, 1);
    set!(rl_arg_sign, 1);
    0
}

/// Inserts a closing bracket. Its partner is marked if the user has asked for that.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_insert_close(count: c_int, key: c_int) -> c_int {
    rl_insert(count, key)
}

/// Returns the value of a variable in the environment, or NULL.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sh_get_env_value(name: *const c_char) -> *mut c_char {
    // SAFETY: the caller vouches for the string, which is not NULL.
    if name.is_null() { null_mut() } else { unsafe { libc::getenv(name) } }
}

/// Returns the user's home directory, which the caller must not free, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sh_get_home_dir() -> *mut c_char {
    if get!(HOME).is_null() {
        set!(HOME, or_else(null_mut(), || home_directory(b"").map_or(null_mut(), |home| allocated(&home))));
    }
    get!(HOME)
}
