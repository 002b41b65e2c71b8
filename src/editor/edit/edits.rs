//! The small edits that are not a motion under an operator.

use super::KillRing;
use crate::editor::Buffer;
use crate::editor::action::{Bell, Command, Done, Words, ring_unless};
use crate::editor::line::words;
use crate::editor::vi::Vi;
use crate::text::Case;
use std::ops::Range;
use zeroize::Zeroizing;

/// Replaces `bytes` by the same text in another case, and moves past it.
fn recase(buffer: &mut Buffer, bytes: Range<usize>, case: Case) -> Done {
    let mut changed = Zeroizing::new(Vec::with_capacity(bytes.len() * 3));
    buffer.encoding().recase(&buffer.text()[bytes.clone()], case, &mut changed);
    if buffer.splice(bytes.clone(), &changed) {
        return Ok(());
    }
    buffer.set_cursor(bytes.end);
    Err(Bell)
}

pub fn recase_words(buffer: &mut Buffer, vi: &mut Vi, case: Case, count: usize) -> Done {
    vi.checkpoint(buffer);
    let cursor = buffer.cursor();
    recase(buffer, cursor..words::past_words(buffer, Words::Tecla, buffer.after(cursor), count), case)
}

pub fn toggle_case(buffer: &mut Buffer, vi: &mut Vi, count: usize) -> Done {
    vi.checkpoint(buffer);
    let cursor = buffer.cursor();
    recase(buffer, cursor..words::right(buffer, cursor, count), Case::Toggle)
}

/// readline's `~`, which kills each character, and at the end of the line goes on with the last.
pub fn toggle_each(buffer: &mut Buffer, vi: &mut Vi, kills: &mut KillRing, count: usize) -> Done {
    for _ in 0..count.min(buffer.end() + 1) {
        let (cursor, before) = (buffer.cursor(), buffer.copy(buffer.cursor()..buffer.after(buffer.cursor())));
        if before.is_empty() {
            return Err(Bell);
        }
        if buffer.encoding().is_word(&before) && !before[0].is_ascii_digit() && !before[0].is_ascii_punctuation() {
            kills.remember(buffer, cursor..cursor + before.len());
        }
        buffer.begin_step();
        toggle_case(buffer, vi, 1)?;
        vi.place(buffer, buffer.cursor());
    }
    Ok(())
}

pub fn capitalize(buffer: &mut Buffer, vi: &mut Vi, count: usize) -> Done {
    vi.checkpoint(buffer);
    let mut done = Ok(());
    for _ in 0..count {
        let start = words::past_gap(buffer, Words::Tecla, buffer.cursor());
        done = done.and(recase(buffer, start..buffer.after(start), Case::Upper));
        let rest = buffer.cursor();
        done = done.and(recase(buffer, rest..words::past_word(buffer, Words::Tecla, rest), Case::Lower));
        if buffer.cursor() == buffer.end() {
            break;
        }
    }
    done
}

/// Swaps two stretches of the line, and moves past the second.
fn swap(buffer: &mut Buffer, vi: &mut Vi, first: Range<usize>, second: Range<usize>) {
    vi.checkpoint(buffer);
    let text = buffer.text();
    let swapped =
        Zeroizing::new([&text[second.clone()], &text[first.end..second.start], &text[first.clone()]].concat());
    buffer.splice(first.start..second.end, &swapped);
}

pub fn transpose_characters(buffer: &mut Buffer, vi: &mut Vi) {
    let cursor = buffer.cursor();
    if cursor > 0 && cursor < buffer.end() {
        swap(buffer, vi, buffer.before(cursor)..cursor, cursor..buffer.after(cursor));
    }
}

/// Swaps the word at or after the cursor, or else the last word, with the one before it.
pub fn transpose_words(buffer: &mut Buffer, vi: &mut Vi) -> Done {
    let word_before = |at: usize| {
        let start = words::previous_word(buffer, Words::Tecla, at, 1);
        start..words::past_word(buffer, Words::Tecla, start)
    };
    let second = word_before(words::past_words(buffer, Words::Tecla, buffer.cursor(), 1));
    let first = word_before(second.start);
    if first.is_empty() || first.end > second.start {
        return Err(Bell);
    }
    swap(buffer, vi, first, second);
    Ok(())
}

