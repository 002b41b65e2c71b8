//! The functions that change the list, look at it, move in it and search it.

use super::storage::{List, count, free_entry, new_entry, stamp_from, stamp_of_now, whole_stamp};
use super::types::{HIST_ENTRY, HISTORY_STATE, histdata_t};
use super::variables::comment_character;
use crate::ffi::boundary::text;
use libc::{c_char, c_int};
use std::ptr::null_mut;

/// A 32-bit program's `time_t` has either of two sizes. With the smaller, it takes the low half of the result.
/// cbindgen:ignore
#[allow(non_camel_case_types, reason = "this is C's name")]
type time_t = i64;

/// The list, for the length of one exported function.
pub(in crate::ffi) fn the_list() -> List {
    // SAFETY: the program calls from one thread at a time, and keeps the entries in the list whole.
    unsafe { List::get() }
}

/// A negative number is an index that no list has.
fn index(number: c_int) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

/// Moves the position to just past the newest entry.
#[unsafe(no_mangle)]
pub extern "C" fn using_history() {
    let list = the_list();
    list.set_position(list.length());
}

/// Describes the list, in a struct that the program frees. NULL if there is no memory.
#[unsafe(no_mangle)]
pub extern "C" fn history_get_history_state() -> *mut HISTORY_STATE {
    let list = the_list();
    // SAFETY: the struct is written only if malloc has given room for one.
    unsafe {
        let state = libc::malloc(size_of::<HISTORY_STATE>()).cast::<HISTORY_STATE>();
        if !state.is_null() {
            state.write(list.state());
        }
        state
    }
}

/// Switches to the list that `state` describes. A state that is all zeros gives a new, empty list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_set_history_state(state: *mut HISTORY_STATE) {
    let mut list = the_list();
    // SAFETY: the program passes NULL, or a state that describes an array of its entries.
    unsafe {
        if let Some(state) = state.as_ref() {
            list.set_state(state);
        }
    }
}

/// Adds a copy of `line` as the newest entry. If the list is at its limit, the oldest goes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn add_history(line: *const c_char) {
    let mut list = the_list();
    // SAFETY: the program passes NULL or a string.
    if let Some(line) = unsafe { text(line) } {
        let old = list.edition();
        list.push(line, stamp_of_now(comment_character()));
        if list.edition() != old {
            list.tell_of_addition();
        }
    }
}

/// Gives the newest entry a copy of `timestamp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn add_history_time(timestamp: *const c_char) {
    let list = the_list();
    // SAFETY: the program passes NULL or a string, and an entry's own timestamp is NULL or from malloc.
    unsafe {
        if let Some(timestamp) = text(timestamp)
            && let Some(newest) = list.entry(list.length().wrapping_sub(1)).as_mut()
        {
            libc::free(std::mem::replace(&mut newest.timestamp, stamp_from(timestamp)).cast());
        }
    }
}

/// Takes out the entry at the index `which`, counted from 0, and gives it to the program to free. NULL if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn remove_history(which: c_int) -> *mut HIST_ENTRY {
    let mut list = the_list();
    list.tell_of_removal(index(which));
    let entry = list.entry(index(which));
    list.close_gap(index(which)..index(which).saturating_add(1));
    entry
}

/// Frees an entry that is in no list, and gives its `data`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn free_history_entry(entry: *mut HIST_ENTRY) -> histdata_t {
    // SAFETY: the program passes NULL, or an entry that it has been given to free.
    unsafe { free_entry(entry) }
}

/// Puts a new entry, with the same time, at the index `which`. Gives the old one to the program to free, or NULL if
/// there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn replace_history_entry(which: c_int, line: *const c_char, data: histdata_t) -> *mut HIST_ENTRY {
    let mut list = the_list();
    let old = list.entry(index(which));
    // SAFETY: the program passes NULL or a string.
    let (Some(line), false) = (unsafe { text(line) }, old.is_null()) else { return null_mut() };
    let new = new_entry(line, list.stamp(index(which)).map_or(null_mut(), stamp_from), data);
    if new.is_null() {
        return null_mut();
    }
    list.tell_of_removal(index(which));
    list.replace(index(which), new);
    old
}

/// Frees every entry, but not the program's data.
#[unsafe(no_mangle)]
pub extern "C" fn clear_history() {
    the_list().clear();
}

/// Keeps only the newest `most` entries, now and as others are added.
#[unsafe(no_mangle)]
pub extern "C" fn stifle_history(most: c_int) {
    the_list().stifle(count(most));
}

/// Lifts the limit, and gives it. The result has a minus if the list was not stifled.
#[unsafe(no_mangle)]
pub extern "C" fn unstifle_history() -> c_int {
    the_list().unstifle()
}

