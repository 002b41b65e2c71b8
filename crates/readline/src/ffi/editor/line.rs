//! The program's copy of the line, which is in memory from malloc, and the functions that change its text.

use super::access::{synchronise, with_session};
use super::variables::{RL_STATE_OVERWRITE, rl_insert_mode, set_state};
use crate::ffi::boundary::{self, allocated};
use libc::{c_char, c_int};
use std::ops::Range;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tecla_core::editor::Editor;

/// The most bytes in a line, as `rl_end` is an int and the room for it must be one too.
pub(super) const LONGEST: usize = c_int::MAX as usize - 1;
/// Programs copy short texts into the line without asking for room, as GNU's line starts with this much.
const LEAST_ROOM: usize = 256;

/// The line, with a NUL after it. A program that changes its length must set rl_end too.
#[unsafe(no_mangle)]
pub static mut rl_line_buffer: *mut c_char = null_mut();

/// How many bytes rl_line_buffer has room for.
#[unsafe(no_mangle)]
pub static mut rl_line_buffer_len: c_int = 0;

/// The offset of the cursor in the line.
#[unsafe(no_mangle)]
pub static mut rl_point: c_int = 0;

/// How many bytes the line has.
#[unsafe(no_mangle)]
pub static mut rl_end: c_int = 0;

/// The offset of the mark in the line.
#[unsafe(no_mangle)]
pub static mut rl_mark: c_int = 0;

static IS_MARK_ACTIVE: AtomicBool = AtomicBool::new(false);
static KEEPS_MARK_ACTIVE: AtomicBool = AtomicBool::new(false);

fn room() -> usize {
    if get!(rl_line_buffer).is_null() { 0 } else { usize::try_from(get!(rl_line_buffer_len)).unwrap_or(0) }
}

/// The line. A length that the program has assigned is believed only as far as the room goes. The text must not be kept
/// while the line changes, or while the program's code runs.
pub(in crate::ffi) fn text<'a>() -> &'a [u8] {
    let length = usize::try_from(get!(rl_end)).unwrap_or(0).min(room().saturating_sub(1));
    if length == 0 {
        return b"";
    }
    // SAFETY: the line has room for more than `length` bytes, and `reserve` has initialised all of them.
    unsafe { std::slice::from_raw_parts(get!(rl_line_buffer).cast(), length) }
}

/// An offset that the program has given, brought within the line.
fn clamped(offset: c_int) -> usize {
    usize::try_from(offset).unwrap_or(0).min(text().len())
}

fn between(one: c_int, other: c_int) -> Range<usize> {
    clamped(one.min(other))..clamped(one.max(other))
}

/// Makes room for a line of `length` bytes and its NUL, and says whether it could.
fn reserve(length: usize) -> bool {
    let old_room = room();
    if length < old_room {
        return true;
    }
    if length > LONGEST {
        return false;
    }
    let new_room = (length + 1 + length / 2).clamp(LEAST_ROOM, LONGEST + 1);
    // SAFETY: the line is NULL or from malloc.
    let larger = unsafe { libc::realloc(get!(rl_line_buffer).cast(), new_room) }.cast::<c_char>();
    if larger.is_null() {
        return false;
    }
    // SAFETY: the bytes from `old_room` to `new_room` have just been allocated.
    unsafe { larger.add(old_room).write_bytes(0, new_room - old_room) };
    set!(rl_line_buffer, larger);
    set!(rl_line_buffer_len, new_room as c_int);
    true
}

/// Replaces `bytes` of the line, which are within it, by a text from elsewhere. False if there is no memory.
fn splice(bytes: Range<usize>, with: &[u8]) -> bool {
    let old_end = text().len();
    let new_end = old_end - bytes.len() + with.len();
    if !reserve(new_end) {
        return false;
    }
    // SAFETY: `reserve` has made and initialised the room, and nothing else refers to it.
    let line = unsafe { std::slice::from_raw_parts_mut(get!(rl_line_buffer).cast::<u8>(), room()) };
    line.copy_within(bytes.end..old_end, bytes.start + with.len());
    line[bytes.start..][..with.len()].copy_from_slice(with);
    // What has left the line may have been a password.
    line[new_end..=new_end.max(old_end)].fill(0);
    set!(rl_end, new_end as c_int);
    true
}

/// Makes the program's line `text`, with the cursor at `cursor`.
pub(super) fn assign(text: &[u8], cursor: usize) {
    splice(0..self::text().len(), text);
    set!(rl_point, cursor as c_int);
    keep_within_line();
}

fn keep_within_line() {
    set!(rl_point, clamped(get!(rl_point)) as c_int);
    set!(rl_mark, clamped(get!(rl_mark)) as c_int);
}

pub(in crate::ffi) fn cursor() -> usize {
    clamped(get!(rl_point))
}

/// The editor's line as it was when it had taken the program's.
pub(super) struct Taken {
    revision: u64,
    mark: usize,
}

pub(super) fn give_to_editor(editor: &mut Editor) -> Taken {
    reserve(0);
    let mut outside = editor.outside();
    outside.set_text(text());
    outside.set_cursor(cursor());
    outside.set_mark(clamped(get!(rl_mark)));
    outside.set_overwrite(get!(rl_insert_mode) == 0);
    outside.show_region(IS_MARK_ACTIVE.load(Relaxed));
    Taken { mark: clamped(get!(rl_mark)), revision: editor.buffer().revision() }
}

