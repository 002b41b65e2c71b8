//! The bytes of history lines. Equal lines are kept once, in one allocation.

use crate::error::Result;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;

/// A record is a count of uses, a length, the bytes and a NUL.
const RECORD_HEADER: usize = 8;

/// Names one text, until the next `compact`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextId(u32);

#[derive(Default)]
pub struct Texts {
    records: Vec<u8>,
    /// With each text's hash, so that growing the table need not read the texts again.
    index: HashTable<(u32, TextId)>,
    hasher: DefaultHashBuilder,
    /// Bytes in records that nothing uses any more.
    garbage: usize,
}

/// The table looks at both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline]
fn field(records: &[u8], at: usize) -> u32 {
    records[at..].first_chunk().map_or(0, |&bytes| u32::from_ne_bytes(bytes))
}

fn set_field(records: &mut [u8], at: usize, value: u32) {
    records[at..at + 4].copy_from_slice(&value.to_ne_bytes());
}

#[inline]
fn bytes(records: &[u8], id: TextId) -> &[u8] {
    let start = id.0 as usize + RECORD_HEADER;
    &records[start..start + field(records, start - 4) as usize]
}

impl TextId {
    /// Where the text's record starts in `Texts::records`.
    fn offset(self) -> usize {
        self.0 as usize
    }
}

impl Texts {
    /// The text, which a NUL follows in memory.
    #[inline]
    pub fn get(&self, id: TextId) -> &[u8] {
        bytes(&self.records, id)
    }

    /// Sets aside address space, which costs no memory until lines fill it.
    pub fn reserve(&mut self, size: usize) -> Result<()> {
        Ok(self.records.try_reserve_exact(size.saturating_sub(self.records.len()))?)
    }

    /// Adds a use of `text`, and says whether the text is new.
    pub fn acquire(&mut self, text: &[u8]) -> Result<(TextId, bool)> {
        let Self { records, index, hasher, .. } = self;
        let hash = hasher.hash_one(text) as u32;
        if let Some(&(_, id)) = index.find(spread(hash), |&(other, id)| other == hash && bytes(records, id) == text) {
            let uses = field(records, id.offset());
            set_field(records, id.offset(), uses + 1);
            return Ok((id, false));
        }
        records.try_reserve(RECORD_HEADER + text.len() + 1)?;
        let out_of_memory = || crate::error::Error::new(libc::ENOMEM, "Not enough memory for the history");
        index.try_reserve(1, |&(hash, _)| spread(hash)).map_err(|_| out_of_memory())?;
        u32::try_from(records.len() + RECORD_HEADER + text.len()).map_err(|_| out_of_memory())?;
        let id = TextId(records.len() as u32);
        records.extend_from_slice(&1u32.to_ne_bytes());
        records.extend_from_slice(&(text.len() as u32).to_ne_bytes());
        records.extend_from_slice(text);
        records.push(0);
        index.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
        Ok((id, true))
    }

    /// Drops a use of a text, and says whether it was the last.
    pub fn release(&mut self, id: TextId) -> bool {
        let uses = field(&self.records, id.offset()) - 1;
        set_field(&mut self.records, id.offset(), uses);
        if uses == 0 {
            let text = bytes(&self.records, id);
            self.garbage += RECORD_HEADER + text.len() + 1;
            if let Ok(entry) =
                self.index.find_entry(spread(self.hasher.hash_one(text) as u32), |&(_, other)| other == id)
            {
                entry.remove();
            }
        }
        uses == 0
    }

    /// Closes the gaps once they fill half the space, and updates every id in `holders`.
    pub fn compact<'a>(&mut self, holders: impl Iterator<Item = &'a mut TextId>) {
        let mut packed = Vec::new();
        if self.garbage * 2 <= self.records.len() || packed.try_reserve(self.records.len() - self.garbage).is_err() {
            return;
        }
        let mut at = 0;
        while at < self.records.len() {
            let end = at + RECORD_HEADER + field(&self.records, at + 4) as usize + 1;
            if field(&self.records, at) > 0 {
                let moved_to = packed.len() as u32;
                packed.extend_from_slice(&self.records[at..end]);
                // The old record now only has to say where it went.
                set_field(&mut self.records, at, moved_to);
            }
            at = end;
        }
        holders.for_each(|id| *id = TextId(field(&self.records, id.offset())));
        self.index.iter_mut().for_each(|(_, id)| *id = TextId(field(&self.records, id.offset())));
        self.records = packed;
        self.garbage = 0;
    }
}
