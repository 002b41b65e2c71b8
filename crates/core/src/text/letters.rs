//! Letters to look for in their order, with anything between them.

use super::{Case, Encoding, Scheme};
use std::ops::Range;

/// A set of letters is the bits of a `u32`, and its top bit stands for a newline.
const MOST: usize = 31;
const NEWLINE: u32 = 1 << MOST;

pub struct Letters {
    /// Each letter as typed, and its other spelling. The two are equal unless case is ignored.
    letters: Vec<[Vec<u8>; 2]>,
    /// For each byte, the set of the letters that may start with it.
    starting: Vec<u32>,
    /// The set of the letters for which that byte is proof enough.
    simple: u32,
    scheme: Scheme,
}

impl Letters {
    /// With `smart_case`, letters among which is no capital match text in any case. There must be from 2 to 31.
    pub fn new(typed: &[u8], encoding: &Encoding, smart_case: bool) -> Option<Self> {
        let ignores_case = smart_case && encoding.lowercase(typed) == typed;
        let (mut letters, mut starting, mut simple) = (Vec::new(), vec![0; 256], 0);
        starting[usize::from(b'\n')] = NEWLINE;
        for letter in encoding.characters(typed) {
            if letters.len() == MOST {
                return None;
            }
            let mut other = letter.to_vec();
            if ignores_case {
                other.clear();
                encoding.recase(letter, Case::Upper, &mut other);
            }
            let bit = 1 << letters.len();
            starting[usize::from(letter[0])] |= bit;
            starting[usize::from(*other.first()?)] |= bit;
            if letter.len() == 1 && other.len() == 1 && encoding.scheme() == Scheme::Transparent {
                simple |= bit;
            }
            letters.push([letter.to_vec(), other]);
        }
        (letters.len() > 1).then_some(Self { letters, starting, simple, scheme: encoding.scheme() })
    }

    /// Where the letter at `index` ends, if it stands at `at`.
    fn end_of(&self, index: usize, text: &[u8], at: usize) -> Option<usize> {
        let spelling = self.letters[index].iter().find(|spelling| text[at..].starts_with(spelling))?;
        self.scheme.starts_at(text, at).then_some(at + spelling.len())
    }

    /// The shortest stretch of one row that holds all the letters, and of several such the first.
    pub fn tightest(&self, text: &[u8]) -> Option<Range<usize>> {
        let last = self.letters.len() - 1;
        // Most entries lack the letter that was typed last, and this finds that out several times sooner.
        memchr::memchr2(self.letters[last][0][0], self.letters[last][1][0], text)?;
        let mut tightest = 0..usize::MAX;
        // `starts[n]` is the latest place from which the row so far holds the first `n` letters.
        let mut starts = [0; MOST + 1];
        // The letters that have all those before them in the row so far.
        let mut awaited = NEWLINE | 1;
        for (at, &byte) in text.iter().enumerate() {
            let mut here = self.starting[usize::from(byte)] & awaited;
            if here >= NEWLINE {
                awaited = NEWLINE | 1;
                continue;
            }
            starts[0] = at;
            // Later letters go first, so that one byte does not serve for two.
            while here != 0 {
                let index = here.ilog2() as usize;
                let bit = 1 << index;
                here ^= bit;
                let end = if self.simple & bit != 0 { Some(at + 1) } else { self.end_of(index, text, at) };
                let Some(end) = end else { continue };
                starts[index + 1] = starts[index];
                awaited |= bit << 1;
                if index == last && end - starts[index] < tightest.end - tightest.start {
                    tightest = starts[index]..end;
                }
            }
        }
        (tightest.end != usize::MAX).then_some(tightest)
    }

    /// Where each letter is in the tightest stretch.
    pub fn places(&self, text: &[u8]) -> Vec<Range<usize>> {
        let mut places = Vec::new();
        for at in self.tightest(text).unwrap_or_default() {
            if places.len() < self.letters.len()
                && let Some(end) = self.end_of(places.len(), text, at)
            {
                places.push(at..end);
            }
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_stretch_is_that_which_trying_every_one_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let mut random = |alphabet: &str, lengths| {
                let alphabet = Vec::from_iter(alphabet.chars());
                String::from_iter((0..rng.usize(lengths)).map(|_| alphabet[rng.usize(..alphabet.len())]))
            };
            let (text, typed) = (random("aabbAéÉè\n", 0..16), random("aabbéA", 2..5));
            let compared = if typed.contains('A') { text.clone() } else { text.to_lowercase() };
            let holds = |part: &str| {
                let mut rest = part.chars();
                !part.contains('\n') && typed.chars().all(|letter| rest.any(|other| other == letter))
            };
            let stretches = (0..text.len()).flat_map(|start| (start..=text.len()).map(move |end| start..end));
            let expected =
                stretches.filter(|bytes| compared.get(bytes.clone()).is_some_and(holds)).min_by_key(Range::len);
            let letters = Letters::new(typed.as_bytes(), &Encoding::Utf8, true).unwrap();
            assert_eq!(letters.tightest(text.as_bytes()), expected, "{typed:?} in {text:?}");
        }
    }
}
