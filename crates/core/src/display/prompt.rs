//! The program's prompt, split into text and the control sequences that it may pass through.

use super::{Attributes, Style};
use crate::text::Encoding;
use std::ops::Range;

const REPEATED_COLOURS: usize = 8;
/// The mark of invisible text, and then a control that means nothing to a terminal.
const CELL_START: &[u8] = b"\x01\x03";

#[derive(Clone, Copy, Debug, Default)]
pub struct PromptSyntax {
    /// `%B` and its kin are directives.
    pub directives: bool,
    /// The terminal understands no control sequences, so they are left out.
    pub text_only: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    bytes: Range<usize>,
    pub style: Style,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Character,
    /// Sent as it is, and takes one column. enhance has these for what its command drew in another character set.
    Cell,
    Newline,
    /// Sent as it is, and takes no room.
    Colour,
    /// Sent as it is, and takes no room. Unlike a colour, it is not ours to send again on later rows.
    Control,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prompt {
    source: Vec<u8>,
    pieces: Vec<Piece>,
    /// The indexes of the pieces that are colours.
    colours: Vec<usize>,
}

/// Appends to a prompt some bytes that are sent as they are and fill one column.
pub fn push_cell(bytes: &[u8], prompt: &mut Vec<u8>) {
    prompt.extend_from_slice(&[CELL_START, bytes, b"\x02"].concat());
}

/// The length of the colour sequence that starts `text`.
fn colour_sequence(text: &[u8]) -> Option<usize> {
    // terminfo's sgr0 for xterm starts by selecting the ASCII character set.
    if text.starts_with(b"\x1b(B") {
        return Some(3);
    }
    let parameters = text.strip_prefix(b"\x1b[")?;
    let length = parameters.iter().take_while(|byte| matches!(byte, b'0'..=b';')).count();
    (parameters.get(length) == Some(&b'm')).then_some(length + 3)
}

/// The length of the operating system command that starts `text`, such as a title or a hyperlink.
fn system_command(text: &[u8]) -> Option<usize> {
    let string = text.strip_prefix(b"\x1b]")?;
    let length = string.iter().position(u8::is_ascii_control)?;
    [&b"\x07"[..], b"\x1b\\"]
        .into_iter()
        .find(|end| string[length..].starts_with(end))
        .map(|end| 2 + length + end.len())
}

fn is_only_colours(mut text: &[u8]) -> bool {
    while let Some(length) = colour_sequence(text) {
        text = &text[length..];
    }
    text.is_empty()
}

fn directive(letter: u8) -> Option<Attributes> {
    Some(match letter.to_ascii_uppercase() {
        b'B' => Attributes::BOLD,
        b'F' => Attributes::BLINK,
        b'P' => Attributes::DIM,
        b'S' => Attributes::STANDOUT,
        b'U' => Attributes::UNDERLINE,
        b'V' => Attributes::REVERSE,
        _ => return None,
    })
}

impl Prompt {
    pub fn parse(source: &[u8], syntax: PromptSyntax, encoding: &Encoding) -> Self {
        let mut pieces = Vec::new();
        let mut attributes = Attributes::empty();
        let last_close = memchr::memrchr(2, source);
        let mut at = 0;
        while at < source.len() {
            let rest = &source[at..];
            let (bytes, end, kind) = if rest[0] == 1 && last_close > Some(at) {
                let close = at + memchr::memchr(2, rest).unwrap_or(1);
                if rest.starts_with(CELL_START) {
                    (at + CELL_START.len()..close, close + 1, Kind::Cell)
                } else if is_only_colours(&source[at + 1..close]) {
                    (at + 1..close, close + 1, Kind::Colour)
                } else {
                    (at + 1..close, close + 1, Kind::Control)
                }
            } else if let Some(length) = colour_sequence(rest) {
                (at..at + length, at + length, Kind::Colour)
            } else if let Some(length) = system_command(rest) {
                (at..at + length, at + length, Kind::Control)
            } else if let [b'\n', ..] | [b'\r', b'\n', ..] = rest {
                let end = at + if rest[0] == b'\r' { 2 } else { 1 };
                (end - 1..end, end, Kind::Newline)
            } else if syntax.directives && rest.starts_with(b"%%") {
                (at..at + 1, at + 2, Kind::Character)
            } else if let (true, [b'%', letter, ..]) = (syntax.directives, rest)
                && let Some(attribute) = directive(*letter)
            {
                attributes.set(attribute, letter.is_ascii_uppercase() && !syntax.text_only);
                at += 2;
                continue;
            } else {
                let end = encoding.next(source, at);
                (at..end, end, Kind::Character)
            };
            if !(matches!(kind, Kind::Cell | Kind::Colour | Kind::Control) && syntax.text_only) {
                pieces.push(Piece { bytes, style: attributes.into(), kind });
            }
            at = end;
        }
        let colours = (0..pieces.len()).filter(|&index| pieces[index].kind == Kind::Colour).collect();
        Self { source: source.to_vec(), pieces, colours }
    }

