//! The history, and which lines go into it and into which file.

use crate::complete::expand_path;
use crate::config::{Config, Configurable, Setting};
use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::history::{self, History, Journal};
use crate::sys::{locale, time};

enum Keeping {
    /// No journal has been asked for yet.
    Undecided,
    Journal(Journal),
    /// The program has a history file of its own, or the journal failed.
    Never,
}

pub struct Archive {
    history: History,
    is_automatic: bool,
    keeping: Keeping,
    /// Why the journal failed, until the user has been told.
    failure: Option<Error>,
}

impl Archive {
    pub fn new(size: usize) -> Result<Self> {
        Ok(Self { history: History::new(size)?, is_automatic: true, keeping: Keeping::Undecided, failure: None })
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn history_mut(&mut self) -> &mut History {
        &mut self.history
    }

    pub fn set_automatic(&mut self, is_automatic: bool) {
        self.is_automatic = is_automatic;
    }

    pub(super) fn open_journal(&mut self, config: &Config) {
        if matches!(self.keeping, Keeping::Undecided) && self.history.size() > 0 && self.history.enabled {
            let journal = config.program_names().first().and_then(|program| Journal::locate(program));
            self.failure = journal.as_ref().and_then(|journal| journal.load(&mut self.history).err());
            self.keeping = journal.map_or(Keeping::Never, Keeping::Journal);
        }
    }

    pub(super) fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// Adds a line. Unless lines may have several rows, it ends at its first newline. The program
    /// may append a hidden line itself, but we do not write it down.
    pub(super) fn append(&mut self, line: &[u8], editor: &Editor, may_be_secret: bool) -> Result<()> {
        let line = match editor.is_multiline() {
            true => line.strip_suffix(b"\n").unwrap_or(line),
            false => &line[..memchr::memchr(b'\n', line).unwrap_or(line.len())],
        };
        let is_added = self.history.append(line, time::now())?;
        if is_added && editor.settings().is_on(Setting::PersistentHistory) && !may_be_secret {
            self.write_down_newest();
        }
        Ok(())
    }

    fn write_down_newest(&mut self) {
        if let Keeping::Journal(journal) = &self.keeping
            && let Some(entry) = self.history.entries().back()
            && let Err(error) = journal.append(&self.history, entry)
        {
            self.keeping = Keeping::Never;
            self.failure = Some(error);
        }
    }

    /// Adds a line that the user entered, if the program leaves that to us.
    pub(super) fn add_entered(&mut self, line: &[u8], editor: &Editor) {
        if self.is_automatic && !editor.buffer().is_secret() {
            // A line too long for the history is still the program's line.
            let _ = self.append(line, editor, false);
        }
    }

    fn own_file(&mut self, name: &[u8]) -> Result<Vec<u8>> {
        self.keeping = Keeping::Never;
        expand_path(name, &locale::encoding())
    }

    pub fn load(&mut self, name: &[u8], comment: &[u8]) -> Result<()> {
        let path = self.own_file(name)?;
        history::load(&mut self.history, &path, comment)
    }

    pub fn save(&mut self, name: &[u8], comment: &[u8], max_lines: Option<usize>) -> Result<()> {
        let path = self.own_file(name)?;
        history::save(&self.history, &path, comment, max_lines)
    }
}
