//! Word wrapping for text that the program displays. The text is the program's own, and is sent as it is.

use crate::text::{Encoding, Glyph, is_space};
use std::io::{self, Write};

pub struct Paragraph<'a> {
    pub indentation: usize,
    pub prefix: &'a [u8],
    pub suffix: &'a [u8],
    pub fill: u8,
    pub width: usize,
    pub encoding: &'a Encoding,
}

impl Paragraph<'_> {
    fn measure(&self, text: &[u8]) -> usize {
        let columns = |character| if let Glyph::Itself(width) = self.encoding.glyph(character) { width } else { 1 };
        self.encoding.characters(text).map(columns).sum()
    }

    fn pad(&self, count: usize, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&vec![self.fill; count])
    }

    /// The space or newline that ends the last word to fit in `room` columns, or the last byte of
    /// a lone word that fits.
    fn last_break(&self, text: &[u8], room: usize) -> Option<usize> {
        let (mut at, mut used, mut found) = (0, 0, None);
        while at < text.len() && used < room {
            if is_space(text[at]) && (at == 0 || !is_space(text[at - 1])) {
                found = Some(at);
            }
            if text[at] == b'\n' {
                break;
            }
            let next = self.encoding.next(text, at);
            used += self.measure(&text[at..next]);
            at = next;
        }
        if found.is_none() && at == text.len() { Some(at - 1) } else { found }
    }

    /// Writes `text` from `column` on, and returns the column where it ends.
    pub fn write(&self, mut column: usize, mut text: &[u8], out: &mut impl Write) -> io::Result<usize> {
        let indentation = self.indentation.min(self.width);
        let margin = indentation + self.measure(self.prefix);
        let right = self.width.saturating_sub(self.measure(self.suffix));
        while !text.is_empty() {
            column = column.min(self.width);
            if column < margin {
                self.pad(indentation.saturating_sub(column), out)?;
                for character in self.encoding.characters(self.prefix).skip(column.saturating_sub(indentation)) {
                    out.write_all(character)?;
                }
                column = margin;
            }
            // A word too long for any row sticks out, rather than being split.
            let mut end = self.last_break(text, right.saturating_sub(column));
            if end.is_none() && column == margin {
                end = Some(text.iter().position(|&byte| is_space(byte)).unwrap_or(text.len() - 1));
            }
            let ends_paragraph = end.is_some_and(|end| text[end] == b'\n');
            if let Some(end) = end {
                let piece = if ends_paragraph { &text[..end] } else { &text[..=end] };
                out.write_all(piece)?;
                column += self.measure(piece);
                text = &text[end + 1..];
            }
            if !ends_paragraph {
                if text.is_empty() {
                    break;
                }
                let blanks = text.iter().take_while(|&&byte| is_space(byte) && byte != b'\n').count();
                text = text[blanks..].strip_prefix(b"\n").unwrap_or(&text[blanks..]);
            }
            if !self.suffix.is_empty() {
                self.pad(right.saturating_sub(column), out)?;
                out.write_all(self.suffix)?;
            }
            out.write_all(b"\n")?;
            column = 0;
        }
        Ok(column)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_wraps_between_its_margins() {
        let cases = [
            ("", 0, "one two three ", "..> one two \n..> three ", 10),
            ("|", 0, "one two\n", "..> one two.|\n", 0),
            ("", 10, "word\n", "\n..> word\n", 0),
            ("", 0, "extraordinarily\n", "..> extraordinarily\n", 0),
        ];
        for (suffix, start, text, wrapped, end) in cases {
            let paragraph = Paragraph {
                indentation: 2,
                prefix: b"> ",
                suffix: suffix.as_bytes(),
                fill: b'.',
                width: 13,
                encoding: &Encoding::Utf8,
            };
            let mut out = Vec::new();
            assert_eq!(paragraph.write(start, text.as_bytes(), &mut out).unwrap(), end);
            assert_eq!(String::from_utf8(out).unwrap(), wrapped);
        }
    }
}
