//! The syntax of readline's inputrc. Names of functions and variables are checked by the editor.

use super::Target;
use crate::keys::{ESC, escaped_letter};
use crate::limits::SEQUENCE_BYTES;
use crate::text::{Scheme, without_marks};

#[derive(Debug, PartialEq, Eq)]
pub enum Line {
    Bind {
        keys: Vec<u8>,
        target: Target,
    },
    /// `name` is in small letters.
    Set {
        name: Vec<u8>,
        value: Vec<u8>,
    },
    Include(Vec<u8>),
    If(Vec<u8>),
    Else,
    EndIf,
    /// A line that cannot be read, with what is wrong with it.
    Bad(&'static str),
}

/// The lines that are not blank or comments, each with its number.
pub fn parse(contents: &[u8], scheme: Scheme) -> Vec<(usize, Line)> {
    let text = without_marks(contents);
    // A line of the file ends in LF, in CRLF or in a lone CR.
    let pieces = text.split(|&byte| byte == b'\n').map(|piece| piece.strip_suffix(b"\r").unwrap_or(piece));
    let lines = (1..).zip(pieces.flat_map(|piece| piece.split(|&byte| byte == b'\r')));
    lines.filter_map(|(number, text)| Some((number, line(trimmed(text), scheme)?))).collect()
}

/// `text` without white space at its ends. That includes no-break spaces, as pasted from a web page.
fn trimmed(mut text: &[u8]) -> &[u8] {
    const NO_BREAK: &[u8] = "\u{a0}".as_bytes();
    loop {
        text = text.trim_ascii();
        match text.strip_prefix(NO_BREAK).or(text.strip_suffix(NO_BREAK)) {
            Some(shorter) => text = shorter,
            None => return text,
        }
    }
}

/// The first word, and the rest.
fn word(text: &[u8]) -> (&[u8], &[u8]) {
    let ends = |at: &usize| text[*at].is_ascii_whitespace() || text[*at..].starts_with("\u{a0}".as_bytes());
    let (word, rest) = text.split_at((0..text.len()).find(ends).unwrap_or(text.len()));
    (word, trimmed(rest))
}

fn line(text: &[u8], scheme: Scheme) -> Option<Line> {
    let (first, rest) = word(text);
    match &first.to_ascii_lowercase()[..] {
        [] | [b'#', ..] => None,
        _ if text.contains(&0) => Some(Line::Bad("The line holds a NUL byte")),
        b"$if" => Some(Line::If(rest.into())),
        b"$else" => Some(Line::Else),
        b"$endif" => Some(Line::EndIf),
        b"$include" => Some(Line::Include(rest.into())),
        b"set" => {
            let (name, value) = word(rest);
            let name = name.to_ascii_lowercase();
            let value = match quoted(value, scheme) {
                Some((value, _)) => value,
                None if name.ends_with(b"-string") => unescaped(value, scheme, None).0,
                None => word(value).0.into(),
            };
            Some(Line::Set { name, value })
        }
        [b'$', ..] => Some(Line::Bad("The directives are $if, $else, $endif and $include")),
        _ => Some(binding(text, scheme).unwrap_or_else(Line::Bad)),
    }
}

/// Reads a line that binds keys. A colon or a blank ends the keys.
fn binding(text: &[u8], scheme: Scheme) -> Result<Line, &'static str> {
    let (keys, rest) = match text[0] {
        b'"' => quoted(text, scheme).ok_or("The keys have no closing quote")?,
        _ => {
            let name = word(text).0;
            let length = memchr::memchr(b':', &name[1..]).map_or(name.len(), |colon| colon + 1);
            let keys = named_key(&name[..length]).ok_or("No key has that name; put a sequence in double quotes")?;
            (keys, &text[length..])
        }
    };
    let rest = trimmed(trimmed(rest).strip_prefix(b":").unwrap_or(rest));
    let target = match rest {
        [] => return Err("The keys are bound to nothing"),
        [b'"' | b'\'', ..] => Target::Macro(quoted(rest, scheme).ok_or("The macro has no closing quote")?.0),
        _ => Target::Function(word(rest).0.into()),
    };
    if !(1..=SEQUENCE_BYTES).contains(&keys.len()) {
        return Err("A sequence has 1 to 4096 bytes");
    }
    Ok(Line::Bind { keys, target })
}

fn control(key: u8) -> u8 {
    if key == b'?' { 0x7f } else { key & 0x1f }
}

/// A key in words, such as `Control-o` or `Meta-Rubout`.
fn named_key(mut name: &[u8]) -> Option<Vec<u8>> {
    const NAMES: [(&str, u8); 11] = [
        ("del", 0x7f),
        ("rubout", 0x7f),
        ("esc", ESC),
        ("escape", ESC),
        ("lfd", b'\n'),
        ("newline", b'\n'),
        ("ret", b'\r'),
        ("return", b'\r'),
        ("spc", b' '),
        ("space", b' '),
        ("tab", b'\t'),
    ];
    let (mut is_control, mut is_meta) = (false, false);
    while let Some(dash) = memchr::memchr(b'-', name).filter(|&dash| dash + 1 < name.len()) {
        match &name[..dash].to_ascii_lowercase()[..] {
            b"c" | b"ctrl" | b"control" => is_control = true,
            b"m" | b"meta" => is_meta = true,
            _ => return None,
        }
        name = &name[dash + 1..];
    }
    let key = match name {
        [key] => *key,
        _ => NAMES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()))?.1,
    };
    let key = if is_control { control(key) } else { key };
    Some(if is_meta { vec![ESC, key] } else { vec![key] })
}

