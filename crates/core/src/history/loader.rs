//! Reading the entries of a history file, whatever wrote it and however it is damaged.
//!
//! A "line" here is a line of the file. Each becomes a header, a row or nothing. The latest entry is held back until a
//! row comes that is not its own, and only then goes to the sink. Damage does not stop the reading: the first bad line
//! is reported at the end.

use super::Format;
use super::foreign::Piece;
use super::format::{Header, own_header, parse_foreign_header, parse_readline_time};
use super::lines::{Line, for_each_line};
use crate::error::{Error, Result};
use crate::limits::HISTORY_STREAM_BYTES;
use crate::sys::time::Clock;
use crate::text::{is_utf16, memory, quoted, without_marks};
use std::io::{self, Read};
use std::ops::Range;

/// An entry in a file, with all its rows. It `continues` only if its start came before what was read.
pub struct Record<'a> {
    pub header: Header,
    pub text: &'a [u8],
    /// The entry's bytes among those that were read, with its headers and notes. This means nothing in a file in UTF-16.
    pub place: Range<u64>,
}

/// Takes each record. Reading stops at an error with `ENOMEM`; any other error is a `Problem` of the present line.
pub type Sink<'a> = &'a mut dyn FnMut(Record) -> Result<()>;
/// The number of a bad line, and what is wrong with it.
pub type Problem = (usize, Error);

/// Gives `sink` every entry that can be read. The result is the first bad line, if there is one.
pub fn read_records(source: &mut dyn Read, comment: &[u8], format: Format, sink: Sink) -> io::Result<Option<Problem>> {
    let mut start = Vec::new();
    source.take(4).read_to_end(&mut start)?;
    let mut source = (&start[..]).chain(source);
    if !is_utf16(&start) {
        return Loader::new(sink, comment, format).read(&mut source);
    }
    let mut contents = Vec::new();
    source.take(HISTORY_STREAM_BYTES as u64 + 1).read_to_end(&mut contents)?;
    if contents.len() > HISTORY_STREAM_BYTES {
        return Err(io::Error::other("it is in UTF-16 and larger than 128 MiB"));
    }
    memory::check_room(3 * contents.len())?;
    Loader::new(sink, comment, format).read(&mut &without_marks(&contents)[..])
}

const UNDATED: Header = Header { time: -1, group: 0, continues: false };

fn lack_of_memory() -> io::Error {
    io::ErrorKind::OutOfMemory.into()
}

struct Loader<'a> {
    sink: Sink<'a>,
    comment: &'a [u8],
    format: Format,
    /// In another editor's file, the line before has left its entry open.
    is_carried_on: bool,
    clock: Clock,
    line_number: usize,
    /// The place of the line that is being read.
    line: Range<u64>,
    /// A header whose row has not come yet.
    header: Option<Header>,
    /// Where the lines that belong to the next entry began, if any have.
    next_start: Option<u64>,
    /// The latest header ended in CRLF. Otherwise a CR at the end of a line is part of it.
    header_had_return: bool,
    /// An empty line has come since `header`, and ends here. It is the entry if another header follows.
    empty_line_end: Option<u64>,
    /// The latest entry, held back in case further rows follow.
    held: Option<Header>,
    held_text: Vec<u8>,
    held_place: Range<u64>,
    may_hold_nul: bool,
    saw_header: bool,
    first_bare_line: Option<usize>,
    problem: Option<Problem>,
}

impl<'a> Loader<'a> {
    fn new(sink: Sink<'a>, comment: &'a [u8], format: Format) -> Self {
        Self {
            sink,
            format,
            is_carried_on: false,
            comment,
            clock: Clock::new(),
            line_number: 0,
            line: 0..0,
            header: None,
            next_start: None,
            header_had_return: false,
            empty_line_end: None,
            held: None,
            held_text: Vec::new(),
            held_place: 0..0,
            may_hold_nul: false,
            saw_header: false,
            first_bare_line: None,
            problem: None,
        }
    }

    fn read(mut self, source: &mut dyn Read) -> io::Result<Option<Problem>> {
        let comment = self.comment;
        let mut is_header = |line: &[u8]| own_header(line, comment, &mut Clock::new()).is_some();
        for_each_line(source, &mut is_header, &mut |line| match line {
            Line::Text(text, place) => {
                self.line = place;
                self.take_line(text)
            }
            Line::MayHoldNul(may_hold_nul) => {
                self.may_hold_nul = may_hold_nul;
                Ok(())
            }
            Line::TooLong => {
                self.line_number += 1;
                self.report(Error::new(libc::EFBIG, "The line is longer than 16 MiB; is this a history file?"));
                self.header = None;
                self.next_start = None;
                self.empty_line_end = None;
                self.is_carried_on = false;
                self.store_held()
            }
        })?;
        self.finish()
    }

