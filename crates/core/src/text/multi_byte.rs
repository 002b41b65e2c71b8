//! The multi-byte encodings other than UTF-8. In most of them a later byte of a character may look
//! like ASCII, so text can be searched for punctuation only a character at a time.

/// How bytes group into characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scheme {
    /// No character hides inside another, so bytes can be taken one by one. UTF-8 is like that.
    #[default]
    Transparent,
    Euc,
    EucTaiwan,
    /// GBK, and also Big5 and Korean's extension of EUC, whose bytes fall in the same ranges.
    Gbk,
    Gb18030,
    ShiftJis,
}

/// What the C library knows about the characters of a locale.
pub trait Alphabet: Sync {
    /// `None` for what cannot be printed.
    fn width(&self, character: &[u8]) -> Option<usize>;
    fn is_alphanumeric(&self, character: &[u8]) -> bool;
    fn in_case(&self, character: &[u8], upper: bool) -> Option<Vec<u8>>;
}

#[derive(Clone, Copy)]
pub struct MultiByte {
    pub scheme: Scheme,
    pub alphabet: &'static dyn Alphabet,
}

impl Scheme {
    /// The scheme of a character set as `nl_langinfo` names it.
    pub fn named(codeset: &[u8]) -> Option<Self> {
        let name: Vec<u8> =
            codeset.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_uppercase).collect();
        let families: [(&[&str], Self); 5] = [
            (&["EUCTW"], Self::EucTaiwan),
            (&["EUC", "GB2312"], Self::Euc),
            (&["GB18030"], Self::Gb18030),
            (&["GBK", "BIG5", "CP949", "CP936", "CP950"], Self::Gbk),
            (&["SHIFTJIS", "SJIS", "WINDOWS31J", "CP932", "PCK", "MSKANJI"], Self::ShiftJis),
        ];
        let is_named = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start.as_bytes()));
        families.into_iter().find(|(starts, _)| is_named(starts)).map(|(_, scheme)| scheme)
    }

    /// The length of the character that starts `bytes`, or `None` while that needs more of them. A
    /// byte that starts no character is one by itself.
    pub fn length(self, bytes: &[u8]) -> Option<usize> {
        let euc = |length: usize| {
            let is_broken = bytes.iter().take(length).skip(1).any(|byte| !matches!(byte, 0xa1..=0xfe));
            if is_broken {
                Some(1)
            } else if bytes.len() >= length {
                Some(length)
            } else {
                None
            }
        };
        match (self, bytes) {
            (_, []) => None,
            (Self::Euc, [0x8f, ..]) => euc(3),
            (Self::EucTaiwan, [0x8e, ..]) => euc(4),
            (Self::Euc | Self::EucTaiwan, [0x8e | 0xa1..=0xfe, ..]) => euc(2),
            (Self::Gbk | Self::Gb18030, [0x81..=0xfe]) | (Self::ShiftJis, [0x81..=0x9f | 0xe0..=0xfc]) => None,
            (Self::Gbk | Self::Gb18030, [0x81..=0xfe, 0x40..=0x7e | 0x80..=0xfe, ..]) => Some(2),
            (Self::Gb18030, [0x81..=0xfe, b'0'..=b'9'] | [0x81..=0xfe, b'0'..=b'9', 0x81..=0xfe]) => None,
            (Self::Gb18030, [0x81..=0xfe, b'0'..=b'9', 0x81..=0xfe, b'0'..=b'9', ..]) => Some(4),
            (Self::ShiftJis, [0x81..=0x9f | 0xe0..=0xfc, 0x40..=0x7e | 0x80..=0xfc, ..]) => Some(2),
            _ => Some(1),
        }
    }

    /// The length of the character that starts `text`, which is whole and not empty.
    #[inline]
    pub fn step(self, text: &[u8]) -> usize {
        if self == Self::Transparent || text[0] < 0x80 { 1 } else { self.length(text).unwrap_or(1) }
    }

    /// `text` in pieces, of which only a whole ASCII character is one byte below 128.
    pub fn pieces(self, mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
        std::iter::from_fn(move || if text.is_empty() { None } else { text.split_off(..self.step(text)) })
    }

    /// The start of the character that holds byte `at`.
    pub fn floor(self, text: &[u8], at: usize) -> usize {
        if self == Self::Transparent || at >= text.len() {
            return at;
        }
        // Bytes are ambiguous backwards, so start after one that nothing can continue.
        let ends_character = |byte: &u8| byte.is_ascii() && !(self == Self::Gb18030 && byte.is_ascii_digit());
        let mut start = text[..at].iter().rposition(ends_character).map_or(0, |end| end + 1);
        loop {
            let end = start + self.step(&text[start..]);
            if end > at {
                return start;
            }
            start = end;
        }
    }

    pub fn starts_at(self, text: &[u8], at: usize) -> bool {
        self.floor(text, at) == at
    }
}

/// An alphabet for tests and fuzzing, in which every character of several bytes is a wide letter.
pub struct Ideographs;

impl Alphabet for Ideographs {
    fn width(&self, character: &[u8]) -> Option<usize> {
        (character.len() > 1).then_some(2)
    }

    fn is_alphanumeric(&self, character: &[u8]) -> bool {
        character.len() > 1
    }

    fn in_case(&self, _: &[u8], _: bool) -> Option<Vec<u8>> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_found_forwards_and_from_any_byte() {
        let cases: [(&str, &[&[u8]]); 6] = [
            ("EUC-JP", &[b"\xc6\xfc", b"\x8e\xb1", b"\x8f\xb0\xa1", b"\xc6", b"a", b"\xcb\xdc"]),
            ("eucTW", &[b"\x8e\xa2\xa1\xa1", b"\xa4\xa4", b"\x8f"]),
            ("GBK", &[b"\x81\x5c", b"\x5c", b"\xd6\xd0", b"\xd6", b"0"]),
            ("GB18030", &[b"1", b"\x94\x39\xfc\x36", b"\x81\x30\x81\x30", b"\x81", b"0", b"a"]),
            ("BIG5-HKSCS", &[b"\xb3\x5c", b"\xa5\x5b", b"[", b"\xb3"]),
            ("SHIFT_JIS", &[b"\x95\x5c", b"\xb1", b"\x83\x83", b"\x83\x41", b"A"]),
        ];
        for (name, characters) in cases {
            let (scheme, text) = (Scheme::named(name.as_bytes()).unwrap(), characters.concat());
            assert_eq!(scheme.pieces(&text).collect::<Vec<_>>(), characters, "{name}");
            let mut start = 0;
            for character in characters {
                assert!((start..start + character.len()).all(|at| scheme.floor(&text, at) == start), "{name} {start}");
                start += character.len();
            }
        }
        assert_eq!(Scheme::named(b"ISO-8859-1"), None);
    }
}
