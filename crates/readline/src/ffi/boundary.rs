//! Strings on their way to and from C, and keeping panics from it.

use libc::c_char;
use std::ffi::CStr;
use std::sync::Once;
use tecla_core::edge::guarded;

/// # Safety
/// `string` is NULL, or a string that stays as it is for `'a`.
pub(super) unsafe fn text<'a>(string: *const c_char) -> Option<&'a [u8]> {
    if string.is_null() {
        return None;
    }
    // SAFETY: it is not NULL, so the caller vouches that it is a string that lasts.
    Some(unsafe { CStr::from_ptr(string) }.to_bytes())
}

/// A string for the program to free, or NULL if there is no memory.
pub(super) fn allocated(text: &[u8]) -> *mut c_char {
    // SAFETY: malloc takes a plain number.
    let string = unsafe { libc::malloc(text.len() + 1) }.cast::<u8>();
    if !string.is_null() {
        // SAFETY: `string` is new, and has room for the text and a NUL.
        unsafe {
            string.copy_from_nonoverlapping(text.as_ptr(), text.len());
            string.add(text.len()).write(0);
        }
    }
    string.cast()
}

/// Runs `work` where no cancel can act. After a panic, which prints nothing, the result is `fallback`.
pub(super) fn or_else<T>(fallback: T, work: impl FnOnce() -> T) -> T {
    // Our copy of the standard library is private, so this does not touch a Rust host's hook.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    guarded(|| Ok(work())).unwrap_or(fallback)
}
