//! Which encoding the terminal's text is in. We never call `setlocale` for the program.

use crate::text::{Encoding, HighByte};
use std::ffi::CStr;
use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;

fn names_utf8(name: &[u8]) -> bool {
    let has = |word: &[u8]| name.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word));
    has(b"utf-8") || has(b"utf8")
}

pub fn encoding() -> Encoding {
    // SAFETY: nl_langinfo gives a C string, valid until the locale changes; we use it at once.
    let codeset = unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }.to_bytes();
    if names_utf8(codeset) {
        return Encoding::Utf8;
    }
    if matches!(codeset, b"" | b"ANSI_X3.4-1968" | b"US-ASCII" | b"ASCII" | b"646") {
        // The C locale, often only because the program never asked for the user's.
        let chosen =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(std::env::var_os).find(|name| !name.is_empty());
        return if chosen.is_some_and(|name| names_utf8(name.as_bytes())) { Encoding::Utf8 } else { Encoding::Ascii };
    }
    Encoding::SingleByte(Arc::new(std::array::from_fn(|index| {
        let byte = 0x80 + index as libc::c_int;
        // SAFETY: each takes any value of an unsigned char.
        unsafe {
            HighByte {
                printable: libc::isprint(byte) != 0,
                alphanumeric: libc::isalnum(byte) != 0,
                upper: libc::toupper(byte) as u8,
                lower: libc::tolower(byte) as u8,
            }
        }
    })))
}
