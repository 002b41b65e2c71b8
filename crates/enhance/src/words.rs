//! The words that Tab offers besides file names.
//!
//! They come from the user's lists, and with `-r` from the command's output. Only the latter are limited in number.

use crate::options::Options;
use std::collections::BTreeSet;
use tecla_core::history::Archive;

/// From the output, we keep this many words, of up to this many bytes.
const MOST_SEEN: usize = 100_000;
const LONGEST_SEEN: usize = 100;
/// As rlwrap, we wait for the end of a row, and keep this much of one that is unfinished.
const LONGEST_ROW: usize = 8 << 10;

pub const QUOTES: &[u8] = b"\"'";

pub struct Words {
    /// Each word as it is compared, and as it is spelt.
    known: BTreeSet<(Vec<u8>, Vec<u8>)>,
    seen: usize,
    separators: Vec<u8>,
    ignores_case: bool,
    is_rlwrap: bool,
    /// The end of the output so far, which has not been looked at.
    unfinished: Vec<u8>,
    /// If the words of the editor's history are wanted: their separators, and the first entry not yet looked at.
    history: Option<(Vec<u8>, u64)>,
}

/// What separates the words of a list, beside blanks. `chosen` is from the command line.
pub fn list_separators(chosen: Option<&[u8]>, options: &Options) -> Vec<u8> {
    if options.is_rlwrap {
        return chosen.unwrap_or(br#"(){}[],+-=&^%$#@;|\"'"#).to_vec();
    }
    let quotes = options.quotes.as_deref().unwrap_or(if chosen.is_some() { b"" } else { QUOTES });
    [chosen.unwrap_or(b"()[]{}<>,;=`|&"), quotes].concat()
}

/// What separates the words of the line and of the output, beside blanks.
fn line_separators(options: &Options) -> Vec<u8> {
    let mut separators = list_separators(options.separators.as_deref(), options);
    if options.is_rlwrap && options.separators.is_none() && !options.completes_files {
        separators.extend(b"/.");
    }
    separators
}

fn separates(byte: u8, separators: &[u8]) -> bool {
    byte.is_ascii_control() || byte == b' ' || separators.contains(&byte)
}

/// A word of the output without the full stops and colons at its end, or nothing if that leaves only one letter.
fn sifted(word: &[u8]) -> &[u8] {
    match word.iter().rposition(|byte| !b".:".contains(byte)) {
        Some(last @ 1..) => &word[..=last],
        Some(0) | None => b"",
    }
}

impl Words {
    pub fn new(options: &Options) -> Self {
        Self {
            known: BTreeSet::new(),
            seen: 0,
            separators: line_separators(options),
            ignores_case: options.ignores_case,
            is_rlwrap: options.is_rlwrap,
            unfinished: Vec::new(),
            history: None,
        }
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

    pub fn want_history(&mut self, separators: Vec<u8>) {
        self.history = Some((separators, 0));
    }

    /// Adds the words of the entries that are new since the last call, if they are wanted.
    pub fn follow_history(&mut self, archive: &mut Archive) {
        let Some((separators, first_new)) = self.history.take() else { return };
        archive.catch_up(true);
        for entry in archive.history().entries_from(first_new) {
            self.add_list(entry.text, &separators);
        }
        self.history = Some((separators, archive.history().next_id()));
    }

    pub fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.seen == MOST_SEEN
    }

    /// Adds the whole words in some output, and keeps the rest for when more comes.
    pub fn add_seen(&mut self, output: &[u8]) {
        let text = [&self.unfinished, output].concat();
        let (end, most_kept) = if self.is_rlwrap {
            // An unfinished row may be a prompt, whose words do not count.
            (memchr::memrchr(b'\n', &text).map_or(0, |newline| newline + 1), LONGEST_ROW)
        } else {
            (self.word_start(&text), LONGEST_SEEN + 1)
        };
        let (whole, rest) = text.split_at(end);
        for word in whole.split(|&byte| separates(byte, &self.separators)) {
            let word = if self.is_rlwrap { word } else { sifted(word) };
            if (1..=LONGEST_SEEN).contains(&word.len()) && self.seen < MOST_SEEN {
                let is_new = self.known.insert((self.key(word), word.to_vec()));
                if is_new {
                    self.seen += 1;
                }
            }
        }
        self.unfinished = rest[rest.len().saturating_sub(most_kept)..].to_vec();
    }

    /// Adds the words of a line that was entered after the output's unfinished row.
    pub fn add_entered(&mut self, line: &[u8]) {
        self.unfinished.clear();
        self.add_seen(&[line, b"\n"].concat());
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
        let mut words = Words::new(&Options { ignores_case: true, ..Options::default() });
        words.add_list("\u{feff}SELECT\r\nset-x".as_bytes(), b"");
        words.add_seen(b"see: (sec");
        words.add_seen(b"ond). self.x sev");
        assert_eq!(
            (words.word_start(b"f(se"), words.starting_with(b"se").join(&b' ')),
            (2, b"second see SELECT self.x set-x".to_vec())
        );
    }
}
