//! The history buffer: the lines that the program can see, with libtecla's rules for what fits.
//!
//! Each distinct text is charged once, to the newest line that has it, and `used` is the sum of those charges. After
//! every change the oldest lines are dropped until `used` is within `size` and their number within `max_lines`.

use super::block::Block;
use super::{Entry, History};
use crate::error::{Error, Result};
use crate::text::{is_blank, memory};
use hashbrown::{DefaultHashBuilder, HashTable};
use std::cell::Cell;
use std::collections::VecDeque;
use std::hash::BuildHasher;

/// libtecla hands out its history buffer in units, and equal lines share theirs. Counting the same way
/// makes a history buffer of a given size hold exactly the same lines.
const UNIT: usize = 16;

fn cost(length: usize) -> usize {
    (length + 1).next_multiple_of(UNIT)
}

fn fits(line: &[u8], size: usize) -> bool {
    cost(line.len()) <= size
}

/// Widens a hash for `HashTable`, which looks at both ends of 64 bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// How a line belongs to one of the user's entries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    pub entry: u64,
    /// The line is a further row of `entry`.
    pub continues: bool,
    /// The line goes into no file.
    pub is_private: bool,
}

pub struct HistoryBuffer {
    lines: History,
    /// Links by rising line id. A line that is not listed is a whole entry: the next after the previous line's.
    links: VecDeque<(u64, Link)>,
    /// For each text, its hash and the low half of the id of the newest line that has it.
    newest_lines: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    /// Keeps the line that the program last looked up in place.
    lent: Cell<Option<Block>>,
    /// The first id in the `lent` block, and the one after its last.
    lent_ids: Cell<(u64, u64)>,
    size: usize,
    used: usize,
    max_lines: Option<usize>,
    group: u32,
    enabled: bool,
}

impl HistoryBuffer {
    pub fn new(size: usize) -> Result<Self> {
        let mut history_buffer = Self {
            lines: History::default(),
            links: VecDeque::new(),
            newest_lines: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            lent: Cell::new(None),
            lent_ids: Cell::new((0, 0)),
            size: 0,
            used: 0,
            max_lines: None,
            group: 0,
            enabled: true,
        };
        history_buffer.resize(size)?;
        Ok(history_buffer)
    }

    pub fn resize(&mut self, size: usize) -> Result<()> {
        // Memory is taken as lines come, but a size that could never be had fails now, as in libtecla.
        std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(size)?;
        self.size = size.next_multiple_of(UNIT);
        self.trim();
        Ok(())
    }

    pub fn limit_lines(&mut self, max_lines: Option<usize>) {
        self.max_lines = max_lines;
        self.trim();
    }

    pub fn group(&self) -> u32 {
        self.group
    }

    pub fn set_group(&mut self, group: u32) {
        self.group = group;
    }

    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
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

    /// Each entry here is one line, with the id that the program sees.
    pub fn lines(&self) -> &History {
        &self.lines
    }

