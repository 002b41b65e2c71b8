//! The characters of a multi-byte locale, as the C library's wide-character functions see them.
//!
//! We never change the program's locale. Another one is put in force on this thread alone, and only for the length of
//! one question about a character.

use super::files;
use crate::text::{Alphabet, MultiByte, Scheme};
use libc::{c_char, c_int, size_t, wchar_t};
use std::ffi::{CStr, CString};
use std::sync::{Mutex, PoisonError};

/// Room for any system's `mbstate_t`, whose initial state is all zeros.
type ShiftState = [u64; 16];

unsafe extern "C" {
    fn mbrtowc(wide: *mut wchar_t, bytes: *const c_char, length: size_t, state: *mut ShiftState) -> size_t;
    fn wcrtomb(bytes: *mut c_char, wide: wchar_t, state: *mut ShiftState) -> size_t;
    safe fn wcwidth(wide: wchar_t) -> c_int;
    safe fn iswalnum(wide: wchar_t) -> c_int;
    safe fn towupper(wide: wchar_t) -> wchar_t;
    safe fn towlower(wide: wchar_t) -> wchar_t;
    #[cfg(not(target_os = "netbsd"))]
    fn uselocale(locale: usize) -> usize;
}

/// Looks at the name of this thread's character set.
pub(super) fn with_codeset<T>(look: impl FnOnce(&[u8]) -> T) -> T {
    // SAFETY: nl_langinfo never gives NULL, and its C string lasts until the locale changes, which `look` does not do.
    look(unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }.to_bytes())
}

/// The address of a `locale_t` that is never freed, or 0 for the program's own locale.
#[cfg_attr(target_os = "netbsd", expect(dead_code))]
pub struct Locale(usize);

impl Locale {
    pub const PROGRAMS: Self = Self(0);

    /// The locale of this name, if it is a multi-byte one. Loading is slow, so each locale is kept.
    pub fn multi_byte(name: &[u8]) -> Option<MultiByte> {
        static KNOWN: Mutex<Vec<(Vec<u8>, &Locale)>> = Mutex::new(Vec::new());
        // The C library would load it from files.
        files::check_available().ok()?;
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let alphabet = match known.iter().find(|(known_name, _)| known_name == name) {
            Some(&(_, locale)) => locale,
            None => {
                let c_name = CString::new(name).ok()?;
                // SAFETY: `c_name` is a C string, and a null base asks for a new locale object.
                let loaded = unsafe { libc::newlocale(libc::LC_CTYPE_MASK, c_name.as_ptr(), std::ptr::null_mut()) };
                let locale: &Self = Box::leak(Box::new(Self(loaded as usize)));
                known.push((name.to_vec(), locale));
                locale
            }
        };
        let scheme = alphabet.in_force(|| with_codeset(Scheme::named))?;
        Some(MultiByte { scheme, alphabet })
    }

    /// Runs `work` under this locale. NetBSD cannot switch one thread's locale, so there only the program's counts.
    fn in_force<T>(&self, work: impl FnOnce() -> T) -> T {
        #[cfg(not(target_os = "netbsd"))]
        if self.0 != 0 {
            // SAFETY: the address came from newlocale, and that locale is never freed.
            let previous = unsafe { uselocale(self.0) };
            let result = work();
            // SAFETY: `previous` is what uselocale said that this thread was using a moment ago.
            unsafe { uselocale(previous) };
            return result;
        }
        work()
    }

    /// Asks a question about the wide form of `character`. `None` unless the bytes are exactly one character.
    fn about<T>(&self, character: &[u8], ask: impl FnOnce(wchar_t) -> Option<T>) -> Option<T> {
        self.in_force(|| {
            let mut wide = 0;
            // SAFETY: `character` is readable for its length, and a zeroed `ShiftState` is a valid mbstate_t.
            let length = unsafe { mbrtowc(&mut wide, character.as_ptr().cast(), character.len(), &mut [0; 16]) };
            if length == character.len() { ask(wide) } else { None }
        })
    }
}

impl Alphabet for Locale {
    fn width(&self, character: &[u8]) -> Option<usize> {
        self.about(character, |wide| usize::try_from(wcwidth(wide)).ok())
    }

    fn is_alphanumeric(&self, character: &[u8]) -> bool {
        self.about(character, |wide| Some(iswalnum(wide) != 0)) == Some(true)
    }

    fn in_case(&self, character: &[u8], upper: bool) -> Option<Vec<u8>> {
        self.about(character, |wide| {
            let changed = if upper { towupper(wide) } else { towlower(wide) };
            let mut bytes = [0u8; 32];
            // SAFETY: no character takes more than MB_LEN_MAX bytes, which is at most 32.
            let length = unsafe { wcrtomb(bytes.as_mut_ptr().cast(), changed, &mut [0; 16]) };
            bytes.get(..length).map(<[u8]>::to_vec)
        })
    }
}
