//! Where one character ends and the next begins, and what kind it is.

use super::{Alphabet, MultiByte, Scheme};
use std::sync::Arc;
use unicode_segmentation::UnicodeSegmentation;

/// How far we look for the edge of a grapheme cluster, so that a step costs the same on any
/// line. A multiple of eight keeps runs of flags in pairs.
const CLUSTER_WINDOW: usize = 96;

/// What a single-byte locale says about a byte above 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HighByte {
    pub printable: bool,
    pub alphanumeric: bool,
    pub upper: u8,
    pub lower: u8,
}

#[derive(Clone, Default)]
pub enum Encoding {
    /// The C locale. Text is UTF-8, and any other byte above 127 that is typed is a meta key.
    #[default]
    Unset,
    SingleByte(Arc<[HighByte; 128]>),
    /// A character is a grapheme cluster, or one byte that is not valid UTF-8.
    Utf8,
    MultiByte(MultiByte),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
    Toggle,
}

/// The length of the UTF-8 sequence that `lead` announces; 1 if it announces none.
fn utf8_length(lead: u8) -> usize {
    match lead {
        0xc2..=0xdf => 2,
        0xe0..=0xef => 3,
        0xf0..=0xf4 => 4,
        _ => 1,
    }
}

/// At most `room` bytes of `text`, not ending inside a UTF-8 sequence.
pub fn whole_characters(text: &[u8], room: usize) -> &[u8] {
    if text.len() <= room {
        return text;
    }
    let split = (room.saturating_sub(3)..room).find(|&at| at + utf8_length(text[at]) > room);
    &text[..split.unwrap_or(room)]
}

