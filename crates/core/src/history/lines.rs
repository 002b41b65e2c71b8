//! Splitting a history file into lines, and saying where in the file each one is.
//!
//! A "line" here is a line of the file, which may be a header or a row. The file is read a chunk at a time, and only a
//! line that spans chunks is copied. A line of more than `HISTORY_LINE_BYTES` is passed over, so memory stays bounded.

use crate::limits::{HISTORY_LINE_BYTES, HISTORY_SKIPPED_BYTES};
use crate::text::memory;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

const CHUNK_BYTES: usize = 64 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub enum Line<'a> {
    /// A line without its newline, and its place with it.
    Text(&'a [u8], Range<u64>),
    /// The lines that follow may hold NUL bytes, or cannot. This saves looking at each.
    MayHoldNul(bool),
    /// A line was passed over for its length.
    TooLong,
}

type Visitor<'a> = &'a mut dyn FnMut(Line) -> io::Result<()>;

/// Shows `visit` each line of `source`.
///
/// A lone CR ends every line of a file that has no newline, or whose first line up to a CR `is_header`.
pub fn for_each_line(
    source: &mut dyn Read,
    is_header: &mut dyn FnMut(&[u8]) -> bool,
    visit: Visitor,
) -> io::Result<()> {
    memory::check_room(2 * CHUNK_BYTES)?;
    let mut source = BufReader::with_capacity(CHUNK_BYTES, source);
    let mut give = |text: &[u8], place: Range<u64>, visit: Visitor| {
        if place.start > 0 { visit(Line::Text(text, place)) } else { first_line(text, place.end, is_header, visit) }
    };
    // The start of the present line, if earlier chunks had it, unless that is too long to keep.
    let mut begun = Some(Vec::new());
    let mut line_start = 0;
    let mut chunk_start = 0;
    let mut had_nul = false;
    loop {
        let chunk = source.fill_buf()?;
        if chunk.is_empty() {
            if let Some(last) = begun
                && !last.is_empty()
            {
                give(&last, line_start..chunk_start, visit)?;
            }
            return Ok(());
        }
        had_nul = (had_nul && line_start < chunk_start) || memchr::memchr(0, chunk).is_some();
        visit(Line::MayHoldNul(had_nul))?;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', chunk) {
            let place = line_start..chunk_start + end as u64 + 1;
            line_start = place.end;
            if place.start >= chunk_start {
                give(&chunk[start..end], place, visit)?;
            } else if let Some(mut line) = begun.replace(Vec::new()) {
                line.try_reserve_exact(end)?;
                line.extend_from_slice(&chunk[..end]);
                give(&line, place, visit)?;
            }
            start = end + 1;
        }
        let length = chunk.len();
        chunk_start += length as u64;
        let begun_bytes = chunk_start - line_start;
        if begun_bytes > HISTORY_SKIPPED_BYTES {
            return Err(io::Error::other("it has a line of more than 1 GiB"));
        }
        if begun_bytes > HISTORY_LINE_BYTES as u64 && begun.is_some() {
            begun = None;
            visit(Line::TooLong)?;
        } else if let Some(line) = &mut begun {
            line.try_reserve(length - start)?;
            line.extend_from_slice(&chunk[start..]);
        }
        source.consume(length);
    }
}

/// Visits a file's first line without its byte order mark, and in parts if lone CRs end the file's lines.
fn first_line(whole: &[u8], end: u64, is_header: &mut dyn FnMut(&[u8]) -> bool, visit: Visitor) -> io::Result<()> {
    let text = whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(whole);
    let mut start = (whole.len() - text.len()) as u64;
    let lacks_newline = whole.len() as u64 == end;
    let returns_end_lines = match memchr::memchr(b'\r', text) {
        Some(at) if at + 1 < text.len() => lacks_newline || is_header(&text[..at]),
        _ => false,
    };
    if !returns_end_lines {
        return visit(Line::Text(text, start..end));
    }
    for line in text.split(|&byte| byte == b'\r') {
        let next = end.min(start + line.len() as u64 + 1);
        visit(Line::Text(line, start..next))?;
        start = next;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(mut file: &[u8]) -> Vec<(usize, Range<u64>)> {
        let mut found = Vec::new();
        let mut note = |line: Line| {
            match line {
                Line::Text(text, place) => found.push((text.len(), place)),
                Line::TooLong => found.push((usize::MAX, 0..0)),
                Line::MayHoldNul(_) => {}
            }
            Ok(())
        };
        for_each_line(&mut file, &mut |_| false, &mut note).unwrap();
        found
    }

    #[test]
    fn every_line_has_its_place_and_one_that_is_too_long_is_passed_over() {
        assert_eq!(lines("\u{feff}ab\n\nc".as_bytes()), [(2, 3..6), (0, 6..7), (1, 7..8)]);
        assert_eq!(lines(b"ab\rc\r"), [(2, 0..3), (1, 3..5), (0, 5..5)]);
        for (length, first) in [(CHUNK_BYTES, (CHUNK_BYTES, 0..CHUNK_BYTES as u64 + 1)), (17 << 20, (usize::MAX, 0..0))]
        {
            let file = [&vec![b'x'; length][..], b"\nnext\n"].concat();
            assert_eq!(lines(&file), [first, (4, length as u64 + 1..length as u64 + 6)]);
        }
    }
}
