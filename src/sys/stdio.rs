//! The program's stdio streams.

use super::descriptor::Descriptor;
use super::process::{errno, set_errno};
use libc::FILE;
use std::io;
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
    #[cfg(all(target_env = "gnu", target_os = "linux"))]
    fn __fpurge(stream: *mut FILE);
    fn fwide(stream: *mut FILE, mode: libc::c_int) -> libc::c_int;
    fn flockfile(stream: *mut FILE);
    fn funlockfile(stream: *mut FILE);
}

const SEES_BUFFER: bool = cfg!(all(target_env = "gnu", target_os = "linux", not(tecla_posix)));

#[derive(Clone, Copy)]
pub struct Stream(NonNull<FILE>);

/// Why `Stream::read_line` stopped.
#[derive(Debug, PartialEq, Eq)]
pub enum Stop {
    /// At a newline, or with the buffer full.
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
        // SAFETY: the C library owns these, and they outlive any use.
        unsafe {
            #[cfg(standard_streams_in_c)]
            let (stdin, stdout) = (tecla_standard_stream(0), tecla_standard_stream(1));
            Self::new(stdin).zip(Self::new(stdout))
        }
    }

    /// Negative for a stream with no descriptor, such as one from `fmemopen`.
    pub fn descriptor(self) -> Descriptor {
        let saved = errno();
        // SAFETY: the stream is open.
        let fd = unsafe { libc::fileno(self.0.as_ptr()) };
        set_errno(saved);
        Descriptor(fd)
    }

    pub fn as_raw(self) -> *mut FILE {
        self.0.as_ptr()
    }

    pub fn address(self) -> usize {
        self.0.addr().get()
    }

    /// Puts `bytes` where the stream's next reader finds them, and says whether it could. Only glibc takes so
    /// many, and tells how many are left. Writing to the stream would lose them.
    pub fn push_back(self, bytes: &[u8]) -> bool {
        let (stream, file) = (Locked::new(self), self.0.as_ptr());
        // SAFETY: the stream is open and locked. Each getc has a byte that was pushed back, so none reads.
        unsafe {
            let is_free =
                stream.head().is_some_and(|head| head.as_ref().flags & READ_ONLY != 0) && !stream.has_buffered();
            if bytes.is_empty() || !is_free || fwide(file, 0) > 0 {
                return false;
            }
            // Making the room first leaves no copy of a password in freed memory.
            let room = bytes.iter().take_while(|_| libc::ungetc(0, file) != libc::EOF).count();
            (0..room).for_each(|_| _ = getc_unlocked(file));
            room == bytes.len() && bytes.iter().rev().all(|&byte| libc::ungetc(byte.into(), file) != libc::EOF)
        }
    }

    /// How many of those bytes are left. `None` for a stream that has never been used, and so is another one.
    pub fn pushed_back(self) -> Option<usize> {
        let stream = Locked::new(self);
        // SAFETY: the stream is open and locked, and the two pointers are into one buffer.
        unsafe {
            let head = stream.head()?.as_ref();
            if head.flags & IN_BACKUP != 0 {
                Some(head.end.offset_from_unsigned(head.next))
            } else {
                (!head.buffer.is_null()).then_some(0)
            }
        }
    }

    /// Wipes and drops all but the last `length` of them.
    pub fn keep_pushed_back(self, length: usize) {
        let stream = Locked::new(self);
        // SAFETY: the stream is open and locked, and the bytes between the two pointers are its own copy.
        unsafe {
            let Some(head) = stream.head().map(|mut head| head.as_mut()).filter(|head| head.flags & IN_BACKUP != 0)
            else {
                return;
            };
            let dropped = head.end.offset_from_unsigned(head.next).saturating_sub(length);
            zeroize::Zeroize::zeroize(std::slice::from_raw_parts_mut(head.next.cast_mut(), dropped));
            head.next = head.next.add(dropped);
            #[cfg(all(target_env = "gnu", target_os = "linux"))]
            if length == 0 {
                __fpurge(self.0.as_ptr());
            }
        }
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

/// The start of glibc's `FILE`, which its `getc_unlocked` macro makes part of the ABI.
#[repr(C)]
struct Head {
    flags: libc::c_int,
    next: *const u8,
    end: *const u8,
    _others: [*const u8; 4],
    buffer: *const u8,
}

/// Set while reading what `ungetc` pushed back; the main buffer follows.
const IN_BACKUP: libc::c_int = 0x100;
const READ_ONLY: libc::c_int = 0x8;

/// A stream whose lock this thread holds.
struct Locked(Stream);

impl Locked {
    fn new(stream: Stream) -> Self {
        // SAFETY: the stream is open.
        unsafe { flockfile(stream.0.as_ptr()) };
        Self(stream)
    }

    fn head(&self) -> Option<NonNull<Head>> {
        SEES_BUFFER.then(|| self.0.0.cast())
    }

    /// Whether the stream's buffer is known to hold a byte.
    fn has_buffered(&self) -> bool {
        // SAFETY: the stream is open and locked.
        let head = self.head().map(|head| unsafe { head.as_ref() });
        head.is_some_and(|head| head.next < head.end || head.flags & IN_BACKUP != 0)
    }

    /// The bytes that are known to be buffered, up to the first newline and at most `limit` of them.
    fn buffered_line(&self, limit: usize) -> &[u8] {
        // SAFETY: the stream is open and locked.
        let Some(head) = self.head().map(|head| unsafe { head.as_ref() }) else { return b"" };
        if head.next >= head.end {
            return b"";
        }
        // SAFETY: the bytes between the two pointers are the stream's, and stay until we read or unlock it.
        let bytes =
            unsafe { std::slice::from_raw_parts(head.next, head.end.offset_from_unsigned(head.next).min(limit)) };
        &bytes[..memchr::memchr(b'\n', bytes).map_or(bytes.len(), |newline| newline + 1)]
    }

    /// Passes over bytes that `buffered_line` has given.
    fn consume(&mut self, length: usize) {
        if let Some(mut head) = self.head() {
            // SAFETY: the stream is open and locked.
            let head = unsafe { head.as_mut() };
            head.next = head.next.wrapping_add(length).min(head.end);
        }
    }

    /// `may_read` is for when the buffer may be empty: an earlier end of file must not hide new input.
    fn getc(&self, may_read: bool) -> io::Result<Result<u8, Stop>> {
        let stream = self.0.0.as_ptr();
        // SAFETY: the stream is open and locked.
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
        } else if SEES_BUFFER {
            Ok(Err(Stop::WouldBlock))
        } else {
            // The only portable way to learn whether the buffer is empty is to try.
            fd.without_blocking(|| self.getc(true))
        }
    }
}

impl Drop for Locked {
    fn drop(&mut self) {
        // SAFETY: `new` locked it.
        unsafe { funlockfile(self.0.0.as_ptr()) };
    }
}

impl io::Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the stream is open, and the bytes are readable for their length.
        match unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.0.as_ptr()) } {
            0 if !bytes.is_empty() => Err(io::Error::last_os_error()),
            written => Ok(written),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        // SAFETY: the stream is open.
        super::checked(unsafe { libc::fflush(self.0.as_ptr()) }).map(drop)
    }
}
