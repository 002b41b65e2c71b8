//! Key sequences as teclarc spells them: `^A`, `C-a`, `M-f`, `\E[2~`, `up`, `<F5>`.

use super::names::{Meant, leading_key};
use super::{DescribedKeys, ESC, NamedKey};
use crate::error::{Error, Result};
use crate::limits::SEQUENCE_BYTES;
use crate::text::Encoding;

/// What a binding is attached to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Chord {
    Bytes(Vec<u8>),
    Named(NamedKey),
}

fn control(letter: u8) -> Option<u8> {
    match letter {
        b'?' => Some(0x7f),
        b'@'..=b'_' | b'a'..=b'z' => Some(letter & 0x1f),
        _ => None,
    }
}

/// Reads what follows a backslash: the byte it stands for, and the rest.
fn escaped(after: &[u8]) -> (u8, &[u8]) {
    let digits = after.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
    if digits > 0 {
        let value = after[..digits].iter().fold(0u8, |value, digit| value << 3 | (digit - b'0'));
        return (value, &after[digits..]);
    }
    (escaped_letter(after[0]), &after[1..])
}

/// The byte that the start of `notation` spells, and the rest. `notation` is not empty.
fn first_byte(notation: &[u8]) -> (u8, &[u8]) {
    if let [b'^', letter, rest @ ..] | [b'C', b'-', letter, rest @ ..] = notation
        && let Some(byte) = control(*letter)
    {
        return (byte, rest);
    }
    match notation {
        [b'M', b'-', _, ..] => (ESC, &notation[2..]),
        [b'\\', _, ..] => escaped(&notation[1..]),
        _ => (notation[0], &notation[1..]),
    }
}

/// `text` with each backslash and what follows it as the byte that they stand for.
pub fn unescaped(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some((&first, after)) = text.split_first() {
        let (byte, rest) = if first == b'\\' && !after.is_empty() { escaped(after) } else { (first, after) };
        bytes.push(byte);
        text = rest;
    }
    bytes
}

pub fn escaped_letter(letter: u8) -> u8 {
    match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b'e' | b'E' => ESC,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        other => other,
    }
}

/// Spells each meta key as ESC and a key, which is how it is looked up.
fn with_meta_as_escape(mut typed: &[u8], encoding: &Encoding) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(character) = typed.split_off(..encoding.typed_length(typed).unwrap_or(1)) {
        match *character {
            [byte] if encoding.is_meta(byte) => bytes.extend([ESC, byte & 0x7f]),
            _ => bytes.extend_from_slice(character),
        }
    }
    bytes
}

/// A sequence as people write it. teclarc takes all but the names of keys.
pub fn spelt(sequence: &[u8], encoding: &Encoding) -> Vec<u8> {
    let (mut text, mut rest) = (Vec::new(), sequence);
    while let [ESC, after @ ..] = rest
        && !after.is_empty()
    {
        text.extend(b"M-");
        rest = after;
    }
    match rest {
        b"\t" => text.extend(b"Tab"),
        b"\r" => text.extend(b"Enter"),
        b" " => text.extend(b"Space"),
        b"\x7f" => text.extend(b"Backspace"),
        b"\x1b" => text.extend(b"Escape"),
        _ => {
            encoding.show(rest, &mut text);
        }
    }
    text
}

impl Chord {
    /// The key that sends these bytes. An arrow is that arrow, however the terminal spells it.
    pub fn typed(bytes: &[u8], encoding: &Encoding) -> Self {
        let arrows = [NamedKey::Up, NamedKey::Down, NamedKey::Right, NamedKey::Left];
        let sends =
            |key: &NamedKey| key.spellings().iter().any(|tail| bytes.strip_prefix(&[ESC]) == Some(tail.as_bytes()));
        arrows.into_iter().find(sends).map_or_else(|| Self::Bytes(with_meta_as_escape(bytes, encoding)), Self::Named)
    }

    /// The bytes to bind. The decoder turns a terminal's own spelling of a named key into the first of these.
    pub fn sequences(&self, described: &DescribedKeys) -> Vec<Vec<u8>> {
        match self {
            Self::Bytes(bytes) => vec![bytes.clone()],
            Self::Named(key) => described.spellings(*key),
        }
    }

    pub fn parse(notation: &[u8], encoding: &Encoding) -> Result<Self> {
        let arrows =
            [("up", NamedKey::Up), ("down", NamedKey::Down), ("right", NamedKey::Right), ("left", NamedKey::Left)];
        if let Some(&(_, key)) = arrows.iter().find(|(name, _)| notation.eq_ignore_ascii_case(name.as_bytes())) {
            return Ok(Self::Named(key));
        }
        if let Some((Meant { key: Some(key), .. }, [])) = leading_key(notation) {
            return Ok(Self::Named(key));
        }
        let mut bytes = Vec::new();
        let mut rest = notation;
        while !rest.is_empty() {
            if let Some((meant, after)) = leading_key(rest) {
                bytes.extend(meant.bytes.bytes());
                rest = after;
                continue;
            }
            if let length @ 2.. = encoding.scheme().step(rest) {
                bytes.extend_from_slice(&rest[..length]);
                rest = &rest[length..];
                continue;
            }
            let (byte, after) = first_byte(rest);
            bytes.push(byte);
            rest = after;
        }
        let bytes = if bytes.is_ascii() { bytes } else { with_meta_as_escape(&bytes, encoding) };
        match bytes.len() {
            0 => Err(Error::invalid("The key sequence is empty")),
            1..=SEQUENCE_BYTES => Ok(Self::Bytes(bytes)),
            _ => Err(Error::invalid(format!("The key sequence is longer than {SEQUENCE_BYTES} bytes"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_its_bytes() {
        let cases: [(&str, &[u8]); 8] = [
            ("^A", b"\x01"),
            ("C-a^?", b"\x01\x7f"),
            ("M-^H", b"\x1b\x08"),
            (r"\E[2~", b"\x1b[2~"),
            (r"\101\n\ ", b"A\n "),
            ("^1", b"^1"),
            ("M-", b"M-"),
            (r"\342", b"\x1bb"),
        ];
        for (notation, bytes) in cases {
            assert_eq!(
                Chord::parse(notation.as_bytes(), &Encoding::Unset),
                Ok(Chord::Bytes(bytes.into())),
                "{notation}"
            );
        }
        assert_eq!(Chord::parse(b"UP", &Encoding::Unset), Ok(Chord::Named(NamedKey::Up)));
        assert!([&b""[..], &[b'a'; SEQUENCE_BYTES + 1]].iter().all(|bad| Chord::parse(bad, &Encoding::Unset).is_err()));
    }
}
