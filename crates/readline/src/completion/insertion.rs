//! Putting a match in the line: the bytes that it replaces, and what follows it.

use std::ops::Range;

/// A match as it is to stand in the line.
pub struct Spelling {
    pub text: Vec<u8>,
    /// The quote that the text is in. Quoting a file's name may have opened or changed it.
    pub quote: Option<u8>,
}

impl Spelling {
    /// The bytes of `line` that give way to this text: `word`, and the quotes around it that the text brings along.
    pub fn replaced(&self, line: &[u8], mut word: Range<usize>, typed_quote: Option<u8>) -> Range<usize> {
        let Some(quote) = self.quote else { return word };
        let (first, before) = (self.text.first().copied(), line.get(..word.start).and_then(<[u8]>::last).copied());
        let repeats_quote = before == Some(quote) && first == Some(quote);
        let changes_quote = typed_quote.is_some() && before == typed_quote && first != typed_quote;
        if repeats_quote || (changes_quote && typed_quote != Some(quote)) {
            word.start -= 1;
        }
        if line.get(word.end) == Some(&quote) && self.text.last() == Some(&quote) {
            word.end += 1;
        }
        word
    }
}

/// What a whole match names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    /// A directory that is to get a slash.
    Directory,
    /// A directory that gets none, or none yet.
    UnmarkedDirectory,
    Other,
}

/// What may follow a whole match.
#[derive(Clone, Copy)]
pub struct Ending {
    pub named: Named,
    pub closing_quote: Option<u8>,
    pub separator: Option<u8>,
}

impl Ending {
    /// The text to insert between the bytes `previous` and `next`.
    pub fn between(self, previous: Option<u8>, next: Option<u8>) -> Vec<u8> {
        match (self.named, next) {
            (Named::Directory, Some(b'/')) => Vec::new(),
            (Named::Directory, _) => b"/".to_vec(),
            (Named::Other, None) => {
                let is_closed = previous.is_none() || previous == self.closing_quote;
                let quote = if is_closed { None } else { self.closing_quote };
                quote.into_iter().chain(self.separator).collect()
            }
            _ => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_that_a_match_brings_along_are_not_doubled() {
        let cases = [
            ("x \"a\"", "ab", b'"', "a"),
            ("x \"a\"", "\"a b", b'"', "\"a"),
            ("x \"a\"", "\"a b\"", b'"', "\"a\""),
            ("x \"a\"", "'a b'", b'\'', "\"a"),
        ];
        for (line, text, quote, replaced) in cases {
            let spelling = Spelling { text: text.into(), quote: Some(quote) };
            assert_eq!(&line[spelling.replaced(line.as_bytes(), 3..4, Some(b'"'))], replaced, "{text}");
        }
    }

    #[test]
    fn only_a_slash_is_added_in_the_middle_of_a_line() {
        let ending = |named| Ending { named, closing_quote: Some(b'"'), separator: Some(b' ') };
        assert_eq!(ending(Named::Other).between(Some(b'a'), None), b"\" ");
        assert_eq!(ending(Named::Other).between(Some(b'"'), None), b" ");
        assert_eq!(ending(Named::Other).between(Some(b'a'), Some(b'x')), b"");
        assert_eq!(ending(Named::Directory).between(Some(b'a'), Some(b'x')), b"/");
        assert_eq!(ending(Named::Directory).between(Some(b'a'), Some(b'/')), b"");
        assert_eq!(ending(Named::UnmarkedDirectory).between(Some(b'a'), None), b"");
    }
}
