//! The file behind `persistent-history`, which several copies of a program share. It is read backwards a slice at a
//! time, so that its length does not delay the first prompt, and forwards as the other copies add to it.

use super::file::{PIECE_BYTES, bad_line};
use super::format::{Header, parse_header};
use super::shared_file::{Opened, SharedFile};
use super::{Entry, Format, History, Record, read_records};
use crate::error::{Error, Result};
use crate::limits::JOURNAL_BYTES;
use crate::sys::time::Clock;
use crate::sys::{files, process};
use crate::text::quoted;
use std::fs::File;
use std::hash::BuildHasher;
use std::io::{self, Write};
use std::ops::Range;

const SLICE_BYTES: u64 = 256 << 10;
/// An inode's number is soon used again, so a file is also known by this many of its bytes.
const MARK_BYTES: u64 = 64;

/// How much of the file we know.
struct Progress {
    inode: u64,
    /// The bytes that have been read, or were written by us.
    known: Range<u64>,
    /// The last of those.
    mark: Vec<u8>,
    /// The entries in them.
    count: u64,
}

pub struct Journal {
    file: SharedFile,
    /// The journal under one of the process's own names. One that has another name starts as a copy of it.
    forerunner: Option<SharedFile>,
    comment: Vec<u8>,
    format: Format,
    progress: Option<Progress>,
    /// The most entries that the file keeps, and that are read.
    limit: usize,
    /// It is cut as soon as it is past that, and not only when it is an eighth past.
    is_exact: bool,
    /// What other copies add is read.
    shares: bool,
    /// The fingerprints of the entries that we have written, sorted.
    written: Vec<u64>,
    /// The latest of those, and where it ended if nothing can have come between its rows.
    latest: Option<(u64, Option<u64>)>,
    /// Those of entries that were written again, whole, because another copy wrote between their rows.
    superseded: Vec<u64>,
    /// The groups that the program has cleared, where `None` is all. Earlier runs' entries in them are not read.
    cleared: Vec<Option<u32>>,
    /// The first bad line that was met, until it has been reported.
    damage: Option<Error>,
}

/// Tells an entry from others at a cost that does not grow with its rows.
fn fingerprint(time: i64, group: u32, text: &[u8]) -> u64 {
    let first_row = &text[..memchr::memchr(b'\n', text).unwrap_or(text.len())];
    std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new().hash_one((time, group, text.len(), first_row))
}

/// The first place in `bytes`, from the middle of a file, where an entry is sure to start: a header that does not
/// continue one, after a line that is no header.
fn first_entry(bytes: &[u8], comment: &[u8]) -> Option<usize> {
    let (mut clock, mut follows_text) = (Clock::new(), false);
    let ends = memchr::memchr_iter(b'\n', bytes);
    ends.clone().zip(ends.skip(1)).map(|(before, end)| before + 1..end).find_map(|line| {
        let header = bytes[line.clone()].strip_prefix(comment).and_then(|fields| parse_header(fields, &mut clock));
        let may_be_header = header.is_some() || bytes[line.clone()].trim_ascii().is_empty();
        let starts =
            std::mem::replace(&mut follows_text, !may_be_header) && header.is_some_and(|header| !header.continues);
        starts.then_some(line.start)
    })
}

impl Journal {
    /// `format` is for a file that does not exist yet.
    pub fn at(path: &[u8], comment: &[u8], format: Format) -> Self {
        Self {
            file: SharedFile::new(files::path(path).into()),
            forerunner: None,
            comment: comment.into(),
            format,
            progress: None,
            limit: usize::MAX,
            is_exact: false,
            shares: false,
            written: Vec::new(),
            latest: None,
            superseded: Vec::new(),
            cleared: Vec::new(),
            damage: None,
        }
    }

    /// A set-user-ID process has none.
    pub fn of_program(program: &[u8]) -> Option<Self> {
        let directory = process::own_directory("XDG_STATE_HOME", ".local/state")?;
        let path_of = |name: &[u8]| [&directory[..], b"/", name, b".history"].concat();
        let others = process::program_names().into_iter().filter(|own| own != program);
        let forerunner = others.map(|own| SharedFile::new(files::path(&path_of(&own)).into())).find(SharedFile::exists);
        Some(Self { forerunner, ..Self::at(&path_of(program), b"#", Format::Libtecla) })
    }

