//! Changing the case of words and characters.
//!
//! Another case can have another length, so the new text is always made in a copy, and then replaces the old.

use super::Context;
use crate::editor::action::{Bell, Done, Words, ring_unless};
use crate::editor::line::words;
use crate::editor::{Buffer, rows};
use crate::text::Case;
use std::ops::Range;
use zeroize::Zeroizing;

/// Takes a text, a piece at a time.
type Sink<'a> = &'a mut dyn FnMut(&[u8]);

/// All the text that `write` gives. `write` runs twice, first to measure, as another case can be three times as long
/// and memory may be short.
fn gathered(buffer: &Buffer, write: &dyn Fn(Sink)) -> Result<Zeroizing<Vec<u8>>, Bell> {
    let mut length = 0;
    write(&mut |piece| length += piece.len());
    let mut text = Zeroizing::new(buffer.allocate(length)?);
    write(&mut |piece| text.extend_from_slice(piece));
    Ok(text)
}

fn in_case(buffer: &Buffer, bytes: Range<usize>, case: Case) -> Result<Zeroizing<Vec<u8>>, Bell> {
    gathered(buffer, &|sink| buffer.encoding().recase_into(&buffer.text()[bytes.clone()], case, sink))
}

/// Gives words a `case`, or with none one capital each.
pub fn recase_words(context: &mut Context, words: Words, case: Option<Case>) -> Done {
    let Context { buffer, command, .. } = &*context;
    let (cursor, encoding) = (buffer.cursor(), buffer.encoding());
    let bytes = if command.rules().recase_starts_after_cursor && case.is_some() {
        cursor..words::past_words(buffer, words, buffer.after(cursor), command.count)
    } else if command.rules().negative_count_reverses && command.is_negative {
        words::previous_word(buffer, words, cursor, command.count)..cursor
    } else {
        cursor..words::past_words(buffer, words, cursor, command.count)
    };
    let changed = gathered(buffer, &|sink| {
        let mut at = bytes.start;
        while at < bytes.end {
            let start = words::past_gap(buffer, words, at).min(bytes.end);
            let second = buffer.after(start).min(bytes.end);
            let end = words::past_word(buffer, words, start).clamp(second, bytes.end);
            encoding.recase_into(&buffer.text()[at..second], case.unwrap_or(Case::Upper), &mut *sink);
            encoding.recase_into(&buffer.text()[second..end], case.unwrap_or(Case::Lower), &mut *sink);
            at = end;
        }
    })?;
    context.replace(bytes, &changed)
}

pub fn recase(context: &mut Context, bytes: Range<usize>, case: Case) -> Done {
    let changed = in_case(context.buffer, bytes.clone(), case)?;
    context.replace(bytes, &changed)
}

/// Switches the case of as many characters as the count.
pub fn toggle(context: &mut Context) -> Done {
    let (cursor, count) = (context.buffer.cursor(), context.command.count);
    if context.rules().toggle_stays_in_row {
        let end = words::right(context.buffer, cursor, count).min(rows::current(context.buffer).end);
        ring_unless(cursor < end)?;
        return recase(context, cursor..end, Case::Toggle);
    }
    if context.preset().toggles_case_singly {
        // In vi command mode the cursor never passes the last character, so the count needs a bound.
        for _ in 0..count.min(context.buffer.end() + 1) {
            toggle_one(context)?;
        }
        return Ok(());
    }
    recase(context, cursor..words::right(context.buffer, cursor, count), Case::Toggle)?;
    context.vi.settle(context.buffer);
    Ok(())
}

/// Switches the case of the character at the cursor, as a kill and a step of undo of its own.
fn toggle_one(context: &mut Context) -> Done {
    let Context { buffer, kills, .. } = context;
    let bytes = buffer.cursor()..buffer.after(buffer.cursor());
    let changed = in_case(buffer, bytes.clone(), Case::Toggle)?;
    ring_unless(!bytes.is_empty())?;
    if buffer.text()[bytes.clone()] != changed[..] {
        kills.remember(buffer, bytes.clone())?;
    }
    buffer.begin_step();
    context.replace(bytes, &changed)?;
    context.vi.settle(context.buffer);
    Ok(())
}
