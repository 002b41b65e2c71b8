//! What a search looks for, and a quick way to rule most entries out.
//!
//! A `Query` decides whether an entry matches. A `Sieve` only saves time: it may pass an entry that does not match, and
//! never rules out one that does.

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
    /// Matches any entry.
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

    pub fn matches(&self, entry: &[u8]) -> bool {
        match self {
            // With AVX-512, glibc's memcmp takes some 100 ns over the dangling pointer of an empty `Vec`.
            Self::Prefix(prefix) if prefix.is_empty() => true,
            Self::Prefix(prefix) => entry.starts_with(prefix),
            Self::Pattern(pattern) => pattern.matches(entry),
            Self::Substrings(needles) => needles.iter().all(|needle| needle.find(entry, 0).is_some()),
        }
    }
}

/// One fast scan of a block's bytes saves looking at each of its entries.
pub struct Sieve {
    /// What an entry must hold, once the bits of `mask` are set in every byte.
    finders: Vec<Finder<'static>>,
    mask: u8,
    /// Room for a block's texts with the bits of `mask` set.
    folded: Vec<u8>,
}

/// A set of the indexes of a block's entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Candidates([u64; ENTRIES / 64]);

impl Candidates {
    pub const NONE: Self = Self([0; _]);
    const ALL: Self = Self([u64::MAX; _]);

    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64] & (1 << (index % 64)) != 0
    }

    fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }
}

impl Sieve {
    pub fn new(query: &Query) -> Self {
        let (mask, literals) = match query {
            Query::Prefix(prefix) if !prefix.is_empty() => (0, vec![[b"\0", &prefix[..]].concat()]),
            Query::Substrings(needles) => {
                let mask = needles.iter().fold(0, |mask, needle| mask | needle.case_bits());
                (mask, needles.iter().map(|needle| needle.invariant_part(mask)).collect())
            }
            Query::Prefix(_) | Query::Pattern(_) => (0, Vec::new()),
        };
        let finders =
            literals.iter().filter(|literal| !literal.is_empty()).map(|literal| Finder::new(literal).into_owned());
        Self { finders: finders.collect(), mask, folded: Vec::new() }
    }

    /// The entries that may match.
    pub fn sift(&mut self, block: &Block) -> Candidates {
        if self.finders.is_empty() {
            return Candidates::ALL;
        }
        if !self.finders.iter().all(|finder| block.may_hold(finder.needle())) {
            return Candidates::NONE;
        }
        let mut texts = block.texts();
        if self.mask != 0 {
            if !fold(texts, self.mask, &mut self.folded) {
                return Candidates::ALL;
            }
            texts = &self.folded[..texts.len()];
        }
        let count = block.ids().count();
        let mut candidates = Candidates::NONE;
        // Each finder in turn skips to the next entry that it could match, until all stay at one.
        let mut index = 0;
        let mut agreeing = 0;
        for finder in self.finders.iter().cycle() {
            // The needle for a prefix starts with the NUL before the entry.
            let start = block.span(index).start - 1;
            let Some(offset) = finder.find(&texts[start..]) else { break };
            let found_end = start + offset + finder.needle().len();
            while index < count && block.span(index).end < found_end {
                index += 1;
                agreeing = 0;
            }
            agreeing += 1;
            if agreeing == self.finders.len() && index < count {
                candidates.insert(index);
                index += 1;
                agreeing = 0;
            }
            if index == count {
                break;
            }
        }
        candidates
    }
}

/// Copies `texts` to the start of `folded`, with the bits of `mask` set in every byte. False if there is no memory.
fn fold(texts: &[u8], mask: u8, folded: &mut Vec<u8>) -> bool {
    let lacking = texts.len().saturating_sub(folded.len());
    if !memory::grow(folded, lacking) {
        return false;
    }
    folded.resize(folded.len() + lacking, 0);
    // Sixteen bytes at a time, as a search through a long history spends much of its time here.
    let (chunks, rest) = texts.as_chunks::<16>();
    let (folded_chunks, folded_rest) = folded[..texts.len()].as_chunks_mut::<16>();
    let wide_mask = u128::from_ne_bytes([mask; 16]);
    for (to, &from) in folded_chunks.iter_mut().zip(chunks) {
        *to = (u128::from_ne_bytes(from) | wide_mask).to_ne_bytes();
    }
    for (to, from) in folded_rest.iter_mut().zip(rest) {
        *to = from | mask;
    }
    true
}
