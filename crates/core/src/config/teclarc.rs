//! The syntax of teclarc files. Names of actions and settings are checked by the editor.

use super::{Directive, Mode, Preset};
use crate::error::{Error, Result};
use crate::keys::{Chord, key_named};
use crate::text::{Encoding, Scheme, quoted, without_marks};

/// The commands in a file, each with the number of its first line.
pub fn parse(contents: &[u8], scheme: Scheme) -> Vec<(usize, Result<Directive>)> {
    let text = without_marks(contents);
    let mut commands = Vec::new();
    let mut rest = &text[..];
    let mut line = 1;
    while !rest.is_empty() {
        let first_line = line;
        let words = take_words(&mut rest, &mut line, scheme);
        if !words.is_empty() {
            commands.push((first_line, command(words)));
        }
    }
    commands
}

/// What to tell the user of a command that works, but is hardly what they meant.
pub fn advice(command: &Directive) -> Option<Error> {
    let Directive::Bind { keys, action: Some(_) } = command else { return None };
    let is_letters = matches!(Chord::parse(keys, &Encoding::Unset), Ok(Chord::Bytes(_)));
    let shown = quoted(keys);
    let remedy = match &keys[..] {
        [b'<', name @ .., b'>'] if is_unknown_name(name) => "teclarc(5) lists the names of keys".into(),
        name if is_letters && key_named(name).is_some() => format!("for the key, write <{shown}>"),
        _ => return None,
    };
    Some(Error::invalid(format!("This binds the letters {shown}, typed one by one; {remedy}")))
}

/// Whether `name` looks like that of a key, as `PgUp` does, but is none.
fn is_unknown_name(name: &[u8]) -> bool {
    name.len() > 1 && name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'-') && key_named(name).is_none()
}

/// The length of the line ending that starts `text`: LF, CRLF or CR.
fn line_ending(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Splits off one command. A backslash protects the next character, or joins two lines; it
/// stays in the word for the key notation to read.
fn take_words(rest: &mut &[u8], line: &mut usize, scheme: Scheme) -> Vec<Vec<u8>> {
    let mut words = vec![Vec::new()];
    let mut in_comment = false;
    while !rest.is_empty() {
        let last = words.len() - 1;
        let word = &mut words[last];
        let (length, separates) = match **rest {
            [b'\r' | b'\n', ..] => {
                *rest = &rest[line_ending(rest)..];
                *line += 1;
                break;
            }
            _ if in_comment => (1, false),
            [b'#', ..] if word.is_empty() => {
                in_comment = true;
                (1, false)
            }
            [b'\\', b'\r' | b'\n', ..] => {
                *line += 1;
                (1 + line_ending(&rest[1..]), true)
            }
            // "^\" is a whole key, so its backslash does not protect the blank after it.
            [b'\\', b' ' | b'\t', ..] if word.ends_with(b"^") || word.ends_with(b"C-") => {
                word.push(b'\\');
                (1, false)
            }
            [b'\\', protected, ..] => {
                word.extend([b'\\', protected]);
                (2, false)
            }
            [b' ' | b'\t' | 0x0b | 0x0c, ..] => (1, true),
            // A no-break space, as pasted from a web page.
            [0xc2, 0xa0, ..] if scheme == Scheme::Transparent => (2, true),
            _ => {
                let length = scheme.step(rest);
                word.extend_from_slice(&rest[..length]);
                (length, false)
            }
        };
        *rest = &rest[length..];
        if separates && !word.is_empty() {
            words.push(Vec::new());
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn command(words: Vec<Vec<u8>>) -> Result<Directive> {
    if words.iter().any(|word| word.contains(&0)) {
        return Err(Error::invalid("The line holds a NUL byte; save the file as UTF-8 or UTF-16 text"));
    }
    let usage = |form: &str| Err(Error::invalid(format!("Wrong number of arguments; expected \"{form}\"")));
    match (&words[0].to_ascii_lowercase()[..], &words[1..]) {
        (b"bind", [keys]) => Ok(Directive::Bind { keys: keys.clone(), action: None }),
        (b"bind", [keys, action]) => Ok(Directive::Bind { keys: keys.clone(), action: Some(action.clone()) }),
        (b"bind", _) => usage("bind KEYS [ACTION]"),
        (b"edit-mode", [mode]) => Ok(Directive::EditMode(Mode::named(mode)?)),
        (b"edit-mode", _) => usage("edit-mode emacs|vi|none"),
        (b"preset", [name]) => Ok(Directive::Preset(Preset::named(name)?)),
        (b"preset", _) => usage("preset libtecla|readline|modern"),
        (b"nobeep", _) => Ok(Directive::Set { name: "bell-style".into(), value: "none".into() }),
        (b"set", [name, value]) => Ok(Directive::Set { name: name.clone(), value: value.clone() }),
        (b"set", _) => usage("set NAME VALUE"),
        _ => {
            Err(Error::unknown("command", &words[0], &mut ["bind", "edit-mode", "nobeep", "preset", "set"].into_iter()))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_found_with_their_line_numbers() {
        let bind =
            |keys: &str, action: Option<&str>| Ok(Directive::Bind { keys: keys.into(), action: action.map(Vec::from) });
        let cases = [
            ("# note\n\nbind ^A yank # note", 3, bind("^A", Some("yank"))),
            ("\u{feff}\r\nBIND \\\r\n ^A", 2, bind("^A", None)),
            (r"bind M-\  yank", 1, bind(r"M-\ ", Some("yank"))),
            (r"bind ^\ abort", 1, bind(r"^\", Some("abort"))),
            ("\rset x OFF", 2, Ok(Directive::Set { name: "x".into(), value: "OFF".into() })),
            ("bnid a", 1, Err(Error::invalid("Unknown command \"bnid\"; did you mean \"bind\"?"))),
        ];
        for (text, line, command) in cases {
            assert_eq!(parse(text.as_bytes(), Scheme::Transparent), [(line, command)], "{text}");
        }
    }
}
