//! Stepping through the buffer by characters, words and brackets.
//!
//! Each kind of `Words` puts every character into a `Class`. A run of one class is a word, unless it is a gap. A step
//! never fails: at the edge of the buffer it stays where it is.

use super::rows;
use crate::editor::Buffer;
use crate::editor::action::Words;
use crate::text::{Script, is_space, rubbed_out_length};
use std::ops::Range;

const BRACKETS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// Takes `count` steps, or as many as lead anywhere.
pub fn repeat(mut at: usize, count: usize, step: &dyn Fn(usize) -> usize) -> usize {
    for _ in 0..count {
        let next = step(at);
        if next == at {
            break;
        }
        at = next;
    }
    at
}

pub fn left(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| buffer.before(at))
}

/// Where `count` presses of Backspace lead, which may be inside a character.
pub fn backspaces(buffer: &Buffer, count: usize) -> usize {
    repeat(buffer.cursor(), count, &|at| {
        at - rubbed_out_length(&buffer.text()[buffer.before(at)..at], buffer.encoding())
    })
}

pub fn right(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| buffer.after(at))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Gap,
    Word,
    /// Punctuation, which in vi makes words of its own.
    Marks,
    /// Letters of a script that is written without spaces.
    Script(Script),
}

pub fn is_blank(buffer: &Buffer, at: usize) -> bool {
    buffer.text().get(at).is_none_or(|&byte| is_space(byte))
}

fn class(buffer: &Buffer, words: Words, at: usize) -> Class {
    let rest = &buffer.text()[at..];
    let is_letter = || rest[0].is_ascii_alphanumeric() || (!rest[0].is_ascii() && buffer.encoding().is_word(rest));
    match words {
        _ if is_blank(buffer, at) => Class::Gap,
        Words::Tecla if buffer.encoding().is_word(rest) => Class::Word,
        Words::Plain if is_letter() => Class::Word,
        Words::Path if rest[0] != b'/' => Class::Word,
        Words::Blank => Class::Word,
        Words::Vi | Words::Vim if !is_letter() && rest[0] != b'_' => Class::Marks,
        Words::Vi => Class::Word,
        Words::Vim => Script::at_start_of(rest, buffer.encoding()).map_or(Class::Word, Class::Script),
        _ => Class::Gap,
    }
}

pub fn is_gap(buffer: &Buffer, words: Words, at: usize) -> bool {
    class(buffer, words, at) == Class::Gap
}

fn skip_forward(buffer: &Buffer, words: Words, at: usize, over: Class) -> usize {
    repeat(at, usize::MAX, &|at| if class(buffer, words, at) == over { buffer.after(at) } else { at })
}

fn skip_back(buffer: &Buffer, words: Words, at: usize, over: Class) -> usize {
    repeat(at, usize::MAX, &|at| {
        let before = buffer.before(at);
        if class(buffer, words, before) == over { before } else { at }
    })
}

/// The start of the word at or after `at`.
pub fn past_gap(buffer: &Buffer, words: Words, at: usize) -> usize {
    skip_forward(buffer, words, at, Class::Gap)
}

/// The end of the word at `at`, if there is one there.
pub fn past_word(buffer: &Buffer, words: Words, at: usize) -> usize {
    if class(buffer, words, at) == Class::Gap { at } else { past_runs(buffer, words, at, 1) }
}

/// Passes `count` words or gaps.
pub fn past_runs(buffer: &Buffer, words: Words, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| skip_forward(buffer, words, at, class(buffer, words, at)))
}

/// The word or the gap that `at` is in.
pub fn run_around(buffer: &Buffer, words: Words, at: usize) -> Range<usize> {
    skip_back(buffer, words, at, class(buffer, words, at))..past_runs(buffer, words, at, 1)
}

/// Where `Motion::Rubout` leads from `at`.
pub fn rubouts(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| {
        let at = skip_back(buffer, Words::Blank, at, Class::Gap);
        skip_back(buffer, Words::Plain, at, class(buffer, Words::Plain, buffer.before(at)))
    })
}

pub fn blanks_around(buffer: &Buffer, at: usize) -> Range<usize> {
    skip_back(buffer, Words::Blank, at, Class::Gap)..past_gap(buffer, Words::Blank, at)
}

/// Just after the end of the `count`th word that ends beyond `at`.
pub fn past_words(buffer: &Buffer, words: Words, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| past_word(buffer, words, past_gap(buffer, words, at)))
}

pub fn next_word(buffer: &Buffer, words: Words, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| past_gap(buffer, words, past_word(buffer, words, at)))
}

