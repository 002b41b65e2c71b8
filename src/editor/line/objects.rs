//! Vi's text objects: a word, a quotation or a bracketed group around the cursor.

use super::words;
use crate::editor::Buffer;
use crate::editor::action::Words;
use std::ops::Range;

/// The object that `name` stands for. `around` adds the blanks, quotes or brackets.
pub fn find(buffer: &Buffer, name: &[u8], around: bool, count: usize) -> Option<Range<usize>> {
    let enclosed = match *name {
        [b'w'] => return Some(word(buffer, Words::Vi, around, count)),
        [b'W'] => return Some(word(buffer, Words::Blank, around, count)),
        [quote @ (b'"' | b'\'' | b'`')] => {
            let quoted = quotation(buffer, quote)?;
            if around { with_blanks(buffer, quoted) } else { quoted }
        }
        [b'(' | b')' | b'b'] => group(buffer, *b"()", count)?,
        [b'[' | b']'] => group(buffer, *b"[]", count)?,
        [b'{' | b'}' | b'B'] => group(buffer, *b"{}", count)?,
        [b'<' | b'>'] => group(buffer, *b"<>", count)?,
        _ => return None,
    };
    Some(if around { enclosed } else { enclosed.start + 1..enclosed.end - 1 })
}

/// Adds the blanks that follow, or if there are none those before.
fn with_blanks(buffer: &Buffer, bytes: Range<usize>) -> Range<usize> {
    let blanks = words::blanks_around(buffer, bytes.end);
    if blanks.end > bytes.end {
        bytes.start..blanks.end
    } else {
        words::blanks_around(buffer, bytes.start).start..bytes.end
    }
}

fn word(buffer: &Buffer, words: Words, around: bool, count: usize) -> Range<usize> {
    let run = words::run_around(buffer, words, buffer.cursor());
    if !around {
        return run.start..words::past_runs(buffer, words, run.start, count);
    }
    let whole = run.start..words::past_words(buffer, words, run.start, count);
    if words::is_blank(buffer, run.start) { whole } else { with_blanks(buffer, whole) }
}

/// Quotes pair up from the start of the line. The first pair that does not end before the cursor counts.
fn quotation(buffer: &Buffer, quote: u8) -> Option<Range<usize>> {
    let (mut open, mut is_escaped) = (None, false);
    for at in 0..buffer.end() {
        let byte = words::punctuation_at(buffer, at);
        if byte == Some(quote) && !is_escaped {
            match open.take() {
                Some(start) if at >= buffer.cursor() => return Some(start..at + 1),
                Some(_) => {}
                None => open = Some(at),
            }
        }
        is_escaped = byte == Some(b'\\') && !is_escaped;
    }
    None
}

/// The `count`th pair around the cursor; or, outside any, the next one.
fn group(buffer: &Buffer, [open, close]: [u8; 2], count: usize) -> Option<Range<usize>> {
    let (mut opened, mut around, mut next) = (Vec::new(), Vec::new(), None);
    for at in 0..buffer.end() {
        let byte = words::punctuation_at(buffer, at);
        if byte == Some(open) {
            opened.push(at);
        } else if let Some(start) = opened.pop_if(|_| byte == Some(close)).filter(|_| at >= buffer.cursor()) {
            if start <= buffer.cursor() {
                around.push(start..at + 1);
            } else if next.as_ref().is_none_or(|next: &Range<usize>| start < next.start) {
                next = Some(start..at + 1);
            }
        }
    }
    if around.is_empty() { next } else { around.into_iter().nth(count.saturating_sub(1)) }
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
            (r#""a" |b "c" d"#, "a\"", 1, Some(r#""c" "#)),
            ("f(a(|b)c)", "ib", 2, Some("a(b)c")),
            ("f(a(b)c|)", "a(", 1, Some("(a(b)c)")),
            ("|f[a[b]]", "i]", 1, Some("a[b]")),
            ("(a) |b", "i(", 1, None),
        ];
        for (line, object, count, text) in cases {
            let buffer = Buffer::showing(line);
            let found = find(&buffer, &object.as_bytes()[1..], object.starts_with('a'), count);
            assert_eq!(found.map(|bytes| &buffer.text()[bytes]), text.map(str::as_bytes), "{object} in {line}");
        }
    }
}
