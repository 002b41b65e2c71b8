//! What every export needs: no panic escapes, NULL is an error, and signals and cancels wait their turn.

use libc::{c_char, c_int};
use std::ffi::CStr;
use std::sync::Once;
use tecla_core::error::{Error, Result};
use tecla_core::sys::process::set_errno;

pub use tecla_core::edge::{guarded, without_panics, without_signals};

/// Moves a new object to the heap, or gives NULL and sets `errno`.
pub fn create<T>(make: impl FnOnce() -> Result<T>) -> *mut T {
    // Our copy of the standard library is private, so this does not touch a Rust host's hook.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    // The object is boxed at once, as each frame that passed it on would hold a copy, and the stack may be small.
    match guarded(|| make().map(Box::new)) {
        Ok(object) => Box::into_raw(object),
        Err(error) => refuse(error.errno, std::ptr::null_mut()),
    }
}

/// Frees an object, and gives the NULL that every destructor returns.
///
/// # Safety
/// `object` must be NULL or come from `create`, and is not used again.
pub unsafe fn destroy<T>(object: *mut T) -> *mut T {
    if !object.is_null() {
        // SAFETY: `create` made the pointer from a box, and the caller will not use it again.
        let object = unsafe { Box::from_raw(object) };
        let _ = guarded(|| {
            drop(object);
            Ok(())
        });
    }
    std::ptr::null_mut()
}

/// Sets `errno`, and gives `result`.
pub fn refuse<T>(errno: c_int, result: T) -> T {
    set_errno(errno);
    result
}

/// # Safety
/// `string` must be NULL, or a C string that outlives the result.
#[inline(always)]
pub unsafe fn optional<'a>(string: *const c_char) -> Option<&'a [u8]> {
    if string.is_null() {
        return None;
    }
    // SAFETY: the string is not NULL, so by the caller's promise it ends in a NUL and outlives the result.
    Some(unsafe { CStr::from_ptr(string) }.to_bytes())
}

/// The first `length` bytes of a string that need not end there; all of it if that is negative.
///
/// # Safety
/// `string` must be NULL, or be readable up to its NUL or for `length` bytes, and outlive the result.
#[inline(always)]
pub unsafe fn prefix<'a>(string: *const c_char, length: c_int) -> Option<&'a [u8]> {
    if string.is_null() {
        return None;
    }
    // SAFETY: strnlen stops at the NUL or the length, and that many bytes are readable.
    unsafe {
        let length = match count(length) {
            Some(most) => libc::strnlen(string, most),
            None => libc::strlen(string),
        };
        Some(std::slice::from_raw_parts(string.cast(), length))
    }
}

/// A copy of a string that may be one of our own, handed back in.
///
/// # Safety
/// `string` must be NULL or a C string.
pub unsafe fn copied(string: *const c_char) -> Option<zeroize::Zeroizing<Vec<u8>>> {
    // SAFETY: the caller promises NULL or a C string, and the borrow ends with the copy.
    unsafe { optional(string) }.map(|bytes| bytes.to_vec().into())
}

#[cold]
#[inline(never)]
fn bad_argument(name: &str, fault: &str) -> Error {
    Error::invalid(format!("The argument {name} is {fault}"))
}

pub fn required<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| bad_argument(name, "NULL"))
}

pub fn known<T>(value: Option<T>, name: &str) -> Result<T> {
    value.ok_or_else(|| bad_argument(name, "out of range"))
}

/// A count, where a negative one means no limit.
pub fn count(value: c_int) -> Option<usize> {
    usize::try_from(value).ok()
}

pub fn saturated(value: usize) -> c_int {
    c_int::try_from(value).unwrap_or(c_int::MAX)
}
