//! One object's history: which lines make an entry, and where each entry goes.
//!
//! The `Store` has the entries in memory. An entry that is not private also goes to the `Journal`, if there is one,
//! once its last row has been taken. A program that loads and saves an `OwnFile` has no journal.

use super::entering::Entering;
use super::journal::{Journal, Repeats, Rules};
use super::own_file::{OwnFile, absolute};
use super::store::Store;
use super::{Format, History, HistoryBuffer, Membership, Privacy, file};
use crate::complete::expand_path;
use crate::error::{Error, Result};
use crate::features::{HAS_FILE_SYSTEM, require_file_system};
use crate::limits::JOURNAL_ENTRIES;
use crate::sys::{locale, time};
use crate::text::memory;
use zeroize::Zeroizing;

/// What the user's settings ask of the history.
#[derive(Clone, Copy, Default)]
pub struct Policy {
    /// How many entries the user can reach. With `None`, those that have a line in the history buffer.
    pub size: Option<usize>,
    pub is_persistent: bool,
    pub is_shared: bool,
    /// Somebody else is at the terminal, and must not find what the user's journal has given us.
    pub hides_users_journal: bool,
}

/// Who says where the history lasts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keeper {
    /// The user's settings may yet ask for a journal.
    Undecided,
    User,
    /// The program has named the journal, and perhaps how many entries it keeps.
    Named(Option<usize>),
    /// The program loads or saves a file of its own. A journal from before then is used only to forget entries.
    Program,
}

/// A line that has been returned.
#[derive(Clone, Copy)]
pub struct Row {
    pub membership: Membership,
    /// No further row of its entry is waiting.
    pub is_last: bool,
}

pub struct Archive {
    store: Store,
    policy: Policy,
    keeper: Keeper,
    journal: Option<Box<Journal>>,
    /// The history buffer has not been given the journal's newest entries yet.
    is_unfilled: bool,
    own_file: Option<OwnFile>,
    is_automatic: bool,
    /// The program keeps a list of lines itself, as readline's programs do, and the user can reach all of it.
    follows_list: bool,
    /// The latest returned line, until it has been added.
    returned: Option<Row>,
    entering: Option<Entering>,
    failures: Vec<Error>,
}

impl Archive {
    pub fn new(size: usize) -> Result<Self> {
        Ok(Self {
            store: Store::new(size)?,
            policy: Policy::default(),
            keeper: Keeper::Undecided,
            journal: None,
            is_unfilled: false,
            own_file: None,
            is_automatic: true,
            follows_list: false,
            returned: None,
            entering: None,
            failures: Vec::new(),
        })
    }

    pub fn history(&self) -> &History {
        self.store.entries()
    }

    pub fn buffer(&mut self) -> &HistoryBuffer {
        self.fill_buffer();
        self.store.history_buffer()
    }

    /// The history buffer, unless it has yet to be filled from the journal.
    pub fn ready_buffer(&self) -> Option<&HistoryBuffer> {
        if self.is_unfilled { None } else { Some(self.store.history_buffer()) }
    }

    /// Changes a setting of the program's.
    pub fn adjust<T>(&mut self, change: impl FnOnce(&mut HistoryBuffer) -> T) -> T {
        self.fill_buffer();
        self.store.adjust(change)
    }

    /// Whether entries come from a file, or go to one.
    pub fn has_file(&self) -> bool {
        self.journal.is_some() || self.own_file.is_some()
    }

    /// Whether an entry of several rows would come back from the journal as several entries.
    pub fn splits_entries(&self) -> bool {
        self.journal.as_ref().is_some_and(|journal| !journal.has_rows())
    }

    pub fn set_automatic(&mut self, is_automatic: bool) {
        self.is_automatic = is_automatic;
    }

    pub fn set_multiline(&mut self, is_multiline: bool) {
        if let Err(error) = self.store.set_takes_rows(is_multiline) {
            self.failures.push(error);
        }
    }

