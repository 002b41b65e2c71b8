//! Cutting a line into words much as a shell would, and picking some of them by number.

use super::{Scanner, Syntax};
use std::ops::Range;

const QUOTES: &[u8] = b"\"'`";
/// Before an opening bracket, each of these starts a group that belongs to the word, as in `$(date)`.
const GROUP_MARKS: &[u8] = b"<>$!@?+*";

/// The place of each word. A comment ends the list.
pub fn places(line: &[u8], syntax: &Syntax) -> Vec<Range<usize>> {
    let mut scanner = Scanner::new(line, 0, syntax.scheme);
    let mut places = Vec::new();
    loop {
        scanner.take_while(|byte| matches!(byte, b' ' | b'\t'));
        if scanner.peek().is_none() || scanner.peek() == syntax.comment {
            return places;
        }
        let start = scanner.at();
        take_word(&mut scanner, syntax);
        // A delimiter of the program's own, with those that follow it, is a word too.
        if scanner.at() == start {
            scanner.take();
            scanner.take_while(|byte| syntax.word_delimiters.contains(&byte));
        }
        places.push(start..scanner.at());
    }
}

fn take_word(scanner: &mut Scanner, syntax: &Syntax) {
    if matches!(scanner.peek(), Some(b'(' | b')' | b'\n')) {
        scanner.take();
        return;
    }
    // Digits before a redirection are its descriptor.
    let has_digits = scanner.take_number().is_some();
    let operators: &[u8] = if has_digits { b"<>" } else { b"<>;&|" };
    let is_group = matches!(scanner.rest(), [b'<' | b'>', b'(', ..]);
    if scanner.peek().is_some_and(|byte| operators.contains(&byte)) && !is_group {
        take_operator(scanner);
    } else {
        take_text(scanner, syntax);
    }
}

fn take_operator(scanner: &mut Scanner) {
    if scanner.skip(b"<&") || scanner.skip(b">&") {
        scanner.take_number();
        scanner.skip(b"-");
        return;
    }
    let longer = ["<<-", "<<<", "<<", ">>", ";;", "&&", "||", "&>", ">|"];
    if !longer.iter().any(|operator| scanner.skip(operator.as_bytes())) {
        scanner.take();
    }
}

/// Takes text up to a delimiter that no quote, backslash or group protects.
fn take_text(scanner: &mut Scanner, syntax: &Syntax) {
    while let Some(byte) = scanner.peek() {
        let opens_group = GROUP_MARKS.contains(&byte) && scanner.peek_second() == Some(b'(');
        if !opens_group && byte != b'\\' && syntax.word_delimiters.contains(&byte) {
            return;
        }
        scanner.take();
        if opens_group {
            take_group(scanner);
        } else if byte == b'\\' {
            scanner.take();
        } else if QUOTES.contains(&byte) {
            take_quoted(scanner, byte);
        }
    }
}

/// Takes what follows an opening quote, with the closing one.
fn take_quoted(scanner: &mut Scanner, quote: u8) {
    while let Some(byte) = scanner.take()
        && byte != quote
    {
        if byte == b'\\' && quote != b'\'' {
            scanner.take();
        }
    }
}

/// Takes an opening bracket, and all up to its partner.
fn take_group(scanner: &mut Scanner) {
    let mut depth = 0usize;
    while let Some(byte) = scanner.take() {
        match byte {
            b'\\' => _ = scanner.take(),
            b'(' => depth += 1,
            b')' if depth == 1 => return,
            b')' => depth -= 1,
            _ => {}
        }
    }
}

/// A word's number, counted from 0 at either end of the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    FromStart(usize),
    FromEnd(usize),
}

impl Position {
    pub const LAST: Self = Self::FromEnd(0);

    /// How many of `count` words come before this one, and how many up to and with it. The latter is 0 for the place
    /// just before the first word.
    fn among(self, count: usize) -> (Option<usize>, Option<usize>) {
        match self {
            Self::FromStart(index) => (Some(index), index.checked_add(1)),
            Self::FromEnd(index) => (count.checked_sub(index.saturating_add(1)), count.checked_sub(index)),
        }
    }
}

/// The words from `first` to `last`, with a space between each two. `last` may be just before `first`, for no words.
pub fn extract(line: &[u8], first: Position, last: Position, syntax: &Syntax) -> Option<Vec<u8>> {
    let places = places(line, syntax);
    let start = first.among(places.len()).0.filter(|&start| start < places.len())?;
    let chosen = places.get(start..last.among(places.len()).1?)?;
    Some(Vec::from_iter(chosen.iter().map(|place| &line[place.clone()])).join(&b' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_groups_hold_a_word_together_and_operators_stand_alone() {
        let line = br#"a"b c"\ d 2>&1|wc $(x (y) z)e<<-f (g)"#;
        let words = Vec::from_iter(places(line, &Syntax::USUAL).into_iter().map(|place| &line[place]));
        assert_eq!(words.join(&b'/'), br#"a"b c"\ d/2>&1/|/wc/$(x (y) z)e/<<-/f/(/g/)"#);
    }

    #[test]
    fn words_are_counted_from_either_end() {
        let extracted = |first, last| extract(b"a  b c", first, last, &Syntax::USUAL);
        assert_eq!(extracted(Position::FromStart(0), Position::FromEnd(1)).unwrap(), b"a b");
        assert_eq!(extracted(Position::LAST, Position::FromEnd(1)).unwrap(), b"");
        assert_eq!(extracted(Position::FromStart(1), Position::FromStart(3)), None);
    }
}
