//! The state of one call that reads a line, the answer to a question, or a byte.

use crate::driver::signals::CallSignals;
use crate::driver::traffic::Traffic;
use crate::driver::watches::PollState;
use crate::driver::{Job, Outcome};
use crate::sys::signals::Mask;
use std::time::Duration;

/// A `Call` lives on the edge's stack and owns nothing, so a jump can skip it.
#[derive(Clone, Copy)]
pub struct Call {
    pub job: Job,
    /// Tells this call from the calls that its callbacks make.
    pub number: u64,
    /// We had the terminal when the call began.
    pub found_raw: bool,
    pub outcome: Option<Outcome>,
    pub signals: CallSignals,
    pub traffic: Traffic,
    pub poll: PollState,
    /// The next wait ends after this long, when the bytes so far stand by themselves.
    pub key_time_left: Option<Duration>,
}

impl Call {
    /// The signal mask that callbacks run under.
    pub fn callback_mask(&self) -> Mask {
        self.signals.callback_mask()
    }
}