/// Changes the case of words of letters and digits; with no `case`, gives each one capital. A negative
/// count takes those before the cursor.
pub fn recase_plain(buffer: &mut Buffer, vi: &mut Vi, case: Option<Case>, command: Command) -> Done {
    vi.checkpoint(buffer);
    let cursor = buffer.cursor();
    let bytes = match command.is_negative {
        true => words::previous_word(buffer, Words::Plain, cursor, command.count)..cursor,
        false => cursor..words::past_words(buffer, Words::Plain, cursor, command.count),
    };
    let mut changed = Zeroizing::new(Vec::with_capacity(bytes.len() * 3));
    let mut at = bytes.start;
    while at < bytes.end {
        let start = words::past_gap(buffer, Words::Plain, at).min(bytes.end);
        let (second, end) =
            (buffer.after(start).min(bytes.end), words::past_word(buffer, Words::Plain, start).min(bytes.end));
        buffer.encoding().recase(&buffer.text()[at..second], case.unwrap_or(Case::Upper), &mut changed);
        buffer.encoding().recase(&buffer.text()[second..end.max(second)], case.unwrap_or(Case::Lower), &mut changed);
        at = end.max(second);
    }
    ring_unless(buffer.rewrite(bytes, &changed))
}

/// Drags the character before the cursor forward. At the end of the line, swaps the last two.
pub fn drag_character(buffer: &mut Buffer, vi: &mut Vi, command: Command) -> Done {
    let is_at_end = buffer.cursor() == buffer.end();
    let cursor = if is_at_end { buffer.before(buffer.end()) } else { buffer.cursor() };
    ring_unless(cursor > 0)?;
    let dragged = buffer.before(cursor)..cursor;
    if command.is_negative && !is_at_end {
        let start = words::left(buffer, dragged.start, command.count);
        swap(buffer, vi, start..dragged.start, dragged.clone());
        buffer.set_cursor(start + dragged.len());
    } else if command.count > 0 {
        // In two parts, so that undo leaves the cursor after the character's old place.
        let (character, to) =
            (buffer.copy(dragged.clone()), words::right(buffer, cursor, command.count) - dragged.len());
        vi.checkpoint(buffer);
        buffer.splice(dragged, b"");
        buffer.splice(to..to, &character);
    }
    Ok(())
}

/// Swaps the word before the cursor with the `count`th after it.
pub fn drag_word(buffer: &mut Buffer, vi: &mut Vi, count: usize) -> Done {
    let end = words::past_words(buffer, Words::Plain, buffer.cursor(), count);
    let second = words::previous_word(buffer, Words::Plain, end, 1);
    let first = words::previous_word(buffer, Words::Plain, second, count);
    let first_end = words::past_words(buffer, Words::Plain, first, 1);
    ring_unless(first < second && first_end <= second)?;
    swap(buffer, vi, first..first_end, second..end);
    Ok(())
}

/// Starts the line with `comment`; or, if it does already and a count was typed, takes that away.
pub fn comment_out(buffer: &mut Buffer, comment: &[u8], toggles: bool) -> Done {
    let removes = toggles && buffer.text().starts_with(comment);
    ring_unless(if removes { buffer.splice(0..comment.len(), b"") } else { buffer.splice(0..0, comment) })
}

pub fn exchange_mark(buffer: &mut Buffer) {
    let mark = buffer.mark();
    buffer.set_mark();
    buffer.set_cursor(mark);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_edit_has_its_effect() {
        type Edit = fn(&mut Buffer, &mut Vi) -> Done;
        let cases: [(Edit, &str, &str, Done); 6] = [
            (|buffer, vi| recase_words(buffer, vi, Case::Upper, 2), "s|traße un x", "sTRASSE UN| x", Ok(())),
            (|buffer, vi| toggle_case(buffer, vi, 3), "|aÉ1b", "Aé1|b", Ok(())),
            (|buffer, vi| capitalize(buffer, vi, 9), "| oNE, éTÉ", " One, Été|", Ok(())),
            (transpose_words, "one, t|wo x", "two, one| x", Ok(())),
            (transpose_words, "one two |", "two one| ", Ok(())),
            (transpose_words, "on|e two", "on|e two", Err(Bell)),
        ];
        for (edit, before, after, done) in cases {
            let mut buffer = Buffer::showing(before);
            assert_eq!((edit(&mut buffer, &mut Vi::default()), buffer.shown().as_str()), (done, after));
        }
    }
}
