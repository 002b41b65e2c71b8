//! Stepping through the buffer by characters, words and brackets.

use super::Buffer;

const BRACKETS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// Takes `count` steps, or as many as lead anywhere.
fn repeat(mut at: usize, count: usize, step: impl Fn(usize) -> usize) -> usize {
    for _ in 0..count {
        match step(at) {
            next if next == at => break,
            next => at = next,
        }
    }
    at
}

pub fn left(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, |at| buffer.before(at))
}

pub fn right(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, |at| buffer.after(at))
}

fn is_word(buffer: &Buffer, at: usize) -> bool {
    buffer.encoding().is_word(&buffer.text()[at..])
}

/// Passes the word at `at`, or with `over_word` false whatever is not a word.
pub fn skip_forward(buffer: &Buffer, at: usize, over_word: bool) -> usize {
    repeat(at, usize::MAX, |at| if is_word(buffer, at) == over_word { buffer.after(at) } else { at })
}

fn skip_back(buffer: &Buffer, at: usize, over_word: bool) -> usize {
    repeat(at, usize::MAX, |at| {
        let before = buffer.before(at);
        if is_word(buffer, before) == over_word { before } else { at }
    })
}

/// Just after the end of the `count`th word that ends beyond `at`.
pub fn past_words(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, |at| skip_forward(buffer, skip_forward(buffer, at, false), true))
}

pub fn next_word(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, |at| skip_forward(buffer, skip_forward(buffer, at, true), false))
}

pub fn previous_word(buffer: &Buffer, at: usize, count: usize) -> usize {
    repeat(at, count, |at| skip_back(buffer, skip_back(buffer, at, false), true))
}

/// The punctuation at `at`. In some encodings a later byte of a character can look like it.
pub fn punctuation_at(buffer: &Buffer, at: usize) -> Option<u8> {
    let &byte = buffer.text().get(at).filter(|byte| byte.is_ascii_punctuation())?;
    buffer.encoding().scheme().starts_at(buffer.text(), at).then_some(byte)
}

/// The partner of the bracket at `at`.
pub fn partner(buffer: &Buffer, at: usize) -> Option<usize> {
    let bracket = punctuation_at(buffer, at)?;
    let &(open, close) = BRACKETS.iter().find(|&&(open, close)| bracket == open || bracket == close)?;
    let mut depth = 0i64;
    let balances = |&index: &usize| {
        let byte = punctuation_at(buffer, index);
        depth += i64::from(byte == Some(open)) - i64::from(byte == Some(close));
        depth == 0
    };
    if bracket == open { (at..buffer.end()).find(balances) } else { (0..=at).rfind(balances) }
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
            (past_words, 1, "one|, two x", "one, two| x"),
            (past_words, 1, "|a*b[c].d", "a*b[c]|.d"),
            (next_word, 2, "o|ne, two x", "one, two |x"),
            (previous_word, 1, "one été |x", "one |été x"),
            (previous_word, 5, " one tw|o", "| one two"),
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
