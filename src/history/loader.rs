//! Reading the entries of a history file, whatever wrote it and however it is damaged.

use super::Format;
use super::foreign::Piece;
use super::format::{Header, parse_foreign_header, parse_header, parse_readline_time};
use crate::error::{Error, Result};
use crate::limits::{HISTORY_LINE_BYTES, HISTORY_STREAM_BYTES};
use crate::sys::time::Clock;
use crate::text::{is_utf16, memory, quoted, without_marks};
use std::io::{self, BufRead, BufReader, Read};

/// An entry in a file, with all its rows. It `continues` only if its start came before what was read.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub header: Header,
    pub text: &'a [u8],
}

pub type Sink<'a> = &'a mut dyn FnMut(Record) -> Result<()>;

/// Gives `sink` every entry that can be read. The `format` is filled in unless it is known. The result is
/// the first bad line, if any, with its number.
pub fn read_records(
    source: &mut dyn Read,
    comment: &[u8],
    format: &mut Option<Format>,
    sink: Sink,
) -> io::Result<Option<(usize, Error)>> {
    memory::check_room(2 * CHUNK_BYTES)?;
    let mut loader = Loader::new(sink, comment, *format);
    let read = loader.read(BufReader::with_capacity(CHUNK_BYTES, source));
    *format = loader.format;
    let problem = loader.finish();
    read.and(problem)
}

const CHUNK_BYTES: usize = 64 << 10;
const UNDATED: Header = Header { time: -1, group: 0, continues: false };

struct Loader<'a> {
    sink: Sink<'a>,
    comment: &'a [u8],
    format: Option<Format>,
    /// In another editor's file, the line before has left its entry open.
    is_carried_on: bool,
    clock: Clock,
    line_number: usize,
    /// A header whose line has not come yet.
    header: Option<Header>,
    /// The latest header ended in CRLF. Otherwise a CR at the end of a line is part of it.
    header_had_return: bool,
    /// An empty line has come since `header`, and is its entry if another header follows.
    skipped_empty: bool,
    /// The latest entry, held back in case further rows follow.
    held: Option<Header>,
    held_text: Vec<u8>,
    /// Saves looking at each line of a chunk that has none.
    may_hold_nul: bool,
    saw_header: bool,
    first_bare_line: Option<usize>,
    problem: Option<(usize, Error)>,
    /// Nothing more is read, as every further entry would take the little that is left.
    lacks_memory: bool,
}

impl<'a> Loader<'a> {
    fn new(sink: Sink<'a>, comment: &'a [u8], format: Option<Format>) -> Self {
        Self {
            sink,
            format,
            is_carried_on: false,
            comment,
            clock: Clock::new(),
            line_number: 0,
            header: None,
            header_had_return: false,
            skipped_empty: false,
            held: None,
            held_text: Vec::new(),
            may_hold_nul: false,
            saw_header: false,
            first_bare_line: None,
            problem: None,
            lacks_memory: false,
        }
    }

    fn read(&mut self, mut source: impl BufRead) -> io::Result<()> {
        if !is_utf16(source.fill_buf()?) {
            return self.read_lines(&mut source);
        }
        let mut contents = Vec::new();
        source.take(HISTORY_STREAM_BYTES as u64 + 1).read_to_end(&mut contents)?;
        if contents.len() > HISTORY_STREAM_BYTES {
            return Err(io::Error::other("it is in UTF-16 and larger than 128 MiB"));
        }
        memory::check_room(3 * contents.len())?;
        self.read_lines(&mut &without_marks(&contents)[..])
    }

