//! Characters that are not UTF-8: stray bytes such as Latin-1's, and the VT100's line-drawing set.
//!
//! The screen's model holds only Unicode, so each of these is kept there as a stand-in from the last private-use block,
//! and is turned back when it is drawn again.

pub const SHIFT_OUT: u8 = 0x0e;
pub const SHIFT_IN: u8 = 0x0f;
const FIRST_STAND_IN: u32 = 0x10_fe00;

/// Which of the terminal's two character sets draw lines, and which is in use.
#[derive(Clone, Copy, Default)]
pub struct Charsets {
    first_draws_lines: bool,
    second_draws_lines: bool,
    uses_second: bool,
}

impl Charsets {
    /// Follows `ESC ( name` or `ESC ) name`.
    pub fn designate(&mut self, bracket: u8, name: u8) {
        let draws_lines = if bracket == b'(' { &mut self.first_draws_lines } else { &mut self.second_draws_lines };
        *draws_lines = name == b'0';
    }

    /// Follows `SHIFT_OUT` or `SHIFT_IN`.
    pub fn shift(&mut self, control: u8) {
        self.uses_second = control == SHIFT_OUT;
    }

    /// Follows output that is not otherwise parsed. This is in the way of a flood, so it only searches.
    pub fn skim(&mut self, output: &[u8]) {
        for at in memchr::memchr3_iter(0x1b, SHIFT_OUT, SHIFT_IN, output) {
            match output[at..] {
                [control @ (SHIFT_OUT | SHIFT_IN), ..] => self.shift(control),
                [_, bracket @ (b'(' | b')'), name, ..] => self.designate(bracket, name),
                [_, b'c', ..] => *self = Self::default(),
                _ => {}
            }
        }
    }

    /// Whether an ASCII byte now stands for a piece of a line.
    pub fn draws_line_for(self, byte: u8) -> bool {
        let draws_lines = if self.uses_second { self.second_draws_lines } else { self.first_draws_lines };
        draws_lines && matches!(byte, b'_'..=b'~')
    }

    /// What takes a terminal from this state to ASCII.
    pub fn leaving(self) -> Vec<u8> {
        self.changes(b"\x1b(B", SHIFT_IN)
    }

    /// What undoes `leaving`.
    pub fn entering(self) -> Vec<u8> {
        self.changes(b"\x1b(0", SHIFT_OUT)
    }

    fn changes(self, designation: &[u8], shift: u8) -> Vec<u8> {
        let mut bytes = if self.first_draws_lines { designation.to_vec() } else { Vec::new() };
        if self.uses_second {
            bytes.push(shift);
        }
        bytes
    }
}

/// A character of one column that the model cannot hold as itself.
#[derive(Clone, Copy)]
pub enum Foreign {
    /// A piece of a line, by the ASCII byte that draws it.
    Line(u8),
    /// A byte above 127 that is no part of a UTF-8 character.
    Byte(u8),
    /// U+FFFD, which the model would drop.
    Replacement,
}

impl Foreign {
    pub fn stand_in(self) -> char {
        let offset = match self {
            Self::Line(byte) | Self::Byte(byte) => byte,
            Self::Replacement => 0,
        };
        char::from_u32(FIRST_STAND_IN + u32::from(offset)).unwrap_or('?')
    }

    /// What `letter` stands in for, if anything.
    pub fn behind(letter: char) -> Option<Self> {
        Some(match u8::try_from(u32::from(letter).checked_sub(FIRST_STAND_IN)?).ok()? {
            0 => Self::Replacement,
            byte @ ..0x80 => Self::Line(byte),
            byte => Self::Byte(byte),
        })
    }

    /// What draws it on a terminal that is in ASCII, and leaves the terminal so.
    pub fn bytes(self) -> Vec<u8> {
        match self {
            Self::Line(byte) => [b"\x1b(0", &[byte][..], b"\x1b(B"].concat(),
            Self::Byte(byte) => vec![byte],
            Self::Replacement => "\u{fffd}".into(),
        }
    }

    /// The nearest thing to it in plain text.
    pub fn letter(self) -> char {
        match self {
            Self::Line(byte) | Self::Byte(byte) => byte.into(),
            Self::Replacement => char::REPLACEMENT_CHARACTER,
        }
    }
}
