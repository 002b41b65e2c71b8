//! The list of entries. It is an array from malloc that ends in NULL, since `history_list` hands it to the program.
//!
//! Its length, base and position are the exported variables themselves. A `List` is only the right to use them, which
//! lasts for one call from the program. Nothing here can panic, and a lack of memory leaves the list as it was.

use super::types::{HIST_ENTRY, HISTORY_STATE, HS_STIFLED, histdata_t};
use super::variables::{history_base, history_length, history_max_entries, history_offset};
use crate::ffi::boundary::{allocated, text};
use crate::history::Events;
use libc::{c_char, c_int};
use std::ops::Range;
use std::ptr::null_mut;
use tecla_core::sys::time;

/// What `history.h` has no variables for.
#[repr(C)]
pub struct Shared {
    entries: *mut *mut HIST_ENTRY,
    /// How many pointers `entries` has room for.
    room: usize,
    is_stifled: bool,
    edition: Edition,
    /// The entries in the list that the user wants in no file.
    private: Vec<*mut HIST_ENTRY>,
    /// The editor's functions for hearing of an entry that was added, and of the newest one being taken back.
    observers: Option<(unsafe extern "C" fn(*const c_char), unsafe extern "C" fn())>,
}

/// Both libraries export this, so that a program which loads both has one list. It is in no header.
/// cbindgen:ignore
#[allow(non_upper_case_globals, reason = "this is a name for the loader")]
#[unsafe(no_mangle)]
pub static mut tecla_history: Shared = Shared {
    entries: null_mut(),
    room: 0,
    is_stifled: false,
    edition: Edition::FIRST,
    private: Vec::new(),
    observers: None,
};

/// Tells one state of the list from another.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) struct Edition {
    /// How many entries have ever been added. Each may have pushed the oldest out of a stifled list.
    additions: usize,
    other_changes: usize,
}

impl Edition {
    pub(in crate::ffi) const FIRST: Self = Self { additions: 0, other_changes: 0 };

    /// How many entries have been added since `earlier`, unless the list has also changed in another way.
    pub(in crate::ffi) fn added_since(self, earlier: Self) -> Option<usize> {
        (self.other_changes == earlier.other_changes).then(|| self.additions.wrapping_sub(earlier.additions))
    }
}

pub(super) fn count(value: c_int) -> usize {
    usize::try_from(value).unwrap_or(0)
}

/// Makes an entry that owns `timestamp`, which is NULL or from malloc. NULL if there is no memory.
pub(super) fn new_entry(line: &[u8], timestamp: *mut c_char, data: histdata_t) -> *mut HIST_ENTRY {
    let line = allocated(line);
    // SAFETY: the entry is written only if malloc has given room for one, and the strings are freed only if no entry
    // has them.
    unsafe {
        let entry =
            if line.is_null() { null_mut() } else { libc::malloc(size_of::<HIST_ENTRY>()).cast::<HIST_ENTRY>() };
        if entry.is_null() {
            libc::free(line.cast());
            libc::free(timestamp.cast());
        } else {
            entry.write(HIST_ENTRY { line, timestamp, data });
        }
        entry
    }
}

/// The present time, as an entry holds it. With no comment character it starts with a NUL, and so is never written.
pub(super) fn stamp_of_now(comment: Option<u8>) -> *mut c_char {
    allocated(&[&[comment.unwrap_or(0)], time::now().to_string().as_bytes()].concat())
}

/// A copy of a timestamp. An empty one gets the empty time that must follow its NUL.
pub(super) fn stamp_from(text: &[u8]) -> *mut c_char {
    allocated(if text.is_empty() { b"\0" } else { text })
}

