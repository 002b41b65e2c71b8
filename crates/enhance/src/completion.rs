//! Finding the matches for Tab among the words and the file names.
//!
//! Under our own name a file's name is read and written as in any program of the library's. As rlwrap it is a word like
//! any other: it starts after a separator, and nothing in it is escaped.

use crate::options::Options;
use crate::words::Words;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use tecla_core::complete::{Details, FileOptions, Found, Matches, Rules, Separators, file_candidates};
use tecla_core::error::Result;
use tecla_core::sys::locale;

pub struct Completion {
    words: Words,
    files_too: bool,
    is_rlwrap: bool,
    after_word: &'static [u8],
    quotes: &'static [u8],
}

impl Completion {
    pub fn new(words: Words, options: &Options) -> Self {
        Self {
            words,
            files_too: options.completes_files,
            is_rlwrap: options.is_rlwrap,
            // There is one of these in the process, and the core wants endings that last.
            after_word: options.after_word.clone().unwrap_or(b" ".into()).leak(),
            quotes: options.quotes.clone().unwrap_or(Separators::QUOTES.into()).leak(),
        }
    }

    pub fn words(&mut self) -> &mut Words {
        &mut self.words
    }

    pub fn has_words(&self) -> bool {
        !self.words.is_empty()
    }

    /// What follows a whole word that starts at `start`.
    fn ending(&self, line: &[u8], start: usize, cursor: usize) -> &'static [u8] {
        if !self.is_rlwrap {
            return self.after_word;
        }
        if cursor < line.len() {
            return b"";
        }
        match self.quotes.chunks(1).find(|quote| line[..start].ends_with(quote)) {
            Some(quote) if start < cursor => quote,
            _ => self.after_word,
        }
    }

    fn add_files(&self, line: &[u8], start: usize, cursor: usize, rules: Rules, matches: &mut Matches) -> Result<()> {
        let usual = FileOptions { scheme: locale::encoding().scheme(), ..FileOptions::default() };
        let options = if self.is_rlwrap {
            FileOptions { start: Some(start), escapes: false, closing: self.ending(line, start, cursor), ..usual }
        } else {
            usual
        };
        let next = line.get(cursor).copied().unwrap_or(0);
        Found::by_first_reading(&line[..cursor], next, options, rules, &file_candidates)?.add_all(matches)
    }

    /// A match can only add to the word. So if the matches have other capitals, those are put into `line`.
    pub fn matches(&self, line: &mut [u8], cursor: usize, rules: Rules) -> Result<Matches> {
        let mut matches = Matches::default();
        let start = self.words.word_start(&line[..cursor]);
        let found = self.words.starting_with(&line[start..cursor])?;
        // If there are words to offer, a directory that cannot be read is no failure.
        if self.files_too
            && let Err(error) = self.add_files(line, start, cursor, rules, &mut matches)
            && (found.is_empty() || matches!(error.errno, libc::E2BIG | libc::ENOMEM))
        {
            return Err(error);
        }
        if let Some(spelling) = found.first().map(|first| &first[..cursor - start])
            && found.iter().all(|word| word.starts_with(spelling))
        {
            line[start..cursor].copy_from_slice(spelling);
        }
        let ending = self.ending(line, start, cursor);
        for word in &found {
            let is_directory = self.is_rlwrap && Path::new(OsStr::from_bytes(word)).is_dir();
            let (mark, ending): (&[u8], &[u8]) = if is_directory { (b"/", b"/") } else { (b"", ending) };
            let details = Details { is_generic: true, ..Details::default() };
            matches.add_with(&line[start..cursor], &word[cursor - start..], mark, ending, details)?;
        }
        matches.finish(&locale::encoding())?;
        Ok(matches)
    }
}
