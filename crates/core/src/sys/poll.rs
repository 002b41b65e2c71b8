//! Waiting for descriptors.
//!
//! `poll` leaves the signal mask alone. `poll_with_signals` changes it for exactly as long as the wait, and is the only
//! wait in which the program's handlers are meant to run. On macOS both are made of `pselect`.

use super::descriptor::Descriptor;
use super::signals::Mask;
use super::{checked, select, unwindable};
use libc::{c_int, c_short, nfds_t, sigset_t, timespec};
use nix::poll::PollTimeout;
use nix::sys::time::TimeSpec;
use std::io;
use std::time::Duration;

pub use libc::{POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI, pollfd as Interest};

#[cfg(not(any(target_os = "illumos", target_vendor = "apple")))]
use libc::ppoll;
#[cfg(any(target_os = "illumos", target_vendor = "apple"))]
unsafe extern "C" {
    fn ppoll(interests: *mut Interest, count: nfds_t, timeout: *const timespec, mask: *const sigset_t) -> c_int;
}

const USES_SELECT: bool = cfg!(any(tecla_posix, target_vendor = "apple"));

pub fn interest(fd: c_int, events: c_short) -> Interest {
    Interest { fd: if events == 0 { -1 } else { fd }, events, revents: 0 }
}

fn milliseconds(timeout: Duration) -> c_int {
    c_int::try_from(timeout.as_micros().div_ceil(1000)).unwrap_or(c_int::MAX)
}

/// Waits with the signal mask as it is, and says whether anything is ready. Raw, because nix has no
/// interest that is switched off, and none that can be kept from one call to the next.
pub fn poll(interests: &mut [Interest], timeout: Duration) -> io::Result<bool> {
    if USES_SELECT {
        // SAFETY: with no mask, the wait lets in no handler that the caller has blocked.
        return unsafe { select::poll(interests, Some(timeout), None) };
    }
    // SAFETY: the pointer and the count are those of the slice `interests`.
    let ready =
        checked(unsafe { libc::poll(interests.as_mut_ptr(), interests.len() as nfds_t, milliseconds(timeout)) })?;
    Ok(ready > 0)
}

/// Whether `fd` becomes ready within `patience`. A closed descriptor counts, as using it would not block.
pub fn is_ready(fd: Descriptor, events: c_short, patience: Duration) -> bool {
    fd.0 < 0 || poll(&mut [interest(fd.0, events)], patience).unwrap_or(false)
}

pub fn nap(duration: Duration) {
    let _ = nix::poll::poll(&mut [], PollTimeout::try_from(milliseconds(duration)).unwrap_or(PollTimeout::MAX));
}

/// Waits with `mask` in force for as long as the wait. It is a cancellation point.
///
/// # Safety
/// `interests` must be writable for `count` elements. A signal handler may change one's descriptor.
pub(super) unsafe fn poll_with_signals(
    interests: *mut Interest,
    count: usize,
    timeout: Option<Duration>,
    mask: &Mask,
) -> io::Result<bool> {
    if USES_SELECT {
        let listening = Mask::asynchronous().block();
        // SAFETY: the caller promises `count` writable elements, and handlers are blocked except during the wait
        // itself.
        let ready = unsafe { select::poll(std::slice::from_raw_parts_mut(interests, count), timeout, Some(mask)) };
        listening.install();
        return ready;
    }
    let timeout = timeout.map(|timeout| TimeSpec::from(timeout.min(Duration::from_secs(i32::MAX as u64))));
    let timeout = timeout.as_ref().map_or(std::ptr::null(), |timeout| timeout.as_ref());
    // SAFETY: the caller promises `count` writable elements. `timeout` is null or points to a local, and `mask` is
    // borrowed.
    let ready = checked(unsafe {
        let ppoll = unwindable!(ppoll: fn(*mut Interest, nfds_t, *const timespec, *const sigset_t));
        ppoll(interests, count as nfds_t, timeout, mask.as_raw())
    })?;
    Ok(ready > 0)
}
