//! Which runs of three bytes a block of a long history has, so that a search can pass over it unread.
//!
//! Each run sets one bit, chosen by a hash. So a digest may claim a run that the block lacks, but never denies one that
//! it has.

const BITS: usize = 1 << 13;
/// Set in every byte, so that a capital counts as its small letter. It holds any `Needle::case_bits`.
const CASE_BITS: u8 = 0x21;

#[derive(Clone)]
pub struct Digest([u64; BITS / 64]);

/// The word and the bit for the last three bytes, once `byte` has joined `window`.
#[inline(always)]
fn advance(window: &mut u32, byte: u8) -> (usize, u64) {
    *window = (*window | u32::from(byte | CASE_BITS)) << 8;
    let bit = window.wrapping_mul(0x9e37_79b1) >> (32 - BITS.ilog2());
    (bit as usize / 64, 1 << (bit % 64))
}

impl Digest {
    pub fn of(text: &[u8]) -> Self {
        let mut words = [0; _];
        let mut window = 0;
        for &byte in text {
            let (word, bit) = advance(&mut window, byte);
            words[word] |= bit;
        }
        Self(words)
    }

    pub fn may_hold(&self, part: &[u8]) -> bool {
        let mut window = 0;
        for (index, &byte) in part.iter().enumerate() {
            let (word, bit) = advance(&mut window, byte);
            // The window holds a whole run only from the third byte on.
            if index >= 2 && self.0[word] & bit == 0 {
                return false;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_may_be_there_in_any_case_and_others_are_ruled_out() {
        let text = b"\0make Install\0git push\0";
        let digest = Digest::of(text);
        for part in (1..=text.len()).flat_map(|length| text.windows(length)) {
            assert!(digest.may_hold(part) && digest.may_hold(&part.to_ascii_uppercase()));
        }
        assert!(!digest.may_hold(b"pull") && !digest.may_hold(b"\0stall"));
    }
}