    pub fn configure(&mut self, limit: usize, shares: bool) {
        (self.limit, self.shares) = (limit, shares);
    }

    pub fn allow_no_slack(&mut self) {
        self.is_exact = true;
    }

    /// Whether reading or rewriting all of it takes no time to speak of.
    pub fn is_small(&self) -> bool {
        self.file.length() <= SLICE_BYTES / 16
    }

    pub fn take_damage(&mut self) -> Option<Error> {
        self.damage.take()
    }

    fn explained<T>(&self, result: io::Result<T>) -> Result<T> {
        result
            .map_err(|cause| Error::system(&format!("Cannot keep the history in {}", quoted(self.file.name())), &cause))
    }

    /// Opens the file, and reads what others have added to it.
    fn open(&mut self, to_write: bool, history: &mut History) -> io::Result<Option<Opened>> {
        let opened = match self.forerunner.as_mut().filter(|_| !to_write && !self.file.exists()) {
            Some(forerunner) => forerunner.open(false)?,
            None => self.file.open(to_write)?,
        };
        let Some(mut opened) = opened else { return Ok(None) };
        if to_write && opened.length() == 0 {
            let inherited = self.forerunner.as_mut().and_then(|forerunner| forerunner.open(false).ok()?);
            let start = inherited.map_or(Ok(self.format.preamble()), |old| old.bytes(0..old.length()))?;
            self.file.append(&mut opened, &start)?;
        }
        let is_known = |progress: &Progress| {
            let end = progress.known.end;
            (progress.inode == opened.inode() && end <= opened.length())
                && opened.bytes(end - progress.mark.len() as u64..end).is_ok_and(|mark| mark == progress.mark)
        };
        match self.progress.as_ref().filter(|progress| is_known(progress)).map(|progress| progress.known.end) {
            Some(end) if end == opened.length() => {}
            Some(end) => self.read_newer(&opened, end, history)?,
            None => self.start_afresh(&opened, history)?,
        }
        Ok(Some(opened))
    }

    fn note_known(&mut self, opened: &Opened, start: u64, count: u64) -> io::Result<()> {
        let (inode, end) = (opened.inode(), opened.length());
        self.progress = Some(Progress {
            inode,
            known: start..end,
            mark: opened.bytes(end.saturating_sub(MARK_BYTES)..end)?,
            count,
        });
        Ok(())
    }

    /// Notes that `added` more entries bring the file to its present length.
    fn note_grown(&mut self, opened: &Opened, added: u64) -> io::Result<()> {
        let (start, count) = self.progress.as_ref().map_or((0, 0), |progress| (progress.known.start, progress.count));
        self.note_known(opened, start, count + added)
    }

    /// For a file that we have not seen. Another copy may have forgotten entries, so ours are read again.
    fn start_afresh(&mut self, opened: &Opened, history: &mut History) -> io::Result<()> {
        if opened.length() > 0 {
            self.format = super::judge(&mut opened.reader(0..opened.length())?, self.file.name(), &self.comment)?
                .unwrap_or(self.format);
        }
        if self.shares || history.is_partial() {
            history.restart_shared();
            history.set_partial(opened.length() > 0);
        }
        self.latest = self.latest.map(|(latest, _)| (latest, None));
        self.note_known(opened, opened.length(), 0)
    }

    fn is_ours(&self, &Record { header, text, .. }: &Record) -> bool {
        !self.written.is_empty() && self.written.binary_search(&fingerprint(header.time, header.group, text)).is_ok()
    }

    fn read_newer(&mut self, opened: &Opened, from: u64, history: &mut History) -> io::Result<()> {
        let mut count = 0;
        read_records(&mut opened.reader(from..opened.length())?, &self.comment, self.format, &mut |record| {
            let Record { header, text, .. } = record;
            count += u64::from(!header.continues);
            let is_wanted = self.shares && !self.is_ours(&record);
            if is_wanted && !(header.continues && history.extend(history.shared_ids().end - 1, text)?) {
                history.add_shared(header.time, header.group, text)?;
            }
            Ok(())
        })?;
        self.note_grown(opened, count)
    }

