//! Undo. The editor finds each change by comparing the line, so the program need only say where the steps end.

use super::access::{synchronise, with_session};
use libc::{c_char, c_int, c_uint};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// In C this is an enum, but a program can pass any number.
pub type undo_code = c_uint;

pub const UNDO_BEGIN: undo_code = 2;
pub const UNDO_END: undo_code = 3;

static OPEN_GROUPS: AtomicUsize = AtomicUsize::new(0);

/// Starts a step of undo that has every change until rl_end_undo_group(). Groups may nest.
#[unsafe(no_mangle)]
pub extern "C" fn rl_begin_undo_group() -> c_int {
    if OPEN_GROUPS.fetch_add(1, Relaxed) == 0 {
        with_session(|session| session.editor.outside().group_changes(true));
    }
    0
}

/// Ends the step of undo that rl_begin_undo_group() started.
#[unsafe(no_mangle)]
pub extern "C" fn rl_end_undo_group() -> c_int {
    match OPEN_GROUPS.load(Relaxed) {
        0 | 1 => close_groups(),
        open => OPEN_GROUPS.store(open - 1, Relaxed),
    }
    0
}

/// Ends any groups that are open, so that one which the program has left does not swallow the next line's steps.
pub(super) fn close_groups() {
    if OPEN_GROUPS.swap(0, Relaxed) > 0 {
        with_session(|session| session.editor.outside().group_changes(false));
    }
}

/// Ends a step of undo after a change that the program has made in rl_line_buffer, or with UNDO_BEGIN and UNDO_END starts and
/// ends a group. It frees `text`. The offsets are not needed, as the change is found by comparing the line.
///
/// # Safety
/// `text` is NULL or from malloc().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_add_undo(what: undo_code, _start: c_int, _end: c_int, text: *mut c_char) {
    // SAFETY: the caller gives up the text, which is NULL or from malloc.
    unsafe { libc::free(text.cast()) };
    match what {
        UNDO_BEGIN => _ = rl_begin_undo_group(),
        UNDO_END => _ = rl_end_undo_group(),
        _ => synchronise(),
    }
}

/// Says that the program is about to change rl_line_buffer itself. That change becomes a step of undo of its own.
#[unsafe(no_mangle)]
pub extern "C" fn rl_modifying(_start: c_int, _end: c_int) -> c_int {
    synchronise();
    0
}

/// Forgets every step of undo.
#[unsafe(no_mangle)]
pub extern "C" fn rl_free_undo_list() {
    let is_grouping = OPEN_GROUPS.load(Relaxed) > 0;
    with_session(|session| {
        let mut outside = session.editor.outside();
        outside.forget_undo();
        outside.group_changes(is_grouping);
    });
}

/// Undoes one step. Returns 1, or 0 if there was none.
#[unsafe(no_mangle)]
pub extern "C" fn rl_do_undo() -> c_int {
    with_session(|session| session.editor.outside().undo()).unwrap_or(false).into()
}
