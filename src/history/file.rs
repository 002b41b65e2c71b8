//! Loading and saving a whole history file.

use super::History;
use super::format::{Header, parse_foreign_header, parse_header, parse_readline_time, write_entry};
use crate::error::{Error, Result};
use crate::limits::{HISTORY_LINE_BYTES, HISTORY_STREAM_BYTES};
use crate::sys::time::Clock;
use crate::sys::{files, replace};
use crate::text::{is_utf16, quoted, without_marks};
use std::io::{self, BufRead, BufReader, Read};

/// Fresh memory for a whole file would cost as much as formatting it.
const PIECE_BYTES: usize = 256 << 10;

fn check_comment(comment: &[u8]) -> Result<()> {
    if comment.contains(&b'\n') { Err(Error::invalid("The comment prefix holds a newline")) } else { Ok(()) }
}

/// Gives the newest `max_lines` entries to `sink`, as the pieces of a file.
pub fn serialise(history: &History, comment: &[u8], max_lines: Option<usize>, sink: replace::Sink) -> io::Result<()> {
    let entries = history.entries();
    let (mut piece, mut clock) = (Vec::new(), Clock::new());
    for entry in entries.range(entries.len().saturating_sub(max_lines.unwrap_or(usize::MAX))..) {
        let text = history.text(entry);
        piece.try_reserve(comment.len() + text.len() + 32)?;
        write_entry(comment, entry.time, entry.group, text, &mut clock, &mut piece);
        if piece.len() >= PIECE_BYTES {
            sink(&piece)?;
            piece.clear();
        }
    }
    sink(&piece)
}

pub fn save(history: &History, path: &[u8], comment: &[u8], max_lines: Option<usize>) -> Result<()> {
    check_comment(comment)?;
    replace::write_file(files::path(path), &|sink| serialise(history, comment, max_lines, sink))
        .map_err(|cause| Error::system(&format!("Cannot save the history in {}", quoted(path)), &cause))
}

/// Replaces the history with a file's. A file that does not exist is empty.
pub fn load(history: &mut History, path: &[u8], comment: &[u8]) -> Result<()> {
    check_comment(comment)?;
    let opened = files::open_to_read(path);
    if opened.as_ref().is_err_and(files::is_missing) {
        history.clear(true);
        return Ok(());
    }
    let (file, is_regular) = opened.map_err(|cause| Error::system(&format!("Cannot read {}", quoted(path)), &cause))?;
    history.clear(true);
    let limit = if is_regular { u64::MAX } else { HISTORY_STREAM_BYTES as u64 };
    let mut source = file.take(limit);
    let loaded = load_from(history, &mut source, path, comment);
    if source.limit() == 0 {
        return Err(Error::new(libc::EFBIG, format!("{}: stopped after 128 MiB from a pipe or device", quoted(path))));
    }
    loaded
}

/// Appends every entry that can be read. The error, if any, names the first bad line.
pub fn load_from(history: &mut History, source: impl Read, name: &[u8], comment: &[u8]) -> Result<()> {
    let mut loader = Loader::new(history, comment);
    let read = loader.read(BufReader::with_capacity(64 << 10, source));
    let problem = loader.finish();
    read.map_err(|cause| Error::system(&format!("Cannot read {}", quoted(name)), &cause))?;
    problem.map_or(Ok(()), |(line, cause)| {
        Err(Error::new(cause.errno, format!("{}:{line}: {}", quoted(name), cause.message)))
    })
}

const UNDATED: Header = Header { time: -1, group: 0, continues: false };

struct Loader<'a> {
    history: &'a mut History,
    comment: &'a [u8],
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
}

impl<'a> Loader<'a> {
    fn new(history: &'a mut History, comment: &'a [u8]) -> Self {
        Self {
            history,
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
        }
    }

    fn read(&mut self, mut source: impl BufRead) -> io::Result<()> {
        if !is_utf16(source.fill_buf()?) {
            return self.read_lines(source);
        }
        let mut contents = Vec::new();
        source.take(HISTORY_STREAM_BYTES as u64 + 1).read_to_end(&mut contents)?;
        if contents.len() > HISTORY_STREAM_BYTES {
            return Err(io::Error::other("it is in UTF-16 and larger than 128 MiB"));
        }
        self.read_lines(&without_marks(&contents)[..])
    }

    fn read_lines(&mut self, mut source: impl BufRead) -> io::Result<()> {
        let mut partial = Vec::new();
        loop {
            let chunk = source.fill_buf()?;
            if chunk.is_empty() {
                if !partial.is_empty() {
                    self.physical_line(&partial);
                }
                return Ok(());
            }
            self.may_hold_nul = (self.may_hold_nul && !partial.is_empty()) || memchr::memchr(0, chunk).is_some();
            let mut start = 0;
            for end in memchr::memchr_iter(b'\n', chunk) {
                if partial.is_empty() {
                    self.physical_line(&chunk[start..end]);
                } else {
                    partial.extend_from_slice(&chunk[start..end]);
                    self.physical_line(&partial);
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

    fn physical_line(&mut self, line: &[u8]) {
        if self.line_number > 0 {
            return self.line(line);
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        // A file whose first header is followed by a lone CR uses that to end every line.
        match memchr::memchr(b'\r', line).filter(|&at| at + 1 < line.len()) {
            Some(at) if self.own_header(&line[..at]).is_some() => {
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
        let cleaned: Vec<u8>;
        let mut raw = raw;
        if self.may_hold_nul && raw.contains(&0) {
            self.report(Error::invalid("The line holds NUL bytes"));
            cleaned = raw.iter().copied().filter(|&byte| byte != 0).collect();
            raw = &cleaned;
        }
        let line = raw.strip_suffix(b"\r").unwrap_or(raw);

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
        if header.continues && self.held.is_some_and(same_entry) && self.held_text.len() < HISTORY_LINE_BYTES {
            self.held_text.push(b'\n');
        } else {
            self.store_held();
            self.held = Some(header);
        }
        self.held_text.extend_from_slice(text);
    }

    fn store_held(&mut self) {
        // Lines that do not fit are skipped, just as older lines make way for newer ones.
        if let Some(header) = self.held.take().filter(|_| self.held_text.len() < self.history.size())
            && let Err(cause) = self.history.insert(&self.held_text, header.time, header.group)
        {
            self.report(cause);
        }
        self.held_text.clear();
    }

    fn finish(mut self) -> Option<(usize, Error)> {
        match self.header {
            Some(header) if self.skipped_empty => self.entry(header, b""),
            Some(_) => self.report(Error::invalid("The file ends after a header, with no line")),
            None => {}
        }
        self.store_held();
        let bare = self
            .first_bare_line
            .filter(|_| self.saw_header)
            .map(|line| (line, Error::invalid("The line has no header")));
        self.problem.into_iter().chain(bare).min_by_key(|&(line, _)| line)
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
            ("# ? 0\na\n# bad\nb\n", "a|b", "f:3: The header is damaged; expected a date and a group"),
            ("# ? 0\na\nb\n# ? 0\n", "a|b", "f:3: The line has no header"),
        ];
        for (contents, lines, problem) in cases {
            let mut history = History::new(999).unwrap();
            let message = load_from(&mut history, contents.as_bytes(), b"f", b"#").err().map(|error| error.message);
            let loaded: Vec<&[u8]> = history.entries().iter().map(|entry| history.text(entry)).collect();
            assert_eq!((loaded.join(&b'|'), message.unwrap_or_default()), (lines.into(), problem.into()));
        }
    }
}