    /// Notes what is wrong with the present line, unless an earlier line was bad too.
    fn report(&mut self, cause: Error) {
        self.problem.get_or_insert((self.line_number, cause));
    }

    fn take_line(&mut self, raw: &[u8]) -> io::Result<()> {
        self.line_number += 1;
        // Cleaning and decoding make copies of the line.
        memory::check_room(4 * raw.len())?;
        let cleaned: Vec<u8>;
        let mut raw = raw;
        if self.may_hold_nul && raw.contains(&0) {
            self.report(Error::invalid("The line holds NUL bytes"));
            cleaned = raw.iter().copied().filter(|&byte| byte != 0).collect();
            raw = &cleaned;
        }
        let line = raw.strip_suffix(b"\r").unwrap_or(raw);
        if let Some(piece) = self.format.read(line, &mut self.is_carried_on, &mut self.clock) {
            return self.take_piece(piece);
        }

        if let Some(header) = self.header {
            let text = if self.header_had_return { line } else { raw };
            if text.is_empty() {
                self.empty_line_end.get_or_insert(self.line.end);
                return Ok(());
            }
            match self.empty_line_end {
                Some(end) if own_header(line, self.comment, &mut self.clock).is_some() => {
                    self.add_row(header, b"", end)?
                }
                _ => return self.add_row(header, text, self.line.end),
            }
        }
        if line.trim_ascii().is_empty() {
            return Ok(());
        }
        self.header_had_return = line.len() < raw.len();
        self.next_start = Some(self.line.start);
        self.header = self.header_of(line);
        if self.header.is_none() {
            self.first_bare_line.get_or_insert(self.line_number);
            return self.add_row(UNDATED, line, self.line.end);
        }
        Ok(())
    }

    fn take_piece(&mut self, piece: Piece) -> io::Result<()> {
        match (piece, self.held) {
            (Piece::Lead(time), _) => {
                self.next_start.get_or_insert(self.line.start);
                if let Some(time) = time {
                    self.header = Some(Header { time, ..UNDATED });
                }
            }
            (Piece::Note(time), Some(held)) => {
                self.held = Some(Header { time: time.unwrap_or(held.time), ..held });
                self.held_place.end = self.line.end;
            }
            (Piece::Row { text, continues: true, .. }, Some(held)) if self.header.is_none() => {
                self.add_row(Header { continues: true, ..held }, &text, self.line.end)?;
            }
            (Piece::Row { time, text, .. }, _) => {
                let header = match time {
                    Some(time) => Header { time, ..UNDATED },
                    None => self.header.unwrap_or(UNDATED),
                };
                self.add_row(header, &text, self.line.end)?;
            }
            (Piece::Nothing | Piece::Note(_), _) => {}
        }
        Ok(())
    }

    /// Reads a line where a header is due. `None` means it is an entry without one.
    fn header_of(&mut self, line: &[u8]) -> Option<Header> {
        if let Some(header) = own_header(line, self.comment, &mut self.clock) {
            self.saw_header = true;
            return Some(header);
        }
        if let Some(time) = parse_readline_time(line) {
            return Some(Header { time, ..UNDATED });
        }
        if let Some(header) = parse_foreign_header(line, &mut self.clock) {
            self.report(Error::invalid(format!(
                "The header does not start with the comment prefix \"{}\"",
                quoted(self.comment)
            )));
            return Some(header);
        }
        if self.comment.is_empty() {
            return None;
        }
        let fields = line.strip_prefix(self.comment)?;
        let starts_with_date = fields.trim_ascii_start().iter().take_while(|byte| byte.is_ascii_digit()).count() >= 8;
        if !self.saw_header && !starts_with_date {
            return None;
        }
        self.report(Error::invalid("The header is damaged; expected a date and a group"));
        Some(UNDATED)
    }

    /// Takes a row that ends at offset `end`, as part of the held entry or as the start of the next.
    fn add_row(&mut self, header: Header, text: &[u8], end: u64) -> io::Result<()> {
        self.header = None;
        self.empty_line_end = None;
        let start = self.next_start.take().unwrap_or(self.line.start);
        let is_same_entry = |held: Header| (held.time, held.group) == (header.time, header.group);
        let joins = header.continues && self.held.is_some_and(is_same_entry);
        if !joins {
            let continues = header.continues && self.held.is_none();
            self.store_held()?;
            self.held = Some(Header { continues, ..header });
            self.held_place.start = start;
        }
        if !memory::grow(&mut self.held_text, text.len() + 1) {
            return Err(lack_of_memory());
        }
        if joins {
            self.held_text.push(b'\n');
        }
        self.held_text.extend_from_slice(text);
        self.held_place.end = end;
        Ok(())
    }

