//! Where the file name before the cursor may start, if quotes and `=`, `(` and `,` count.

use super::names::word_start;
use super::{FileOptions, Rules};
use crate::text::is_space;

/// The most separators that are tried as the start of the name. Each costs a look at a directory.
const MOST_SEPARATORS: usize = 4;

/// The options for each way to read `before`, likeliest first. `next` is the byte after it.
pub fn readings(before: &[u8], next: u8, options: FileOptions, rules: Rules) -> Vec<FileOptions> {
    let plain = FileOptions { rules, ..options };
    if !rules.quotes || options.start.is_some() {
        return vec![plain];
    }
    // The quote that is still open, and where the text after it starts.
    let mut open = None;
    // Where the text after each separator starts.
    let mut separators = Vec::new();
    let mut at = 0;
    let mut is_escaped = false;
    // A quote opens only at the start of a word, or after a separator.
    let mut may_open = true;
    for piece in options.scheme.pieces(before) {
        at += piece.len();
        let separates = matches!(piece, b"=" | b"(" | b",") && !is_escaped;
        match (piece, open) {
            _ if is_escaped => {}
            (&[byte], Some((quote, _))) if byte == quote => open = None,
            // An apostrophe may be alone, as in Lisp or Maude, so a later quote outranks it.
            (b"\"", Some((b'\'', _))) | (b"\"" | b"'", None) if may_open => open = Some((piece[0], at)),
            _ if separates => separators.push(at),
            _ => {}
        }
        may_open = separates || is_space(piece[0]);
        is_escaped = piece == b"\\" && !is_escaped;
    }
    let quoted = open.map(|(quote, start)| {
        let closing: &[u8] = match quote {
            _ if next == quote => b"",
            b'"' => b"\" ",
            _ => b"' ",
        };
        FileOptions { start: Some(start), quote: Some(quote), closing, ..plain }
    });
    let word = word_start(before, options.scheme);
    let nearest = separators.into_iter().filter(|&start| start > word).rev().take(MOST_SEPARATORS);
    let parts = Vec::from_iter(nearest.map(|start| FileOptions { start: Some(start), ..plain }));
    quoted.into_iter().chain([plain]).chain(parts.into_iter().rev()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_start_after_an_open_quote_or_a_separator() {
        let cases = [
            (r#"load "my n"#, r#"my n|n"#),
            (r#"a "b" c=d,e"#, "c=d,e|d,e|e"),
            (r#"'x f("a b"#, "a b|b"),
            (r#"it's \"a b"#, "b"),
        ];
        for (before, names) in cases {
            let found =
                readings(before.as_bytes(), 0, FileOptions::default(), Rules { quotes: true, ..Rules::default() });
            let name = |options| crate::complete::word_to_complete(before.as_bytes(), options).unwrap();
            assert_eq!(found.into_iter().map(name).collect::<Vec<_>>().join(&b'|'), names.as_bytes());
        }
    }
}
