//! The completions found for one word.
//!
//! Matches are added in any order, and with repeats. `finish` then sorts them, and only after that do `count`, `get` and
//! `iter` see them. All the strings are in one allocation, each with a NUL after it, so C callers can point into it.

use super::order::sorted;
use super::rules::Folding;
use super::strings::{Slot, Strings};
use crate::display::{Label, Style};
use crate::error::{Error, Result};
use crate::limits::MATCHES;
use crate::text::{Encoding, shared_length};

#[derive(Clone, Copy)]
struct Record {
    completion: Slot,
    /// How much of the completion was already typed.
    typed: u32,
    /// An index into `Matches::endings`.
    ending: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Details {
    /// How many bytes before the cursor give way to the suffix.
    pub replaced: usize,
    pub style: Style,
    /// The match counts only if there is no other kind of match.
    pub is_loose: bool,
    /// The match is from a directory or a list, and not from a program that knows what may stand here.
    pub is_generic: bool,
}

/// What most matches have in common with a recent one.
#[derive(Clone, Copy)]
struct Ending {
    type_suffix: Slot,
    continuation: Slot,
    description: Option<Slot>,
    details: Details,
}

/// Something that may be typed and cannot be inserted, such as `A.B.C.D`.
#[derive(Clone, Copy)]
struct HelpEntry {
    /// How many matches had been added before it.
    place: usize,
    name: Slot,
    description: Slot,
}

/// One completion. A NUL follows each of its strings in memory.
#[derive(Clone, Copy)]
pub struct Match<'a> {
    pub completion: &'a [u8],
    pub suffix: &'a [u8],
    pub type_suffix: &'a [u8],
    pub continuation: &'a [u8],
    pub replaced: usize,
}

#[derive(Clone, Default)]
pub struct Matches {
    strings: Strings,
    earlier_strings: Strings,
    records: Vec<Record>,
    endings: Vec<Ending>,
    help: Vec<HelpEntry>,
    /// The indexes of the records, once they are finished.
    order: Vec<u32>,
    common: Slot,
    folding: Folding,
    /// A backslash belongs with the character after it.
    has_escapes: bool,
    /// `finish_as_given` has finished the matches.
    are_as_given: bool,
}

impl Matches {
    /// Starts a new list. The old strings stay where they are until the next time.
    pub fn set_aside(&mut self) {
        std::mem::swap(&mut self.strings, &mut self.earlier_strings);
        self.clear();
    }

    pub fn wipe(&mut self) {
        self.strings.wipe();
        // A match function may have run a completion of its own.
        self.earlier_strings.wipe();
        self.clear();
    }

    fn clear(&mut self) {
        self.strings.clear();
        self.records.clear();
        self.endings.clear();
        self.help.clear();
        self.order.clear();
        self.common = Slot::default();
        self.folding = Folding::None;
        self.has_escapes = false;
        self.are_as_given = false;
    }

    #[inline(always)]
    fn ending(&mut self, type_suffix: &[u8], continuation: &[u8], details: Details) -> Result<u32> {
        let equals = |slot: Slot, string: &[u8]| {
            let stored = self.strings.get(slot);
            stored.len() == string.len() && shared_length(stored, string) == string.len()
        };
        for (index, ending) in self.endings.iter().enumerate().rev().take(4) {
            let is_alike = ending.details == details && ending.description.is_none();
            if is_alike && equals(ending.type_suffix, type_suffix) && equals(ending.continuation, continuation) {
                return Ok(index as u32);
            }
        }
        let (type_suffix, continuation) = (self.strings.push([type_suffix])?, self.strings.push([continuation])?);
        self.add_ending(Ending { type_suffix, continuation, description: None, details })
    }

    fn add_ending(&mut self, ending: Ending) -> Result<u32> {
        self.endings.try_reserve(1)?;
        self.endings.push(ending);
        Ok(self.endings.len() as u32 - 1)
    }

    #[inline]
    pub fn add(&mut self, word: &[u8], suffix: &[u8], type_suffix: &[u8], continuation: &[u8]) -> Result<()> {
        self.add_with(word, suffix, type_suffix, continuation, Details::default())
    }

    pub fn add_with(
        &mut self,
        word: &[u8],
        suffix: &[u8],
        type_suffix: &[u8],
        continuation: &[u8],
        details: Details,
    ) -> Result<()> {
        if self.records.len() >= MATCHES {
            return Err(Error::new(libc::E2BIG, format!("More than {MATCHES} completions")));
        }
        self.records.try_reserve(1)?;
        let record = Record {
            completion: self.strings.push([word, suffix])?,
            typed: word.len() as u32,
            ending: self.ending(type_suffix, continuation, details)?,
        };
        self.records.push(record);
        Ok(())
    }

