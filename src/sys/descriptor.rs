//! Reading and writing a descriptor that belongs to the program. Nothing here allocates.

use super::checked;
use libc::c_int;
use std::io;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor(pub c_int);

impl Descriptor {
    pub fn read(self, buffer: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the buffer is writable for its length.
        checked(unsafe { libc::read(self.0, buffer.as_mut_ptr().cast(), buffer.len()) }).map(isize::unsigned_abs)
    }

    pub fn write(self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the bytes are readable for their length.
        checked(unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) }).map(isize::unsigned_abs)
    }

    /// Writes what there is room for.
    pub fn write_without_blocking(self, bytes: &[u8]) -> io::Result<usize> {
        self.without_blocking(|| self.write(bytes))
    }

    /// Others share the descriptor's flags, so they are changed only for the moment.
    fn without_blocking(self, transfer: impl FnOnce() -> io::Result<usize>) -> io::Result<usize> {
        let was_nonblocking = self.set_nonblocking(true)?;
        let moved = transfer();
        if !was_nonblocking {
            self.set_nonblocking(false)?;
        }
        moved
    }

    /// Returns the previous setting.
    pub fn set_nonblocking(self, nonblocking: bool) -> io::Result<bool> {
        // SAFETY: F_GETFL takes no argument.
        let flags = checked(unsafe { libc::fcntl(self.0, libc::F_GETFL) })?;
        let wanted = if nonblocking { flags | libc::O_NONBLOCK } else { flags & !libc::O_NONBLOCK };
        if wanted != flags {
            // SAFETY: F_SETFL takes an integer.
            checked(unsafe { libc::fcntl(self.0, libc::F_SETFL, wanted) })?;
        }
        Ok(flags & libc::O_NONBLOCK != 0)
    }

    /// How many bytes are waiting to be read, if the system can tell.
    pub fn waiting_bytes(self) -> Option<usize> {
        let mut count: c_int = 0;
        // SAFETY: FIONREAD writes one int.
        checked(unsafe { libc::ioctl(self.0, libc::FIONREAD, &mut count) }).ok()?;
        usize::try_from(count).ok()
    }

    /// Whether this is our controlling terminal, and another job has the foreground.
    pub fn in_background(self) -> bool {
        // SAFETY: any integer is a valid argument. Any other file gives -1.
        let (owner, ours) = unsafe { (libc::tcgetpgrp(self.0), libc::getpgrp()) };
        owner > 0 && owner != ours
    }

    /// Reads what is there, from a terminal whose driver does the editing.
    pub fn read_without_blocking(self, buffer: &mut [u8]) -> io::Result<usize> {
        self.without_blocking(|| self.read(buffer))
    }

    pub fn is_terminal(self) -> bool {
        // SAFETY: any integer is a valid argument.
        unsafe { libc::isatty(self.0) == 1 }
    }
}