    /// A prompt of our own that quotes the user, so nothing in it is passed through.
    pub fn literal(source: &[u8], encoding: &Encoding) -> Self {
        let mut at = 0;
        let pieces = encoding.characters(source).map(|character| {
            at += character.len();
            Piece { bytes: at - character.len()..at, style: Style::default(), kind: Kind::Character }
        });
        Self { source: source.to_vec(), pieces: pieces.collect(), colours: Vec::new() }
    }

    /// Appends the text with its colours and tabs, and any other control character made visible.
    pub fn write_unwrapped(&self, encoding: &Encoding, out: &mut Vec<u8>) {
        for (bytes, piece) in (0..self.pieces.len()).map(|index| self.piece(index)) {
            if piece.kind == Kind::Colour || bytes == b"\t" {
                out.extend_from_slice(bytes);
            } else {
                encoding.show(bytes, out);
            }
        }
    }

    /// The latest colour sequences before piece `index`, which a row that starts there repeats so
    /// that it can be drawn by itself.
    pub(super) fn colours_before(&self, index: usize) -> impl Iterator<Item = &[u8]> {
        let colours = &self.colours[..self.colours.partition_point(|&colour| colour < index)];
        colours[colours.len().saturating_sub(REPEATED_COLOURS)..].iter().map(|&colour| self.piece(colour).0)
    }

    pub(super) fn last_row_width(&self, encoding: &Encoding) -> usize {
        let row = self.pieces.iter().rev().take_while(|piece| piece.kind != Kind::Newline);
        let width = |piece: &Piece| match piece.kind {
            Kind::Character => encoding.width(&self.source[piece.bytes.clone()]),
            Kind::Cell => 1,
            Kind::Newline | Kind::Colour | Kind::Control => 0,
        };
        row.map(width).sum()
    }

    pub fn source(&self) -> &[u8] {
        &self.source
    }

    pub(super) fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub(super) fn piece(&self, index: usize) -> (&[u8], &Piece) {
        let piece = &self.pieces[index];
        (&self.source[piece.bytes.clone()], piece)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_a_message_colours_pass_and_other_controls_show() {
        let cases = [
            ("\x1b[1;32m$\x1b(B", false, "\x1b[1;32m$\x1b(B"),
            ("\x1b[32m$", true, "$"),
            ("\x01\x1b7\x02\x01\x1b[m\x02$\x01", false, "^[7\x1b[m$^A"),
            ("\x1b]0;x\x07", false, "^[]0;x^G"),
            ("\x1b[2J", false, "^[[2J"),
            ("%B$%b%%%x", false, "$%%x"),
        ];
        for (source, text_only, written) in cases {
            let mut out = Vec::new();
            Prompt::parse(source.as_bytes(), PromptSyntax { directives: true, text_only }, &Encoding::Utf8)
                .write_unwrapped(&Encoding::Utf8, &mut out);
            assert_eq!(out, written.as_bytes(), "{source:?}");
        }
    }
}
