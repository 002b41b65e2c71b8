//! The history that lasts: a file that several copies of a program add to as entries are finished.
//!
//! A `Journal` decides what is done to the file, and when. A change that fails stays in the `Backlog` and is tried
//! again with the next one, so no failure switches the history off.

use super::backlog::Backlog;
use super::failures::{Failures, Task};
use super::journal_file::{Chooser, JournalFile, Reader};
use super::pending::PendingEntry;
use super::reading::{Reading, SLICE_BYTES};
use super::record_file::RecordFile;
use super::side_files::state_directory;
use super::{Format, History, Record};
use crate::error::Error;
use crate::sys::files::Access;
use crate::sys::process;
use crate::text::quoted;
use std::io;
use std::ops::Range;
use zeroize::Zeroizing;

/// Which entries the file keeps that equal an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeats {
    All,
    NotInARow,
    /// An entry takes the place of those in its group that it equals.
    None,
}

#[derive(Clone, Copy)]
pub struct Rules {
    /// The most entries that the file keeps, and that are read.
    pub limit: usize,
    /// Shorten the file as soon as it exceeds `limit`. Without this, it may grow an eighth larger first, to save
    /// rewrites.
    pub is_exact: bool,
    /// What other copies add is read.
    pub shares: bool,
    pub repeats: Repeats,
}

pub struct Journal {
    file: JournalFile,
    rules: Rules,
    backlog: Backlog,
    /// The groups that the program has cleared, where `None` is all. Older entries in them are not read.
    cleared: Vec<Option<u32>>,
    /// Shortening has failed, and is not tried again until the file is longer than this.
    shortening_waits_for: u64,
    failures: Failures,
}

impl Journal {
    /// The journal in the file at `path`. `format` applies only if the file does not exist yet.
    pub fn at(path: &[u8], format: Format, rules: Rules) -> Self {
        Self::new(JournalFile::new(RecordFile::at(path, b"#", format), None), rules)
    }

    /// The user's journal for `program`, in their state directory.
    ///
    /// A program that has taken another name starts from the journal of its own. A set-user-ID process has none.
    pub fn of_program(program: &[u8], rules: Rules) -> Option<Self> {
        let directory = state_directory()?;
        let file_of =
            |name: &[u8]| RecordFile::at(&[&directory[..], b"/", name, b".history"].concat(), b"#", Format::Libtecla);
        let own_names = process::program_names().into_iter().filter(|own| own != program);
        let forerunner = own_names.map(|own| file_of(&own)).find(|file| file.path().exists());
        Some(Self::new(JournalFile::new(file_of(program), forerunner), rules))
    }

    fn new(file: JournalFile, rules: Rules) -> Self {
        Self {
            file,
            rules,
            backlog: Backlog::new(),
            cleared: Vec::new(),
            shortening_waits_for: 0,
            failures: Failures::default(),
        }
    }

    /// Whether the file's format can keep the rows of an entry together.
    pub fn has_rows(&self) -> bool {
        self.file.has_rows()
    }

    pub fn rules(&self) -> Rules {
        self.rules
    }

    pub fn set_rules(&mut self, rules: Rules) {
        self.rules = rules;
    }

    pub fn take_failures(&mut self) -> Vec<Error> {
        self.failures.take()
    }

    /// Whether reading or rewriting the whole file takes no time to speak of.
    pub fn is_small(&self) -> bool {
        self.file.length() <= SLICE_BYTES / 8
    }

    /// Notes how a task went, and says whether it succeeded.
    fn conclude<T>(&mut self, task: Task, outcome: io::Result<T>) -> bool {
        let Err(cause) = outcome else {
            self.failures.note_success(task);
            return true;
        };
        let doing = match task {
            Task::Reading | Task::Parsing => "Cannot read the history in",
            Task::SavingRows | Task::Appending => "Cannot keep the history in",
            Task::Recovering => "Cannot add an unfinished entry to the history in",
            Task::Shortening => "Cannot shorten the history in",
        };
        self.failures.note(task, Error::system(&format!("{doing} {}", quoted(self.file.name())), &cause));
        false
    }

