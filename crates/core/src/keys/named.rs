//! The keys that have names, and how most terminals spell them.

/// A key whose bytes depend on the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NamedKey {
    Up,
    Down,
    Right,
    Left,
    Home,
    End,
    Delete,
    BackTab,
    /// Ctrl or Alt with the arrow.
    WordRight,
    WordLeft,
    /// Ctrl with Delete.
    WordDelete,
    ShiftDelete,
    Insert,
    PageUp,
    PageDown,
    F1,
    /// F2 to F12.
    Function(u8),
    ControlHome,
    ControlEnd,
    ShiftEnter,
    ControlBackspace,
}

/// The spellings of F2 to F12.
const FUNCTION_KEYS: [&[&str]; 11] = [
    &["OQ", "[Q", "[12~", "[[B"],
    &["OR", "[13~", "[[C"],
    &["OS", "[S", "[14~", "[[D"],
    &["[15~", "[[E"],
    &["[17~"],
    &["[18~"],
    &["[19~"],
    &["[20~"],
    &["[21~"],
    &["[23~"],
    &["[24~"],
];

impl NamedKey {
    /// What follows ESC in xterm, the Linux console, rxvt, screen and tmux.
    pub fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Up => &["[A", "OA"],
            Self::Down => &["[B", "OB"],
            Self::Right => &["[C", "OC"],
            Self::Left => &["[D", "OD"],
            Self::Home => &["[H", "OH", "[1~", "[7~"],
            Self::End => &["[F", "OF", "[4~", "[8~"],
            Self::Delete => &["[3~"],
            Self::BackTab => &["[Z"],
            Self::WordRight => &["[1;5C", "[1;3C", "[5C", "Oc"],
            Self::WordLeft => &["[1;5D", "[1;3D", "[5D", "Od"],
            Self::WordDelete => &["[3;5~", "[3^"],
            Self::ShiftDelete => &["[3;2~"],
            Self::Insert => &["[2~"],
            Self::PageUp => &["[5~"],
            Self::PageDown => &["[6~"],
            Self::F1 => &["OP", "[P", "[11~", "[[A"],
            Self::Function(number) => FUNCTION_KEYS[usize::from(number) - 2],
            Self::ControlHome => &["[1;5H", "[7^"],
            Self::ControlEnd => &["[1;5F", "[8^"],
            // These two are as in kitty's protocol, and `plain_form` respells xterm's.
            Self::ShiftEnter => &["[13;2u"],
            Self::ControlBackspace => &["[127;5u"],
        }
    }

    /// What follows ESC ESC, where a terminal sends Alt as a prefix.
    pub fn with_escape_prefix(self) -> Option<&'static [u8]> {
        match self {
            Self::WordRight => Some(b"[C"),
            Self::WordLeft => Some(b"[D"),
            _ => None,
        }
    }
}
