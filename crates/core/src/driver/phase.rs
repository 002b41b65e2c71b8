//! How far the line or question in progress has come.

use super::{Job, Outcome};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Idle,
    Reading(Job),
    /// The program has given the line up, and the next read starts another.
    Abandoned(Job),
    /// The result is known. The line still needs its last drawing.
    Closing(Outcome),
    /// Only output is left.
    Flushing(Outcome),
}

impl Phase {
    /// What was being read when the last call returned, if it is not finished.
    pub fn unfinished(self) -> Option<Job> {
        match self {
            Self::Reading(job) | Self::Abandoned(job) => Some(job),
            _ => None,
        }
    }

    /// Whether there is a line that the user should see.
    pub fn is_live(self) -> bool {
        matches!(self, Self::Reading(_) | Self::Closing(_))
    }

    /// Whether a call for `job` can carry on from here.
    pub fn continues(self, job: Job) -> bool {
        match self {
            Self::Reading(reading) => (reading == Job::Line) == (job == Job::Line),
            Self::Closing(outcome) | Self::Flushing(outcome) => {
                matches!(outcome, Outcome::Byte(_)) != (job == Job::Line)
            }
            Self::Idle | Self::Abandoned(_) => false,
        }
    }

    /// Goes on with a question under the default that it has now.
    pub fn resume(&mut self, job: Job) {
        if let Self::Reading(_) = self {
            *self = Self::Reading(job);
        }
    }

    pub fn abandon(&mut self) {
        if let Self::Reading(job) = *self {
            *self = Self::Abandoned(job);
        }
    }

    /// Ends the line with `outcome`, once its last output is written. Gives what the call is to
    /// return at once, if anything.
    pub fn end(&mut self, outcome: Outcome) -> Option<Outcome> {
        match *self {
            // Something is cutting the wait for output short. What was entered is not lost.
            Self::Flushing(entered) => {
                *self = Self::Idle;
                return Some(entered);
            }
            Self::Closing(_) => {}
            Self::Idle | Self::Reading(_) | Self::Abandoned(_) => *self = Self::Closing(outcome),
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE: Outcome = Outcome::Line { errno: None };

    #[test]
    fn the_first_result_stands() {
        let mut phase = Phase::Reading(Job::Line);
        assert_eq!([phase.end(LINE), phase.end(Outcome::END_OF_FILE)], [None, None]);
        assert_eq!(phase, Phase::Closing(LINE));
        assert_eq!(Phase::Flushing(LINE).end(Outcome::END_OF_FILE), Some(LINE));
    }

    #[test]
    fn only_the_same_kind_of_call_carries_on() {
        let query = Job::Query { default: b'y' };
        let cases = [
            (Phase::Reading(Job::Line), [true, false]),
            (Phase::Reading(Job::Query { default: b'n' }), [false, true]),
            (Phase::Abandoned(Job::Line), [false, false]),
            (Phase::Flushing(LINE), [true, false]),
            (Phase::Closing(Outcome::Byte(b'y')), [false, true]),
        ];
        for (phase, continues) in cases {
            assert_eq!([Job::Line, query].map(|job| phase.continues(job)), continues, "{phase:?}");
        }
    }
}