    /// A line whose text, with the NUL after it, stays where it is until the next such call. Programs
    /// look a line up, append it and then run it.
    pub fn lend(&self, id: u64) -> Option<Entry<'_>> {
        if !self.enabled {
            return None;
        }
        let line = self.lines.get(id)?;
        let block = self.lines.blocks_from(id).next()?;
        self.lent_ids.set((block.ids().start, block.ids().end));
        self.lent.set(Some(block.clone()));
        Some(line)
    }

    /// What `lend` would give, if that line is already kept in place. This changes nothing, and does not allocate.
    pub fn already_lent(&self, id: u64) -> Option<Entry<'_>> {
        let (first, end) = self.lent_ids.get();
        if self.enabled && (first..end).contains(&id) { self.lines.get(id) } else { None }
    }

    pub fn link(&self, id: u64) -> Link {
        let listed = self.links.partition_point(|&(line, _)| line <= id);
        let nearest = listed.checked_sub(1).map(|index| &self.links[index]);
        match nearest {
            Some(&(line, link)) if line == id => link,
            Some(&(line, link)) => Link { entry: link.entry + (id - line), ..Link::default() },
            None => Link { entry: id, ..Link::default() },
        }
    }

    /// Whether lines are being added at all.
    pub fn is_recording(&self) -> bool {
        self.enabled && self.size > 0 && self.max_lines != Some(0)
    }

    pub fn has_room_for(&self, line: &[u8]) -> bool {
        fits(line, self.size)
    }

    pub fn has_room_for_part_of(&self, entry: &[u8], is_whole: bool) -> bool {
        if splits(entry, is_whole) { self.rows_that_fit(entry).next().is_some() } else { self.has_room_for(entry) }
    }

    fn rows_that_fit<'a>(&self, entry: &'a [u8]) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let size = self.size;
        entry.split(|&byte| byte == b'\n').filter(move |row| !is_blank(row) && fits(row, size))
    }

    /// Makes room for `count` more lines, of which the first has `link`, and gives its id.
    fn prepare(&mut self, count: usize, link: Link) -> Result<u64> {
        if self.newest_lines.len() + count > self.newest_lines.capacity() {
            memory::check_room(self.newest_lines.allocation_size() * 2)?;
        }
        self.newest_lines
            .try_reserve(count, |&(hash, _)| spread(hash))
            .map_err(|_| Error::new(libc::ENOMEM, "Not enough memory for the history"))?;
        let id = self.lines.next_id();
        if self.link(id) != link {
            self.links.try_reserve(1)?;
            self.links.push_back((id, link));
        }
        Ok(id)
    }

    fn hash_of(&self, text: &[u8]) -> u32 {
        self.hasher.hash_one(text) as u32
    }

    /// Adds the cost of a line to `used`, unless an equal line has paid it. The line must be newer than all charged so
    /// far.
    fn charge(&mut self, id: u64, text: &[u8]) {
        let hash = self.hash_of(text);
        let is_equal = |&(other_hash, low): &(u32, u32)| {
            if other_hash != hash {
                return false;
            }
            // The table has only the low half of the other line's id, which is enough to tell how much older it is.
            let age = (id as u32).wrapping_sub(low);
            self.lines.get(id - u64::from(age)).is_some_and(|other| other.text == text)
        };
        match self.newest_lines.find_mut(spread(hash), is_equal) {
            Some((_, newest)) => *newest = id as u32,
            None => {
                self.newest_lines.insert_unique(spread(hash), (hash, id as u32), |&(hash, _)| spread(hash));
                self.used += cost(text.len());
            }
        }
    }

    pub fn add(&mut self, line: &[u8], time: i64, group: u32, link: Link) -> Result<()> {
        if !self.has_room_for(line) {
            return Err(Error::new(libc::ENOMEM, "The line is longer than the whole history buffer"));
        }
        let id = self.prepare(1, link)?;
        self.lines.add(time, group, line)?;
        self.charge(id, line);
        self.trim();
        Ok(())
    }

    /// Adds what fits of an entry: each row that is not blank, or for a program that takes rows the whole.
    pub fn add_entry(&mut self, Entry { id, time, group, text }: Entry, is_whole: bool) -> Result<()> {
        let mut link = Link { entry: id, ..Link::default() };
        if !splits(text, is_whole) {
            return if self.has_room_for(text) { self.add(text, time, group, link) } else { Ok(()) };
        }
        for row in self.rows_that_fit(text) {
            self.add(row, time, group, link)?;
            link.continues = true;
        }
        Ok(())
    }

    /// Adds what fits of each entry of `history` from id `first` on. A block whose entries are one line each is shared,
    /// and not copied.
    pub fn add_entries(&mut self, history: &History, first: u64, is_whole: bool) -> Result<()> {
        for block in history.blocks_from(first) {
            let is_intact = block.ids().start >= first && block.count() == block.ids().count();
            let all_fit =
                self.has_room_for(block.texts()) || block.entries().all(|entry| self.has_room_for(entry.text));
            if is_intact && all_fit && !splits(block.texts(), is_whole) {
                let id = self.prepare(block.count(), Link { entry: block.ids().start, ..Link::default() })?;
                self.lines.add_block(block.clone())?;
                for (id, entry) in (id..).zip(block.entries()) {
                    self.charge(id, entry.text);
                }
                self.trim();
                continue;
            }
            for entry in block.entries().filter(|entry| entry.id >= first) {
                self.add_entry(entry, is_whole)?;
            }
        }
        Ok(())
    }

    fn trim(&mut self) {
        let max_lines = if self.size == 0 { 0 } else { self.max_lines.unwrap_or(usize::MAX) };
        while (self.used > self.size || self.lines.count() > max_lines)
            && let Some(Entry { id, text, .. }) = self.lines.oldest()
        {
            let hash = self.hash_of(text);
            if let Ok(last_use) = self.newest_lines.find_entry(spread(hash), |&found| found == (hash, id as u32)) {
                last_use.remove();
                self.used -= cost(text.len());
            }
            self.lines.trim(id + 1, usize::MAX);
            while self.links.get(1).is_some_and(|&(line, _)| line <= id) {
                self.links.pop_front();
            }
        }
    }

    pub fn remove(&mut self, goes: &dyn Fn(Entry, Link) -> bool) {
        let mut lines = std::mem::take(&mut self.lines);
        lines.remove(&mut |line| goes(line, self.link(line.id)));
        self.lines = lines;
        // A removed line may have carried the charge for an equal one that stays, so all are charged afresh.
        self.used = 0;
        self.newest_lines.clear();
        let mut next = 0;
        while let Some(block) = { self.lines.blocks_from(next).next().cloned() } {
            for line in block.entries() {
                self.charge(line.id, line.text);
            }
            next = block.ids().end;
        }
    }
}

