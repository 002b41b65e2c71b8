//! Noticing a SIGINT that comes between reads, when the program's own handler has it. Ours stands in front of
//! that handler, with the same flags and mask, and only counts.
//!
//! Ours is installed between `start_counting` and `stop_counting`, and always calls the program's. The count only
//! rises, so a caller compares the two values.

use super::signals::Disposition;
use super::trap::Trap;
use libc::{SIGINT, c_int, c_void, sighandler_t, siginfo_t};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

type Plain = unsafe extern "C-unwind" fn(c_int);
type Detailed = unsafe extern "C-unwind" fn(c_int, *mut siginfo_t, *mut c_void);

static COUNT: AtomicUsize = AtomicUsize::new(0);
/// The program's handler. It is never reset, as the program may have kept ours to install again.
static HANDLER: AtomicUsize = AtomicUsize::new(0);

extern "C-unwind" fn count_plain(signal: c_int) {
    COUNT.fetch_add(1, SeqCst);
    // SAFETY: this function only replaces a handler without SA_SIGINFO, whose address was put in HANDLER first.
    unsafe { std::mem::transmute::<usize, Plain>(HANDLER.load(SeqCst))(signal) }
}

extern "C-unwind" fn count_detailed(signal: c_int, details: *mut siginfo_t, context: *mut c_void) {
    COUNT.fetch_add(1, SeqCst);
    // SAFETY: this function only replaces a handler with SA_SIGINFO, whose address was put in HANDLER first.
    unsafe { std::mem::transmute::<usize, Detailed>(HANDLER.load(SeqCst))(signal, details, context) }
}

fn ours(disposition: &Disposition) -> sighandler_t {
    if disposition.takes_details() {
        count_detailed as Detailed as sighandler_t
    } else {
        count_plain as Plain as sighandler_t
    }
}

fn is_ours(handler: sighandler_t) -> bool {
    handler == count_plain as Plain as sighandler_t || handler == count_detailed as Detailed as sighandler_t
}

/// Gives the count so far. Without a handler the signal ends the process or does nothing, so there is none to count.
pub fn start_counting() -> usize {
    if let Ok(programs) = Disposition::of(SIGINT)
        && ![libc::SIG_DFL, libc::SIG_IGN].contains(&programs.handler())
        && !is_ours(programs.handler())
        && programs.handler() == Trap::program_handler(SIGINT)
    {
        HANDLER.store(programs.handler(), SeqCst);
        // SAFETY: `ours` picks the function whose arguments match the flags of `programs`.
        let _ = unsafe { programs.with_handler(ours(&programs)) }.install(SIGINT);
    }
    COUNT.load(SeqCst)
}

/// Gives the count, and the program its handler back unless it has installed another.
pub fn stop_counting() -> usize {
    if let Ok(now) = Disposition::of(SIGINT)
        && is_ours(now.handler())
    {
        // SAFETY: HANDLER is the program's handler, from which `start_counting` took these very flags.
        let _ = unsafe { now.with_handler(HANDLER.load(SeqCst)) }.install(SIGINT);
    }
    COUNT.load(SeqCst)
}
