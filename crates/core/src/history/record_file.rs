//! A history file as a list of records. It knows the file's format, and nothing of whose records they are.
//!
//! A record is known by its place in the file. Records are only ever appended or cut out whole, so no other byte of the
//! file changes, not even one that we cannot read.

use super::copies::Copies;
use super::cuts::Cuts;
use super::format::Header;
use super::loader::{Problem, Sink};
use super::shared_file::{ATTEMPTS, Opened, SharedFile};
use super::style::Style;
use super::{Format, Record, judge, read_records};
use crate::sys::files::{self, Access};
use crate::sys::replace;
use crate::sys::time::Clock;
use crate::text::is_utf16;
use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::ops::Range;
use std::path::Path;

/// The start of a record is first sought in this many bytes.
const WINDOW_BYTES: u64 = 2 << 10;
/// The end of a file that tells whether its last record is whole.
const TAIL_BYTES: u64 = 256;

/// A record's place, and a hash of its bytes by which to check that it is still there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub place: Range<u64>,
    pub hash: u64,
}

/// What became of an attempt to cut records out.
pub enum Rewrite {
    /// The new file, locked.
    Done(Opened),
    /// Another process has replaced the file first.
    Overtaken,
}

pub struct RecordFile {
    file: SharedFile,
    style: Style,
    /// The file is in UTF-16, so its records have no places and it can only be read whole.
    is_wide: bool,
}

