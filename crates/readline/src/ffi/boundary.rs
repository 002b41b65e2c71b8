//! Strings on their way to and from C, and keeping panics from it.

use libc::c_char;
use std::cell::RefCell;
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

/// An array of `pointers` with a NULL after them, for the program to free, or NULL if there is no memory.
pub(super) fn allocated_array<T>(pointers: &[*mut T]) -> *mut *mut T {
    // SAFETY: calloc takes plain numbers.
    let array = unsafe { libc::calloc(pointers.len() + 1, size_of::<*mut T>()) }.cast::<*mut T>();
    if !array.is_null() {
        // SAFETY: `array` is new, and has room for the pointers.
        unsafe { array.copy_from_nonoverlapping(pointers.as_ptr(), pointers.len()) };
    }
    array
}

/// State of ours that C never sees. It is used only while signals are held off and panics are stopped.
pub(super) struct Global<T>(RefCell<T>);

// SAFETY: the program must not call the library from two threads at once.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    pub(super) const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    pub(super) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.borrow_mut())
    }
}

/// The strings of an array that ends in NULL.
///
/// # Safety
/// `array` is NULL, or such an array, whose strings stay as they are for `'a`.
pub(super) unsafe fn texts<'a>(array: *const *mut c_char) -> Vec<&'a [u8]> {
    if array.is_null() {
        return Vec::new();
    }
    // SAFETY: the array is read only up to its NULL, and the caller vouches for its strings.
    (0..).map_while(|index| unsafe { text(*array.add(index)) }).collect()
}

/// A copy of a string that the program has handed over, which is then freed.
///
/// # Safety
/// `string` is NULL, or a string from malloc that nothing else uses.
pub(super) unsafe fn taken(string: *mut c_char) -> Option<Vec<u8>> {
    // SAFETY: the caller vouches for the string, which is not used once it is freed.
    unsafe {
        let copy = text(string).map(<[u8]>::to_vec);
        libc::free(string.cast());
        copy
    }
}

/// `text` and a NUL, to lend to the program.
pub(super) fn terminated(text: &[u8]) -> Vec<u8> {
    [text, b"\0"].concat()
}
