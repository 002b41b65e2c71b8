//! Entries with consecutive ids, whose texts lie end to end so that a search can scan them at once.

use super::Entry;
use crate::error::{Error, Result};
use std::ops::Range;

pub const ENTRIES: usize = 512;
const BYTES: usize = 32 << 10;
/// In place of the time of an entry that has gone.
const REMOVED: i64 = i64::MIN;

struct Slot {
    /// Where the NUL after its text is.
    end: u32,
    group: u32,
    time: i64,
}

pub struct Block {
    first: u64,
    /// A NUL comes before and after each.
    texts: Vec<u8>,
    slots: Vec<Slot>,
    /// How many entries have not been removed.
    count: usize,
    /// The index of the first of those.
    oldest: usize,
}

impl Block {
    pub fn new(first: u64) -> Self {
        Self { first, texts: vec![0], slots: Vec::new(), count: 0, oldest: 0 }
    }

    pub fn ids(&self) -> Range<u64> {
        self.first..self.first + self.slots.len() as u64
    }

    pub fn renumber(&mut self, offset: u64) {
        self.first += offset;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn oldest(&self) -> usize {
        self.oldest
    }

    pub fn is_full(&self) -> bool {
        self.slots.len() == ENTRIES || self.texts.len() >= BYTES
    }

    pub fn texts(&self) -> &[u8] {
        &self.texts
    }

    /// Where an entry's text is in `texts`.
    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |before| self.slots[before].end as usize) + 1..self.slots[index].end as usize
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Entry<'_>> {
        let &Slot { time, group, .. } = self.slots.get(index).filter(|slot| slot.time != REMOVED)?;
        Some(Entry { id: self.first + index as u64, time, group, text: &self.texts[self.span(index)] })
    }

    /// Adds text and a NUL, and gives where that is.
    fn put(&mut self, text: &[u8]) -> Result<u32> {
        let end = u32::try_from(self.texts.len() + text.len())
            .map_err(|_| Error::new(libc::ENOMEM, "The entry is too long"))?;
        self.texts.try_reserve(text.len() + 1)?;
        self.texts.extend_from_slice(text);
        self.texts.push(0);
        Ok(end)
    }

    pub fn push(&mut self, time: i64, group: u32, text: &[u8]) -> Result<()> {
        self.slots.try_reserve(1)?;
        let end = self.put(text)?;
        self.slots.push(Slot { end, group, time });
        self.count += 1;
        if self.is_full() {
            self.shrink();
        }
        Ok(())
    }

    pub fn shrink(&mut self) {
        self.texts.shrink_to_fit();
        self.slots.shrink_to_fit();
    }

    /// Adds a row to the last entry.
    pub fn extend(&mut self, row: &[u8]) -> Result<()> {
        let (last, end) = (self.slots.len() - 1, self.put(row)?);
        self.texts[std::mem::replace(&mut self.slots[last].end, end) as usize] = b'\n';
        Ok(())
    }

    pub fn remove(&mut self, index: usize) {
        let span = self.span(index);
        self.texts[span].fill(0);
        self.slots[index].time = REMOVED;
        self.count -= 1;
        while self.slots.get(self.oldest).is_some_and(|slot| slot.time == REMOVED) {
            self.oldest += 1;
        }
    }
}
