//! gl_watch_fd - run callbacks while the user types
//!
//! tools/generate/pages/gl_watch_fd.md has the rest of its manual page.

use super::boundary::{count, known};
use super::handle::{change_session, try_session};
use super::host::hook;
use crate::abi::*;
use libc::{c_int, c_ulong, c_void};
use std::time::Duration;
use tecla_core::driver::{Readiness, Session};

/// Calls `callback` whenever `event` happens on `fd` during a read. A NULL callback stops that.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_watch_fd(
    gl: *mut GetLine,
    fd: c_int,
    event: RawFdEvent,
    callback: FdEventFn,
    data: *mut c_void,
) -> c_int {
    let watch = |session: &mut Session| {
        known(count(fd), "fd")?;
        let readiness = match known(GlFdEvent::from_raw(event), "event")? {
            GlFdEvent::GLFD_READ => Readiness::Readable,
            GlFdEvent::GLFD_WRITE => Readiness::Writable,
            GlFdEvent::GLFD_URGENT => Readiness::Urgent,
        };
        session.watches.watch(fd, readiness, hook(callback, data));
        Ok(())
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &watch) }
}

/// Calls `timeout_fn` whenever a read has gone this long with no key and no event on a watched
/// descriptor. A NULL function stops that. While there is a timeout, reads in server mode wait
/// for it too, unless the editor is on a socket or the program calls gl_pending_timeout().
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_inactivity_timeout(
    gl: *mut GetLine,
    timeout_fn: TimeoutFn,
    data: *mut c_void,
    sec: c_ulong,
    nsec: c_ulong,
) -> c_int {
    #[allow(clippy::useless_conversion, reason = "an unsigned long has 32 bits on some systems")]
    let period = Duration::from_secs(sec.into()).saturating_add(Duration::from_nanos(nsec.into()));
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.watches.set_timeout(hook(timeout_fn, data), period)) }
}
