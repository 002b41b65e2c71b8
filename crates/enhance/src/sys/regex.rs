//! The C library's extended regular expressions, which are the ones that rlwrap's users write.
//!
//! A `Regex` owns one compiled expression, from `new` until it is dropped.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::NonNull;

// These are in regex.c.
unsafe extern "C" {
    fn enhance_compile_regex(
        pattern: *const c_char,
        ignores_case: c_int,
        message: *mut c_char,
        size: usize,
    ) -> *mut c_void;
    fn enhance_regex_matches(regex: *const c_void, text: *const c_char) -> c_int;
    fn enhance_free_regex(regex: *mut c_void);
}

#[derive(Debug)]
pub struct Regex(NonNull<c_void>);

impl Regex {
    pub fn new(pattern: &[u8], ignores_case: bool) -> Result<Self, String> {
        let source = CString::new(pattern).unwrap_or_default();
        let mut message = [0u8; 200];
        // SAFETY: the pattern is a C string, and the message is written within the size that is given.
        let compiled = unsafe {
            enhance_compile_regex(source.as_ptr(), ignores_case.into(), message.as_mut_ptr().cast(), message.len())
        };
        let reason = CStr::from_bytes_until_nul(&message).unwrap_or_default().to_string_lossy();
        NonNull::new(compiled).map(Self).ok_or_else(|| format!("bad regular expression {source:?}: {reason}"))
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        let text = CString::new(text).unwrap_or_default();
        // SAFETY: `self.0` came from enhance_compile_regex and has not been freed, and `text` is a C string.
        unsafe { enhance_regex_matches(self.0.as_ptr(), text.as_ptr()) != 0 }
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: `self.0` came from enhance_compile_regex, and only this drop frees it.
        unsafe { enhance_free_regex(self.0.as_ptr()) };
    }
}
