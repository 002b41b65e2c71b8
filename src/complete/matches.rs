//! The completions found for one word.

use super::strings::{Slot, Strings};
use crate::error::{Error, Result};
use crate::limits::MATCHES;
use crate::text::Encoding;

/// The low bits of a sort key, which hold the index of its record.
const INDEX_MASK: u64 = MATCHES.next_power_of_two() as u64 - 1;

#[derive(Clone, Copy)]
struct Record {
    completion: Slot,
    /// How much of the completion was already typed.
    typed: u32,
    /// An index into `Matches::endings`.
    ending: u32,
}

/// A type suffix and a continuation. Most matches have the same as a recent one.
type Ending = [Slot; 2];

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
    strings: Strings,
    earlier_strings: Strings,
    records: Vec<Record>,
    endings: Vec<Ending>,
    /// The sort keys of the matches, once they are finished.
    order: Vec<u64>,
    common: Slot,
}

#[inline(always)]
fn shared_length(one: &[u8], other: &[u8]) -> usize {
    let mut length = 0;
    while length < one.len() && other.get(length) == Some(&one[length]) {
        length += 1;
    }
    length
}

impl Matches {
    /// Starts a new list. The old strings stay where they are until the next time.
    pub fn set_aside(&mut self) {
        std::mem::swap(&mut self.strings, &mut self.earlier_strings);
        self.clear();
    }

    pub fn wipe(&mut self) {
        self.strings.wipe();
        self.clear();
    }

    fn clear(&mut self) {
        self.strings.clear();
        self.records.clear();
        self.endings.clear();
        self.order.clear();
        self.common = Slot::default();
    }

    #[inline(always)]
    fn ending(&mut self, type_suffix: &[u8], continuation: &[u8]) -> Result<u32> {
        let equals = |slot: Slot, string: &[u8]| {
            let stored = self.strings.get(slot);
            stored.len() == string.len() && shared_length(stored, string) == string.len()
        };
        for index in (self.endings.len().saturating_sub(4)..self.endings.len()).rev() {
            if equals(self.endings[index][0], type_suffix) && equals(self.endings[index][1], continuation) {
                return Ok(index as u32);
            }
        }
        let ending = [self.strings.push([type_suffix])?, self.strings.push([continuation])?];
        self.endings.try_reserve(1)?;
        self.endings.push(ending);
        Ok(self.endings.len() as u32 - 1)
    }

    #[inline]
    pub fn add(&mut self, word: &[u8], suffix: &[u8], type_suffix: &[u8], continuation: &[u8]) -> Result<()> {
        if self.records.len() >= MATCHES {
            return Err(Error::new(libc::E2BIG, format!("More than {MATCHES} completions")));
        }
        self.records.try_reserve(1)?;
        let record = Record {
            completion: self.strings.push([word, suffix])?,
            typed: word.len() as u32,
            ending: self.ending(type_suffix, continuation)?,
        };
        self.records.push(record);
        Ok(())
    }

    /// Sorts the matches, drops repeats, and finds what all their suffixes start with.
    pub fn finish(&mut self, encoding: &Encoding) -> Result<()> {
        let added = || self.records.iter().map(|record| self.view(record));
        let Some(first) = added().next() else { return Ok(()) };
        let (mut same_start, mut common) = (first.completion, first.suffix);
        for record in &self.records {
            let completion = self.strings.get(record.completion);
            same_start = &same_start[..shared_length(same_start, completion)];
            common = &common[..shared_length(common, &completion[record.typed as usize..])];
        }
        // Matches may part ways inside a character.
        let may_split = !common.is_empty() && !self.strings.is_ascii();
        let mut length = common.len();
        for found in added().take_while(|_| may_split).filter(|found| found.suffix.len() > common.len()) {
            let typed = found.completion.len() - found.suffix.len();
            length = encoding.floor(found.completion, typed + length).saturating_sub(typed);
        }
        let (common, skipped) = (common[..length].to_vec(), same_start.len());
        self.common = self.strings.push([&common])?;

        self.sort(skipped)
    }

    /// Sorts and drops repeats, given that the first `skipped` bytes are the same in all.
    fn sort(&mut self, skipped: usize) -> Result<()> {
        let Self { strings, records, endings, .. } = self;
        // Sorting plain integers, a few bytes of text above an index, settles most of the order.
        let mut keys: Vec<u64> = Vec::new();
        keys.try_reserve_exact(records.len())?;
        for (index, record) in records.iter().enumerate() {
            let rest = &strings.get(record.completion)[skipped..];
            let key = rest.first_chunk().copied().unwrap_or_else(|| {
                let mut padded = [0; 8];
                padded[..rest.len()].copy_from_slice(rest);
                padded
            });
            keys.push(u64::from_be_bytes(key) & !INDEX_MASK | index as u64);
        }
        keys.sort_unstable();

        let record = |key: u64| records[(key & INDEX_MASK) as usize];
        let names =
            |key: u64| (strings.get(record(key).completion), strings.get(endings[record(key).ending as usize][0]));
        let is_tie = |one: &u64, other: &u64| (one ^ other) & !INDEX_MASK == 0;
        for ties in keys.chunk_by_mut(is_tie).filter(|ties| ties.len() > 1) {
            ties.sort_unstable_by(|&one, &other| names(one).cmp(&names(other)).then(one.cmp(&other)));
        }
        keys.dedup_by(|one, other| is_tie(one, other) && names(*one) == names(*other));
        self.order = keys;
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Match<'_> {
        self.view(&self.records[(self.order[index] & INDEX_MASK) as usize])
    }

    #[inline(always)]
    fn view(&self, record: &Record) -> Match<'_> {
        let completion = self.strings.get(record.completion);
        Match {
            completion,
            suffix: &completion[record.typed as usize..],
            type_suffix: self.strings.get(self.endings[record.ending as usize][0]),
            continuation: self.strings.get(self.endings[record.ending as usize][1]),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Match<'_>> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// What every suffix starts with. If there are matches, a NUL follows it in memory.
    pub fn common_suffix(&self) -> &[u8] {
        self.strings.get(self.common)
    }

    /// Each completion with its type suffix, for listing.
    pub fn labels(&self) -> Vec<(&[u8], &[u8])> {
        self.iter().map(|found| (found.completion, found.type_suffix)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_are_sorted_without_repeats_and_share_whole_characters() {
        let cases: [(&[&str], &str, &str); 4] = [
            (&["pine", "pha", "pine"], "p", "alpha alpine"),
            (&["xé", "xè"], "x", "alxè alxé"),
            (&["e", "e\u{301}"], "", "ale ale\u{301}"),
            (
                &["-longer-than-a-key-2", "-longer-than-a-key-1", ""],
                "",
                "al al-longer-than-a-key-1 al-longer-than-a-key-2",
            ),
        ];
        for (suffixes, common, listed) in cases {
            let mut matches = Matches::default();
            suffixes.iter().for_each(|suffix| matches.add(b"al", suffix.as_bytes(), b"", b" ").unwrap());
            matches.finish(&Encoding::Utf8).unwrap();
            assert_eq!(matches.common_suffix(), common.as_bytes());
            assert_eq!(matches.iter().map(|found| found.completion).collect::<Vec<_>>().join(&b' '), listed.as_bytes());
        }
    }
}
