//! The history, and which lines go into it and into which file.

use crate::complete::expand_path;
use crate::config::{Config, Configurable, Setting, Settings};
use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::history::{self, Direction, Format, History, HistoryBuffer, Journal, Link, Membership, Query, Record};
use crate::limits::JOURNAL_ENTRIES;
use crate::sys::{files, locale, time};
use crate::text::{Pattern, is_blank, memory};
use zeroize::Zeroizing;

enum Keeping {
    /// No journal has been asked for yet.
    Undecided,
    Journal(Box<Journal>),
    /// The program has a history file of its own, or the journal failed.
    Never,
}

/// Which lines are kept that equal an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeats {
    All,
    NotInARow,
    None,
}

/// The file that the program last loaded.
struct OwnFile {
    path: Vec<u8>,
    comment: Vec<u8>,
    format: Format,
    /// It was loaded before the user's settings were known, and its entries ended before this one.
    loaded_early: Option<u64>,
}

pub struct Archive {
    buffer: HistoryBuffer,
    history: History,
    is_automatic: bool,
    /// The program takes lines of several rows.
    is_multiline: bool,
    /// How many entries the user can reach. With none, those in the buffer.
    reach: Option<usize>,
    keeping: Keeping,
    /// The program has named the journal, which keeps so many entries.
    named_limit: Option<usize>,
    repeats: Repeats,
    /// The buffer has not been given the journal's newest lines yet.
    is_unfilled: bool,
    own_file: Option<OwnFile>,
    /// The latest returned line, until it has been added.
    returned: Option<Membership>,
    /// The entry that further rows join.
    open_entry: Option<u64>,
    /// Why the journal failed, until the user has been told.
    failure: Option<Error>,
}

/// Whether an entry must stay out of every file.
fn is_private(text: &[u8], editor: &Editor) -> bool {
    let has_one_space = matches!(text, [b' ', next, ..] if *next != b' ');
    let is_ignored = |source: &Vec<u8>| {
        let pattern = Pattern::new(source, editor.encoding());
        pattern.matches(text) || text.split(|&byte| byte == b'\n').any(|row| pattern.matches(row))
    };
    let settings = editor.settings();
    (has_one_space && settings.is_on(Setting::IgnoreSpace))
        || settings.patterns(Setting::HistoryIgnore).iter().any(is_ignored)
}

/// The program may change its directory.
fn absolute(path: Vec<u8>) -> Vec<u8> {
    std::path::absolute(files::path(&path)).map_or(path, |path| path.into_os_string().into_encoded_bytes())
}

