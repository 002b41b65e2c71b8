//! Noticing a SIGINT that comes between reads, when the program's own handler has it. Ours stands in front of
//! that handler, with the same flags and mask, and only counts.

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
    // SAFETY: this is installed only in place of a handler of this type, whose address was stored first.
    unsafe { std::mem::transmute::<usize, Plain>(HANDLER.load(SeqCst))(signal) }
}

extern "C-unwind" fn count_detailed(signal: c_int, details: *mut siginfo_t, context: *mut c_void) {
    COUNT.fetch_add(1, SeqCst);
    // SAFETY: as above.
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
        // SAFETY: ours takes what the flags say that it is given.
        let _ = unsafe { programs.with_handler(ours(&programs)) }.install(SIGINT);
    }
    COUNT.load(SeqCst)
}

/// Gives the count, and the program its handler back unless it has installed another.
pub fn stop_counting() -> usize {
    if let Some(now) = Disposition::of(SIGINT).ok().filter(|now| is_ours(now.handler())) {
        // SAFETY: it is the handler that had these flags.
        let _ = unsafe { now.with_handler(HANDLER.load(SeqCst)) }.install(SIGINT);
    }
    COUNT.load(SeqCst)
}