    /// Runs `work` on the file. What it reads leaves out forgotten entries, and with `are_older` cleared groups.
    fn with_file<T>(
        &mut self,
        history: &mut History,
        are_older: bool,
        work: impl FnOnce(&mut JournalFile, &mut Reader) -> T,
    ) -> T {
        let wants = |record: &Record| {
            let is_cleared = self.cleared.iter().any(|group| group.is_none_or(|group| group == record.header.group));
            let is_forgotten = self.backlog.forgotten().any(|text| text == record.text);
            !(is_forgotten || (are_older && is_cleared))
        };
        work(&mut self.file, &mut Reader { history, shares: self.rules.shares, wants: &wants })
    }

    fn fold_in_abandoned_rows(&mut self) {
        let outcome = self.file.fold_in_abandoned_rows();
        self.conclude(Task::Recovering, outcome);
    }

    /// Reads what other copies have added.
    pub fn catch_up(&mut self, history: &mut History) {
        self.fold_in_abandoned_rows();
        let opened = self.with_file(history, false, |file, reader| file.open(Access::Read, reader));
        self.conclude(Task::Reading, opened);
    }

    /// Reads older entries: one slice, and then more until `bytes` of the file have been read.
    pub fn read_older(&mut self, bytes: u64, history: &mut History) {
        if self.file.reading().is_none() {
            self.fold_in_abandoned_rows();
        }
        loop {
            let read = self.with_file(history, true, JournalFile::read_older);
            if let Ok(Some(damage)) = &read {
                self.failures.note(Task::Parsing, damage.clone());
            }
            let has_more = self.conclude(Task::Reading, read) && self.file.reading().is_some_and(Reading::has_older);
            history.set_partial(has_more && history.count() < self.rules.limit);
            if !history.is_partial() || self.file.reading().is_none_or(|reading| reading.bytes_read() >= bytes) {
                return;
            }
        }
    }

    /// Adds a row to an entry. Unless it `is_last`, the row is put where it outlives a kill.
    pub fn add_row(&mut self, entry: &mut PendingEntry, row: &[u8], is_last: bool) {
        let mut outcome = entry.add_row(row);
        let side_files = self.file.side_files();
        let needs_saving = entry.has_file() || (!is_last && !side_files.are_pointless());
        if outcome.is_ok() && needs_saving {
            outcome = entry.save(&|| side_files.new_row_file());
        }
        if needs_saving || outcome.is_err() {
            self.conclude(Task::SavingRows, outcome);
        }
    }

    /// Writes a finished entry, whose id in memory is `id`, after any that are still owed.
    pub fn write(&mut self, id: u64, entry: PendingEntry, history: &mut History) {
        self.backlog.drop_if_inherited();
        self.backlog.push(id, entry);
        self.settle(history);
    }

    /// Makes the changes that the file is owed, as far as it can.
    pub fn settle(&mut self, history: &mut History) {
        self.backlog.drop_if_inherited();
        // If the cut fails, the user was told so when it was first tried.
        let _ = self.cut_unwanted(history);
        if !self.backlog.has_entries() {
            return;
        }
        self.fold_in_abandoned_rows();
        let appended = self.append_backlog(history);
        // The program may end before there is an idle moment.
        if self.conclude(Task::Appending, appended) && (self.rules.is_exact || self.is_small()) {
            self.count_and_shorten(history);
        }
    }

    fn append_backlog(&mut self, history: &mut History) -> io::Result<()> {
        while let Some((id, mut entry)) = self.backlog.pop() {
            let repeats = self.rules.repeats;
            let appended = self.with_file(history, false, |file, reader| match file.open(Access::Write, reader)? {
                Some(mut opened) => file.append(&mut opened, id, &mut entry, repeats == Repeats::NotInARow),
                None => Ok(()),
            });
            if appended.is_err() {
                self.backlog.put_back(id, entry);
                return appended;
            }
            if repeats == Repeats::None {
                self.cut_earlier_copies(&entry, history);
            }
            entry.discard();
        }
        Ok(())
    }

    fn cut(&mut self, choose: Chooser, history: &mut History) -> io::Result<()> {
        self.with_file(history, false, |file, reader| file.cut(choose, reader))
    }

    /// Cuts out every copy of `entry` but the newest. The caller appends the entry first, so that a kill loses nothing.
    fn cut_earlier_copies(&mut self, entry: &PendingEntry, history: &mut History) {
        let choose: Chooser = &|file, opened| {
            let mut places =
                entry.with_text(|text| file.copies(opened, Some(entry.header().group), text))?.unwrap_or_default();
            let newest = places.pop().unwrap_or_default();
            places.retain(|place| place.end <= newest.start);
            Ok(places)
        };
        let outcome = self.cut(choose, history);
        self.conclude(Task::Shortening, outcome);
    }

