//! Putting completions and expansions into the line.

use super::Buffer;
use crate::complete::{Matches, word_start};
use std::ops::Range;

/// What is left for the driver to do after a completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completed {
    Nothing,
    NoRoom,
    /// The continuation ended in a newline.
    Accept,
}

/// Adds what the matches have in common, and the continuation of an only match.
pub fn insert_common(buffer: &mut Buffer, matches: &Matches) -> Completed {
    let continuation = if matches.count() == 1 { matches.get(0).continuation } else { b"" };
    let before_newline = continuation.strip_suffix(b"\n");
    let addition = [matches.common_suffix(), before_newline.unwrap_or(continuation)].concat();
    if !addition.is_empty() && addition.len() >= buffer.room() {
        return Completed::NoRoom;
    }
    buffer.insert(&addition);
    if before_newline.is_some() { Completed::Accept } else { Completed::Nothing }
}

/// The file name before the cursor.
pub fn file_name(buffer: &Buffer) -> Range<usize> {
    word_start(&buffer.text()[..buffer.cursor()], buffer.encoding().scheme())..buffer.cursor()
}
