//! What nix has no safe form of. enhance has one thread.
//!
//! Our signals are blocked except during `wait`. Their handler only sets a bit, which `take_signal` reads and clears.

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

/// A bit for each signal that has arrived, by its number.
static ARRIVED: AtomicU32 = AtomicU32::new(0);
/// The mask that we wait under.
static OPEN_MASK: OnceLock<SigSet> = OnceLock::new();

/// Takes the character set from the user's locale. Without this, Latin-1 would be read as UTF-8.
pub fn adopt_character_set() {
    // SAFETY: the name is a C string, and there is no other thread to be using the locale.
    unsafe { libc::setlocale(libc::LC_CTYPE, c"".as_ptr()) };
}

extern "C" fn note(signal: libc::c_int) {
    // The editor raises SIGABRT for the quit key.
    let signal = if signal == libc::SIGABRT { libc::SIGQUIT } else { signal };
    ARRIVED.fetch_or(1 << signal, SeqCst);
}

fn handle(signal: Signal, handler: SigHandler) {
    // SAFETY: `handler` is the default action or `note`, which touches only one atomic and so is signal-safe.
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
    let _ = OPEN_MASK.set(open);
    let _ = mask.thread_set_mask();
}

pub fn take_signal(signal: Signal) -> bool {
    let bit = 1 << signal as libc::c_int;
    ARRIVED.fetch_and(!bit, SeqCst) & bit != 0
}

/// Says whether a descriptor is ready.
pub fn wait<'a>(readable: &mut FdSet<'a>, writable: &mut FdSet<'a>, timeout: Option<Duration>) -> bool {
    let ready = pselect(None, readable, writable, None, timeout.map(TimeSpec::from).as_ref(), OPEN_MASK.get());
    // pselect lets signals in only if nothing was ready.
    if let Some(open) = OPEN_MASK.get()
        && let Ok(closed) = open.thread_swap_mask(SigmaskHow::SIG_SETMASK)
    {
        let _ = closed.thread_set_mask();
    }
    ready.is_ok_and(|count| count > 0)
}

/// Gives the new process's number, or in that process `None`.
pub fn fork() -> nix::Result<Option<Pid>> {
    // SAFETY: enhance has one thread, so no lock is held at the fork and the new process may do anything.
    match unsafe { nix::unistd::fork() }? {
        ForkResult::Parent { child } => Ok(Some(child)),
        ForkResult::Child => Ok(None),
    }
}

pub fn set_variable(name: &str, value: Option<&OsStr>) {
    // SAFETY: enhance has one thread, so nothing reads the environment while it changes.
    unsafe {
        match value {
            Some(value) => std::env::set_var(name, value),
            None => std::env::remove_var(name),
        }
    }
}

pub fn be_nice() {
    // SAFETY: nice takes a plain number, and touches none of our memory.
    unsafe { libc::nice(1) };
}

pub fn take_as_controlling(terminal: BorrowedFd) -> nix::Result<()> {
    // SAFETY: TIOCSCTTY takes a plain number, and touches none of our memory.
    Errno::result(unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCSCTTY as _, 0) })?;
    Ok(())
}

/// Turns on a pseudo-terminal's packet mode, and says whether that worked. Each read from `master` then starts with a
/// byte of status.
#[cfg(target_os = "linux")]
pub fn start_packet_mode(master: BorrowedFd) -> bool {
    let is_on: libc::c_int = 1;
    // SAFETY: TIOCPKT reads one int, and `is_on` is one.
    unsafe { libc::ioctl(master.as_raw_fd(), libc::TIOCPKT, &is_on) == 0 }
}

#[cfg(not(target_os = "linux"))]
pub fn start_packet_mode(_master: BorrowedFd) -> bool {
    false
}

pub fn size_of(terminal: BorrowedFd) -> Option<Winsize> {
    let mut size = Winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: TIOCGWINSZ writes one winsize, and `size` is one.
    let code = unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCGWINSZ, &mut size) };
    if code == 0 { Some(size) } else { None }
}

pub fn set_size(terminal: BorrowedFd, size: &Winsize) {
    // SAFETY: TIOCSWINSZ reads one winsize, and `size` is one.
    unsafe { libc::ioctl(terminal.as_raw_fd(), libc::TIOCSWINSZ, size) };
}

/// Ends this process the way that the command ended.
pub fn exit_like(status: WaitStatus) -> ! {
    std::process::exit(match status {
        WaitStatus::Signaled(_, signal, _) => {
            // Any core file worth having is the command's, so we leave none.
            // SAFETY: setrlimit only reads the one rlimit that it is lent.
            unsafe { libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 }) };
            restore_default(signal);
            if raise(signal).is_ok() {
                let _ = SigSet::from(signal).thread_unblock();
            }
            128 + signal as libc::c_int
        }
        WaitStatus::Exited(_, code) => code,
        _ => 1,
    })
}
