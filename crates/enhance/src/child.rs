//! The command, on a pseudo-terminal of its own.
//!
//! There are three processes: we, the leader of a new session, and the command, which is the leader's child. We wait
//! only for the leader, which stops and ends as the command does.

use crate::options::Options;
use crate::sys;
use crate::terminal::{Terminal, has_status, is_readable};
use crate::tripwire::Tripwire;
use crate::watch::{self, Activity};
use nix::errno::Errno;
use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::pty::{OpenptyResult, openpty};
use nix::sys::signal::{SigSet, Signal, kill, killpg, raise};
use nix::sys::termios::{FlushArg, LocalFlags, Termios, tcflush, tcgetattr};
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::{self, Pid};
use std::cell::Cell;
use std::ffi::{CString, OsString};
use std::io::{IsTerminal, stderr, stdin, stdout};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use tecla_core::sys::descriptor::Descriptor;

/// Output is passed on once there is this much. A terminal holds little more, so while a larger batch was being
/// written the command would stand still.
const BATCH_BYTES: usize = 8 << 10;
/// The bit of a packet's status that says that unread input was thrown away: `TIOCPKT_FLUSHREAD`.
const INPUT_FLUSHED: u8 = 1;

pub struct Child {
    /// The leader of the command's session.
    leader: Pid,
    master: OwnedFd,
    /// Kept open, to see the command's settings and what it has not read yet.
    slave: OwnedFd,
    tripwire: Option<Tripwire>,
    /// The master is in packet mode, which tells input that was thrown away from input that was read.
    has_packets: bool,
    was_flushed: Cell<bool>,
}

/// Runs the command in place of this process, or exits as a shell would.
pub fn become_command(command: &[OsString]) -> ! {
    // Rust's start-up code ignores SIGPIPE, and the command would inherit that.
    sys::restore_default(Signal::SIGPIPE);
    let words: Vec<CString> = command.iter().map(|word| CString::new(word.as_bytes()).unwrap_or_default()).collect();
    let Err(cause) = unistd::execvp(&words[0], &words);
    crate::complain(&format!("cannot run {}: {}", command[0].display(), cause.desc()));
    std::process::exit(if cause == Errno::ENOENT { 127 } else { crate::CANNOT_RUN.into() })
}

/// The status of a child that has stopped or ended.
fn changed(pid: Pid) -> Option<WaitStatus> {
    match waitpid(pid, Some(WaitPidFlag::WNOHANG | WaitPidFlag::WUNTRACED)) {
        Ok(WaitStatus::StillAlive) | Err(_) => None,
        Ok(status) => Some(status),
    }
}

/// A process whose parent is in another session cannot be stopped by ^Z. So the session's leader
/// stays between us and the command, passes signals on, and stops and ends when it does.
fn lead_session(slave: &OwnedFd, options: &Options) -> nix::Result<WaitStatus> {
    unistd::setsid()?;
    sys::take_as_controlling(slave.as_fd())?;
    unistd::dup2_stdin(slave)?;
    if stdout().is_terminal() {
        unistd::dup2_stdout(slave)?;
    }
    if stderr().is_terminal() {
        unistd::dup2_stderr(slave)?;
    }
    sys::keep_while_blocked(Signal::SIGCONT);
    let Some(pid) = sys::fork()? else {
        unistd::setpgid(Pid::this(), Pid::this())?;
        unistd::tcsetpgrp(stdin(), Pid::this())?;
        SigSet::empty().thread_set_mask()?;
        become_command(&options.command)
    };
    loop {
        match SigSet::all().wait() {
            Ok(Signal::SIGCHLD) => match changed(pid) {
                Some(WaitStatus::Stopped(..)) => raise(Signal::SIGSTOP)?,
                Some(status) => {
                    // When the leader of a session ends, the foreground job gets SIGHUP.
                    if options.spares_children {
                        let _ = unistd::tcsetpgrp(slave, Pid::this());
                    }
                    return Ok(status);
                }
                None => {}
            },
            Ok(Signal::SIGCONT) => {
                let _ = killpg(pid, Signal::SIGCONT);
            }
            Ok(signal) => {
                let _ = kill(pid, signal);
            }
            Err(_) => {}
        }
    }
}

impl AsFd for Child {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.master.as_fd()
    }
}