    /// From now on the entries are those of a list that the program keeps, and of the user's journal if there is one.
    pub fn follow_list(&mut self) {
        self.follows_list = true;
        self.is_automatic = false;
        self.set_multiline(true);
        self.store.set_reach(Some(usize::MAX));
    }

    /// Adds an entry of the program's list. It goes to no file. One that there is no memory for cannot be recalled.
    pub fn add_listed(&mut self, line: &[u8]) {
        let _ = self.store.entries_mut().add(0, 0, line);
    }

    /// Takes the program's list afresh, as it has changed in another way than by growing.
    pub fn replace_listed(&mut self, lines: &mut dyn Iterator<Item = &[u8]>) {
        self.finish_entry();
        let mut listed = History::default();
        for line in lines {
            let _ = listed.add(0, 0, line);
        }
        self.store.entries_mut().replace_unshared(listed);
    }

    /// Drops the oldest entries, as the program's list has room for only `most`. A journal is not held to that.
    pub fn trim_listed(&mut self, most: usize) {
        if self.journal.is_none() {
            self.store.entries_mut().trim(0, most);
        }
    }

    /// Adds a text that the program has made from the latest lines that were returned, as an entry by itself.
    pub fn append_joined(&mut self, text: &[u8], privacy: Privacy) -> Result<()> {
        let Some(returned) = self.returned.take() else { return Ok(()) };
        let membership = Membership::new(returned.membership.is_private());
        self.append_late(text, Row { membership, is_last: true }, privacy)
    }

    /// The failures that the user has not been told of yet.
    pub fn take_failures(&mut self) -> Vec<Error> {
        let mut failures = std::mem::take(&mut self.failures);
        if let Some(journal) = &mut self.journal {
            failures.extend(journal.take_failures());
        }
        failures
    }

    /// Follows the user's settings, at the start of a read from a terminal. `program` names their journal.
    pub fn follow_policy(&mut self, policy: Policy, program: &dyn Fn() -> Option<Vec<u8>>) {
        if policy.hides_users_journal && self.keeper == Keeper::User {
            self.leave_users_journal();
        }
        self.policy = policy;
        // The user can reach `reach` entries, and the journal keeps `limit`.
        let (reach, limit) = match self.keeper {
            Keeper::Named(Some(most)) => (Some(most), most),
            Keeper::Named(None) => (Some(policy.size.unwrap_or(usize::MAX)), usize::MAX),
            Keeper::Undecided | Keeper::User | Keeper::Program => match policy.size {
                None | Some(0) => (policy.size, JOURNAL_ENTRIES),
                Some(most) => (Some(most), most),
            },
        };
        self.store.set_reach(if self.follows_list { reach.or(Some(usize::MAX)) } else { reach });
        let shares = reach.is_some() && policy.is_shared;
        let is_persistent = HAS_FILE_SYSTEM && policy.is_persistent;
        if self.keeper == Keeper::Undecided && is_persistent && self.store.history_buffer().is_recording() {
            let rules = Rules { limit, is_exact: false, shares, repeats: Repeats::NotInARow };
            self.keep_in(Keeper::User, program().and_then(|name| Journal::of_program(&name, rules)));
        }
        if let Some((journal, _)) = self.active_journal() {
            journal.set_rules(Rules { limit, shares, ..journal.rules() });
        }
        if self.is_unfilled && self.journal.as_ref().is_some_and(|journal| journal.is_small()) {
            self.fill_buffer();
        }
        if let Some(file) = &mut self.own_file {
            file.reach_further(&mut self.store);
        }
        self.store.trim();
    }

    /// Keeps the history in a journal that the program names. `format` applies only if the file does not exist yet.
    pub fn keep_in_named(&mut self, name: &[u8], format: Format, most: Option<usize>, repeats: Repeats) -> Result<()> {
        let path = absolute(self.hand_to_program(name)?);
        let rules = Rules { limit: most.unwrap_or(usize::MAX), is_exact: true, shares: false, repeats };
        self.own_file = None;
        self.store.set_reach(Some(rules.limit));
        self.keep_in(Keeper::Named(most), Some(Journal::at(&path, format, rules)));
        Ok(())
    }

