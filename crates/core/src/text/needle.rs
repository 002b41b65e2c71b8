//! Text to look for inside a line.

use super::{Case, Encoding};
use memchr::memmem;
use std::ops::Range;

pub struct Needle {
    bytes: Vec<u8>,
    encoding: Encoding,
    ignores_case: bool,
}

impl Encoding {
    pub fn lowercase(&self, text: &[u8]) -> Vec<u8> {
        let mut lower = Vec::with_capacity(text.len());
        self.recase(text, Case::Lower, &mut lower);
        lower
    }
}

impl Needle {
    /// With `smart_case`, a needle that has no capital letter matches text in any case.
    pub fn new(bytes: &[u8], encoding: &Encoding, smart_case: bool) -> Self {
        Self {
            bytes: bytes.to_vec(),
            encoding: encoding.clone(),
            ignores_case: smart_case && encoding.lowercase(bytes) == bytes,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bits in which the bytes of a capital differ from those of its small letter, in most alphabets.
    pub fn case_bits(&self) -> u8 {
        match (self.ignores_case, self.bytes.is_ascii()) {
            (false, _) => 0,
            (true, true) => 0x20,
            (true, false) => 0x21,
        }
    }

    /// The longest part that is the same in every match, once the bits of `mask` are set in each byte.
    pub fn invariant_part(&self, mask: u8) -> Vec<u8> {
        let masked = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| byte | mask));
        let (mut longest, mut run, mut capital) = (Vec::new(), Vec::new(), Vec::new());
        for character in self.encoding.characters(&self.bytes) {
            capital.clear();
            self.encoding.recase(character, Case::Upper, &mut capital);
            if !self.ignores_case || masked(&capital) == masked(character) {
                run.extend(masked(character));
            } else if run.len() > longest.len() {
                longest = std::mem::take(&mut run);
            } else {
                run.clear();
            }
        }
        if run.len() > longest.len() { run } else { longest }
    }

    /// Whether a match that ignores case could start with `byte`. It is a quick test, which may wrongly say yes.
    #[inline(always)]
    fn may_start_with(&self, byte: Option<&u8>) -> bool {
        self.bytes.first().zip(byte).is_none_or(|(first, byte)| !byte.is_ascii() || byte.to_ascii_lowercase() == *first)
    }

    /// The length of the match that starts `text`, when case is ignored.
    fn folded_length(&self, text: &[u8]) -> Option<usize> {
        let (mut wanted, mut length) = (&self.bytes[..], 0);
        while !wanted.is_empty() {
            let rest = text.get(length..).filter(|rest| !rest.is_empty())?;
            let step = self.encoding.scalar(rest).1;
            wanted = match rest[0] {
                byte @ ..0x80 => wanted.strip_prefix(&[byte.to_ascii_lowercase()])?,
                _ => wanted.strip_prefix(&self.encoding.lowercase(&rest[..step])[..])?,
            };
            length += step;
        }
        Some(length)
    }

    /// The first match that starts at `from` or later, as whole characters.
    pub fn find(&self, line: &[u8], mut from: usize) -> Option<Range<usize>> {
        loop {
            let rest = line.get(from..)?;
            let (offset, length) = if self.ignores_case {
                let mut offsets = (0..=rest.len()).filter(|&offset| self.may_start_with(rest.get(offset)));
                offsets.find_map(|offset| Some((offset, self.folded_length(&rest[offset..])?)))?
            } else {
                (memmem::find(rest, &self.bytes)?, self.bytes.len())
            };
            from += offset;
            if self.encoding.scheme().starts_at(line, from) {
                return Some(from..from + length);
            }
            from += 1;
        }
    }

    /// The last match that starts before `limit`.
    pub fn find_last(&self, line: &[u8], limit: usize) -> Option<Range<usize>> {
        let matches = std::iter::successors(self.find(line, 0), |last| self.find(line, last.start + 1));
        matches.take_while(|found| found.start < limit).last()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_is_ignored_until_the_needle_has_a_capital() {
        let cases =
            [("été", true, Some(2..7)), ("Été", true, None), ("ÉTÉ", true, Some(2..7)), ("été", false, Some(8..13))];
        for (needle, smart_case, found) in cases {
            assert_eq!(
                Needle::new(needle.as_bytes(), &Encoding::Utf8, smart_case).find("l'ÉTÉ été".as_bytes(), 0),
                found
            );
        }
    }
}
