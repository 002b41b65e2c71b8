//! Two things that programs do in tight loops, done without borrowing the session: reading a line that the input's
//! `FILE` has already buffered, and looking up a line of the history.
//!
//! A borrow costs two system calls, to block the program's signal handlers. That would be most of the time that
//! either takes. So the session says after each borrow whether the next call may go this way.

use libc::{FILE, c_char};
use std::ptr::{from_ref, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use tecla_core::driver::Session;
use tecla_core::history::{Entry, HistoryBuffer};
use tecla_core::sys::stdio::Stream;

pub struct Shortcut {
    /// The input, or null while a read has more to do than to copy a line from it.
    input: AtomicPtr<FILE>,
    /// Where the session puts every line that it returns. There is room for `limit` bytes and a NUL.
    line: *mut c_char,
    limit: usize,
    /// The program's history, or null while it has yet to be read.
    history: AtomicPtr<HistoryBuffer>,
}

impl Shortcut {
    pub fn new(session: &mut Session) -> Self {
        let limit = session.editor.buffer().line_limit();
        Self { input: AtomicPtr::new(null_mut()), line: session.report.line(), limit, history: AtomicPtr::default() }
    }

    /// The line that the last read returned.
    pub fn line(&self) -> *mut c_char {
        self.line
    }

    pub fn update(&self, session: &Session) {
        self.input.store(session.plain_input().map_or(null_mut(), Stream::as_raw), Relaxed);
        self.history
            .store(session.archive.ready_buffer().map_or(null_mut(), |buffer| from_ref(buffer).cast_mut()), Relaxed);
    }

    /// For the length of a read, in which the session is borrowed without `update`.
    pub fn close(&self) {
        self.input.store(null_mut(), Relaxed);
    }

    /// A line of the history, if it is near the one that was last looked up.
    ///
    /// # Safety
    /// The session must be alive, and no other thread may change its history while the result is used.
    pub unsafe fn look_up(&self, id: u64) -> Option<Entry<'_>> {
        // SAFETY: the pointer is from the session's latest borrow. No function that a signal handler may call changes the history.
        unsafe { self.history.load(Relaxed).as_ref() }?.already_lent(id)
    }

    /// Copies the next line to `line`, if it may be taken this way and is buffered whole. Says whether it did.
    ///
    /// # Safety
    /// The session must be alive, with its input open, and no other thread may be reading from it.
    pub unsafe fn take_line(&self) -> bool {
        // SAFETY: the caller promises that the stream is open.
        let Some(input) = (unsafe { Stream::new(self.input.load(Relaxed)) }) else { return false };
        input.take_buffered_line(self.limit, |text| {
            // SAFETY: the text has at most `limit` bytes, and only a read writes to the line.
            unsafe {
                self.line.copy_from_nonoverlapping(text.as_ptr().cast(), text.len());
                self.line.add(text.len()).write(0);
            }
        })
    }
}
