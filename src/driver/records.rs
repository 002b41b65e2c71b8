//! Which lines go into the history, and into which file.

use super::Session;
use crate::complete::expand_path;
use crate::error::{Error, Result};
use crate::history::{self, Journal};
use crate::sys::stdio::Stream;
use crate::sys::time;

#[derive(Default)]
enum Keeping {
    /// No journal has been asked for yet.
    #[default]
    Undecided,
    Journal(Journal),
    /// The program has a history file of its own, or the journal failed.
    Never,
}

#[derive(Default)]
pub struct Records {
    is_manual: bool,
    keeping: Keeping,
}

impl Session {
    pub fn set_automatic_history(&mut self, automatic: bool) {
        self.records.is_manual = !automatic;
    }

    pub(super) fn open_journal(&mut self) {
        let is_wanted = self.editor.settings().persistent_history
            && self.terminal.is_some()
            && self.history.size() > 0
            && self.history.enabled;
        if is_wanted && matches!(self.records.keeping, Keeping::Undecided) {
            let journal = Journal::locate();
            if let Some(Err(error)) = journal.as_ref().map(|journal| journal.load(&mut self.history)) {
                self.report(&error.message);
            }
            self.records.keeping = journal.map_or(Keeping::Never, Keeping::Journal);
        }
    }

    /// Adds a line. Unless lines may have several rows, it ends at its first newline.
    pub fn append_history(&mut self, line: &[u8]) -> Result<()> {
        let line = match self.editor.is_multiline() {
            true => line.strip_suffix(b"\n").unwrap_or(line),
            false => &line[..memchr::memchr(b'\n', line).unwrap_or(line.len())],
        };
        // The program may append a hidden line itself, but we do not write it down.
        let is_kept = self.history.append(line, time::now())?
            && self.editor.settings().persistent_history
            && !self.returned_is_secret;
        if let (true, Keeping::Journal(journal), Some(entry)) =
            (is_kept, &self.records.keeping, self.history.entries().back())
            && let Err(error) = journal.append(&self.history, entry)
        {
            self.records.keeping = Keeping::Never;
            self.view.postscript = Some(error.message);
        }
        Ok(())
    }

    pub(super) fn archive_returned(&mut self) {
        if !self.records.is_manual && !self.returned_is_secret {
            let line = std::mem::take(&mut self.returned);
            // A line too long for the history is still the program's line.
            let _ = self.append_history(&line);
            self.returned = line;
        }
    }

    fn history_path(&mut self, name: &[u8]) -> Result<Vec<u8>> {
        self.records.keeping = Keeping::Never;
        expand_path(name, self.editor.encoding())
    }

    pub fn load_history(&mut self, name: &[u8], comment: &[u8]) -> Result<()> {
        let path = self.history_path(name)?;
        history::load(&mut self.history, &path, comment)
    }

    pub fn save_history(&mut self, name: &[u8], comment: &[u8], max_lines: Option<usize>) -> Result<()> {
        let path = self.history_path(name)?;
        history::save(&self.history, &path, comment, max_lines)
    }

    pub fn show_history(
        &self,
        mut out: Stream,
        format: &[u8],
        all_groups: bool,
        max_lines: Option<usize>,
    ) -> Result<()> {
        let on_terminal = out.descriptor().is_terminal().then(|| self.editor.encoding());
        history::write_listing(&self.history, format, all_groups, max_lines, on_terminal, &mut out)
            .map_err(|cause| Error::system("Cannot write the history", &cause))
    }
}
