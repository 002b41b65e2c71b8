//! The history in memory: the user's entries, and the history buffer, which has the newest of them as lines.
//!
//! Every line in the history buffer links to its entry. The user reaches either a number of entries, or just those that
//! have a line in the history buffer.

use super::{Entry, History, HistoryBuffer, Link, Record};
use crate::error::Result;
use crate::text::is_blank;

pub struct Store {
    entries: History,
    history_buffer: HistoryBuffer,
    /// How many entries the user can reach. With `None`, those that have a line in the history buffer.
    reach: Option<usize>,
    /// The program takes an entry of several rows as one line.
    takes_rows: bool,
    /// The entries that an interrupt cut short, by rising id, each with the length of the rows that were taken.
    interrupted: Vec<(u64, usize)>,
}

/// What became of a line.
pub struct Added {
    /// The entry that the line is now part of, if any.
    pub entry: Option<u64>,
    /// Whether the history buffer took the line.
    pub outcome: Result<()>,
}

impl Store {
    pub fn new(size: usize) -> Result<Self> {
        let history_buffer = HistoryBuffer::new(size)?;
        Ok(Self {
            entries: History::default(),
            history_buffer,
            reach: None,
            takes_rows: false,
            interrupted: Vec::new(),
        })
    }

    pub fn entries(&self) -> &History {
        &self.entries
    }

    /// The entries, for reading a file into them. Call `trim` afterwards.
    pub fn entries_mut(&mut self) -> &mut History {
        &mut self.entries
    }

    pub fn history_buffer(&self) -> &HistoryBuffer {
        &self.history_buffer
    }

    /// Changes a setting of the program's.
    pub fn adjust<T>(&mut self, change: impl FnOnce(&mut HistoryBuffer) -> T) -> T {
        let result = change(&mut self.history_buffer);
        let group = if self.history_buffer.is_recording() { Some(self.history_buffer.group()) } else { None };
        self.entries.show_group(group);
        self.trim();
        result
    }

    pub fn reach(&self) -> Option<usize> {
        self.reach
    }

    pub fn set_reach(&mut self, reach: Option<usize>) {
        self.reach = reach;
    }

