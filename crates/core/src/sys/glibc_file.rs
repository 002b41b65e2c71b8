//! The layout of glibc's `FILE`. Programs compile the macros of its <stdio.h> against this, so it cannot change.

// Other systems do not lend rows, and so use only part of this.
#![cfg_attr(not(all(target_env = "gnu", target_os = "linux", not(tecla_posix))), allow(dead_code))]

use libc::{c_int, c_long, c_void, wchar_t};

/// Whether a `FILE` has this layout.
pub const IS_KNOWN: bool = cfg!(all(target_env = "gnu", target_os = "linux", not(tecla_posix)));

pub const UNBUFFERED: c_int = 0x2;
pub const READ_ONLY: c_int = 0x8;
/// Set while the stream reads what `ungetc` pushed back. The main area has then changed places with the saved one.
pub const IN_BACKUP: c_int = 0x100;
pub const LINE_BUFFERED: c_int = 0x200;

/// Where a stream has got to in its bytes, or in its wide characters.
#[repr(C)]
pub struct Areas<T> {
    pub read_next: *const T,
    pub read_end: *const T,
    pub read_start: *const T,
    _write: [*const T; 3],
    pub buffer: *const T,
    pub buffer_end: *const T,
    pub saved_start: *const T,
    _backup: *const T,
    pub saved_end: *const T,
}

#[repr(C)]
pub struct GlibcFile {
    pub flags: c_int,
    pub bytes: Areas<u8>,
    _markers_and_chain: [*const c_void; 2],
    _descriptor_and_flags: [c_int; 2],
    _old_offset: c_long,
    _column_and_short_buffer: [u16; 2],
    _lock: *const c_void,
    _offset: i64,
    _conversion: *const c_void,
    /// Means nothing once the stream has been used for bytes.
    pub wide: *mut Areas<wchar_t>,
}
