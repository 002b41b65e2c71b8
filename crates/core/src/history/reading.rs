//! How far one object has read a shared file, and reading on.
//!
//! The file is read backwards a slice at a time, so that its length does not delay the first prompt, and forwards as
//! other copies add to it. Slices start at the same offsets for every object, so that objects can share what they have
//! read.

use super::cuts::Cuts;
use super::file::bad_line;
use super::record_file::RecordFile;
use super::shared_file::Opened;
use super::{History, Record};
use crate::error::Error;
use crate::limits::JOURNAL_BYTES;
use std::io;
use std::ops::Range;

pub const SLICE_BYTES: u64 = 128 << 10;
/// An inode's number is soon used again, so a file is also known by this many of its bytes.
const MARK_BYTES: u64 = 64;

/// Says whether a record is to be read into memory.
pub type Filter<'a> = &'a dyn Fn(&Record) -> bool;

pub struct Reading {
    inode: u64,
    /// The bytes that have been read, or that we wrote. They start and end between records.
    known: Range<u64>,
    /// The last `MARK_BYTES` before the end of `known`.
    mark: Vec<u8>,
    /// The records from offset `counted_from` to the end of what is known.
    count: u64,
    counted_from: u64,
}

fn mark_before(end: u64, opened: &Opened) -> io::Result<Vec<u8>> {
    opened.bytes(end.saturating_sub(MARK_BYTES)..end)
}

impl Reading {
    /// Starts at the end of the file.
    pub fn begin(opened: &Opened) -> io::Result<Self> {
        let end = opened.length();
        Ok(Self {
            inode: opened.inode(),
            known: end..end,
            mark: mark_before(end, opened)?,
            count: 0,
            counted_from: end,
        })
    }

    /// Whether this is the file that we were reading, and has only been added to. An empty one tells us nothing.
    pub fn recognises(&self, opened: &Opened) -> bool {
        let end = self.known.end;
        let has_grown_from_nothing = end == 0 && opened.length() > 0;
        self.inode == opened.inode()
            && end <= opened.length()
            && !has_grown_from_nothing
            && mark_before(end, opened).is_ok_and(|mark| mark == self.mark)
    }

    pub fn end(&self) -> u64 {
        self.known.end
    }

    /// Passes over the rest of the file, which holds so many records.
    pub fn skip_to_end(&mut self, opened: &Opened, records: u64) -> io::Result<()> {
        self.mark = mark_before(opened.length(), opened)?;
        self.known.end = opened.length();
        self.count += records;
        Ok(())
    }

    /// Reads what has been added. What there is no memory for is not tried again.
    pub fn read_newer(
        &mut self,
        file: &RecordFile,
        opened: &Opened,
        wants: Filter,
        history: &mut History,
    ) -> io::Result<()> {
        if self.known.end == opened.length() {
            return Ok(());
        }
        let mut records = 0;
        let read = file.read(opened, self.known.end..opened.length(), &mut |record| {
            records += 1;
            if wants(&record) {
                history.add_shared(record.header.time, record.header.group, record.text)
            } else {
                Ok(())
            }
        });
        self.skip_to_end(opened, records)?;
        read?;
        Ok(())
    }

    pub fn has_older(&self) -> bool {
        self.known.start > 0 && self.bytes_read() < JOURNAL_BYTES
    }

    pub fn bytes_read(&self) -> u64 {
        self.known.end - self.known.start
    }

    /// Reads one more slice of older entries. Gives the first bad line in it, if there is one.
    pub fn read_older(
        &mut self,
        file: &RecordFile,
        opened: &Opened,
        wants: Filter,
        history: &mut History,
    ) -> io::Result<Option<Error>> {
        let end = self.known.start;
        let mut boundary = end.saturating_sub(1) / SLICE_BYTES * SLICE_BYTES;
        let start = loop {
            match file.first_start(opened, boundary..end.min(boundary + SLICE_BYTES))? {
                Some(start) => break start,
                None => boundary -= SLICE_BYTES,
            }
        };
        let mut older = History::default();
        let mut unwanted = Vec::new();
        let mut records = 0;
        let problem = file.read(opened, start..end, &mut |record| {
            let id = older.add(record.header.time, record.header.group, record.text)?;
            if !wants(&record) {
                unwanted.push(id);
            }
            if record.place.start < self.counted_from {
                records += 1;
            }
            Ok(())
        })?;
        // Objects differ in what they want, so they share the whole slice and each then hides its part.
        older.share_from(0);
        if !unwanted.is_empty() {
            older.remove(&mut |entry| unwanted.binary_search(&entry.id).is_ok());
        }
        history.prepend_shared(older);
        self.known.start = start;
        self.count += records;
        self.counted_from = self.counted_from.min(start);
        let Some((line, cause)) = problem else { return Ok(None) };
        Ok(Some(bad_line(file.name(), (opened.count_lines(0..start)? + line, cause))))
    }

    /// Keeps our place through a rewrite of our own.
    pub fn follow(&mut self, cuts: &Cuts, new: &Opened) -> io::Result<()> {
        self.known = cuts.moved(self.known.start)..cuts.moved(self.known.end);
        self.mark = mark_before(self.known.end, new)?;
        self.inode = new.inode();
        self.count = 0;
        self.counted_from = self.known.end;
        Ok(())
    }

    /// Makes `estimate` exact.
    pub fn count_all(&mut self, file: &RecordFile, opened: &Opened) -> io::Result<()> {
        if self.counted_from > 0 {
            let mut records = 0;
            file.for_each(opened, &mut |record| {
                if record.place.start < self.known.end {
                    records += 1;
                }
            })?;
            self.count = records;
            self.counted_from = 0;
        }
        Ok(())
    }

    /// About how many records the file has. `None` while too few have been seen to say.
    pub fn estimate(&self) -> Option<u64> {
        let counted_bytes = self.known.end - self.counted_from;
        if self.counted_from == 0 {
            return Some(self.count);
        }
        if counted_bytes < SLICE_BYTES / 4 {
            return None;
        }
        Some(self.count.saturating_mul(self.known.end) / counted_bytes)
    }
}
