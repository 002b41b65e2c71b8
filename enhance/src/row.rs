//! The command's unfinished row of output, which serves as the prompt.

use unicode_width::UnicodeWidthChar;

const ESC: u8 = 0x1b;
/// A longer row is no prompt.
const LONGEST: usize = 4096;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Text,
    /// After a carriage return, more text starts the row again.
    Returned,
    Escaped,
    InControl,
    InString,
}

#[derive(Default)]
pub struct Row {
    /// With its colours, and no other escape sequence.
    text: Vec<u8>,
    sequence_start: usize,
    state: State,
    /// The characters in `text`.
    length: usize,
    /// Its start has been dropped.
    is_cut: bool,
}

impl Row {
    pub fn prompt(&self) -> &[u8] {
        let is_in_sequence = !matches!(self.state, State::Text | State::Returned);
        &self.text[..if is_in_sequence { self.sequence_start } else { self.text.len() }]
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// How many times it has wrapped on a terminal this wide.
    pub fn wraps(&self, columns: usize) -> usize {
        let (mut wraps, mut column) = (0, 0);
        for letter in String::from_utf8_lossy(&without_colours(self.prompt())).chars() {
            let width = if letter == '\t' {
                (8 - column % 8).min(columns.saturating_sub(column + 1))
            } else {
                letter.width().unwrap_or(0)
            };
            if column + width > columns {
                wraps += 1;
                column = 0;
            }
            column += width;
        }
        wraps
    }

    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    pub fn clear(&mut self) {
        self.text.clear();
        (self.state, self.length, self.is_cut) = (State::Text, 0, false);
    }

    /// Follows output whose whole rows nobody needs.
    pub fn skim(&mut self, output: &[u8]) {
        let start = memchr::memrchr(b'\n', output).inspect(|_| self.clear()).map_or(0, |at| at + 1);
        self.follow(&output[start..], |_| {});
    }

    /// Follows output, and hands over each row that ends or grows too long.
    pub fn follow(&mut self, output: &[u8], mut finished: impl FnMut(&[u8])) {
        for &byte in output {
            let is_full = self.text.len() >= LONGEST && (!is_continuation(byte) || self.text.len() > LONGEST + 3);
            if byte == b'\n' || is_full {
                finished(self.prompt());
                self.clear();
                self.is_cut = byte != b'\n';
            }
            self.take(byte);
        }
    }

    fn take(&mut self, byte: u8) {
        let was_in_sequence = !matches!(self.state, State::Text | State::Returned);
        self.state = match (self.state, byte) {
            (State::Text | State::Returned, b'\r') => State::Returned,
            (State::Text, 0x08) => {
                if self.length > 0 {
                    while self.text.pop().is_some_and(is_continuation) {}
                    self.length -= 1;
                }
                State::Text
            }
            (State::Returned, ESC | b'\t' | b' '..) => {
                self.clear();
                return self.take(byte);
            }
            (State::Text, ESC) => {
                self.sequence_start = self.text.len();
                self.text.push(byte);
                State::Escaped
            }
            (State::Text, b'\t' | b' '..) => {
                self.text.push(byte);
                self.length += usize::from(!is_continuation(byte));
                State::Text
            }
            (State::InControl, b'm') => {
                self.text.push(byte);
                return self.state = State::Text;
            }
            (State::Escaped, b'[') | (State::InControl, b' '..=b'?') => {
                self.text.push(byte);
                State::InControl
            }
            (State::Escaped, b']') => State::InString,
            (State::InString, ESC) => State::Escaped,
            (State::Escaped, b'0'..) | (State::InControl, b'@'..) | (State::InString, 0x07) => State::Text,
            (state, _) => state,
        };
        if was_in_sequence && self.state == State::Text {
            self.text.truncate(self.sequence_start);
        }
    }
}

pub fn without_colours(text: &[u8]) -> Vec<u8> {
    let mut parts = text.split(|&byte| byte == ESC);
    let mut plain = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        plain.extend_from_slice(&part[memchr::memchr(b'm', part).map_or(0, |end| end + 1)..]);
    }
    plain
}

fn is_continuation(byte: u8) -> bool {
    matches!(byte, 0x80..0xc0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_count_columns() {
        for (text, wraps) in [("12345", 0), ("123456", 1), ("\x1b[1m世界世\x1b[m界世", 2), ("a\tb", 0)] {
            let mut row = Row::default();
            row.skim(text.as_bytes());
            assert_eq!(row.wraps(5), wraps, "{text}");
        }
    }

    #[test]
    fn a_row_keeps_its_text_and_colours() {
        let cases = [
            ("one\r\ntwo\r\n> ", "one|two|", "> "),
            ("10%\r20%\r", "", "20%"),
            ("\x1b]0;title\x07\x1b[?2004h\x1b[1m$\x1b(B\x1b[", "", "\x1b[1m$"),
            ("aé\x08b\x07", "", "ab"),
        ];
        for (output, rows, prompt) in cases {
            let (mut row, mut finished) = (Row::default(), Vec::new());
            row.follow(output.as_bytes(), |text| finished.extend([text, b"|"].concat()));
            assert_eq!((&finished[..], row.prompt()), (rows.as_bytes(), prompt.as_bytes()));
        }
    }
}
