//! A message that has been queued, and the wait until the terminal has taken it.

use crate::sys::descriptor::Descriptor;
use crate::sys::poll::{self, POLLOUT};
use crate::sys::signals;
use std::time::Duration;

/// How long to wait for the terminal between looks at the signals, which are blocked.
const PAUSE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Default)]
pub struct Drain {
    /// Where the message and the drawing after it end in the output queue.
    end: u64,
    /// The terminal, if it was slow.
    output: Option<Descriptor>,
    /// The terminal said that it was ready, and then took nothing.
    was_fruitless: bool,
}

impl Drain {
    pub fn end(&self) -> u64 {
        self.end
    }

    pub fn extend_to(&mut self, end: u64) {
        self.end = end;
    }

    pub fn note_delay(&mut self, output: Descriptor, moved: bool) {
        self.was_fruitless = !moved && self.output.is_some();
        self.output = Some(output);
    }

    /// Waits for the terminal, needing no lock. False if a signal wants the process to end or stop.
    pub fn wait(&self) -> bool {
        let is_ready = self.output.is_some_and(|fd| poll::is_ready(fd, POLLOUT, PAUSE));
        if is_ready && self.was_fruitless {
            poll::nap(Duration::from_millis(1));
        }
        !signals::interruption_pending()
    }
}