/// Gives 1 if the list has a limit, or else 0.
#[unsafe(no_mangle)]
pub extern "C" fn history_is_stifled() -> c_int {
    the_list().limit().is_some().into()
}

/// Gives the entries, oldest first and with a NULL after them. It is NULL if there has never been one.
#[unsafe(no_mangle)]
pub extern "C" fn history_list() -> *mut *mut HIST_ENTRY {
    the_list().array()
}

/// Gives the position, as an index from 0.
#[unsafe(no_mangle)]
pub extern "C" fn where_history() -> c_int {
    the_list().position() as c_int
}

/// Gives the entry at the position, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn current_history() -> *mut HIST_ENTRY {
    let list = the_list();
    list.entry(list.position())
}

/// Gives the entry with this number, where the oldest has `history_base`, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn history_get(number: c_int) -> *mut HIST_ENTRY {
    let list = the_list();
    list.entry(index(number.saturating_sub(list.base())))
}

/// Gives the time of an entry, or 0 if it has none that starts with `history_comment_char`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_get_time(entry: *mut HIST_ENTRY) -> time_t {
    // SAFETY: the program passes NULL or a whole entry.
    let Some([first, rest @ ..]) = (unsafe { whole_stamp(entry) }) else { return 0 };
    let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    let time = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
    if *first == comment_character().unwrap_or(0) { time.unwrap_or(0) } else { 0 }
}

/// Gives the sum of the lengths of all the lines and their timestamps.
#[unsafe(no_mangle)]
pub extern "C" fn history_total_bytes() -> c_int {
    let list = the_list();
    let texts = (0..list.length()).flat_map(|index| [list.line(index), list.stamp(index)]).flatten();
    c_int::try_from(texts.map(<[u8]>::len).sum::<usize>()).unwrap_or(c_int::MAX)
}

/// Moves the position to an index from 0 up to the length, and gives 1. For any other index it gives 0.
#[unsafe(no_mangle)]
pub extern "C" fn history_set_pos(position: c_int) -> c_int {
    let list = the_list();
    if index(position) > list.length() || list.array().is_null() {
        return 0;
    }
    list.set_position(index(position));
    1
}

/// Moves the position back by one, and gives the entry there. NULL if it is at the oldest.
#[unsafe(no_mangle)]
pub extern "C" fn previous_history() -> *mut HIST_ENTRY {
    let list = the_list();
    let Some(position) = list.position().checked_sub(1) else { return null_mut() };
    list.set_position(position);
    list.entry(position)
}

/// Moves the position on by one, unless it is past the newest entry. Gives the entry there, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn next_history() -> *mut HIST_ENTRY {
    let list = the_list();
    if list.position() < list.length() {
        list.set_position(list.position() + 1);
    }
    list.entry(list.position())
}

/// The first entry from `position` on that holds `sought`, and where it does. Going backward, that is its last place.
fn find(list: &List, sought: Option<&[u8]>, position: usize, direction: c_int) -> Option<(usize, usize)> {
    let sought = sought.filter(|sought| !sought.is_empty())?;
    let place_in = if direction < 0 { memchr::memmem::rfind } else { memchr::memmem::find };
    list.onwards(position, direction < 0).find_map(|index| Some((index, place_in(list.line(index)?, sought)?)))
}

/// Seeks `sought` in the entries from the position on, backward if `direction` is negative. Moves the position to the
/// entry that holds it, and gives its offset in that line. Otherwise it gives -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_search(sought: *const c_char, direction: c_int) -> c_int {
    let list = the_list();
    // SAFETY: the program passes NULL or a string.
    let Some((index, offset)) = find(&list, unsafe { text(sought) }, list.position(), direction) else { return -1 };
    list.set_position(index);
    offset as c_int
}

/// Seeks an entry that starts with `prefix`, from the position on, backward if `direction` is negative. Moves the
/// position there and gives 0, or else gives -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_search_prefix(prefix: *const c_char, direction: c_int) -> c_int {
    let list = the_list();
    // SAFETY: the program passes NULL or a string.
    let Some(prefix @ [_, ..]) = (unsafe { text(prefix) }) else { return -1 };
    let matches = |&index: &usize| list.line(index).is_some_and(|line| line.starts_with(prefix));
    let Some(index) = list.onwards(list.position(), direction < 0).find(matches) else { return -1 };
    list.set_position(index);
    0
}

/// Seeks `sought` in the entries from the index `start` on, backward if `direction` is negative. Gives the index of
/// the entry that holds it, or -1. The position stays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_search_pos(sought: *const c_char, direction: c_int, start: c_int) -> c_int {
    let list = the_list();
    let start = if index(start) <= list.length() { index(start) } else { list.position() };
    // SAFETY: the program passes NULL or a string.
    find(&list, unsafe { text(sought) }, start, direction).map_or(-1, |(index, _)| index as c_int)
}
