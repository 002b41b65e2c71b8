//! The history list, with libtecla's rules for what fits.

use super::digests::{self, Digests};
use super::texts::{TextId, Texts};
use crate::error::{Error, Result};
use crate::text::is_space;
use std::collections::VecDeque;

/// libtecla hands out its buffer in blocks, and equal lines share theirs. Counting the same way
/// makes a buffer of a given size hold exactly the same lines.
const BLOCK: usize = 16;

fn cost(length: usize) -> usize {
    (length + 1).next_multiple_of(BLOCK)
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub id: u64,
    /// Seconds since 1970, or -1 if unknown.
    pub time: i64,
    pub group: u32,
    pub(super) text: TextId,
}

pub struct History {
    /// Oldest first, so ids rise.
    pub(super) entries: VecDeque<Entry>,
    pub(super) texts: Texts,
    pub(super) digests: Digests,
    next_id: u64,
    size: usize,
    used: usize,
    max_lines: Option<usize>,
    /// No line that we hold is longer than this.
    pub(super) longest: usize,
    pub group: u32,
    pub enabled: bool,
}

impl History {
    pub fn new(size: usize) -> Result<Self> {
        let mut history = Self {
            entries: VecDeque::new(),
            texts: Texts::default(),
            digests: Digests::default(),
            next_id: 0,
            size: 0,
            used: 0,
            max_lines: None,
            longest: 0,
            group: 0,
            enabled: true,
        };
        history.resize(size)?;
        Ok(history)
    }

    pub fn resize(&mut self, size: usize) -> Result<()> {
        self.texts.reserve(size)?;
        self.size = size.next_multiple_of(BLOCK);
        self.trim();
        Ok(())
    }

    pub fn limit_lines(&mut self, max_lines: Option<usize>) {
        self.max_lines = max_lines;
        self.trim();
    }

    pub fn max_lines(&self) -> Option<usize> {
        self.max_lines
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn used(&self) -> usize {
        self.used
    }

    pub fn entries(&self) -> &VecDeque<Entry> {
        &self.entries
    }

    /// The entry's line, which a NUL follows in memory.
    #[inline]
    pub fn text(&self, entry: &Entry) -> &[u8] {
        self.texts.get(entry.text)
    }

    /// The index of the first entry whose id is at least `id`.
    pub(super) fn index_from(&self, id: u64) -> usize {
        // Ids have no gaps, unless one group has been cleared.
        let guess = self.entries.front().and_then(|oldest| usize::try_from(id.checked_sub(oldest.id)?).ok());
        let guess = guess.filter(|&index| self.entries.get(index).is_some_and(|entry| entry.id == id));
        guess.unwrap_or_else(|| self.entries.partition_point(|entry| entry.id < id))
    }

    pub fn get(&self, id: u64) -> Option<&Entry> {
        self.entries.get(self.index_from(id)).filter(|entry| entry.id == id)
    }

    /// Adds a line to the current group unless it is blank, and says whether it did.
    pub fn append(&mut self, line: &[u8], time: i64) -> Result<bool> {
        let is_blank = line.iter().all(|&byte| is_space(byte));
        if is_blank && cost(line.len()) <= self.size {
            return Ok(false);
        }
        self.insert(line, time, self.group)
    }

    pub(super) fn insert(&mut self, line: &[u8], time: i64, group: u32) -> Result<bool> {
        if !self.enabled || self.size == 0 || self.max_lines == Some(0) {
            return Ok(false);
        }
        if cost(line.len()) > self.size {
            return Err(Error::new(libc::ENOMEM, "The line is longer than the whole history buffer"));
        }
        self.entries.try_reserve(1)?;
        let (text, is_new) = self.texts.acquire(line)?;
        self.used += if is_new { cost(line.len()) } else { 0 };
        self.longest = self.longest.max(line.len());
        self.entries.push_back(Entry { id: self.next_id, time, group, text });
        self.next_id += 1;
        self.trim();
        if self.next_id.is_multiple_of(digests::LINES) {
            self.digest();
        }
        Ok(true)
    }

    /// Makes the digests that are missing, in a history that is long enough to need them.
    fn digest(&mut self) {
        let Some(oldest) = self.entries.front().filter(|_| self.entries.len() >= digests::WORTHWHILE) else {
            return self.digests = Digests::default();
        };
        for first in (self.digests.start_from(oldest.id)..self.next_id).step_by(digests::LINES as usize) {
            let block = self.entries.range(self.index_from(first)..self.index_from(first + digests::LINES));
            if !self.digests.push(block.map(|entry| self.texts.get(entry.text))) {
                break;
            }
        }
    }

    fn release(&mut self, entry: &Entry) {
        if self.texts.release(entry.text) {
            self.used -= cost(self.texts.get(entry.text).len());
        }
    }

    #[inline]
    fn trim(&mut self) {
        let max_lines = if self.size == 0 { 0 } else { self.max_lines.unwrap_or(usize::MAX) };
        while (self.used > self.size || self.entries.len() > max_lines)
            && let Some(oldest) = self.entries.pop_front()
        {
            self.release(&oldest);
        }
        self.texts.compact(self.entries.iter_mut().map(|entry| &mut entry.text));
    }

    pub fn clear(&mut self, all_groups: bool) {
        let mut entries = std::mem::take(&mut self.entries);
        entries.retain(|entry| {
            let goes = all_groups || entry.group == self.group;
            if goes {
                self.release(entry);
            }
            !goes
        });
        self.entries = entries;
        self.trim();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_take_whole_blocks_and_equal_ones_share() {
        let steps = [
            ("one", Ok(true), 16, 1),
            (" \t", Ok(false), 16, 1),
            ("one", Ok(true), 16, 2),
            ("sixteen bytes!!!", Ok(true), 48, 3),
            ("two", Ok(true), 48, 2),
            (&"x".repeat(48), Err(libc::ENOMEM), 48, 2),
        ];
        let mut history = History::new(40).unwrap();
        for (line, added, used, count) in steps {
            assert_eq!(history.append(line.as_bytes(), 0).map_err(|error| error.errno), added);
            assert_eq!((history.used(), history.entries().len()), (used, count), "{line}");
        }
        assert_eq!([1, 2].map(|id| history.get(id).map(|entry| history.text(entry).len())), [None, Some(16)]);
    }
}
