//! What every export needs: no panic escapes, NULL is an error, and signals wait their turn.

use super::completion::Completer;
use crate::abi::GetLine;
use crate::display::Columns;
use crate::driver::Session;
use crate::error::{Error, Result};
use crate::sys::locale;
use crate::sys::process::{errno, set_errno};
use crate::sys::signals::Mask;
use crate::sys::stdio::Stream;
use libc::{FILE, c_char, c_int};
use std::ffi::CStr;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

/// What a `GetLine *` points to. A completion callback holds a pointer to `completer` while it
/// calls functions on `session`, so the two are never borrowed together.
pub struct Handle {
    pub session: Session,
    pub completer: Completer,
}

/// Runs `work`, turning a panic into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Error::new(libc::EIO, "Internal error in libtecla")))
}

/// Moves a new object to the heap, or gives NULL and sets `errno`.
pub fn create<T>(make: impl FnOnce() -> Result<T>) -> *mut T {
    // Our copy of the standard library is private, so this does not touch a Rust host's hook.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    guarded(make)
        .map_or_else(|error| refuse(error.errno, std::ptr::null_mut()), |object| Box::into_raw(Box::new(object)))
}

/// Frees an object, and gives the NULL that every destructor returns.
///
/// # Safety
/// `object` must be NULL or come from `create`, and is not used again.
pub unsafe fn destroy<T>(object: *mut T) -> *mut T {
    if !object.is_null() {
        // SAFETY: as the caller promises.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(unsafe { Box::from_raw(object) })));
    }
    std::ptr::null_mut()
}

/// Sets `errno`, and gives `result`.
pub fn refuse<T>(errno: c_int, result: T) -> T {
    set_errno(errno);
    result
}

/// Runs `work` with the program's signal handlers held back, and keeps the `errno` that it sets.
pub fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    let mask = Mask::asynchronous().block();
    let result = work();
    let errno = errno();
    mask.install();
    refuse(errno, result)
}

/// # Safety
/// `gl` must come from `new_GetLine`, and the session must not be borrowed already.
pub unsafe fn session<'a>(gl: *mut GetLine) -> &'a mut Session {
    // SAFETY: as the caller promises.
    unsafe { &mut (*gl.cast::<Handle>()).session }
}

/// Runs `work` on a session. On failure it records the error and gives `failed`; on success
/// `errno` is left alone.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`.
pub unsafe fn with_session<T: Copy>(gl: *mut GetLine, failed: T, work: impl FnOnce(&mut Session) -> Result<T>) -> T {
    // SAFETY: as the caller promises.
    without_signals(|| unsafe { with_session_unmasked(gl, failed, work) })
}

/// As `with_session`, for work that no signal handler can disturb.
///
/// # Safety
/// As for `with_session`.
pub unsafe fn with_session_unmasked<T: Copy>(
    gl: *mut GetLine,
    failed: T,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> T {
    if gl.is_null() {
        return refuse(libc::EINVAL, failed);
    }
    // SAFETY: it is not NULL, and the edge holds no borrow while C code runs.
    let session = unsafe { session(gl) };
    let found = errno();
    guarded(|| work(session)).map(|result| refuse(found, result)).unwrap_or_else(|error| {
        session.report().record(&error);
        failed
    })
}

/// As `with_session`, for the functions that return 0 or 1.
///
/// # Safety
/// As for `with_session`.
pub unsafe fn try_session(gl: *mut GetLine, work: impl FnOnce(&mut Session) -> Result<()>) -> c_int {
    // SAFETY: as the caller promises.
    unsafe { with_session(gl, 1, |session| work(session).map(|()| 0)) }
}

/// As `try_session`, for work that cannot fail.
///
/// # Safety
/// As for `with_session`.
pub unsafe fn change_session(gl: *mut GetLine, work: impl FnOnce(&mut Session)) -> c_int {
    let infallible = |session: &mut Session| {
        work(session);
        Ok(())
    };
    // SAFETY: as the caller promises.
    unsafe { try_session(gl, infallible) }
}

/// # Safety
/// `string` must be NULL, or a C string that outlives the result.
#[inline(always)]
pub unsafe fn optional<'a>(string: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: as the caller promises.
    (!string.is_null()).then(|| unsafe { CStr::from_ptr(string) }.to_bytes())
}

/// The first `length` bytes of a string that need not end there; all of it if that is negative.
///
/// # Safety
/// As for `optional`, except that the string needs no NUL within `length` bytes.
#[inline(always)]
pub unsafe fn prefix<'a>(string: *const c_char, length: c_int) -> Option<&'a [u8]> {
    // SAFETY: strnlen stops at the NUL or the length, and that many bytes are readable.
    (!string.is_null()).then(|| unsafe {
        let length = count(length).map_or_else(|| libc::strlen(string), |length| libc::strnlen(string, length));
        std::slice::from_raw_parts(string.cast(), length)
    })
}

/// A copy of a string that may be one of our own, handed back in.
///
/// # Safety
/// As for `optional`.
pub unsafe fn copied(string: *const c_char) -> Option<zeroize::Zeroizing<Vec<u8>>> {
    // SAFETY: as the caller promises.
    unsafe { optional(string) }.map(|bytes| bytes.to_vec().into())
}

pub fn required<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| Error::invalid(format!("The argument {name} is NULL")))
}

pub fn known<T>(value: Option<T>, name: &str) -> Result<T> {
    value.ok_or_else(|| Error::invalid(format!("The argument {name} is out of range")))
}

/// A count, where a negative one means no limit.
pub fn count(value: c_int) -> Option<usize> {
    usize::try_from(value).ok()
}

pub fn saturated(value: usize) -> c_int {
    c_int::try_from(value).unwrap_or(c_int::MAX)
}

/// Lists names in columns on a stream, and gives 0 or 1.
///
/// # Safety
/// `fp` must be NULL or open, and `item` is called for each index below `items`.
pub unsafe fn list_columns(
    items: c_int,
    item: impl Fn(usize) -> (*const c_char, *const c_char),
    fp: *mut FILE,
    width: c_int,
) -> c_int {
    // SAFETY: as the caller promises.
    let text = |string| unsafe { optional(string) }.unwrap_or_default();
    let listed = guarded(|| {
        // SAFETY: as the caller promises.
        let mut out = required(unsafe { Stream::new(fp) }, "fp")?;
        let items = (0..count(items).unwrap_or(0)).map(item).map(|(name, mark)| (text(name), text(mark))).collect();
        let (encoding, mut listing) = (locale::encoding(), Vec::new());
        if let Some(width @ 1..) = count(width) {
            let columns = Columns::new(items, width, &encoding);
            // libtecla ends these rows so that they also look right on a raw terminal.
            columns.write(0..columns.item_count(), b"\r\n", &mut listing);
        }
        out.write_all(&listing).map_err(|cause| Error::system("Cannot write the list", &cause))
    });
    listed.map_or_else(|error| refuse(error.errno, 1), |()| 0)
}
