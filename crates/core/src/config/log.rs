//! What became of the files, for help to show.

use crate::limits::SKIPPED_LINES;

#[derive(Default)]
pub struct Log {
    files: Vec<String>,
    /// Which of them is the inputrc, and not one that it includes.
    inputrc: Option<String>,
    /// The lines that were skipped, each with its place and the reason.
    skipped: Vec<String>,
}

impl Log {
    pub fn note_read(&mut self, name: &str) {
        self.files.push(name.into());
    }

    pub fn note_inputrc(&mut self, name: &str) {
        self.inputrc = Some(name.into());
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

    pub fn inputrc(&self) -> Option<&str> {
        self.inputrc.as_deref()
    }

    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }
}
