//! How a character looks on a terminal. Nothing that leaves here is a control code.

use super::Encoding;
use std::io::Write;
use unicode_width::UnicodeWidthStr;

pub const TAB_STOP: usize = 8;

/// The visible form of one character.
pub enum Glyph {
    /// The character itself, this many columns wide.
    Itself(usize),
    /// ASCII that stands for it, such as `^A` or `\351`.
    Escape(Vec<u8>),
}

/// Marks that reorder the text around them.
fn is_directional(scalar: char) -> bool {
    matches!(scalar, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl Encoding {
    #[inline]
    pub fn glyph(&self, character: &[u8]) -> Glyph {
        match *character {
            [byte] if self.is_printable(byte) => Glyph::Itself(1),
            [byte] if byte < 0x80 => Glyph::Escape(vec![b'^', byte ^ 0x40]),
            [byte] => Glyph::Escape(format!("\\{byte:o}").into_bytes()),
            _ => cluster_glyph(&String::from_utf8_lossy(character)),
        }
    }

    /// Appends the visible form of `text` to `out`, and returns its width in columns.
    pub fn show(&self, text: &[u8], out: &mut Vec<u8>) -> usize {
        let mut columns = 0;
        for character in self.characters(text) {
            match self.glyph(character) {
                Glyph::Itself(width) => {
                    out.extend_from_slice(character);
                    columns += width;
                }
                Glyph::Escape(escape) => {
                    out.extend_from_slice(&escape);
                    columns += escape.len();
                }
            }
        }
        columns
    }

    /// The columns that the visible form of `text` takes.
    pub fn width(&self, text: &[u8]) -> usize {
        let columns = |character| match self.glyph(character) {
            Glyph::Itself(width) => width,
            Glyph::Escape(escape) => escape.len(),
        };
        self.characters(text).map(columns).sum()
    }
}

fn cluster_glyph(cluster: &str) -> Glyph {
    let width = cluster.width();
    if width > 0 && !cluster.chars().any(|scalar| scalar.is_control() || is_directional(scalar)) {
        return Glyph::Itself(width);
    }
    // The cursor needs a cell to stand on, so what has no width is spelt out.
    let mut escape = Vec::new();
    for scalar in cluster.chars() {
        let _ = write!(escape, "<U+{:04X}>", u32::from(scalar));
    }
    Glyph::Escape(escape)
}

/// A name from a user or a file, shortened and made safe to put in a message.
pub fn quoted(name: &[u8]) -> String {
    let kept = super::whole_characters(name, 200);
    let mut out = Vec::new();
    Encoding::Utf8.show(kept, &mut out);
    if kept.len() < name.len() {
        out.extend_from_slice(b"...");
    }
    String::from_utf8_lossy(&out).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_is_shown_is_a_control_code() {
        let cases: [(&[u8], &str, usize); 5] = [
            ("aé日".as_bytes(), "aé日", 4),
            (b"\x1b\t\x7f", "^[^I^?", 6),
            (b"\xe9", r"\351", 4),
            ("\u{9b}\u{202e}".as_bytes(), "<U+009B><U+202E>", 16),
            ("\u{301}".as_bytes(), "<U+0301>", 8),
        ];
        for (text, shown, width) in cases {
            let mut out = Vec::new();
            assert_eq!([Encoding::Utf8.show(text, &mut out), Encoding::Utf8.width(text)], [width; 2]);
            assert_eq!(out, shown.as_bytes());
        }
    }
}
