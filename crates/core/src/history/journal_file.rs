//! One object's knowledge of a shared history file: how far it has read, and which records are its own.
//!
//! Every operation opens the file, and first catches up with what others have done to it. So the `Reading` and the
//! `Claims` always describe the file that is open.

use super::claims::Claims;
use super::cut_log::CutLog;
use super::cuts::Cuts;
use super::pending::PendingEntry;
use super::reading::{Filter, Reading};
use super::record_file::{RecordFile, Rewrite};
use super::shared_file::{ATTEMPTS, Opened};
use super::side_files::SideFiles;
use super::{History, Record};
use crate::error::Error;
use crate::sys::files::Access;
use std::io;
use std::ops::Range;
use std::path::PathBuf;

/// Which records to read, and the history to read them into.
pub struct Reader<'a> {
    pub history: &'a mut History,
    /// What other copies add is read too.
    pub shares: bool,
    pub wants: Filter<'a>,
}

/// Gives the places of the records that are to be cut out.
pub type Chooser<'a> = &'a dyn Fn(&RecordFile, &Opened) -> io::Result<Vec<Range<u64>>>;

pub struct JournalFile {
    file: RecordFile,
    /// The file of which ours starts as a copy. It is read in place of ours until that is first written.
    forerunner: Option<RecordFile>,
    side_files: SideFiles,
    cut_log: CutLog,
    reading: Option<Reading>,
    claims: Claims,
}

impl JournalFile {
    pub fn new(file: RecordFile, forerunner: Option<RecordFile>) -> Self {
        let side_files = SideFiles::of(file.path());
        let cut_log = CutLog::at(side_files.cut_log());
        Self { file, forerunner, side_files, cut_log, reading: None, claims: Claims::default() }
    }

    pub fn name(&self) -> &[u8] {
        self.file.name()
    }

    pub fn has_rows(&self) -> bool {
        self.file.format().has_rows()
    }

    pub fn length(&self) -> u64 {
        self.file.path().metadata().map_or(0, |details| details.len())
    }

    pub fn side_files(&self) -> &SideFiles {
        &self.side_files
    }

    pub fn forerunner(&mut self) -> Option<&mut RecordFile> {
        self.forerunner.as_mut()
    }

    pub fn claims(&mut self) -> &mut Claims {
        &mut self.claims
    }

    pub fn reading(&self) -> Option<&Reading> {
        self.reading.as_ref()
    }

    fn open_file(&mut self, access: Access) -> io::Result<Option<Opened>> {
        if let Some(forerunner) = &mut self.forerunner
            && !self.file.path().exists()
            && let Ok(Some(original)) = forerunner.open(Access::Read)
        {
            if access == Access::Read {
                return Ok(Some(original));
            }
            self.file.start_as_copy(&original)?;
        }
        self.file.open(access)
    }

    /// Opens the file and catches up with it. `None` if there is no regular file.
    pub fn open(&mut self, access: Access, reader: &mut Reader) -> io::Result<Option<Opened>> {
        let Some(opened) = self.open_file(access)? else { return Ok(None) };
        self.catch_up(&opened, reader)?;
        Ok(Some(opened))
    }

    /// Reads what others have appended. If the file has been rewritten or replaced, the reading starts afresh instead.
    fn catch_up(&mut self, opened: &Opened, Reader { history, shares, wants }: &mut Reader) -> io::Result<()> {
        let rewrites = self.cut_log.take_news();
        if let Some(reading) = &mut self.reading
            && rewrites.as_ref().is_some_and(Vec::is_empty)
            && reading.recognises(opened)
        {
            let is_new = |record: &Record| *shares && !self.claims.has(&record.place) && wants(record);
            return reading.read_newer(&self.file, opened, &is_new, history);
        }
        self.reading = None;
        for cuts in rewrites.iter().flatten() {
            self.claims.follow(cuts);
        }
        self.file.examine(opened)?;
        self.claims.verify(&self.file, opened)?;
        // Another copy may have forgotten entries, so what we had read of the old file goes.
        if *shares || history.is_partial() {
            history.restart_shared();
            history.set_partial(opened.length() > 0);
        }
        self.reading = Some(Reading::begin(opened)?);
        Ok(())
    }

