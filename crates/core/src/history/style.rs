//! How one file spells its entries: its format, and the prefix of its headers.
//!
//! An entry is always encoded as the same bytes, so a record can be hashed, or sought in the file, by encoding
//! it.

use super::Format;
use super::file::PIECE_BYTES;
use super::format::{Header, own_header};
use crate::sys::replace::Sink;
use crate::sys::time::Clock;
use crate::text::{is_blank, memory};
use std::io;

#[derive(Clone)]
pub struct Style {
    pub format: Format,
    pub comment: Vec<u8>,
}

impl Style {
    /// The texts of the records that an entry becomes. A format without rows has a record for each that is not blank.
    pub fn records_of<'a>(&self, text: &'a [u8]) -> io::Result<Vec<&'a [u8]>> {
        if self.format.has_rows() {
            return Ok(vec![text]);
        }
        // The callers keep a few words for each record.
        memory::check_room(64 * memchr::memchr_iter(b'\n', text).count())?;
        Ok(text.split(|&byte| byte == b'\n').filter(|row| !is_blank(row)).collect())
    }

    /// What a record with this text holds when it is read again.
    pub fn as_read<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        match self.format {
            Format::Libtecla | Format::Libedit { .. } => text,
            format => format.without_padding(text.strip_suffix(b"\r").unwrap_or(text)),
        }
    }

    /// Gives the bytes of one record to `sink`, in pieces if it has many rows.
    pub fn encode(&self, mut header: Header, text: &[u8], sink: Sink) -> io::Result<()> {
        let mut piece = Vec::new();
        let mut clock = Clock::new();
        for part in text.split(|&byte| byte == b'\n' && self.format == Format::Libtecla) {
            self.format.write(&self.comment, header, part, &mut clock, &mut piece)?;
            header.continues = true;
            if piece.len() >= PIECE_BYTES {
                sink(&piece)?;
                piece.clear();
            }
        }
        sink(&piece)
    }

    /// What must follow a file that ends in `tail` before a record can, whatever was left half written.
    pub fn joint(&self, tail: &[u8]) -> Vec<u8> {
        let mut joint = match tail.last() {
            None => self.format.preamble(),
            Some(b'\n') => Vec::new(),
            Some(_) => vec![b'\n'],
        };
        let mut lines = tail.strip_suffix(b"\n").unwrap_or(tail).rsplit(|&byte| byte == b'\n');
        let last = lines.next().unwrap_or_default();
        let before = lines.next().unwrap_or_default();
        let mut clock = Clock::new();
        let mut is_header = |line: &[u8]| own_header(line, &self.comment, &mut clock).is_some();
        let awaits_a_row = match self.format {
            Format::Libtecla => is_header(last) && !is_header(before),
            Format::Zsh { .. } => last.ends_with(b"\\"),
            Format::Plain
            | Format::Bash { .. }
            | Format::Tcsh
            | Format::Libedit { .. }
            | Format::Fish
            | Format::PromptToolkit
            | Format::Rustyline => false,
        };
        if awaits_a_row {
            joint.push(b'\n');
        }
        joint
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_written_end_cannot_swallow_the_next_record() {
        let cases = [
            (Format::Libtecla, "# ? 0\nline\n", ""),
            (Format::Libtecla, "# ? 0\nli", "\n"),
            (Format::Libtecla, "line\n# ? 0\n", "\n"),
            (Format::Libtecla, "# ? 0\n# ? 0\n", ""),
            (Format::Zsh { has_times: false }, "row\\", "\n\n"),
            (Format::Rustyline, "", "#V2\n"),
        ];
        for (format, tail, joint) in cases {
            assert_eq!(Style { format, comment: "#".into() }.joint(tail.as_bytes()), joint.as_bytes(), "{tail:?}");
        }
    }
}
