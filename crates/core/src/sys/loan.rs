//! Lending rows to a `FILE`, so that the program's `fgets` finds them. Only glibc allows it.
//!
//! `ungetc` will not do: glibc corrupts its heap when `setbuf` or `fgetws` meets much text that was pushed back,
//! and `rewind` drops that text. Instead we point the stream's read area at the rows. To glibc they are then input
//! that it has buffered, and it never writes to them or frees them. How far the pointers have moved tells what the
//! program has read. A stream that is given a new buffer forgets its place, and then the rows count as unread.

use super::glibc_file::{Areas, GlibcFile, IN_BACKUP, LINE_BUFFERED, READ_ONLY, UNBUFFERED};
use super::stdio::{Locked, Stream};
use libc::{FILE, c_int, c_void, wchar_t};
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::ptr::null_mut;

unsafe extern "C" {
    fn fwide(stream: *mut FILE, mode: c_int) -> c_int;
    fn _IO_doallocbuf(stream: *mut FILE);
    fn _IO_wdoallocbuf(stream: *mut FILE);
    fn _IO_wsetb(stream: *mut FILE, start: *mut wchar_t, end: *mut wchar_t, is_owned: c_int);
    fn _IO_list_lock();
    fn _IO_list_unlock();
    fn _IO_iter_begin() -> *mut c_void;
    fn _IO_iter_end() -> *mut c_void;
    fn _IO_iter_next(place: *mut c_void) -> *mut c_void;
    fn _IO_iter_file(place: *mut c_void) -> *mut FILE;
}

/// Marks a stream that has the rows. Reading treats either flag as it treats both, and `setvbuf` leaves one at most.
const MARK: c_int = UNBUFFERED | LINE_BUFFERED;

/// Rows, each ending in a newline, that a stream may read. Dropping this without `end` leaks them.
pub struct Loan<T> {
    rows: ManuallyDrop<Box<T>>,
    borrower: Option<Borrower>,
}

impl<T: AsRef<[u8]>> Loan<T> {
    /// A stream that can be written to, or that has input of its own, is left alone.
    pub fn new(rows: T, stream: Option<Stream>) -> Self {
        let rows = ManuallyDrop::new(Box::new(rows));
        let borrower = match stream {
            // SAFETY: the rows are boxed, and nothing changes or frees them until `end` has taken them back.
            Some(stream) => unsafe { Borrower::lend(stream, T::as_ref(&rows)) },
            None => None,
        };
        Self { rows, borrower }
    }

    /// Gives the rows back, with the length of those that the program has read or begun.
    ///
    /// If `at_hand` is the stream that has the rows, that saves a search among all of the process's streams.
    pub fn end(self, at_hand: Option<Stream>) -> (T, usize) {
        let mut taken = 0;
        if let Some(borrower) = self.borrower {
            let mut take_back = |stream| taken = borrower.take_back(stream, T::as_ref(&self.rows));
            match at_hand {
                Some(stream) if stream.as_raw().addr() == borrower.stream => take_back(stream),
                _ => if_still_open(borrower.stream, take_back),
            }
        }
        (*ManuallyDrop::into_inner(self.rows), taken)
    }
}

/// A stream as it was before the loan. It is known by addresses, since the program may close it at any time.
struct Borrower {
    stream: usize,
    buffering_flags: c_int,
    buffer: usize,
}

impl Borrower {
    /// # Safety
    /// The rows must stay where they are, unchanged, until `take_back` is called or the stream is closed.
    unsafe fn lend(stream: Stream, rows: &[u8]) -> Option<Self> {
        let _locked = Locked::new(stream);
        let raw = stream.as_raw();
        let file = raw.cast::<GlibcFile>();
        // SAFETY: a `Stream` is open, and `_locked` keeps other threads off its fields. Its wide areas exist unless
        // `fwide` says that it is for bytes. The caller keeps the rows in place for as long as the stream points to
        // them.
        unsafe {
            let wide = if fwide(raw, 0) >= 0 { Some((*file).wide) } else { None };
            let has_input = has_unread(&(*file).bytes) || wide.is_some_and(|wide| has_unread(&*wide));
            if rows.is_empty() || has_input || (*file).flags & (READ_ONLY | IN_BACKUP) != READ_ONLY {
                return None;
            }
            // glibc assumes that a stream with input has its buffers.
            _IO_doallocbuf(raw);
            let buffering_flags = (*file).flags & MARK;
            (*file).flags |= MARK;
            if let Some(wide) = wide {
                // Being marked as unbuffered, it gets room for one wide character, and so never converts ahead.
                _IO_wsetb(raw, null_mut(), null_mut(), 0);
                _IO_wdoallocbuf(raw);
                set_main_area(&mut *wide, false, (*wide).buffer..(*wide).buffer);
            }
            set_main_area(&mut (*file).bytes, false, rows.as_ptr_range());
            Some(Self { stream: raw.addr(), buffering_flags, buffer: (*file).bytes.buffer.addr() })
        }
    }

