//! The buffer: the text being edited, with its cursor, its mark and its undo.
//!
//! The cursor is never past the end, and the text is never longer than `limit`. Commands change the text through
//! `splice`, which does all of a change or none, and records it for undo. Bytes that leave the buffer are wiped, and a
//! secret text has no undo.

use super::undo::{Edit, UndoLog};
use crate::editor::action::{Bell, CursorAfterUndo, Effect};
use crate::error;
use crate::limits::PASTE_BYTES;
use crate::text::{Encoding, memory};
use std::cell::Cell;
use std::ops::Range;
use zeroize::{Zeroize, Zeroizing};

/// The text grows by an eighth, and by no less than this.
const LEAST_GROWTH: usize = 4096;

pub struct Buffer {
    encoding: Encoding,
    /// Only `reserve` makes the text grow, so no copy of a secret is left in freed memory.
    text: Vec<u8>,
    cursor: usize,
    mark: usize,
    overwrite: bool,
    /// The most bytes that the program takes in one line.
    line_limit: usize,
    /// The most that an entry may have beyond that, and that undo may keep.
    allowance: usize,
    /// The text is an entry of rows, which is cut into lines when it is entered.
    has_rows: bool,
    /// The program takes lines of several rows.
    is_multiline: bool,
    /// A newline at the end of a paste is text like any other.
    keeps_last_newline: bool,
    secret: bool,
    /// The revision at which the text became secret.
    hidden_at: u64,
    /// The first byte that has changed since the display last asked.
    changed_from: usize,
    revision: u64,
    log: UndoLog,
    /// How much of the text from `insert_ahead` is still to be passed.
    ahead: usize,
    /// Something has been left undone for lack of memory, so the text may not be what the user meant.
    lacked_memory: Cell<bool>,
    /// The user has not yet been told of a lack of memory.
    is_notice_due: Cell<bool>,
}

/// An entry that is not in the buffer at present, with its undo.
pub struct SavedLine {
    text: Vec<u8>,
    log: UndoLog,
}

impl SavedLine {
    /// A copy of `text`, with nothing to undo. A lack of memory is noted in `buffer`.
    pub fn of(text: &[u8], buffer: &Buffer) -> Result<Self, Bell> {
        Ok(Self { text: buffer.repeated(&[text], 1)?, log: UndoLog::default() })
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }
}

impl Drop for SavedLine {
    fn drop(&mut self) {
        self.text[..].zeroize();
    }
}

impl Buffer {
    pub fn new(limit: usize) -> error::Result<Self> {
        let mut text = Vec::new();
        text.try_reserve_exact(limit)?;
        Ok(Self {
            encoding: Encoding::default(),
            text,
            cursor: 0,
            mark: 0,
            overwrite: false,
            line_limit: limit,
            allowance: PASTE_BYTES,
            has_rows: false,
            is_multiline: false,
            keeps_last_newline: false,
            secret: false,
            hidden_at: 0,
            changed_from: 0,
            revision: 0,
            log: UndoLog::default(),
            ahead: 0,
            lacked_memory: Cell::new(false),
            is_notice_due: Cell::new(false),
        })
    }

    pub fn encoding(&self) -> &Encoding {
        &self.encoding
    }

    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.encoding = encoding;
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn end(&self) -> usize {
        self.text.len()
    }

    /// The mark stays where it was put, so edits may leave it inside a character or past the end.
    pub(in crate::editor) fn mark(&self) -> usize {
        self.encoding.floor(&self.text, self.mark)
    }

    pub(in crate::editor) fn set_mark_at(&mut self, at: usize) {
        self.mark = at;
    }

    pub(in crate::editor) fn set_mark(&mut self) {
        self.mark = self.cursor;
    }

    pub(in crate::editor) fn exchange_mark(&mut self) {
        let mark = self.mark();
        self.set_mark();
        self.set_cursor(mark);
    }

    /// The bytes between the cursor and the mark.
    pub(in crate::editor) fn region(&self) -> Range<usize> {
        self.mark().min(self.cursor)..self.mark().max(self.cursor)
    }

    pub(in crate::editor) fn overwrites(&self) -> bool {
        self.overwrite
    }

    pub(in crate::editor) fn set_overwrite(&mut self, overwrite: bool) {
        self.overwrite = overwrite;
    }

