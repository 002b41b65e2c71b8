//! The functions that read and write history files.

use super::list::the_list;
use super::storage::{count, stamp_of_now};
use super::variables::{comment_character, writes_timestamps};
use crate::ffi::boundary::{allocated, or_else, text};
use crate::history::file::{self, Record};
use libc::{c_char, c_int};
use std::io::{self, ErrorKind};
use tecla_core::error::errno_of;
use tecla_core::sys::{files, process};

/// Runs `work` on the named file, or with NULL on the usual one. Gives 0, or the `errno` that it also sets.
///
/// # Safety
/// `name` is NULL or a string.
unsafe fn on_file(name: *const c_char, work: impl FnOnce(&[u8]) -> io::Result<()>) -> c_int {
    // SAFETY: the caller vouches for the name.
    let name = unsafe { text(name) };
    let errno = or_else(libc::EIO, || {
        let usual = || Some([&process::trusted_variable("HOME")?[..], b"/.history"].concat());
        let Some(name) = name.map(<[u8]>::to_vec).or_else(usual) else { return libc::ENOENT };
        work(&name).map_or_else(|cause| errno_of(&cause), |()| 0)
    });
    if errno != 0 {
        process::set_errno(errno);
    }
    errno
}

/// The newest `most` entries, as a file has them.
fn newest_encoded(most: usize) -> io::Result<Vec<u8>> {
    let list = the_list();
    let stamp = |index| list.stamp(index).filter(|stamp| !stamp.is_empty() && writes_timestamps());
    let record = |index| Some(Record { stamp: stamp(index), text: list.line(index)? });
    file::encode(
        (list.length().saturating_sub(most)..list.length()).filter(|&index| !list.is_private(index)).filter_map(record),
    )
}

/// Adds every line of a file to the list. Like each function for files, it takes NULL for `~/.history`, and gives 0 or
/// an errno.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn read_history(name: *const c_char) -> c_int {
    // SAFETY: the program passes NULL or a string.
    unsafe { read_history_range(name, 0, -1) }
}

/// Adds the lines of a file from the index `from` up to, but without, `to`. If `to` is less than `from`, it reads to the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn read_history_range(name: *const c_char, from: c_int, to: c_int) -> c_int {
    // An empty range reads one line, as programs have seen GNU's library do.
    let end = if to < 0 || to < from { usize::MAX } else { count(to).max(count(from) + 1) };
    let read = |name: &[u8]| {
        let (mut list, contents) = (the_list(), file::read(name)?);
        let comment = comment_character().or(file::comment_of(&contents));
        let mut add = |record: Record| {
            let is_added = list.push(record.text, record.stamp.map_or_else(|| stamp_of_now(comment), allocated));
            if is_added { Ok(()) } else { Err(ErrorKind::OutOfMemory.into()) }
        };
        file::parse(&contents, count(from)..end, comment, writes_timestamps(), &mut add)
    };
    // SAFETY: the program passes NULL or a string.
    unsafe { on_file(name, read) }
}

/// Replaces a file by the list. If that fails, the old file is still whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn write_history(name: *const c_char) -> c_int {
    // SAFETY: the program passes NULL or a string.
    unsafe { on_file(name, |name| file::write(name, &newest_encoded(usize::MAX)?)) }
}

/// Adds the newest `most` entries to a file, which must exist.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn append_history(most: c_int, name: *const c_char) -> c_int {
    // SAFETY: the program passes NULL or a string.
    unsafe { on_file(name, |name| file::append(name, &newest_encoded(count(most))?)) }
}

/// Leaves only the last `most` lines in a file, each with its time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_truncate_file(name: *const c_char, most: c_int) -> c_int {
    let truncate = |name: &[u8]| {
        if files::exists(name) && !files::is_regular(name) {
            return Err(io::Error::from_raw_os_error(libc::EINVAL));
        }
        let contents = file::read(name)?;
        // A negative number is no limit, and must not empty the file.
        let kept = file::tail(&contents, usize::try_from(most).unwrap_or(usize::MAX), comment_character());
        if kept.len() == contents.len() { Ok(()) } else { file::write(name, kept) }
    };
    // SAFETY: the program passes NULL or a string.
    unsafe { on_file(name, truncate) }
}