    /// Cuts out what has been forgotten or cleared.
    fn cut_unwanted(&mut self, history: &mut History) -> io::Result<()> {
        if self.backlog.forgotten().next().is_none() && !self.file.claims().has_unwanted() {
            return Ok(());
        }
        self.fold_in_abandoned_rows();
        let backlog = &self.backlog;
        let choose: Chooser = &|file, opened| {
            let mut places = Vec::new();
            for text in backlog.forgotten() {
                places.extend(file.copies(opened, None, text)?);
            }
            Ok(places)
        };
        let wants = |record: &Record| !backlog.forgotten().any(|text| text == record.text);
        self.file.cut(choose, &mut Reader { history, shares: self.rules.shares, wants: &wants })?;
        self.backlog.note_all_cut();
        Ok(())
    }

    /// Takes out every copy of an entry, and what we wrote for the entries with these `ids`.
    pub fn forget(&mut self, text: Zeroizing<Vec<u8>>, ids: &dyn Fn(u64) -> bool, history: &mut History) {
        self.backlog.drop_if_inherited();
        if let Some(forerunner) = self.file.forerunner()
            && let Err(cause) = forerunner.forget(&text)
        {
            self.failures.tell(still_in(forerunner.name(), &cause));
        }
        self.file.claims().disown(&|id, _| ids(id));
        self.backlog.discard(&|id, _| ids(id));
        self.backlog.forget(text);
        match self.cut_unwanted(history) {
            Ok(()) => self.settle(history),
            Err(cause) => self.failures.tell(still_in(self.file.name(), &cause)),
        }
    }

    /// Takes out what we have written in a group, or in all.
    pub fn clear(&mut self, group: Option<u32>, history: &mut History) {
        self.backlog.drop_if_inherited();
        if !self.cleared.contains(&group) {
            self.cleared.push(group);
        }
        let is_in_group = |its_group: u32| group.is_none_or(|group| group == its_group);
        self.file.claims().disown(&|_, its_group| is_in_group(its_group));
        self.backlog.discard(&|_, entry| is_in_group(entry.header().group));
        if let Err(cause) = self.cut_unwanted(history) {
            let doing = format!("The cleared lines are still in {}", quoted(self.file.name()));
            self.failures.tell(Error::system(&doing, &cause));
        }
    }

    pub fn is_too_long(&self) -> bool {
        let Some(reading) = self.file.reading() else { return false };
        let limit = self.rules.limit as u64;
        let most = limit.saturating_add(if self.rules.is_exact { 0 } else { limit / 8 });
        reading.end() > self.shortening_waits_for && reading.estimate().is_some_and(|estimate| estimate > most)
    }

    fn count_and_shorten(&mut self, history: &mut History) {
        if self.rules.limit < usize::MAX
            && self.with_file(history, false, JournalFile::count_records).is_ok()
            && self.is_too_long()
        {
            self.shorten(history);
        }
    }

    /// Cuts out the oldest entries, as far as the limit.
    pub fn shorten(&mut self, history: &mut History) {
        let limit = self.rules.limit;
        let choose: Chooser = &|file, opened| {
            let mut total = 0usize;
            file.for_each(opened, &mut |_| total += 1)?;
            let mut excess = total.saturating_sub(limit);
            let mut places: Vec<Range<u64>> = Vec::new();
            file.for_each(opened, &mut |Record { place, .. }| {
                if excess == 0 {
                    return;
                }
                match places.last_mut() {
                    Some(last) if last.end == place.start => last.end = place.end,
                    _ => places.push(place),
                }
                excess -= 1;
            })?;
            Ok(places)
        };
        let outcome =
            self.cut(choose, history).and_then(|()| self.with_file(history, false, JournalFile::count_records));
        self.conclude(Task::Shortening, outcome);
        self.shortening_waits_for = 0;
        if self.is_too_long() {
            let length = self.file.reading().map_or(0, Reading::end);
            self.shortening_waits_for = length + length / 1024;
        }
    }
}

pub fn still_in(file: &[u8], cause: &io::Error) -> Error {
    Error::system(&format!("The entry is still in {}", quoted(file)), cause)
}
