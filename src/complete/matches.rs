//! The completions found for one word.

use crate::error::{Error, Result};
use crate::limits::MATCHES;
use crate::text::Encoding;
use zeroize::Zeroize;

/// Where a string is in `Matches::strings`.
#[derive(Clone, Copy, Default)]
struct Slot {
    start: u32,
    length: u32,
}

#[derive(Clone, Copy)]
struct Record {
    /// Eight bytes of the completion, which settle most comparisons without a look at the rest.
    sort_key: u64,
    completion: Slot,
    /// How much of the completion was already typed.
    typed: u32,
    type_suffix: Slot,
    continuation: Slot,
}

/// One completion. A NUL follows each of its strings in memory.
#[derive(Clone, Copy)]
pub struct Match<'a> {
    pub completion: &'a [u8],
    pub suffix: &'a [u8],
    pub type_suffix: &'a [u8],
    pub continuation: &'a [u8],
}

#[derive(Clone, Default)]
pub struct Matches {
    strings: Vec<u8>,
    earlier_strings: Vec<u8>,
    records: Vec<Record>,
    common: Slot,
}

fn text(strings: &[u8], slot: Slot) -> &[u8] {
    &strings[slot.start as usize..][..slot.length as usize]
}

fn shared_length(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one == other).count()
}

impl Matches {
    /// Starts a new list. The old strings stay where they are until the next time.
    pub fn set_aside(&mut self) {
        std::mem::swap(&mut self.strings, &mut self.earlier_strings);
        self.clear();
    }

    pub fn wipe(&mut self) {
        self.strings[..].zeroize();
        self.clear();
    }

    fn clear(&mut self) {
        self.strings.clear();
        self.records.clear();
        self.common = Slot::default();
    }

    fn store(&mut self, first: &[u8], second: &[u8]) -> Result<Slot> {
        let (start, length) = (self.strings.len(), first.len() + second.len());
        if u32::try_from(start + length).is_err() {
            return Err(Error::new(libc::E2BIG, "The completions take more than 4 GiB"));
        }
        self.strings.try_reserve(length + 1)?;
        self.strings.extend_from_slice(first);
        self.strings.extend_from_slice(second);
        self.strings.push(0);
        Ok(Slot { start: start as u32, length: length as u32 })
    }

    /// Stores a string, unless the previous match has an equal one.
    fn share(&mut self, string: &[u8], previous: Option<Slot>) -> Result<Slot> {
        let equal = |&slot: &Slot| {
            slot.length as usize == string.len() && shared_length(text(&self.strings, slot), string) == string.len()
        };
        previous.filter(equal).map_or_else(|| self.store(string, b""), Ok)
    }

    pub fn add(&mut self, word: &[u8], suffix: &[u8], type_suffix: &[u8], continuation: &[u8]) -> Result<()> {
        if self.records.len() >= MATCHES {
            return Err(Error::new(libc::E2BIG, format!("More than {MATCHES} completions")));
        }
        self.records.try_reserve(1)?;
        let previous = self.records.last().copied();
        let record = Record {
            sort_key: 0,
            completion: self.store(word, suffix)?,
            typed: word.len() as u32,
            type_suffix: self.share(type_suffix, previous.map(|record| record.type_suffix))?,
            continuation: self.share(continuation, previous.map(|record| record.continuation))?,
        };
        self.records.push(record);
        Ok(())
    }

    /// Sorts the matches, drops repeats, and finds what all their suffixes start with.
    pub fn finish(&mut self, encoding: &Encoding) -> Result<()> {
        let Some(first) = self.iter().next() else { return Ok(()) };
        let (mut same_start, mut common) = (first.completion, first.suffix);
        for found in self.iter() {
            same_start = &same_start[..shared_length(same_start, found.completion)];
            common = &common[..shared_length(common, found.suffix)];
        }
        // Matches may part ways inside a character.
        let mut length = common.len();
        for found in self.iter().filter(|found| found.suffix.len() > common.len() && !common.is_empty()) {
            let typed = found.completion.len() - found.suffix.len();
            length = encoding.floor(found.completion, typed + length).saturating_sub(typed);
        }
        let (common, skipped) = (common[..length].to_vec(), same_start.len());
        self.common = self.store(&common, b"")?;

        let Self { strings, records, .. } = self;
        for record in records.iter_mut() {
            let (rest, mut key) = (&text(strings, record.completion)[skipped..], [0; 8]);
            key.iter_mut().zip(rest).for_each(|(slot, &byte)| *slot = byte);
            record.sort_key = u64::from_be_bytes(key);
        }
        let names = |record: &Record| (text(strings, record.completion), text(strings, record.type_suffix));
        records.sort_unstable_by(|one, other| {
            let by_key = one.sort_key.cmp(&other.sort_key);
            by_key.then_with(|| names(one).cmp(&names(other)).then(one.completion.start.cmp(&other.completion.start)))
        });
        records.dedup_by(|one, other| one.sort_key == other.sort_key && names(one) == names(other));
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.records.len()
    }

    pub fn get(&self, index: usize) -> Match<'_> {
        let record = &self.records[index];
        let completion = text(&self.strings, record.completion);
        Match {
            completion,
            suffix: &completion[record.typed as usize..],
            type_suffix: text(&self.strings, record.type_suffix),
            continuation: text(&self.strings, record.continuation),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Match<'_>> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// What every suffix starts with. If there are matches, a NUL follows it in memory.
    pub fn common_suffix(&self) -> &[u8] {
        text(&self.strings, self.common)
    }

    /// Each completion with its type suffix, for listing.
    pub fn labels(&self) -> Vec<(&[u8], &[u8])> {
        self.iter().map(|found| (found.completion, found.type_suffix)).collect()
    }
}
