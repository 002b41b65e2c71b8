//! Finding the word before the cursor, and its matches.

use super::generators::rl_filename_completion_function;
use super::hooks;
use super::matches::MatchArray;
use super::settings::preferences;
use super::types::rl_compentry_func_t;
use super::variables::*;
use crate::completion::{Syntax, Word};
use crate::ffi::boundary::terminated;
use crate::ffi::editor::access::with_session;
use crate::ffi::editor::line::{self, cursor, rl_point};
use crate::ffi::editor::variables::{RL_STATE_COMPLETING, set_state};
use libc::c_int;
use tecla_core::complete::history_words;
use tecla_core::config::{Configurable, Setting};
use tecla_core::sys::locale;

pub(super) fn is_line_hidden() -> bool {
    with_session(|session| session.editor.buffer().is_secret()).unwrap_or(false)
}

/// One completion. While it lasts, the library's state says so.
pub(super) struct Attempt {
    pub word: Word,
    /// The text of the word.
    pub typed: Vec<u8>,
}

impl Drop for Attempt {
    fn drop(&mut self) {
        set_state(RL_STATE_COMPLETING, false);
    }
}

/// Gives its default to each variable that a completer may set.
fn reset_choices(kind: c_int) {
    set!(rl_completion_type, kind);
    set!(rl_completion_append_character, c_int::from(b' '));
    set!(rl_completion_suppress_append, 0);
    set!(rl_completion_suppress_quote, 0);
    set!(rl_completion_mark_symlink_dirs, c_int::from(preferences().marks_links));
    set!(rl_filename_completion_desired, 0);
    set!(rl_filename_quoting_desired, 1);
}

fn find_word() -> Word {
    let end = cursor();
    if end == 0 {
        return Word::default();
    }
    let breaks = hooks::word_breaks();
    // A hook such as gdb's says where the word starts by moving the cursor there.
    let proposed_start = (cursor() < end).then(cursor);
    set!(rl_point, end as c_int);
    let quotes = characters!(rl_completer_quote_characters);
    let syntax = Syntax {
        breaks: &breaks,
        quotes: quotes.as_deref(),
        delimiters: &characters!(rl_basic_quote_characters).unwrap_or_default(),
        prefixes: &characters!(rl_special_prefixes).unwrap_or_default(),
        proposed_start,
        scheme: locale::encoding().scheme(),
    };
    // The program's function may change the line, so the word is found in a copy.
    let before = line::text()[..cursor()].to_vec();
    Word::find(&before, &syntax, &mut hooks::is_quoted)
}

impl Attempt {
    /// Finds the word. `kind` is what the completer sees in `rl_completion_type`.
    pub fn start(kind: c_int) -> Self {
        let mut attempt = Self { word: Word::default(), typed: Vec::new() };
        set_state(RL_STATE_COMPLETING, true);
        reset_choices(kind);
        attempt.word = find_word();
        attempt.typed = line::text().get(attempt.word.start..cursor()).unwrap_or_default().to_vec();
        set!(rl_completion_quote_character, c_int::from(attempt.word.quote.unwrap_or(0)));
        set!(rl_completion_found_quote, c_int::from(attempt.word.quoting_seen));
        attempt
    }

    /// The matches, ready for the user. `preferred` is a generator that takes the place of the usual one.
    pub fn matches(&self, preferred: rl_compentry_func_t) -> Option<Found> {
        let mut array = self.generate(preferred)?;
        let are_files = get!(rl_filename_completion_desired) != 0;
        let plain = hooks::plain_word(&self.typed);
        let changes_word = plain != array.replacement();
        array.drop_repeats();
        let array = if are_files { array.without_ignored()? } else { array };
        Some(Found { array, changes_word, typed_length: plain.len() })
    }

    fn generate(&self, preferred: rl_compentry_func_t) -> Option<MatchArray> {
        let completer = get!(rl_attempted_completion_function);
        if let Some(completer) = completer {
            let (word, start) = (terminated(&self.typed), self.word.start);
            let end = start + self.typed.len();
            // SAFETY: the function takes a string and its place in the line, and hands over NULL or an array of matches.
            let array = unsafe { MatchArray::adopt(completer(word.as_ptr().cast(), start as c_int, end as c_int)) };
            let is_over = get!(rl_attempted_completion_over) != 0;
            set!(rl_attempted_completion_over, 0);
            if array.is_some() || is_over {
                return array;
            }
        }
        if let generator @ Some(_) = preferred.or(get!(rl_completion_entry_function)) {
            return MatchArray::generate(&self.typed, generator);
        }
        let files = MatchArray::generate(&self.typed, Some(rl_filename_completion_function));
        if files.is_none() && completer.is_none() { self.words_of_history() } else { files }
    }

    fn words_of_history(&self) -> Option<MatchArray> {
        let words = with_session(|session| {
            let buffer = session.editor.buffer();
            if !session.editor.settings().is_on(Setting::HistoryCompletion) || buffer.is_secret() {
                return Vec::new();
            }
            let found = history_words(&buffer.text()[..buffer.cursor()], session.archive.history(), buffer.encoding());
            found.iter().map(|word| [&self.typed, word.suffix].concat()).collect()
        })?;
        if words.is_empty() {
            return None;
        }
        set!(rl_filename_completion_desired, 0);
        MatchArray::of_words(&self.typed, &words)
    }
}

/// The matches of an attempt.
pub(super) struct Found {
    pub array: MatchArray,
    /// What the completer offered in place of the word was not just the word.
    pub changes_word: bool,
    /// The length of the word without its quoting.
    pub typed_length: usize,
}
