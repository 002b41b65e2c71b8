//! The history files of other editors: reading their lines, and writing entries in their formats.
//!
//! `Format::read` turns one line of a file into a `Piece`, and the loader joins the pieces into records. Its only
//! memory between lines is whether an entry has been left open. What `Format::write` writes, its own tool can read.

use super::format::{Header, own_header, parse_readline_time, write_entry};
use crate::sys::time::{CivilTime, Clock};
use crate::text::memory;
use std::io::{self, Write};

pub const LIBEDIT_MARK: &[u8] = b"_HiStOrY_V2_";
pub const RUSTYLINE_MARK: &[u8] = b"#V2";
/// What any format adds to a row, apart from the comment prefix.
const LONGEST_HEADER: usize = 48;
/// In zsh's files, this byte says that the next has had a bit flipped.
const ZSH_META: u8 = 0x83;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Libtecla,
    /// Bare lines, as readline writes them.
    Plain,
    /// Lines under their times. With `has_rows`, an entry runs to the next time, as under bash's `lithist`.
    Bash {
        has_rows: bool,
    },
    Tcsh,
    /// With `keeps_newlines`, each entry ends in one, which libedit leaves out when it recalls the entry.
    Libedit {
        keeps_newlines: bool,
    },
    Zsh {
        has_times: bool,
    },
    Fish,
    PromptToolkit,
    Rustyline,
}

fn number(digits: &[u8]) -> Option<i64> {
    // `parse` alone would take a sign.
    if !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Splits `: 1700000000:0;ls`.
pub fn zsh_entry(line: &[u8]) -> Option<(i64, &[u8])> {
    let rest = line.strip_prefix(b": ")?;
    let (fields, text) = rest.split_at(memchr::memchr(b';', rest)?);
    let (time, duration) = fields.split_at(memchr::memchr(b':', fields)?);
    let _duration = number(&duration[1..])?;
    Some((number(time)?, &text[1..]))
}

/// Reads `# 2024-05-06 07:08:09.123456`.
pub fn prompt_toolkit_time(line: &[u8], clock: &mut Clock) -> Option<i64> {
    let stamp = line.strip_prefix(b"# ")?.get(..19)?;
    if stamp[4] != b'-' || stamp[13] != b':' {
        return None;
    }
    let field = |at: usize, length: usize| number(&stamp[at..at + length]).map(|value| value as u32);
    let (year, month, day) = (field(0, 4)?, field(5, 2)?, field(8, 2)?);
    Some(clock.instant(CivilTime {
        year,
        month,
        day,
        hour: field(11, 2)?,
        minute: field(14, 2)?,
        second: field(17, 2)?,
    }))
}

/// Undoes `\n` and `\\`, and for libedit the other escapes of vis(3).
fn unescape(mut text: &[u8], is_vis: bool) -> Vec<u8> {
    let control = |letter: u8| letter ^ 0x40;
    let mut plain = Vec::with_capacity(text.len());
    while let Some(&first) = text.first() {
        let (byte, length) = match *text {
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            _ if !is_vis => (first, 1),
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
                ((high - b'0') << 6 | (middle - b'0') << 3 | (low - b'0'), 4)
            }
            [b'\\', b'M', b'-', letter, ..] => (letter | 0x80, 4),
            [b'\\', b'M', b'^', letter, ..] => (control(letter) | 0x80, 4),
            [b'\\', b'^', letter, ..] => (control(letter), 3),
            _ => (first, 1),
        };
        if byte != 0 {
            plain.push(byte);
        }
        text = &text[length..];
    }
    plain
}

pub fn is_escaped_by_zsh(byte: u8) -> bool {
    (ZSH_META..=0xa2).contains(&byte)
}

/// zsh adds a blank to an entry that ends in a backslash and any blanks, so that the entry does not seem to go on.
fn ends_in_backslash_and_blanks(text: &[u8]) -> bool {
    text.iter().rfind(|&&byte| byte != b' ') == Some(&b'\\')
}