/// All of an entry's timestamp, with the time after a first NUL.
///
/// # Safety
/// `entry` is NULL or a whole entry, which lasts for `'a`.
pub(super) unsafe fn whole_stamp<'a>(entry: *const HIST_ENTRY) -> Option<&'a [u8]> {
    // SAFETY: in a whole entry the timestamp is NULL, or has a string after its first byte.
    unsafe {
        let stamp = entry.as_ref()?.timestamp;
        let length = if stamp.is_null() { return None } else { 1 + text(stamp.add(1))?.len() };
        Some(std::slice::from_raw_parts(stamp.cast(), length))
    }
}

/// Frees an entry, and gives the program's data.
///
/// # Safety
/// `entry` is NULL, or an entry from malloc that is in no list.
pub(super) unsafe fn free_entry(entry: *mut HIST_ENTRY) -> histdata_t {
    if entry.is_null() {
        return null_mut();
    }
    // SAFETY: the caller gives the entry up, and with it its strings.
    unsafe {
        let HIST_ENTRY { line, timestamp, data } = entry.read();
        libc::free(line.cast());
        libc::free(timestamp.cast());
        libc::free(entry.cast());
        data
    }
}

pub(in crate::ffi) struct List(());

impl List {
    /// # Safety
    /// No other thread is using the library, and each entry in the list is whole: its strings are NULL or from malloc.
    pub(super) unsafe fn get() -> Self {
        Self(())
    }

    pub(super) fn array(&self) -> *mut *mut HIST_ENTRY {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { tecla_history.entries }
    }

    /// A length that the program has assigned is believed only as far as the array goes.
    pub(in crate::ffi) fn length(&self) -> usize {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { count(history_length).min(tecla_history.room.saturating_sub(1)) }
    }

    pub(super) fn base(&self) -> c_int {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { history_base }
    }

    fn set_base(&mut self, base: c_int) {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { history_base = base }
    }

    pub(super) fn position(&self) -> usize {
        // SAFETY: a `List` is the right to use the variables.
        count(unsafe { history_offset })
    }

    pub(in crate::ffi) fn set_position(&self, position: usize) {
        // SAFETY: a `List` is the right to use the variables, and no reference to this one exists.
        unsafe { history_offset = position as c_int }
    }

    /// The most entries that the list may have, if it is stifled.
    pub(in crate::ffi) fn limit(&self) -> Option<usize> {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { tecla_history.is_stifled.then_some(count(history_max_entries)) }
    }

    pub(in crate::ffi) fn edition(&self) -> Edition {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { tecla_history.edition }
    }

    fn with_private<T>(&self, work: impl FnOnce(&mut Vec<*mut HIST_ENTRY>) -> T) -> T {
        // SAFETY: only the address is taken.
        let private = unsafe { &raw mut tecla_history.private };
        // SAFETY: a `List` is the right to use the variables, and no `work` comes back here.
        work(unsafe { &mut *private })
    }

    /// Keeps the newest entry out of the files that the list is written to.
    pub(in crate::ffi) fn make_newest_private(&self) {
        let newest = self.entry(self.length().wrapping_sub(1));
        self.with_private(|private| private.push(newest));
    }

    pub(super) fn is_private(&self, index: usize) -> bool {
        self.with_private(|private| private.contains(&self.entry(index)))
    }

    /// A later entry may get the address of one that has left.
    fn note_leaving(&self, indexes: Range<usize>) {
        self.with_private(|private| private.retain(|entry| !self.slots()[indexes.clone()].contains(entry)));
    }

    fn note_change(&mut self) {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { tecla_history.edition.other_changes = self.edition().other_changes.wrapping_add(1) }
    }

    /// Has `added` called after `add_history`, and `removed` before the program takes its newest entry back.
    pub(in crate::ffi) fn observe(&self, added: unsafe extern "C" fn(*const c_char), removed: unsafe extern "C" fn()) {
        // SAFETY: a `List` is the right to use the variables.
        unsafe { tecla_history.observers = Some((added, removed)) }
    }

