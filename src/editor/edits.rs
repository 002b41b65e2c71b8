//! The small edits that are not a motion under an operator.

use super::command::{Bell, Done};
use super::vi::Vi;
use super::{Buffer, words};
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
    recase(buffer, cursor..words::past_words(buffer, buffer.after(cursor), count), case)
}

pub fn toggle_case(buffer: &mut Buffer, vi: &mut Vi, count: usize) -> Done {
    vi.checkpoint(buffer);
    let cursor = buffer.cursor();
    recase(buffer, cursor..words::right(buffer, cursor, count), Case::Toggle)
}

pub fn capitalize(buffer: &mut Buffer, vi: &mut Vi, count: usize) -> Done {
    vi.checkpoint(buffer);
    let mut done = Ok(());
    for _ in 0..count {
        let start = words::skip_forward(buffer, buffer.cursor(), false);
        done = done.and(recase(buffer, start..buffer.after(start), Case::Upper));
        let rest = buffer.cursor();
        done = done.and(recase(buffer, rest..words::skip_forward(buffer, rest, true), Case::Lower));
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
        let start = words::previous_word(buffer, at, 1);
        start..words::skip_forward(buffer, start, true)
    };
    let second = word_before(words::past_words(buffer, buffer.cursor(), 1));
    let first = word_before(second.start);
    if first.is_empty() || first.end > second.start {
        return Err(Bell);
    }
    swap(buffer, vi, first, second);
    Ok(())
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
