//! Which encoding the terminal's text is in. We never call `setlocale` for the program.
//!
//! The program's own locale decides, unless it is the C locale. Then the user's environment does.

use super::alphabet::{Locale, with_codeset};
use crate::text::{Encoding, HighByte, MultiByte, Scheme};
use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;

fn names_utf8(name: &[u8]) -> bool {
    let has = |word: &[u8]| name.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word));
    has(b"utf-8") || has(b"utf8")
}

pub fn encoding() -> Encoding {
    with_codeset(|codeset| match codeset {
        b"" | b"ANSI_X3.4-1968" | b"US-ASCII" | b"ASCII" | b"646" => users_encoding(),
        _ if names_utf8(codeset) => Encoding::Utf8,
        _ => match Scheme::named(codeset) {
            Some(scheme) => Encoding::MultiByte(MultiByte { scheme, alphabet: &Locale::PROGRAMS }),
            None => single_byte(),
        },
    })
}

/// The encoding that the environment names. A program is often in the C locale only because it never asked for another.
fn users_encoding() -> Encoding {
    let chosen = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(std::env::var_os).find(|name| !name.is_empty());
    match chosen.as_deref().map(OsStrExt::as_bytes) {
        None | Some(b"C" | b"POSIX") => Encoding::Unset,
        Some(name) if names_utf8(name) => Encoding::Utf8,
        Some(name) => Locale::multi_byte(name).map_or(Encoding::Unset, Encoding::MultiByte),
    }
}

fn single_byte() -> Encoding {
    Encoding::SingleByte(Arc::new(std::array::from_fn(|index| {
        let byte = 0x80 + index as libc::c_int;
        // SAFETY: the ctype functions take any value of an unsigned char, and `byte` is from 0x80 to 0xff.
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
