//! Putting matches in the line.

use super::attempt::{Attempt, Found};
use super::hooks::{path_to_examine, spelt};
use super::settings::preferences;
use super::variables::*;
use crate::completion::insertion::{Ending, Named, Spelling};
use crate::ffi::boundary::or_else;
use crate::ffi::editor::line::{self, cursor, rl_delete_text, rl_point};
use crate::ffi::editor::undo::{rl_begin_undo_group, rl_end_undo_group};
use crate::ffi::tilde::expanded_path;
use libc::c_int;
use std::ops::Range;
use tecla_core::sys::files::{self, Kind};
use tecla_core::text::shared_length;

/// Replaces some bytes of the line as one step for undo, and leaves the cursor after `text`.
fn replace(bytes: Range<usize>, text: &[u8]) {
    if line::text().get(bytes.clone()) == Some(text) {
        return set!(rl_point, bytes.end as c_int);
    }
    rl_begin_undo_group();
    if !bytes.is_empty() {
        rl_delete_text(bytes.start as c_int, bytes.end as c_int);
    }
    set!(rl_point, bytes.start as c_int);
    line::insert(text);
    rl_end_undo_group();
}

/// What `found` names. If `is_new`, the user has not typed all of it.
fn named(found: &[u8], is_new: bool) -> Named {
    if get!(rl_filename_completion_desired) == 0 {
        return Named::Other;
    }
    let path = path_to_examine(expanded_path(found));
    let (is_directory, kind) = or_else((false, None), || (files::is_directory(&path), files::kind_of(&path)));
    let waits = kind == Some(Kind::Link) && is_new && get!(rl_completion_mark_symlink_dirs) == 0;
    match is_directory {
        false => Named::Other,
        true if waits || get!(_rl_complete_mark_directories) == 0 => Named::UnmarkedDirectory,
        true => Named::Directory,
    }
}

impl Attempt {
    /// The bytes of the line that give way to `spelling`.
    pub fn replaced_by(&self, spelling: &Spelling) -> Range<usize> {
        spelling.replaced(line::text(), self.word.start.min(cursor())..cursor(), self.word.quote)
    }

    /// What may follow the whole match `found`, which is in `quote`.
    pub fn ending(&self, found: &[u8], quote: Option<u8>, is_new: bool) -> Ending {
        let named = named(found, is_new);
        let appended = get!(rl_completion_append_character) as u8;
        let appends = appended != 0 && get!(rl_completion_suppress_append) == 0;
        Ending {
            named,
            closing_quote: if get!(rl_completion_suppress_quote) == 0 { quote } else { None },
            separator: self.word.delimiter.or(appends.then_some(appended)),
        }
    }

    /// Replaces the word by `found`, and gives the quote that it is then in.
    fn insert(&self, found: &[u8], is_whole: bool) -> Option<u8> {
        if found.is_empty() {
            return self.word.quote;
        }
        let spelling = spelt(found, is_whole, self.word.quote);
        let mut replaced = self.replaced_by(&spelling);
        if preferences().skips_completed_text {
            let rest = line::text().get(replaced.start..).unwrap_or_default();
            replaced.end = replaced.end.max(replaced.start + shared_length(&spelling.text, rest));
        }
        replace(replaced, &spelling.text);
        spelling.quote
    }

    /// Replaces the word by what several matches share.
    pub fn insert_shared(&self, found: &Found) {
        self.insert(found.array.replacement(), false);
    }

    /// Replaces the word by its only match, and ends it.
    pub fn insert_only(&self, found: &Found) {
        let quote = self.insert(found.array.replacement(), true);
        let ending = self.ending(found.array.replacement(), quote, found.changes_word);
        let (before, after) = line::text().split_at(cursor());
        replace(cursor()..cursor(), &ending.between(before.last().copied(), after.first().copied()));
    }

    /// Replaces the word, and the quote that opens it, by every match.
    pub fn insert_all(&self, found: &Found) {
        let (mut text, mut quote) = (Vec::new(), self.word.quote);
        for each in found.array.matches() {
            let spelling = spelt(each, true, quote);
            quote = spelling.quote;
            text.extend(spelling.text);
            text.push(b' ');
        }
        let start = self.word.start.min(cursor());
        let is_after_quote = self.word.quote.is_some() && line::text()[..start].last() == self.word.quote.as_ref();
        replace(start - usize::from(is_after_quote)..cursor(), &text);
    }
}