/// What the editor has not changed stays as the program had it, even if that is a cursor inside a character.
pub(super) fn take_from_editor(editor: &mut Editor, taken: Taken) {
    let buffer = editor.buffer();
    if buffer.revision() != taken.revision {
        assign(buffer.text(), buffer.cursor());
    }
    let unmoved_mark = buffer.encoding().floor(buffer.text(), taken.mark);
    let outside = editor.outside();
    if outside.mark() != unmoved_mark {
        set!(rl_mark, outside.mark() as c_int);
    }
    set!(rl_insert_mode, c_int::from(!outside.overwrites()));
    set_state(RL_STATE_OVERWRITE, outside.overwrites());
}

/// Inserts `bytes` at the cursor, and says whether there was the memory.
pub(in crate::ffi) fn insert(bytes: &[u8]) -> bool {
    bytes.is_empty() || with_session(|session| session.editor.outside().splice(cursor()..cursor(), bytes)) == Some(true)
}

/// A copy of a string of the program's, which may point into the line.
///
/// # Safety
/// `string` is NULL or a string.
unsafe fn copy_of(string: *const c_char) -> Option<Vec<u8>> {
    // SAFETY: the caller vouches for the string, and it is copied at once.
    tecla_core::text::memory::joined(&[unsafe { boundary::text(string) }?])
}

/// Inserts `text` at the cursor, and returns how many bytes that was.
///
/// # Safety
/// `text` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_insert_text(text: *const c_char) -> c_int {
    // SAFETY: the caller vouches for the string.
    match unsafe { copy_of(text) } {
        Some(text) if insert(&text) => text.len() as c_int,
        Some(_) | None => 0,
    }
}

/// Deletes the bytes between two offsets, and returns how many they were. The cursor keeps its offset if it can.
#[unsafe(no_mangle)]
pub extern "C" fn rl_delete_text(start: c_int, end: c_int) -> c_int {
    let (bytes, point) = (between(start, end), get!(rl_point));
    with_session(|session| session.editor.outside().splice(bytes.clone(), b""));
    set!(rl_point, point);
    bytes.len() as c_int
}

/// Returns a copy of the bytes between two offsets, which the caller frees.
#[unsafe(no_mangle)]
pub extern "C" fn rl_copy_text(start: c_int, end: c_int) -> *mut c_char {
    allocated(&text()[between(start, end)])
}

/// Moves the bytes between two offsets to the kill ring. After another kill they join it: at its start if `end` is the smaller.
#[unsafe(no_mangle)]
pub extern "C" fn rl_kill_text(start: c_int, end: c_int) -> c_int {
    if start == end {
        return 0;
    }
    let point = get!(rl_point);
    with_session(|session| session.editor.outside().kill(between(start, end), end < start));
    set!(rl_point, point);
    0
}

/// Replaces the whole line. The cursor and the mark keep their offsets if they can. With `clears_undo`, nothing can be undone.
///
/// # Safety
/// `text` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_replace_line(text: *const c_char, clears_undo: c_int) {
    // SAFETY: the caller vouches for the string.
    let Some(text) = (unsafe { copy_of(text) }) else { return };
    // The replacement is a step of undo of its own.
    synchronise();
    assign(&text, usize::try_from(get!(rl_point)).unwrap_or(0));
    synchronise();
    if clears_undo != 0 {
        super::undo::rl_free_undo_list();
    }
}

/// Makes room in rl_line_buffer for `length` bytes. The buffer may move.
#[unsafe(no_mangle)]
pub extern "C" fn rl_extend_line_buffer(length: c_int) {
    reserve(usize::try_from(length).unwrap_or(0));
}

/// Marks the text between the cursor and the mark on the screen, until the next key.
#[unsafe(no_mangle)]
pub extern "C" fn rl_activate_mark() {
    IS_MARK_ACTIVE.store(true, Relaxed);
    rl_keep_mark_active();
}

/// Stops marking the text between the cursor and the mark.
#[unsafe(no_mangle)]
pub extern "C" fn rl_deactivate_mark() {
    IS_MARK_ACTIVE.store(false, Relaxed);
}

/// Keeps an active mark so after the key function that is running.
#[unsafe(no_mangle)]
pub extern "C" fn rl_keep_mark_active() {
    KEEPS_MARK_ACTIVE.store(true, Relaxed);
}

/// Returns 1 if the text between the cursor and the mark is marked on the screen, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rl_mark_active_p() -> c_int {
    IS_MARK_ACTIVE.load(Relaxed).into()
}

/// Notes that a key has been acted on, which ends an active mark unless the key has asked to keep it.
pub(super) fn end_key() {
    if !KEEPS_MARK_ACTIVE.swap(false, Relaxed) {
        rl_deactivate_mark();
    }
}

/// Returns 1 if `character` is a letter or a digit, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn rl_alphabetic(character: c_int) -> c_int {
    // SAFETY: the argument of isalnum is within the range of an unsigned char.
    u8::try_from(character).is_ok_and(|byte| unsafe { libc::isalnum(byte.into()) } != 0).into()
}
