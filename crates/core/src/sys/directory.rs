//! Reading the names in a directory. `nix::dir` would allocate for every one.
//!
//! A name is lent to the visitor for one call. A walk that has opened its directory leaves `errno` as it was.

use super::files::{self, Kind};
use super::process::{errno, set_errno};
use std::ffi::{CStr, CString};
use std::io;
use std::ptr::NonNull;

struct Directory(NonNull<libc::DIR>);

impl Drop for Directory {
    fn drop(&mut self) {
        // SAFETY: the pointer came from opendir, and only this drop closes it.
        unsafe { libc::closedir(self.0.as_ptr()) };
    }
}

impl Directory {
    fn open(name: &[u8]) -> io::Result<Self> {
        files::check_available()?;
        let name = CString::new(if name.is_empty() { b"." } else { name })?;
        // SAFETY: `name` is a C string that outlives the call.
        let stream = unsafe { libc::opendir(name.as_ptr()) };
        NonNull::new(stream).map(Self).ok_or_else(io::Error::last_os_error)
    }

    /// Takes the kernel's records as they are, since `readdir`'s lock would cost more than matching a name.
    #[cfg(all(target_os = "linux", not(tecla_posix)))]
    fn read(&self, mut visit: impl FnMut(&[u8], Option<Kind>) -> bool) -> io::Result<()> {
        let mut room = vec![0u8; 32 << 10];
        loop {
            // SAFETY: the stream is open until `self` is dropped, and `room` is longer than the length that is given.
            let filled = unsafe {
                libc::syscall(libc::SYS_getdents64, libc::dirfd(self.0.as_ptr()), room.as_mut_ptr(), room.len() - 1)
            };
            // A directory that has been removed is empty.
            if filled == 0 || (filled < 0 && errno() == libc::ENOENT) {
                return Ok(());
            }
            let mut records = &room[..super::checked(filled)? as usize];
            // Each record is an inode number, an offset, its own length, a type and the name.
            while let Some((&[.., low, high, kind], rest)) = records.split_first_chunk::<19>() {
                // SAFETY: `rest` is in `room`, whose last byte is never written and so is always NUL.
                let name = unsafe { CStr::from_ptr(rest.as_ptr().cast()) };
                // A program passes for a plain file.
                let kind = match kind {
                    libc::DT_REG => Some(Kind::Plain),
                    libc::DT_DIR => Some(Kind::Directory),
                    libc::DT_LNK => Some(Kind::Link),
                    _ => None,
                };
                if !visit(name.to_bytes(), kind) {
                    return Ok(());
                }
                records = &records[u16::from_ne_bytes([low, high]).into()..];
            }
        }
    }

    #[cfg(not(all(target_os = "linux", not(tecla_posix))))]
    fn read(&self, mut visit: impl FnMut(&[u8], Option<Kind>) -> bool) -> io::Result<()> {
        loop {
            set_errno(0);
            // SAFETY: the stream is open. Each entry, with the C string in it, is valid until the next
            // readdir; it may be shorter than its type, so no reference to the whole is made.
            let name = unsafe {
                let entry = libc::readdir(self.0.as_ptr());
                if entry.is_null() {
                    return if errno() == 0 { Ok(()) } else { Err(io::Error::last_os_error()) };
                }
                CStr::from_ptr((&raw const (*entry).d_name).cast())
            };
            if !visit(name.to_bytes(), None) {
                return Ok(());
            }
        }
    }
}

/// Calls `visit` with each name in a directory, `.` and `..` too, until it returns false; and with the kind of file,
/// where that is known without a `stat`. An empty name is the working directory.
pub fn for_each_entry(name: &[u8], visit: impl FnMut(&[u8], Option<Kind>) -> bool) -> io::Result<()> {
    let (directory, saved) = (Directory::open(name)?, errno());
    let outcome = directory.read(visit);
    set_errno(saved);
    outcome
}
