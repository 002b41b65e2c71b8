//! Suggesting the rest of the line.

use crate::editor::Buffer;
use crate::editor::action::Words;
use crate::editor::line::words;
use crate::history::{Direction, Entry, History, Query};
use crate::limits::SEARCH_BYTES;
use std::cell::RefCell;

/// Text that was looked for, the history's revision then, and what was found.
struct Lookup(Vec<u8>, u64, Option<u64>);

/// A longer text can match nothing newer than its start did, so each key goes on from the last search.
#[derive(Default)]
pub struct Suggestions(RefCell<Option<Lookup>>);

impl Suggestions {
    /// The newest entry that starts with ours, and the rest of it.
    pub fn find<'a>(&self, buffer: &Buffer, history: &'a History) -> Option<(u64, &'a [u8])> {
        let text = buffer.text();
        if text.is_empty() || text.len() > SEARCH_BYTES || buffer.cursor() < text.len() || buffer.is_secret() {
            return None;
        }
        let from = match &*self.0.borrow() {
            Some(Lookup(start, revision, found)) if *revision == history.revision() && text.starts_with(start) => {
                Some((*found)? + 1)
            }
            _ => None,
        };
        let entry = history.find(from, Direction::Older, &Query::Prefix(text.to_vec()), Some(text));
        self.0.replace(Some(Lookup(text.to_vec(), history.revision(), entry.map(|entry| entry.id))));
        let Entry { id, text: whole, .. } = entry?;
        Some((id, buffer.encoding().clip(whole, buffer.limit()).get(text.len()..).filter(|rest| !rest.is_empty())?))
    }
}

/// Takes all of a suggestion, or its first words.
pub fn accept(buffer: &mut Buffer, suggestion: &[u8], word_count: Option<(Words, usize)>) {
    let start = buffer.cursor();
    buffer.insert(suggestion);
    if let Some((words, count)) = word_count {
        buffer.splice(words::past_words(buffer, words, start, count)..buffer.end(), b"");
    }
}