impl Child {
    /// Starts the command. Every signal must be blocked, for the leader to wait for.
    pub fn start(options: &Options, terminal: &Terminal) -> nix::Result<Self> {
        let OpenptyResult { master, slave } = openpty(sys::size_of(terminal.as_fd()).as_ref(), &terminal.original())?;
        fcntl(&slave, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC))?;
        fcntl(&master, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC))?;
        fcntl(&master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        let tripwire = Tripwire::on(slave.as_fd());
        let has_packets = sys::start_packet_mode(master.as_fd());
        sys::keep_while_blocked(Signal::SIGCHLD);
        let Some(leader) = sys::fork()? else {
            drop(master);
            let status = lead_session(&slave, options).unwrap_or_else(|cause| {
                crate::complain(&format!("cannot start a session: {}", cause.desc()));
                WaitStatus::Exited(Pid::this(), crate::CANNOT_RUN.into())
            });
            sys::exit_like(status)
        };
        Ok(Self { leader, master, slave, tripwire, has_packets, was_flushed: Cell::new(false) })
    }

    pub fn settings(&self) -> Option<Termios> {
        tcgetattr(&self.slave).ok()
    }

    pub fn copy_size(&self, terminal: &Terminal) {
        if let Some(size) = sys::size_of(terminal.as_fd()) {
            sys::set_size(self.slave.as_fd(), &size);
        }
    }

    /// The command's status, if it has stopped or ended.
    pub fn change(&self) -> Option<WaitStatus> {
        changed(self.leader)
    }

    fn foreground(&self) -> Option<Pid> {
        unistd::tcgetpgrp(&self.master).ok().filter(|group| group.as_raw() > 0)
    }

    /// Sends a signal: one from the keyboard to the foreground job on the command's terminal, and any other to the
    /// command.
    pub fn signal(&self, signal: Signal) {
        let is_from_keyboard = matches!(signal, Signal::SIGINT | Signal::SIGQUIT | Signal::SIGTSTP);
        if is_from_keyboard && let Some(job) = self.foreground() {
            let _ = killpg(job, signal);
        } else {
            let _ = kill(self.leader, signal);
        }
    }

    /// Moves us to the directory of the foreground job, where /proc tells.
    pub fn follow_directory(&self) {
        if let Some(job) = self.foreground() {
            let _ = std::env::set_current_dir(format!("/proc/{job}/cwd"));
        }
    }

    /// What the foreground job is doing; `None` if the system does not tell.
    pub fn activity(&self) -> Option<Activity> {
        watch::activity(self.foreground()?, &unistd::ttyname(&self.slave).ok()?)
    }

    /// Whether the terminal is in the hands of a child of the command's.
    pub fn has_handed_over(&self) -> bool {
        self.foreground().is_some_and(|job| watch::has_handed_over(self.leader, job))
    }

    /// Whether the command has input to read. Asking also makes its terminal take in, and echo, all that we have
    /// written.
    pub fn has_unread_input(&self) -> bool {
        is_readable(self.slave.as_fd())
    }

    /// How many bytes the command could read now. What its terminal has not yet taken in does not count.
    pub fn unread_bytes(&self) -> Option<usize> {
        Descriptor(self.slave.as_raw_fd()).waiting_bytes()
    }

    /// Whether the command's terminal is now reading lines, with echo on.
    pub fn echoes_lines(&self) -> bool {
        self.settings().is_some_and(|settings| settings.local_flags.contains(LocalFlags::ICANON | LocalFlags::ECHO))
    }

    /// Whether the command's terminal has had its settings set or its input thrown away since the last answer,
    /// where the system tells. There is no answer while the command is writing.
    pub fn was_disturbed(&self) -> Option<bool> {
        let was_set = match &self.tripwire {
            Some(tripwire) => tripwire.has_tripped(self.slave.as_fd())?,
            None => false,
        };
        let was_flushed = self.was_flushed.take() || (self.has_packets && has_status(self.master.as_fd()));
        Some(was_set || was_flushed)
    }

    /// Drops what the command has not read, as its terminal would at an interrupt key.
    pub fn drop_unread_input(&self) {
        let _ = tcflush(&self.slave, FlushArg::TCIFLUSH);
    }

    /// Writes to the command's terminal, and gives how many bytes that took.
    pub fn write(&self, keys: &[u8]) -> usize {
        unistd::write(&self.master, keys).unwrap_or(0)
    }

    /// Adds what the command has written to `output`, and says whether there may be more.
    pub fn read(&self, output: &mut Vec<u8>) -> bool {
        let most = output.len() + BATCH_BYTES;
        let mut piece = [0; 8192];
        while output.len() < most {
            let Ok(length @ 1..) = unistd::read(&self.master, &mut piece) else { return false };
            if self.has_packets && piece[0] & INPUT_FLUSHED != 0 {
                self.was_flushed.set(true);
            }
            let status_bytes = usize::from(self.has_packets);
            output.extend_from_slice(&piece[status_bytes..length]);
        }
        true
    }
}