impl Archive {
    pub fn new(size: usize) -> Result<Self> {
        Ok(Self {
            buffer: HistoryBuffer::new(size)?,
            history: History::default(),
            is_automatic: true,
            is_multiline: false,
            reach: None,
            keeping: Keeping::Undecided,
            named_limit: None,
            repeats: Repeats::NotInARow,
            is_unfilled: false,
            own_file: None,
            returned: None,
            open_entry: None,
            failure: None,
        })
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn buffer(&mut self) -> &HistoryBuffer {
        self.fill_buffer();
        &self.buffer
    }

    /// Changes a setting of the program's.
    pub fn adjust<T>(&mut self, change: impl FnOnce(&mut HistoryBuffer) -> T) -> T {
        self.fill_buffer();
        let result = change(&mut self.buffer);
        self.history.show_group(self.buffer.is_recording().then_some(self.buffer.group()));
        self.trim();
        result
    }

    pub fn set_automatic(&mut self, is_automatic: bool) {
        self.is_automatic = is_automatic;
    }

    /// Rows that were loaded as lines of their own become one again.
    pub fn set_multiline(&mut self, is_multiline: bool) {
        self.is_multiline = is_multiline;
        let links = || self.buffer.lines().entries_from(0).map(|line| self.buffer.link(line.id));
        if is_multiline && links().any(|link| link.continues && !link.is_private) {
            let oldest = self.oldest_in_buffer();
            let private: Vec<u64> = links().filter(|link| link.is_private).map(|link| link.entry).collect();
            self.buffer.remove(&|_, _| true);
            let mut entries = self.history.entries_from(oldest).filter(|entry| !private.contains(&entry.id));
            self.failure = entries.try_for_each(|entry| self.buffer.add_entry(entry, true)).err();
        }
    }

    /// The entry that the program's oldest line belongs to.
    fn oldest_in_buffer(&self) -> u64 {
        self.buffer.lines().oldest().map_or(u64::MAX, |line| self.buffer.link(line.id).entry)
    }

    fn trim(&mut self) {
        match self.reach {
            Some(most) => self.history.trim(0, most),
            None => self.history.trim(self.oldest_in_buffer(), usize::MAX),
        }
    }

    /// Follows the user's settings, at the start of a read from a terminal.
    pub fn follow_settings(&mut self, settings: &Settings, config: &Config) {
        self.reach = self
            .named_limit
            .filter(|&most| most < usize::MAX)
            .or(settings.limit(Setting::HistorySize))
            .or(self.named_limit);
        if matches!(self.keeping, Keeping::Undecided)
            && settings.is_on(Setting::PersistentHistory)
            && self.buffer.is_recording()
        {
            self.keep_in(config.program_names().first().and_then(|program| Journal::of_program(program)));
        }
        if let Keeping::Journal(journal) = &mut self.keeping {
            let limit = self.named_limit.or(self.reach.filter(|&most| most > 0)).unwrap_or(JOURNAL_ENTRIES);
            journal.configure(limit, self.reach.is_some() && settings.is_on(Setting::ShareHistory));
            if self.is_unfilled && journal.is_small() {
                self.fill_buffer();
            }
        }
        self.reach_into_own_file();
        self.trim();
    }

    /// `format` is for a file that does not exist yet.
    pub fn keep_in_named(&mut self, name: &[u8], format: Format, most: Option<usize>, repeats: Repeats) -> Result<()> {
        let mut journal = Journal::at(&absolute(self.path_of_own_file(name)?), b"#", format);
        (self.named_limit, self.repeats, self.own_file) = (Some(most.unwrap_or(usize::MAX)), repeats, None);
        self.reach = self.named_limit;
        journal.configure(most.unwrap_or(usize::MAX), false);
        journal.allow_no_slack();
        self.keep_in(Some(journal));
        Ok(())
    }

    fn keep_in(&mut self, journal: Option<Journal>) {
        self.is_unfilled = journal.is_some();
        if self.is_unfilled {
            self.history.restart_shared();
            self.history.set_partial(true);
        }
        self.keeping = journal.map_or(Keeping::Never, |journal| Keeping::Journal(Box::new(journal)));
    }

    /// Runs `work` on the journal, if there is one. After a failure there is none.
    fn with_journal(&mut self, work: &mut dyn FnMut(&mut Journal, &mut History) -> Result<()>) {
        let Keeping::Journal(journal) = &mut self.keeping else { return };
        let outcome = work(journal, &mut self.history);
        self.failure = self.failure.take().or(journal.take_damage());
        if let Err(error) = outcome {
            (self.keeping, self.failure) = (Keeping::Never, Some(error));
            self.history.set_partial(false);
        }
    }

    /// Reads as much of the journal as the program could see. That is put off until something needs it.
    pub fn fill_buffer(&mut self) {
        if !std::mem::take(&mut self.is_unfilled) {
            return;
        }
        // A line takes up to three times as much in the file as in the buffer, where equal ones take nothing.
        let bytes = (self.buffer.size() as u64).saturating_mul(3).saturating_add(if self.reach.is_some() {
            32 << 10
        } else {
            1 << 20
        });
        self.with_journal(&mut |journal, history| journal.read_older(Some(bytes), history));
        self.history.set_partial(self.history.is_partial() && self.reach.is_some());
        let mut entries = self.history.entries_from(self.history.shared_ids().start);
        // Copies, not shared blocks: another process may yet add rows to the newest entry.
        let filled = entries.try_for_each(|entry| self.buffer.add_entry(entry, self.is_multiline));
        drop(entries);
        self.failure = self.failure.take().or(filled.err());
        self.trim();
    }

    /// Whether there is work to do while the user is not typing.
    pub fn has_work(&self) -> bool {
        matches!(&self.keeping, Keeping::Journal(journal) if self.history.is_partial() || journal.is_untidy())
    }

    /// Does a piece of that.
    pub fn work(&mut self) {
        match (self.is_unfilled, self.history.is_partial()) {
            (true, _) => self.fill_buffer(),
            (_, true) => self.with_journal(&mut |journal, history| journal.read_older(None, history)),
            _ => self.with_journal(&mut Journal::tidy),
        }
        self.trim();
    }

    /// Reads what other copies have entered, and with `all` every older entry too.
    pub fn catch_up(&mut self, all: bool) {
        self.fill_buffer();
        self.with_journal(&mut Journal::catch_up);
        while self.history.is_partial() && self.has_work() {
            self.work();
            if !all {
                break;
            }
        }
        self.trim();
    }

    pub fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// What is to become of an entry, which may be returned as several lines.
    pub fn judge(&mut self, entry: &[u8], editor: &Editor) -> Membership {
        self.fill_buffer();
        let newest = self
            .history
            .has_file()
            .then(|| self.history.find(None, Direction::Older, &Query::default(), None))
            .flatten();
        let is_repeat =
            newest.is_some_and(|newest| newest.text == entry && newest.id >= self.history.shared_ids().start);
        Membership {
            continues: false,
            is_private: is_private(entry, editor),
            is_repeat: is_repeat && self.repeats == Repeats::NotInARow,
        }
    }

    /// Notes a line that is being returned, and adds it if the program leaves that to us.
    pub fn note_returned(&mut self, line: &[u8], row: Membership, editor: &Editor) {
        self.returned = Some(row);
        self.open_entry.take_if(|_| !row.continues);
        if self.is_automatic && !editor.buffer().is_secret() {
            // A line too long for the history is still the program's line.
            let _ = self.append(line, editor, false);
        }
    }

    /// Adds a line. Unless lines may have several rows, it ends at its first newline. The program
    /// may append a hidden line itself, but we do not write it down.
    pub fn append(&mut self, line: &[u8], editor: &Editor, may_be_secret: bool) -> Result<()> {
        let line = match self.is_multiline {
            true => line.strip_suffix(b"\n").unwrap_or(line),
            false => &line[..memchr::memchr(b'\n', line).unwrap_or(line.len())],
        };
        let (alone, group) = (self.judge(line, editor), self.buffer.group());
        let row = self.returned.take().unwrap_or(alone);
        let is_private = row.is_private || alone.is_private;
        let open = self.open_entry.filter(|_| row.continues && !may_be_secret);
        let open = open
            .and_then(|id| self.history.get(id))
            .filter(|entry| entry.group == group)
            .map(|entry| (entry.id, entry.time));
        let (is_blank, has_room) = (is_blank(line), self.buffer.has_room_for(line));
        if !self.buffer.is_recording() || (is_blank && has_room && open.is_none()) {
            return Ok(());
        }
        if self.repeats == Repeats::None && open.is_none() && !is_private && !may_be_secret {
            self.catch_up(true);
            let equal = self.history.entries_from(0).find(|entry| entry.text == line).map(|entry| entry.id);
            equal.inspect(|&id| self.forget(id));
        }
        let (id, time, continues) = match open {
            Some((id, time)) if self.history.extend(id, line)? => (id, time, true),
            _ if !has_room && (is_blank || self.reach.is_none()) => {
                return self.buffer.add(line, 0, group, Link::default());
            }
            _ => {
                let time = time::now();
                (self.history.add(time, group, line)?, time, false)
            }
        };
        let link = Link { entry: id, continues, is_private };
        let added = if is_blank && has_room { Ok(()) } else { self.buffer.add(line, time, group, link) };
        self.open_entry = Some(id).filter(|_| !may_be_secret).or(self.open_entry);
        let is_kept = (self.named_limit.is_some() || editor.settings().is_on(Setting::PersistentHistory))
            && self.reach != Some(0);
        if is_kept && !(is_private || may_be_secret || row.is_repeat) {
            self.write_down(id, continues.then_some(line.len()));
        }
        self.trim();
        added
    }

    fn write_down(&mut self, id: u64, row: Option<usize>) {
        // The program may end before there is an idle moment.
        let is_due = self.named_limit.is_some();
        self.with_journal(&mut |journal, history| {
            journal.write(id, row, history)?;
            if journal.is_untidy() && (is_due || journal.is_small()) { journal.tidy(history) } else { Ok(()) }
        });
    }

    /// Takes an entry, and all that equal it, out of memory and out of the file.
    pub fn forget(&mut self, id: u64) {
        let Some(entry) = self.history.get(id) else { return };
        let Some(text) = memory::joined(&[entry.text]).map(Zeroizing::new) else {
            self.failure = Some(Error::new(libc::ENOMEM, "Not enough memory to forget the entry"));
            return;
        };
        self.with_journal(&mut |journal, history| journal.forget(&text, history));
        if let Some(OwnFile { path, comment, format, .. }) = &self.own_file {
            self.failure = Journal::at(path, comment, *format).forget(&text, &mut History::default()).err();
        }
        let mut ids = Vec::new();
        self.history.remove(&mut |entry| (entry.text == *text).then(|| ids.push(entry.id)).is_some());
        self.buffer.remove(&|line, link| line.text == *text || ids.binary_search(&link.entry).is_ok());
    }

    /// Also takes out of the journal what this object has written there.
    pub fn clear(&mut self, all_groups: bool) {
        let group = (!all_groups).then_some(self.buffer().group());
        self.with_journal(&mut |journal, history| journal.clear(group, history));
        self.clear_memory(group);
    }

    fn clear_memory(&mut self, group: Option<u32>) {
        self.buffer.remove(&|line, _| group.is_none_or(|group| group == line.group));
        self.history.remove(&mut |entry| group.is_none_or(|group| group == entry.group));
        self.own_file.iter_mut().for_each(|file| file.loaded_early = None);
    }

    fn path_of_own_file(&mut self, name: &[u8]) -> Result<Vec<u8>> {
        self.fill_buffer();
        self.keeping = Keeping::Never;
        self.history.set_partial(false);
        expand_path(name, &locale::encoding())
    }

    /// Replaces the history with a file's. A file that does not exist is empty.
    pub fn load(&mut self, name: &[u8], comment: &[u8]) -> Result<()> {
        let path = self.path_of_own_file(name)?;
        let opened = history::open(&path, comment)?;
        self.clear_memory(None);
        let (is_regular, mut format, mut count, mut end) =
            (opened.as_ref().is_none_or(|opened| opened.1), Format::default(), 0, 0);
        let mut unbuffered = self.history.next_id();
        let mut sink = |Record { header, text, .. }: Record| {
            if self.buffer.is_recording() {
                (count, end) = (count + 1, self.history.add(header.time, header.group, text)? + 1);
                // What is too long for the buffer is out of reach too, unless the user has asked for more.
                if self.reach.is_none() && !self.buffer.has_room_for_part_of(text, self.is_multiline) {
                    self.history.remove_newest();
                }
                if self.history.ends_in_full_block() {
                    self.buffer_from(std::mem::replace(&mut unbuffered, end))?;
                }
            }
            Ok(())
        };
        let loaded = opened.map_or(Ok(()), |opened| history::load(opened, &path, comment, &mut format, &mut sink));
        let loaded = loaded.and(self.buffer_from(unbuffered));
        let loaded_early = (self.reach.is_none() && count > self.history.count()).then_some(end);
        let path = absolute(path);
        self.own_file = is_regular.then(|| OwnFile { path, comment: comment.into(), format, loaded_early });
        loaded
    }

    /// Gives the program the entries from id `first` on.
    fn buffer_from(&mut self, first: u64) -> Result<()> {
        let added = self.buffer.add_entries(&self.history, first, self.is_multiline);
        self.trim();
        added
    }

    /// Programs load their history before we read the settings. If those ask for more than was kept, it is read again.
    fn reach_into_own_file(&mut self) {
        let (Some(most), Some(OwnFile { path, comment, loaded_early, .. })) = (self.reach, &mut self.own_file) else {
            return;
        };
        let (Some(end), Ok(Some(opened))) = (loaded_early.take(), history::open(path, comment)) else { return };
        let mut whole = History::default();
        let mut sink = |Record { header, text, .. }: Record| {
            whole.add(header.time, header.group, text).map(|_| whole.trim(0, most))
        };
        // Any damage was reported to the program.
        let _ = history::load(opened, path, comment, &mut Format::default(), &mut sink);
        self.history.replace_before(end, whole);
    }

    /// A file of another editor's that was loaded keeps its format, unless that would lose the groups.
    pub fn save(&mut self, name: &[u8], comment: &[u8], max_lines: Option<usize>) -> Result<()> {
        let path = self.path_of_own_file(name)?;
        let loaded =
            self.own_file.as_ref().filter(|file| file.format != Format::Libtecla && files::are_same(&file.path, &path));
        let format = loaded
            .filter(|_| self.buffer.lines().entries_from(0).all(|line| line.group == 0))
            .map_or(Format::Libtecla, |file| file.format);
        history::save((&self.buffer, &self.history), &path, (format, comment), max_lines)
    }
}
