//! gl_save_history - keep, query and store earlier lines
//!
//! tools/generate/pages/gl_save_history.md has the rest of its manual page.

use super::boundary::{copied, count, optional, required, saturated};
use super::handle::{Handle, change_session, try_session, with_session};
use crate::abi::*;
use libc::{FILE, c_char, c_int, c_uint, c_ulong, size_t};
use tecla_core::driver::Session;
use tecla_core::error::Error;
use tecla_core::history::{Entry, HistoryBuffer, write_listing};
use tecla_core::sys::locale;
use tecla_core::sys::stdio::Stream;
use tecla_core::sys::time::Clock;

/// Writes the newest `max_lines` lines, or all if that is negative, each after a header that starts
/// with `comment`. A regular file is replaced in one step, so a failure leaves the old one whole.
/// It keeps its mode and owner, and the format of another editor's that it was loaded in; a new file
/// gets mode 0600. Lines that the user's settings call private are left out.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_save_history(
    gl: *mut GetLine,
    filename: *const c_char,
    comment: *const c_char,
    max_lines: c_int,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `filename` and `comment` are each NULL or a C string.
    unsafe {
        try_session(gl, &|session| {
            session.archive.save(
                required(optional(filename), "filename")?,
                required(optional(comment), "comment")?,
                count(max_lines),
            )
        })
    }
}

/// Replaces the history with that in a file saved with the same `comment`, or in another
/// editor's file: bare lines, or the format of bash, libedit, zsh, fish, tcsh, prompt_toolkit or rustyline.
/// A file that does not exist is empty. If the file is damaged, every line that can be read
/// is loaded, and the call fails with a message that names the first bad one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_load_history(
    gl: *mut GetLine,
    filename: *const c_char,
    comment: *const c_char,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `filename` and `comment` are each NULL or a C string.
    unsafe {
        try_session(gl, &|session| {
            session.archive.load(&required(copied(filename), "filename")?, &required(copied(comment), "comment")?)
        })
    }
}

/// Adds `line` as far as its first newline, or whole if gl_multiline_callback() is in use. Fails
/// with ENOMEM if it is longer than the buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_append_history(gl: *mut GetLine, line: *const c_char) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `line` is NULL or a C string.
    unsafe {
        let line = copied(line);
        try_session(gl, &|session| session.append_history(required(line.as_deref(), "line")?))
    }
}

/// With `enable` 0, entered lines are no longer added unless the program appends them.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_automatic_history(gl: *mut GetLine, enable: c_int) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.archive.set_automatic(enable != 0)) }
}

/// Sets the group that new lines join. The user can recall only lines of this group.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_group_history(gl: *mut GetLine, id: c_uint) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.archive.adjust(|buffer| buffer.set_group(id))) }
}

/// Writes the newest `max_lines` lines, or all if that is negative, of the current group or of all
/// groups. In `fmt`, %H is the line, %N its id, %G its group, %D its date, %T its time and %% a
/// percent sign. On a terminal, control characters in the lines are made visible.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_show_history(
    gl: *mut GetLine,
    fp: *mut FILE,
    fmt: *const c_char,
    all_groups: c_int,
    max_lines: c_int,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, `fmt` is NULL or a C string, and `fp` is NULL or an open stream.
    unsafe {
        try_session(gl, &|session| {
            let (mut out, format) = (required(Stream::new(fp), "fp")?, required(optional(fmt), "fmt")?);
            let on_terminal = out.descriptor().is_terminal().then(locale::encoding);
            write_listing(
                session.archive.buffer(),
                format,
                all_groups != 0,
                count(max_lines),
                on_terminal.as_ref(),
                Clock::new(),
                &mut out,
            )
            .map_err(|cause| Error::system("Cannot write the history", &cause))
        })
    }
}

/// Changes the size of the buffer, keeping the newest lines that fit. 0 means no history.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_resize_history(gl: *mut GetLine, bufsize: size_t) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &|session| session.archive.adjust(|buffer| buffer.resize(bufsize))) }
}

/// Keeps at most `max_lines` lines; a negative number lifts the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_limit_history(gl: *mut GetLine, max_lines: c_int) {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.archive.adjust(|buffer| buffer.limit_lines(count(max_lines)))) };
}

/// Forgets the lines of the current group, or of all groups. Those that this object wrote to the
/// user's persistent history are taken out of that too.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_clear_history(gl: *mut GetLine, all_groups: c_int) {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.archive.clear(all_groups != 0)) };
}

