//! Reading and writing a descriptor that belongs to the program. Nothing here allocates.
//!
//! A `Descriptor` is only a number. We never close it, and it is negative for a stream that has none.

use super::checked;
use libc::c_int;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::unistd;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor(pub c_int);

/// A device and an inode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(u64, u64);

/// A terminal, under whatever name it was opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TerminalId {
    Controlling,
    /// Any other terminal, with the time when it was made, as a new pseudo-terminal may get an old one's inode.
    Other(FileId, i128),
}

impl AsFd for Descriptor {
    fn as_fd(&self) -> BorrowedFd<'_> {
        // A stream may have no descriptor. Calls on the stand-in fail with EBADF, as they would on -1.
        let fd = if self.0 < 0 { c_int::MAX } else { self.0 };
        // SAFETY: `fd` is not -1, and the program keeps its descriptor open for as long as we use it.
        unsafe { BorrowedFd::borrow_raw(fd) }
    }
}

impl Descriptor {
    pub fn read(self, room: &mut [u8]) -> io::Result<usize> {
        Ok(unistd::read(self, room)?)
    }

    pub fn write(self, bytes: &[u8]) -> io::Result<usize> {
        Ok(unistd::write(self, bytes)?)
    }

    /// Writes what there is room for.
    pub fn write_without_blocking(self, bytes: &[u8]) -> io::Result<usize> {
        self.without_blocking(|| self.write(bytes))
    }

    /// Runs `transfer` with the descriptor non-blocking. Others share its flags, so they are changed only for the
    /// moment.
    pub(super) fn without_blocking<T>(self, transfer: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let was_nonblocking = self.set_nonblocking(true)?;
        let moved = transfer();
        if !was_nonblocking {
            self.set_nonblocking(false)?;
        }
        moved
    }

    /// Returns the previous setting.
    pub fn set_nonblocking(self, nonblocking: bool) -> io::Result<bool> {
        let mut flags = OFlag::from_bits_retain(fcntl(self, FcntlArg::F_GETFL)?);
        let was_nonblocking = flags.contains(OFlag::O_NONBLOCK);
        if was_nonblocking != nonblocking {
            flags.toggle(OFlag::O_NONBLOCK);
            fcntl(self, FcntlArg::F_SETFL(flags))?;
        }
        Ok(was_nonblocking)
    }

    /// How many bytes are waiting to be read, if the system can tell.
    pub fn waiting_bytes(self) -> Option<usize> {
        let mut count: c_int = 0;
        // SAFETY: FIONREAD writes one int, and `count` is one.
        checked(unsafe { libc::ioctl(self.0, libc::FIONREAD, &mut count) }).ok()?;
        usize::try_from(count).ok()
    }

    /// Whether this is our controlling terminal, and another job has the foreground.
    pub fn in_background(self) -> bool {
        unistd::tcgetpgrp(self).is_ok_and(|owner| owner.as_raw() > 0 && owner != unistd::getpgrp())
    }

    /// Whether this is our controlling terminal, and we have the foreground.
    pub fn in_foreground(self) -> bool {
        unistd::tcgetpgrp(self) == Ok(unistd::getpgrp())
    }

    /// Reads what is there, from a terminal whose line discipline does the editing.
    pub fn read_without_blocking(self, room: &mut [u8]) -> io::Result<usize> {
        self.without_blocking(|| self.read(room))
    }

    /// The file that the descriptor is open on.
    #[allow(clippy::unnecessary_cast, reason = "the types differ between systems")]
    pub fn file(self) -> Option<FileId> {
        nix::sys::stat::fstat(self).ok().map(|details| FileId(details.st_dev as u64, details.st_ino as u64))
    }

    pub fn terminal_id(self) -> Option<TerminalId> {
        if unistd::tcgetpgrp(self).is_ok() {
            return Some(TerminalId::Controlling);
        }
        let details = nix::sys::stat::fstat(self).ok()?;
        #[cfg(not(target_os = "netbsd"))]
        let nanoseconds = details.st_ctime_nsec;
        #[cfg(target_os = "netbsd")]
        let nanoseconds = details.st_ctimensec;
        Some(TerminalId::Other(self.file()?, i128::from(details.st_ctime) << 32 | i128::from(nanoseconds)))
    }

    /// Whether this is the process's controlling terminal, or the terminal that is its standard input.
    pub fn is_own_terminal(self) -> bool {
        self.terminal_id() == Some(TerminalId::Controlling) || self.file() == Self(libc::STDIN_FILENO).file()
    }

    pub fn is_terminal(self) -> bool {
        unistd::isatty(self) == Ok(true)
    }
}
