//! Waiting for descriptors.

use super::checked;
use super::descriptor::Descriptor;
use super::signals::Mask;
use libc::{c_int, c_short};
use std::io;
use std::time::Duration;

pub use libc::{POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI, pollfd as Interest};

pub fn interest(fd: c_int, events: c_short) -> Interest {
    Interest { fd: if events == 0 { -1 } else { fd }, events, revents: 0 }
}

fn milliseconds(timeout: Duration) -> c_int {
    c_int::try_from(timeout.as_micros().div_ceil(1000)).unwrap_or(c_int::MAX)
}

/// Waits with the signal mask as it is, and says whether anything is ready.
pub fn poll(interests: &mut [Interest], timeout: Duration) -> io::Result<bool> {
    // SAFETY: the array is writable for its length.
    checked(unsafe { libc::poll(interests.as_mut_ptr(), interests.len() as libc::nfds_t, milliseconds(timeout)) })
        .map(|ready| ready > 0)
}

pub fn is_ready(fd: Descriptor, events: c_short, patience: Duration) -> bool {
    poll(&mut [interest(fd.0, events)], patience).unwrap_or(false)
}

pub fn nap(duration: Duration) {
    let _ = poll(&mut [], duration);
}

/// Waits with `mask` in force for as long as the wait.
///
/// # Safety
/// `interests` must be writable for `count` entries.
pub(super) unsafe fn poll_with_signals(
    interests: *mut Interest,
    count: usize,
    timeout: Option<Duration>,
    mask: &Mask,
) -> io::Result<bool> {
    #[cfg(not(any(tecla_posix, target_vendor = "apple")))]
    let ready = {
        let timeout = timeout.map(|timeout| libc::timespec {
            tv_sec: timeout.as_secs().min(i32::MAX as u64) as libc::time_t,
            tv_nsec: timeout.subsec_nanos() as _,
        });
        let timeout = timeout.as_ref().map_or(std::ptr::null(), std::ptr::from_ref);
        // SAFETY: the caller vouches for the array; the timeout is null or, like the mask, live.
        checked(unsafe { libc::ppoll(interests, count as libc::nfds_t, timeout, mask.as_raw()) })
    };
    #[cfg(any(tecla_posix, target_vendor = "apple"))]
    let ready = {
        let blocked = mask.install();
        // SAFETY: the caller vouches for the array.
        let ready = checked(unsafe { libc::poll(interests, count as libc::nfds_t, timeout.map_or(-1, milliseconds)) });
        blocked.install();
        ready
    };
    ready.map(|ready| ready > 0)
}