    /// Closes the user's journal, and forgets the entries that came from it.
    fn leave_users_journal(&mut self) {
        self.settle();
        let shared = self.history().shared_ids();
        self.store.remove(&|entry| shared.contains(&entry.id));
        self.store.entries_mut().set_partial(false);
        self.keep_in(Keeper::Undecided, None);
    }

    fn keep_in(&mut self, keeper: Keeper, journal: Option<Journal>) {
        self.keeper = keeper;
        self.is_unfilled = journal.is_some();
        self.journal = journal.map(Box::new);
        if self.is_unfilled {
            self.store.entries_mut().restart_shared();
            self.store.entries_mut().set_partial(true);
        }
    }

    /// The journal, if it is being read and written, with the entries that it reads into.
    fn active_journal(&mut self) -> Option<(&mut Journal, &mut History)> {
        match &mut self.journal {
            Some(journal) if HAS_FILE_SYSTEM && self.keeper != Keeper::Program => {
                Some((journal, self.store.entries_mut()))
            }
            _ => None,
        }
    }

    /// Reads as much of the journal as the program could see. This is put off until something needs it.
    pub fn fill_buffer(&mut self) {
        if !self.is_unfilled {
            return;
        }
        self.is_unfilled = false;
        // A line takes up to three times as much in the file as in the history buffer, where equal lines take nothing.
        let reads_on = self.store.reach().is_some();
        let margin = if reads_on { 32 << 10 } else { 1 << 20 };
        let bytes = (self.store.history_buffer().size() as u64).saturating_mul(3).saturating_add(margin);
        if let Some((journal, history)) = self.active_journal() {
            journal.read_older(bytes, history);
            history.set_partial(history.is_partial() && reads_on);
        }
        if let Err(error) = self.store.buffer_shared_entries() {
            self.failures.push(error);
        }
    }

    /// Whether there is work to do while the user is not typing.
    pub fn has_work(&self) -> bool {
        let has_work = |journal: &Journal| self.history().is_partial() || journal.is_too_long();
        self.keeper != Keeper::Program && self.journal.as_deref().is_some_and(has_work)
    }

    /// Does one short step of work while the user is not typing: reads a slice of the journal, or shortens it.
    pub fn work(&mut self) {
        if self.is_unfilled {
            return self.fill_buffer();
        }
        match self.active_journal() {
            Some((journal, history)) if history.is_partial() => journal.read_older(0, history),
            Some((journal, history)) => journal.shorten(history),
            None => {}
        }
        self.store.trim();
    }

    /// Reads what other copies have entered, and with `all` every older entry too.
    pub fn catch_up(&mut self, all: bool) {
        self.fill_buffer();
        if let Some((journal, history)) = self.active_journal() {
            journal.catch_up(history);
            // After another copy's rewrite nothing has been read, and the newest entries are needed in any case.
            if history.is_partial() && (all || history.shared_ids().is_empty()) {
                journal.read_older(if all { u64::MAX } else { 0 }, history);
            }
        }
        self.store.trim();
    }

    /// Notes a line that is being returned, and adds it if the program leaves that to us.
    pub fn note_returned(&mut self, line: &[u8], row: Row, is_hidden: bool, privacy: Privacy) {
        if let Some(entering) = &self.entering
            && (!entering.is_for(row.membership) || (is_hidden && row.is_last))
        {
            self.finish_entry();
        }
        self.returned = Some(row);
        if self.is_automatic && !is_hidden {
            // A line too long for the history is still the program's line.
            let _ = self.append(line, false, privacy);
        }
    }

