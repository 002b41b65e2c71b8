//! Waiting for descriptors.

use super::descriptor::Descriptor;
use super::signals::Mask;
use super::{checked, unwindable};
use libc::{c_int, c_short};
use nix::poll::{PollFd, PollFlags, PollTimeout};
use std::io;
use std::os::fd::AsFd;
use std::time::Duration;

pub use libc::{POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI, pollfd as Interest};

pub fn interest(fd: c_int, events: c_short) -> Interest {
    Interest { fd: if events == 0 { -1 } else { fd }, events, revents: 0 }
}

fn milliseconds(timeout: Duration) -> c_int {
    c_int::try_from(timeout.as_micros().div_ceil(1000)).unwrap_or(c_int::MAX)
}

/// Waits with the signal mask as it is, and says whether anything is ready. Raw, because nix has no
/// entry that is switched off, and none that can be kept from one call to the next.
pub fn poll(interests: &mut [Interest], timeout: Duration) -> io::Result<bool> {
    // SAFETY: the array is writable for its length.
    checked(unsafe { libc::poll(interests.as_mut_ptr(), interests.len() as libc::nfds_t, milliseconds(timeout)) })
        .map(|ready| ready > 0)
}

fn timeout(duration: Duration) -> PollTimeout {
    PollTimeout::try_from(milliseconds(duration)).unwrap_or(PollTimeout::MAX)
}

pub fn is_ready(fd: Descriptor, events: c_short, patience: Duration) -> bool {
    let mut entry = [PollFd::new(fd.as_fd(), PollFlags::from_bits_retain(events))];
    nix::poll::poll(&mut entry, timeout(patience)) == Ok(1)
}

pub fn nap(duration: Duration) {
    let _ = nix::poll::poll(&mut [], timeout(duration));
}

/// Waits with `mask` in force for as long as the wait. It is a cancellation point.
///
/// # Safety
/// `interests` must be writable for `count` entries.
pub(super) unsafe fn poll_with_signals(
    interests: *mut Interest,
    count: usize,
    timeout: Option<Duration>,
    mask: &Mask,
) -> io::Result<bool> {
    // SAFETY: the caller vouches for the array; the timeout is null or, like the mask, live.
    let ready = unsafe {
        #[cfg(not(any(tecla_posix, target_vendor = "apple")))]
        {
            let timeout = timeout
                .map(|timeout| nix::sys::time::TimeSpec::from(timeout.min(Duration::from_secs(i32::MAX as u64))));
            let timeout = timeout.as_ref().map_or(std::ptr::null(), |timeout| timeout.as_ref());
            checked(
                unwindable!(libc::ppoll: fn(*mut Interest, libc::nfds_t, *const libc::timespec, *const libc::sigset_t))(
                    interests,
                    count as libc::nfds_t,
                    timeout,
                    mask.as_raw(),
                ),
            )
        }
        #[cfg(any(tecla_posix, target_vendor = "apple"))]
        {
            let poll = unwindable!(libc::poll: fn(*mut Interest, libc::nfds_t, c_int));
            let blocked = mask.let_handlers_run();
            let ready = checked(poll(interests, count as libc::nfds_t, timeout.map_or(-1, milliseconds)));
            blocked.install();
            ready
        }
    };
    ready.map(|ready| ready > 0)
}