    /// Reads one more slice of older entries. Gives the first bad line in it, if there is one.
    pub fn read_older(&mut self, reader: &mut Reader) -> io::Result<Option<Error>> {
        let Some(mut opened) = self.open(Access::Read, reader)? else {
            self.reading = None;
            return Ok(None);
        };
        opened.unlock();
        let Some(reading) = &mut self.reading else { return Ok(None) };
        let is_wanted = |record: &Record| !self.claims.has(&record.place) && (reader.wants)(record);
        reading.read_older(&self.file, &opened, &is_wanted, reader.history)
    }

    /// Adds the entries that processes were in the middle of when they ended.
    pub fn fold_in_abandoned_rows(&mut self) -> io::Result<()> {
        if self.side_files.abandoned_row_files().is_empty() {
            return Ok(());
        }
        let Some(mut opened) = self.open_file(Access::Write)? else { return Ok(()) };
        // Without the lock, two copies could each add the same rows.
        if !opened.is_locked() {
            return Ok(());
        }
        self.file.examine(&opened)?;
        // A file of rows that fails must not hold back the others.
        let mut outcome = Ok(());
        for path in self.side_files.abandoned_row_files() {
            let folded = self.fold_in(path, &mut opened);
            outcome = outcome.and(folded);
        }
        outcome
    }

    /// Appends what the history file lacks of the entry in the file `rows`, and removes that file.
    fn fold_in(&mut self, rows: PathBuf, opened: &mut Opened) -> io::Result<()> {
        let (mut entry, offset) = PendingEntry::left_in(rows)?;
        if offset.is_none() {
            self.file.prepare_end(opened)?;
            entry.note_offset(Some(opened.length()));
        }
        entry.with_text(|text| self.file.finish_append(opened, offset, entry.header(), text))?;
        entry.discard();
        Ok(())
    }

    /// Appends an entry whose id in memory is `id`. With `skips_repeat` it is left out if it is the file's last.
    pub fn append(
        &mut self,
        opened: &mut Opened,
        id: u64,
        entry: &mut PendingEntry,
        skips_repeat: bool,
    ) -> io::Result<()> {
        let header = entry.header();
        if skips_repeat && entry.with_text(|text| self.file.ends_with(opened, header.group, text))? == Some(true) {
            return Ok(());
        }
        let was_caught_up = self.reading.as_ref().is_some_and(|reading| reading.end() == opened.length());
        self.file.prepare_end(opened)?;
        entry.note_offset(Some(opened.length()));
        let appended = entry.with_text(|text| self.file.append(opened, header, text));
        if appended.is_err() {
            entry.note_offset(None);
        }
        let records = appended?.unwrap_or_default();
        let count = records.len() as u64;
        self.claims.add(records, id, header.group);
        // Without the lock, others may have written in between. All of that is read the next time.
        if let Some(reading) = &mut self.reading
            && was_caught_up
            && opened.is_locked()
            && reading.skip_to_end(opened, count).is_err()
        {
            self.reading = None;
        }
        Ok(())
    }

    /// Makes `Reading::estimate` exact.
    pub fn count_records(&mut self, reader: &mut Reader) -> io::Result<()> {
        let Some(mut opened) = self.open(Access::Read, reader)? else { return Ok(()) };
        opened.unlock();
        match &mut self.reading {
            Some(reading) => reading.count_all(&self.file, &opened),
            None => Ok(()),
        }
    }

    /// Cuts out the records that `choose` picks, and those of ours that are unwanted.
    pub fn cut(&mut self, choose: Chooser, reader: &mut Reader) -> io::Result<()> {
        for attempt in 0..ATTEMPTS {
            let Some(mut old) = self.file.open_to_cut()? else { return Ok(()) };
            self.catch_up(&old, reader)?;
            // Others are kept waiting only if they keep getting in first.
            if attempt < 3 {
                old.unlock();
            }
            if self.claims.has_unwanted() {
                self.claims.verify(&self.file, &old)?;
            }
            let mut places = choose(&self.file, &old)?;
            places.extend(self.claims.unwanted());
            let cuts = Cuts::of(places);
            if cuts.is_empty() {
                return Ok(());
            }
            if let Rewrite::Done(new) = self.file.cut(old, &cuts)? {
                self.cut_log.record(&cuts);
                self.claims.follow(&cuts);
                if let Some(reading) = &mut self.reading
                    && reading.follow(&cuts, &new).is_err()
                {
                    self.reading = None;
                }
                return Ok(());
            }
        }
        Err(io::Error::from_raw_os_error(libc::EAGAIN))
    }
}
