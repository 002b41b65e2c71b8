//! The keys that a terminal's description lists. What it says of some bytes outranks what they usually mean.

use super::spelling::plain_form;
use super::{ESC, NamedKey};
use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

/// What the bytes at the front of the input are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Found {
    /// The length of the longest key that they start with, and its name if the editor has a use for it.
    pub key: Option<(usize, Option<NamedKey>)>,
    /// More bytes could make a longer key.
    pub is_partial: bool,
}

/// The bytes of each key, with its name if the editor has a use for it. An entry may have two hundred keys, so all the
/// editors on one type of terminal share them.
#[derive(Clone, Default)]
pub struct DescribedKeys(Arc<BTreeMap<Vec<u8>, Option<NamedKey>>>);

/// Whether a key that sends these bytes can be told from typing.
fn is_distinct(bytes: &[u8]) -> bool {
    match bytes {
        // Old terminals send ^H for Left, which must go on rubbing out.
        [] | [0..=0x80] | [b' '..=b'~', ..] => false,
        // The keypad sends these only in a mode that we never switch on, so in vi they are more likely Escape, O and a letter.
        [ESC, keypad @ ..] if keypad.starts_with(b"O") => plain_form(keypad).is_none(),
        _ => true,
    }
}

impl DescribedKeys {
    /// Of two keys that send the same bytes, the one that was added first counts.
    pub fn add(&mut self, name: Option<NamedKey>, bytes: &[u8]) {
        if is_distinct(bytes) {
            // A description cannot hold a NUL, and has this byte for it.
            let bytes = bytes.iter().map(|&byte| if byte == 0x80 { 0 } else { byte }).collect();
            Arc::make_mut(&mut self.0).entry(bytes).or_insert(name);
        }
    }

    pub fn find(&self, input: &[u8]) -> Found {
        let mut found = Found::default();
        for length in 1..=input.len() {
            let start = &input[..length];
            if let Some(&name) = self.0.get(start) {
                found.key = Some((length, name));
            }
            // The longer keys that start with these bytes come straight after them in order.
            let next = self.0.range::<[u8], _>((Bound::Excluded(start), Bound::Unbounded)).next();
            found.is_partial = next.is_some_and(|(longer, _)| longer.starts_with(start));
            if !found.is_partial {
                break;
            }
        }
        found
    }

    /// The usual spellings of a key, less those that are another key on this terminal, unless that leaves none.
    pub fn spellings(&self, key: NamedKey) -> Vec<Vec<u8>> {
        let usual = key.spellings().iter().map(|tail| [&[ESC], tail.as_bytes()].concat());
        // A spelling is the key of the description that is its longest start, if there is one.
        let is_free = |bytes: &Vec<u8>| {
            let described = (2..=bytes.len()).rev().find_map(|length| self.0.get(&bytes[..length]));
            described.is_none_or(|&name| name == Some(key))
        };
        let (free, taken): (Vec<_>, Vec<_>) = usual.partition(is_free);
        if free.is_empty() { taken } else { free }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_key_is_found_and_what_could_be_typing_is_left_out() {
        let mut keys = DescribedKeys::default();
        keys.add(Some(NamedKey::Left), b"\x80K");
        for bytes in [&b"\x80K"[..], b"\x1bOA", b"\x1bOA\r", b"\x08", b"~\x0c", b"\x1bOq"] {
            keys.add(None, bytes);
        }
        assert_eq!(keys.find(b"\0Kx"), Found { key: Some((2, Some(NamedKey::Left))), is_partial: false });
        assert_eq!(keys.find(b"\x1bOA"), Found { key: Some((3, None)), is_partial: true });
        assert_eq!(keys.find(b"\x1bOA\r").key, Some((4, None)));
        assert_eq!([&b"\x08"[..], b"~\x0c", b"\x1bOq"].map(|bytes| keys.find(bytes)), [Found::default(); 3]);
        assert_eq!(keys.spellings(NamedKey::Up), [b"\x1b[A"]);
    }
}
