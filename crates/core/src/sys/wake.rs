//! The signal by which `Alert::interrupt` wakes a waiting thread. A descriptor would have to be there
//! before the wait began, in every program; a signal can be claimed by the first interrupt.
//!
//! The signal is chosen once for the process, and is never given back.

use super::signals::{Disposition, Mask, Signals};
use libc::c_int;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::time::Duration;

/// How often a thread that the signal cannot reach looks for an interrupt.
const LOOK_PERIOD: Duration = Duration::from_millis(100);

/// The signal, or 0 until it is claimed.
static CLAIMED: AtomicI32 = AtomicI32::new(0);

/// Programs count up from the lowest real-time signal, and debugging tools take the very highest.
fn candidates() -> impl Iterator<Item = c_int> + Clone {
    #[cfg(all(target_os = "linux", not(tecla_posix)))]
    return (3..6).map(|below| libc::SIGRTMAX() - below);
    #[cfg(not(all(target_os = "linux", not(tecla_posix))))]
    std::iter::once(libc::SIGURG)
}

/// Gives the signal, and installs `ours` for it the first time. Safe in a signal handler.
pub(super) fn claim(ours: &Disposition) -> c_int {
    let claimed = CLAIMED.load(SeqCst);
    if claimed != 0 {
        return claimed;
    }
    let is_free = |signal: &c_int| {
        Disposition::of(*signal)
            .is_ok_and(|now| [libc::SIG_DFL, libc::SIG_IGN, ours.handler()].contains(&now.handler()))
    };
    let signal = match candidates().find(is_free) {
        Some(free) => {
            let _ = ours.install(free);
            free
        }
        // If the program handles every candidate, its handler ends the wait as well as ours would.
        None => candidates().next().unwrap_or(libc::SIGURG),
    };
    CLAIMED.store(signal, SeqCst);
    signal
}

/// The mask and the timeout of a wait that an interrupt can end. Until the signal is claimed it may
/// be the program's, so we do not unblock it.
pub(super) fn terms(mask: Mask, timeout: Option<Duration>) -> (Mask, Option<Duration>) {
    match CLAIMED.load(SeqCst) {
        0 if candidates().any(|signal| mask.contains(signal)) => {
            (mask, Some(timeout.map_or(LOOK_PERIOD, |timeout| timeout.min(LOOK_PERIOD))))
        }
        0 => (mask, timeout),
        signal => (mask.without(Signals::only(signal)), timeout),
    }
}
