//! The log behind `undo` and `redo`.

use crate::limits::UNDO_BYTES;
use std::collections::VecDeque;

/// One change: `removed` was at `at`, where `inserted` bytes are now.
pub struct Edit {
    pub at: usize,
    pub removed: Vec<u8>,
    pub inserted: usize,
    /// Where the cursor was before.
    pub cursor: usize,
}

type Step = Vec<Edit>;

#[derive(Default)]
pub struct UndoLog {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    /// Further edits join the newest step.
    open: bool,
    /// The memory that `done` holds.
    bytes: usize,
}

fn weight(edit: &Edit) -> usize {
    size_of::<Edit>() + edit.removed.len()
}

impl UndoLog {
    pub fn close_step(&mut self) {
        self.open = false;
    }

    /// Adds an edit that does nothing, so that the newest step is no longer a plain insertion.
    pub fn seal(&mut self) {
        if let Some(step) = self.done.back_mut().filter(|step| step.len() == 1) {
            step.push(Edit { at: 0, removed: Vec::new(), inserted: 0, cursor: 0 });
            self.bytes += size_of::<Edit>();
        }
    }

    pub fn reopen_insertion(&mut self, end: usize, shorter_than: usize) -> usize {
        let length = match self.done.back().map(Vec::as_slice) {
            Some([edit]) if edit.removed.is_empty() && edit.at + edit.inserted == end => edit.inserted,
            _ => shorter_than,
        };
        self.open = length < shorter_than;
        if self.open { length } else { 0 }
    }

    pub fn record(&mut self, edit: Edit) {
        self.undone.clear();
        match self.done.back_mut().filter(|_| self.open) {
            Some(step) => match step.last_mut().filter(|last| last.at + last.inserted == edit.at) {
                Some(last) => {
                    self.bytes += edit.removed.len();
                    last.inserted += edit.inserted;
                    last.removed.extend_from_slice(&edit.removed);
                }
                None => {
                    self.bytes += weight(&edit);
                    step.push(edit);
                }
            },
            None => self.put_step(vec![edit], false),
        }
        self.open = true;
        while self.bytes > UNDO_BYTES
            && let Some(oldest) = self.done.pop_front()
        {
            self.bytes -= oldest.iter().map(weight).sum::<usize>();
        }
    }

    pub fn take_step(&mut self, from_undone: bool) -> Option<Step> {
        self.open = false;
        if from_undone {
            return self.undone.pop();
        }
        self.done.pop_back().inspect(|step| self.bytes -= step.iter().map(weight).sum::<usize>())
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