    /// The part of what a program appends that counts as its line.
    pub fn line_in<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        if self.takes_rows {
            return text.strip_suffix(b"\n").unwrap_or(text);
        }
        &text[..memchr::memchr(b'\n', text).unwrap_or(text.len())]
    }

    /// Says whether the program takes an entry as one line. If it does, rows that are in the history buffer as lines of
    /// their own are joined again.
    pub fn set_takes_rows(&mut self, takes_rows: bool) -> Result<()> {
        self.takes_rows = takes_rows;
        let links = || self.history_buffer.lines().entries_from(0).map(|line| self.history_buffer.link(line.id));
        if !takes_rows || !links().any(|link| link.continues && !link.is_private) {
            return Ok(());
        }
        let oldest = self.oldest_in_buffer();
        let private: Vec<u64> = links().filter(|link| link.is_private).map(|link| link.entry).collect();
        self.history_buffer.remove(&|_, _| true);
        for entry in self.entries.entries_from(oldest).filter(|entry| !private.contains(&entry.id)) {
            self.history_buffer.add_entry(Entry { text: taken_part(entry, &self.interrupted), ..entry }, true)?;
        }
        Ok(())
    }

    /// The entry that the program's oldest line belongs to.
    fn oldest_in_buffer(&self) -> u64 {
        self.history_buffer.lines().oldest().map_or(u64::MAX, |line| self.history_buffer.link(line.id).entry)
    }

    /// Drops the entries that are out of the user's reach.
    pub fn trim(&mut self) {
        match self.reach {
            Some(most) => self.entries.trim(0, most),
            None => self.entries.trim(self.oldest_in_buffer(), usize::MAX),
        }
    }

    /// Adds a line as a further row of entry `open`, if that is still the newest, or else as an entry of its own.
    pub fn add_line(&mut self, line: &[u8], open: Option<u64>, time: i64, is_private: bool) -> Result<Added> {
        let group = self.history_buffer.group();
        let is_blank = is_blank(line);
        let has_room = self.history_buffer.has_room_for(line);
        let link = if let Some(entry) = open
            && self.entries.extend(entry, line)?
        {
            Link { entry, continues: true, is_private }
        } else if is_blank && has_room {
            // A blank line starts no entry.
            return Ok(Added { entry: None, outcome: Ok(()) });
        } else if !has_room && (is_blank || self.reach.is_none()) {
            // The user could not reach this line either. Offering it to the history buffer only gives the error.
            return Ok(Added { entry: None, outcome: self.history_buffer.add(line, time, group, Link::default()) });
        } else {
            Link { entry: self.entries.add(time, group, line)?, continues: false, is_private }
        };
        let outcome = if is_blank && has_room { Ok(()) } else { self.history_buffer.add(line, time, group, link) };
        self.trim();
        Ok(Added { entry: Some(link.entry), outcome })
    }

    /// Adds rows that were entered and never taken. The user can recall them, but they go into no file.
    pub fn add_untaken_rows(&mut self, id: u64, rows: &[u8]) {
        let Some(taken) = self.entries.get(id).map(|entry| entry.text.len()) else { return };
        if self.entries.extend(id, rows) == Ok(true) {
            self.interrupted.retain(|&(id, _)| self.entries.get(id).is_some());
            self.interrupted.push((id, taken));
        }
    }

    /// The rows of an entry that may be saved.
    pub fn taken_rows(&self, id: u64) -> Option<&[u8]> {
        self.entries.get(id).map(|entry| taken_part(entry, &self.interrupted))
    }

    /// Removes the entries for which `goes` holds, and their lines. Gives their ids, in order.
    pub fn remove(&mut self, goes: &dyn Fn(Entry) -> bool) -> Vec<u64> {
        let mut ids = Vec::new();
        self.entries.remove(&mut |entry| {
            let goes = goes(entry);
            if goes {
                ids.push(entry.id);
            }
            goes
        });
        // A line's entry may be out of reach already, or have been read again under another id.
        self.history_buffer
            .remove(&|line, link| ids.binary_search(&link.entry).is_ok() || goes(Entry { id: link.entry, ..line }));
        ids
    }

    /// Removes a group, or with `None` everything.
    pub fn clear(&mut self, group: Option<u32>) {
        let goes = |entry: Entry| group.is_none_or(|group| group == entry.group);
        self.history_buffer.remove(&|line, _| goes(line));
        self.entries.remove(&mut |entry| goes(entry));
    }

    /// Gives the program the entries that have been read from a shared file.
    pub fn buffer_shared_entries(&mut self) -> Result<()> {
        let first = self.entries.shared_ids().start;
        let added = self.history_buffer.add_entries(&self.entries, first, self.takes_rows);
        self.trim();
        added
    }

    /// Adds the records that `read` gives to its sink, which are those of the program's own file. Says whether any of
    /// them is out of reach.
    pub fn load(
        &mut self,
        read: impl FnOnce(&mut dyn FnMut(Record) -> Result<()>) -> Result<()>,
    ) -> (Result<()>, bool) {
        let mut unbuffered = self.entries.next_id();
        let mut count = 0;
        let loaded = read(&mut |Record { header, text, .. }| {
            if !self.history_buffer.is_recording() {
                return Ok(());
            }
            self.entries.add(header.time, header.group, text)?;
            count += 1;
            // What is too long for the history buffer is out of reach too, unless the user has asked for more.
            if self.reach.is_none() && !self.history_buffer.has_room_for_part_of(text, self.takes_rows) {
                self.entries.remove_newest();
            }
            if self.entries.ends_in_full_block() {
                let first = unbuffered;
                unbuffered = self.entries.next_id();
                self.buffer_from(first)?;
            }
            Ok(())
        });
        let buffered = self.buffer_from(unbuffered);
        let has_dropped = count > self.entries.count();
        (loaded.and(buffered), has_dropped)
    }

    /// Gives the program the loaded entries from id `first` on.
    fn buffer_from(&mut self, first: u64) -> Result<()> {
        self.entries.share_from(first);
        let added = self.history_buffer.add_entries(&self.entries, first, self.takes_rows);
        self.trim();
        added
    }
}

/// An entry's text, less any rows that an interrupt kept the program from taking.
fn taken_part<'a>(entry: Entry<'a>, interrupted: &[(u64, usize)]) -> &'a [u8] {
    match interrupted.binary_search_by_key(&entry.id, |&(id, _)| id) {
        Ok(index) => {
            let (_, taken) = interrupted[index];
            &entry.text[..taken]
        }
        Err(_) => entry.text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_that_were_never_taken_are_recalled_and_not_saved() {
        let mut store = Store::new(1000).unwrap();
        let id = store.add_line(b"first", None, 0, false).unwrap().entry.unwrap();
        assert_eq!(store.add_line(b"", Some(id), 0, false).unwrap().entry, Some(id));
        store.add_untaken_rows(id, b"rest");
        assert_eq!(store.entries().get(id).unwrap().text, b"first\n\nrest");
        assert_eq!((store.taken_rows(id), store.history_buffer().lines().count()), (Some(&b"first\n"[..]), 1));
        assert_eq!((store.remove(&|entry| entry.id == id), store.history_buffer().lines().count()), (vec![id], 0));
    }
}