    pub fn line_limit(&self) -> usize {
        self.line_limit
    }

    /// The most bytes that the buffer can hold.
    pub fn limit(&self) -> usize {
        self.line_limit.saturating_add(if self.has_rows { self.allowance } else { 0 })
    }

    /// For a front end whose program takes longer lines than there is reason to set room aside for.
    pub fn raise_line_limit(&mut self, bytes: usize) {
        self.line_limit = self.line_limit.max(bytes);
    }

    pub(in crate::editor) fn set_allowance(&mut self, bytes: usize) {
        self.allowance = bytes;
    }

    /// How many more bytes fit.
    pub fn room(&self) -> usize {
        self.limit().saturating_sub(self.text.len())
    }

    /// How much a count may add, so that a huge one does not fill the memory.
    pub(in crate::editor) fn room_for_repeats(&self, length: usize) -> usize {
        self.room().min(self.line_limit.min(PASTE_BYTES).max(length))
    }

    pub fn has_rows(&self) -> bool {
        self.has_rows
    }

    pub fn is_multiline(&self) -> bool {
        self.is_multiline
    }

    pub fn set_multiline(&mut self, is_multiline: bool) {
        self.is_multiline = is_multiline;
    }

    pub fn keeps_last_newline(&self) -> bool {
        self.keeps_last_newline
    }

    pub fn keep_last_newline(&mut self, is_kept: bool) {
        self.keeps_last_newline = is_kept;
    }

    /// Whether a newline starts a row on the screen.
    pub fn shows_rows(&self) -> bool {
        self.has_rows || self.is_multiline
    }

    /// Empties the buffer for the next entry, and gives back the memory of a large one.
    pub(in crate::editor) fn clear(&mut self, has_rows: bool) {
        self.reset(b"", None);
        self.text.shrink_to(self.line_limit);
        self.has_rows = has_rows;
        self.forget_lack_of_memory();
    }

    pub(in crate::editor) fn lacked_memory(&self) -> bool {
        self.lacked_memory.get()
    }

    pub(in crate::editor) fn forget_lack_of_memory(&mut self) {
        self.lacked_memory.set(false);
    }

    pub fn note_lack_of_memory(&self) {
        self.lacked_memory.set(true);
        self.is_notice_due.set(true);
    }

    /// What to tell the user, once, after a lack of memory.
    pub fn take_notice(&mut self) -> Option<Effect> {
        self.is_notice_due.take().then_some(Effect::Notice("A key or a paste was ignored for lack of memory."))
    }

    /// An empty text with room for `capacity` bytes, for a command's use. A lack of memory is noted.
    pub(in crate::editor) fn allocate(&self, capacity: usize) -> Result<Vec<u8>, Bell> {
        let mut text = Vec::new();
        if !memory::reserve(&mut text, capacity) {
            self.note_lack_of_memory();
            return Err(Bell);
        }
        Ok(text)
    }

    /// `parts` one after another, `count` times, for a command's use. A lack of memory is noted.
    pub(in crate::editor) fn repeated(&self, parts: &[&[u8]], count: usize) -> Result<Vec<u8>, Bell> {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        let mut text = self.allocate(length.saturating_mul(count))?;
        for _ in 0..count {
            for part in parts {
                text.extend_from_slice(part);
            }
        }
        Ok(text)
    }

    /// Makes room for the text to be `length` bytes long, and says whether it could.
    fn reserve(&mut self, length: usize) -> bool {
        if length > self.text.capacity() {
            let capacity = length.saturating_add(LEAST_GROWTH.max(length / 8)).min(self.limit().max(length));
            let Ok(mut larger) = self.allocate(capacity) else { return false };
            larger.extend_from_slice(&self.text);
            self.text[..].zeroize();
            self.text = larger;
        }
        true
    }