/// The bytes of the quoted string that starts `text`, and what follows it.
fn quoted(text: &[u8], scheme: Scheme) -> Option<(Vec<u8>, &[u8])> {
    let (&quote, inside) = text.split_first().filter(|(quote, _)| matches!(quote, b'"' | b'\''))?;
    let (bytes, rest) = unescaped(inside, scheme, Some(quote));
    Some((bytes, rest.strip_prefix(&[quote])?))
}

/// The bytes that a sequence of keys such as `\C-x\e` stands for.
pub fn keys(text: &[u8], scheme: Scheme) -> Vec<u8> {
    unescaped(text, scheme, None).0
}

/// The bytes that `text` spells before the first unescaped `end`, and the rest of `text` from there.
fn unescaped(mut text: &[u8], scheme: Scheme, end: Option<u8>) -> (Vec<u8>, &[u8]) {
    let (mut bytes, mut is_control) = (Vec::new(), false);
    while text.first().is_some_and(|&first| Some(first) != end) {
        let length = match text {
            [b'\\', b'C', b'-', ..] => {
                is_control = true;
                3
            }
            [b'\\', b'M', b'-', ..] => {
                bytes.push(ESC);
                3
            }
            _ => {
                let (character, length) = match &escape(text) {
                    Some((byte, length)) => (vec![*byte], *length),
                    None => {
                        let length = scheme.step(text);
                        (text[..length].to_vec(), length)
                    }
                };
                bytes.extend(character.iter().map(|&byte| if is_control { control(byte) } else { byte }));
                is_control = false;
                length
            }
        };
        text = &text[length..];
    }
    (bytes, text)
}

/// The byte that a backslash and what follows stand for, and their length.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let number = |start: usize, most: usize, radix: u32| {
        let digits = text[start..].iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
        let (value, count) = digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
        (count > 0).then_some((value as u8, start + count))
    };
    match *text {
        [b'\\', b'0'..=b'7', ..] => number(1, 3, 8),
        [b'\\', b'x', ..] => number(2, 2, 16).or(Some((b'x', 2))),
        [b'\\', b'd', ..] => Some((0x7f, 2)),
        [b'\\', letter, ..] => Some((escaped_letter(letter), 2)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_notations_give_their_bytes() {
        let cases: [(&str, &[u8]); 10] = [
            ("Control-o", b"\x0f"),
            ("M-C-u", b"\x1b\x15"),
            ("Meta-Rubout", b"\x1b\x7f"),
            ("TAB", b"\t"),
            ("M--", b"\x1b-"),
            (r#""\C-x\C-?""#, b"\x18\x7f"),
            (r#""\e[1;5C""#, b"\x1b[1;5C"),
            (r#""\C-\M-h\"\\""#, b"\x1b\x08\"\\"),
            (r#""\101\x41\d\t:""#, b"AA\x7f\t:"),
            (r#""é" "#, "é".as_bytes()),
        ];
        for (notation, keys) in cases {
            let bound = Line::Bind { keys: keys.into(), target: Target::Function("yank".into()) };
            assert_eq!(
                parse(format!("{notation}: yank # note").as_bytes(), Scheme::Transparent),
                [(1, bound)],
                "{notation}"
            );
        }
    }

    #[test]
    fn other_lines_are_read_or_skipped() {
        let set = |name: &str, value: &str| Some(Line::Set { name: name.into(), value: value.into() });
        let cases = [
            ("  SET Bell-Style none # note", set("bell-style", "none")),
            (r"set vi-ins-mode-string \1\e[6 q\2", set("vi-ins-mode-string", "\x01\x1b[6 q\x02")),
            (r#"set vi-cmd-mode-string ": ""#, set("vi-cmd-mode-string", ": ")),
            (r"C-o: '> \'a\'\n'", Some(Line::Bind { keys: vec![0x0f], target: Target::Macro("> 'a'\n".into()) })),
            ("$include ~/my file", Some(Line::Include("~/my file".into()))),
            ("# \"a\": yank", None),
            ("C-o yank", Some(Line::Bind { keys: vec![0x0f], target: Target::Function("yank".into()) })),
            ("\"open: yank", Some(Line::Bad("The keys have no closing quote"))),
            ("Hyper-x: yank", Some(Line::Bad("No key has that name; put a sequence in double quotes"))),
            ("\"\": yank", Some(Line::Bad("A sequence has 1 to 4096 bytes"))),
            ("a:", Some(Line::Bad("The keys are bound to nothing"))),
        ];
        for (text, line) in cases {
            assert_eq!(parse(text.as_bytes(), Scheme::Transparent).pop().map(|(_, line)| line), line, "{text}");
        }
    }
}
