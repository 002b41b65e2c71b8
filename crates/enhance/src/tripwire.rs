//! Noticing that the command has set its terminal's settings, even if it has put them back since.
//!
//! Turning echo off, reading a line that is waiting, and turning echo on again take microseconds, so no polling sees it.
//! Linux wakes everyone who waits on a terminal when its settings are set. All its other wake-ups name their event, and
//! none names `EPOLLWRNORM`. So an edge-triggered wait for that event alone ends only when the settings are set.

use std::os::fd::BorrowedFd;

#[cfg(target_os = "linux")]
use nix::sys::epoll::{Epoll, EpollCreateFlags, EpollEvent, EpollFlags, EpollTimeout};

#[cfg(target_os = "linux")]
pub struct Tripwire(Epoll);

#[cfg(target_os = "linux")]
impl Tripwire {
    pub fn on(terminal: BorrowedFd) -> Option<Self> {
        let epoll = Epoll::new(EpollCreateFlags::EPOLL_CLOEXEC).ok()?;
        epoll.add(terminal, EpollEvent::new(EpollFlags::EPOLLWRNORM | EpollFlags::EPOLLET, 0)).ok()?;
        let tripwire = Self(epoll);
        // A new wait reports the terminal's present state once.
        tripwire.has_tripped(terminal);
        Some(tripwire)
    }

    /// Whether the settings may have been set since this last gave an answer. There is none while the terminal is full
    /// or is being written to, because asking then would lose the wake-up.
    pub fn has_tripped(&self, terminal: BorrowedFd) -> Option<bool> {
        use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
        let is_writable = || poll(&mut [PollFd::new(terminal, PollFlags::POLLOUT)], PollTimeout::ZERO) == Ok(1);
        if !is_writable() {
            return None;
        }
        // A write may have begun just as we asked.
        Some(self.0.wait(&mut [EpollEvent::empty()], EpollTimeout::ZERO) != Ok(0) || !is_writable())
    }
}

/// Other systems have no such wake-up.
#[cfg(not(target_os = "linux"))]
pub enum Tripwire {}

#[cfg(not(target_os = "linux"))]
impl Tripwire {
    pub fn on(_terminal: BorrowedFd) -> Option<Self> {
        None
    }

    pub fn has_tripped(&self, _terminal: BorrowedFd) -> Option<bool> {
        match *self {}
    }
}
