//! The C library's extended regular expressions, which are the ones that rlwrap's users write.

use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;

/// It has been compiled, and never moves.
#[derive(Debug)]
pub struct Regex(Box<MaybeUninit<libc::regex_t>>);

impl Regex {
    pub fn new(pattern: &[u8], ignores_case: bool) -> Result<Self, String> {
        let (source, mut compiled) = (CString::new(pattern).unwrap_or_default(), Box::new_uninit());
        let flags = libc::REG_EXTENDED | libc::REG_NOSUB | if ignores_case { libc::REG_ICASE } else { 0 };
        let mut message = [0u8; 200];
        // SAFETY: the pattern is a C string, and regerror writes one within the size that it is given.
        unsafe {
            match libc::regcomp(compiled.as_mut_ptr(), source.as_ptr(), flags) {
                0 => return Ok(Self(compiled)),
                code => libc::regerror(code, compiled.as_ptr(), message.as_mut_ptr().cast(), message.len()),
            }
        };
        let reason = CStr::from_bytes_until_nul(&message).unwrap_or_default().to_string_lossy();
        Err(format!("bad regular expression {source:?}: {reason}"))
    }

    pub fn matches(&self, text: &[u8]) -> bool {
        let text = CString::new(text).unwrap_or_default();
        // SAFETY: it is compiled, the text is a C string, and no places are asked for.
        unsafe { libc::regexec(self.0.as_ptr(), text.as_ptr(), 0, std::ptr::null_mut(), 0) == 0 }
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: it is compiled, and is not used again.
        unsafe { libc::regfree(self.0.as_mut_ptr()) };
    }
}
