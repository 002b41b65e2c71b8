//! The rows of an entry. A row is the text between newlines, and its range never includes one.
//!
//! Unless `Buffer::has_rows`, a newline is an ordinary character and the whole buffer is one row. Only `start_beyond`,
//! `indent_before_cursor`, `column` and `at_column`, which follow the screen, still heed it.

use crate::editor::Buffer;
use crate::text::is_space;
use std::ops::Range;

pub const TAB_COLUMNS: usize = 8;

fn start_after_newline(text: &[u8], at: usize) -> usize {
    memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1)
}

fn end_before_newline(text: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length)
}

/// The row that `at` is in, without its newline.
pub fn row(buffer: &Buffer, at: usize) -> Range<usize> {
    let text = buffer.text();
    if buffer.has_rows() { start_after_newline(text, at)..end_before_newline(text, at) } else { 0..text.len() }
}

pub fn current(buffer: &Buffer) -> Range<usize> {
    row(buffer, buffer.cursor())
}

/// The rows that `bytes` touch.
pub fn covering(buffer: &Buffer, bytes: Range<usize>) -> Range<usize> {
    row(buffer, bytes.start).start..row(buffer, bytes.end).end
}

pub fn is_start(buffer: &Buffer, at: usize) -> bool {
    at == 0 || is_end(buffer, at - 1)
}

pub fn is_end(buffer: &Buffer, at: usize) -> bool {
    buffer.text().get(at).is_none_or(|&byte| byte == b'\n' && buffer.has_rows())
}

/// `at`, or if that is past the end of a row, its last character.
pub fn on_character(buffer: &Buffer, at: usize) -> usize {
    if is_end(buffer, at) && !is_start(buffer, at) { buffer.before(at) } else { at }
}

/// The first character of the row that is not blank, or else its last.
pub fn first_character(buffer: &Buffer, at: usize) -> usize {
    on_character(buffer, first_non_blank(buffer, at))
}

/// Whether the entry has more than one row.
pub fn are_several(buffer: &Buffer) -> bool {
    current(buffer).len() < buffer.end()
}

pub fn first_non_blank(buffer: &Buffer, at: usize) -> usize {
    let row = row(buffer, at);
    row.start + buffer.text()[row].iter().take_while(|&&byte| is_space(byte)).count()
}

/// The blanks that start the cursor's row on the screen, as far as the cursor.
pub fn indent_before_cursor(buffer: &Buffer) -> Range<usize> {
    let start = start_after_newline(buffer.text(), buffer.cursor());
    start..start + buffer.text()[start..buffer.cursor()].iter().take_while(|&&byte| is_space(byte)).count()
}

/// The start of the row that is `count` above or below the cursor's, or as far as there are any.
pub fn start_beyond(buffer: &Buffer, up: bool, count: usize) -> Option<usize> {
    let (text, cursor) = (buffer.text(), buffer.cursor());
    if !buffer.shows_rows() {
        return None;
    }
    if up {
        let newline = memchr::memrchr_iter(b'\n', &text[..cursor]).take(count).last()?;
        Some(start_after_newline(text, newline))
    } else {
        let distance = memchr::memchr_iter(b'\n', &text[cursor..]).take(count).last()?;
        Some(cursor + distance + 1)
    }
}

/// The cursor's row, with up to so many above and below it.
pub fn around(buffer: &Buffer, above: usize, below: usize) -> Range<usize> {
    let start = start_beyond(buffer, true, above).unwrap_or(buffer.cursor());
    let last = start_beyond(buffer, false, below).unwrap_or(buffer.cursor());
    covering(buffer, start..last)
}

/// Each row in `bytes`, which must be whole rows.
pub fn each(buffer: &Buffer, bytes: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let next = move |last: &Range<usize>| (last.end < bytes.end).then(|| row(buffer, last.end + 1));
    std::iter::successors(Some(row(buffer, bytes.start)), next)
}

/// The column after `character`, if that starts at `column`.
fn past(buffer: &Buffer, character: &[u8], column: usize) -> usize {
    if character == b"\t" {
        (column / TAB_COLUMNS + 1) * TAB_COLUMNS
    } else {
        column + buffer.encoding().width(character)
    }
}

/// The width of `text`, which starts a row.
pub fn width(buffer: &Buffer, text: &[u8]) -> usize {
    buffer.encoding().characters(text).fold(0, |column, character| past(buffer, character, column))
}

/// The width of the text from the last newline to the cursor.
pub fn column(buffer: &Buffer) -> usize {
    width(buffer, &buffer.text()[start_after_newline(buffer.text(), buffer.cursor())..buffer.cursor()])
}

/// The place at `column` of the row that starts at `start`, or else its end.
pub fn at_column(buffer: &Buffer, start: usize, column: usize) -> usize {
    let (mut at, mut reached) = (start, 0);
    for character in buffer.encoding().characters(&buffer.text()[start..]).take_while(|&character| character != b"\n") {
        reached = past(buffer, character, reached);
        if reached > column {
            break;
        }
        at += character.len();
    }
    at
}

/// What the program's callbacks may see of the text around `at`: no more than a line of its own could be.
pub fn programs_part(buffer: &Buffer, at: usize) -> Option<Range<usize>> {
    let is_whole = buffer.is_multiline() && buffer.end() <= buffer.line_limit();
    let part = if is_whole { 0..buffer.end() } else { row(buffer, at) };
    (part.len() <= buffer.line_limit()).then_some(part)
}

/// The most bytes in a row. A full line comes without its newline, so the program would join the next to it.
pub fn limit(buffer: &Buffer) -> usize {
    buffer.line_limit() - usize::from(are_several(buffer))
}

/// The part of each row in `bytes` that is past the limit.
pub fn excesses(buffer: &Buffer, bytes: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let limit = limit(buffer);
    let too_long = each(buffer, bytes).filter(move |row| row.len() > limit);
    too_long.map(move |row| buffer.encoding().floor(buffer.text(), row.start + limit)..row.end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_crossed_in_the_same_column() {
        let buffer = Buffer::showing("日本\nab|c\nx");
        let beyond = |up| start_beyond(&buffer, up, 9).map(|start| at_column(&buffer, start, column(&buffer)));
        assert_eq!(([true, false].map(beyond), current(&buffer)), ([Some(3), Some(12)], 7..10));
        assert_eq!(start_beyond(&Buffer::showing("a|b"), true, 1), None);
    }
}
