//! The words that Tab offers besides file names.
//!
//! They come from the user's lists, and with `-r` from the command's output. Only the latter are limited in number.

use crate::options::Options;
use std::collections::BTreeSet;

/// From the output, we keep this many words, of up to this many bytes.
const MOST_SEEN: usize = 100_000;
const LONGEST_SEEN: usize = 100;

pub struct Words {
    /// Each word as it is compared, and as it is spelt.
    known: BTreeSet<(Vec<u8>, Vec<u8>)>,
    seen: usize,
    separators: Vec<u8>,
    ignores_case: bool,
}

/// What separates words beside blanks, where `chosen` is from the command line.
pub fn separators(chosen: Option<&[u8]>, options: &Options) -> Vec<u8> {
    let usual: &[u8] = match (options.is_rlwrap, options.completes_files) {
        (false, _) => b"()[]{}<>,;=`|&",
        (true, true) => br"(){}[],+-=&^%$#@;|\",
        (true, false) => br"(){}[],+-=&^%$#@;|\/.",
    };
    let quotes = options.quotes.as_deref().unwrap_or(if chosen.is_some() { b"" } else { b"\"'" });
    [chosen.unwrap_or(usual), quotes].concat()
}

fn separates(byte: u8, separators: &[u8]) -> bool {
    byte.is_ascii_control() || byte == b' ' || separators.contains(&byte)
}

impl Words {
    pub fn new(separators: Vec<u8>, ignores_case: bool) -> Self {
        Self { known: BTreeSet::new(), seen: 0, separators, ignores_case }
    }

    fn key(&self, word: &[u8]) -> Vec<u8> {
        if self.ignores_case { word.to_ascii_lowercase() } else { word.to_vec() }
    }

    pub fn add_list(&mut self, text: &[u8], separators: &[u8]) {
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        for word in text.split(|&byte| separates(byte, separators)).filter(|word| !word.is_empty()) {
            self.known.insert((self.key(word), word.to_vec()));
        }
    }

    pub fn is_full(&self) -> bool {
        self.seen == MOST_SEEN
    }

    /// Adds the whole words in some output. Gives the end of `text` that may be the start of a word.
    pub fn add_seen<'a>(&mut self, text: &'a [u8]) -> &'a [u8] {
        let (whole, rest) = text.split_at(self.word_start(text));
        for word in whole.split(|&byte| separates(byte, &self.separators)) {
            // Full stops and colons at the end of a word are punctuation.
            let length = word.iter().rposition(|byte| !b".:".contains(byte)).map_or(0, |last| last + 1);
            let word = &word[..length];
            if (2..=LONGEST_SEEN).contains(&length) && self.seen < MOST_SEEN {
                let is_new = self.known.insert((self.key(word), word.to_vec()));
                if is_new {
                    self.seen += 1;
                }
            }
        }
        &rest[rest.len().saturating_sub(LONGEST_SEEN + 1)..]
    }

    /// Where the word that ends `before` starts.
    pub fn word_start(&self, before: &[u8]) -> usize {
        before.iter().rposition(|&byte| separates(byte, &self.separators)).map_or(0, |at| at + 1)
    }

    pub fn starting_with(&self, typed: &[u8]) -> Vec<&[u8]> {
        let typed = self.key(typed);
        let later = self.known.range((typed.clone(), Vec::new())..);
        later.take_while(|(key, _)| key.starts_with(&typed)).map(|(_, word)| &word[..]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_lose_their_last_stops() {
        let mut words = Words::new(b"()".into(), true);
        words.add_list("\u{feff}SELECT\r\nset-x".as_bytes(), b"");
        assert_eq!(words.add_seen(b"see: (second). self.x sev"), b"sev");
        assert_eq!(
            (words.word_start(b"f(se"), words.starting_with(b"se").join(&b' ')),
            (2, b"second see SELECT self.x set-x".to_vec())
        );
    }
}
