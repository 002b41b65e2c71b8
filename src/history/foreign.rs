//! The history files of other editors: knowing one by its start, reading it, and writing in its format.

use super::format::{Header, parse_foreign_header, parse_header, parse_readline_time, write_entry};
use crate::sys::time::{CivilTime, Clock};
use crate::text::memory;
use std::io::{self, Write};

const LIBEDIT_MARK: &[u8] = b"_HiStOrY_V2_";
const RUSTYLINE_MARK: &[u8] = b"#V2";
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
    /// The same, each under its time.
    Bash,
    Tcsh,
    Libedit,
    Zsh,
    Fish,
    PromptToolkit,
    Rustyline,
}

fn number(digits: &[u8]) -> Option<i64> {
    str::from_utf8(digits).ok().filter(|_| digits.iter().all(u8::is_ascii_digit))?.parse().ok()
}

/// Splits `: 1700000000:0;ls`.
fn zsh_entry(line: &[u8]) -> Option<(i64, &[u8])> {
    let rest = line.strip_prefix(b": ")?;
    let (fields, text) = rest.split_at(memchr::memchr(b';', rest)?);
    let (time, duration) = fields.split_at(memchr::memchr(b':', fields)?);
    number(&duration[1..]).and(number(time)).map(|time| (time, &text[1..]))
}

/// Reads `# 2024-05-06 07:08:09.123456`.
fn prompt_toolkit_time(line: &[u8], clock: &mut Clock) -> Option<i64> {
    let stamp = line.strip_prefix(b"# ")?.get(..19).filter(|stamp| stamp[4] == b'-' && stamp[13] == b':')?;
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
    let (mut plain, control) = (Vec::with_capacity(text.len()), |letter: u8| letter ^ 0x40);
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
        plain.extend((byte != 0).then_some(byte));
        text = &text[length..];
    }
    plain
}

fn without_zsh_meta(text: &[u8]) -> Vec<u8> {
    let mut bytes = text.iter().copied();
    let plain = std::iter::from_fn(|| {
        bytes.next().and_then(|byte| if byte == ZSH_META { Some(bytes.next()? ^ 0x20) } else { Some(byte) })
    });
    let plain: Vec<u8> = plain.filter(|&byte| byte != 0).collect();
    // Text editors and converters write that byte as part of a character.
    let is_unescaped = plain.len() < text.len() && str::from_utf8(text).is_ok() && str::from_utf8(&plain).is_err();
    if is_unescaped { text.into() } else { plain }
}

/// What one line of another editor's file says.
pub enum Piece {
    Nothing,
    /// The time of the next entry.
    Time(i64),
    /// The time of the entry before.
    LateTime(i64),
    Row {
        time: Option<i64>,
        text: Vec<u8>,
        continues: bool,
    },
}

impl Format {
    /// Judges a file by its first few kilobytes.
    pub fn of(start: &[u8], comment: &[u8]) -> Self {
        let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
        let lines = start.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
        let (mut clock, first) = (Clock::new(), lines.clone().next().unwrap_or_default());
        let mut is_header = |line: &[u8]| {
            let own = line.strip_prefix(comment.trim_ascii_start()).and_then(|fields| parse_header(fields, &mut clock));
            own.or_else(|| parse_foreign_header(line, &mut clock)).is_some()
        };
        match first {
            LIBEDIT_MARK => Self::Libedit,
            RUSTYLINE_MARK => Self::Rustyline,
            _ if first.is_empty() || lines.clone().take(64).any(&mut is_header) => Self::Libtecla,
            _ if first.starts_with(b"- cmd: ") => Self::Fish,
            _ if prompt_toolkit_time(first, &mut Clock::new()).is_some() => Self::PromptToolkit,
            // The option that adds the times may have been switched on later.
            _ if lines.clone().any(|line| zsh_entry(line).is_some()) => Self::Zsh,
            _ if parse_readline_time(first).is_none() => Self::Plain,
            _ if first.starts_with(b"#+") => Self::Tcsh,
            _ => Self::Bash,
        }
    }

