//! The words that Tab offers besides file names.

use crate::row::without_colours;
use std::collections::BTreeSet;
use std::ops::Bound::{Included, Unbounded};

/// From the output, we keep this many words, of up to this many bytes.
const MOST_SEEN: usize = 100_000;
const LONGEST_SEEN: usize = 100;

#[derive(Default)]
pub struct Words {
    known: BTreeSet<Vec<u8>>,
    seen: usize,
}

fn separates(byte: &u8) -> bool {
    byte.is_ascii_control() || b" ()[]{}<>,;=\"'`|&".contains(byte)
}

impl Words {
    pub fn add_list(&mut self, text: &[u8]) {
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        self.known.extend(text.split(separates).filter(|word| !word.is_empty()).map(<[u8]>::to_vec));
    }

    /// `text` may have colours.
    pub fn add_seen(&mut self, text: &[u8]) {
        if self.seen == MOST_SEEN {
            return;
        }
        for word in without_colours(text).split(separates) {
            let word = &word[..word.iter().rposition(|byte| !b".:".contains(byte)).map_or(0, |last| last + 1)];
            if (2..=LONGEST_SEEN).contains(&word.len()) && self.seen < MOST_SEEN && !self.known.contains(word) {
                self.known.insert(word.to_vec());
                self.seen += 1;
            }
        }
    }

    /// Where the word that ends `before` starts, and each way to finish it.
    pub fn endings<'a>(&'a self, before: &'a [u8]) -> (usize, impl Iterator<Item = &'a [u8]>) {
        let start = before.iter().rposition(separates).map_or(0, |at| at + 1);
        let typed = &before[start..];
        (
            start,
            self.known.range::<[u8], _>((Included(typed), Unbounded)).map_while(move |word| word.strip_prefix(typed)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_lose_their_colours_and_last_stops() {
        let mut words = Words::default();
        words.add_list("\u{feff}select\r\nset-x".as_bytes());
        words.add_seen(b"\x1b[1msee\x1b[m: (second). self.x");
        let (start, endings) = words.endings(b"f(se");
        assert_eq!((start, endings.collect::<Vec<_>>().join(&b' ')), (2, b"cond e lect lf.x t-x".to_vec()));
    }
}
