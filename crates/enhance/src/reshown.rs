//! With `-a`, the lines that were typed while the command was busy, until its own editor shows them.
//!
//! Such an editor reads with echo off, so the settings do not tell its lines from a password. But it shows a line after
//! its prompt, and a password is never there. This module does no I/O.

use crate::output::text_of;
use std::collections::VecDeque;
use zeroize::Zeroizing;

/// The echo of a line is sought in this much output.
pub const ECHO_BYTES: usize = 64 << 10;

/// A text without its blanks, since an editor of the command's may move its cursor between the letters.
pub fn letters_of(text: &[u8]) -> Zeroizing<Vec<u8>> {
    Zeroizing::new(text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect())
}

pub struct Reshown<Line> {
    /// The letters of the latest prompt of the command's own editor. There are none until it has been seen.
    prompt: Vec<u8>,
    /// The letters of the output since the lines were sent.
    seen: Vec<u8>,
    /// The lines that the command has read, oldest first, each with the letters that would show it.
    lines: VecDeque<(Line, Zeroizing<Vec<u8>>)>,
}

impl<Line> Default for Reshown<Line> {
    fn default() -> Self {
        Self { prompt: Vec::new(), seen: Vec::new(), lines: VecDeque::new() }
    }
}

impl<Line> Reshown<Line> {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn note_prompt(&mut self, prompt: &str) {
        self.prompt = letters_of(prompt.as_bytes()).to_vec();
    }

    pub fn knows_prompt(&self) -> bool {
        !self.prompt.is_empty()
    }

    /// Takes a line that the command has read. The prompt must be known.
    pub fn add(&mut self, line: Line, text: &[u8]) {
        self.lines.push_back((line, [&self.prompt[..], &letters_of(text)].concat().into()));
    }

    /// Gives up the lines that have not been shown.
    pub fn drop_lines(&mut self) {
        self.lines.clear();
    }

    pub fn start_afresh(&mut self) {
        self.lines.clear();
        self.seen.clear();
    }

    pub fn follow_output(&mut self, output: &[u8]) {
        if !self.knows_prompt() {
            return;
        }
        if self.seen.len() > ECHO_BYTES {
            self.lines.clear();
            self.seen.drain(..self.seen.len() - ECHO_BYTES / 2);
        }
        self.seen.extend_from_slice(&letters_of(&text_of(output)));
    }

    /// Takes out the oldest line that has been shown. Any before it never will be, and are dropped.
    pub fn take_shown(&mut self) -> Option<Line> {
        let (index, end) = self.lines.iter().enumerate().find_map(|(index, (_, letters))| {
            Some((index, memchr::memmem::find(&self.seen, letters)? + letters.len()))
        })?;
        self.seen.drain(..end);
        self.lines.drain(..index);
        self.lines.pop_front().map(|(line, _)| line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_line_that_follows_the_prompt_counts_as_shown() {
        let mut reshown = Reshown::default();
        reshown.note_prompt("db> ");
        reshown.follow_output(b"db> log in\r\nPassword: \r\nWelcome, admin\r\ndb> l");
        for line in ["log in", "admin", "ls"] {
            reshown.add(line, line.as_bytes());
        }
        assert_eq!([reshown.take_shown(), reshown.take_shown()], [Some("log in"), None]);
        reshown.follow_output(b"s\r\n");
        assert_eq!(reshown.take_shown(), Some("ls"));
        assert!(reshown.is_empty());
    }
}
