//! The program's stdio streams.
//!
//! A `Stream` is always open: whoever makes one promises that. Input is read under the stream's own lock, and never
//! past the end of a line, so the program can go on reading where we stopped. Under glibc we look straight into the
//! stream's buffer; elsewhere we take a byte at a time.

use super::descriptor::Descriptor;
use super::glibc_file::{self, GlibcFile, IN_BACKUP};
use super::process::{errno, set_errno};
use libc::FILE;
use std::io;
use std::os::fd::{BorrowedFd, IntoRawFd};
use std::ptr::NonNull;

unsafe extern "C" {
    #[cfg(not(standard_streams_in_c))]
    #[cfg_attr(not(target_os = "linux"), link_name = "__stdinp")]
    static mut stdin: *mut FILE;
    #[cfg(not(standard_streams_in_c))]
    #[cfg_attr(not(target_os = "linux"), link_name = "__stdoutp")]
    static mut stdout: *mut FILE;
    #[cfg(standard_streams_in_c)]
    fn tecla_standard_stream(is_output: libc::c_int) -> *mut FILE;
    fn getc_unlocked(stream: *mut FILE) -> libc::c_int;
    fn flockfile(stream: *mut FILE);
    fn funlockfile(stream: *mut FILE);
}

#[derive(Clone, Copy)]
pub struct Stream(NonNull<FILE>);

/// Why `Stream::read_line` stopped.
#[derive(Debug, PartialEq, Eq)]
pub enum Stop {
    /// At a newline, or at the limit on the line's length.
    Line,
    EndOfFile,
    WouldBlock,
}

impl Stream {
    /// # Safety
    /// `stream` must be null, or stay open for as long as the result is used.
    pub unsafe fn new(stream: *mut FILE) -> Option<Self> {
        NonNull::new(stream).map(Self)
    }

    pub fn standard() -> Option<(Self, Self)> {
        // SAFETY: the C library opens stdin and stdout before `main`, and they stay open unless the program closes
        // them.
        unsafe {
            #[cfg(standard_streams_in_c)]
            let (stdin, stdout) = (tecla_standard_stream(0), tecla_standard_stream(1));
            Self::new(stdin).zip(Self::new(stdout))
        }
    }

    /// A stream for reading and writing, on a descriptor of its own that is a copy of `fd`. It is never closed.
    pub fn on_copy_of(fd: BorrowedFd) -> io::Result<Self> {
        let copy = fd.try_clone_to_owned()?.into_raw_fd();
        // SAFETY: `copy` is open and from now on is the stream's alone, and the mode is a C string.
        let stream = unsafe { libc::fdopen(copy, c"r+".as_ptr()) };
        NonNull::new(stream).map(Self).ok_or_else(io::Error::last_os_error)
    }

    /// Negative for a stream with no descriptor, such as one from `fmemopen`.
    pub fn descriptor(self) -> Descriptor {
        let saved = errno();
        // SAFETY: a `Stream` is open, which is all that fileno needs.
        let fd = unsafe { libc::fileno(self.0.as_ptr()) };
        set_errno(saved);
        Descriptor(fd)
    }

    pub fn as_raw(self) -> *mut FILE {
        self.0.as_ptr()
    }

    /// Gives `take` what `fgets` would read, given room for `limit` bytes, if all of that is in the stream's buffer.
    /// Says whether it was.
    pub fn take_buffered_line(self, limit: usize, take: impl FnOnce(&[u8])) -> bool {
        let mut stream = Locked::new(self);
        let line = stream.buffered_line(limit);
        let length = line.len();
        let is_whole = length == limit || line.ends_with(b"\n");
        if is_whole {
            take(line);
            stream.consume(length);
        }
        is_whole
    }

    /// Appends to `line` as `fgets` would, until it holds `limit` bytes. Before any read from
    /// the descriptor, `readable` is asked whether it would return at once.
    pub fn read_line(self, line: &mut Vec<u8>, limit: usize, mut readable: impl FnMut() -> bool) -> io::Result<Stop> {
        let mut stream = Locked::new(self);
        while line.len() < limit {
            let buffered = stream.buffered_line(limit - line.len());
            if !buffered.is_empty() {
                line.extend_from_slice(buffered);
                stream.consume(buffered.len());
            } else {
                match stream.next_byte(&mut readable)? {
                    Ok(byte) => line.push(byte),
                    Err(stop) => return Ok(stop),
                }
            }
            if line.last() == Some(&b'\n') {
                break;
            }
        }
        Ok(Stop::Line)
    }
}

