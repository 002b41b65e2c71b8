//! Files as editors save them: with byte-order marks, or in UTF-16.

use std::borrow::Cow;

type UnitReader = fn([u8; 2]) -> u16;

fn utf16_order(start: &[u8]) -> Option<UnitReader> {
    match start {
        // UTF-32, which is left for the caller to refuse for its NUL bytes.
        [0xff, 0xfe, 0, 0, ..] => None,
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// Whether a file that starts with these bytes is in UTF-16.
pub fn is_utf16(start: &[u8]) -> bool {
    utf16_order(start).is_some()
}

/// The contents with UTF-16 turned into UTF-8, and no byte-order mark.
pub fn without_marks(contents: &[u8]) -> Cow<'_, [u8]> {
    let Some(unit) = utf16_order(contents) else {
        return Cow::Borrowed(contents.strip_prefix("\u{feff}".as_bytes()).unwrap_or(contents));
    };
    let units = contents.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let scalars = char::decode_utf16(units).map(|scalar| scalar.unwrap_or(char::REPLACEMENT_CHARACTER));
    Cow::Owned(scalars.skip_while(|&scalar| scalar == '\u{feff}').collect::<String>().into_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_a_file_reads_the_same() {
        let forms: [&[u8]; 5] = [
            b"ab\xc3\xa9",
            b"\xef\xbb\xbfab\xc3\xa9",
            b"\xff\xfea\0b\0\xe9\0",
            b"\xfe\xff\0a\0b\0\xe9",
            b"a\0b\0\xe9\0",
        ];
        for contents in forms {
            assert_eq!(without_marks(contents), "abé".as_bytes());
        }
    }
}
