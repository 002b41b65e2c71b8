//! A limit on the time that one line may take.

use super::program;
use super::types::rl_hook_func_t;
use super::variables::{RL_STATE_TIMEOUT, is_in_state, set_state};
use libc::{c_int, c_uint};
use std::time::{Duration, Instant};

/// If it is set, it is called when the time for a line has run out.
#[unsafe(no_mangle)]
pub static mut rl_timeout_event_hook: rl_hook_func_t = None;

static mut LIMIT: Duration = Duration::ZERO;
static mut DEADLINE: Option<Instant> = None;

/// Starts the time for a new line.
pub(super) fn start() {
    set_state(RL_STATE_TIMEOUT, false);
    let limit = get!(LIMIT);
    set!(DEADLINE, if limit.is_zero() { None } else { Instant::now().checked_add(limit) });
}

pub(super) fn time_left() -> Option<Duration> {
    get!(DEADLINE).map(|deadline| deadline.saturating_duration_since(Instant::now()))
}

/// Whether the time has run out. The program is told the first time that it has.
pub(super) fn has_run_out() -> bool {
    let has_run_out = time_left() == Some(Duration::ZERO);
    if has_run_out && !is_in_state(RL_STATE_TIMEOUT) {
        set_state(RL_STATE_TIMEOUT, true);
        program::run_hook(get!(rl_timeout_event_hook));
    }
    has_run_out
}

/// Limits the time that each later read may take. When it runs out, the read returns NULL with RL_STATE_TIMEOUT set. With two
/// zeros there is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn rl_set_timeout(seconds: c_uint, microseconds: c_uint) -> c_int {
    set!(LIMIT, Duration::from_secs(seconds.into()) + Duration::from_micros(microseconds.into()));
    0
}

/// Stores the time that the read has left, unless a pointer is NULL. Returns 1, or 0 if it has run out, or -1 if there is no
/// limit.
///
/// # Safety
/// Each pointer is NULL or points to an unsigned int.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_timeout_remaining(seconds: *mut c_uint, microseconds: *mut c_uint) -> c_int {
    let Some(left) = time_left() else { return -1 };
    if left.is_zero() {
        return 0;
    }
    if !seconds.is_null() && !microseconds.is_null() {
        // SAFETY: the caller vouches for the pointers, which are not NULL.
        unsafe {
            seconds.write(c_uint::try_from(left.as_secs()).unwrap_or(c_uint::MAX));
            microseconds.write(left.subsec_micros());
        }
    }
    1
}