    fn store_held(&mut self) -> io::Result<()> {
        let Some(header) = self.held.take() else { return Ok(()) };
        let text = self.format.without_padding(&self.held_text);
        let stored = (self.sink)(Record { header, text, place: self.held_place.clone() });
        self.held_text.clear();
        match stored {
            // Every further entry would take the little memory that is left.
            Err(cause) if cause.errno == libc::ENOMEM => return Err(lack_of_memory()),
            Err(cause) => self.report(cause),
            Ok(()) => {}
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<Option<Problem>> {
        match (self.header, self.empty_line_end) {
            (Some(header), Some(end)) => self.add_row(header, b"", end)?,
            (Some(_), None) => self.report(Error::invalid("The file ends after a header, with no line")),
            (None, _) => {}
        }
        self.store_held()?;
        // A file may have no headers at all. A line without one is damage only among lines that have them.
        if self.saw_header
            && let Some(bare_line) = self.first_bare_line
            && self.problem.as_ref().is_none_or(|&(line, _)| bare_line < line)
        {
            return Ok(Some((bare_line, Error::invalid("The line has no header"))));
        }
        Ok(self.problem)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_readable_entry_is_loaded_and_the_first_bad_line_named() {
        let cases = [
            ("# ? 0\n# a\n# ? 1\nb\n# ?  1\nc", "# a|b\nc", ""),
            ("\u{feff}# ? 0\r\na\r\n\r\n# ? 0\r\nb\r\n", "a|b", ""),
            ("#1700000000\na\n\n b\n\n#1700000001\nc\n", "a\n\n b|c", ""),
            ("a\nb\n#1700000000\nc\nd\n", "a|b|c\nd", ""),
            ("#+1700000000\na\nb\n", "a|b", ""),
            ("_HiStOrY_V2_\na\\012b\\012\nc\n", "a\nb|c", ""),
            ("a\rb\r", "a|b", ""),
            ("a\rb\n", "a\rb", ""),
            ("_HiStOrY_V2_\ra\\040b\rc\r", "a b|c", ""),
            (": 1700000000:0;a\r: 1700000001:0;b", "a|b", ""),
            (": 1700000000:0;70 ℃ уже\n", "70 ℃ уже", ""),
            ("# ? 0\na\n# bad\nb\n", "a|b", "f:3: The header is damaged; expected a date and a group"),
            ("# ? 0\na\nb\n# ? 0\n", "a|b", "f:3: The line has no header"),
        ];
        for (contents, lines, problem) in cases {
            assert_eq!(loaded(contents.as_bytes()), (lines.into(), problem.into()));
        }
    }

    fn format_of(mut contents: &[u8]) -> Format {
        crate::history::judge(&mut contents, b"file", b"#").unwrap().unwrap()
    }

    fn loaded(mut contents: &[u8]) -> (String, String) {
        let (mut texts, format) = (Vec::new(), format_of(contents));
        let mut sink = |record: Record| {
            texts.push(String::from_utf8_lossy(record.text).into_owned());
            Ok(())
        };
        let problem = read_records(&mut contents, b"#", format, &mut sink).unwrap();
        (texts.join("|"), problem.map_or(String::new(), |(line, error)| format!("f:{line}: {}", error.message)))
    }

    #[test]
    fn what_is_written_reads_back_from_the_place_where_it_was_written() {
        use Format::*;
        let [libedit, zsh] = [|flag| Libedit { keeps_newlines: flag }, |flag| Zsh { has_times: flag }];
        let bash = Bash { has_rows: true };
        for format in
            [Libtecla, bash, libedit(false), libedit(true), zsh(false), zsh(true), Fish, PromptToolkit, Rustyline]
        {
            let texts = ["a b\\n\t\\", "日本 Ç\n\n+#V2", ": 1:0;colon \\ ", "last"];
            let (mut file, mut places) = (format.preamble(), Vec::new());
            for text in texts {
                let (start, header) = (file.len() as u64, Header { time: 1_700_000_000, ..UNDATED });
                format.write(b"#", header, text.as_bytes(), &mut Clock::new(), &mut file).unwrap();
                places.push(start..file.len() as u64);
            }
            assert_eq!((format_of(&file), loaded(&file)), (format, (texts.join("|"), String::new())));
            let mut check = |record: Record| {
                assert_eq!(record.place, places.remove(0), "{format:?}");
                Ok(())
            };
            read_records(&mut &file[..], b"#", format, &mut check).unwrap();
        }
    }
}
