//! How a character looks on a terminal. Nothing that leaves here is a control code.

use super::Encoding;
use std::io::Write;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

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
            [_, _, ..] if self.is_utf8() => cluster_glyph(&String::from_utf8_lossy(character)),
            _ => self.foreign_glyph(character),
        }
    }

    fn foreign_glyph(&self, character: &[u8]) -> Glyph {
        match self.alphabet().and_then(|alphabet| alphabet.width(character)) {
            Some(width @ 1..) => Glyph::Itself(width),
            _ => Glyph::Escape(character.iter().flat_map(|byte| format!("\\{byte:o}").into_bytes()).collect()),
        }
    }

    /// The most columns that any terminal could give a character that is shown as itself, if
    /// terminals disagree about it.
    #[inline]
    pub fn doubtful_width(&self, character: &[u8]) -> Option<usize> {
        match character.len() {
            ..=2 => None,
            _ if self.is_utf8() => widest_cluster(&String::from_utf8_lossy(character)),
            // Beyond the two-byte sets, a terminal's own table may lack the character.
            length => (length == 4).then_some(2),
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

/// Terminals agree on the Basic Multilingual Plane, apart from its emoji and some symbols whose width
/// Unicode has changed, and on ordinary accents. On other clusters they do not: one counts the whole,
/// another each code point, and a third has never heard of some.
fn widest_cluster(cluster: &str) -> Option<usize> {
    let is_settled = |scalar: char| match scalar {
        '\u{2300}'..='\u{2bff}' | '\u{4dc0}'..='\u{4dff}' => scalar.width() != Some(2),
        _ => scalar <= '\u{ffff}',
    };
    let is_accent = |scalar: char| matches!(scalar, '\u{300}'..='\u{36f}');
    if cluster.chars().take(1).all(is_settled) && cluster.chars().skip(1).all(is_accent) {
        return None;
    }
    let widest = |scalar: char| if is_settled(scalar) { scalar.width().unwrap_or(0).max(1) } else { 2 };
    Some(cluster.chars().map(widest).sum::<usize>().max(cluster.width()))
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
