//! The log behind `undo` and `redo`.
//!
//! A step is the edits that one undo takes back. Undoing a step puts its inverse on the `undone` stack, and any new
//! edit empties that stack. The steps must always fit the text: so the oldest go first when the log is over
//! `UNDO_BYTES`, and all go if one edit cannot be kept.

use crate::limits::UNDO_BYTES;
use crate::text::memory;
use std::collections::VecDeque;

/// One change: `removed` was at `at`, where `inserted` bytes are now.
pub struct Edit {
    pub at: usize,
    pub removed: Vec<u8>,
    pub inserted: usize,
    /// Where the cursor was before the edit.
    pub cursor: usize,
}

type Step = Vec<Edit>;

/// What becomes of the next edit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum NextEdit {
    #[default]
    StartsStep,
    JoinsStep,
    /// An edit of the present step could not be kept, so the rest of the step is not kept either.
    IsLost,
}

#[derive(Default)]
pub struct UndoLog {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    next_edit: NextEdit,
    has_lost_steps: bool,
    /// The program is making several changes that are to be undone as one.
    is_grouping: bool,
    /// The memory that `done` holds.
    bytes: usize,
}

fn weight(edit: &Edit) -> usize {
    size_of::<Edit>() + edit.removed.len()
}

impl UndoLog {
    pub fn close_step(&mut self) {
        if !self.is_grouping {
            self.next_edit = NextEdit::StartsStep;
        }
    }

    /// Starts or ends a step that nothing else closes.
    pub fn set_grouping(&mut self, is_grouping: bool) {
        self.is_grouping = is_grouping;
        self.next_edit = NextEdit::StartsStep;
    }

    /// Whether there is a step to undo, or there was one that has been lost.
    pub fn has_steps(&self) -> bool {
        !self.done.is_empty() || self.has_lost_steps
    }

    /// Whether steps were forgotten for lack of memory.
    pub fn has_lost_steps(&self) -> bool {
        self.has_lost_steps
    }

    /// Adds an edit that does nothing, so that the newest step is no longer a plain insertion.
    pub fn seal(&mut self) {
        if let Some(step) = self.done.back_mut()
            && step.len() == 1
        {
            step.push(Edit { at: 0, removed: Vec::new(), inserted: 0, cursor: 0 });
            self.bytes += size_of::<Edit>();
        }
    }

    /// Lets the next edit join the newest step, if that step only inserted fewer than `shorter_than` bytes up to `end`.
    /// Gives that number of bytes, or 0 if a new step starts.
    pub fn reopen_insertion(&mut self, end: usize, shorter_than: usize) -> usize {
        if self.is_grouping {
            return 0;
        }
        let length = match self.done.back().map(Vec::as_slice) {
            Some([edit]) if edit.removed.is_empty() && edit.at + edit.inserted == end => edit.inserted,
            _ => shorter_than,
        };
        if length < shorter_than {
            self.next_edit = NextEdit::JoinsStep;
            length
        } else {
            self.next_edit = NextEdit::StartsStep;
            0
        }
    }

    /// Notes that `inserted` bytes take the place of `removed`. Without the memory for that, every step is
    /// forgotten: the earlier ones would no longer fit the text.
    pub fn record(&mut self, at: usize, removed: &[u8], inserted: usize, cursor: usize) {
        self.undone.clear();
        let old_bytes = self.bytes;
        let is_added = self.next_edit != NextEdit::IsLost && self.add(at, removed, inserted, cursor).is_some();
        // Many small steps can use up the memory as well as one large one.
        let has_grown = self.bytes / memory::LARGE_BYTES > old_bytes / memory::LARGE_BYTES;
        if !is_added || (has_grown && !memory::has_spare()) {
            *self = Self { next_edit: NextEdit::IsLost, has_lost_steps: true, ..Self::default() };
            return;
        }
        self.next_edit = NextEdit::JoinsStep;
    }

    /// Forgets the oldest steps, until the rest take no more than `UNDO_BYTES` or `allowance`.
    pub fn shorten(&mut self, allowance: usize) {
        while self.bytes > UNDO_BYTES.min(allowance)
            && let Some(oldest) = self.done.pop_front()
        {
            self.bytes -= oldest.iter().map(weight).sum::<usize>();
        }
    }

    /// Adds an edit to the open step, or starts a step with it. `None` if there is no memory.
    fn add(&mut self, at: usize, removed: &[u8], inserted: usize, cursor: usize) -> Option<()> {
        let edit = || Some(Edit { at, removed: memory::joined(&[removed])?, inserted, cursor });
        let (NextEdit::JoinsStep, Some(step)) = (self.next_edit, self.done.back_mut()) else {
            self.done.try_reserve(1).ok()?;
            self.put_step(vec![edit()?], false);
            return Some(());
        };
        if let Some(last) = step.last_mut()
            && last.at + last.inserted == at
        {
            if !memory::grow(&mut last.removed, removed.len()) {
                return None;
            }
            last.removed.extend_from_slice(removed);
            last.inserted += inserted;
            self.bytes += removed.len();
        } else {
            if !memory::grow(step, 1) {
                return None;
            }
            let edit = edit()?;
            self.bytes += weight(&edit);
            step.push(edit);
        }
        Some(())
    }

    pub fn take_step(&mut self, from_undone: bool) -> Option<Step> {
        self.next_edit = NextEdit::StartsStep;
        if from_undone {
            return self.undone.pop();
        }
        let step = self.done.pop_back()?;
        self.bytes -= step.iter().map(weight).sum::<usize>();
        Some(step)
    }

    pub fn put_step(&mut self, step: Step, into_undone: bool) {
        if into_undone {
            self.undone.push(step);
        } else {
            self.bytes += step.iter().map(weight).sum::<usize>();
            self.done.push_back(step);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record_step(log: &mut UndoLog, removed: &[u8]) {
        log.close_step();
        log.record(0, removed, 0, 0);
        log.shorten(usize::MAX);
    }

    #[test]
    fn only_the_oldest_steps_go_when_the_log_is_full() {
        let (mut log, large) = (UndoLog::default(), vec![b'x'; UNDO_BYTES * 2 / 5]);
        for _ in 0..4 {
            record_step(&mut log, &large);
        }
        // A step that has been undone takes none of the room.
        assert!(log.take_step(false).is_some());
        record_step(&mut log, &large);
        assert_eq!(std::iter::from_fn(|| log.take_step(false)).count(), 2);
    }

    #[test]
    fn a_log_whose_steps_are_all_undone_holds_no_bytes() {
        let mut log = UndoLog::default();
        record_step(&mut log, b"sealed");
        log.seal();
        record_step(&mut log, b"first edit");
        log.record(5, b"second edit", 0, 0);
        assert_eq!(std::iter::from_fn(|| log.take_step(false)).count(), 2);
        assert_eq!(log.bytes, 0);
    }
}
