//! Wildcard patterns, for file names and history lines.
//!
//! `*` matches any run of text, `?` one character, and `[...]` or `[^...]` one code point of a set. A backslash protects
//! what follows it. No pattern is an error: one that is broken matches nothing.

use super::{Encoding, Scheme};
use std::ops::RangeInclusive;

enum Token {
    Literal(u32),
    AnyOne,
    AnyRun,
    Set {
        negated: bool,
        ranges: Vec<RangeInclusive<u32>>,
    },
    /// A `[` that is never closed, or a backslash at the end. It matches nothing.
    Broken,
}

pub struct Pattern {
    tokens: Vec<Token>,
    /// The ASCII that every match ends in, backwards, which rules most names out at a glance.
    ending: Vec<u8>,
    encoding: Encoding,
}

/// Whether `text` has a `*`, `?` or `[` that no backslash escapes.
pub fn has_wildcard(text: &[u8], scheme: Scheme) -> bool {
    let mut pieces = scheme.pieces(text);
    while let Some(piece) = pieces.next() {
        match piece {
            b"\\" => {
                pieces.next();
            }
            b"*" | b"?" | b"[" => return true,
            _ => {}
        }
    }
    false
}

fn take_scalar(rest: &mut &[u8], encoding: &Encoding) -> u32 {
    let (code, length) = encoding.scalar(rest);
    *rest = &rest[length..];
    code
}

/// Parses what follows a `[`.
fn take_set(rest: &mut &[u8], encoding: &Encoding) -> Token {
    let negated = rest.first() == Some(&b'^');
    if negated {
        *rest = &rest[1..];
    }
    let mut ranges = Vec::new();
    // A leading "-", then a leading "]", stand for themselves.
    for special in [b'-', b']'] {
        let closes_set = special == b']' && !ranges.is_empty() && !rest.iter().skip(1).any(|&byte| byte == b']');
        if rest.first() == Some(&special) && !closes_set {
            ranges.push(u32::from(special)..=u32::from(special));
            *rest = &rest[1..];
        }
    }
    loop {
        match rest {
            [] => return Token::Broken,
            [b']', after @ ..] => {
                *rest = after;
                return Token::Set { negated, ranges };
            }
            _ => {
                let low = take_scalar(rest, encoding);
                let high = match rest {
                    [b'-', next, ..] if *next != b']' => {
                        *rest = &rest[1..];
                        take_scalar(rest, encoding)
                    }
                    _ => low,
                };
                ranges.push(low..=high.max(low));
            }
        }
    }
}

impl Pattern {
    pub fn new(source: &[u8], encoding: &Encoding) -> Self {
        let mut tokens = Vec::new();
        let mut rest = source;
        while let Some((&byte, after)) = rest.split_first() {
            if matches!(byte, b'*' | b'?' | b'[' | b'\\') {
                rest = after;
            }
            match byte {
                b'*' if matches!(tokens.last(), Some(Token::AnyRun)) => {}
                b'*' => tokens.push(Token::AnyRun),
                b'?' => tokens.push(Token::AnyOne),
                b'[' => tokens.push(take_set(&mut rest, encoding)),
                b'\\' if rest.is_empty() => tokens.push(Token::Broken),
                _ => tokens.push(Token::Literal(take_scalar(&mut rest, encoding))),
            }
        }
        let ascii = |token: &Token| if let Token::Literal(code @ 0..0x80) = *token { Some(code as u8) } else { None };
        let ending = tokens.iter().rev().map_while(ascii).collect();
        Self { tokens, ending, encoding: encoding.clone() }
    }

    pub fn starts_with_dot(&self) -> bool {
        matches!(self.tokens.first(), Some(&Token::Literal(code)) if code == u32::from(b'.'))
    }

    /// Whether the whole of `text` matches. Only the latest `*` is ever retried, so the time is
    /// at worst the product of the two lengths.
    #[inline(always)]
    pub fn matches(&self, text: &[u8]) -> bool {
        let ends_right =
            text.len() >= self.ending.len() && text.iter().rev().zip(&self.ending).all(|(byte, wanted)| byte == wanted);
        ends_right && self.matches_tokens(text)
    }

    fn matches_tokens(&self, text: &[u8]) -> bool {
        let (mut token, mut at) = (0, 0);
        // The latest `*`, and where in the text to try it next if what follows it fails.
        let mut retry = None;
        while at < text.len() {
            let (code, length) = self.encoding.scalar(&text[at..]);
            let matched_to = match self.tokens.get(token) {
                Some(Token::AnyRun) if token + 1 == self.tokens.len() => return true,
                Some(Token::AnyRun) => {
                    retry = Some((token, at + length));
                    Some(at)
                }
                Some(&Token::Literal(wanted)) => (wanted == code).then_some(at + length),
                Some(Token::AnyOne) => Some(self.encoding.next(text, at)),
                Some(Token::Set { negated, ranges }) => {
                    (ranges.iter().any(|range| range.contains(&code)) != *negated).then_some(at + length)
                }
                Some(Token::Broken) | None => None,
            };
            (token, at) = match (matched_to, retry) {
                (Some(end), _) => (token + 1, end),
                (None, Some(star)) => star,
                (None, None) => return false,
            };
        }
        self.tokens[token..].iter().all(|token| matches!(token, Token::AnyRun))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards_and_sets_match_whole_characters() {
        let cases = [
            ("*.c", "a.c", true),
            ("*.c", "a.cc", false),
            ("?", "e\u{301}", true),
            ("[a-é]", "à", true),
            ("[^a]", "a", false),
            ("[]a]", "]", true),
            ("[-a]", "-", true),
            (r"\*", "a", false),
            ("[a", "[a", false),
            ("a\\", "a", false),
        ];
        for (pattern, text, matches) in cases {
            assert_eq!(
                Pattern::new(pattern.as_bytes(), &Encoding::Utf8).matches(text.as_bytes()),
                matches,
                "{pattern}"
            );
        }
    }
}
