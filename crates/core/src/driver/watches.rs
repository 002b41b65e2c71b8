//! What a call waits for: the terminal, the program's descriptors and its inactivity timer.

use super::{Callback, Hook, Readiness, Request};
use crate::error::{Error, Result};
use crate::sys::descriptor::Descriptor;
use crate::sys::poll::{Interest, POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI, interest};
use libc::c_int;
use std::time::{Duration, Instant};

/// The entries of a poll that come before the watchers'.
const OWN_INTERESTS: usize = 2;

struct Watcher {
    fd: c_int,
    readiness: Readiness,
    hook: Hook,
    /// The other end has gone, so no urgent data can come.
    is_spent: bool,
}

#[derive(Default)]
pub struct Watches {
    watchers: Vec<Watcher>,
    timeout: Option<(Hook, Duration)>,
    interests: Vec<Interest>,
}

/// Whose turn it is in one call, and how long that call has been idle.
#[derive(Clone, Copy)]
pub struct PollState {
    quiet_since: Instant,
    /// A watcher that is ready, and the first that has not had its turn.
    due: Option<usize>,
    next: usize,
}

impl PollState {
    pub fn new() -> Self {
        Self { quiet_since: Instant::now(), due: None, next: 0 }
    }

    pub fn note_activity(&mut self) {
        self.quiet_since = Instant::now();
    }
}

/// What a poll found out about the terminal.
pub struct Ready {
    pub input: bool,
    pub hung_up: bool,
    pub output: bool,
}

impl Watches {
    /// With no hook, the descriptor is no longer watched for that.
    pub fn watch(&mut self, fd: c_int, readiness: Readiness, hook: Option<Hook>) {
        let known = self.watchers.iter().position(|watcher| watcher.fd == fd && watcher.readiness == readiness);
        match (known, hook.map(|hook| Watcher { fd, readiness, hook, is_spent: false })) {
            (Some(index), Some(watcher)) => self.watchers[index] = watcher,
            (Some(index), None) => _ = self.watchers.remove(index),
            (None, Some(watcher)) => self.watchers.push(watcher),
            (None, None) => {}
        }
    }

    pub fn set_timeout(&mut self, hook: Option<Hook>, period: Duration) {
        self.timeout = hook.map(|hook| (hook, period));
    }

    pub(super) fn has_timeout(&self) -> bool {
        self.timeout.is_some()
    }

    pub(super) fn time_left(&self, poll: &PollState) -> Option<Duration> {
        self.timeout.map(|(_, period)| period.saturating_sub(poll.quiet_since.elapsed()))
    }

    pub(super) fn timeout_request(&self, poll: &PollState) -> Option<Request> {
        let (hook, _) = self.timeout?;
        (self.time_left(poll) == Some(Duration::ZERO)).then_some(Request::Run(Callback::Timeout(hook)))
    }

    pub(super) fn descriptor_request(&self, poll: &mut PollState) -> Option<Request> {
        let &Watcher { fd, readiness, hook, .. } = self.watchers.get(poll.due.take()?)?;
        Some(Request::Run(Callback::Descriptor { hook, fd, readiness }))
    }

    /// The entries of the latest poll.
    pub(super) fn interests_mut(&mut self) -> &mut Vec<Interest> {
        &mut self.interests
    }

    /// The entries for a poll of the watchers, and of the sides of the terminal that are given.
    pub(super) fn interests(
        &mut self,
        input: Option<Descriptor>,
        output: Option<Descriptor>,
        poll: &PollState,
        blocks: bool,
    ) -> &mut Vec<Interest> {
        self.interests.clear();
        self.interests.push(input.map_or(interest(-1, 0), |fd| interest(fd.0, POLLIN)));
        self.interests.push(output.map_or(interest(-1, 0), |fd| interest(fd.0, POLLOUT)));
        for (index, watcher) in self.watchers.iter().enumerate() {
            // Without a wait to end it, one round is all that a call may take.
            let has_had_its_turn = !blocks && index < poll.next;
            let events = match watcher.readiness {
                _ if watcher.is_spent || has_had_its_turn => 0,
                Readiness::Readable => POLLIN,
                Readiness::Writable => POLLOUT,
                Readiness::Urgent => POLLPRI,
            };
            self.interests.push(interest(watcher.fd, events));
        }
        &mut self.interests
    }

    /// Reads the results of the poll, and picks one ready watcher, each in its turn. One at a
    /// time, as a callback may drain the rest.
    pub(super) fn results(&mut self, poll: &mut PollState) -> Result<Ready> {
        let count = self.watchers.len();
        for index in (0..count).map(|offset| (poll.next + offset) % count) {
            let (watcher, happened) = (&mut self.watchers[index], self.interests[OWN_INTERESTS + index].revents);
            if happened & POLLNVAL != 0 {
                return Err(Error::new(libc::EBADF, format!("Watched descriptor {} is not open", watcher.fd)));
            }
            if happened == 0 {
                continue;
            }
            watcher.is_spent = watcher.readiness == Readiness::Urgent && happened & POLLPRI == 0;
            if !watcher.is_spent {
                poll.due = Some(index);
                poll.next = index + 1;
                break;
            }
        }
        let (input, output) = (self.interests[0].revents, self.interests[1].revents);
        Ok(Ready { input: input != 0, hung_up: input & (POLLHUP | POLLERR | POLLNVAL) != 0, output: output != 0 })
    }
}
