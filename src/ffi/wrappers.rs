//! gl_hide_line - edit lines on behalf of another program
//!
//! tools/generate/pages/gl_hide_line.md has the rest of its manual page.

use super::boundary::{copied, count, known, required};
use super::handle::{try_session, with_session};
use crate::abi::{GetLine, GlKeepFlags};
use libc::{c_char, c_int, c_uint};
use tecla_core::history::{Format, Repeats};

/// Rubs out the line in progress, if it is shown, and leaves the cursor after its prompt. You may
/// then write anything to the terminal. The next drawing, of this line or a new one, takes the
/// prompt then in force to be on the screen already, with the cursor after it. In server mode it
/// fails with EAGAIN while output is still waiting; call it again.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_hide_line(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &|session| session.renderer().hide_line()) }
}

/// Returns the length of the text that later reads will take without a key: the rest of an entry or
/// of a paste, with a newline after each row that has been entered. As much as fits is copied to
/// `buffer`, with a NUL, unless that is NULL. If `take` is non-zero, the reads will not get it.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_waiting_text(
    gl: *mut GetLine,
    buffer: *mut c_char,
    size: usize,
    take: c_int,
) -> usize {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `buffer` is NULL or has `size` bytes.
    unsafe {
        with_session(gl, 0, |session| {
            Ok(session.with_waiting_text(take != 0, &mut |text| {
                if !buffer.is_null() && size > 0 {
                    let length = text.len().min(size - 1);
                    buffer.cast::<u8>().copy_from_nonoverlapping(text.as_ptr(), length);
                    buffer.add(length).write(0);
                }
            }))
        })
    }
}

/// Keeps the history in `filename` as persistent-history does in a file of its own: each line is
/// added as it is entered, and several processes may share the file. It stays in the format that it
/// has. Nothing is taken out of it, unless `max_entries` is not negative. `flags` are GlKeepFlags.
/// Call it before the first read, in place of gl_load_history() and gl_save_history().
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_keep_history(
    gl: *mut GetLine,
    filename: *const c_char,
    max_entries: c_int,
    flags: c_uint,
) -> c_int {
    let format = if flags & GlKeepFlags::GLK_PLAIN as c_uint == 0 { Format::Libtecla } else { Format::Plain };
    let repeats = [Repeats::NotInARow, Repeats::All, Repeats::None].get(flags as usize >> 1).copied();
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `filename` is NULL or a C string.
    unsafe {
        try_session(gl, &|session| {
            let (name, repeats) = (required(copied(filename), "filename")?, known(repeats, "flags")?);
            session.archive.keep_in_named(&name, format, count(max_entries), repeats)
        })
    }
}