    /// Notes at the start of a line which entry has rows waiting, if any. Any other entry is over.
    pub fn note_waiting(&mut self, waiting: Option<Membership>) {
        // A program that appends lines itself may do so late.
        let awaited = if self.is_automatic { None } else { self.returned.map(|row| row.membership) };
        let goes_on = |entering: &Entering| waiting.into_iter().chain(awaited).any(|entry| entering.is_for(entry));
        if !self.entering.as_ref().is_some_and(goes_on) {
            self.finish_entry();
        }
    }

    /// Notes rows, each with a newline, that an interrupt has dropped. The user can still recall their entry whole.
    pub fn note_dropped(&mut self, membership: Membership, rows: &[u8]) {
        if let Some(entering) = &self.entering
            && entering.is_for(membership)
            && let Some(rows) = rows.strip_suffix(b"\n")
        {
            let id = entering.id();
            self.finish_entry();
            self.store.add_untaken_rows(id, rows);
        }
    }

    /// Adds a line. The first after a read is that read's row, and any other is an entry by itself. The program may
    /// append a line that `is_hidden`, but it joins no entry and is not written down.
    pub fn append(&mut self, text: &[u8], is_hidden: bool, privacy: Privacy) -> Result<()> {
        self.fill_buffer();
        let line = self.store.line_in(text);
        let returned = self.returned.take();
        if !self.store.history_buffer().is_recording() {
            return Ok(());
        }
        if let Some(row) = returned
            && !is_hidden
        {
            return self.add_row(line, row, true, privacy);
        }
        // The line is an entry by itself, so the entry in progress is set aside while it is added.
        let is_private = returned.is_some_and(|row| row.membership.is_private());
        let row = Row { membership: Membership::new(is_private), is_last: true };
        let set_aside = self.entering.take();
        let outcome = self.add_row(line, row, !is_hidden, privacy);
        self.entering = set_aside;
        outcome
    }

    /// The latest returned line's place in its entry, for a front end that adds it with `append_late`.
    pub fn returned_row(&self) -> Option<Row> {
        self.returned
    }

    /// Adds a line that was returned as `row`, although further lines may have been returned since.
    pub fn append_late(&mut self, text: &[u8], row: Row, privacy: Privacy) -> Result<()> {
        self.fill_buffer();
        if self.entering.as_ref().is_some_and(|entering| !entering.is_for(row.membership)) {
            self.finish_entry();
        }
        if !self.store.history_buffer().is_recording() {
            return Ok(());
        }
        self.add_row(self.store.line_in(text), row, true, privacy)
    }

    fn add_row(&mut self, line: &[u8], row: Row, may_be_written: bool, privacy: Privacy) -> Result<()> {
        let group = self.store.history_buffer().group();
        if self.entering.as_ref().is_some_and(|entering| entering.group() != group) {
            self.finish_entry();
        }
        // An entry's privacy is decided once, at its first line. The text of that line is checked here too, since a
        // program may append another text than the user entered.
        let (open, time, is_private) = match &self.entering {
            Some(entering) => (Some(entering.id()), entering.time(), entering.is_private()),
            None => {
                let is_private = row.membership.is_private() || (row.membership.is_first() && privacy.covers(line));
                (None, time::now(), is_private)
            }
        };
        let added = self.store.add_line(line, open, time, is_private)?;
        if let Some(id) = added.entry.or(open) {
            let is_written = may_be_written && !is_private && self.writes_entries();
            let entering =
                self.entering.get_or_insert_with(|| Entering::new(row.membership, id, time, group, is_private));
            entering.move_to(id);
            if is_written && let Some(journal) = &mut self.journal {
                journal.add_row(entering.pending(), line, row.is_last);
            }
        }
        if row.is_last {
            self.finish_entry();
        }
        added.outcome
    }

    fn writes_entries(&self) -> bool {
        let is_wanted = match self.keeper {
            Keeper::Named(_) => true,
            Keeper::User => self.policy.is_persistent,
            Keeper::Undecided | Keeper::Program => false,
        };
        is_wanted && self.store.reach() != Some(0)
    }

