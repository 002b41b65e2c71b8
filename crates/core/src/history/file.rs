//! Loading and saving a whole history file.
//!
//! Loading takes every entry that can be read, and reports the first damage. Saving leaves the file whole, old or new,
//! and never writes a private entry.

use super::format::Header;
use super::judge::{judge, read_head};
use super::loader::{Problem, Sink};
use super::{Entry, Format, HistoryBuffer, read_records};
use crate::error::{Error, Result};
use crate::limits::HISTORY_STREAM_BYTES;
use crate::sys::time::Clock;
use crate::sys::{files, replace};
use crate::text::quoted;
use std::fs::File;
use std::io::{self, Read, Seek};

/// A file is written in pieces of this size. Fresh memory for a whole file would cost as much as formatting it.
pub const PIECE_BYTES: usize = 256 << 10;

/// The program's lines, and a way to get all the rows of an entry by its id.
pub type Lines<'a> = (&'a HistoryBuffer, &'a dyn Fn(u64) -> Option<&'a [u8]>);

pub fn check_comment(comment: &[u8]) -> Result<()> {
    if comment.contains(&b'\n') { Err(Error::invalid("The comment prefix holds a newline")) } else { Ok(()) }
}

/// Gives the newest `max_lines` lines to `sink`, as the pieces of a file. An entry whose first line is
/// among them goes whole, with its blank rows.
pub fn serialise(
    (history_buffer, rows_of): Lines,
    (format, comment): (Format, &[u8]),
    max_lines: Option<usize>,
    sink: replace::Sink,
) -> io::Result<()> {
    let skipped = history_buffer.lines().count().saturating_sub(max_lines.unwrap_or(usize::MAX));
    let mut lines = history_buffer.lines().entries_from(0).skip(skipped).peekable();
    let mut piece = format.preamble();
    let mut clock = Clock::new();
    let mut previous_entry = None;
    while let Some(line) = lines.next() {
        let link = history_buffer.link(line.id);
        let is_further_row = |next: &Entry| {
            let next = history_buffer.link(next.id);
            next.continues && next.entry == link.entry
        };
        let mut text = line.text;
        if !link.continues
            && lines.peek().is_some_and(is_further_row)
            && let Some(rows) = rows_of(link.entry)
        {
            text = rows;
            while lines.next_if(is_further_row).is_some() {}
        }
        if link.is_private {
            continue;
        }
        let continues = link.continues && previous_entry == Some(link.entry);
        previous_entry = Some(link.entry);
        let header = Header { time: line.time, group: line.group, continues };
        format.write(comment, header, text, &mut clock, &mut piece)?;
        if piece.len() >= PIECE_BYTES {
            sink(&piece)?;
            piece.clear();
        }
    }
    sink(&piece)
}

pub fn save(lines: Lines, path: &[u8], style: (Format, &[u8]), max_lines: Option<usize>) -> Result<()> {
    check_comment(style.1)?;
    replace::write_file(files::path(path), &|sink| serialise(lines, style, max_lines, sink))
        .map_err(|cause| Error::system(&format!("Cannot save the history in {}", quoted(path)), &cause))
}

pub fn cannot_read(path: &[u8], cause: &io::Error) -> Error {
    Error::system(&format!("Cannot read {}", quoted(path)), cause)
}

pub fn bad_line(path: &[u8], (line, cause): Problem) -> Error {
    Error::new(cause.errno, format!("{}:{line}: {}", quoted(path), cause.message))
}

/// Opens a file for `load`, and says whether it is regular. One that does not exist is `None`.
pub fn open(path: &[u8], comment: &[u8]) -> Result<Option<(File, bool)>> {
    check_comment(comment)?;
    match files::open_to_read(path) {
        Err(cause) if files::is_missing(&cause) => Ok(None),
        Err(cause) => Err(cannot_read(path, &cause)),
        Ok(opened) => Ok(Some(opened)),
    }
}

/// Gives `sink` every entry that can be read, and says in `format` what they were in. The error, if any, names the
/// first bad line.
pub fn load(
    (mut file, is_regular): (File, bool),
    path: &[u8],
    comment: &[u8],
    format: &mut Format,
    sink: Sink,
) -> Result<()> {
    let mut read = || -> io::Result<(Option<Problem>, bool)> {
        if is_regular {
            *format = judge(&mut file, path, comment)?.unwrap_or_default();
            file.rewind()?;
            return Ok((read_records(&mut file, comment, *format, sink)?, false));
        }
        // A pipe can be read only once, so it is judged by its start.
        let mut rest = (&file).take(HISTORY_STREAM_BYTES as u64);
        let head = read_head(&mut rest)?;
        *format = judge(&mut &head[..], path, comment)?.unwrap_or_default();
        let problem = read_records(&mut (&head[..]).chain(&mut rest), comment, *format, sink)?;
        Ok((problem, rest.limit() == 0))
    };
    let (problem, is_cut_short) = read().map_err(|cause| cannot_read(path, &cause))?;
    // Where we stopped reading, the last record may look damaged though it is not.
    if let Some((line, cause)) = problem
        && (!is_cut_short || cause.errno == libc::EFBIG)
    {
        return Err(bad_line(path, (line, cause)));
    }
    if is_cut_short {
        return Err(Error::new(libc::EFBIG, format!("{}: stopped after 128 MiB from a pipe or device", quoted(path))));
    }
    Ok(())
}
