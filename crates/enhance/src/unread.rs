//! The lines that the command has been sent, until it has read them.
//!
//! A line that was sent early may turn out to be a password, if the command turns echo off before it reads. So each
//! waits here, and the relay reports what it sees. This module does no I/O.

use std::collections::VecDeque;

struct Sent<Line> {
    line: Line,
    /// How many bytes the command must read to have all of it.
    bytes: usize,
    /// Some of it may have been read with echo off, or thrown away.
    is_doubtful: bool,
}

pub struct Unread<Line> {
    /// The oldest is first.
    lines: VecDeque<Sent<Line>>,
    /// The sum of their bytes.
    bytes: usize,
}

impl<Line> Default for Unread<Line> {
    fn default() -> Self {
        Self { lines: VecDeque::new(), bytes: 0 }
    }
}

impl<Line> Unread<Line> {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn add(&mut self, line: Line, bytes: usize) {
        self.lines.push_back(Sent { line, bytes, is_doubtful: false });
        self.bytes += bytes;
    }

    /// Notes that echo may have been off, or input thrown away, since the last look. The command still has
    /// `bytes_left` to read, so those are not affected.
    pub fn doubt_all_but(&mut self, bytes_left: usize) {
        let mut from_here = self.bytes;
        for sent in &mut self.lines {
            sent.is_doubtful |= from_here > bytes_left;
            from_here -= sent.bytes;
        }
    }

    pub fn has_read_oldest(&self, bytes_left: usize) -> bool {
        self.lines.front().is_some_and(|oldest| bytes_left <= self.bytes - oldest.bytes)
    }

    /// Takes out the oldest line if the command has read it, and says whether it did so with echo on.
    pub fn take_read(&mut self, bytes_left: usize) -> Option<(Line, bool)> {
        if !self.has_read_oldest(bytes_left) {
            return None;
        }
        let sent = self.lines.pop_front()?;
        self.bytes -= sent.bytes;
        Some((sent.line, !sent.is_doubtful))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_was_read_while_echo_may_have_been_off_is_in_doubt() {
        let mut unread = Unread::default();
        for line in ["login", "secret", "ls"] {
            unread.add(line, line.len() + 1);
        }
        assert_eq!(unread.take_read(11), None);
        assert_eq!([unread.take_read(10), unread.take_read(10)], [Some(("login", true)), None]);
        unread.doubt_all_but(9);
        assert_eq!([unread.take_read(0), unread.take_read(0)], [Some(("secret", false)), Some(("ls", true))]);
        assert!(unread.is_empty());
    }
}
