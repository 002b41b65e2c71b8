//! The lines that the program can see, with libtecla's rules for what fits.

use super::Entry;
use super::texts::{TextId, Texts};
use crate::error::{Error, Result};
use crate::text::is_blank;
use std::collections::VecDeque;

/// libtecla hands out its buffer in blocks, and equal lines share theirs. Counting the same way
/// makes a buffer of a given size hold exactly the same lines.
const BLOCK: usize = 16;

fn cost(length: usize) -> usize {
    (length + 1).next_multiple_of(BLOCK)
}

/// How a line belongs to one of the user's entries.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub entry: u64,
    /// It is a further row of that entry.
    pub continues: bool,
    /// It goes into no file.
    pub is_private: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub id: u64,
    /// Seconds since 1970, or -1 if unknown.
    pub time: i64,
    pub group: u32,
    pub link: Link,
    text: TextId,
}

pub struct HistoryBuffer {
    /// Oldest first, so ids rise.
    lines: VecDeque<Line>,
    texts: Texts,
    next_id: u64,
    size: usize,
    used: usize,
    max_lines: Option<usize>,
    group: u32,
    enabled: bool,
}

impl HistoryBuffer {
    pub fn new(size: usize) -> Result<Self> {
        let mut history = Self {
            lines: VecDeque::new(),
            texts: Texts::default(),
            next_id: 0,
            size: 0,
            used: 0,
            max_lines: None,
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

    pub fn lines(&self) -> &VecDeque<Line> {
        &self.lines
    }

    /// Its text, which a NUL follows in memory.
    #[inline]
    pub fn text(&self, line: &Line) -> &[u8] {
        self.texts.get(line.text)
    }

    /// The index of the first line whose id is at least `id`.
    fn index_from(&self, id: u64) -> usize {
        // Ids have no gaps, unless one group has been cleared.
        let guess = self.lines.front().and_then(|oldest| usize::try_from(id.checked_sub(oldest.id)?).ok());
        let guess = guess.filter(|&index| self.lines.get(index).is_some_and(|line| line.id == id));
        guess.unwrap_or_else(|| self.lines.partition_point(|line| line.id < id))
    }

    pub fn get(&self, id: u64) -> Option<&Line> {
        self.lines.get(self.index_from(id)).filter(|line| line.id == id)
    }

    /// Whether lines are being added at all.
    pub fn is_recording(&self) -> bool {
        self.enabled && self.size > 0 && self.max_lines != Some(0)
    }

    pub fn has_room_for(&self, line: &[u8]) -> bool {
        cost(line.len()) <= self.size
    }

    pub fn add(&mut self, line: &[u8], time: i64, group: u32, link: Link) -> Result<()> {
        if !self.has_room_for(line) {
            return Err(Error::new(libc::ENOMEM, "The line is longer than the whole history buffer"));
        }
        self.lines.try_reserve(1)?;
        let (text, is_new) = self.texts.acquire(line)?;
        self.used += if is_new { cost(line.len()) } else { 0 };
        self.lines.push_back(Line { id: self.next_id, time, group, link, text });
        self.next_id += 1;
        self.trim();
        Ok(())
    }

    /// Adds what fits of an entry: each row that is not blank, or for a program that takes rows the whole.
    pub fn add_entry(&mut self, entry: Entry, is_whole: bool) -> Result<()> {
        let mut link = Link { entry: entry.id, ..Link::default() };
        let splits = !is_whole && memchr::memchr(b'\n', entry.text).is_some();
        if !splits {
            return if self.has_room_for(entry.text) {
                self.add(entry.text, entry.time, entry.group, link)
            } else {
                Ok(())
            };
        }
        for row in entry.text.split(|&byte| byte == b'\n') {
            if !is_blank(row) && self.has_room_for(row) {
                self.add(row, entry.time, entry.group, link)?;
                link.continues = true;
            }
        }
        Ok(())
    }

    fn release(&mut self, line: &Line) {
        if self.texts.release(line.text) {
            self.used -= cost(self.texts.get(line.text).len());
        }
    }

    #[inline]
    fn trim(&mut self) {
        let max_lines = if self.size == 0 { 0 } else { self.max_lines.unwrap_or(usize::MAX) };
        while (self.used > self.size || self.lines.len() > max_lines)
            && let Some(oldest) = self.lines.pop_front()
        {
            self.release(&oldest);
        }
        self.texts.compact(self.lines.iter_mut().map(|line| &mut line.text));
    }

    pub fn remove(&mut self, goes: &dyn Fn(&Line, &[u8]) -> bool) {
        let mut lines = std::mem::take(&mut self.lines);
        lines.retain(|line| {
            let goes = goes(line, self.text(line));
            if goes {
                self.release(line);
            }
            !goes
        });
        self.lines = lines;
        self.trim();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_take_whole_blocks_and_equal_ones_share() {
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
            assert_eq!((history.used(), history.lines().len()), (used, count), "{line}");
        }
        assert_eq!([1, 2].map(|id| history.get(id).map(|entry| history.text(entry).len())), [None, Some(16)]);
    }
}
