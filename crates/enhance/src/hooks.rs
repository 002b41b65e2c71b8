//! What the editor calls back for: completion, the key that keeps a line out of the history, and each drawing.
//!
//! `Hooks` holds what lasts from one read to the next. Each read gets a `Serving`, which answers its callbacks.

use crate::words::Words;
use tecla_core::complete::{FileOptions, Found, Matches, Rules, file_candidates};
use tecla_core::driver::{Answer, Callback, Verdict};
use tecla_core::edge::{Host, LineEditor};
use tecla_core::error::{Error, Result};
use tecla_core::sys::locale;
use zeroize::Zeroizing;

pub struct Completion {
    pub words: Words,
    pub files_too: bool,
    pub after_word: Vec<u8>,
}

pub struct Hooks {
    completion: Completion,
    /// The entry whose rows are being returned was entered with the key that keeps it out of the history.
    wishes_to_forget: bool,
    /// The most bytes that the line has been drawn with, since we last asked.
    longest_drawn: usize,
}

impl Hooks {
    pub fn new(completion: Completion) -> Self {
        Self { completion, wishes_to_forget: false, longest_drawn: 0 }
    }

    pub fn words(&mut self) -> &mut Words {
        &mut self.completion.words
    }

    pub fn take_longest_drawn(&mut self) -> usize {
        std::mem::take(&mut self.longest_drawn)
    }

    pub fn wishes_to_forget(&self) -> bool {
        self.wishes_to_forget
    }

    pub fn end_wish_to_forget(&mut self) {
        self.wishes_to_forget = false;
    }

    /// Serves one read.
    pub fn host<'a>(&'a mut self, editor: &'a LineEditor) -> impl Host + 'a {
        Serving { hooks: self, editor, found: Ok(Matches::default()) }
    }
}

struct Serving<'a> {
    hooks: &'a mut Hooks,
    editor: &'a LineEditor,
    /// The result of the latest completion.
    found: Result<Matches>,
}

impl Serving<'_> {
    fn complete(&self, cursor: usize, rules: Rules) -> Result<Matches> {
        let Completion { words, files_too, after_word } = &self.hooks.completion;
        let mut line = self.editor.with(|session| Ok(Zeroizing::new(session.callbacks.lent_text().to_vec())))?;
        let mut matches = Matches::default();
        let typed = words.word_start(&line[..cursor])..cursor;
        let found = words.starting_with(&line[typed.clone()]);
        if *files_too {
            let options = FileOptions { scheme: locale::encoding().scheme(), ..FileOptions::default() };
            let next = line.get(cursor).copied().unwrap_or(0);
            let files = Found::by_first_reading(&line[..cursor], next, options, rules, &file_candidates);
            // If there are words to offer, a directory that cannot be read is no failure.
            if let Err(error) = files.and_then(|files| files.add_all(&mut matches))
                && (found.is_empty() || matches!(error.errno, libc::E2BIG | libc::ENOMEM))
            {
                return Err(error);
            }
        }
        // A match can only add to the word, so its capitals are put right here.
        if let Some(spelling) = found.first().map(|first| &first[..typed.len()])
            && *spelling != line[typed.clone()]
            && found.iter().all(|word| word.starts_with(spelling))
        {
            line[typed.clone()].copy_from_slice(spelling);
            let _ = self.editor.with(|session| session.replace_line(&line, Some(cursor)));
        }
        for word in &found {
            matches.add(&line[typed.clone()], &word[typed.len()..], b"", after_word)?;
        }
        matches.finish(&locale::encoding())?;
        Ok(matches)
    }
}

impl Host for Serving<'_> {
    fn run(&mut self, callback: Callback) -> Answer<'_> {
        match callback {
            Callback::Complete { purpose, rules, line, .. } => {
                self.found = self.complete(line.cursor, rules);
                Answer::Completed {
                    purpose,
                    found: self.found.as_ref().map_err(|error: &Error| error.message.as_bytes()),
                }
            }
            Callback::Action { .. } => {
                self.hooks.wishes_to_forget = true;
                Answer::Action(Verdict::Accept)
            }
            Callback::Highlight { .. } => {
                let length = self.editor.with(|session| Ok(session.callbacks.lent_text().len())).unwrap_or(0);
                self.hooks.longest_drawn = self.hooks.longest_drawn.max(length);
                Answer::Highlighted
            }
            // We register none of these.
            Callback::Descriptor { .. } => Answer::Descriptor(Verdict::GoOn),
            Callback::Timeout(_) => Answer::Timeout(Verdict::GoOn),
            Callback::Hint { .. } => Answer::Hint(b""),
            Callback::IsComplete { .. } => Answer::IsComplete(true),
        }
    }

    fn release_matches(&mut self) {
        if let Ok(matches) = &mut self.found {
            matches.wipe();
        }
    }
}
