//! gl_get_line - read a line from the user, with editing
//!
//! tools/generate/pages/gl_get_line.md has the rest of its manual page.

use super::boundary::{create, destroy, refuse};
use super::edge;
use super::handle::{Handle, with_session};
use crate::abi::*;
use libc::{c_char, c_int, size_t};
use std::ptr::{null, null_mut};
use tecla_core::driver::{Job, Outcome, Session, Status};
use tecla_core::text::whole_characters;

/// libtecla refuses shorter lines, and programs may rely on the error.
const SHORTEST_LINE_LIMIT: usize = 10;

/// Makes an editor for stdin and stdout. Lines hold up to `linelen` bytes, which must be at least
/// 10, and the history up to `histlen` bytes; 0 means no history. Returns NULL and sets errno on
/// failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn new_GetLine(linelen: size_t, histlen: size_t) -> *mut GetLine {
    if linelen < SHORTEST_LINE_LIMIT || c_int::try_from(linelen).is_err() {
        return refuse(libc::ENOMEM, null_mut());
    }
    create(|| Ok(Handle::new(Session::new(linelen, histlen)?))).cast()
}

/// Restores the terminal, frees the editor, and returns NULL. Do not call it from a callback.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn del_GetLine(gl: *mut GetLine) -> *mut GetLine {
    // SAFETY: `gl` is NULL or comes from new_GetLine, no read is in progress, and the program does not use it again.
    unsafe {
        if let Some(handle) = Handle::of(gl) {
            handle.editor().close();
        }
        destroy(gl.cast::<Handle>()).cast()
    }
}

/// Shows `prompt`, lets the user edit a line, and returns it with its newline. A line that fills
/// all `linelen` bytes has no room for one. The line stays valid until the next read, and may be
/// passed to it. NULL means that there is no line; gl_return_status() says why.
///
/// Editing starts from `start_line`, if that is not NULL, with the cursor at byte `start_pos`, or
/// at the end if that is negative. A NULL prompt repeats the last one. A newline in the prompt
/// starts a row. Its colour sequences and OSC strings, and text between the bytes 1 and 2, are sent
/// as they are and take no room.
///
/// Unless input and output are both terminals, this reads as fgets() would from the same FILE,
/// with no prompt and no history.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_get_line(
    gl: *mut GetLine,
    prompt: *const c_char,
    start_line: *const c_char,
    start_pos: c_int,
) -> *mut c_char {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    let Some(handle) = (unsafe { Handle::of(gl) }) else { return refuse(libc::EINVAL, null_mut()) };
    // SAFETY: one thread reads at a time, the program keeps its streams open, and each string is NULL or a C string.
    let has_line = unsafe {
        (!handle.editor().alert().is_interrupted() && handle.shortcut().take_line())
            || matches!(edge::run(gl, Job::Line, prompt, start_line, start_pos), Outcome::Line { .. })
    };
    if has_line { handle.shortcut().line() } else { null_mut() }
}

/// Reads one byte, and gives it as `gl_query_char` and `gl_read_char` do.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`, no other thread may be reading from it, and `prompt` must be NULL or a C string.
unsafe fn read_byte(gl: *mut GetLine, job: Job, prompt: *const c_char) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, no other thread is reading from it, and `prompt` is NULL or a C
    // string.
    match unsafe { edge::run(gl, job, prompt, null(), -1) } {
        // Programs compare the result with a char, but byte 255 must not pass for EOF.
        Outcome::Byte(0xff) => 0xff,
        Outcome::Byte(byte) => c_int::from(byte as c_char),
        _ => libc::EOF,
    }
}

/// Shows `prompt`, waits for one key, shows it, and returns it as a char would hold it; of a
/// multi-byte character, that is the first byte. Enter gives `defchar`. Returns EOF if there is no
/// key. In server mode this discards a line in progress.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_query_char(gl: *mut GetLine, prompt: *const c_char, defchar: c_char) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, no other thread is reading from it, and `prompt` is NULL or a C
    // string.
    unsafe { read_byte(gl, Job::Query { default: defchar as u8 }, prompt) }
}

/// Reads one byte, showing nothing and leaving any line in progress alone, so callbacks may use
/// it. Returns EOF if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_read_char(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and no other thread is reading from it.
    unsafe { read_byte(gl, Job::Byte, null()) }
}

/// Says why the last read returned.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_return_status(gl: *mut GetLine) -> GlReturnStatus {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    match unsafe { with_session(gl, Status::Failed, |session| Ok(session.report.status())) } {
        Status::Entered => GlReturnStatus::GLR_NEWLINE,
        Status::Blocked => GlReturnStatus::GLR_BLOCKED,
        Status::Signalled => GlReturnStatus::GLR_SIGNAL,
        Status::TimedOut => GlReturnStatus::GLR_TIMEOUT,
        Status::WatcherGaveUp => GlReturnStatus::GLR_FDABORT,
        Status::Aborted => GlReturnStatus::GLR_ABORTED,
        Status::EndOfInput => GlReturnStatus::GLR_EOF,
        Status::Failed => GlReturnStatus::GLR_ERROR,
        Status::Interrupted => GlReturnStatus::GLR_INTERRUPTED,
    }
}

/// Describes the last error. If `buff` is not NULL, as much as fits in `n` bytes is copied there
/// and `buff` is returned; otherwise the result lasts until the next error.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_error_message(gl: *mut GetLine, buff: *mut c_char, n: size_t) -> *const c_char {
    let give = |message: *const c_char| {
        if buff.is_null() || n == 0 {
            return message;
        }
        // SAFETY: the message is a C string, and the program promises that `buff` has room for `n` bytes.
        unsafe {
            let length = whole_characters(std::ffi::CStr::from_ptr(message).to_bytes(), n - 1).len();
            buff.copy_from(message, length);
            buff.add(length).write(0);
        }
        buff
    };
    if gl.is_null() {
        return refuse(libc::EINVAL, give(c"The GetLine is NULL".as_ptr()));
    }
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { with_session(gl, null(), |session| Ok(give(session.report.message()))) }
}

/// With `enable` 0, later lines are hidden: they are not shown, and reach neither the history,
/// the kill ring nor undo. 1 shows them again, and -1 changes nothing. Returns the previous mode.
/// After a hidden line the cursor stays on the prompt's row, unless there is a mask or the editor
/// is on a socket.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_echo_mode(gl: *mut GetLine, enable: c_int) -> c_int {
    let switch = |session: &mut Session| Ok(session.switch_echo((enable >= 0).then_some(enable != 0)).into());
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { with_session(gl, 1, switch) }
}

/// Gives the version of the interface, 1.6.3. Any argument may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn libtecla_version(major: *mut c_int, minor: *mut c_int, micro: *mut c_int) {
    for (place, value) in [(major, TECLA_MAJOR_VER), (minor, TECLA_MINOR_VER), (micro, TECLA_MICRO_VER)] {
        if !place.is_null() {
            // SAFETY: a pointer of the program's that is not NULL points to an int.
            unsafe { place.write(value) };
        }
    }
}