/// With `enable` 0, no lines are added or recalled, but those in the buffer are kept.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_toggle_history(gl: *mut GetLine, enable: c_int) {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.archive.adjust(|buffer| buffer.set_enabled(enable != 0))) };
}

/// Stores what `describe` makes of the history in `*place`, and says whether it made anything.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`, and `place` must be NULL or writable.
unsafe fn report<T>(gl: *mut GetLine, place: *mut T, describe: impl FnOnce(&HistoryBuffer) -> Option<T>) -> bool {
    let store = |session: &mut Session| {
        let place = required(std::ptr::NonNull::new(place), "for the result")?;
        let Some(description) = describe(session.archive.buffer()) else { return Ok(false) };
        // SAFETY: the place is not NULL, so the caller promises that it is writable.
        unsafe { place.write(description) };
        Ok(true)
    };
    // SAFETY: the caller promises that `gl` is NULL or comes from new_GetLine.
    unsafe { with_session(gl, false, store) }
}

/// Stores what `describe` makes of a line in `*place`, and says whether there is such a line.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`, and be in use by no other thread. `place` must be NULL or writable.
#[allow(clippy::useless_conversion, reason = "an unsigned long has 32 bits on some systems")]
unsafe fn look_up<T>(gl: *mut GetLine, id: c_ulong, place: *mut T, describe: fn(Entry) -> T) -> c_int {
    // SAFETY: `gl` is NULL or live, no other thread changes its history, and `place` is written only if it is not NULL.
    unsafe {
        if !place.is_null()
            && let Some(line) = Handle::of(gl).and_then(|handle| handle.shortcut().look_up(id.into()))
        {
            place.write(describe(line));
            return 1;
        }
        report(gl, place, |history| history.lend(id.into()).map(describe)).into()
    }
}

/// Fills `*line` and returns 1 if the line with this id is in the buffer; otherwise returns 0.
#[unsafe(no_mangle)]
#[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions, reason = "a time_t may have 32 bits")]
pub unsafe extern "C-unwind" fn gl_lookup_history(gl: *mut GetLine, id: c_ulong, line: *mut GlHistoryLine) -> c_int {
    let describe = |Entry { text, group, time, .. }: Entry| GlHistoryLine {
        line: text.as_ptr().cast(),
        group,
        timestamp: time.try_into().unwrap_or(-1),
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine, one thread uses its history at a time, and `line` is NULL or writable.
    unsafe { look_up(gl, id, line, describe) }
}

/// The header turns gl_lookup_history into this for a 32-bit program that has 64 bits of time.
/// cbindgen:ignore
#[cfg(two_time_sizes)]
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn gl_lookup_history64(gl: *mut GetLine, id: c_ulong, line: *mut libc::c_void) -> c_int {
    #[repr(C)]
    struct WideLine(*const c_char, c_uint, i64);
    // SAFETY: `gl` is NULL or comes from new_GetLine, one thread uses its history at a time, and `line` is NULL or the wider struct.
    unsafe { look_up(gl, id, line.cast(), |line| WideLine(line.text.as_ptr().cast(), line.group, line.time)) }
}

/// Fills `*state` with the history's settings.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_state_of_history(gl: *mut GetLine, state: *mut GlHistoryState) {
    let describe = |history: &HistoryBuffer| {
        Some(GlHistoryState {
            enabled: history.is_enabled().into(),
            group: history.group(),
            max_lines: history.max_lines().map_or(-1, saturated),
        })
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `state` is NULL or writable.
    unsafe { report(gl, state, describe) };
}

/// Fills `*range` with the oldest and newest ids, and the number of lines. Clearing a group leaves
/// gaps between the ids.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_range_of_history(gl: *mut GetLine, range: *mut GlHistoryRange) {
    let describe = |history: &HistoryBuffer| {
        let entries = history.lines();
        let [oldest, newest] =
            [entries.oldest(), entries.newest()].map(|entry| entry.map_or(0, |entry| entry.id as c_ulong));
        Some(GlHistoryRange { oldest, newest, nlines: saturated(entries.count()) })
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `range` is NULL or writable.
    unsafe { report(gl, range, describe) };
}

/// Fills `*size` with the size of the buffer, and how much of it is in use.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_size_of_history(gl: *mut GetLine, size: *mut GlHistorySize) {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `size` is NULL or writable.
    unsafe { report(gl, size, |history| Some(GlHistorySize { size: history.size(), used: history.used() })) };
}
