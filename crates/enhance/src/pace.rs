//! Holding back the rest of a paste until the command is ready for its next line.
//!
//! A command does not say when it is ready, so the relay gathers `Signs` and this module judges them. It does no I/O.

use std::time::{Duration, Instant};

/// Output has paused for this long, so an unfinished row is a prompt.
const QUIET: Duration = Duration::from_millis(20);
/// The longest wait for a command that prompted last time, and is busy.
const WHILE_BUSY: Duration = Duration::from_secs(60);
/// The longest wait for a command that prompted last time, and may now want the rest of a statement instead.
const FOR_A_PROMPT: Duration = Duration::from_millis(600);
/// The longest wait for a command that did not prompt last time.
const WITHOUT_PROMPT: Duration = Duration::from_millis(50);

/// One wait for the command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hold {
    began: Instant,
    busy_at: Instant,
    /// How many looks in a row have found the command computing. One that polls is caught at it now and then.
    busy_looks: u32,
}

impl Hold {
    pub fn new() -> Self {
        Self { began: Instant::now(), busy_at: Instant::now(), busy_looks: 0 }
    }

    pub fn note_computing(&mut self, is_computing: bool) {
        self.busy_looks = if is_computing { self.busy_looks + 1 } else { 0 };
        if self.busy_looks >= 4 {
            self.busy_at = Instant::now();
        }
    }

    pub fn length(self) -> Duration {
        self.began.elapsed()
    }

    pub fn idle_for(self) -> Duration {
        self.busy_at.elapsed()
    }
}

/// What can be seen of the command since it was sent a line.
#[derive(Clone, Copy, Default)]
pub struct Signs {
    /// How many lines in a row the command has been sent without prompting for them.
    pub unprompted_lines: u32,
    pub waited: Duration,
    pub quiet_for: Duration,
    /// The command's terminal has not echoed the line, and so is full.
    pub is_full: bool,
    pub has_read_line: bool,
    /// The command is seen to wait for its terminal.
    pub is_reading: bool,
    /// How long ago the command last wrote, or was seen to compute.
    pub idle_for: Duration,
    /// There are keys that the user cannot see.
    pub has_keys: bool,
    pub has_prompt: bool,
}

impl Signs {
    pub fn show_readiness(self) -> bool {
        let prompts = self.unprompted_lines == 0;
        // The longer it goes without a prompt, the less one is worth waiting for.
        let has_paused = self.quiet_for >= QUIET / self.unprompted_lines.max(1) && (self.has_prompt || !prompts);
        let is_overdue = if prompts {
            let unanswered_for = if self.has_keys { self.waited } else { self.idle_for };
            self.waited >= WHILE_BUSY || unanswered_for >= FOR_A_PROMPT
        } else {
            self.waited >= WITHOUT_PROMPT
        };
        if self.has_read_line { self.is_reading || has_paused || is_overdue } else { is_overdue && !self.is_full }
    }

    /// How soon to look again.
    pub fn interval(waited: Duration) -> Duration {
        (waited / 4).clamp(Duration::from_micros(200), QUIET)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_command_that_prompts_is_waited_for() {
        let second = Duration::from_secs(1);
        let busy = Signs { waited: second, quiet_for: second, has_read_line: true, ..Signs::default() };
        let cases = [
            (busy, false),
            (Signs { has_prompt: true, ..busy }, true),
            (Signs { has_prompt: true, quiet_for: Duration::ZERO, ..busy }, false),
            (Signs { has_prompt: true, has_read_line: false, ..busy }, false),
            (Signs { is_reading: true, ..busy }, true),
            (Signs { idle_for: second, ..busy }, true),
            (Signs { has_keys: true, ..busy }, true),
            (Signs { unprompted_lines: 1, has_read_line: false, ..busy }, true),
            (Signs { unprompted_lines: 1, has_read_line: false, is_full: true, ..busy }, false),
            (Signs { unprompted_lines: 1, waited: QUIET / 9, quiet_for: QUIET / 9, ..busy }, false),
            (Signs { unprompted_lines: 9, waited: QUIET / 9, quiet_for: QUIET / 9, ..busy }, true),
            (Signs { waited: WHILE_BUSY, ..busy }, true),
        ];
        assert_eq!(cases.map(|case| case.0.show_readiness()), cases.map(|case| case.1));
    }
}
