//! Suggesting the rest of the line.

use crate::editor::Buffer;
use crate::editor::action::Words;
use crate::editor::line::words;
use crate::history::{Direction, History, Query};

/// The rest of the newest history line that starts with ours.
pub fn find<'a>(buffer: &Buffer, history: &'a History) -> Option<&'a [u8]> {
    let text = buffer.text();
    if text.is_empty() || buffer.cursor() < text.len() || buffer.is_secret() {
        return None;
    }
    let entry = history.find(None, Direction::Older, &Query::Prefix(text.to_vec()), Some(text))?;
    buffer.encoding().clip(history.text(entry), buffer.limit()).get(text.len()..).filter(|rest| !rest.is_empty())
}

/// Takes all of a suggestion, or its first words.
pub fn accept(buffer: &mut Buffer, suggestion: &[u8], word_count: Option<(Words, usize)>) {
    let start = buffer.cursor();
    buffer.insert(suggestion);
    if let Some((words, count)) = word_count {
        buffer.splice(words::past_words(buffer, words, start, count)..buffer.end(), b"");
    }
}
