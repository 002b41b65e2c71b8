//! What became of the files, for help to show.

use crate::limits::SKIPPED_LINES;

#[derive(Default)]
pub struct Log {
    files: Vec<String>,
    /// The lines that were skipped, each with its place and the reason.
    skipped: Vec<String>,
}

impl Log {
    /// Gives the file's place in `files`.
    pub fn note_read(&mut self, name: &str) -> usize {
        self.files.push(name.into());
        self.files.len() - 1
    }

    pub fn note_skipped(&mut self, line: &str) {
        match self.skipped.len() {
            SKIPPED_LINES => self.skipped.push("There are more.".into()),
            count if count < SKIPPED_LINES => self.skipped.push(line.into()),
            _ => {}
        }
    }

    pub fn files(&self) -> &[String] {
        &self.files
    }

    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }
}
