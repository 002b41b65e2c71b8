//! Suggesting the rest of the entry from the history.
//!
//! The suggestion is worked out afresh for each drawing, and is not in the buffer until it is accepted.

use crate::editor::Buffer;
use crate::editor::action::Words;
use crate::editor::line::words;
use crate::history::{Direction, Entry, History, Query};
use crate::limits::SEARCH_BYTES;
use std::cell::RefCell;

/// The result of the last search for a suggestion.
struct Lookup {
    prefix: Vec<u8>,
    /// The history's revision at the time.
    revision: u64,
    found: Option<u64>,
}

/// A longer text can match nothing newer than its start did, so each key goes on from the last search.
#[derive(Default)]
pub struct Suggestions(RefCell<Option<Lookup>>);

impl Suggestions {
    /// The id of the newest entry that starts with the buffer's text, and the rest of that entry.
    pub fn find<'a>(&self, buffer: &Buffer, history: &'a History) -> Option<(u64, &'a [u8])> {
        let text = buffer.text();
        if text.is_empty() || text.len() > SEARCH_BYTES || buffer.cursor() < text.len() || buffer.is_secret() {
            return None;
        }
        let from = match &*self.0.borrow() {
            Some(Lookup { prefix, revision, found }) if *revision == history.revision() && text.starts_with(prefix) => {
                Some((*found)? + 1)
            }
            _ => None,
        };
        let entry = history.find(from, Direction::Older, &Query::Prefix(text.to_vec()), Some(text));
        let found = entry.map(|entry| entry.id);
        self.0.replace(Some(Lookup { prefix: text.to_vec(), revision: history.revision(), found }));
        let Entry { id, text: whole, .. } = entry?;
        let rest = buffer.encoding().clip(whole, buffer.limit()).get(text.len()..)?;
        (!rest.is_empty()).then_some((id, rest))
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
