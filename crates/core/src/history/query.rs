//! What a search looks for, and a quick way to rule most entries out.

use super::block::{Block, ENTRIES};
use crate::text::{Encoding, Needle, Pattern, has_wildcard, memory};
use memchr::memmem::Finder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Older,
    Newer,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Older { Self::Newer } else { Self::Older }
    }
}

pub enum Query {
    Prefix(Vec<u8>),
    Pattern(Pattern),
    /// All of these, in any order.
    Substrings(Vec<Needle>),
}

impl Default for Query {
    /// Any line.
    fn default() -> Self {
        Self::Prefix(Vec::new())
    }
}

impl Query {
    /// What was typed before the cursor: a pattern if it has wildcards, or else a prefix.
    pub fn typed(text: &[u8], encoding: &Encoding) -> Self {
        if has_wildcard(text, encoding.scheme()) {
            Self::Pattern(Pattern::new(text, encoding))
        } else {
            Self::Prefix(text.to_vec())
        }
    }

    pub fn matches(&self, line: &[u8]) -> bool {
        match self {
            Self::Prefix(prefix) => line.starts_with(prefix),
            Self::Pattern(pattern) => pattern.matches(line),
            Self::Substrings(needles) => needles.iter().all(|needle| needle.find(line, 0).is_some()),
        }
    }
}

/// One fast scan of a block's bytes saves looking at each of its entries.
pub struct Sieve {
    /// What an entry must hold, once the bits of `mask` are set in every byte.
    finders: Vec<Finder<'static>>,
    mask: u8,
    folded: Vec<u8>,
}

/// A bit for each entry of a block.
pub type Candidates = [u64; ENTRIES / 64];

impl Sieve {
    pub fn new(query: &Query) -> Self {
        let (mask, literals) = match query {
            Query::Prefix(prefix) if !prefix.is_empty() => (0, vec![[b"\0", &prefix[..]].concat()]),
            Query::Substrings(needles) => {
                let mask = needles.iter().fold(0, |mask, needle| mask | needle.case_bits());
                (mask, needles.iter().map(|needle| needle.invariant_part(mask)).collect())
            }
            _ => (0, Vec::new()),
        };
        let finders =
            literals.iter().filter(|literal| !literal.is_empty()).map(|literal| Finder::new(literal).into_owned());
        Self { finders: finders.collect(), mask, folded: Vec::new() }
    }

    /// The entries that may match.
    pub fn sift(&mut self, block: &Block) -> Candidates {
        if self.finders.is_empty() {
            return [u64::MAX; _];
        }
        if !self.finders.iter().all(|finder| block.may_hold(finder.needle())) {
            return [0; _];
        }
        let mut texts = block.texts();
        if self.mask != 0 {
            let lacking = texts.len().next_multiple_of(16).saturating_sub(self.folded.len());
            if !memory::grow(&mut self.folded, lacking) {
                return [u64::MAX; _];
            }
            self.folded.resize(self.folded.len() + lacking, 0);
            let ((whole, rest), wide_mask) = (texts.as_chunks::<16>(), u128::from_ne_bytes([self.mask; 16]));
            for (folded, &bytes) in self.folded.as_chunks_mut::<16>().0.iter_mut().zip(whole) {
                *folded = (u128::from_ne_bytes(bytes) | wide_mask).to_ne_bytes();
            }
            self.folded[16 * whole.len()..].iter_mut().zip(rest).for_each(|(folded, byte)| *folded = byte | self.mask);
            texts = &self.folded[..texts.len()];
        }
        let (mut candidates, mut index) = ([0; _], 0);
        let count = block.ids().count();
        // Each finder in turn skips to the next entry that it could match, until all stay at one.
        let mut agreeing = 0;
        for finder in self.finders.iter().cycle() {
            let start = block.span(index).start - 1;
            let Some(offset) = finder.find(&texts[start..]) else { break };
            while index < count && block.span(index).end < start + offset + finder.needle().len() {
                (index, agreeing) = (index + 1, 0);
            }
            agreeing += 1;
            if agreeing == self.finders.len() && index < count {
                candidates[index / 64] |= 1 << (index % 64);
                (index, agreeing) = (index + 1, 0);
            }
            if index == count {
                break;
            }
        }
        candidates
    }
}