fn valid_prefix(bytes: &[u8]) -> &str {
    bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

impl Encoding {
    pub fn is_utf8(&self) -> bool {
        matches!(self, Self::Utf8 | Self::Unset)
    }

    #[inline]
    pub fn scheme(&self) -> Scheme {
        if let Self::MultiByte(multi_byte) = self { multi_byte.scheme } else { Scheme::Transparent }
    }

    pub(super) fn alphabet(&self) -> Option<&'static dyn Alphabet> {
        if let Self::MultiByte(multi_byte) = self { Some(multi_byte.alphabet) } else { None }
    }

    /// The length of the code point that starts `typed`, or `None` while that needs more bytes. A
    /// byte that starts none is taken by itself.
    pub fn typed_length(&self, typed: &[u8]) -> Option<usize> {
        if !self.is_utf8() {
            return self.scheme().length(typed);
        }
        match str::from_utf8(&typed[..utf8_length(*typed.first()?).min(typed.len())]) {
            Ok(scalar) => Some(scalar.len()),
            // The bytes so far are the valid start of a longer sequence.
            Err(problem) if problem.error_len().is_none() => None,
            Err(_) => Some(1),
        }
    }

    /// Whether a byte that is no part of a longer character is a meta key.
    pub fn is_meta(&self, byte: u8) -> bool {
        byte >= 0x80 && matches!(self, Self::Unset | Self::SingleByte(_)) && !self.is_printable(byte)
    }

    fn high(&self, byte: u8) -> Option<HighByte> {
        match self {
            Self::SingleByte(table) if byte >= 0x80 => Some(table[usize::from(byte - 0x80)]),
            _ => None,
        }
    }

    /// Whether a byte that arrives alone is text, rather than a control or meta key.
    pub fn is_printable(&self, byte: u8) -> bool {
        matches!(byte, b' '..=b'~') || self.high(byte).is_some_and(|high| high.printable)
    }

    /// The end of the character that starts at `at`.
    #[inline]
    pub fn next(&self, text: &[u8], at: usize) -> usize {
        if at >= text.len() {
            return text.len();
        }
        let joins_nothing = text[at] < 0x80 && text.get(at + 1).is_none_or(|&byte| byte < 0x80);
        if joins_nothing {
            return at + 1;
        }
        if !self.is_utf8() {
            return at + self.scheme().step(&text[at..]);
        }
        let window = valid_prefix(&text[at..text.len().min(at + CLUSTER_WINDOW)]);
        at + window.graphemes(true).next().map_or(1, str::len)
    }

    /// The start of the character that ends at `at`.
    pub fn previous(&self, text: &[u8], at: usize) -> usize {
        if at == 0 {
            return 0;
        }
        let joins_nothing = text[at - 1] < 0x80 && (at == 1 || text[at - 2] < 0x80);
        if joins_nothing {
            return at - 1;
        }
        if !self.is_utf8() {
            return self.scheme().floor(text, at - 1);
        }
        let window = text[at.saturating_sub(CLUSTER_WINDOW)..at].utf8_chunks().last();
        let valid = window.filter(|chunk| chunk.invalid().is_empty()).map_or("", |chunk| chunk.valid());
        at - valid.graphemes(true).next_back().map_or(1, str::len)
    }

    /// The start of the character that holds byte `at`, or the end of the text.
    pub fn floor(&self, text: &[u8], at: usize) -> usize {
        if at >= text.len() {
            return text.len();
        }
        if text[at] < 0x80 && text[at.saturating_sub(1)] < 0x80 {
            return at;
        }
        if !self.is_utf8() {
            return self.scheme().floor(text, at);
        }
        let start = whole_characters(text, at).len();
        match valid_prefix(&text[start..text.len().min(start + 4)]).chars().next() {
            Some(scalar) => self.previous(text, start + scalar.len_utf8()).min(at),
            None => at,
        }
    }

    /// At most `room` bytes of `text`, ending between two characters.
    pub fn clip<'a>(&self, text: &'a [u8], room: usize) -> &'a [u8] {
        &text[..self.floor(text, room)]
    }

    pub fn characters<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let start = at;
            at = self.next(text, start);
            (start < at).then(|| &text[start..at])
        })
    }

    /// The code point that starts `text`, and its length. A stray byte stands for itself.
    #[inline(always)]
    pub fn scalar(&self, text: &[u8]) -> (u32, usize) {
        if text[0] < 0x80 { (text[0].into(), 1) } else { self.high_scalar(text) }
    }

    fn high_scalar(&self, text: &[u8]) -> (u32, usize) {
        if self.is_utf8()
            && let Some(scalar) = valid_prefix(&text[..text.len().min(4)]).chars().next()
        {
            return (scalar.into(), scalar.len_utf8());
        }
        // Past the last code point, so that it equals no character of Unicode's.
        let length = self.scheme().step(text);
        let code = text[..length].iter().fold(0, |code: u32, &byte| code << 8 | u32::from(byte));
        (code.saturating_add(0x11_0000), length)
    }

    /// Whether the character that starts `text` belongs to a word. Wildcards do, so that a
    /// file pattern moves as one.
    pub fn is_word(&self, text: &[u8]) -> bool {
        match text.first() {
            None => false,
            Some(&byte) if byte < 0x80 => byte.is_ascii_alphanumeric() || b"_*?\\[]".contains(&byte),
            Some(&byte) => match (self.high(byte), self.alphabet()) {
                (Some(high), _) => high.alphanumeric,
                (_, Some(alphabet)) => alphabet.is_alphanumeric(&text[..self.next(text, 0)]),
                _ => char::from_u32(self.scalar(text).0).is_some_and(char::is_alphanumeric),
            },
        }
    }

    /// Appends `text` to `out` in another case.
    pub fn recase(&self, text: &[u8], case: Case, out: &mut Vec<u8>) {
        self.recase_into(text, case, |piece| out.extend_from_slice(piece));
    }

    /// Gives `put` each piece of `text` in another case.
    pub fn recase_into(&self, text: &[u8], case: Case, mut put: impl FnMut(&[u8])) {
        let mut rest = text;
        while let Some(&byte) = rest.first() {
            let (code, length) = self.scalar(rest);
            let character = &rest[..length];
            rest = &rest[length..];
            let upward = |is_lower: bool| case == Case::Upper || (case == Case::Toggle && is_lower);
            let push = |scalar: char| put(scalar.encode_utf8(&mut [0; 4]).as_bytes());
            match (char::from_u32(code), self.high(byte)) {
                (Some(scalar), _) if upward(scalar.is_lowercase()) => scalar.to_uppercase().for_each(push),
                (Some(scalar), _) => scalar.to_lowercase().for_each(push),
                (None, Some(high)) => put(&[if upward(high.upper != byte) { high.upper } else { high.lower }]),
                (None, None) => {
                    let in_case = |upper: bool| self.alphabet()?.in_case(character, upper);
                    let is_lower = in_case(true).is_some_and(|upper| upper != character);
                    put(in_case(upward(is_lower)).as_deref().unwrap_or(character));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_stepping_finds_the_same_characters() {
        let cases: [&[&[u8]]; 3] = [
            &[b"a", "e\u{301}".as_bytes(), "日".as_bytes(), b"b"],
            &["🇫🇷".as_bytes(), "🇩🇪".as_bytes(), "👩\u{200d}🔬".as_bytes()],
            &[b"\xff", b"\xe2", b"\x82", b"a", "é".as_bytes()],
        ];
        for characters in cases {
            let (text, mut start) = (characters.concat(), 0);
            for character in characters {
                let end = start + character.len();
                assert_eq!((Encoding::Utf8.next(&text, start), Encoding::Utf8.previous(&text, end)), (end, start));
                assert!((start..end).all(|at| Encoding::Utf8.floor(&text, at) == start), "{text:?} at {start}");
                start = end;
            }
        }
    }

    #[test]
    fn case_changes_may_change_the_length() {
        for (text, case, expected) in
            [("straße", Case::Upper, "STRASSE"), ("ÉÀ", Case::Lower, "éà"), ("aÉ1", Case::Toggle, "Aé1")]
        {
            let mut out = Vec::new();
            Encoding::Utf8.recase(text.as_bytes(), case, &mut out);
            assert_eq!(out, expected.as_bytes());
        }
    }
}
