//! Looking at files and directories, whose names are bytes.
//!
//! Opening a file here never waits for the other end of a FIFO, and never gives us a controlling terminal.
//! In a build without the file system, no file exists and opening one fails with `ENOSYS`.

use super::descriptor::Descriptor;
use crate::features::HAS_FILE_SYSTEM;
use nix::unistd::{AccessFlags, access};
use std::ffi::OsStr;
use std::fs::{File, OpenOptions, TryLockError};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::Path;
use std::time::{Duration, Instant};

/// Fails in a build without the file system.
#[inline(always)]
pub fn check_available() -> io::Result<()> {
    if HAS_FILE_SYSTEM { Ok(()) } else { Err(io::Error::from_raw_os_error(libc::ENOSYS)) }
}

/// Every name that goes to `std::fs` is made here. So in a build without the file system, a caller that has not checked
/// is stopped before it can use one.
#[inline(always)]
pub fn path(name: &[u8]) -> &Path {
    if !HAS_FILE_SYSTEM {
        unreachable!("a file was named in a build without the file system");
    }
    Path::new(OsStr::from_bytes(name))
}

pub fn exists(name: &[u8]) -> bool {
    HAS_FILE_SYSTEM && path(name).exists()
}

/// Whether a file, or a symbolic link that leads nowhere, has this name.
pub fn exists_or_dangles(name: &[u8]) -> bool {
    HAS_FILE_SYSTEM && path(name).symlink_metadata().is_ok()
}

pub fn is_directory(name: &[u8]) -> bool {
    HAS_FILE_SYSTEM && path(name).is_dir()
}

pub fn is_regular(name: &[u8]) -> bool {
    HAS_FILE_SYSTEM && path(name).is_file()
}

pub fn are_same(one: &[u8], other: &[u8]) -> bool {
    let identity = |name| path(name).metadata().ok().map(|details| (details.dev(), details.ino()));
    HAS_FILE_SYSTEM && identity(one).is_some_and(|one| identity(other) == Some(one))
}

pub fn is_missing(cause: &io::Error) -> bool {
    matches!(cause.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
}

/// Asks with the rights of the user who started the process.
fn user_may(name: &[u8], right: AccessFlags) -> bool {
    HAS_FILE_SYSTEM && access(name, right).is_ok()
}

pub fn user_may_read(name: &[u8]) -> bool {
    user_may(name, AccessFlags::R_OK)
}

pub fn user_may_write(path: &Path) -> bool {
    user_may(path.as_os_str().as_bytes(), AccessFlags::W_OK)
}

pub fn is_executable(name: &[u8]) -> bool {
    is_regular(name) && user_may(name, AccessFlags::X_OK)
}

/// Opens a file to read, and does not wait for the other end of a FIFO.
fn open_at_once(name: &[u8]) -> io::Result<File> {
    check_available()?;
    OpenOptions::new().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path(name))
}

/// Up to `limit` bytes of a file that usually fits a page, in the fewest calls and the least memory.
/// It fails on a directory, a FIFO or a terminal.
pub fn read_small(name: &[u8], limit: usize) -> io::Result<Vec<u8>> {
    let file = open_at_once(name)?;
    let mut bytes = vec![0; limit.min(4 << 10)];
    let mut length = file.read_at(&mut bytes, 0)?;
    if length == bytes.len() {
        bytes.resize(limit, 0);
        length = file.read_at(&mut bytes, 0)?;
    }
    bytes.truncate(length);
    Ok(bytes)
}

/// Opens anything but a directory for blocking reads, and says whether it is a regular file.
pub fn open_to_read(name: &[u8]) -> io::Result<(File, bool)> {
    let file = open_at_once(name)?;
    let kind = file.metadata()?.file_type();
    if kind.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    Descriptor(file.as_raw_fd()).set_nonblocking(false)?;
    Ok((file, kind.is_file()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A reader's lock is a shared one, since NFS gives an exclusive lock only on a file that is open for writing.
    Read,
    Write,
}

/// Locks a file until it is closed, and says whether that worked in time. The holder may be a stopped process.
pub fn lock_within(file: &File, access: Access, patience: Duration) -> bool {
    let start = Instant::now();
    loop {
        let attempt = match access {
            Access::Read => file.try_lock_shared(),
            Access::Write => file.try_lock(),
        };
        match attempt {
            Err(TryLockError::WouldBlock) if start.elapsed() < patience => super::poll::nap(Duration::from_millis(1)),
            outcome => return outcome.is_ok(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Executable,
    Directory,
    Link,
    Pipe,
    Socket,
    BlockDevice,
    CharacterDevice,
}

impl Kind {
    /// What `ls -F` and readline show after the name of such a file.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Self::Plain => b"",
            Self::Executable => b"*",
            Self::Directory => b"/",
            Self::Link => b"@",
            Self::Pipe => b"|",
            Self::Socket => b"=",
            Self::BlockDevice => b"#",
            Self::CharacterDevice => b"%",
        }
    }
}

/// The kind of the file with this name. A link is not followed.
pub fn kind_of(name: &[u8]) -> Option<Kind> {
    check_available().ok()?;
    Some(kind_from(&path(name).symlink_metadata().ok()?))
}

/// The kind of the file that a link leads to, if there is one.
pub fn kind_of_target(name: &[u8]) -> Option<Kind> {
    check_available().ok()?;
    Some(kind_from(&path(name).metadata().ok()?))
}

fn kind_from(details: &std::fs::Metadata) -> Kind {
    match details.file_type() {
        kind if kind.is_dir() => Kind::Directory,
        kind if kind.is_symlink() => Kind::Link,
        kind if kind.is_fifo() => Kind::Pipe,
        kind if kind.is_socket() => Kind::Socket,
        kind if kind.is_block_device() => Kind::BlockDevice,
        kind if kind.is_char_device() => Kind::CharacterDevice,
        _ if details.mode() & 0o111 != 0 => Kind::Executable,
        _ => Kind::Plain,
    }
}