    /// Ends the loan, and gives the length of the rows that the program has read or begun.
    ///
    /// The stream may be another one, opened at the same address. It then shows no sign of the loan, and is not
    /// changed.
    fn take_back(&self, stream: Stream, rows: &[u8]) -> usize {
        let _locked = Locked::new(stream);
        let raw = stream.as_raw();
        // SAFETY: a `Stream` is open, and a mode of 0 only asks.
        let is_wide = unsafe { fwide(raw, 0) } > 0;
        // SAFETY: this file is built only for glibc, whose FILE is a `GlibcFile`, and `_locked` keeps other threads off
        // it.
        let file = unsafe { &mut *raw.cast::<GlibcFile>() };
        let is_marked = file.flags & MARK == MARK;
        let in_backup = file.flags & IN_BACKUP != 0;
        if is_marked {
            file.flags = file.flags & !MARK | self.buffering_flags;
        }
        let buffer = file.bytes.buffer;
        let mut left = main_area(&file.bytes, in_backup && !is_wide);
        if left.end < rows.as_ptr() || left.end > rows.as_ptr_range().end {
            // The stream has read on past the rows, unless it dropped them for a new buffer.
            let has_same_buffer = buffer.addr() == self.buffer && file.flags & UNBUFFERED == 0;
            return if is_marked || (has_same_buffer && left.end != buffer) { rows.len() } else { 0 };
        }
        if is_wide && !in_backup {
            // SAFETY: a wide stream has wide areas, and `_locked` covers them too.
            let wide = unsafe { &mut *file.wide };
            if has_unread(wide) {
                // The program only looked at this character, which was converted from the start of the read area.
                wide.read_next = wide.read_end;
                left.start = file.bytes.read_start;
            }
        }
        let read = rows.len() - (left.end.addr() - left.start.addr());
        let taken = end_of_row(rows, read);
        // The rest of a row that was begun by wide reads is left for them, as it would be if it had been typed.
        let fits = taken - read <= file.bytes.buffer_end.addr() - buffer.addr();
        let rest = if is_wide && fits { &rows[read..taken] } else { b"" };
        // SAFETY: `rest` is empty unless it `fits` the stream's own buffer, which is unused while the rows are lent.
        unsafe { buffer.cast_mut().copy_from_nonoverlapping(rest.as_ptr(), rest.len()) };
        set_main_area(&mut file.bytes, in_backup && !is_wide, buffer..buffer.wrapping_add(rest.len()));
        taken
    }
}

/// Runs `work` on the stream at `address`, unless the program has closed it.
fn if_still_open(address: usize, work: impl FnOnce(Stream)) {
    // SAFETY: while glibc's list of streams is locked, those on it stay open.
    unsafe {
        _IO_list_lock();
        let mut place = _IO_iter_begin();
        while place != _IO_iter_end() && _IO_iter_file(place).addr() != address {
            place = _IO_iter_next(place);
        }
        if place != _IO_iter_end()
            && let Some(stream) = Stream::new(_IO_iter_file(place))
        {
            work(stream);
        }
        _IO_list_unlock();
    }
}

fn has_unread<T>(areas: &Areas<T>) -> bool {
    areas.read_next < areas.read_end
}

/// What is left to read, apart from what `ungetc` has pushed back.
fn main_area<T>(areas: &Areas<T>, in_backup: bool) -> Range<*const T> {
    if in_backup { areas.saved_start..areas.saved_end } else { areas.read_next..areas.read_end }
}

fn set_main_area<T>(areas: &mut Areas<T>, in_backup: bool, Range { start, end }: Range<*const T>) {
    if in_backup {
        (areas.saved_start, areas.saved_end) = (start, end);
    } else {
        (areas.read_start, areas.read_next, areas.read_end) = (start, start, end);
    }
}

/// Rounds `length` up to whole rows. A row that has been begun is the program's, as it would be from the terminal.
fn end_of_row(rows: &[u8], length: usize) -> usize {
    let Some(last) = length.checked_sub(1) else { return 0 };
    memchr::memchr(b'\n', &rows[last..]).map_or(rows.len(), |newline| last + newline + 1)
}