    /// A number that changes whenever the text or the cursor does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_secret(&self) -> bool {
        self.secret
    }

    /// Hides or shows the text. It stays secret until the buffer is empty, unless all of it has been seen already.
    pub fn set_secret(&mut self, secret: bool) {
        let may_be_shown = self.text.is_empty() || self.hidden_at == self.revision;
        if secret != self.secret && (secret || may_be_shown) {
            self.secret = secret;
            self.hidden_at = self.revision;
            self.forget_changes();
        }
    }

    /// Has the display look again at the text after the cursor.
    pub fn distrust_from_cursor(&mut self) {
        self.changed_from = self.changed_from.min(self.cursor);
    }

    pub fn take_changed_from(&mut self) -> usize {
        std::mem::replace(&mut self.changed_from, usize::MAX)
    }

    pub(in crate::editor) fn set_cursor(&mut self, at: usize) {
        self.cursor = at.min(self.text.len());
        self.revision += 1;
    }

    /// The place after the character at `at`, or the end.
    pub fn after(&self, at: usize) -> usize {
        self.encoding.next(&self.text, at)
    }

    /// The start of the character before `at`, or 0.
    pub fn before(&self, at: usize) -> usize {
        self.encoding.previous(&self.text, at)
    }

    /// Starts afresh with as much of `text` as fits.
    pub(in crate::editor) fn reset(&mut self, text: &[u8], cursor: Option<usize>) {
        self.text[..].zeroize();
        self.text.clear();
        let fitting = self.encoding.clip(text, self.limit());
        if self.reserve(fitting.len()) {
            self.text.extend_from_slice(fitting);
        }
        self.set_cursor(self.encoding.floor(&self.text, cursor.unwrap_or(usize::MAX)));
        self.forget_changes();
    }

    /// Puts a saved entry in the buffer, and gives the one that was there.
    pub(in crate::editor) fn swap_in(&mut self, mut saved: SavedLine) -> SavedLine {
        let mut old = SavedLine { text: Vec::new(), log: std::mem::take(&mut self.log) };
        if self.end().max(saved.text.len()) < memory::LARGE_BYTES {
            old.text.extend_from_slice(&self.text);
            self.reset(&saved.text, None);
        } else {
            // A large text changes hands, as there may be no memory for a copy.
            old.text = std::mem::replace(&mut self.text, std::mem::take(&mut saved.text));
            self.truncate(self.encoding.floor(&self.text, self.limit()));
            self.changed_from = 0;
        }
        self.log = std::mem::take(&mut saved.log);
        self.begin_step();
        self.mark = 0;
        old
    }

    fn forget_changes(&mut self) {
        self.changed_from = 0;
        self.forget_undo();
    }

    pub(in crate::editor) fn can_undo(&self) -> bool {
        self.log.has_steps()
    }

    /// Takes `log` for its undo, which must fit the present text.
    pub(in crate::editor) fn set_undo(&mut self, log: UndoLog) {
        self.log = log;
        self.begin_step();
    }

    /// Empties the buffer, and gives its text, its cursor and its undo. A large text is not copied.
    pub(in crate::editor) fn take_all(&mut self) -> (Zeroizing<Vec<u8>>, usize, UndoLog) {
        let cursor = self.cursor;
        let mut taken = self.swap_in(SavedLine { text: Vec::new(), log: UndoLog::default() });
        (std::mem::take(&mut taken.text).into(), cursor, std::mem::take(&mut taken.log))
    }

    pub(in crate::editor) fn forget_undo(&mut self) {
        self.log = UndoLog::default();
    }

    /// Replaces `bytes` without a record for undo. The room must have been reserved.
    fn apply(&mut self, bytes: Range<usize>, with: &[u8]) {
        let old_end = self.text.len();
        let new_end = old_end - bytes.len() + with.len();
        self.text.resize(old_end.max(new_end), 0);
        self.text.copy_within(bytes.end..old_end, bytes.start + with.len());
        self.text[bytes.start..][..with.len()].copy_from_slice(with);
        self.text[new_end..].zeroize();
        self.text.truncate(new_end);
        self.changed_from = self.changed_from.min(bytes.start);
        self.set_cursor(bytes.start + with.len());
    }

    /// Replaces `bytes` and puts the cursor after the new text, unless that would not fit.
    pub(in crate::editor) fn splice(&mut self, bytes: Range<usize>, with: &[u8]) -> bool {
        if with.len() > self.room() + bytes.len() {
            return false;
        }
        if !self.reserve(self.text.len() - bytes.len() + with.len()) {
            return false;
        }
        if !self.secret && self.text[bytes.clone()] != *with {
            self.log.record(bytes.start, &self.text[bytes.clone()], with.len(), self.cursor);
            self.log.shorten(self.allowance);
        }
        self.apply(bytes, with);
        true
    }

    /// Records a step of undo if `with` is what `bytes` hold already, where `splice` would record none.
    pub(in crate::editor) fn record_unchanged(&mut self, bytes: Range<usize>, with: &[u8]) {
        if !self.secret && !with.is_empty() && self.text[bytes.clone()] == *with {
            self.log.record(bytes.start, with, with.len(), self.cursor);
            self.log.shorten(self.allowance);
        }
    }

    /// Makes the present command a step of undo that began at the cursor, even if nothing changes.
    pub(in crate::editor) fn record_empty_step(&mut self) {
        if !self.secret {
            self.log.record(self.cursor, b"", 0, self.cursor);
            self.log.shorten(self.allowance);
        }
    }

    pub(in crate::editor) fn insert(&mut self, text: &[u8]) -> bool {
        self.splice(self.cursor..self.cursor, text)
    }

    /// Puts text after the cursor, unknown to undo until `pass_typed` has taken all of it. A run of words then moves
    /// the rest of the buffer only once. The text must be within the limit.
    pub(in crate::editor) fn insert_ahead(&mut self, text: &[u8]) {
        if self.reserve(self.end() + text.len()) {
            let cursor = self.cursor;
            self.apply(cursor..cursor, text);
            self.cursor = cursor;
            self.ahead = text.len();
        }
    }

    /// Moves over `length` bytes from `insert_ahead`, and records them for undo as if they had just been typed.
    pub(in crate::editor) fn pass_typed(&mut self, length: usize) {
        // There is nothing ahead if there was no memory for it.
        let Some(ahead) = self.ahead.checked_sub(length) else { return };
        self.ahead = ahead;
        if !self.secret {
            self.log.record(self.cursor, b"", length, self.cursor);
            self.log.shorten(self.allowance);
        }
        self.set_cursor(self.cursor + length);
    }

    /// Cuts off the text at `end`, without a record for undo.
    pub(in crate::editor) fn truncate(&mut self, end: usize) {
        self.apply(end..self.text.len(), b"");
    }

    pub(in crate::editor) fn replace_all(&mut self, with: &[u8]) -> bool {
        self.splice(0..self.text.len(), with)
    }

    /// A copy that is wiped when dropped. A lack of memory is noted.
    pub fn copy(&self, bytes: Range<usize>) -> Result<Zeroizing<Vec<u8>>, Bell> {
        Ok(Zeroizing::new(self.repeated(&[&self.text[bytes]], 1)?))
    }

    /// Makes the next change the first of a new step of undo.
    pub(in crate::editor) fn begin_step(&mut self) {
        self.log.close_step();
    }

    /// Starts or ends a step of undo that has all the changes in between.
    pub(in crate::editor) fn set_grouping(&mut self, is_grouping: bool) {
        self.log.set_grouping(is_grouping);
    }

    /// Keeps later typing out of the last step.
    pub(in crate::editor) fn seal_step(&mut self) {
        self.log.seal();
    }

    /// Makes the next change part of the last step, if that step only inserted up to the cursor. Gives how many bytes
    /// the step has then.
    pub(in crate::editor) fn reopen_insertion(&mut self, shorter_than: usize) -> usize {
        self.log.reopen_insertion(self.cursor, shorter_than)
    }

    /// Allocates all that undoing `step` needs, so that it cannot stop half way. Gives the edits that would make it
    /// again, each with room for its text.
    fn prepare_inverse(&mut self, step: &[Edit]) -> Option<Vec<Edit>> {
        let mut inverse = Vec::new();
        if !memory::reserve(&mut inverse, step.len()) {
            return None;
        }
        let (mut length, mut longest) = (self.end(), self.end());
        for edit in step.iter().rev() {
            let removed = self.allocate(edit.inserted).ok()?;
            inverse.push(Edit { at: edit.at, removed, inserted: edit.removed.len(), cursor: 0 });
            length = length - edit.inserted + edit.removed.len();
            longest = longest.max(length);
        }
        self.reserve(longest).then_some(inverse)
    }

    /// Undoes or redoes one step, and says whether there was one.
    pub(in crate::editor) fn undo(&mut self, redo: bool, placement: CursorAfterUndo) -> bool {
        let Some(step) = self.log.take_step(redo) else {
            if !redo && self.log.has_lost_steps() {
                self.note_lack_of_memory();
            }
            return false;
        };
        let Some(mut inverse) = self.prepare_inverse(&step) else {
            self.note_lack_of_memory();
            self.log.put_step(step, redo);
            return false;
        };
        let began_at = step.first().map_or(0, |edit| edit.cursor);
        for (edit, opposite) in step.into_iter().rev().zip(&mut inverse) {
            let bytes = edit.at..edit.at + edit.inserted;
            opposite.removed.extend_from_slice(&self.text[bytes.clone()]);
            opposite.cursor = if placement == CursorAfterUndo::WhereChangeBegan { began_at } else { self.cursor };
            self.apply(bytes, &edit.removed);
            if placement != CursorAfterUndo::AfterRestoredText {
                self.set_cursor(self.encoding.floor(&self.text, edit.cursor));
            }
        }
        if redo && placement == CursorAfterUndo::WhereChangeBegan {
            self.rise_to_first_change(&inverse);
        }
        self.log.put_step(inverse, !redo);
        true
    }

    /// If the cursor is below the first row that `edits` changed, moves it to the end of that row's indent.
    fn rise_to_first_change(&mut self, edits: &[Edit]) {
        let changes = edits.iter().filter(|edit| edit.inserted + edit.removed.len() > 0);
        let Some(first) = changes.map(|edit| edit.at).min() else { return };
        let first = first.min(self.end());
        let is_below = self.text.get(first..self.cursor).is_some_and(|between| between.contains(&b'\n'));
        if is_below {
            let row_start = memchr::memrchr(b'\n', &self.text[..first]).map_or(0, |newline| newline + 1);
            let indent = self.text[row_start..].iter().take_while(|&&byte| byte == b' ').count();
            self.set_cursor(row_start + indent);
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.text[..].zeroize();
    }
}