/// Undoes zsh's escaping of bytes, and drops NULs.
pub fn without_zsh_meta(text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    let mut bytes = text.iter().copied();
    while let Some(mut byte) = bytes.next() {
        if byte == ZSH_META {
            let Some(escaped) = bytes.next() else { break };
            byte = escaped ^ 0x20;
        }
        if byte != 0 {
            plain.push(byte);
        }
    }
    // Text editors and converters write `ZSH_META` as part of a character.
    let is_unescaped = plain.len() < text.len() && str::from_utf8(text).is_ok() && str::from_utf8(&plain).is_err();
    if is_unescaped { text.into() } else { plain }
}

/// What one line of another editor's file says.
pub enum Piece {
    Nothing,
    /// The line belongs to the next entry, and may give its time.
    Lead(Option<i64>),
    /// The line belongs to the entry before, and may give its time.
    Note(Option<i64>),
    Row {
        time: Option<i64>,
        text: Vec<u8>,
        continues: bool,
    },
}

impl Format {
    /// Reads a line. `is_carried_on` says that the one before has left an entry open. `None` for
    /// the formats that are libtecla's, or are that with parts left out.
    #[inline]
    pub fn read(self, line: &[u8], is_carried_on: &mut bool, clock: &mut Clock) -> Option<Piece> {
        let row = |text: Vec<u8>| Piece::Row { time: None, text, continues: false };
        Some(match self {
            Self::Libtecla | Self::Plain | Self::Bash { has_rows: false } | Self::Tcsh => return None,
            Self::Bash { has_rows: true } => match parse_readline_time(line) {
                Some(time) => {
                    *is_carried_on = true;
                    Piece::Lead(Some(time))
                }
                None if !*is_carried_on && line.trim_ascii().is_empty() => Piece::Nothing,
                None => Piece::Row { time: None, text: line.into(), continues: *is_carried_on },
            },
            Self::Libedit { .. } | Self::Rustyline
                if matches!(line.trim_ascii(), b"" | LIBEDIT_MARK | RUSTYLINE_MARK) =>
            {
                Piece::Nothing
            }
            Self::Libedit { .. } => row(unescape(line, true)),
            Self::Rustyline => row(unescape(line, false)),
            Self::Fish => match line.strip_prefix(b"- cmd: ") {
                Some(text) => row(unescape(text, false)),
                None if line.starts_with(b" ") => {
                    Piece::Note(line.trim_ascii().strip_prefix(b"when: ").and_then(number))
                }
                None => Piece::Nothing,
            },
            Self::PromptToolkit => {
                let continues = *is_carried_on;
                *is_carried_on = line.starts_with(b"+");
                match (line.strip_prefix(b"+"), prompt_toolkit_time(line, clock)) {
                    (Some(text), _) => Piece::Row { time: None, text: text.into(), continues },
                    (None, None) if !line.is_empty() => Piece::Nothing,
                    (None, time) => Piece::Lead(time),
                }
            }
            Self::Zsh { .. } if line.is_empty() && !*is_carried_on => Piece::Nothing,
            Self::Zsh { .. } => zsh_row(line, is_carried_on),
        })
    }

    /// The text of an entry, less the newlines that its tool leaves at the end.
    #[inline]
    pub fn without_padding(self, mut text: &[u8]) -> &[u8] {
        match self {
            Self::Libedit { .. } => text.strip_suffix(b"\n").unwrap_or(text),
            Self::Bash { .. } => {
                while let Some(shorter) = text.strip_suffix(b"\n") {
                    text = shorter;
                }
                text
            }
            Self::Libtecla
            | Self::Plain
            | Self::Tcsh
            | Self::Zsh { .. }
            | Self::Fish
            | Self::PromptToolkit
            | Self::Rustyline => text,
        }
    }

