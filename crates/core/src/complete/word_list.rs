//! Lists of words to complete, and the files that hold them.

use super::strings::Strings;
use super::{Details, Folding, Matches};
use crate::error::{Error, Result};
use crate::limits::WORD_FILE_BYTES;
use crate::text::{Scheme, is_utf16, quoted};
use std::fs::File;
use std::io::Read;

/// What separates words, beside blanks and control characters.
#[derive(Clone)]
pub struct Separators {
    is_separator: [bool; 256],
    scheme: Scheme,
}

impl Separators {
    pub const PUNCTUATION: &[u8] = b"()[]{}<>,;=`|&";
    pub const QUOTES: &[u8] = b"\"'";

    pub fn new(marks: &[u8], scheme: Scheme) -> Self {
        let mut is_separator = [false; 256];
        for byte in 0..=u8::MAX {
            is_separator[usize::from(byte)] = byte.is_ascii_control() || byte == b' ' || marks.contains(&byte);
        }
        Self { is_separator, scheme }
    }

    pub fn usual(scheme: Scheme) -> Self {
        Self::new(&[Self::PUNCTUATION, Self::QUOTES].concat(), scheme)
    }

    /// The length of the separator that starts `text`, or 0.
    #[inline(always)]
    fn length_at(&self, text: &[u8]) -> usize {
        match *text {
            [byte, ..] if self.is_separator[usize::from(byte)] => self.scheme.step(text),
            // A no-break space comes with text from a web page, and a byte-order mark with each file that is joined on.
            [0xc2, 0xa0, ..] if self.scheme == Scheme::Transparent => 2,
            [0xef, 0xbb, 0xbf, ..] if self.scheme == Scheme::Transparent => 3,
            _ => 0,
        }
    }

    /// Shows `take` each word of `text` that a separator ends, and gives where the rest starts.
    pub fn split(&self, text: &[u8], take: &mut dyn FnMut(&[u8])) -> usize {
        let (mut start, mut at) = (0, 0);
        while at < text.len() {
            let length = self.length_at(&text[at..]);
            if length == 0 {
                at += self.scheme.step(&text[at..]);
                continue;
            }
            if start < at {
                take(&text[start..at]);
            }
            at += length;
            start = at;
        }
        start
    }

    /// Where the word that ends `before` starts.
    pub fn word_start(&self, before: &[u8]) -> usize {
        self.split(before, &mut |_| {})
    }
}

#[derive(Default)]
pub struct WordList {
    /// The words in the order of adding, with any repeats, and a newline after each.
    words: Vec<u8>,
}

impl WordList {
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn add_text(&mut self, text: &[u8], separators: &Separators) -> Result<()> {
        self.words.try_reserve(text.len() + 1)?;
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        let mut add = |word: &[u8]| {
            self.words.extend_from_slice(word);
            self.words.push(b'\n');
        };
        let rest = separators.split(text, &mut add);
        if rest < text.len() {
            add(&text[rest..]);
        }
        Ok(())
    }

    /// `name` is for messages.
    pub fn add_file(&mut self, file: File, name: &[u8], separators: &Separators) -> Result<()> {
        let name = quoted(name);
        let mut text = Vec::new();
        // A pipe or a device has no length to ask for.
        let is_known_to_be_long = file.metadata().is_ok_and(|metadata| metadata.len() > WORD_FILE_BYTES as u64);
        if !is_known_to_be_long {
            let read = file.take(WORD_FILE_BYTES as u64 + 1).read_to_end(&mut text);
            read.map_err(|cause| Error::system(&format!("Cannot read {name}"), &cause))?;
        }
        if is_known_to_be_long || text.len() > WORD_FILE_BYTES {
            return Err(Error::new(libc::EFBIG, format!("{name} is larger than 64 MiB")));
        }
        if text.contains(&0) {
            return Err(Error::invalid(format!("{name} has NUL bytes; if it is UTF-16, save it as UTF-8")));
        }
        if is_utf16(&text) {
            return Err(Error::invalid(format!("{name} is in UTF-16; save it as UTF-8")));
        }
        self.add_text(&text, separators)
    }

    /// The words that start with `typed`, sorted and each once. Only the case of ASCII letters can be ignored.
    pub fn starting_with(&self, typed: &[u8], ignores_case: bool) -> Result<Vec<Vec<u8>>> {
        let (mut strings, mut slots) = (Strings::default(), Vec::new());
        let is_typed = |start: &[u8]| if ignores_case { start.eq_ignore_ascii_case(typed) } else { start == typed };
        for word in self.words.split(|&byte| byte == b'\n') {
            if !word.is_empty() && word.get(..typed.len()).is_some_and(is_typed) {
                slots.push(strings.push([word])?);
            }
        }
        strings.sort(&mut slots);
        Ok(slots.iter().map(|&slot| strings.get(slot).to_vec()).collect())
    }

    /// Adds a match for each word that starts with `typed`. One that has other capitals replaces it.
    pub fn complete(&self, typed: &[u8], ignores_case: bool, matches: &mut Matches) -> Result<()> {
        let details = Details { is_generic: true, ..Details::default() };
        for word in self.starting_with(typed, ignores_case)? {
            match word.strip_prefix(typed) {
                Some(suffix) => matches.add_with(typed, suffix, b"", b" ", details)?,
                None => {
                    matches.fold_at_least(Folding::Case);
                    matches.add_with(b"", &word, b"", b" ", Details { replaced: typed.len(), ..details })?;
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_the_same_words_however_it_is_laid_out() {
        let separators = Separators::usual(Scheme::Transparent);
        for text in ["set\nSELECT\nx\n", "\u{feff}set\r\n\u{feff}SELECT", "\"set\",'SELECT';set", "set\u{a0}\tSELECT\r"]
        {
            let mut list = WordList::default();
            list.add_text(text.as_bytes(), &separators).unwrap();
            assert_eq!(list.starting_with(b"se", true).unwrap(), [&b"SELECT"[..], b"set"]);
            assert_eq!(list.starting_with(b"se", false).unwrap(), [b"set"]);
        }
    }
}
