//! Entries with consecutive ids, whose texts lie end to end so that a search can scan them at once.
//!
//! An entry's id is the block's first id plus its index. Removing an entry only marks it, so indexes never change. Only
//! a block that shares its contents with no other can grow.

use super::Entry;
use super::digest::Digest;
use super::pool::Pool;
use crate::error::{Error, Result};
use crate::text::memory;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub const ENTRIES: usize = 512;
const BYTES: usize = 32 << 10;

static POOL: Pool<Contents> = Pool::new();

#[derive(Clone, PartialEq, Eq)]
struct Slot {
    /// The offset in `Contents::texts` of the NUL after the entry's text.
    end: u32,
    group: u32,
    time: i64,
}

#[derive(Clone)]
struct Contents {
    /// The entries' texts, with a NUL before and after each.
    texts: Vec<u8>,
    slots: Vec<Slot>,
    digest: OnceLock<Box<Digest>>,
}

impl PartialEq for Contents {
    fn eq(&self, other: &Self) -> bool {
        self.texts == other.texts && self.slots == other.slots
    }
}

impl Eq for Contents {}

impl Hash for Contents {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.texts, self.slots.first().map(|slot| slot.time)).hash(state);
    }
}

/// Clones share their contents, which then neither move nor change. Each has its own ids and removals.
#[derive(Clone)]
pub struct Block {
    first: u64,
    contents: Arc<Contents>,
    /// A bit for each entry that has gone.
    removed: [u64; ENTRIES / 64],
    /// How many entries have not been removed.
    count: usize,
    /// The index of the first entry that has not been removed.
    oldest: usize,
}

impl Contents {
    /// Adds `text` and a NUL to `texts`, and gives the offset of the NUL.
    fn put(&mut self, text: &[u8]) -> Result<u32> {
        let end = u32::try_from(self.texts.len() + text.len())
            .map_err(|_| Error::new(libc::ENOMEM, "The entry is too long"))?;
        memory::check_room(text.len())?;
        self.texts.try_reserve(text.len() + 1)?;
        self.texts.extend_from_slice(text);
        self.texts.push(0);
        self.digest.take();
        Ok(end)
    }
}

impl Block {
    pub fn new(first: u64) -> Self {
        let contents = Arc::new(Contents { texts: vec![0], slots: Vec::new(), digest: OnceLock::new() });
        Self { first, contents, removed: [0; _], count: 0, oldest: 0 }
    }

    pub fn ids(&self) -> Range<u64> {
        self.first..self.first + self.contents.slots.len() as u64
    }

    pub fn renumber(&mut self, first: u64) {
        self.first = first;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The indexes from that of the oldest entry on.
    pub fn indexes(&self) -> Range<usize> {
        self.oldest..self.contents.slots.len()
    }

    pub fn is_full(&self) -> bool {
        self.contents.slots.len() == ENTRIES || self.contents.texts.len() >= BYTES
    }

    pub fn texts(&self) -> &[u8] {
        &self.contents.texts
    }

    /// Where an entry's text is in `texts`.
    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        let slots = &self.contents.slots;
        let nul_before = if index == 0 { 0 } else { slots[index - 1].end as usize };
        nul_before + 1..slots[index].end as usize
    }

    fn is_removed(&self, index: usize) -> bool {
        self.removed.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Entry<'_>> {
        if self.is_removed(index) {
            return None;
        }
        let &Slot { time, group, .. } = self.contents.slots.get(index)?;
        Some(Entry { id: self.first + index as u64, time, group, text: &self.contents.texts[self.span(index)] })
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.indexes().filter_map(|index| self.get(index))
    }

    /// Says whether the block takes the entry, which it does unless it is full or shared.
    pub fn push(&mut self, time: i64, group: u32, text: &[u8]) -> Result<bool> {
        if self.is_full() {
            return Ok(false);
        }
        let Some(contents) = Arc::get_mut(&mut self.contents) else { return Ok(false) };
        contents.slots.try_reserve(1)?;
        let end = contents.put(text)?;
        contents.slots.push(Slot { end, group, time });
        self.count += 1;
        if self.is_full() {
            self.shrink();
        }
        Ok(true)
    }

    fn shrink(&mut self) {
        if let Some(contents) = Arc::get_mut(&mut self.contents) {
            contents.texts.shrink_to_fit();
            contents.slots.shrink_to_fit();
        }
    }

    /// Uses the same memory as any equal block in the process. The block then takes no more entries.
    pub fn share(&mut self) {
        self.shrink();
        POOL.share(&mut self.contents);
    }

    /// Speeds up `may_hold`, until the block next grows.
    pub fn make_digest(&self) {
        self.contents.digest.get_or_init(|| Box::new(Digest::of(&self.contents.texts)));
    }

    /// False only if `part` is nowhere in `texts`, in any case.
    pub fn may_hold(&self, part: &[u8]) -> bool {
        self.contents.digest.get().is_none_or(|digest| digest.may_hold(part))
    }

    /// Adds a row to the last entry, unless the block is shared, and says whether it did.
    pub fn extend(&mut self, row: &[u8]) -> Result<bool> {
        let Some(contents) = Arc::get_mut(&mut self.contents) else { return Ok(false) };
        let last = contents.slots.len() - 1;
        let old_end = contents.slots[last].end as usize;
        contents.slots[last].end = contents.put(row)?;
        // The NUL that ended the entry now parts its rows.
        contents.texts[old_end] = b'\n';
        Ok(true)
    }

    pub fn remove(&mut self, index: usize) {
        let span = self.span(index);
        // Wiping the text takes the block out of the pool, and makes no copy unless another holder needs the text.
        if Arc::strong_count(&self.contents) == 1 {
            Arc::make_mut(&mut self.contents).texts[span].fill(0);
        }
        self.removed[index / 64] |= 1 << (index % 64);
        self.count -= 1;
        while self.is_removed(self.oldest) {
            self.oldest += 1;
        }
    }
}