    /// Whether an entry is sure to start at `line`, given only the line before it.
    pub fn starts_entry(self, before: &[u8], line: &[u8], comment: &[u8], clock: &mut Clock) -> bool {
        let [before, line] = [before, line].map(|line| line.strip_suffix(b"\r").unwrap_or(line));
        match self {
            Self::Libtecla => {
                // After a header, even a line that looks like one is an entry.
                let follows_text = own_header(before, comment, clock).is_none() && !before.trim_ascii().is_empty();
                follows_text && own_header(line, comment, clock).is_some_and(|header| !header.continues)
            }
            Self::Bash { has_rows: true } => parse_readline_time(line).is_some(),
            Self::Plain | Self::Bash { has_rows: false } | Self::Tcsh => {
                !before.starts_with(b"#") && !before.trim_ascii().is_empty()
            }
            Self::Libedit { .. } | Self::Rustyline => true,
            Self::Zsh { .. } => !before.ends_with(b"\\"),
            Self::Fish => line.starts_with(b"- cmd: "),
            Self::PromptToolkit => before.starts_with(b"+") && !line.starts_with(b"+"),
        }
    }

    /// Whether an entry of several rows is read back as one.
    pub fn has_rows(self) -> bool {
        !matches!(self, Self::Plain | Self::Bash { has_rows: false } | Self::Tcsh)
    }

    /// What an empty file starts with.
    pub fn preamble(self) -> Vec<u8> {
        match self {
            Self::Libedit { .. } => [LIBEDIT_MARK, b"\n"].concat(),
            Self::Rustyline => [RUSTYLINE_MARK, b"\n"].concat(),
            Self::Libtecla
            | Self::Plain
            | Self::Bash { .. }
            | Self::Tcsh
            | Self::Zsh { .. }
            | Self::Fish
            | Self::PromptToolkit => Vec::new(),
        }
    }

    /// The most bytes that `write` can add for `text`.
    #[inline]
    pub fn most_bytes(self, comment: &[u8], text: &[u8]) -> usize {
        // Most entries have one row, and on a short text it is much quicker to look for a newline than to count them.
        let has_newline = memchr::memchr(b'\n', text).is_some();
        let rows = if has_newline { memchr::memchr_iter(b'\n', text).count() + 1 } else { 1 };
        let is_escaped = |byte: &&u8| !byte.is_ascii_alphanumeric();
        let escapes = if self == Self::Libtecla { 0 } else { text.iter().filter(is_escaped).count() };
        text.len() + 3 * escapes + rows * (comment.len() + LONGEST_HEADER)
    }

    /// Appends an entry. Only libtecla's format has groups, or can go on with an entry later.
    pub fn write(
        self,
        comment: &[u8],
        header: Header,
        text: &[u8],
        clock: &mut Clock,
        out: &mut Vec<u8>,
    ) -> io::Result<()> {
        if !memory::grow(out, self.most_bytes(comment, text)) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        if self == Self::Libtecla {
            write_entry(comment, header, text, clock, out);
            return Ok(());
        }
        self.write_lead(header.time, text, clock, out)?;
        for &byte in text {
            match (self, byte) {
                (Self::Libedit { .. }, ..=b' ' | b'\\' | 0x7f) => write!(out, "\\{byte:03o}")?,
                (Self::Fish | Self::Rustyline, b'\\') => out.extend(b"\\\\"),
                (Self::Fish | Self::Rustyline, b'\n') => out.extend(b"\\n"),
                (Self::PromptToolkit, b'\n') => out.extend(b"\n+"),
                (Self::Zsh { .. }, b'\n') => out.extend(b"\\\n"),
                (Self::Zsh { .. }, _) if is_escaped_by_zsh(byte) => out.extend([ZSH_META, byte ^ 0x20]),
                _ => out.push(byte),
            }
        }
        match self {
            Self::Fish => writeln!(out, "\n  when: {}", header.time.max(0)),
            Self::Zsh { .. } if ends_in_backslash_and_blanks(text) => writeln!(out, " "),
            Self::Libedit { keeps_newlines: true } => writeln!(out, "\\012"),
            Self::Libtecla
            | Self::Plain
            | Self::Bash { .. }
            | Self::Tcsh
            | Self::Libedit { keeps_newlines: false }
            | Self::Zsh { .. }
            | Self::PromptToolkit
            | Self::Rustyline => writeln!(out),
        }
    }