    pub(super) fn tell_of_addition(&self) {
        // SAFETY: a `List` is the right to use the variables, its entries are whole, and the observer only reads them.
        unsafe {
            if let (Some((added, _)), Some(newest)) =
                (tecla_history.observers, self.entry(self.length().wrapping_sub(1)).as_ref())
            {
                added(newest.line);
            }
        }
    }

    pub(super) fn tell_of_removal(&self, index: usize) {
        // SAFETY: a `List` is the right to use the variables, and the observer only reads them.
        unsafe {
            if let Some((_, removed)) = tecla_history.observers
                && self.length().checked_sub(1) == Some(index)
            {
                removed();
            }
        }
    }

    fn slots(&self) -> &[*mut HIST_ENTRY] {
        if self.array().is_null() {
            return &[];
        }
        // SAFETY: the array has room for more than `length` pointers, and all of its room is initialised.
        unsafe { std::slice::from_raw_parts(self.array(), self.length()) }
    }

    /// The entry at `index`, or NULL.
    pub(super) fn entry(&self, index: usize) -> *mut HIST_ENTRY {
        self.slots().get(index).copied().unwrap_or(null_mut())
    }

    pub(in crate::ffi) fn line(&self, index: usize) -> Option<&[u8]> {
        // SAFETY: each entry in the list is whole, and none is freed while the list is borrowed.
        unsafe { text(self.entry(index).as_ref()?.line) }
    }

    pub(super) fn stamp(&self, index: usize) -> Option<&[u8]> {
        // SAFETY: each entry in the list is whole, and none is freed while the list is borrowed.
        unsafe { text(self.entry(index).as_ref()?.timestamp) }
    }

    /// Makes room for one more entry and the NULL after it, and says whether it could.
    fn make_room(&mut self) -> bool {
        // SAFETY: a `List` is the right to use the variables. The array is NULL or from malloc, and the new part of it
        // is cleared before it counts as room.
        unsafe {
            if self.length() + 2 <= tecla_history.room {
                return true;
            }
            let room = (2 * tecla_history.room).clamp(64, count(c_int::MAX));
            let bytes = room.saturating_mul(size_of::<*mut HIST_ENTRY>());
            let larger =
                if room > tecla_history.room { libc::realloc(tecla_history.entries.cast(), bytes) } else { null_mut() };
            if larger.is_null() {
                return false;
            }
            tecla_history.entries = larger.cast();
            tecla_history.entries.add(tecla_history.room).write_bytes(0, room - tecla_history.room);
            tecla_history.room = room;
            true
        }
    }

    /// Adds an entry that owns `timestamp`. False if there is no memory.
    pub(super) fn push(&mut self, line: &[u8], timestamp: *mut c_char) -> bool {
        let entry = new_entry(line, timestamp, null_mut());
        let is_wanted = self.limit() != Some(0);
        if entry.is_null() || !is_wanted || !self.make_room() {
            // SAFETY: the entry is NULL or new, and so in no list.
            unsafe { free_entry(entry) };
            return !is_wanted;
        }
        let Edition { additions, other_changes } = self.edition();
        if self.limit() == Some(self.length()) {
            self.discard(0..1);
            self.set_base(self.base().saturating_add(1));
        }
        // SAFETY: there is room for this entry and a NULL after those that there are.
        unsafe {
            let length = self.length();
            tecla_history.entries.add(length).write(entry);
            tecla_history.entries.add(length + 1).write(null_mut());
            history_length = length as c_int + 1;
            tecla_history.edition = Edition { additions: additions.wrapping_add(1), other_changes };
        }
        true
    }

    /// Takes entries out of the list without freeing them. A range that is not within the list takes none.
    pub(super) fn close_gap(&mut self, gap: Range<usize>) {
        let length = self.length();
        if gap.is_empty() || gap.end > length {
            return;
        }
        self.note_change();
        self.note_leaving(gap.clone());
        // SAFETY: the gap is within the list, so the entries after it and the place for the NULL are within the array.
        unsafe {
            tecla_history.entries.add(gap.start).copy_from(tecla_history.entries.add(gap.end), length - gap.end);
            tecla_history.entries.add(length - gap.len()).write(null_mut());
            history_length = (length - gap.len()) as c_int;
        }
    }