    pub fn catch_up(&mut self, history: &mut History) -> Result<()> {
        let opened = self.open(false, history).map(drop);
        self.explained(opened)
    }

    /// Reads about `bytes` more of the older entries, or by default a slice.
    pub fn read_older(&mut self, bytes: Option<u64>, history: &mut History) -> Result<()> {
        let read = self.read_slice(bytes.unwrap_or(SLICE_BYTES), history);
        history.set_partial(read.as_ref().is_ok_and(|&has_more| has_more) && history.count() < self.limit);
        self.explained(read.map(drop))
    }

    /// Says whether there is more.
    fn read_slice(&mut self, mut length: u64, history: &mut History) -> io::Result<bool> {
        let Some(mut opened) = self.open(false, history)? else { return Ok(false) };
        opened.unlock();
        let end = self.progress.as_ref().map_or(0, |progress| progress.known.start);
        let start = loop {
            let start = if self.format == Format::Libtecla { end.saturating_sub(length) } else { 0 };
            if start == 0 {
                break 0;
            }
            match first_entry(&opened.bytes(start..end.min(start + (length / 64).max(4 << 10)))?, &self.comment) {
                Some(offset) => break start + offset as u64,
                None => length = length.saturating_mul(2),
            }
        };
        let (mut older, mut count) = (History::default(), 0);
        let problem = read_records(&mut opened.reader(start..end)?, &self.comment, self.format, &mut |record| {
            let is_cleared = self.cleared.iter().any(|group| group.is_none_or(|group| group == record.header.group));
            count += 1;
            if is_cleared || self.is_ours(&record) {
                Ok(())
            } else {
                older.add(record.header.time, record.header.group, record.text).map(drop)
            }
        })?;
        history.prepend_shared(older);
        if let Some((line, cause)) = problem.filter(|_| self.damage.is_none()) {
            let lines_before = memchr::memchr_iter(b'\n', &opened.bytes(0..start)?).count();
            self.damage = Some(bad_line(self.file.name(), (lines_before + line, cause)));
        }
        if let Some(progress) = &mut self.progress {
            (progress.known.start, progress.count) = (start, progress.count + count);
        }
        Ok(start > 0 && opened.length() - start < JOURNAL_BYTES)
    }

    /// Writes entry `id`, which is this copy's newest. With `row`, all but that many bytes at its end are written already.
    pub fn write(&mut self, id: u64, row: Option<usize>, history: &mut History) -> Result<()> {
        let written = self.append(id, row, history);
        self.explained(written)
    }

    fn append(&mut self, id: u64, row: Option<usize>, history: &mut History) -> io::Result<()> {
        let Some(mut opened) = self.open(true, history)? else { return Ok(()) };
        let Some(Entry { time, group, text, .. }) = history.get(id) else { return Ok(()) };
        let earlier = self.latest.filter(|_| row.is_some());
        let is_adjacent = earlier.is_some_and(|(_, end)| end == Some(opened.length()));
        // Only our own format can join a row to what is there. Writing a long entry again and again would cost too much.
        let row =
            row.filter(|_| is_adjacent || self.format != Format::Libtecla || text.len() > SLICE_BYTES as usize / 4);
        let (header, mut lines) = (Header { time, group, continues: row.is_some() && is_adjacent }, Vec::new());
        self.format.write(
            &self.comment,
            header,
            &text[text.len() - row.unwrap_or(text.len())..],
            &mut Clock::new(),
            &mut lines,
        )?;
        let is_last = self.file.append(&mut opened, &lines)?;
        if let Some((earlier, _)) = earlier {
            self.superseded.extend(row.is_none().then_some(earlier));
            if let (true, Ok(index)) = (header.continues, self.written.binary_search(&earlier)) {
                self.written.remove(index);
            }
        }
        // What reads back is what counts, and other formats may have no time or group.
        let mut latest = fingerprint(time, group, text);
        if !header.continues || self.format != Format::Libtecla {
            read_records(&mut &lines[..], &self.comment, self.format, &mut |Record { header, text, .. }| {
                latest = fingerprint(header.time, header.group, text);
                Ok(())
            })?;
        }
        self.written.insert(self.written.partition_point(|&other| other < latest), latest);
        self.latest = Some((latest, is_last.then_some(opened.length())));
        if is_last { self.note_grown(&opened, u64::from(!header.continues)) } else { Ok(()) }
    }

