//! The words that Tab offers besides file names.
//!
//! They come from the user's lists, and with `-r` from the command's output. Only the latter are limited in number.

use crate::options::Options;
use std::collections::HashSet;
use tecla_core::complete::{Separators, WordList};
use tecla_core::error::Result;
use tecla_core::history::Archive;
use tecla_core::sys::locale;

/// From the output, we keep this many words, of up to this many bytes.
const MOST_SEEN: usize = 100_000;
const LONGEST_SEEN: usize = 100;
/// As rlwrap, we wait for the end of a row, and keep this much of one that is unfinished.
const LONGEST_ROW: usize = 8 << 10;

pub struct Words {
    list: WordList,
    /// The words from the output, so that the list gets each only once.
    seen: HashSet<Vec<u8>>,
    separators: Separators,
    ignores_case: bool,
    is_rlwrap: bool,
    /// The end of the output so far, which has not been looked at.
    unfinished: Vec<u8>,
    /// If the words of the editor's history are wanted: their separators, and the first entry not yet looked at.
    history: Option<(Separators, u64)>,
}

/// The marks that separate words. `chosen` is from the command line.
fn marks(chosen: Option<&[u8]>, options: &Options) -> Vec<u8> {
    if options.is_rlwrap {
        return chosen.unwrap_or(br#"(){}[],+-=&^%$#@;|\"'"#).to_vec();
    }
    let quotes = options.quotes.as_deref().unwrap_or(if chosen.is_some() { b"" } else { Separators::QUOTES });
    [chosen.unwrap_or(Separators::PUNCTUATION), quotes].concat()
}

/// What separates the words of a list.
pub fn list_separators(chosen: Option<&[u8]>, options: &Options) -> Separators {
    Separators::new(&marks(chosen, options), locale::encoding().scheme())
}

/// What separates the words of the line and of the output.
fn line_separators(options: &Options) -> Separators {
    let mut marks = marks(options.separators.as_deref(), options);
    if options.is_rlwrap && options.separators.is_none() && !options.completes_files {
        marks.extend(b"/.");
    }
    Separators::new(&marks, locale::encoding().scheme())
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
            list: WordList::default(),
            seen: HashSet::new(),
            separators: line_separators(options),
            ignores_case: options.ignores_case,
            is_rlwrap: options.is_rlwrap,
            unfinished: Vec::new(),
            history: None,
        }
    }

    pub fn list(&mut self) -> &mut WordList {
        &mut self.list
    }

    pub fn want_history(&mut self, separators: Separators) {
        self.history = Some((separators, 0));
    }

    /// Adds the words of the entries that are new since the last call, if they are wanted.
    pub fn follow_history(&mut self, archive: &mut Archive) -> Result<()> {
        let Some((separators, first_new)) = &mut self.history else { return Ok(()) };
        archive.catch_up(true);
        for entry in archive.history().entries_from(*first_new) {
            self.list.add_text(entry.text, separators)?;
        }
        *first_new = archive.history().next_id();
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.seen.len() == MOST_SEEN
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
        self.separators.split(whole, &mut |word| {
            let word = if self.is_rlwrap { word } else { sifted(word) };
            let is_wanted = (1..=LONGEST_SEEN).contains(&word.len()) && self.seen.len() < MOST_SEEN;
            // With no memory for it, a word is only not offered.
            if is_wanted && !self.seen.contains(word) && self.list.add_text(word, &self.separators).is_ok() {
                self.seen.insert(word.to_vec());
            }
        });
        self.unfinished = rest[rest.len().saturating_sub(most_kept)..].to_vec();
    }

    /// Adds the words of a line that was entered after the output's unfinished row.
    pub fn add_entered(&mut self, line: &[u8]) {
        self.unfinished.clear();
        self.add_seen(&[line, b"\n"].concat());
    }

    /// Where the word that ends `before` starts.
    pub fn word_start(&self, before: &[u8]) -> usize {
        self.separators.word_start(before)
    }

    pub fn starting_with(&self, typed: &[u8]) -> Result<Vec<Vec<u8>>> {
        self.list.starting_with(typed, self.ignores_case)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_lose_their_last_stops() {
        let mut words = Words::new(&Options { ignores_case: true, ..Options::default() });
        words.list().add_text(b"SELECT set-x", &list_separators(Some(b""), &Options::default())).unwrap();
        words.add_seen(b"see: (sec");
        words.add_seen(b"ond). self.x sev");
        assert_eq!(
            (words.word_start(b"f(se"), words.starting_with(b"se").unwrap().join(&b' ')),
            (2, b"SELECT second see self.x set-x".to_vec())
        );
    }
}