    pub(in crate::ffi) fn discard(&mut self, indexes: Range<usize>) {
        for index in indexes.clone() {
            // SAFETY: the entry is whole, and leaves the list just below.
            unsafe { free_entry(self.entry(index)) };
        }
        self.close_gap(indexes);
    }

    /// Puts `entry` in the place of the one at `index`, which the caller then owns.
    pub(super) fn replace(&mut self, index: usize, entry: *mut HIST_ENTRY) {
        if index < self.length() {
            self.note_change();
            self.note_leaving(index..index + 1);
            // SAFETY: the index is within the array.
            unsafe { self.array().add(index).write(entry) };
        }
    }

    pub(super) fn clear(&mut self) {
        self.discard(0..self.length());
        self.set_position(0);
        self.set_base(1);
    }

    pub(super) fn stifle(&mut self, most: usize) {
        if let Some(excess @ 1..) = self.length().checked_sub(most) {
            self.discard(0..excess);
            // GNU's library numbers the rest from here, whatever the base was.
            self.set_base(excess as c_int);
        }
        // SAFETY: a `List` is the right to use the variables.
        unsafe {
            tecla_history.is_stifled = true;
            history_max_entries = most as c_int;
        }
    }

    /// Lifts the limit and gives it, with a minus if it had been lifted already.
    pub(super) fn unstifle(&mut self) -> c_int {
        let was_stifled = self.limit().is_some();
        // SAFETY: a `List` is the right to use the variables.
        unsafe {
            tecla_history.is_stifled = false;
            if was_stifled { history_max_entries } else { history_max_entries.saturating_neg() }
        }
    }

    pub(super) fn state(&self) -> HISTORY_STATE {
        HISTORY_STATE {
            entries: self.array(),
            offset: self.position() as c_int,
            length: self.length() as c_int,
            // SAFETY: a `List` is the right to use the variables.
            size: unsafe { tecla_history.room } as c_int,
            flags: if self.limit().is_some() { HS_STIFLED } else { 0 },
        }
    }

    /// Switches to another array. The present one stays the program's, through the state that it has saved.
    ///
    /// # Safety
    /// `state.entries` is NULL, or an array from malloc of `state.size` pointers, of which `state.length` are entries.
    pub(super) unsafe fn set_state(&mut self, state: &HISTORY_STATE) {
        self.note_change();
        // SAFETY: a `List` is the right to use the variables.
        unsafe {
            tecla_history.entries = state.entries;
            tecla_history.room = if state.entries.is_null() { 0 } else { count(state.size) };
            history_offset = state.offset;
            history_length = state.length;
            tecla_history.is_stifled |= state.flags & HS_STIFLED != 0;
        }
    }

    /// The indexes that a search from `position` goes through, in its order.
    pub(super) fn onwards(&self, position: usize, is_backward: bool) -> impl Iterator<Item = usize> + use<> {
        let indexes =
            if is_backward { 0..self.length().min(position.saturating_add(1)) } else { position..self.length() };
        let end = indexes.end;
        indexes.map(move |index| if is_backward { end - 1 - index } else { index })
    }
}

impl Events for List {
    fn numbered(&self, number: usize) -> Option<&[u8]> {
        self.line(number.checked_add_signed(-(self.base() as isize))?)
    }

    fn back(&self, distance: usize) -> Option<&[u8]> {
        self.line(self.length().checked_sub(distance)?)
    }

    fn search(&self) -> Box<dyn Iterator<Item = &[u8]> + '_> {
        let indexes = self.onwards(self.position(), true);
        self.set_position(self.length());
        Box::new(indexes.filter_map(|index| self.line(index)))
    }
}
