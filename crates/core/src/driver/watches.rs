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
    /// When the inactivity timer was last started.
    quiet_since: Option<Instant>,
    /// When the silence after part of a key will have lasted long enough to mean something.
    key_deadline: Option<Instant>,
    /// The program asks how long it may sleep, so in server mode the timers are its to keep.
    is_timed_by_program: bool,
}

/// Whose turn it is in one call.
#[derive(Clone, Copy, Default)]
pub struct PollState {
    /// A watcher that is ready, and the first that has not had its turn.
    due: Option<usize>,
    next: usize,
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
        self.note_activity();
    }

    pub(super) fn note_activity(&mut self) {
        self.quiet_since = Some(Instant::now());
    }

    pub(super) fn set_key_time_left(&mut self, left: Option<Duration>) {
        self.key_deadline = left.map(|left| Instant::now() + left);
    }

    pub(super) fn leave_timers_to_program(&mut self) {
        self.is_timed_by_program = true;
    }

    pub(super) fn is_timed_by_program(&self) -> bool {
        self.is_timed_by_program
    }

    pub(super) fn has_watchers(&self) -> bool {
        !self.watchers.is_empty()
    }

    pub(super) fn has_timeout(&self) -> bool {
        self.timeout.is_some()
    }

    fn inactivity_left(&self) -> Option<Duration> {
        let (_, period) = self.timeout?;
        Some(period.saturating_sub(self.quiet_since?.elapsed()))
    }

    /// How long it is until the first timer runs out.
    pub(super) fn time_left(&self) -> Option<Duration> {
        let key_time_left = self.key_deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        [self.inactivity_left(), key_time_left].into_iter().flatten().min()
    }

    pub(super) fn timeout_request(&self) -> Option<Request> {
        let (hook, _) = self.timeout?;
        (self.inactivity_left() == Some(Duration::ZERO)).then_some(Request::Run(Callback::Timeout(hook)))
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
