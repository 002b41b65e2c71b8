//! Completing a word from the words of earlier lines.

use super::Matches;
use crate::history::{Direction, History, Query};
use crate::limits::COMPLETION_LINES;
use crate::text::{Encoding, Scheme, is_space};

/// The words of `line`, the last of which may be empty.
fn words(line: &[u8], scheme: Scheme) -> impl Iterator<Item = &[u8]> {
    let (mut start, mut at) = (0, 0);
    scheme.pieces(line).chain([&b" "[..]]).filter_map(move |piece| {
        at += piece.len();
        let separates = is_space(piece[0]) || matches!(piece, [byte] if b"()[]{},;=\"".contains(byte));
        if !separates {
            return None;
        }
        let word = &line[start..at - piece.len()];
        start = at;
        Some(word)
    })
}

/// The ways to finish the word that ends `before`. With no word there are none.
pub fn history_words(before: &[u8], history: &History, encoding: &Encoding) -> Matches {
    let mut matches = Matches::default();
    let Some(typed) = words(before, encoding.scheme()).last().filter(|word| !word.is_empty()) else {
        return matches;
    };
    let finder = memchr::memmem::Finder::new(typed);
    let any = Query::default();
    let entries = history.matches(None, Direction::Older, &any).take(COMPLETION_LINES);
    let lines = entries.map(|entry| entry.text).filter(|line| finder.find(line).is_some());
    let mut suffixes =
        lines.flat_map(|line| words(line, encoding.scheme())).filter_map(|word| word.strip_prefix(typed));
    let added = suffixes.try_for_each(|suffix| matches.add(typed, suffix, b"", b" "));
    if added.is_err() || matches.finish(encoding).is_err() {
        return Matches::default();
    }
    matches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_end_at_blanks_and_brackets() {
        let mut history = History::default();
        for line in ["fmod MY-LIST is", "red in MY-LIST : rev(MY-NIL)"] {
            history.add(0, 0, line.as_bytes()).unwrap();
        }
        for (before, found) in [("f(MY", "MY-LIST MY-NIL"), ("re", "red rev"), ("red ", ""), ("LIST", "")] {
            let matches = history_words(before.as_bytes(), &history, &Encoding::Utf8);
            assert_eq!(matches.iter().map(|found| found.completion).collect::<Vec<_>>().join(&b' '), found.as_bytes());
        }
    }
}