#[cfg(test)]
impl Buffer {
    /// A buffer of 40 bytes in UTF-8, with the cursor where `|` is.
    pub(in crate::editor) fn showing(text: &str) -> Self {
        let mut buffer = Self::new(40).unwrap();
        buffer.set_encoding(Encoding::Utf8);
        buffer.clear(text.contains('\n'));
        buffer.reset(text.replace('|', "").as_bytes(), text.find('|'));
        buffer
    }

    pub(in crate::editor) fn shown(&self) -> String {
        let (before, after) = self.text.split_at(self.cursor);
        format!("{}|{}", String::from_utf8_lossy(before), String::from_utf8_lossy(after))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_that_does_not_fit_changes_nothing() {
        let mut buffer = Buffer::showing("a|b");
        assert!(!buffer.insert(&[b'x'; 39]));
        assert_eq!(buffer.shown(), "a|b");
        assert!(buffer.splice(0..1, &[b'x'; 39]));
        assert_eq!(buffer.room(), 0);
    }

    #[test]
    fn steps_are_undone_and_redone_whole() {
        let mut buffer = Buffer::showing("a|b");
        buffer.insert(b"1");
        buffer.splice(2..3, b"2");
        buffer.begin_step();
        buffer.replace_all(b"new");
        for (redo, moved, shown) in
            [(false, true, "a12|"), (false, true, "a|b"), (false, false, "a|b"), (true, true, "a12|")]
        {
            assert_eq!((buffer.undo(redo, CursorAfterUndo::WhereItWas), buffer.shown().as_str()), (moved, shown));
        }
    }

    #[test]
    fn a_secret_has_no_undo_and_stays_secret_while_it_has_text() {
        let mut buffer = Buffer::showing("|");
        buffer.set_secret(true);
        buffer.insert(b"word");
        buffer.set_secret(false);
        assert!(buffer.is_secret() && !buffer.undo(false, CursorAfterUndo::WhereItWas));
    }

    #[test]
    fn the_mark_is_never_inside_a_character() {
        let mut buffer = Buffer::showing("ab|c");
        buffer.set_mark();
        buffer.replace_all("x日".as_bytes());
        assert_eq!(buffer.region(), 1..4);
    }
}
