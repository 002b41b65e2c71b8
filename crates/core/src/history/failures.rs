//! What has gone wrong with the history's files, so that the user is told of each trouble once.
//!
//! A trouble is known by its `errno`. It lasts from a task's failure until that task succeeds, and is not told again in
//! between.

use crate::error::Error;

/// Work that is tried again and again, and may fail each time for the same reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Reading,
    /// Reading has met a bad line.
    Parsing,
    SavingRows,
    /// Adding the rows that a killed copy has left.
    Recovering,
    Appending,
    Shortening,
}

#[derive(Default)]
pub struct Failures {
    untold: Vec<Error>,
    /// The tasks that have failed and not succeeded since, with the reason.
    lasting: Vec<(Task, i32)>,
}

impl Failures {
    /// Notes the failure of something that the user or the program has just asked for. Such a failure is always told.
    pub fn tell(&mut self, error: Error) {
        self.untold.push(error);
    }

    /// Notes that a task has failed. One cause, such as a full disk, is told once even if it stops several tasks.
    pub fn note(&mut self, task: Task, error: Error) {
        let errno = error.errno;
        if !self.lasting.iter().any(|&(_, known)| known == errno) {
            self.untold.push(error);
        }
        if !self.lasting.contains(&(task, errno)) {
            self.lasting.push((task, errno));
        }
    }

    /// Notes that a task has succeeded, so whatever had stopped it is over.
    pub fn note_success(&mut self, task: Task) {
        let is_its = |&(failed, _): &(Task, i32)| failed == task;
        while let Some((_, errno)) = self.lasting.iter().copied().find(is_its) {
            self.lasting.retain(|&(_, other)| other != errno);
        }
    }

    pub fn take(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.untold)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cause_is_told_once_for_as_long_as_it_lasts() {
        let (mut failures, full) = (Failures::default(), || Error::new(libc::ENOSPC, "full"));
        for task in [Task::SavingRows, Task::Appending, Task::Appending] {
            failures.note(task, full());
        }
        failures.note_success(Task::Reading);
        failures.note(Task::Appending, full());
        assert_eq!(failures.take(), [full()]);
        failures.note_success(Task::Appending);
        failures.note(Task::SavingRows, full());
        assert_eq!(failures.take(), [full()]);
    }
}
