//! What nix has no safe form of. enhance has one thread.

mod regex;

pub use regex::Regex;

use nix::errno::Errno;
use nix::pty::Winsize;
use nix::sys::select::{FdSet, pselect};
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, SigmaskHow, Signal, Signal::*, raise, sigaction};
use nix::sys::time::TimeSpec;
use nix::sys::wait::WaitStatus;
use nix::unistd::{ForkResult, Pid};
use std::ffi::OsStr;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::Duration;

pub const FORWARDED: [Signal; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2, SIGALRM];

static ARRIVED: AtomicU32 = AtomicU32::new(0);
/// The mask that we wait under.
static OPEN_MASK: OnceLock<SigSet> = OnceLock::new();

extern "C" fn note(signal: libc::c_int) {
    // The editor raises SIGABRT for the quit key.
    ARRIVED.fetch_or(1 << if signal == libc::SIGABRT { libc::SIGQUIT } else { signal }, SeqCst);
}

fn handle(signal: Signal, handler: SigHandler) {
    // SAFETY: the only handler is `note`, which touches one atomic.
    let _ = unsafe { sigaction(signal, &SigAction::new(handler, SaFlags::empty(), SigSet::empty())) };
}

pub fn restore_default(signal: Signal) {
    handle(signal, SigHandler::SigDfl);
}

/// macOS and the BSDs drop a signal that is ignored by default, even while it is blocked, unless it has a handler.
pub fn keep_while_blocked(signal: Signal) {
    handle(signal, SigHandler::Handler(note));
}

/// From now on our signals arrive only during `wait`. Others are as in `mask`.
pub fn note_signals(mut mask: SigSet) {
    let mut open = mask;
    for signal in FORWARDED.into_iter().chain([SIGCHLD, SIGWINCH, SIGABRT]) {
        handle(signal, SigHandler::Handler(note));
        mask.add(signal);
        open.remove(signal);
    }
    let _ = (OPEN_MASK.set(open), mask.thread_set_mask());
}

pub fn take_signal(signal: Signal) -> bool {
    let bit = 1 << signal as libc::c_int;
    ARRIVED.fetch_and(!bit, SeqCst) & bit != 0
}

/// Says whether a descriptor is ready.
pub fn wait<'a>(readable: &mut FdSet<'a>, writable: &mut FdSet<'a>, timeout: Option<Duration>) -> bool {
    let ready = pselect(None, readable, writable, None, timeout.map(TimeSpec::from).as_ref(), OPEN_MASK.get());
    // pselect lets signals in only if nothing was ready.
    let _ = OPEN_MASK
        .get()
        .map(|open| open.thread_swap_mask(SigmaskHow::SIG_SETMASK).and_then(|closed| closed.thread_set_mask()));
    ready.is_ok_and(|count| count > 0)
}

/// Gives the new process's number, or in that process `None`.
pub fn fork() -> nix::Result<Option<Pid>> {
    // SAFETY: there is one thread, so the new process may do anything.
    Ok(if let ForkResult::Parent { child } = unsafe { nix::unistd::fork() }? { Some(child) } else { None })
}

pub fn set_variable(name: &str, value: Option<&OsStr>) {
    // SAFETY: there is one thread.
    unsafe { value.map_or_else(|| std::env::remove_var(name), |value| std::env::set_var(name, value)) }
}

pub fn be_nice() {
    // SAFETY: it takes a plain number.
    unsafe { libc::nice(1) };
}

pub fn take_as_controlling(terminal: BorrowedFd) -> nix::Result<()> {
    // SAFETY: the request takes a plain number.
    Errno::result(unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCSCTTY as _, 0) }).map(drop)
}

pub fn size_of(terminal: BorrowedFd) -> Option<Winsize> {
    let mut size = Winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the request writes one winsize.
    (unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCGWINSZ, &mut size) } == 0).then_some(size)
}

pub fn set_size(terminal: BorrowedFd, size: &Winsize) {
    // SAFETY: the request reads one winsize.
    unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCSWINSZ, size) };
}

/// Ends this process the way that the command ended.
pub fn exit_like(status: WaitStatus) -> ! {
    std::process::exit(match status {
        WaitStatus::Signaled(_, signal, _) => {
            // SAFETY: it reads one rlimit. Any core worth having is the command's.
            unsafe { libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 }) };
            restore_default(signal);
            let _ = raise(signal).and_then(|()| SigSet::from(signal).thread_unblock());
            128 + signal as libc::c_int
        }
        WaitStatus::Exited(_, code) => code,
        _ => 1,
    })
}