    /// Describes the match that was added last.
    pub fn describe(&mut self, description: &[u8]) -> Result<()> {
        let last = self.records.len().checked_sub(1).ok_or_else(|| Error::invalid("There is no match to describe"))?;
        let description = Some(self.strings.push([description])?);
        self.records[last].ending =
            self.add_ending(Ending { description, ..self.endings[self.records[last].ending as usize] })?;
        Ok(())
    }

    pub fn add_help(&mut self, name: &[u8], description: &[u8]) -> Result<()> {
        if self.help.len() >= MATCHES {
            return Err(Error::new(libc::E2BIG, format!("More than {MATCHES} entries of help")));
        }
        self.help.try_reserve(1)?;
        let (name, description) = (self.strings.push([name])?, self.strings.push([description])?);
        self.help.push(HelpEntry { place: self.records.len(), name, description });
        Ok(())
    }

    /// Says how `shared_start` is to compare the matches.
    pub fn compare_as(&mut self, folding: Folding, has_escapes: bool) {
        (self.folding, self.has_escapes) = (folding, has_escapes);
    }

    /// Sets how the matches are compared, unless some differences are ignored already.
    pub fn fold_at_least(&mut self, folding: Folding) {
        if self.folding == Folding::None {
            self.folding = folding;
        }
    }

    pub fn are_generic(&self) -> bool {
        self.endings.iter().all(|ending| ending.details.is_generic)
    }

    /// Whether no match starts with what was typed.
    pub fn are_loose(&self) -> bool {
        self.endings.iter().all(|ending| ending.details.is_loose)
    }

    /// The most bytes before the cursor that any match has taken for its word.
    pub fn typed_length(&self) -> usize {
        self.iter().map(|found| found.completion.len() - found.suffix.len() + found.replaced).max().unwrap_or(0)
    }

    /// What the matches have in common, and how many bytes at the end of `before` it replaces. If it would lose
    /// what was typed, it is nothing.
    pub fn shared_start(&self, before: &[u8], encoding: &Encoding) -> (usize, Vec<u8>) {
        let folding = if self.are_loose() && self.folding == Folding::None { Folding::Case } else { self.folding };
        let is_plain = folding == Folding::None && self.iter().all(|found| found.replaced == 0);
        let (replaced, mut shared) = match self.count() {
            0 => return (0, Vec::new()),
            1 => return (self.get(0).replaced.min(before.len()), self.get(0).suffix.into()),
            _ if self.are_as_given => return (self.get(0).replaced.min(before.len()), self.common_suffix().into()),
            _ if is_plain => (0, self.common_suffix().to_vec()),
            _ => self.folded_start(before, folding, encoding),
        };
        let backslashes =
            encoding.scheme().pieces(&shared).fold(0, |count, piece| if piece == b"\\" { count + 1 } else { 0 });
        if self.has_escapes && backslashes % 2 == 1 {
            shared.pop();
        }
        let typed = folding.of(&before[before.len() - replaced..], encoding);
        let keeps_typed = memchr::memmem::find(&folding.of(&shared, encoding), &typed).is_some();
        if keeps_typed { (replaced, shared) } else { (0, Vec::new()) }
    }

    /// The spelling is that of the first match which starts as typed, or else of the first.
    fn folded_start(&self, before: &[u8], folding: Folding, encoding: &Encoding) -> (usize, Vec<u8>) {
        let replaced = self.iter().map(|found| found.replaced).max().unwrap_or(0).min(before.len());
        let whole = |found: Match| {
            [&before[before.len() - replaced..before.len() - found.replaced.min(replaced)], found.suffix].concat()
        };
        let mut shared = whole(self.iter().find(|found| found.replaced == 0).unwrap_or(self.get(0)));
        for other in self.iter().map(whole) {
            let pairs = encoding.characters(&shared).zip(encoding.characters(&other));
            let alike = pairs
                .take_while(|(one, other)| one == other || folding.of(one, encoding) == folding.of(other, encoding));
            shared.truncate(alike.map(|(character, _)| character.len()).sum());
        }
        (replaced, shared)
    }

    /// Sorts the matches, drops repeats, and finds what all their suffixes start with.
    pub fn finish(&mut self, encoding: &Encoding) -> Result<()> {
        if self.endings.iter().any(|ending| !ending.details.is_loose) {
            self.records.retain(|record| !self.endings[record.ending as usize].details.is_loose);
        }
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
        if may_split {
            for found in added().filter(|found| found.suffix.len() > common.len()) {
                let typed = found.completion.len() - found.suffix.len();
                length = encoding.floor(found.completion, typed + length).saturating_sub(typed);
            }
        }
        let (common, skipped) = (common[..length].to_vec(), same_start.len());
        self.common = self.strings.push([&common])?;
        let names = |index: usize| {
            let record = &self.records[index];
            [self.strings.get(record.completion), self.strings.get(self.endings[record.ending as usize].type_suffix)]
        };
        self.order = sorted(self.records.len(), skipped, names);
        if self.endings.len() > 1 {
            self.settle_namesakes()?;
        }
        Ok(())
    }