    /// Writes what comes before the text. `time` is negative if it is unknown.
    fn write_lead(self, time: i64, text: &[u8], clock: &mut Clock, out: &mut Vec<u8>) -> io::Result<()> {
        match self {
            Self::Bash { .. } if time >= 0 => writeln!(out, "#{time:010}"),
            Self::Tcsh => writeln!(out, "#+{:010}", time.max(0)),
            Self::Zsh { has_times: true } if time >= 0 => write!(out, ": {time}:0;"),
            // A colon would pass for the start of a time.
            Self::Zsh { .. } if text.starts_with(b":") => write!(out, "\\"),
            Self::Fish => write!(out, "- cmd: "),
            Self::PromptToolkit => match clock.local(time.max(0)) {
                Some(CivilTime { year, month, day, hour, minute, second }) => {
                    write!(out, "\n# {year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}\n+")
                }
                None => write!(out, "\n+"),
            },
            Self::Libtecla
            | Self::Plain
            | Self::Bash { .. }
            | Self::Libedit { .. }
            | Self::Zsh { .. }
            | Self::Rustyline => Ok(()),
        }
    }
}

fn zsh_row(line: &[u8], is_carried_on: &mut bool) -> Piece {
    let continues = *is_carried_on;
    *is_carried_on = line.ends_with(b"\\");
    let (time, text) = match zsh_entry(line) {
        _ if continues => (None, line),
        Some((time, text)) => (Some(time), text),
        None if line.starts_with(b"\\:") => (None, &line[1..]),
        None => (None, line),
    };
    // The last byte is the backslash that continues the entry, or the blank that keeps one from doing so.
    let text = if ends_in_backslash_and_blanks(text) { &text[..text.len() - 1] } else { text };
    Piece::Row { time, text: without_zsh_meta(text), continues }
}

#[cfg(test)]
mod tests {
    use super::Format::*;
    use super::*;

    const WITH_ROWS: [Format; 7] = [
        Libtecla,
        Bash { has_rows: true },
        Libedit { keeps_newlines: true },
        Zsh { has_times: true },
        Fish,
        PromptToolkit,
        Rustyline,
    ];

    fn written(format: Format, comment: &str, text: &str) -> Vec<u8> {
        let (header, mut bytes) = (Header { time: 1_700_000_000, group: u32::MAX, continues: false }, Vec::new());
        format.write(comment.as_bytes(), header, text.as_bytes(), &mut Clock::new(), &mut bytes).unwrap();
        bytes
    }

    /// The offsets after the first line at which `starts_entry` holds.
    fn found_starts(format: Format, file: &[u8]) -> Vec<usize> {
        let lines = Vec::from_iter(file.strip_suffix(b"\n").unwrap().split(|&byte| byte == b'\n'));
        let (mut starts, mut offset) = (Vec::new(), 0);
        for pair in lines.windows(2) {
            offset += pair[0].len() + 1;
            if format.starts_entry(pair[0], pair[1], b"#", &mut Clock::new()) {
                starts.push(offset);
            }
        }
        starts
    }

    #[test]
    fn the_start_of_an_entry_is_found_and_a_further_row_is_not_taken_for_one() {
        for format in WITH_ROWS.into_iter().chain([Plain, Tcsh]) {
            let rows = if format.has_rows() { "one\n\n# ? 0\n- cmd: two\nthree" } else { "one" };
            let [first, second, third] = ["first", rows, "last"].map(|text| written(format, "#", text));
            let starts = [first.len(), first.len() + second.len()];
            assert_eq!(found_starts(format, &[first, second, third].concat()), starts, "{format:?}");
        }
    }

    #[test]
    fn a_blank_line_may_hide_a_header_so_no_entry_is_sure_to_start_after_it() {
        assert_eq!(found_starts(Libtecla, b"# ? 0\n\n# ? 0\n"), []);
        assert_eq!(found_starts(Tcsh, b"#+1700000000\n\nls\n"), []);
    }

    #[test]
    fn no_entry_takes_more_than_the_most_bytes() {
        for format in WITH_ROWS {
            for comment in ["", &"#".repeat(100)] {
                for text in ["a", " ", "\\", "Ç", "a\n"].map(|piece| piece.repeat(300)) {
                    let most = format.most_bytes(comment.as_bytes(), text.as_bytes());
                    assert!(written(format, comment, &text).len() <= most, "{format:?} {text:?}");
                }
            }
        }
    }
}
