//! Vi's text objects: a word, a paragraph, a quotation or a bracketed group around the cursor.
//!
//! Unlike a motion, an object has both of its ends, so its `Target` always has a `from`.

use super::Target;
use super::{paragraphs, rows, vim, words};
use crate::editor::Buffer;
use crate::editor::action::Words;
use std::ops::Range;

/// The object that `name` stands for. `around` adds the blanks, quotes or brackets.
pub fn find(buffer: &Buffer, name: &[u8], around: bool, count: usize) -> Option<Target> {
    let brackets = match *name {
        [b'w'] => return word(buffer, Words::Vim, around, count),
        [b'W'] => return word(buffer, Words::Blank, around, count),
        [b'p'] => return paragraphs::object(buffer, around, count),
        [quote @ (b'"' | b'\'' | b'`')] => {
            let quoted = quotation(buffer, quote)?;
            let covered = if around {
                with_blanks(buffer, quoted)
            } else if count > 1 {
                // As in vim, a count takes the quotes too, but not the blanks.
                quoted
            } else {
                quoted.start + 1..quoted.end - 1
            };
            return Some(Target::covering(covered));
        }
        [b'(' | b')' | b'b'] => b"()",
        [b'[' | b']'] => b"[]",
        [b'{' | b'}' | b'B'] => b"{}",
        [b'<' | b'>'] => b"<>",
        _ => return None,
    };
    let group = group(buffer, *brackets, count)?;
    // A bracket that ends or starts its row keeps the row.
    let (first, last) = (group.start + 1, group.end - 1);
    let start = first + usize::from(rows::is_end(buffer, first));
    let end = if rows::first_non_blank(buffer, last) == last { rows::row(buffer, last).start } else { last };
    Some(Target::covering(if around { group } else { start..end.max(start) }))
}

/// The blanks around `at`, in its row.
fn blanks(buffer: &Buffer, at: usize) -> Range<usize> {
    let (blanks, row) = (words::blanks_around(buffer, at), rows::row(buffer, at));
    blanks.start.max(row.start)..blanks.end.min(row.end)
}

/// Adds the blanks that follow, or if there are none those before.
fn with_blanks(buffer: &Buffer, bytes: Range<usize>) -> Range<usize> {
    let end = blanks(buffer, bytes.end).end;
    if end > bytes.end { bytes.start..end } else { blanks(buffer, bytes.start).start..end }
}

/// The `count` words from the cursor on. Without `around`, a run of blanks counts as a word. With it, each word comes
/// with the blanks on one side.
fn word(buffer: &Buffer, words: Words, around: bool, count: usize) -> Option<Target> {
    let cursor = buffer.cursor();
    let mut start = words::run_around(buffer, words, cursor).start.max(rows::current(buffer).start);
    let (mut end, starts_blank) = (start, words::is_blank(buffer, start));
    for index in 0..count {
        let at = end + usize::from(index > 0 && rows::is_end(buffer, end) && !rows::is_start(buffer, end));
        if at >= buffer.end() && (index > 0 || around) {
            return None;
        }
        end = match (words::is_blank(buffer, at), around) {
            (false, false) => words::past_word(buffer, words, at),
            (true, true) => {
                let next = words::past_gap(buffer, words, at);
                if next >= buffer.end() {
                    return None;
                }
                words::past_word(buffer, words, next)
            }
            (true, false) if index == 0 && rows::is_end(buffer, at) => at,
            _ => vim::next_word_in_row(buffer, words, at),
        };
    }
    // Blanks before the word are taken for want of any after it, unless they indent the row.
    let before = blanks(buffer, start).start;
    if around && !starts_blank && !words::is_blank(buffer, buffer.before(end)) && !rows::is_start(buffer, before) {
        start = before;
    }
    Some(Target::covering(start..end))
}

/// The text from the quote before the cursor to the one after it, or else between the row's first two. If the cursor is
/// on a quote, the quotes pair up from the start of the row.
fn quotation(buffer: &Buffer, quote: u8) -> Option<Range<usize>> {
    let passed = quotes(buffer, quote).take_while(|&at| at < buffer.cursor()).count();
    let is_on_quote = quotes(buffer, quote).nth(passed) == Some(buffer.cursor());
    let opening = if is_on_quote { passed - passed % 2 } else { passed.saturating_sub(1) };
    let mut pair = quotes(buffer, quote).skip(opening);
    Some(pair.next()?..pair.next()? + 1)
}

/// Each `quote` of the cursor's row that no backslash escapes.
fn quotes(buffer: &Buffer, quote: u8) -> impl Iterator<Item = usize> {
    let mut is_escaped = false;
    rows::current(buffer).filter(move |&at| {
        let byte = words::punctuation_at(buffer, at);
        let is_quote = byte == Some(quote) && !is_escaped;
        is_escaped = byte == Some(b'\\') && !is_escaped;
        is_quote
    })
}

/// The `count`th pair around the cursor; or, outside any, the `count`th that opens after it.
fn group(buffer: &Buffer, [open, close]: [u8; 2], count: usize) -> Option<Range<usize>> {
    // The nearest `wanted` that no `other` has paired up with on the way.
    let unpaired = |places: &mut dyn Iterator<Item = usize>, wanted: u8, other: u8| {
        let mut depth = 0i64;
        for at in places {
            let byte = words::punctuation_at(buffer, at);
            depth += i64::from(byte == Some(other)) - i64::from(byte == Some(wanted));
            if depth < 0 {
                return Some(at);
            }
        }
        None
    };
    let cursor = buffer.cursor();
    let mut start = cursor + usize::from(words::punctuation_at(buffer, cursor) == Some(open));
    let is_inside = unpaired(&mut (0..start).rev(), open, close).is_some();
    for _ in 0..count {
        start = if is_inside {
            unpaired(&mut (0..start).rev(), open, close)?
        } else {
            unpaired(&mut (start + 1..buffer.end()), open, close)?
        };
    }
    Some(start..unpaired(&mut (start + 1..buffer.end()), close, open)? + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_object_covers_its_text() {
        let cases = [
            ("a é|té.x b", "iw", 1, Some("été")),
            ("a é|té.x b", "aW", 1, Some("été.x ")),
            ("a  |b", "aw", 1, Some("  b")),
            ("a | b c", "aw", 1, Some("  b")),
            ("|a b c", "iw", 3, Some("a b")),
            (r#"|x "a\"b" y"#, "i\"", 1, Some(r#"a\"b"#)),
            (r#""a" b |"c" d"#, "a\"", 1, Some(r#""c" "#)),
            ("f(a(|b)c)", "ib", 2, Some("a(b)c")),
            ("f(a(b)c|)", "a(", 1, Some("(a(b)c)")),
            ("|f[a[b]]", "i]", 1, Some("a[b]")),
            ("(a) |b", "i(", 1, None),
        ];
        for (line, object, count, text) in cases {
            let buffer = Buffer::showing(line);
            let found = find(&buffer, &object.as_bytes()[1..], object.starts_with('a'), count);
            assert_eq!(
                found.map(|found| &buffer.text()[found.from.unwrap()..found.at]),
                text.map(str::as_bytes),
                "{object} in {line}"
            );
        }
    }
}
