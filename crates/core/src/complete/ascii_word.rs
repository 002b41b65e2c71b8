//! Looking for a word, in any case, in very many short names.
//!
//! A `u64` holds eight bytes of a name, so one comparison tries eight places for the word's first letter, and another
//! for its last. Only a place that passes both is compared in full.

/// A 1 in each of the eight bytes. Multiplying a byte by this repeats it.
const EACH_BYTE: u64 = u64::MAX / 0xff;
/// In each byte, the bit in which an ASCII capital differs from its small letter.
const CASE_BITS: u64 = EACH_BYTE * 0x20;

pub struct AsciiWord<'a> {
    word: &'a [u8],
    /// The word's first letter and its last, each eight times over.
    firsts: u64,
    lasts: u64,
}

impl<'a> AsciiWord<'a> {
    /// `None` if the word is empty, or not ASCII.
    pub fn new(word: &'a [u8]) -> Option<Self> {
        let repeated = |&letter: &u8| EACH_BYTE * u64::from(letter);
        word.is_ascii().then_some(Self { word, firsts: repeated(word.first()?), lasts: repeated(word.last()?) })
    }

    #[inline(always)]
    fn starts(&self, text: &[u8]) -> bool {
        text.iter().zip(self.word).all(|(one, other)| one.eq_ignore_ascii_case(other))
    }

    /// Tries eight places at once, and looks closer at those that have the right first and last letter.
    #[inline(always)]
    pub fn is_in(&self, name: &[u8]) -> bool {
        // `ends[at]` is where the last letter would be, if the word started at `name[at]`.
        let Some(ends) = name.get(self.word.len() - 1..) else { return false };
        let mut at = 0;
        while let (Some(&firsts), Some(&lasts)) = (name[at..].first_chunk(), ends[at..].first_chunk()) {
            let differences =
                ((u64::from_le_bytes(firsts) ^ self.firsts) | (u64::from_le_bytes(lasts) ^ self.lasts)) & !CASE_BITS;
            // The top bit is set in each byte of `differences` that is zero, and perhaps in some that follow one.
            let mut zeros = differences.wrapping_sub(EACH_BYTE) & !differences & (EACH_BYTE << 7);
            while zeros != 0 {
                if self.starts(&name[at + zeros.trailing_zeros() as usize / 8..]) {
                    return true;
                }
                zeros &= zeros - 1;
            }
            if at + 8 == ends.len() {
                return false;
            }
            // The last eight places may overlap those already tried.
            at = (at + 8).min(ends.len() - 8);
        }
        // There are fewer than eight places.
        (0..ends.len()).any(|at| self.starts(&name[at..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_found_at_any_place_and_in_any_case() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut text = |lengths| Vec::from_iter((0..rng.usize(lengths)).map(|_| b"aAbB@`1\xc3"[rng.usize(..8)]));
            let (name, word) = (text(0..30), text(1..4).to_ascii_lowercase());
            if !word.is_ascii() {
                continue;
            }
            let is_held = name.to_ascii_lowercase().windows(word.len()).any(|part| part == word);
            assert_eq!(AsciiWord::new(&word).unwrap().is_in(&name), is_held, "{name:?} {word:?}");
        }
    }
}
