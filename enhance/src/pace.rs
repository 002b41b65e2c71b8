//! Holding back the rest of a paste until the command is ready for its next line.

use std::time::Duration;

/// Output has paused for this long, so an unfinished row is a prompt.
const QUIET: Duration = Duration::from_millis(20);
/// The longest wait for a command that prompted last time: if the system says that it is busy, and
/// if it may instead want the rest of a statement. Then, that for a command that did not prompt.
const WHILE_BUSY: Duration = Duration::from_secs(60);
const FOR_A_PROMPT: Duration = Duration::from_secs(1);
const WITHOUT_ONE: Duration = Duration::from_millis(50);

/// What can be seen of the command since it was sent a line.
#[derive(Clone, Copy, Default)]
pub struct Signs {
    /// How many lines in a row it has been sent without prompting for them.
    pub unprompted_lines: u32,
    pub waited: Duration,
    pub quiet_for: Duration,
    /// Its terminal has not echoed the line, and so is full.
    pub is_full: bool,
    pub has_read_line: bool,
    /// Whether it is waiting for its terminal, if the system tells.
    pub is_reading: Option<bool>,
    pub has_prompt: bool,
}

impl Signs {
    pub fn show_readiness(self) -> bool {
        let prompts = self.unprompted_lines == 0;
        // The longer it goes without a prompt, the less one is worth waiting for.
        let has_paused = self.quiet_for >= QUIET / self.unprompted_lines.max(1) && (self.has_prompt || !prompts);
        let is_overdue = self.waited
            >= match self.is_reading {
                _ if !prompts => WITHOUT_ONE,
                Some(_) => WHILE_BUSY,
                None => FOR_A_PROMPT,
            };
        if self.has_read_line {
            self.is_reading == Some(true) || has_paused || is_overdue
        } else {
            is_overdue && !self.is_full
        }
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
        let busy = Signs {
            waited: second,
            quiet_for: second,
            has_read_line: true,
            is_reading: Some(false),
            ..Signs::default()
        };
        let cases = [
            (busy, false),
            (Signs { has_prompt: true, ..busy }, true),
            (Signs { has_prompt: true, quiet_for: Duration::ZERO, ..busy }, false),
            (Signs { has_prompt: true, has_read_line: false, ..busy }, false),
            (Signs { is_reading: Some(true), ..busy }, true),
            (Signs { is_reading: None, ..busy }, true),
            (Signs { unprompted_lines: 1, has_read_line: false, ..busy }, true),
            (Signs { unprompted_lines: 1, has_read_line: false, is_full: true, ..busy }, false),
            (Signs { unprompted_lines: 1, waited: QUIET / 9, quiet_for: QUIET / 9, ..busy }, false),
            (Signs { unprompted_lines: 9, waited: QUIET / 9, quiet_for: QUIET / 9, ..busy }, true),
            (Signs { waited: WHILE_BUSY, ..busy }, true),
        ];
        assert_eq!(cases.map(|case| case.0.show_readiness()), cases.map(|case| case.1));
    }
}
