//! Readline's history files: a line for each entry, and before it perhaps a line with its time, such as `#1700000000`.
//!
//! A file is replaced as all our files are, so that it is whole, old or new, whatever happens meanwhile.

use std::fs::OpenOptions;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::os::unix::fs::{FileExt, OpenOptionsExt};
use std::time::Duration;
use tecla_core::limits::HISTORY_STREAM_BYTES;
use tecla_core::sys::files::{self, Access};
use tecla_core::sys::replace;
use tecla_core::sys::write_signals::without_write_signals;

/// How long to wait for another copy that is adding to the file.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'a> {
    /// The line with the time, which starts with the comment character.
    pub stamp: Option<&'a [u8]>,
    pub text: &'a [u8],
}

fn is_stamp(line: &[u8], comment: Option<u8>) -> bool {
    matches!(*line, [first, b'0'..=b'9', ..] if Some(first) == comment)
}

/// The comment character that a file shows by starting with a time.
pub fn comment_of(contents: &[u8]) -> Option<u8> {
    is_stamp(contents, Some(b'#')).then_some(b'#')
}

/// The place of each line, without its ending.
fn lines(contents: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let unended = (!contents.is_empty() && !contents.ends_with(b"\n")).then_some(contents.len());
    let mut next = 0;
    memchr::memchr_iter(b'\n', contents).chain(unended).map(move |end| {
        let start = std::mem::replace(&mut next, end + 1);
        start..end - usize::from(contents[start..end].ends_with(b"\r"))
    })
}

/// Gives `take` the records in a range of lines, in which those with a time do not count. If the file starts with a
/// time and `joins_rows` is set, all the lines between two times are one entry.
pub fn parse<'a>(
    contents: &'a [u8],
    wanted: Range<usize>,
    comment: Option<u8>,
    joins_rows: bool,
    take: &mut dyn FnMut(Record<'a>) -> io::Result<()>,
) -> io::Result<()> {
    let joins_rows = joins_rows && is_stamp(contents, comment);
    let (mut stamp, mut number) = (None, 0);
    // The entry so far, which further rows may yet join.
    let mut open: Option<(Option<&[u8]>, Range<usize>)> = None;
    for place in lines(contents) {
        let line = &contents[place.clone()];
        if is_stamp(line, comment) {
            stamp = Some(line);
            continue;
        }
        number += 1;
        if !wanted.contains(&(number - 1)) {
            stamp = None;
        } else if let (Some((_, text)), None, true) = (&mut open, stamp, joins_rows) {
            text.end = if line.is_empty() { text.end } else { place.end };
        } else if !line.is_empty()
            && let Some((stamp, text)) = open.replace((stamp.take(), place))
        {
            take(Record { stamp, text: &contents[text] })?;
        }
    }
    open.map_or(Ok(()), |(stamp, text)| take(Record { stamp, text: &contents[text] }))
}

pub fn read(name: &[u8]) -> io::Result<Vec<u8>> {
    let (file, is_regular) = files::open_to_read(name)?;
    let mut contents = Vec::new();
    contents.try_reserve_exact(usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX))?;
    let most = if is_regular { u64::MAX } else { HISTORY_STREAM_BYTES as u64 };
    file.take(most).read_to_end(&mut contents)?;
    Ok(contents)
}

pub fn encode<'a>(records: impl Iterator<Item = Record<'a>>) -> io::Result<Vec<u8>> {
    let mut contents = Vec::new();
    for line in records.flat_map(|record| record.stamp.into_iter().chain([record.text])) {
        contents.try_reserve(line.len() + 1)?;
        contents.extend_from_slice(line);
        contents.push(b'\n');
    }
    Ok(contents)
}

pub fn write(name: &[u8], contents: &[u8]) -> io::Result<()> {
    replace::write_file(files::path(name), &|sink| sink(contents))
}

/// Adds to a file that exists. If the disk is full, no part of a line stays behind.
pub fn append(name: &[u8], contents: &[u8]) -> io::Result<()> {
    files::check_available()?;
    let flags = libc::O_NONBLOCK | libc::O_NOCTTY;
    let mut file = OpenOptions::new().append(true).custom_flags(flags).open(files::path(name))?;
    files::lock_within(&file, Access::Write, PATIENCE);
    let length = file.metadata()?.len();
    // Otherwise our first line would run on from the file's last.
    let mut last = *b"\n";
    if length > 0
        && !contents.is_empty()
        && let Ok((reader, true)) = files::open_to_read(name)
    {
        reader.read_exact_at(&mut last, length - 1)?;
    }
    let joint: &[u8] = if last == *b"\n" { b"" } else { b"\n" };
    let written = without_write_signals(|| file.write_all(joint).and_then(|()| file.write_all(contents)));
    if written.is_err() {
        let _ = file.set_len(length);
    }
    written
}

/// The end of `contents` that has its last `count` lines, each with its time.
pub fn tail(contents: &[u8], count: usize, comment: Option<u8>) -> &[u8] {
    let is_entry = |place: &Range<usize>| !is_stamp(&contents[place.clone()], comment);
    let Some(last_cut) = lines(contents).filter(is_entry).count().checked_sub(count.saturating_add(1)) else {
        return contents;
    };
    let rest = &contents[lines(contents).filter(is_entry).nth(last_cut).map_or(0, |place| place.end)..];
    &rest[memchr::memchr(b'\n', rest).map_or(rest.len(), |newline| newline + 1)..]
}

#[cfg(test)]
mod tests {
    use super::*;

    const STAMPED: &[u8] = b"#1\na\r\nb\n\n#2\nc";

    fn parsed(wanted: Range<usize>, joins_rows: bool) -> String {
        let mut records = Vec::new();
        let mut take = |record| {
            records.push(record);
            Ok(())
        };
        parse(STAMPED, wanted, comment_of(STAMPED), joins_rows, &mut take).unwrap();
        let spelt = |Record { stamp, text }| [stamp.unwrap_or_default(), b"<", text, b">"].concat();
        String::from_utf8(records.into_iter().flat_map(spelt).collect()).unwrap()
    }

    #[test]
    fn a_time_belongs_to_the_line_after_it() {
        assert_eq!(parsed(0..9, false), "#1<a><b>#2<c>");
        assert_eq!(parsed(0..9, true), "#1<a\r\nb>#2<c>");
        assert_eq!(parsed(1..2, false), "<b>");
        assert_eq!([0, 1, 9].map(|count| tail(STAMPED, count, Some(b'#'))), [&b""[..], b"#2\nc", STAMPED]);
    }
}