    /// Finishes matches that a front end has ordered and spelt by rules of its own. Each replaces the same bytes, its word
    /// is only its name in lists, and `shared` counts as what the suffixes have in common.
    pub fn finish_as_given(&mut self, shared: &[u8]) -> Result<()> {
        self.common = self.strings.push([shared])?;
        self.order = (0..self.records.len() as u32).collect();
        self.are_as_given = true;
        Ok(())
    }

    /// As in libtecla, matches of one name and several types keep the order of adding, and a sole match that
    /// was added several times has the last continuation.
    fn settle_namesakes(&mut self) -> Result<()> {
        let name = |index: u32| self.strings.get(self.records[index as usize].completion);
        for namesakes in self.order.chunk_by_mut(|&one, &other| name(one) == name(other)) {
            namesakes.sort_unstable();
        }
        if let ([sole], Some(last)) = (&self.order[..], self.records.last()) {
            let sole = *sole as usize;
            let continuation = self.endings[last.ending as usize].continuation;
            let ending = Ending { continuation, ..self.endings[self.records[sole].ending as usize] };
            self.records[sole].ending = self.add_ending(ending)?;
        }
        Ok(())
    }

    /// Keeps pointers to the strings valid while more matches are added.
    pub fn pin_strings(&mut self) {
        self.strings.pin();
    }

    /// Unlike `count`, this includes repeats, and needs no `finish`.
    pub fn added_count(&self) -> usize {
        self.records.len()
    }

    /// The matches in the order of adding, less the first `skipped`.
    pub fn added_since(&self, skipped: usize) -> impl Iterator<Item = Match<'_>> {
        self.records[skipped..].iter().map(|record| self.view(record))
    }

    pub fn count(&self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Match<'_> {
        self.view(&self.records[self.order[index] as usize])
    }

    #[inline(always)]
    fn view(&self, record: &Record) -> Match<'_> {
        let (completion, ending) = (self.strings.get(record.completion), &self.endings[record.ending as usize]);
        Match {
            completion,
            suffix: &completion[record.typed as usize..],
            type_suffix: self.strings.get(ending.type_suffix),
            continuation: self.strings.get(ending.continuation),
            replaced: ending.details.replaced,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Match<'_>> {
        (0..self.count()).map(|index| self.get(index))
    }

    /// What every suffix starts with. If there are matches, a NUL follows it in memory.
    pub fn common_suffix(&self) -> &[u8] {
        self.strings.get(self.common)
    }

    fn label(&self, record: &Record) -> Label<'_> {
        let (found, ending) = (self.view(record), &self.endings[record.ending as usize]);
        let description = ending.description.map_or(&b""[..], |slot| self.strings.get(slot));
        let name = if self.are_as_given { &found.completion[..record.typed as usize] } else { found.completion };
        Label { name, mark: found.type_suffix, description, style: ending.details.style }
    }

    pub fn labels(&self) -> Vec<Label<'_>> {
        self.order.iter().map(|&index| self.label(&self.records[index as usize])).collect()
    }

    /// The matches and the entries of help, in the order of adding.
    pub fn help(&self) -> Vec<Label<'_>> {
        let label = |entry: &HelpEntry| Label {
            name: self.strings.get(entry.name),
            description: self.strings.get(entry.description),
            ..Label::default()
        };
        let (mut labels, mut entries) = (Vec::new(), self.help.iter().peekable());
        for (index, record) in self.records.iter().enumerate() {
            while let Some(entry) = entries.next_if(|entry| entry.place <= index) {
                labels.push(label(entry));
            }
            labels.push(self.label(record));
        }
        labels.extend(entries.map(label));
        labels
    }

    /// How many bytes all the names start with, in whole characters.
    pub fn prefix_length(&self, encoding: &Encoding) -> usize {
        let Some(last) = self.count().checked_sub(1) else { return 0 };
        let name = |index: usize| self.label(&self.records[self.order[index] as usize]).name;
        // Of sorted names, the last has the least in common with the first.
        let others = if self.are_as_given { 0..=last } else { last..=last };
        encoding.floor(name(0), others.map(|index| shared_length(name(0), name(index))).min().unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_as_given_keep_their_order_their_names_and_what_they_share() {
        let mut matches = Matches::default();
        for name in ["abc", "ax", "abd"] {
            let details = Details { replaced: 3, ..Details::default() };
            matches.add_with(name.as_bytes(), format!("'d/{name}'").as_bytes(), b"", b" ", details).unwrap();
        }
        matches.finish_as_given(b"'d/").unwrap();
        assert_eq!(Vec::from_iter(matches.labels().iter().map(|label| label.name)), [&b"abc"[..], b"ax", b"abd"]);
        assert_eq!(matches.prefix_length(&Encoding::Utf8), 1);
        assert_eq!(matches.shared_start(b"ls d/a", &Encoding::Utf8), (3, b"'d/".into()));
    }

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
