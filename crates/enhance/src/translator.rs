//! The screen's model, which is the `vt100` crate, behind a translation of what that crate does not follow.
//!
//! Sequences that it lacks become ones that it has, and characters that it cannot hold become stand-ins. Strings such as
//! titles and pictures draw no text, and it would keep one of any length, so they never reach it.

use crate::charset::{Charsets, Foreign, SHIFT_IN, SHIFT_OUT};
use crate::output::count_in;
use std::io::Write;
use tecla_core::text::Encoding;

const BELL: u8 = 0x07;
const CANCEL: u8 = 0x18;
const SUBSTITUTE: u8 = 0x1a;
const ESC: u8 = 0x1b;
/// A longer escape sequence is ignored.
const LONGEST_SEQUENCE: usize = 256;
const TAB_STOP: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Text,
    /// After ESC, up to the sequence's last byte.
    Sequence,
    /// In OSC, DCS, SOS, PM or APC.
    String {
        ends_at_bell: bool,
    },
}

pub struct Translator {
    model: vt100::Parser,
    encoding: Encoding,
    state: State,
    /// What has come of a sequence after its ESC.
    sequence: Vec<u8>,
    /// What has come of a UTF-8 character.
    partial: Vec<u8>,
    /// What the model is still to be given.
    translated: Vec<u8>,
    charsets: Charsets,
    saved_charsets: Charsets,
    /// The latest character as it came, unless a control has followed it.
    repeatable: Vec<u8>,
    wraps: bool,
    has_placed_cursor: bool,
}