    fn read_lines(&mut self, source: &mut dyn BufRead) -> io::Result<()> {
        if self.format.is_none() {
            let start = source.fill_buf()?;
            self.format = Some(Format::of(&start[..start.len().min(64 << 10)], self.comment));
        }
        let mut partial = Vec::new();
        loop {
            if self.lacks_memory {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            let chunk = source.fill_buf()?;
            if chunk.is_empty() {
                if !partial.is_empty() {
                    self.physical_line(&partial, true);
                }
                return Ok(());
            }
            self.may_hold_nul = (self.may_hold_nul && !partial.is_empty()) || memchr::memchr(0, chunk).is_some();
            let mut start = 0;
            for end in memchr::memchr_iter(b'\n', chunk) {
                if partial.is_empty() {
                    self.physical_line(&chunk[start..end], false);
                } else {
                    partial.try_reserve(end - start)?;
                    partial.extend_from_slice(&chunk[start..end]);
                    self.physical_line(&partial, false);
                    partial.clear();
                }
                start = end + 1;
            }
            partial.try_reserve(chunk.len() - start)?;
            partial.extend_from_slice(&chunk[start..]);
            if partial.len() > HISTORY_LINE_BYTES {
                self.line_number += 1;
                self.report(Error::new(libc::EFBIG, "The line is longer than 16 MiB; is this a history file?"));
                return Ok(());
            }
            let length = chunk.len();
            source.consume(length);
        }
    }

    fn report(&mut self, cause: Error) {
        self.problem.get_or_insert((self.line_number, cause));
    }

    fn physical_line(&mut self, line: &[u8], lacks_newline: bool) {
        if self.line_number > 0 {
            return self.line(line);
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        // A lone CR ends every line of a file that has no newline, or whose first header is followed by one.
        match memchr::memchr(b'\r', line).filter(|&at| at + 1 < line.len()) {
            Some(at) if lacks_newline || self.own_header(&line[..at]).is_some() => {
                line.split(|&byte| byte == b'\r').for_each(|line| self.line(line))
            }
            _ => self.line(line),
        }
    }

    fn own_header(&mut self, line: &[u8]) -> Option<Header> {
        parse_header(line.trim_ascii_start().strip_prefix(self.comment.trim_ascii_start())?, &mut self.clock)
    }

    fn line(&mut self, raw: &[u8]) {
        self.line_number += 1;
        // Cleaning and decoding make copies of the line.
        self.lacks_memory = self.lacks_memory || memory::check_room(4 * raw.len()).is_err();
        if self.lacks_memory {
            return;
        }
        let cleaned: Vec<u8>;
        let mut raw = raw;
        if self.may_hold_nul && raw.contains(&0) {
            self.report(Error::invalid("The line holds NUL bytes"));
            cleaned = raw.iter().copied().filter(|&byte| byte != 0).collect();
            raw = &cleaned;
        }
        let line = raw.strip_suffix(b"\r").unwrap_or(raw);
        if let Some(piece) = self.format.and_then(|format| format.read(line, &mut self.is_carried_on, &mut self.clock))
        {
            return self.foreign(piece);
        }

        if let Some(header) = self.header {
            let text = if self.header_had_return { line } else { raw };
            if text.is_empty() {
                self.skipped_empty = true;
                return;
            }
            let is_next_header = self.skipped_empty && self.own_header(line).is_some();
            self.entry(header, if is_next_header { b"" } else { text });
            if !is_next_header {
                return;
            }
        }
        if line.trim_ascii().is_empty() {
            return;
        }
        self.header_had_return = line.len() < raw.len();
        self.header = self.header_of(line);
        if self.header.is_none() {
            self.first_bare_line.get_or_insert(self.line_number);
            self.entry(UNDATED, line);
        }
    }

    fn foreign(&mut self, piece: Piece) {
        match (piece, &mut self.held) {
            (Piece::Time(time), _) => self.header = Some(Header { time, ..UNDATED }),
            (Piece::LateTime(time), Some(held)) => held.time = time,
            (Piece::Row { text, continues: true, .. }, &mut Some(held)) => {
                self.entry(Header { continues: true, ..held }, &text)
            }
            (Piece::Row { time, text, .. }, _) => {
                self.entry(time.map(|time| Header { time, ..UNDATED }).or(self.header).unwrap_or(UNDATED), &text);
            }
            _ => {}
        }
    }

    /// Reads a line where a header is due. `None` means it is an entry without one.
    fn header_of(&mut self, line: &[u8]) -> Option<Header> {
        if let Some(header) = self.own_header(line) {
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
        let fields = line.strip_prefix(self.comment).filter(|_| !self.comment.is_empty())?;
        let starts_with_date = fields.trim_ascii_start().iter().take_while(|byte| byte.is_ascii_digit()).count() >= 8;
        (self.saw_header || starts_with_date).then(|| {
            self.report(Error::invalid("The header is damaged; expected a date and a group"));
            UNDATED
        })
    }

    fn entry(&mut self, header: Header, text: &[u8]) {
        self.header = None;
        self.skipped_empty = false;
        let same_entry = |held: Header| (held.time, held.group) == (header.time, header.group);
        if !memory::grow(&mut self.held_text, text.len() + 1) {
            self.lacks_memory = true;
            return;
        }
        if header.continues && self.held.is_some_and(same_entry) && self.held_text.len() < HISTORY_LINE_BYTES {
            self.held_text.push(b'\n');
        } else {
            let continues = header.continues && self.held.is_none();
            self.store_held();
            self.held = Some(Header { continues, ..header });
        }
        self.held_text.extend_from_slice(text);
    }

    fn store_held(&mut self) {
        if let Some(header) = self.held.take()
            && !self.lacks_memory
            && let Err(cause) = (self.sink)(Record { header, text: &self.held_text })
        {
            self.lacks_memory = cause.errno == libc::ENOMEM;
            self.report(cause);
        }
        self.held_text.clear();
    }

    fn finish(mut self) -> io::Result<Option<(usize, Error)>> {
        match self.header {
            Some(header) if self.skipped_empty => self.entry(header, b""),
            Some(_) => self.report(Error::invalid("The file ends after a header, with no line")),
            None => {}
        }
        self.store_held();
        if self.lacks_memory {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        let bare = self
            .first_bare_line
            .filter(|_| self.saw_header)
            .map(|line| (line, Error::invalid("The line has no header")));
        Ok(self.problem.into_iter().chain(bare).min_by_key(|&(line, _)| line))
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
            ("#1700000000\na\nb\n", "a|b", ""),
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

    fn loaded(mut contents: &[u8]) -> (String, String) {
        let mut texts = Vec::new();
        let mut sink = |record: Record| {
            texts.push(String::from_utf8_lossy(record.text).into_owned());
            Ok(())
        };
        let problem = read_records(&mut contents, b"#", &mut None, &mut sink).unwrap();
        (texts.join("|"), problem.map_or(String::new(), |(line, error)| format!("f:{line}: {}", error.message)))
    }

    #[test]
    fn what_is_written_in_another_editors_format_reads_back() {
        for format in [Format::Libedit, Format::Zsh, Format::Fish, Format::PromptToolkit, Format::Rustyline] {
            let (texts, mut file) = (["a b\\n\t\\", "日本 Ç\n\n+#V2", "last"], format.preamble());
            for text in texts {
                format
                    .write(
                        b"#",
                        Header { time: 1_700_000_000, ..UNDATED },
                        text.as_bytes(),
                        &mut Clock::new(),
                        &mut file,
                    )
                    .unwrap();
            }
            assert_eq!((Format::of(&file, b"#"), loaded(&file)), (format, (texts.join("|"), String::new())));
        }
    }
}
