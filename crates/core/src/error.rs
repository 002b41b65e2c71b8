//! A failure as C programs see it: an `errno` value and a message.

use crate::text::{quoted, suggestion};
use std::collections::TryReserveError;
use std::io;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    pub errno: i32,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

/// The `errno` that stands for `cause`. This does not allocate, so a signal handler may use it.
pub fn errno_of(cause: &io::Error) -> i32 {
    cause.raw_os_error().unwrap_or(if cause.kind() == io::ErrorKind::OutOfMemory { libc::ENOMEM } else { libc::EIO })
}

impl Error {
    #[cold]
    #[inline(never)]
    pub fn new(errno: i32, message: impl Into<String>) -> Self {
        Self { errno, message: message.into() }
    }

    #[cold]
    #[inline(never)]
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(libc::EINVAL, message)
    }

    /// A name that is not among `names`, with the nearest that is.
    #[cold]
    #[inline(never)]
    pub fn unknown(kind: &str, name: &[u8], names: &mut dyn Iterator<Item = &str>) -> Self {
        Self::invalid(format!("Unknown {kind} \"{}\"{}", quoted(name), suggestion(name, names)))
    }

    /// A failed system call; `doing` says what it was for.
    #[cold]
    #[inline(never)]
    pub fn system(doing: &str, cause: &io::Error) -> Self {
        let text = cause.to_string();
        let reason = text.split(" (os error").next().unwrap_or(&text);
        Self::new(errno_of(cause), format!("{doing}: {reason}"))
    }
}

impl From<TryReserveError> for Error {
    #[cold]
    fn from(_: TryReserveError) -> Self {
        Self::new(libc::ENOMEM, "Not enough memory")
    }
}

/// The latest message of an object, as a C string that stays at one address.
pub struct LastError(Box<[u8; 512]>);

impl Default for LastError {
    fn default() -> Self {
        Self(Box::new([0; 512]))
    }
}

impl LastError {
    pub fn set(&mut self, message: &[u8]) {
        let kept = crate::text::whole_characters(message, self.0.len() - 1);
        self.0[..kept.len()].copy_from_slice(kept);
        self.0[kept.len()] = 0;
    }

    /// Wipes the whole message, as it may quote a hidden line.
    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[..memchr::memchr(0, &*self.0).unwrap_or(0)]
    }

    pub fn as_ptr(&self) -> *const libc::c_char {
        self.0.as_ptr().cast()
    }
}