    /// Reads a line. `is_carried_on` says that the one before has left an entry open. `None` for
    /// the formats that are libtecla's, or are that with parts left out.
    pub fn read(self, line: &[u8], is_carried_on: &mut bool, clock: &mut Clock) -> Option<Piece> {
        let row = |text: Vec<u8>| Piece::Row { time: None, text, continues: false };
        Some(match self {
            Self::Libtecla | Self::Plain | Self::Bash | Self::Tcsh => return None,
            Self::Libedit | Self::Rustyline if matches!(line.trim_ascii(), b"" | LIBEDIT_MARK | RUSTYLINE_MARK) => {
                Piece::Nothing
            }
            Self::Libedit | Self::Rustyline => row(unescape(line, self == Self::Libedit)),
            Self::Fish => {
                match (line.strip_prefix(b"- cmd: "), line.trim_ascii().strip_prefix(b"when: ").and_then(number)) {
                    (Some(text), _) => row(unescape(text, false)),
                    (_, time) => time.map_or(Piece::Nothing, Piece::LateTime),
                }
            }
            Self::PromptToolkit => {
                match (line.strip_prefix(b"+"), std::mem::replace(is_carried_on, line.starts_with(b"+"))) {
                    (Some(text), continues) => Piece::Row { time: None, text: text.into(), continues },
                    _ => prompt_toolkit_time(line, clock).map_or(Piece::Nothing, Piece::Time),
                }
            }
            Self::Zsh if line.is_empty() && !*is_carried_on => Piece::Nothing,
            Self::Zsh => {
                let continues = std::mem::replace(is_carried_on, line.ends_with(b"\\"));
                let (time, text) =
                    zsh_entry(line).filter(|_| !continues).map_or((None, line), |(time, text)| (Some(time), text));
                let text = &text[..text.len() - usize::from(*is_carried_on)];
                // zsh protects a backslash at the end with a blank.
                let text = text.strip_suffix(b" ").filter(|text| text.ends_with(b"\\")).unwrap_or(text);
                Piece::Row { time, text: without_zsh_meta(text), continues }
            }
        })
    }

    /// What an empty file starts with.
    pub fn preamble(self) -> Vec<u8> {
        match self {
            Self::Libedit => [LIBEDIT_MARK, b"\n"].concat(),
            Self::Rustyline => [RUSTYLINE_MARK, b"\n"].concat(),
            _ => Vec::new(),
        }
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
        let rows = memchr::memchr_iter(b'\n', text).count() + 1;
        let longest_escape = if self == Self::Libtecla { 1 } else { 4 };
        if !memory::grow(out, longest_escape * text.len() + rows * (comment.len() + LONGEST_HEADER)) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.encode(comment, header, text, clock, out);
        Ok(())
    }

    fn encode(self, comment: &[u8], header: Header, text: &[u8], clock: &mut Clock, out: &mut Vec<u8>) {
        let time = header.time.max(0);
        let _ = match self {
            Self::Libtecla => return write_entry(comment, header, text, clock, out),
            Self::Bash if header.time >= 0 => writeln!(out, "#{time:010}"),
            Self::Tcsh => writeln!(out, "#+{time:010}"),
            Self::Zsh => write!(out, ": {time}:0;"),
            Self::Fish => write!(out, "- cmd: "),
            Self::PromptToolkit => match clock.local(time) {
                Some(CivilTime { year, month, day, hour, minute, second }) => {
                    write!(out, "\n# {year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}\n+")
                }
                None => write!(out, "\n+"),
            },
            Self::Plain | Self::Bash | Self::Libedit | Self::Rustyline => Ok(()),
        };
        for &byte in text {
            match (self, byte) {
                (Self::Libedit, ..=b' ' | b'\\' | 0x7f) => drop(write!(out, "\\{byte:03o}")),
                (Self::Fish | Self::Rustyline, b'\\') => out.extend(b"\\\\"),
                (Self::Fish | Self::Rustyline, b'\n') => out.extend(b"\\n"),
                (Self::PromptToolkit, b'\n') => out.extend(b"\n+"),
                (Self::Zsh, b'\n') => out.extend(b"\\\n"),
                (Self::Zsh, ZSH_META..=0xa2) => out.extend([ZSH_META, byte ^ 0x20]),
                _ => out.push(byte),
            }
        }
        let _ = match self {
            Self::Fish => writeln!(out, "\n  when: {time}"),
            Self::Zsh if text.ends_with(b"\\") => writeln!(out, " "),
            _ => writeln!(out),
        };
    }
}