impl RecordFile {
    /// The file at `path`. `format` applies only if the file has nothing in it yet.
    pub fn at(path: &[u8], comment: &[u8], format: Format) -> Self {
        let style = Style { format, comment: comment.into() };
        Self { file: SharedFile::new(files::path(path).into()), style, is_wide: false }
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub fn format(&self) -> Format {
        self.style.format
    }

    pub fn name(&self) -> &[u8] {
        self.file.name()
    }

    pub fn open(&mut self, access: Access) -> io::Result<Option<Opened>> {
        self.file.open(access)
    }

    /// Opens a file that exists, for `cut`. One that may not be written can still be searched, and says why later.
    pub fn open_to_cut(&mut self) -> io::Result<Option<Opened>> {
        if !self.path().exists() {
            return Ok(None);
        }
        self.open(Access::Write).or_else(|_| self.open(Access::Read))
    }

    pub fn start_as_copy(&self, original: &Opened) -> io::Result<()> {
        self.file.start_as_copy(original)
    }

    /// Finds out the format of a file that we have not seen before.
    pub fn examine(&mut self, opened: &Opened) -> io::Result<()> {
        self.is_wide = is_utf16(&opened.bytes(0..opened.length().min(4))?);
        if let Some(format) = judge(&mut opened.reader(0..opened.length())?, self.name(), &self.style.comment)? {
            self.style.format = format;
        }
        Ok(())
    }

    /// Gives `sink` the records in a range that starts and ends between records.
    pub fn read(&self, opened: &Opened, range: Range<u64>, sink: Sink) -> io::Result<Option<Problem>> {
        let start = range.start;
        read_records(&mut opened.reader(range)?, &self.style.comment, self.style.format, &mut |record| {
            sink(Record { place: start + record.place.start..start + record.place.end, ..record })
        })
    }

    /// Shows `visit` every record that can be read.
    pub fn for_each(&self, opened: &Opened, visit: &mut dyn FnMut(Record)) -> io::Result<()> {
        self.read(opened, 0..opened.length(), &mut |record| {
            visit(record);
            Ok(())
        })?;
        Ok(())
    }

    /// The first offset in `range` where a record is sure to start.
    pub fn first_start(&self, opened: &Opened, range: Range<u64>) -> io::Result<Option<u64>> {
        if range.start == 0 {
            return Ok(Some(0));
        }
        if self.is_wide {
            return Ok(None);
        }
        let Style { format, comment } = &self.style;
        let mut clock = Clock::new();
        let mut window = WINDOW_BYTES;
        loop {
            let end = range.end.min(range.start + window);
            let bytes = opened.bytes(range.start..end)?;
            let newlines = memchr::memchr_iter(b'\n', &bytes);
            let lines = newlines.clone().zip(newlines.skip(1)).map(|(before, end)| before + 1..end);
            for (before, line) in lines.clone().zip(lines.skip(1)) {
                if format.starts_entry(&bytes[before], &bytes[line.clone()], comment, &mut clock) {
                    return Ok(Some(range.start + line.start as u64));
                }
            }
            if end == range.end {
                return Ok(None);
            }
            window *= 8;
        }
    }

    /// Whether this entry is the file's last.
    pub fn ends_with(&self, opened: &Opened, group: u32, text: &[u8]) -> io::Result<bool> {
        let reach = self.style.format.most_bytes(&self.style.comment, text) as u64 + WINDOW_BYTES;
        let length = opened.length();
        let mut from = length.saturating_sub(reach);
        // A long record before the last hides where that one starts, so we look further back once.
        let mut start = self.first_start(opened, from..length)?;
        if start.is_none() {
            from = from.saturating_sub(64 * WINDOW_BYTES);
            start = self.first_start(opened, from..length)?;
        }
        let Some(start) = start else { return Ok(false) };
        // Only libtecla's format has groups.
        let group = if self.style.format == Format::Libtecla { Some(group) } else { None };
        let mut copies = Copies::of(text, group, &self.style)?;
        let mut is_last = false;
        self.read(opened, start..length, &mut |record| {
            is_last = copies.look_at(record);
            Ok(())
        })?;
        Ok(is_last)
    }

    /// The places of the copies of an entry, in `group` or in any.
    pub fn copies(&self, opened: &Opened, group: Option<u32>, text: &[u8]) -> io::Result<Vec<Range<u64>>> {
        let mut copies = Copies::of(text, group, &self.style)?;
        self.for_each(opened, &mut |record| {
            copies.look_at(record);
        })?;
        Ok(copies.places())
    }

    fn refuse_if_wide(&self) -> io::Result<()> {
        if self.is_wide { Err(io::Error::other("it is in UTF-16")) } else { Ok(()) }
    }

    /// Makes sure that what is appended next starts a record.
    pub fn prepare_end(&mut self, opened: &mut Opened) -> io::Result<()> {
        self.refuse_if_wide()?;
        let joint = self.style.joint(&opened.bytes(opened.length().saturating_sub(TAIL_BYTES)..opened.length())?);
        self.file.append(opened, &|sink| sink(&joint))?;
        Ok(())
    }

    /// Appends all of an entry or none, after `prepare_end`. Gives the records that it has become.
    pub fn append(&mut self, opened: &mut Opened, header: Header, text: &[u8]) -> io::Result<Vec<Identity>> {
        let style = &self.style;
        let texts = style.records_of(text)?;
        // The records are encoded twice, first for their lengths and hashes, so that no whole copy is kept in memory.
        let mut records = Vec::new();
        let mut length = 0;
        for text in &texts {
            let start = length;
            let mut hasher = DefaultHasher::new();
            style.encode(header, text, &mut |piece| {
                hasher.write(piece);
                length += piece.len() as u64;
                Ok(())
            })?;
            records.push(Identity { place: start..length, hash: hasher.finish() });
        }
        let start =
            self.file.append(opened, &|sink| texts.iter().try_for_each(|text| style.encode(header, text, sink)))?;
        for Identity { place, .. } in &mut records {
            *place = start + place.start..start + place.end;
        }
        Ok(records)
    }

    /// Adds what is missing of an entry that a process may have been appending at `offset` when it ended.
    pub fn finish_append(
        &mut self,
        opened: &mut Opened,
        offset: Option<u64>,
        header: Header,
        text: &[u8],
    ) -> io::Result<()> {
        let texts = self.style.records_of(text)?;
        let whole = replace::gather(&|sink| texts.iter().try_for_each(|text| self.style.encode(header, text, sink)))?;
        let start = offset.unwrap_or(u64::MAX).min(opened.length());
        let present = opened.bytes(start..opened.length().min(start + whole.len() as u64))?;
        let missing = whole.strip_prefix(&present[..]).unwrap_or(&whole);
        if missing.len() == whole.len() {
            self.prepare_end(opened)?;
        }
        self.file.append(opened, &|sink| sink(missing))?;
        Ok(())
    }

    /// Replaces the file, which `open_to_cut` has opened, by a copy without the `cuts`.
    pub fn cut(&mut self, old: Opened, cuts: &Cuts) -> io::Result<Rewrite> {
        self.refuse_if_wide()?;
        if old.access() == Access::Read {
            // The file could not be opened for writing. Trying again gives the reason, or else the caller starts
            // afresh.
            drop(old);
            self.open(Access::Write)?;
            return Ok(Rewrite::Overtaken);
        }
        match self.file.replace(old, cuts)? {
            Some(new) => Ok(Rewrite::Done(new)),
            None => Ok(Rewrite::Overtaken),
        }
    }

    /// Cuts every copy of an entry out of a file that we keep no other knowledge of.
    pub fn forget(&mut self, text: &[u8]) -> io::Result<()> {
        for _ in 0..ATTEMPTS {
            let Some(old) = self.open_to_cut()? else { return Ok(()) };
            self.examine(&old)?;
            let cuts = Cuts::of(self.copies(&old, None, text)?);
            if cuts.is_empty() || matches!(self.cut(old, &cuts)?, Rewrite::Done(_)) {
                return Ok(());
            }
        }
        Err(io::Error::from_raw_os_error(libc::EAGAIN))
    }
}
