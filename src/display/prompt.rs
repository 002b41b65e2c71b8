//! The program's prompt, split into text and the control sequences that it may pass through.

use super::{Attributes, Style};
use crate::text::Encoding;
use std::ops::Range;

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
    /// Sent as it is, and takes no room. Any other piece is one character.
    pub is_control: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prompt {
    source: Vec<u8>,
    pieces: Vec<Piece>,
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
            let (bytes, end, is_control) = if rest[0] == 1 && last_close > Some(at) {
                let close = at + memchr::memchr(2, rest).unwrap_or(1);
                (at + 1..close, close + 1, true)
            } else if let Some(length) = colour_sequence(rest) {
                (at..at + length, at + length, true)
            } else if syntax.directives && rest.starts_with(b"%%") {
                (at..at + 1, at + 2, false)
            } else if let (true, [b'%', letter, ..]) = (syntax.directives, rest)
                && let Some(attribute) = directive(*letter)
            {
                attributes.set(attribute, letter.is_ascii_uppercase() && !syntax.text_only);
                at += 2;
                continue;
            } else {
                let end = encoding.next(source, at);
                (at..end, end, false)
            };
            if !(is_control && syntax.text_only) {
                pieces.push(Piece { bytes, style: attributes.into(), is_control });
            }
            at = end;
        }
        Self { source: source.to_vec(), pieces }
    }

    /// A prompt of our own that quotes the user, so nothing in it is passed through.
    pub fn literal(source: &[u8], encoding: &Encoding) -> Self {
        let mut at = 0;
        let pieces = encoding.characters(source).map(|character| {
            at += character.len();
            Piece { bytes: at - character.len()..at, style: Style::default(), is_control: false }
        });
        Self { source: source.to_vec(), pieces: pieces.collect() }
    }

    /// Appends the text with its colours and tabs, and any other control character made visible.
    pub fn write_unwrapped(&self, encoding: &Encoding, out: &mut Vec<u8>) {
        for (bytes, piece) in (0..self.pieces.len()).map(|index| self.piece(index)) {
            if piece.is_control || bytes == b"\t" {
                out.extend_from_slice(bytes);
            } else {
                encoding.show(bytes, out);
            }
        }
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
    fn colours_and_marked_text_pass_and_other_controls_show() {
        let cases = [
            ("\x1b[1;32m$\x1b(B", false, "\x1b[1;32m$\x1b(B"),
            ("\x1b[32m$", true, "$"),
            ("\x01\x1b7\x02$\x01", false, "\x1b7$^A"),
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