pub fn previous_word(buffer: &Buffer, words: Words, at: usize, count: usize) -> usize {
    repeat(at, count, &|at| {
        let end = skip_back(buffer, words, at, Class::Gap);
        skip_back(buffer, words, end, class(buffer, words, buffer.before(end)))
    })
}

/// The `count`th other place of the word at the cursor, or else of the next word in its row.
pub fn same_word(buffer: &Buffer, forward: bool, count: usize) -> Option<usize> {
    let row = rows::current(buffer);
    let mut places =
        std::iter::successors(Some(buffer.cursor()), |&at| Some(buffer.after(at))).take_while(|&at| at < row.end);
    let word = run_around(buffer, Words::Vi, places.find(|&at| class(buffer, Words::Vi, at) == Class::Word)?);
    let is_whole_word = |&at: &usize| {
        let is_letter = |at| class(buffer, Words::Vi, at) == Class::Word;
        !is_letter(at + word.len()) && (at == 0 || !is_letter(buffer.before(at)))
    };
    let same = || memchr::memmem::find_iter(buffer.text(), &buffer.text()[word.clone()]).filter(is_whole_word);
    let (earlier, all) = (same().take_while(|&at| at < word.start).count(), same().count());
    let steps = count.checked_rem(all)?;
    same().nth((earlier + if forward { steps } else { all - steps }) % all)
}

/// The punctuation at `at`. In some encodings a later byte of a character can look like it.
pub fn punctuation_at(buffer: &Buffer, at: usize) -> Option<u8> {
    let &byte = buffer.text().get(at).filter(|byte| byte.is_ascii_punctuation())?;
    buffer.encoding().scheme().starts_at(buffer.text(), at).then_some(byte)
}

pub fn next_bracket(buffer: &Buffer, mut bytes: Range<usize>) -> Option<usize> {
    bytes.find(|&at| punctuation_at(buffer, at).is_some_and(|byte| b"()[]{}".contains(&byte)))
}

/// The partner of the bracket at `at`.
pub fn partner(buffer: &Buffer, at: usize) -> Option<usize> {
    partner_within(buffer, at, usize::MAX)
}

/// The partner of the bracket at `at`, if it is within `reach` bytes.
pub fn partner_within(buffer: &Buffer, at: usize, reach: usize) -> Option<usize> {
    let bracket = punctuation_at(buffer, at)?;
    let &(open, close) = BRACKETS.iter().find(|&&(open, close)| bracket == open || bracket == close)?;
    let mut depth = 0i64;
    let balances = |&index: &usize| {
        let byte = punctuation_at(buffer, index);
        depth += i64::from(byte == Some(open)) - i64::from(byte == Some(close));
        depth == 0
    };
    if bracket == open {
        (at..buffer.end()).take(reach).find(balances)
    } else {
        (0..=at).rev().take(reach).find(balances)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_lead_where_they_should() {
        type Step = fn(&Buffer, usize, usize) -> usize;
        let cases: [(Step, usize, &str, &str); 9] = [
            (left, 2, "a日本|b", "a|日本b"),
            (left, 9, "ab|", "|ab"),
            (right, 1, "|e\u{301}x", "e\u{301}|x"),
            (right, usize::MAX, "|ab", "ab|"),
            (|buffer, at, count| past_words(buffer, Words::Tecla, at, count), 1, "one|, two x", "one, two| x"),
            (|buffer, at, count| past_words(buffer, Words::Tecla, at, count), 1, "|a*b[c].d", "a*b[c]|.d"),
            (|buffer, at, count| next_word(buffer, Words::Tecla, at, count), 2, "o|ne, two x", "one, two |x"),
            (|buffer, at, count| previous_word(buffer, Words::Tecla, at, count), 1, "one été |x", "one |été x"),
            (|buffer, at, count| previous_word(buffer, Words::Tecla, at, count), 5, " one tw|o", "| one two"),
        ];
        for (step, count, before, after) in cases {
            let mut buffer = Buffer::showing(before);
            buffer.set_cursor(step(&buffer, buffer.cursor(), count));
            assert_eq!(buffer.shown(), after);
        }
    }

    #[test]
    fn brackets_pair_up_through_nesting() {
        let buffer = Buffer::showing("|(a(b)[)]) {");
        let partners = [0, 2, 4, 5, 6, 1, 10, 11].map(|at| partner(&buffer, at));
        assert_eq!(partners, [Some(6), Some(4), Some(2), Some(7), Some(0), None, None, None]);
    }
}
