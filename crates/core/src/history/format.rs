//! libtecla's format for history files, which docs/history.md describes.
//!
//! Each row of an entry takes two lines of the file: a header with the comment prefix, the local time and the group,
//! and then the text. libtecla 1.6.3 must be able to read all that is written here.

use crate::sys::time::{CivilTime, Clock};

/// What precedes an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub time: i64,
    pub group: u32,
    /// The entry is a further row of the one before. A second space before the group says so,
    /// which libtecla skips.
    pub continues: bool,
}

/// Appends `value`, with zeros before it up to `min_digits`. This is not `write!`, because saving a history writes two
/// numbers for every row.
pub fn push_decimal(value: u64, min_digits: usize, out: &mut Vec<u8>) {
    let mut digits = [b'0'; 20];
    let mut start = digits.len();
    let mut rest = value;
    // Two digits at a time, as each division has to wait for the one before.
    while rest >= 10 {
        let pair = (rest % 100) as u8;
        start -= 2;
        digits[start] += pair / 10;
        digits[start + 1] += pair % 10;
        rest /= 100;
    }
    if rest > 0 {
        start -= 1;
        digits[start] += rest as u8;
    }
    out.extend_from_slice(&digits[start.min(digits.len() - min_digits)..]);
}

/// Appends an entry, or the rest of one, as a header and a line for each of its rows.
pub fn write_entry(
    comment: &[u8],
    Header { time, group, continues }: Header,
    text: &[u8],
    clock: &mut Clock,
    out: &mut Vec<u8>,
) {
    let stamp = clock.local(time).map(|civil| {
        let date = civil.year * 10_000 + civil.month * 100 + civil.day;
        u64::from(date) * 1_000_000 + u64::from(civil.hour * 10_000 + civil.minute * 100 + civil.second)
    });
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text).chain([text.len()]) {
        out.extend_from_slice(comment);
        out.push(b' ');
        match stamp {
            Some(stamp) => push_decimal(stamp, 14, out),
            None => out.push(b'?'),
        }
        out.extend_from_slice(if start == 0 && !continues { b" " } else { b"  " });
        push_decimal(group.into(), 1, out);
        out.push(b'\n');
        out.extend_from_slice(&text[start..end]);
        out.push(b'\n');
        start = end + 1;
    }
}

/// Reads one to ten digits, and nothing else.
#[inline(always)]
fn decimal(digits: &[u8]) -> Option<u32> {
    if !(1..=10).contains(&digits.len()) {
        return None;
    }
    let mut value = 0u64;
    for &digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        value = value * 10 + u64::from(digit - b'0');
    }
    u32::try_from(value).ok()
}

/// Reads what follows the comment prefix on a header line.
pub fn parse_header(fields: &[u8], clock: &mut Clock) -> Option<Header> {
    let (time, rest) = match fields.trim_ascii() {
        [b'?', rest @ ..] => (-1, rest),
        fields => {
            let (stamp, rest) = fields.split_at_checked(14)?;
            let (date, time) = (decimal(&stamp[..8])?, decimal(&stamp[8..])?);
            let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
            let (hour, minute, second) = (time / 10_000, time / 100 % 100, time % 100);
            (clock.instant(CivilTime { year, month, day, hour, minute, second }), rest)
        }
    };
    if !rest.first().is_some_and(u8::is_ascii_whitespace) {
        return None;
    }
    let continues =
        rest.starts_with(b"  ") && rest.get(2).is_some_and(u8::is_ascii_digit) && !fields.starts_with(b"  ");
    Some(Header { time, group: decimal(rest.trim_ascii_start())?, continues })
}

/// Reads a line that is a header with this comment prefix.
pub fn own_header(line: &[u8], comment: &[u8], clock: &mut Clock) -> Option<Header> {
    parse_header(line.trim_ascii_start().strip_prefix(comment.trim_ascii_start())?, clock)
}

/// Reads a header that was written with some other comment prefix.
pub fn parse_foreign_header(line: &[u8], clock: &mut Clock) -> Option<Header> {
    let (prefix, fields) = line.split_at(memchr::memchr(b' ', line)?);
    let header = parse_header(fields, clock)?;
    // Without a time, or after a word, this is more likely an entry that happens to end in numbers.
    if header.time < 0 || prefix.iter().any(u8::is_ascii_alphanumeric) {
        return None;
    }
    Some(header)
}

/// Reads the `#1700000000` that readline can write before a line, or tcsh's `#+1700000000`.
pub fn parse_readline_time(line: &[u8]) -> Option<i64> {
    let digits = line.strip_prefix(b"#+").or(line.strip_prefix(b"#"))?;
    if digits.len() != 10 {
        return None;
    }
    decimal(digits).map(i64::from)
}
