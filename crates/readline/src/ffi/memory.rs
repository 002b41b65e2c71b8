//! The allocation functions that programs take from readline. Unlike GNU's, they return NULL when there is no memory.

use libc::c_void;

/// Allocates as malloc() does.
#[unsafe(no_mangle)]
pub extern "C" fn xmalloc(bytes: usize) -> *mut c_void {
    // SAFETY: malloc takes a plain number.
    unsafe { libc::malloc(bytes) }
}

/// Changes the size of `memory`, as realloc() does.
///
/// # Safety
/// `memory` is NULL or from malloc().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn xrealloc(memory: *mut c_void, bytes: usize) -> *mut c_void {
    // SAFETY: the caller vouches that the memory is NULL or from malloc.
    unsafe { libc::realloc(memory, bytes) }
}

/// Frees `memory`, as free() does.
///
/// # Safety
/// `memory` is NULL or from malloc().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn xfree(memory: *mut c_void) {
    // SAFETY: the caller vouches that the memory is NULL or from malloc.
    unsafe { libc::free(memory) }
}

/// Frees memory that a function of this library has returned.
///
/// # Safety
/// `memory` is NULL or from malloc().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_free(memory: *mut c_void) {
    // SAFETY: the caller vouches that the memory is NULL or from malloc.
    unsafe { libc::free(memory) }
}
