//! The text being edited. Every change goes through `splice`.

use super::undo::{Edit, UndoLog};
use crate::error::Result;
use crate::text::Encoding;
use std::ops::Range;
use zeroize::{Zeroize, Zeroizing};

pub struct Line {
    pub encoding: Encoding,
    /// Never grows beyond its first allocation, so no copy of a secret is left in freed memory.
    text: Vec<u8>,
    cursor: usize,
    limit: usize,
    secret: bool,
    /// The first byte that has changed since the display last asked.
    changed_from: usize,
    revision: u64,
    log: UndoLog,
}

impl Line {
    pub fn new(limit: usize) -> Result<Self> {
        let mut text = Vec::new();
        text.try_reserve_exact(limit)?;
        Ok(Self {
            encoding: Encoding::default(),
            text,
            cursor: 0,
            limit,
            secret: false,
            changed_from: 0,
            revision: 0,
            log: UndoLog::default(),
        })
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn room(&self) -> usize {
        self.limit - self.text.len()
    }

    /// Changes whenever the text or the cursor does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_secret(&self) -> bool {
        self.secret
    }

    /// A line that is secret stays so for as long as it has any text.
    pub fn set_secret(&mut self, secret: bool) {
        if secret != self.secret && (secret || self.text.is_empty()) {
            (self.secret, self.changed_from, self.log) = (secret, 0, UndoLog::default());
        }
    }

    pub fn take_changed_from(&mut self) -> usize {
        std::mem::replace(&mut self.changed_from, usize::MAX)
    }

    pub(super) fn set_cursor(&mut self, at: usize) {
        self.cursor = at.min(self.text.len());
        self.revision += 1;
    }

    pub fn after(&self, at: usize) -> usize {
        self.encoding.next(&self.text, at)
    }

    pub fn before(&self, at: usize) -> usize {
        self.encoding.previous(&self.text, at)
    }

    /// Starts afresh with as much of `text` as fits.
    pub(super) fn reset(&mut self, text: &[u8], cursor: Option<usize>) {
        self.text[..].zeroize();
        self.text.clear();
        self.text.extend_from_slice(self.encoding.clip(text, self.limit));
        self.set_cursor(self.encoding.floor(&self.text, cursor.unwrap_or(usize::MAX)));
        (self.changed_from, self.log) = (0, UndoLog::default());
    }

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
    pub(super) fn splice(&mut self, bytes: Range<usize>, with: &[u8]) -> bool {
        if with.len() > self.room() + bytes.len() {
            return false;
        }
        if !self.secret && self.text[bytes.clone()] != *with {
            let removed = self.text[bytes.clone()].to_vec();
            self.log.record(Edit { at: bytes.start, removed, inserted: with.len(), cursor: self.cursor });
        }
        self.apply(bytes, with);
        true
    }

    pub(super) fn replace_all(&mut self, with: &[u8]) -> bool {
        self.splice(0..self.text.len(), with)
    }

    /// A copy that is wiped when dropped.
    pub fn copy(&self, bytes: Range<usize>) -> Zeroizing<Vec<u8>> {
        Zeroizing::new(self.text[bytes].to_vec())
    }

    /// Makes the next change the first of a new step of undo.
    pub(super) fn begin_step(&mut self) {
        self.log.close_step();
    }

    /// Undoes or redoes one step, and says whether there was one.
    pub(super) fn revert(&mut self, redo: bool) -> bool {
        let Some(step) = self.log.take_step(redo) else { return false };
        let mut inverse = Vec::new();
        for edit in step.into_iter().rev() {
            let bytes = edit.at..edit.at + edit.inserted;
            inverse.push(Edit {
                at: edit.at,
                removed: self.text[bytes.clone()].to_vec(),
                inserted: edit.removed.len(),
                cursor: self.cursor,
            });
            self.apply(bytes, &edit.removed);
            self.set_cursor(edit.cursor);
        }
        self.log.put_step(inverse, !redo);
        true
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.text[..].zeroize();
    }
}