    /// Writes the entry in progress, with the rows that have been taken.
    fn finish_entry(&mut self) {
        let Some((id, pending)) = self.entering.take().and_then(Entering::finish) else { return };
        let Some(journal) = &mut self.journal else { return };
        if journal.rules().repeats == Repeats::None {
            let group = pending.header().group;
            let _ = pending.with_text(|text| {
                let is_earlier_copy =
                    |entry: super::Entry| entry.id != id && entry.group == group && entry.text == text;
                if self.store.entries().entries_from(0).any(is_earlier_copy) {
                    self.store.remove(&is_earlier_copy);
                }
                Ok(())
            });
        }
        journal.write(id, pending, self.store.entries_mut());
        self.store.trim();
    }

    /// Takes an entry, and all that equal it, out of memory and out of every file that we would load it from.
    pub fn forget(&mut self, id: u64) {
        let Some(entry) = self.history().get(id) else { return };
        let Some(text) = memory::joined(&[entry.text]).map(Zeroizing::new) else {
            return self.failures.push(Error::new(libc::ENOMEM, "Not enough memory to forget the entry"));
        };
        self.finish_entry();
        let ids = self.store.remove(&|entry| entry.text == *text);
        if let Some(file) = &self.own_file
            && let Err(error) = file.forget(&text)
        {
            self.failures.push(error);
        }
        // Once the program keeps the history, nothing that is read from the journal may reach memory.
        let mut unused = History::default();
        let history = if self.keeper == Keeper::Program { &mut unused } else { self.store.entries_mut() };
        if let Some(journal) = &mut self.journal {
            journal.forget(text, &|id| ids.binary_search(&id).is_ok(), history);
        }
    }

    /// Clears the present group, or all groups: from memory, and from the journal as far as this object wrote them.
    pub fn clear(&mut self, all_groups: bool) {
        self.fill_buffer();
        let group = if all_groups { None } else { Some(self.store.history_buffer().group()) };
        let is_cleared = |its_group: u32| group.is_none_or(|group| group == its_group);
        if let Some(entering) = self.entering.take_if(|entering| is_cleared(entering.group()))
            && let Some((_, pending)) = entering.finish()
        {
            pending.discard();
        }
        if let Some((journal, history)) = self.active_journal() {
            journal.clear(group, history);
        }
        self.store.clear(group);
        if let Some(file) = &mut self.own_file {
            file.note_cleared();
        }
    }

    /// From now on the program says where the history lasts. Gives the path that `name` stands for.
    fn hand_to_program(&mut self, name: &[u8]) -> Result<Vec<u8>> {
        require_file_system()?;
        self.fill_buffer();
        self.settle();
        self.keeper = Keeper::Program;
        self.store.entries_mut().set_partial(false);
        expand_path(name, &locale::encoding())
    }

    /// Gives the journal all that it is owed.
    fn settle(&mut self) {
        if self.active_journal().is_some() {
            self.finish_entry();
        }
        if let Some((journal, history)) = self.active_journal() {
            journal.settle(history);
        }
    }

    /// Replaces the history with a file's.
    pub fn load(&mut self, name: &[u8], comment: &[u8]) -> Result<()> {
        let path = self.hand_to_program(name)?;
        OwnFile::load(path, comment, &mut self.store, &mut self.own_file)
    }

    pub fn save(&mut self, name: &[u8], comment: &[u8], max_lines: Option<usize>) -> Result<()> {
        let path = self.hand_to_program(name)?;
        let format = self.own_file.as_ref().map_or(Format::Libtecla, |file| file.format_for(&path, &self.store));
        file::save((self.store.history_buffer(), &|id| self.store.taken_rows(id)), &path, (format, comment), max_lines)
    }
}

impl Drop for Archive {
    fn drop(&mut self) {
        self.settle();
    }
}
