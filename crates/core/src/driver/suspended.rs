//! The lines that have been set aside, and that a later read goes on with.
//!
//! The line in progress is in the editor. When another read needs the editor before that line is finished, its text moves to
//! this stack, with the reason. A read whose line is only paused, because nothing else has needed the editor, leaves it
//! there, so that it keeps its undo.

use crate::editor::UndoLog;
use zeroize::{Zeroize, Zeroizing};

/// A callback that jumps out leaves its read's line here for good, so the oldest lines make way.
const DEEPEST: usize = 64;

pub struct SuspendedLine {
    pub text: Zeroizing<Vec<u8>>,
    pub cursor: usize,
    pub reason: Reason,
}

pub enum Reason {
    /// A callback has started a read of its own. The line goes on when that callback returns.
    InnerRead {
        /// The number of the call that ran the callback.
        call: u64,
        prompt: Vec<u8>,
        /// The copy of the line that the callback still points to.
        _lent: Zeroizing<Vec<u8>>,
    },
    /// The program asked a question while the line was paused. The next read of a line goes on with it.
    Question,
    /// The line ended without being entered, as at ^C. Undo on an empty line brings it back.
    Abandoned(Box<UndoLog>),
}

impl SuspendedLine {
    fn awaits_next_read(&self) -> bool {
        matches!(self.reason, Reason::Question) && !self.text.is_empty()
    }
}

#[derive(Default)]
pub struct SuspendedLines {
    stack: Vec<SuspendedLine>,
    /// An interrupt, a cancel or an exception has cut short the read of the line that is in the editor.
    is_paused: bool,
    call_count: u64,
    /// The call that last ran a callback.
    caller: u64,
}

impl SuspendedLines {
    /// Gives the new call's number.
    pub fn start_call(&mut self) -> u64 {
        self.call_count += 1;
        self.call_count
    }

    pub fn note_callback(&mut self, call: u64) {
        self.caller = call;
    }

    /// The number of the call that last ran a callback.
    pub fn caller(&self) -> u64 {
        self.caller
    }

    pub fn pause(&mut self) {
        self.is_paused = true;
    }

    /// Says whether the line in the editor was paused.
    pub fn end_pause(&mut self) -> bool {
        std::mem::take(&mut self.is_paused)
    }

    /// Whether the next read will go on with a line, and not start one.
    pub fn has_line_for_next_read(&self) -> bool {
        self.is_paused || self.stack.iter().any(SuspendedLine::awaits_next_read)
    }

    pub fn push(&mut self, line: SuspendedLine) {
        if matches!(line.reason, Reason::Question) {
            self.stack.retain(|older| !matches!(older.reason, Reason::Question));
        }
        if matches!(line.reason, Reason::Abandoned(_)) {
            self.take_abandoned();
        }
        if self.stack.len() == DEEPEST {
            self.stack.remove(0);
        }
        self.stack.push(line);
    }

    pub fn take_for_next_read(&mut self) -> Option<SuspendedLine> {
        let index = self.stack.iter().position(SuspendedLine::awaits_next_read)?;
        Some(self.stack.remove(index))
    }

    pub fn take_abandoned(&mut self) -> Option<SuspendedLine> {
        let index = self.stack.iter().position(|line| matches!(line.reason, Reason::Abandoned(_)))?;
        Some(self.stack.remove(index))
    }

    /// Wipes the line that the next read would have gone on with. Safe in a signal handler, as it frees nothing.
    pub fn abandon(&mut self) {
        for line in self.stack.iter_mut().filter(|line| line.awaits_next_read()) {
            line.text.zeroize();
        }
    }

    /// The line of a call whose callback has returned. The reads inside that callback are over, even those that jumped out.
    pub fn take_for_call(&mut self, number: u64) -> Option<SuspendedLine> {
        let is_ours = |line: &SuspendedLine| matches!(line.reason, Reason::InnerRead { call, .. } if call == number);
        let index = self.stack.iter().position(is_ours)?;
        let line = self.stack.remove(index);
        self.stack.retain(|other| !matches!(other.reason, Reason::InnerRead { call, .. } if call > number));
        Some(line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(text: &str, reason: Reason) -> SuspendedLine {
        SuspendedLine { text: text.as_bytes().to_vec().into(), cursor: 0, reason }
    }

    fn inner_read(call: u64) -> Reason {
        Reason::InnerRead { call, prompt: Vec::new(), _lent: Zeroizing::default() }
    }

    #[test]
    fn each_line_goes_back_to_its_own_read() {
        let mut lines = SuspendedLines::default();
        lines.push(line("outer", inner_read(1)));
        lines.push(line("jumped out", inner_read(2)));
        lines.push(line("paused", Reason::Question));
        assert_eq!(*lines.take_for_call(1).unwrap().text, b"outer");
        assert!(lines.take_for_call(2).is_none());
        assert_eq!(*lines.take_for_next_read().unwrap().text, b"paused");
        assert!(!lines.has_line_for_next_read());
    }

    #[test]
    fn abandoning_spares_the_lines_of_outer_reads() {
        let mut lines = SuspendedLines::default();
        lines.push(line("outer", inner_read(1)));
        lines.push(line("paused", Reason::Question));
        lines.abandon();
        assert!(lines.take_for_next_read().is_none());
        assert_eq!(*lines.take_for_call(1).unwrap().text, b"outer");
    }
}
