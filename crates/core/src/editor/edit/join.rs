//! Joining rows into one, as vi's `J` does.

use super::Context;
use crate::editor::action::{Done, ring_unless};
use crate::editor::rows;
use crate::text::is_space;
use zeroize::Zeroizing;

/// Joins `count` rows, and at least two. Spaces take the place of each newline and the blanks after it.
pub fn rows(Context { buffer, vi, command, .. }: &mut Context, count: usize) -> Done {
    let is_last = rows::current(buffer).end == buffer.end();
    ring_unless(!is_last || (command.rules().join_forgives_large_count && count > 2))?;
    vi.checkpoint(buffer);
    buffer.record_empty_step();
    let first = rows::current(buffer);
    let all = first.start..rows::around(buffer, 0, count.max(2) - 1).end;
    if all == first {
        buffer.set_cursor(first.start);
        return Ok(());
    }
    // The rows are joined in a copy, so that the rest of the entry moves only once.
    let longest = all.len() + rows::each(buffer, all.clone()).count();
    let mut joined = Zeroizing::new(buffer.allocate(longest)?);
    joined.extend_from_slice(&buffer.text()[first.clone()]);
    let (mut last_joint, mut last_words) = (0, 0);
    for row in rows::each(buffer, first.end + 1..all.end) {
        let words = &buffer.text()[rows::first_non_blank(buffer, row.start)..row.end];
        last_joint = joined.len();
        let spaces = spaces_between(&joined, words, command.rules().two_spaces_after_sentence);
        joined.extend_from_slice(spaces);
        joined.extend_from_slice(words);
        last_words = words.len();
    }
    buffer.set_cursor(first.start);
    ring_unless(buffer.splice(first.end..all.end - last_words, &joined[first.len()..joined.len() - last_words]))?;
    buffer.set_cursor(first.start + last_joint);
    Ok(())
}

fn spaces_between(before: &[u8], after: &[u8], widens_sentences: bool) -> &'static [u8] {
    match *before {
        _ if matches!(after.first(), None | Some(b')')) => b"",
        [.., b'.' | b'?' | b'!'] if widens_sentences => b"  ",
        [.., b'.' | b'?' | b'!', b' '] if widens_sentences => b" ",
        [.., last] if !is_space(last) => b" ",
        _ => b"",
    }
}
