//! The types and constants of `readline.h`.

use libc::{FILE, c_char, c_int};

/// A function that a key can be bound to. It is given the count, and the last byte of the key.
pub type rl_command_func_t = Option<unsafe extern "C-unwind" fn(c_int, c_int) -> c_int>;
pub type rl_hook_func_t = Option<unsafe extern "C-unwind" fn() -> c_int>;
pub type rl_getc_func_t = Option<unsafe extern "C-unwind" fn(*mut FILE) -> c_int>;
pub type rl_voidfunc_t = Option<unsafe extern "C-unwind" fn()>;
pub type rl_vintfunc_t = Option<unsafe extern "C-unwind" fn(c_int)>;
pub type rl_vcpfunc_t = Option<unsafe extern "C-unwind" fn(*mut c_char)>;

/// What rl_getc() and rl_read_key() return after an error or a timeout.
pub const READERR: c_int = -2;
