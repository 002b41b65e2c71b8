//! The command's output, as the terminal will parse it.
//!
//! Output comes in batches that may end anywhere. Nothing of ours may be drawn in the middle of a character or an
//! escape sequence, so the unfinished end of a batch is held back until the next.

use tecla_core::text::Encoding;
use vte::{Params, Parser, Perform};

const ESC: u8 = 0x1b;
/// A longer sequence, such as a picture, is passed on as it comes.
const LONGEST_SEQUENCE: usize = 64 << 10;

/// Collects the text, with a newline for each control that moves the cursor.
#[derive(Default)]
struct Text {
    bytes: Vec<u8>,
    has_ended_sequence: bool,
}

impl Perform for Text {
    fn print(&mut self, letter: char) {
        self.bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes());
    }

    fn execute(&mut self, byte: u8) {
        // CAN and SUB cancel a sequence.
        self.has_ended_sequence |= matches!(byte, 0x18 | 0x1a);
        self.bytes.push(b'\n');
    }

    fn csi_dispatch(&mut self, _: &Params, _: &[u8], _: bool, action: char) {
        self.has_ended_sequence = true;
        // Any sequence but a change of style may move the cursor.
        if action != 'm' {
            self.bytes.push(b'\n');
        }
    }

    fn esc_dispatch(&mut self, _: &[u8], _: bool, _: u8) {
        self.has_ended_sequence = true;
    }

    fn osc_dispatch(&mut self, _: &[&[u8]], is_ended_by_bell: bool) {
        self.has_ended_sequence |= is_ended_by_bell;
    }
}

fn parsed(output: &[u8]) -> Text {
    let mut text = Text::default();
    Parser::new().advance(&mut text, output);
    text
}

pub fn text_of(output: &[u8]) -> Vec<u8> {
    parsed(output).bytes
}

/// How much of `output` ends between two characters or sequences, so that something else may follow it.
pub fn whole_length(output: &[u8], encoding: &Encoding) -> usize {
    let recent = output.len().saturating_sub(LONGEST_SEQUENCE);
    let mut end = output.len();
    // A string ends in an ESC of its own, so the one before may be unfinished too.
    for start in memchr::memrchr_iter(ESC, &output[recent..]).take(2).map(|at| recent + at) {
        let is_cut_off_by_next = end < output.len() && output.get(start + 1) == Some(&b'[');
        if is_cut_off_by_next || parsed(&output[start..end]).has_ended_sequence {
            break;
        }
        end = start;
    }
    if end < output.len() || !encoding.is_utf8() {
        return end;
    }
    end - unfinished_character_length(output)
}

/// If `output` starts with REP, which repeats the character before it: how many times, and the rest of the output.
pub fn leading_repeat(output: &[u8]) -> Option<(usize, &[u8])> {
    let sequence = output.strip_prefix(b"\x1b[")?;
    let (digits, rest) = sequence.split_at(sequence.iter().position(|byte| !byte.is_ascii_digit())?);
    let rest = rest.strip_prefix(b"b")?;
    Some((count_in(digits).into(), rest))
}

/// The count that a sequence's parameters start with. None, or zero, means one.
pub fn count_in(parameters: &[u8]) -> u16 {
    let digits = parameters.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold(0u16, |count, digit| count.saturating_mul(10).saturating_add((digit - b'0').into())).max(1)
}

/// How many bytes at the end of `output` are the start of a UTF-8 character.
fn unfinished_character_length(output: &[u8]) -> usize {
    let tail = &output[output.len().saturating_sub(3)..];
    let Some(chunk) = tail.utf8_chunks().last() else { return 0 };
    let is_unfinished = str::from_utf8(chunk.invalid()).is_err_and(|error| error.error_len().is_none());
    if is_unfinished { chunk.invalid().len() } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unfinished_character_or_sequence_is_held_back() {
        let cases: [(&[u8], &[u8]); 7] = [
            (b"a\x1b[1mb", b""),
            (b"a\x1b[m\x1b[>4;", b"\x1b[>4;"),
            (b"\x1b]0;title\x07", b""),
            (b"a\x1b]0;title\x1b", b"\x1b]0;title\x1b"),
            (b"\x1bPq\x1b\\", b""),
            (b"a\xe4\xb8", b"\xe4\xb8"),
            (b"a\xff", b""),
        ];
        for (output, held) in cases {
            assert_eq!(&output[whole_length(output, &Encoding::Utf8)..], held);
        }
    }

    #[test]
    fn colours_do_not_part_a_word() {
        assert_eq!(text_of(b"\x1b]0;x\x07a\x1b[1mb\x1b[2Cc\r"), b"ab\nc\n");
    }
}