/// Whether the program gets an entry as several lines.
fn splits(entry: &[u8], is_whole: bool) -> bool {
    !is_whole && memchr::memchr(b'\n', entry).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_take_whole_units_and_equal_ones_share() {
        let steps = [
            ("one", Ok(()), 16, 1),
            ("one", Ok(()), 16, 2),
            ("sixteen bytes!!!", Ok(()), 48, 3),
            ("two", Ok(()), 48, 2),
            (&"x".repeat(48), Err(libc::ENOMEM), 48, 2),
        ];
        let mut history = HistoryBuffer::new(40).unwrap();
        for (line, added, used, count) in steps {
            assert_eq!(history.add(line.as_bytes(), 0, 0, Link::default()).map_err(|error| error.errno), added);
            assert_eq!((history.used(), history.lines().count()), (used, count), "{line}");
        }
        assert_eq!([1, 2].map(|id| history.lines().get(id).map(|line| line.text.len())), [None, Some(16)]);
    }

    #[test]
    fn sharing_blocks_gives_the_same_lines_as_adding_each_entry() {
        let mut history = History::default();
        for number in 0..3000 {
            let text = match number {
                700 => "two\n \nrows".into(),
                1900 => "x".repeat(20_000),
                _ => format!("line {}", number * number % 997),
            };
            history.add(number, 0, text.as_bytes()).unwrap();
        }
        for (size, first, is_whole) in [(64, 0, false), (16_000, 0, false), (16_000, 5, true), (1 << 20, 600, false)] {
            let [mut shared, mut copied] = [size; 2].map(|size| HistoryBuffer::new(size).unwrap());
            shared.add_entries(&history, first, is_whole).unwrap();
            history.entries_from(first).for_each(|entry| copied.add_entry(entry, is_whole).unwrap());
            let [shared, copied] = [shared, copied].map(|mut buffer| {
                buffer.remove(&|line, _| line.time % 7 == 0);
                buffer.add(b"line 1", 0, 0, Link::default()).unwrap();
                let lines = buffer.lines().entries_from(0);
                (buffer.used(), Vec::from_iter(lines.map(|line| (line.id, line.text.to_vec(), buffer.link(line.id)))))
            });
            assert_eq!(shared, copied);
            assert!(shared.1.len() > 2);
        }
        assert_eq!(history.entries_from(0).filter(|entry| entry.text.starts_with(b"line ")).count(), 2998);
    }
}
