//! `poll` made of `pselect`, for macOS, whose own `poll` refuses terminals. Nothing here allocates.
//!
//! `pselect` has no way to report a closed descriptor or a hang-up. So the first is looked for before the wait, and the
//! second after it.

use super::descriptor::Descriptor;
use super::signals::Mask;
use super::{checked, unwindable};
use libc::{POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI, pollfd as Interest};
use libc::{c_int, c_short, c_void, sigset_t, timespec};
use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::sys::termios::{LocalFlags, tcgetattr};
use nix::sys::time::TimeSpec;
use std::io;
use std::time::Duration;

unsafe extern "C" {
    /// On macOS only this form takes descriptors above 1023.
    #[cfg_attr(target_vendor = "apple", link_name = "pselect$DARWIN_EXTSN")]
    fn pselect(
        count: c_int,
        read: *mut c_void,
        write: *mut c_void,
        urgent: *mut c_void,
        timeout: *const timespec,
        mask: *const sigset_t,
    ) -> c_int;
}

/// A set is an array of these. macOS's are half the size, which is the same on a little-endian machine.
type Word = usize;
const WORD_BITS: usize = Word::BITS as usize;
const USUAL_WORDS: usize = 1024 / WORD_BITS;
/// Above the most descriptors that macOS allows a process by default.
const MOST_WORDS: usize = (1 << 18) / WORD_BITS;
const EVENTS: [c_short; 3] = [POLLIN, POLLOUT, POLLPRI];

/// Waits as `ppoll` would. Signals must be blocked, so that no handler changes an interest.
///
/// # Safety
/// The caller must be ready for the program's handlers that `mask` lets in.
pub(super) unsafe fn select(
    interests: &mut [Interest],
    timeout: Option<Duration>,
    mask: Option<&Mask>,
) -> io::Result<bool> {
    let is_closed = |fd| fd >= 0 && fcntl(Descriptor(fd), FcntlArg::F_GETFD).is_err();
    for interest in interests.iter_mut() {
        interest.revents = if is_closed(interest.fd) { POLLNVAL } else { 0 };
    }
    let has_closed = interests.iter().any(|interest| interest.revents != 0);
    let timeout = if has_closed { Some(Duration::ZERO) } else { timeout };
    let count = open_ones(interests).map(|(fd, _)| fd + 1).max().unwrap_or(0);
    match count.div_ceil(WORD_BITS) {
        ..=USUAL_WORDS => wait::<USUAL_WORDS>(interests, count, timeout, mask)?,
        words if words <= MOST_WORDS => wait::<MOST_WORDS>(interests, count, timeout, mask)?,
        _ => return Err(Errno::EINVAL.into()),
    }
    Ok(interests.iter().any(|interest| interest.revents != 0))
}

/// Waits as `ppoll` would, and also marks the terminals that have hung up.
///
/// # Safety
/// The caller must be ready for the program's handlers that `mask` lets in.
pub(super) unsafe fn poll(
    interests: &mut [Interest],
    timeout: Option<Duration>,
    mask: Option<&Mask>,
) -> io::Result<bool> {
    // SAFETY: our own caller is ready for the handlers that `mask` lets in.
    let is_ready = unsafe { select(interests, timeout, mask) }?;
    for interest in interests.iter_mut().filter(|interest| interest.revents & POLLIN != 0) {
        if has_hung_up(*interest) {
            interest.revents |= POLLHUP;
        }
    }
    Ok(is_ready)
}

/// The interests that are neither switched off nor marked as closed, each with its descriptor.
fn open_ones(interests: &mut [Interest]) -> impl Iterator<Item = (usize, &mut Interest)> {
    let open = interests.iter_mut().filter(|interest| interest.revents == 0);
    open.filter_map(|interest| Some((usize::try_from(interest.fd).ok()?, interest)))
}

/// Calls `pselect` with sets of `WORDS` words, and fills in `revents`.
///
/// Not inlined, so that only a process with large descriptors needs the stack for large sets.
#[inline(never)]
fn wait<const WORDS: usize>(
    interests: &mut [Interest],
    count: usize,
    timeout: Option<Duration>,
    mask: Option<&Mask>,
) -> io::Result<()> {
    let mut sets = [[0 as Word; WORDS]; 3];
    for (fd, interest) in open_ones(interests) {
        for (set, event) in sets.iter_mut().zip(EVENTS) {
            if interest.events & event != 0 {
                set[fd / WORD_BITS] |= 1 << (fd % WORD_BITS);
            }
        }
    }
    // macOS refuses more than a hundred million seconds.
    let timeout = timeout.map(|timeout| TimeSpec::from(timeout.min(Duration::from_secs(100_000_000))));
    let [read, write, urgent] = sets.each_mut().map(|set| set.as_mut_ptr().cast());
    // SAFETY: `select` chose `WORDS` so that each set has `count` bits. The timeout and the mask are null or borrowed.
    checked(unsafe {
        unwindable!(pselect: fn(c_int, *mut c_void, *mut c_void, *mut c_void, *const timespec, *const sigset_t))(
            count as c_int,
            read,
            write,
            urgent,
            timeout.as_ref().map_or(std::ptr::null(), |timeout| timeout.as_ref()),
            mask.map_or(std::ptr::null(), |mask| mask.as_raw()),
        )
    })?;
    for (fd, interest) in open_ones(interests) {
        for (set, event) in sets.iter().zip(EVENTS) {
            if set[fd / WORD_BITS] & (1 << (fd % WORD_BITS)) != 0 {
                interest.revents |= event & interest.events;
            }
        }
    }
    Ok(())
}

/// Whether a terminal that `pselect` calls readable has hung up: it has lost its settings, or stays readable while
/// empty.
fn has_hung_up(readable: Interest) -> bool {
    let fd = Descriptor(readable.fd);
    let is_empty = || fd.waiting_bytes() == Some(0);
    let is_still_readable = || {
        let mut again = [Interest { events: POLLIN, revents: 0, ..readable }];
        // SAFETY: with no mask, the wait lets in no handler that is blocked.
        unsafe { select(&mut again, Some(Duration::ZERO), None) }.unwrap_or(false)
    };
    match tcgetattr(fd) {
        Ok(settings) => {
            !settings.local_flags.contains(LocalFlags::ICANON) && is_empty() && is_still_readable() && is_empty()
        }
        Err(cause) => matches!(cause, Errno::EIO | Errno::ENXIO),
    }
}
