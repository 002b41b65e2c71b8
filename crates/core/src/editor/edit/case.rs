//! Changing the case of words and characters.

use super::Context;
use crate::config::Preset;
use crate::editor::action::{Bell, Dialect, Done, Words, ring_unless};
use crate::editor::line::words;
use crate::editor::{Buffer, rows};
use crate::text::Case;
use std::ops::Range;
use zeroize::Zeroizing;

/// Takes a text, a piece at a time.
type Sink<'a> = &'a mut dyn FnMut(&[u8]);

/// All that `write` gives. It runs twice, as another case can be three times as long and memory may be short.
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

/// Gives words a `case`, or with none one capital each. In readline a negative count takes those before the cursor.
pub fn recase_words(context: &mut Context, words: Words, case: Option<Case>) -> Done {
    let Context { buffer, command, .. } = &*context;
    let (cursor, encoding) = (buffer.cursor(), buffer.encoding());
    let bytes = match (command.dialect, case) {
        (Dialect::Libtecla, Some(_)) => cursor..words::past_words(buffer, words, buffer.after(cursor), command.count),
        (Dialect::Readline, _) if command.is_negative => {
            words::previous_word(buffer, words, cursor, command.count)..cursor
        }
        _ => cursor..words::past_words(buffer, words, cursor, command.count),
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

/// Under readline's keys each character is a kill and a step of undo, and at the end of the line the last goes on.
pub fn toggle(context: &mut Context) -> Done {
    if context.command.is_vims() {
        let (buffer, count) = (&*context.buffer, context.command.count);
        let bytes = buffer.cursor()..words::right(buffer, buffer.cursor(), count).min(rows::current(buffer).end);
        ring_unless(!bytes.is_empty())?;
        return recase(context, bytes, Case::Toggle);
    }
    let (count, is_singly) = (context.command.count, context.settings.preset() != Preset::Libtecla);
    for _ in 0..if is_singly { count.min(context.buffer.end() + 1) } else { 1 } {
        let Context { buffer, kills, .. } = context;
        let bytes = buffer.cursor()..words::right(buffer, buffer.cursor(), if is_singly { 1 } else { count });
        let changed = in_case(buffer, bytes.clone(), Case::Toggle)?;
        if is_singly {
            ring_unless(!bytes.is_empty())?;
            if buffer.text()[bytes.clone()] != changed[..] {
                kills.remember(buffer, bytes.clone())?;
            }
            buffer.begin_step();
        }
        context.replace(bytes, &changed)?;
        context.vi.settle(context.buffer);
    }
    Ok(())
}
