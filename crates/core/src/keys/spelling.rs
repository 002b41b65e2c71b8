//! Longer spellings of ordinary keys, which a terminal uses after a program left some mode on.

use super::ESC;

pub const SHIFT: u32 = 1;
pub const ALT: u32 = 2;
pub const CONTROL: u32 = 4;
const CAPS_LOCK: u32 = 64;
const NUM_LOCK: u32 = 128;
const RELEASE: u32 = 3;

const SHIFT_ENTER: &str = "\x1b[13;2u";
const CONTROL_BACKSPACE: &str = "\x1b[127;5u";

/// The keypad in kitty's protocol, from its first code on.
const KEYPAD_START: u32 = 57399;
const KEYPAD: [&str; 28] = [
    "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", "/", "*", "-", "+", "\r", "=", ",", "\x1b[D", "\x1b[C",
    "\x1b[A", "\x1b[B", "\x1b[5~", "\x1b[6~", "\x1b[H", "\x1b[F", "\x1b[2~", "\x1b[3~",
];

/// What the key would have sent, given the sequence after its ESC.
pub fn plain_form(sequence: &[u8]) -> Option<String> {
    match sequence {
        [b'O', modifiers @ .., key] if modifiers.iter().all(u8::is_ascii_digit) => keypad(*key).map(String::from),
        [b'[', parameters @ .., last] if parameters.iter().all(|byte| matches!(byte, b'0'..=b';')) => {
            let plain = with_parameters(str::from_utf8(parameters).ok()?, char::from(*last))?;
            // A key that may have a binding of its own is given in one spelling. If that comes back, it has none.
            Some(match plain.as_str() {
                SHIFT_ENTER if plain.as_bytes()[1..] == *sequence => "\r".into(),
                CONTROL_BACKSPACE if plain.as_bytes()[1..] == *sequence => "\x08".into(),
                _ => plain,
            })
        }
        _ => None,
    }
}

/// The plain form of a key of kitty's protocol or of xterm's modifyOtherKeys. In kitty's, field 0 is the key's code,
/// its shifted code and its code on the base layout; field 1 is the modifiers and the event; field 2 is its text.
fn with_parameters(parameters: &str, last: char) -> Option<String> {
    let parts = |index: usize| parameters.split(';').nth(index).unwrap_or_default().split(':');
    let field = |index: usize, part: usize| parts(index).nth(part)?.parse::<u32>().ok();
    let all_modifiers = field(1, 0).unwrap_or(1).checked_sub(1)?;
    let modifiers = all_modifiers & !(CAPS_LOCK | NUM_LOCK);
    match last {
        _ if field(1, 1) == Some(RELEASE) => None,
        'u' if modifiers & !SHIFT == 0 && field(2, 0).is_some() => {
            parts(2).map(|code| char::from_u32(code.parse().ok()?).filter(|letter| !letter.is_control())).collect()
        }
        'u' => {
            let code = field(0, 0).filter(|&code| code > 0)?;
            // On a layout such as Cyrillic, Ctrl and Alt go by the key's place.
            let base = if code > 0x7f && modifiers & (ALT | CONTROL) != 0 { field(0, 2) } else { None };
            let shifted = if modifiers & SHIFT != 0 { field(0, 1) } else { None };
            let is_capital = all_modifiers & CAPS_LOCK != 0 && modifiers & !SHIFT == 0;
            match char::from_u32(code) {
                Some(letter) if is_capital && letter.is_lowercase() => modified(code, modifiers ^ SHIFT),
                _ => modified(base.or(shifted).unwrap_or(code), modifiers),
            }
        }
        '~' if field(0, 0) == Some(27) => modified(field(2, 0)?, modifiers),
        '~' | 'A'..='F' | 'H' | 'P' | 'Q' | 'S' => {
            let number = field(0, 0).filter(|&number| last == '~' || number == 1)?;
            let plain = match (modifiers, last) {
                (0, '~') => number.to_string(),
                (0, _) => String::new(),
                _ => format!("{number};{}", modifiers + 1),
            };
            (plain != parameters).then(|| format!("\x1b[{plain}{last}"))
        }
        _ => None,
    }
}

