//! Which runs of one, two and three bytes each block of history lines has, so that a search can
//! pass over whole blocks. Capitals count as small letters.

use std::collections::VecDeque;

/// A block is this many consecutive ids.
pub const LINES: u64 = 512;
/// Fewer lines than this are scanned in about two milliseconds anyway.
pub const WORTHWHILE: usize = 1 << 17;
const BITS: usize = 1 << 13;

#[derive(Default)]
pub struct Digests {
    /// The number of the first block.
    first: u64,
    blocks: VecDeque<[u64; BITS / 64]>,
}

/// The bits that a block must have, to hold some text.
pub struct Signature(Vec<usize>);

/// The bit for the last `length` bytes in `window`.
#[inline(always)]
fn bit(window: u32, length: u32) -> usize {
    let run = window & ((1 << (8 * length)) - 1) | length << 24;
    (run.wrapping_mul(0x9e37_79b1) >> (32 - BITS.ilog2())) as usize
}

impl Signature {
    /// A line is taken to start with a NUL. With `ascii_only`, other bytes might be anything.
    pub fn of(text: &[u8], starts_line: bool, ascii_only: bool) -> Self {
        let (mut bits, mut window, mut known) = (Vec::new(), 0, u32::from(starts_line));
        for byte in text {
            window = window << 8 | u32::from(byte.to_ascii_lowercase());
            known = if ascii_only && !byte.is_ascii() { 0 } else { (known + 1).min(3) };
            bits.extend((1..=known).map(|length| bit(window, length)));
        }
        bits.sort_unstable();
        bits.dedup();
        Self(bits)
    }
}

impl Digests {
    /// Drops the blocks before id `oldest`, and gives the first id that has no digest.
    pub fn start_from(&mut self, oldest: u64) -> u64 {
        let gone = usize::try_from(oldest / LINES - self.first).unwrap_or(usize::MAX);
        self.blocks.drain(..gone.min(self.blocks.len()));
        self.first = oldest / LINES;
        (self.first + self.blocks.len() as u64) * LINES
    }

    /// Adds the next block, if there is the memory.
    pub fn push<'a>(&mut self, lines: impl Iterator<Item = &'a [u8]>) -> bool {
        let mut words = [0; BITS / 64];
        for line in lines {
            let mut window = 0;
            for byte in line {
                window = window << 8 | u32::from(byte.to_ascii_lowercase());
                let mut set = |bit: usize| words[bit / 64] |= 1 << (bit % 64);
                set(bit(window, 1));
                set(bit(window, 2));
                set(bit(window, 3));
            }
        }
        self.blocks.try_reserve(1).map(|()| self.blocks.push_back(words)).is_ok()
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Whether no line in the block of `id` can have the text.
    pub fn rule_out(&self, id: u64, signature: &Signature) -> bool {
        let words =
            (id / LINES).checked_sub(self.first).and_then(|index| self.blocks.get(usize::try_from(index).ok()?));
        words.is_some_and(|words| signature.0.iter().any(|bit| words[bit / 64] >> (bit % 64) & 1 == 0))
    }
}
