//! Swapping characters and words.

use super::Context;
use crate::editor::action::{Done, Words, ring_unless};
use crate::editor::line::words;
use std::ops::Range;
use zeroize::Zeroizing;

/// Swaps two stretches of the buffer, and moves past the second.
fn swap(Context { buffer, vi, .. }: &mut Context, first: Range<usize>, second: Range<usize>) -> Done {
    vi.checkpoint(buffer);
    let text = buffer.text();
    let swapped = buffer.repeated(&[&text[second.clone()], &text[first.end..second.start], &text[first.clone()]], 1)?;
    buffer.splice(first.start..second.end, &Zeroizing::new(swapped));
    Ok(())
}

/// Drags the character before the cursor forward.
pub fn characters(context: &mut Context) -> Done {
    let Context { buffer, vi, command, .. } = context;
    let is_at_end = buffer.cursor() == buffer.end();
    let cursor = if is_at_end { buffer.before(buffer.end()) } else { buffer.cursor() };
    if !command.rules().transposes_at_edges && (is_at_end || cursor == 0) {
        return Ok(());
    }
    ring_unless(cursor > 0)?;
    let dragged = buffer.before(cursor)..cursor;
    let count = if command.rules().transpose_takes_count { command.count } else { 1 };
    if command.is_negative && !is_at_end && command.rules().negative_count_reverses {
        let start = words::left(buffer, dragged.start, count);
        swap(context, start..dragged.start, dragged.clone())?;
        context.buffer.set_cursor(start + dragged.len());
    } else if count > 0 {
        // The character is deleted and then inserted, so that undo leaves the cursor after its old place.
        let character = buffer.copy(dragged.clone())?;
        let to = words::right(buffer, cursor, count) - dragged.len();
        vi.checkpoint(buffer);
        buffer.splice(dragged, b"");
        buffer.splice(to..to, &character);
    }
    Ok(())
}

/// Swaps the word at or after the cursor with the one before.
pub fn words(context: &mut Context, words: Words) -> Done {
    let Context { buffer, command, .. } = &*context;
    let count = if command.rules().transpose_takes_count { command.count } else { 1 };
    let end = words::past_words(buffer, words, buffer.cursor(), count);
    let second = words::previous_word(buffer, words, end, 1);
    let first = words::previous_word(buffer, words, second, count);
    let first_end = words::past_words(buffer, words, first, 1);
    ring_unless(first < second && first_end <= second)?;
    let end = if command.rules().transpose_takes_last_blanks { end } else { words::past_word(buffer, words, second) };
    swap(context, first..first_end, second..end)
}