impl Translator {
    pub fn new((rows, columns): (u16, u16), encoding: &Encoding) -> Self {
        Self {
            model: vt100::Parser::new(rows, columns, 0),
            encoding: encoding.clone(),
            state: State::Text,
            sequence: Vec::new(),
            partial: Vec::new(),
            translated: Vec::new(),
            charsets: Charsets::default(),
            saved_charsets: Charsets::default(),
            repeatable: Vec::new(),
            wraps: true,
            has_placed_cursor: false,
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.model.screen()
    }

    pub fn charsets(&self) -> Charsets {
        self.charsets
    }

    pub fn repeatable(&self) -> &[u8] {
        &self.repeatable
    }

    /// Whether the cursor has been sent to a column that does not depend on where it started.
    pub fn has_placed_cursor(&self) -> bool {
        self.has_placed_cursor
    }

    pub fn note_cursor_placed(&mut self) {
        self.has_placed_cursor = true;
    }

    /// Passes over output that has long scrolled away, and keeps only its choice of character sets.
    pub fn skip(&mut self, output: &[u8]) {
        self.charsets.skim(output);
        self.state = State::Text;
    }

    /// `output` must not end in the middle of a character.
    pub fn process(&mut self, output: &[u8]) {
        for &byte in output {
            if !self.partial.is_empty() && !matches!(byte, 0x80..0xc0) {
                self.give_up_character();
            }
            match (self.state, byte) {
                (_, ESC) => {
                    self.state = State::Sequence;
                    self.sequence.clear();
                }
                (_, CANCEL | SUBSTITUTE) | (State::String { ends_at_bell: true }, BELL) => self.state = State::Text,
                (State::String { .. }, _) | (_, 0x7f) => {}
                (_, ..b' ') => self.control(byte),
                (State::Sequence, _) => self.continue_sequence(byte),
                // Nearly all output is this, and output with no newlines is all parsed.
                (State::Text, ..0x80) if self.wraps && !self.charsets.draws_line_for(byte) => {
                    self.translated.push(byte);
                    self.repeatable.clear();
                    self.repeatable.push(byte);
                }
                (State::Text, 0x80..) if self.encoding.is_utf8() => self.continue_character(byte),
                (State::Text, _) => self.character(&[byte]),
            }
        }
        self.give_up_character();
        self.flush();
    }

    fn flush(&mut self) {
        self.model.process(&self.translated);
        self.translated.clear();
    }

    fn column(&mut self) -> u16 {
        self.flush();
        self.screen().cursor_position().1
    }

    fn control(&mut self, byte: u8) {
        self.repeatable.clear();
        self.has_placed_cursor |= byte == b'\r';
        match byte {
            SHIFT_OUT | SHIFT_IN => self.charsets.shift(byte),
            _ => self.translated.push(byte),
        }
    }

    fn continue_character(&mut self, byte: u8) {
        self.partial.push(byte);
        match str::from_utf8(&self.partial) {
            Ok(_) => {
                let whole = std::mem::take(&mut self.partial);
                self.character(&whole);
            }
            Err(problem) if problem.error_len().is_some() => self.give_up_character(),
            Err(_) => {}
        }
    }

    /// Takes each byte of what is not UTF-8 after all for a character.
    fn give_up_character(&mut self) {
        for byte in std::mem::take(&mut self.partial) {
            self.character(&[byte]);
        }
    }

    /// Draws one byte, or one character of UTF-8.
    fn character(&mut self, bytes: &[u8]) {
        let is_unusable = |letter| letter == char::REPLACEMENT_CHARACTER || Foreign::behind(letter).is_some();
        let is_multi_byte = matches!(self.encoding, Encoding::MultiByte(_));
        let foreign = match *bytes {
            // These are controls in ISO 8859.
            [byte @ 0x80..0xa0] if !is_multi_byte && !self.encoding.is_printable(byte) => return,
            [byte @ 0x80..=0xff] => Some(Foreign::Byte(byte)),
            [byte] if self.charsets.draws_line_for(byte) => Some(Foreign::Line(byte)),
            [_, _, ..] if String::from_utf8_lossy(bytes).contains(is_unusable) => Some(Foreign::Replacement),
            _ => None,
        };
        self.repeatable.clear();
        self.repeatable.extend_from_slice(bytes);
        let columns = self.screen().size().1;
        if !self.wraps && self.column() >= columns {
            let _ = write!(self.translated, "\x1b[{columns}G");
        }
        match foreign {
            Some(foreign) => self.translated.extend(foreign.stand_in().encode_utf8(&mut [0; 4]).bytes()),
            None => self.translated.extend_from_slice(bytes),
        }
    }

    fn continue_sequence(&mut self, byte: u8) {
        let is_last = match (self.sequence.first(), byte) {
            (None, b']' | b'P' | b'X' | b'^' | b'_') => {
                self.repeatable.clear();
                self.state = State::String { ends_at_bell: byte == b']' };
                return;
            }
            (_, 0x80..) => return,
            (None, b'[') => false,
            (Some(b'['), _) => byte >= b'@',
            _ => byte >= b'0',
        };
        if self.sequence.len() < LONGEST_SEQUENCE {
            self.sequence.push(byte);
        }
        if is_last {
            self.state = State::Text;
            let sequence = std::mem::take(&mut self.sequence);
            if sequence.len() < LONGEST_SEQUENCE {
                self.translate(&sequence);
            }
            self.sequence = sequence;
        }
    }

    /// Acts on a whole sequence, which is given without its ESC.
    fn translate(&mut self, sequence: &[u8]) {
        let is_numbers = |parameters: &[u8]| parameters.iter().all(|byte| matches!(byte, b'0'..=b'9' | b';'));
        match sequence {
            [b'[', count @ .., b'b'] if is_numbers(count) => self.repeat(count_in(count).into()),
            [bracket @ (b'(' | b')'), name] => self.charsets.designate(*bracket, *name),
            b"7" | b"[s" | b"[?1048h" => {
                self.saved_charsets = self.charsets;
                self.pass(b"7");
            }
            b"8" | b"[u" | b"[?1048l" => {
                self.charsets = self.saved_charsets;
                self.pass(b"8");
            }
            b"c" => {
                (self.charsets, self.saved_charsets) = Default::default();
                self.wraps = true;
                self.has_placed_cursor = true;
                self.pass(sequence);
            }
            // IND and NEL.
            b"D" => self.control(b'\n'),
            b"E" => {
                self.control(b'\r');
                self.control(b'\n');
            }
            [b'[', b'?', modes @ .., action @ (b'h' | b'l')] => {
                if modes.split(|&byte| byte == b';').any(|mode| mode == b"7") {
                    self.wraps = *action == b'h';
                }
                self.pass(sequence);
            }
            [b'[', parameters @ .., action] if is_numbers(parameters) => self.translate_numbered(parameters, *action),
            _ => self.pass(sequence),
        }
        self.repeatable.clear();
    }

    fn translate_numbered(&mut self, parameters: &[u8], action: u8) {
        let action = match action {
            // HVP, HPA, HPR and VPR are other names for CUP, CHA, CUF and CUD.
            b'f' => b'H',
            b'`' => b'G',
            b'a' => b'C',
            b'e' => b'B',
            // CHT and CBT go forward and back by tab stops.
            b'I' | b'Z' => {
                let (column, count) = (self.column(), count_in(parameters));
                let stop = match action {
                    b'I' => (column / TAB_STOP).saturating_add(count),
                    _ => column.div_ceil(TAB_STOP).saturating_sub(count),
                };
                let _ = write!(self.translated, "\x1b[{}G", stop.saturating_mul(TAB_STOP).saturating_add(1));
                return;
            }
            _ => action,
        };
        self.has_placed_cursor |= matches!(action, b'E'..=b'H');
        self.pass(b"[");
        self.translated.extend_from_slice(parameters);
        self.translated.push(action);
    }

    fn pass(&mut self, sequence: &[u8]) {
        self.translated.push(ESC);
        self.translated.extend_from_slice(sequence);
    }

    fn repeat(&mut self, count: usize) {
        let (rows, columns) = self.screen().size();
        let (rows, columns) = (usize::from(rows), usize::from(columns));
        // Once the screen is full, another whole row changes nothing.
        let count = count.min(rows * columns + count % columns);
        let character = self.repeatable.clone();
        if !character.is_empty() {
            for _ in 0..count {
                self.character(&character);
            }
            self.flush();
        }
    }
}
