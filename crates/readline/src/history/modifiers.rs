//! Editing the words that a reference has picked, as with `:h`, `:s/old/new/` or `:q`.

use super::{Memory, Scanner, Syntax, words};
use std::collections::TryReserveError;

/// Why a modifier could not be applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The modifier that starts at this place in the line is none that we know.
    Unknown(usize),
    NothingReplaced,
    NoEarlierSubstitution,
    NoMemory,
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Self {
        Self::NoMemory
    }
}

/// Adds `more` to `text`. A short line can ask for a huge expansion, so a lack of memory must be only an error.
pub fn append(text: &mut Vec<u8>, more: &[u8]) -> Result<(), TryReserveError> {
    text.try_reserve(more.len())?;
    text.extend_from_slice(more);
    Ok(())
}

/// Which of the matches a substitution replaces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    First,
    All,
    FirstInEachWord,
}

pub struct Modified {
    pub text: Vec<u8>,
    /// `:p` asks for the line to be shown, and not run.
    pub is_only_shown: bool,
}

/// Reads all the modifiers that come next, and applies them to `text`.
pub fn apply(
    scanner: &mut Scanner,
    mut text: Vec<u8>,
    syntax: &Syntax,
    memory: &mut Memory,
) -> Result<Modified, Fault> {
    let (mut is_only_shown, mut quoting, mut reach) = (false, None, Reach::First);
    while scanner.skip(b":") {
        if scanner.skip(b"g") || scanner.skip(b"a") {
            reach = Reach::All;
        } else if scanner.skip(b"G") {
            reach = Reach::FirstInEachWord;
        }
        let start = scanner.at();
        let last = |wanted| memchr::memrchr(wanted, &text);
        match scanner.take() {
            Some(b'p') => is_only_shown = true,
            Some(letter @ (b'q' | b'x')) => quoting = Some(letter),
            Some(b'h') => text.truncate(last(b'/').unwrap_or(usize::MAX)),
            Some(b'r') => text.truncate(last(b'.').unwrap_or(usize::MAX)),
            Some(b't') => _ = text.drain(..last(b'/').map_or(0, |slash| slash + 1)),
            Some(b'e') => _ = text.drain(..last(b'.').unwrap_or(0)),
            Some(b's') if scanner.peek().is_none() => {}
            Some(letter @ (b's' | b'&')) => {
                if letter == b's' {
                    read_substitution(scanner, memory)?;
                }
                text = substitute(&text, reach, syntax, memory)?;
                if reach == Reach::All {
                    reach = Reach::First;
                }
            }
            _ => return Err(Fault::Unknown(start)),
        }
    }
    if let Some(letter) = quoting {
        text = quoted(&text, letter == b'x')?;
    }
    Ok(Modified { text, is_only_shown })
}

/// Reads `/old/new/`, with any character in place of the slashes, into `memory`.
fn read_substitution(scanner: &mut Scanner, memory: &mut Memory) -> Result<(), TryReserveError> {
    let delimiter = scanner.take_character();
    let old = take_part(scanner, delimiter);
    if !old.is_empty() {
        memory.old = old;
    } else if memory.old.is_empty() {
        memory.old = memory.sought.clone().unwrap_or_default();
    }
    // In the new text, an ampersand stands for the old.
    let written = take_part(scanner, delimiter);
    let mut rest = &written[..];
    memory.new.clear();
    while !rest.is_empty() {
        let (length, meant) = match rest {
            [b'\\', b'&', ..] => (2, &b"&"[..]),
            [b'&', ..] => (1, &memory.old[..]),
            _ => (1, &rest[..1]),
        };
        append(&mut memory.new, meant)?;
        rest = &rest[length..];
    }
    Ok(())
}

/// Takes the text up to `delimiter`, and that too. A backslash makes a delimiter part of the text.
fn take_part(scanner: &mut Scanner, delimiter: &[u8]) -> Vec<u8> {
    let escaped_delimiter = [b"\\", delimiter].concat();
    let mut part = Vec::new();
    while scanner.peek().is_some() && !scanner.skip(delimiter) {
        part.extend_from_slice(if scanner.skip(&escaped_delimiter) { delimiter } else { scanner.take_character() });
    }
    part
}

fn substitute(text: &[u8], reach: Reach, syntax: &Syntax, memory: &Memory) -> Result<Vec<u8>, Fault> {
    if memory.old.is_empty() {
        return Err(Fault::NoEarlierSubstitution);
    }
    let finder = memchr::memmem::Finder::new(&memory.old);
    let matches: Vec<usize> = match reach {
        Reach::First => finder.find(text).into_iter().collect(),
        Reach::All => finder.find_iter(text).collect(),
        Reach::FirstInEachWord => {
            let words = words::places(text, syntax).into_iter();
            words.filter_map(|word| Some(word.start + finder.find(&text[word])?)).collect()
        }
    };
    if matches.is_empty() {
        return Err(Fault::NothingReplaced);
    }
    let (mut changed, mut done) = (Vec::new(), 0);
    for at in matches {
        append(&mut changed, &text[done..at])?;
        append(&mut changed, &memory.new)?;
        done = at + memory.old.len();
    }
    append(&mut changed, &text[done..])?;
    Ok(changed)
}

/// `text` in single quotes, as a shell would read it back. With `by_words`, the blanks stay outside the quotes.
fn quoted(text: &[u8], by_words: bool) -> Result<Vec<u8>, TryReserveError> {
    let mut quoted = vec![b'\''];
    for &byte in text {
        match byte {
            b'\'' => append(&mut quoted, br"'\''"),
            b' ' | b'\t' | b'\n' if by_words => append(&mut quoted, &[b'\'', byte, b'\'']),
            _ => append(&mut quoted, &[byte]),
        }?;
    }
    append(&mut quoted, b"'")?;
    Ok(quoted)
}
