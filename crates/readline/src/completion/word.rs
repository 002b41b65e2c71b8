//! Finding the word that ends at the cursor.

use tecla_core::text::Scheme;

// The bits of `rl_completion_found_quote`.
const SINGLE_QUOTE: u8 = 1;
const DOUBLE_QUOTE: u8 = 2;
const BACKSLASH: u8 = 4;
const OTHER_QUOTE: u8 = 8;

/// The characters that the program has given a meaning.
#[derive(Clone, Copy, Default)]
pub struct Syntax<'a> {
    pub breaks: &'a [u8],
    /// With `None`, not even a backslash quotes.
    pub quotes: Option<&'a [u8]>,
    /// Breaks that are closed after the word that they start.
    pub delimiters: &'a [u8],
    /// Breaks that belong to the word that they start.
    pub prefixes: &'a [u8],
    /// Where the program says that the word, or the break before it, starts. Quotes overrule it.
    pub proposed_start: Option<usize>,
    pub scheme: Scheme,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word {
    pub start: usize,
    /// The quote that is open.
    pub quote: Option<u8>,
    /// A bit for each kind of quoting that the line has before the cursor.
    pub quoting_seen: u8,
    /// What is to follow a whole match, in place of the program's character.
    pub delimiter: Option<u8>,
}

/// Each character of one byte, with its offset.
fn single_bytes(text: &[u8], scheme: Scheme) -> Vec<(usize, u8)> {
    let (mut found, mut at) = (Vec::new(), 0);
    for piece in scheme.pieces(text) {
        if let [byte] = piece {
            found.push((at, *byte));
        }
        at += piece.len();
    }
    found
}

impl Word {
    /// The word that ends `before`. `is_quoted` is asked about the offsets of breaks, if the line has any quoting.
    pub fn find(before: &[u8], syntax: &Syntax, is_quoted: &mut dyn FnMut(usize) -> bool) -> Self {
        let characters = single_bytes(before, syntax.scheme);
        let mut word = syntax.quotes.map(|quotes| Self::in_quotes(&characters, quotes)).unwrap_or_default();
        let has_quoting = word.quoting_seen != 0;
        let mut breaks = |&(at, byte): &(usize, u8)| syntax.breaks.contains(&byte) && !(has_quoting && is_quoted(at));
        let proposed = if word.quoting_seen & !BACKSLASH == 0 { syntax.proposed_start } else { None };
        word.start = proposed.unwrap_or(word.start);
        // Where the start is known, only the first character can be a break.
        let found = if word.quote.is_some() || proposed.is_some() {
            characters.into_iter().filter(|&(at, _)| at == word.start).find(&mut breaks)
        } else {
            characters.into_iter().rfind(&mut breaks)
        };
        if let Some((at, byte)) = found {
            word.start = if syntax.prefixes.contains(&byte) { at } else { at + 1 };
            if syntax.delimiters.contains(&byte) && at + 1 < before.len() {
                word.delimiter = Some(byte);
            }
        }
        word
    }

    /// The text after the quote that is open, or else all the text.
    fn in_quotes(characters: &[(usize, u8)], quotes: &[u8]) -> Self {
        let (mut word, mut escaped) = (Self::default(), None);
        for &(at, byte) in characters {
            if escaped == Some(at) {
                continue;
            }
            if byte == b'\\' && word.quote != Some(b'\'') {
                escaped = Some(at + 1);
                word.quoting_seen |= BACKSLASH;
            } else if word.quote == Some(byte) {
                (word.quote, word.start) = (None, 0);
            } else if word.quote.is_none() && quotes.contains(&byte) {
                (word.quote, word.start) = (Some(byte), at + 1);
                word.quoting_seen |= match byte {
                    b'\'' => SINGLE_QUOTE,
                    b'"' => DOUBLE_QUOTE,
                    _ => OTHER_QUOTE,
                };
            }
        }
        word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHELL: Syntax = Syntax {
        breaks: b" \"'$=",
        quotes: Some(b"\"'"),
        delimiters: b"\"'",
        prefixes: b"$",
        proposed_start: None,
        scheme: Scheme::Transparent,
    };

    fn find(line: &[u8], syntax: &Syntax) -> Word {
        Word::find(line, syntax, &mut |at| at > 0 && line[at - 1] == b'\\')
    }

    #[test]
    fn a_word_starts_after_a_break_or_an_open_quote() {
        let cases = [
            ("", "", None, 0),
            ("x a=b", "b", None, 0),
            ("x $a", "$a", None, 0),
            ("x 'a b", "a b", Some(b'\''), SINGLE_QUOTE),
            ("\" a", "a", Some(b'"'), DOUBLE_QUOTE),
            ("\"a b\" c", "c", None, DOUBLE_QUOTE),
            ("x a\\ b", "a\\ b", None, BACKSLASH),
            ("\"a\\\"b c", "a\\\"b c", Some(b'"'), DOUBLE_QUOTE | BACKSLASH),
            ("'a\\' c", "c", None, SINGLE_QUOTE),
        ];
        for (line, text, quote, seen) in cases {
            let word = find(line.as_bytes(), &SHELL);
            assert_eq!((&line[word.start..], word.quote, word.quoting_seen), (text, quote, seen), "{line}");
        }
    }

    #[test]
    fn without_quotes_a_delimiter_is_closed_once_text_follows_it() {
        let syntax = Syntax { quotes: None, ..SHELL };
        assert_eq!(find(b"x \"a", &syntax), Word { start: 3, delimiter: Some(b'"'), ..Word::default() });
        assert_eq!(find(b"x \"", &syntax), Word { start: 3, ..Word::default() });
    }

    #[test]
    fn the_program_may_say_where_a_word_starts() {
        let start = |line, at| find(line, &Syntax { proposed_start: Some(at), ..SHELL }).start;
        assert_eq!([start(b"x a b", 1), start(b"x a b", 2), start(b"x 'a b", 1), start(b"'x' a b", 4)], [2, 2, 3, 6]);
    }

    #[test]
    fn the_second_byte_of_a_character_is_no_break() {
        let syntax = Syntax { breaks: b" \\", scheme: Scheme::ShiftJis, ..SHELL };
        assert_eq!(find(b"x \x95\\a", &syntax), Word { start: 2, ..Word::default() });
    }
}