    /// Writes the file anew, with the entries that it `keeps`, or the newest `most` of them.
    fn rewrite(
        &mut self,
        keeps: &dyn Fn(&Self, &Record) -> bool,
        most: usize,
        history: &mut History,
    ) -> io::Result<()> {
        for attempt in 0..1000 {
            let Some(mut old) = self.open(true, history)? else { return Ok(()) };
            // Others are kept waiting only if they keep getting in first.
            if attempt < 3 {
                old.unlock();
            }
            let each_kept = |old: &Opened, sink: &mut dyn FnMut(Record) -> Result<()>| {
                let mut sink = |record: Record| if keeps(self, &record) { sink(record) } else { Ok(()) };
                read_records(&mut old.reader(0..old.length())?, &self.comment, self.format, &mut sink).map(drop)
            };
            let (mut total, mut count) = (0usize, 0);
            if most < usize::MAX {
                each_kept(&old, &mut |_| {
                    total += 1;
                    Ok(())
                })?;
            }
            let mut write = |old: &Opened, new: &mut File| {
                let (mut piece, mut clock, mut skipped, mut outcome) =
                    (self.format.preamble(), Clock::new(), 0, Ok(()));
                each_kept(old, &mut |Record { header, text, .. }| {
                    if skipped < total.saturating_sub(most) {
                        skipped += 1;
                    } else if outcome.is_ok() {
                        count += 1;
                        outcome = self.format.write(&self.comment, header, text, &mut clock, &mut piece);
                        if outcome.is_ok() && piece.len() >= PIECE_BYTES {
                            outcome = new.write_all(&std::mem::take(&mut piece));
                        }
                    }
                    Ok(())
                })?;
                outcome.and_then(|()| new.write_all(&piece))
            };
            if let Some(new) = SharedFile::new(files::path(self.file.name()).into()).replace(old, &mut write)? {
                (self.progress, self.latest) = (None, self.latest.map(|(latest, _)| (latest, None)));
                return if history.is_partial() { Ok(()) } else { self.note_known(&new, 0, count) };
            }
        }
        Err(io::Error::from_raw_os_error(libc::EAGAIN))
    }

    /// Takes out every entry with this text.
    pub fn forget(&mut self, text: &[u8], history: &mut History) -> Result<()> {
        let exists = self.file.exists() || self.forerunner.is_some();
        let done = if exists { self.rewrite(&|_, record| record.text != text, usize::MAX, history) } else { Ok(()) };
        self.explained(done)
    }

    /// Takes out what we have written in a group, or in all.
    pub fn clear(&mut self, group: Option<u32>, history: &mut History) -> Result<()> {
        if !self.cleared.contains(&group) {
            self.cleared.push(group);
        }
        if self.written.is_empty() {
            return Ok(());
        }
        let goes = |journal: &Self, record: &Record| {
            group.is_none_or(|group| group == record.header.group) && journal.is_ours(record)
        };
        let done = self.rewrite(&|journal, record| !goes(journal, record), usize::MAX, history);
        if group.is_none() {
            self.written.clear();
        }
        self.explained(done)
    }

    /// Whether the file has grown past its limit, or holds the start of an entry twice.
    pub fn is_untidy(&self) -> bool {
        let Some(Progress { known, count, .. }) = &self.progress else { return false };
        let estimate = count.saturating_mul(known.end).checked_div(known.end - known.start).unwrap_or(0);
        // A few entries say too little about the rest.
        let is_sure = known.start == 0 || known.end - known.start >= SLICE_BYTES / 8;
        (is_sure
            && estimate > (self.limit as u64).saturating_add(if self.is_exact { 0 } else { self.limit as u64 / 8 }))
            || !self.superseded.is_empty()
    }

    pub fn tidy(&mut self, history: &mut History) -> Result<()> {
        let superseded = std::mem::take(&mut self.superseded);
        let keeps = |_: &Self, &Record { header, text, .. }: &Record| {
            superseded.is_empty() || !superseded.contains(&fingerprint(header.time, header.group, text))
        };
        let done = self.rewrite(&keeps, self.limit, history);
        self.explained(done)
    }
}
