//! The names of keys that a teclarc writes in angle brackets, such as `<F5>` and `<Ctrl-Up>`.

use super::spelling::{ALT, CONTROL, SHIFT, modified};
use super::{ESC, NamedKey};

const MODIFIERS: [(&str, u32); 4] = [("shift-", SHIFT), ("alt-", ALT), ("ctrl-", CONTROL), ("control-", CONTROL)];

const NAMED: [(&str, NamedKey); 11] = [
    ("up", NamedKey::Up),
    ("down", NamedKey::Down),
    ("left", NamedKey::Left),
    ("right", NamedKey::Right),
    ("home", NamedKey::Home),
    ("end", NamedKey::End),
    ("insert", NamedKey::Insert),
    ("delete", NamedKey::Delete),
    ("pageup", NamedKey::PageUp),
    ("pagedown", NamedKey::PageDown),
    ("f1", NamedKey::F1),
];

const CHARACTERS: [(&str, u8); 5] =
    [("tab", b'\t'), ("enter", b'\r'), ("escape", ESC), ("space", b' '), ("backspace", 0x7f)];

/// Keys with a modifier that terminals spell in several ways, and that therefore have names of their own.
const COMBINED: [NamedKey; 7] = [
    NamedKey::BackTab,
    NamedKey::ShiftDelete,
    NamedKey::WordDelete,
    NamedKey::ControlHome,
    NamedKey::ControlEnd,
    NamedKey::ShiftEnter,
    NamedKey::ControlBackspace,
];

/// What a name stands for.
#[derive(Debug, PartialEq, Eq)]
pub struct Meant {
    /// What most terminals send.
    pub bytes: String,
    /// The key, if other terminals send something else.
    pub key: Option<NamedKey>,
}

fn named(name: &str) -> Option<NamedKey> {
    if let Some(&(_, key)) = NAMED.iter().find(|(known, _)| *known == name) {
        return Some(key);
    }
    let number = name.strip_prefix('f')?.parse().ok()?;
    (2..=12).contains(&number).then_some(NamedKey::Function(number))
}

/// What xterm and its followers send for a named key with modifiers.
fn with_modifiers(key: NamedKey, modifiers: u32) -> String {
    let plain = &key.spellings()[0][1..];
    match plain.strip_suffix('~') {
        Some(number) => format!("\x1b[{number};{}~", modifiers + 1),
        None => format!("\x1b[1;{}{plain}", modifiers + 1),
    }
}

/// The key that `name` stands for, in any case and without its brackets.
pub fn key_named(name: &[u8]) -> Option<Meant> {
    let name = str::from_utf8(name).ok()?.to_ascii_lowercase();
    let (mut name, mut modifiers) = (name.as_str(), 0);
    while let Some((prefix, bit)) = MODIFIERS.iter().find(|(prefix, _)| name.starts_with(prefix)) {
        name = &name[prefix.len()..];
        modifiers |= bit;
    }
    let sent = match (named(name), name.as_bytes()) {
        (Some(key), _) if modifiers == 0 => {
            return Some(Meant { bytes: format!("\x1b{}", key.spellings()[0]), key: Some(key) });
        }
        (Some(key), _) => with_modifiers(key, modifiers),
        (None, &[character]) if modifiers != 0 => modified(character.into(), modifiers)?,
        (None, _) => modified(CHARACTERS.iter().find(|(known, _)| *known == name)?.1.into(), modifiers)?,
    };
    let combined = COMBINED.into_iter().find(|key| sent.strip_prefix('\x1b') == Some(key.spellings()[0]));
    Some(Meant { bytes: sent, key: combined })
}

/// The key whose bracketed name starts `notation`, and the rest. Other text in brackets stands for itself.
pub fn leading_key(notation: &[u8]) -> Option<(Meant, &[u8])> {
    let inside = notation.strip_prefix(b"<")?;
    let length = memchr::memchr(b'>', inside)?;
    Some((key_named(&inside[..length])?, &inside[length + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_the_key_or_what_it_sends() {
        let bytes = |text: &str| Some(Meant { bytes: text.into(), key: None });
        let named = |text: &str, key| Some(Meant { bytes: text.into(), key: Some(key) });
        let cases = [
            ("F5", named("\x1b[15~", NamedKey::Function(5))),
            ("ctrl-HOME", named("\x1b[1;5H", NamedKey::ControlHome)),
            ("Shift-Enter", named("\x1b[13;2u", NamedKey::ShiftEnter)),
            ("Ctrl-Up", bytes("\x1b[1;5A")),
            ("Shift-Alt-F5", bytes("\x1b[15;4~")),
            ("Shift-F1", bytes("\x1b[1;2P")),
            ("Alt-Enter", bytes("\x1b\r")),
            ("Ctrl-x", bytes("\x18")),
            ("Tab", bytes("\t")),
            ("F13", None),
            ("x", None),
            ("Ctrl-", None),
        ];
        for (name, key) in cases {
            assert_eq!(key_named(name.as_bytes()), key, "{name}");
        }
    }
}