/// The keypad in application mode.
fn keypad(key: u8) -> Option<char> {
    match key {
        b'M' | b'I' | b'j'..=b'y' => Some(char::from(key - 0x40)),
        b'X' => Some('='),
        _ => None,
    }
}

fn with_control(key: char) -> Option<char> {
    Some(char::from(match u8::try_from(key).ok()? {
        key @ (b'\r' | b'\t' | ESC) => key,
        key @ (b'@'..=b'_' | b'a'..=b'z') => key & 0x1f,
        b' ' | b'2' => 0,
        key @ b'3'..=b'7' => key - b'3' + ESC,
        b'/' | b'-' => 0x1f,
        b'?' | b'8' => 0x7f,
        0x08 | 0x7f => 0x08,
        _ => return None,
    }))
}

/// What a character's key sends with `modifiers`, in which Shift is 1, Alt 2 and Ctrl 4.
pub fn modified(code: u32, modifiers: u32) -> Option<String> {
    if modifiers > SHIFT | ALT | CONTROL {
        return None;
    }
    let mut key = char::from_u32(code)?;
    if ('\u{e000}'..='\u{f8ff}').contains(&key) {
        return KEYPAD.get(code.checked_sub(KEYPAD_START)? as usize).map(|&plain| plain.into());
    }
    match (key, modifiers) {
        ('\t', SHIFT) => return Some("\x1b[Z".into()),
        ('\r', SHIFT) => return Some(SHIFT_ENTER.into()),
        ('\x08' | '\x7f', CONTROL) => return Some(CONTROL_BACKSPACE.into()),
        _ => {}
    }
    if modifiers & SHIFT != 0 && key.to_uppercase().len() == 1 {
        key = key.to_uppercase().next()?;
    }
    if modifiers & CONTROL != 0 {
        key = with_control(key)?;
    }
    if modifiers & ALT != 0 { Some(format!("\x1b{key}")) } else { Some(key.into()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_with_a_plain_meaning_gets_it() {
        let cases = [
            ("OM", "\r"),
            ("O2M", "\r"),
            ("Op", "0"),
            ("Oy", "9"),
            ("Oj", "*"),
            ("Oo", "/"),
            ("OX", "="),
            ("[32;2u", " "),
            ("[97;5u", "\x01"),
            ("[97;2u", "A"),
            ("[49:33;2u", "!"),
            ("[98;3u", "\x1bb"),
            ("[233u", "é"),
            ("[13;5u", "\r"),
            ("[127;7u", "\x1b\x08"),
            ("[9;2u", "\x1b[Z"),
            ("[27u", "\x1b"),
            ("[99;133u", "\x03"),
            ("[57400u", "1"),
            ("[57419u", "\x1b[A"),
            ("[1;129D", "\x1b[D"),
            ("[1;1:2D", "\x1b[D"),
            ("[1;133:1C", "\x1b[1;5C"),
            ("[3;65:2~", "\x1b[3~"),
            ("[1092::97;5u", "\x01"),
            ("[1080:1048:98;3u", "\x1bb"),
            ("[1092::97u", "ф"),
            ("[97;65u", "A"),
            ("[97;66u", "a"),
            ("[0;;101:769u", "e\u{301}"),
            ("[50;2;64u", "@"),
            ("[27;5;97~", "\x01"),
            ("[27;2;13~", "\x1b[13;2u"),
            ("[13;2u", "\r"),
            ("[27;5;8~", "\x1b[127;5u"),
            ("[127;5u", "\x08"),
            ("[27;6;95~", "\x1f"),
        ];
        for (sequence, plain) in cases {
            assert_eq!(plain_form(sequence.as_bytes()).as_deref(), Some(plain), "{sequence}");
        }
        for sequence in [
            "OP", "[1;1:3D", "[3;1:3~", "[1;2A", "[0u", "[0;;13u", "[1;1R", "[15~", "[49;5u", "[97;9u", "[97;1:3u",
            "[?1u", "[57441u", "[55296u", "[97;0u", "[u",
        ] {
            assert_eq!(plain_form(sequence.as_bytes()), None, "{sequence}");
        }
    }
}