/// A stream whose lock this thread holds.
pub(super) struct Locked(Stream);

impl Locked {
    pub(super) fn new(stream: Stream) -> Self {
        // SAFETY: a `Stream` is open, and its lock may be taken again by a thread that has it.
        unsafe { flockfile(stream.0.as_ptr()) };
        Self(stream)
    }

    fn glibc_file(&self) -> Option<NonNull<GlibcFile>> {
        if glibc_file::IS_KNOWN { Some(self.0.0.cast()) } else { None }
    }

    /// Whether the stream's buffer is known to hold a byte.
    fn has_buffered(&self) -> bool {
        let Some(file) = self.glibc_file() else { return false };
        // SAFETY: `glibc_file` gives only an open FILE of that layout, and our lock keeps other threads off it.
        let file = unsafe { file.as_ref() };
        file.bytes.read_next < file.bytes.read_end || file.flags & IN_BACKUP != 0
    }

    /// The bytes that are known to be buffered, up to the first newline and at most `limit` of them.
    fn buffered_line(&self, limit: usize) -> &[u8] {
        let Some(file) = self.glibc_file() else { return b"" };
        // SAFETY: `glibc_file` gives only an open FILE of that layout, and our lock keeps other threads off it.
        let file = unsafe { file.as_ref() };
        if file.bytes.read_next >= file.bytes.read_end {
            return b"";
        }
        // SAFETY: the bytes between the two pointers are the stream's, and stay until we read or unlock it.
        let bytes = unsafe {
            std::slice::from_raw_parts(
                file.bytes.read_next,
                file.bytes.read_end.offset_from_unsigned(file.bytes.read_next).min(limit),
            )
        };
        &bytes[..memchr::memchr(b'\n', bytes).map_or(bytes.len(), |newline| newline + 1)]
    }

    /// Passes over bytes that `buffered_line` has given.
    fn consume(&mut self, length: usize) {
        if let Some(mut file) = self.glibc_file() {
            // SAFETY: our lock keeps other threads off the FILE, and `&mut self` has ended any borrow from
            // `buffered_line`.
            let file = unsafe { file.as_mut() };
            file.bytes.read_next = file.bytes.read_next.wrapping_add(length).min(file.bytes.read_end);
        }
    }

    /// Takes a byte from the stream. `may_read` says that the stream's buffer may be empty, in which case an earlier
    /// end of file must not hide new input.
    fn getc(&self, may_read: bool) -> io::Result<Result<u8, Stop>> {
        let stream = self.0.0.as_ptr();
        // SAFETY: a `Stream` is open, and this thread holds its lock, as getc_unlocked requires.
        unsafe {
            if may_read {
                libc::clearerr(stream);
            }
            if let Ok(byte) = u8::try_from(getc_unlocked(stream)) {
                return Ok(Ok(byte));
            }
            let cause = io::Error::last_os_error();
            if libc::ferror(stream) == 0 {
                return Ok(Err(Stop::EndOfFile));
            }
            if !matches!(cause.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) {
                return Err(cause);
            }
            libc::clearerr(stream);
        }
        Ok(Err(Stop::WouldBlock))
    }

    /// The next byte, or why there is none.
    fn next_byte(&self, mut readable: impl FnMut() -> bool) -> io::Result<Result<u8, Stop>> {
        if self.has_buffered() {
            return self.getc(false);
        }
        let fd = self.0.descriptor();
        if fd.0 < 0 || readable() {
            self.getc(true)
        } else if glibc_file::IS_KNOWN {
            Ok(Err(Stop::WouldBlock))
        } else {
            // The only portable way to learn whether the buffer is empty is to try.
            fd.without_blocking(|| self.getc(true))
        }
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        // SAFETY: `Locked::new` locked the stream on this thread, and a `Locked` cannot be sent to another.
        unsafe { funlockfile(self.0.0.as_ptr()) };
    }
}

impl io::Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: a `Stream` is open, and the pointer and the length are those of the slice `bytes`.
        match unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.0.as_ptr()) } {
            0 if !bytes.is_empty() => Err(io::Error::last_os_error()),
            written => Ok(written),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        // SAFETY: a `Stream` is open, which is all that fflush needs.
        super::checked(unsafe { libc::fflush(self.0.as_ptr()) })?;
        Ok(())
    }
}
