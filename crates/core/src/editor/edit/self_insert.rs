//! Putting typed characters into the buffer, and grouping them into steps of undo.
//!
//! A character arrives one code point at a time. A full buffer never ends in part of one: if a code point does not fit,
//! the whole character is dropped, with the marks that follow it.

use crate::editor::action::{Bell, CommandKind, Done, LastCommand};
use crate::editor::line::words;
use crate::editor::{Buffer, rows};
use crate::text::Encoding;
use zeroize::{Zeroize, Zeroizing};

/// readline's steps of undo hold this many typed bytes.
const STEP_BYTES: usize = 20;

/// How much typing one step of undo takes back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Grouping {
    #[default]
    Word,
    /// Up to `STEP_BYTES` bytes.
    Stretch,
    /// A whole vi insertion, with the command that began it.
    Insertion,
}

#[derive(Default)]
pub struct SelfInsert {
    grouping: Grouping,
    /// A character that did not fit, so that the marks which follow it are dropped too.
    rejected: Vec<u8>,
}

/// Whether `next` continues the last character of `text`, as an accent does.
fn joins(encoding: &Encoding, text: &[u8], next: &[u8]) -> bool {
    let Some(last_byte) = text.last() else { return false };
    if last_byte.is_ascii() && next.is_ascii() {
        return false;
    }
    let last = &text[encoding.previous(text, text.len())..];
    encoding.next(&Zeroizing::new([last, next].concat()), 0) > last.len()
}

impl SelfInsert {
    pub fn set_grouping(&mut self, grouping: Grouping) {
        self.grouping = grouping;
    }

    /// Starts a step of undo if one is due, and gives how many bytes the step may still take.
    fn continue_typing(&self, buffer: &mut Buffer, last_command: &mut LastCommand, ends_word: bool) -> usize {
        let continues_word = *last_command.previous() == CommandKind::Typed { ended_word: false };
        last_command.note(CommandKind::Typed { ended_word: ends_word });
        match self.grouping {
            Grouping::Stretch => return STEP_BYTES - buffer.reopen_insertion(STEP_BYTES),
            Grouping::Word if !continues_word => buffer.begin_step(),
            Grouping::Word | Grouping::Insertion => {}
        }
        usize::MAX
    }

    /// Passes over a `word` of printable ASCII from `Buffer::insert_ahead`. Only its last byte may be a space.
    pub fn type_word(&self, buffer: &mut Buffer, last_command: &mut LastCommand, mut word: &[u8]) {
        while !word.is_empty() {
            let length = self.continue_typing(buffer, last_command, word.ends_with(b" ")).min(word.len());
            buffer.pass_typed(length);
            word = &word[length..];
        }
    }

    pub fn is_rejecting(&self) -> bool {
        !self.rejected.is_empty()
    }

    pub fn reset(&mut self) {
        self.rejected.zeroize();
    }

    /// Types each character of `text`, which has no NUL.
    pub fn type_text(&mut self, buffer: &mut Buffer, last_command: &mut LastCommand, text: &[u8]) {
        let encoding = buffer.encoding().clone();
        let (first, rest) = text.split_at(encoding.next(text, 0));
        // Typed in one piece, the text moves the rest of the buffer only twice. Only its first character can join one
        // that is there.
        let is_in_one_piece = self.grouping == Grouping::Insertion && text.len() <= buffer.room();
        for character in encoding.characters(if is_in_one_piece { first } else { text }) {
            // Only a NUL fails.
            let _ = self.type_character(buffer, last_command, character, 1);
        }
        if is_in_one_piece && !rest.is_empty() {
            self.continue_typing(buffer, last_command, rest.ends_with(b" "));
            let covered = if buffer.overwrites() { encoding.characters(rest).count() } else { 0 };
            let cursor = buffer.cursor();
            buffer.splice(cursor..words::right(buffer, cursor, covered).min(rows::current(buffer).end), rest);
        }
    }

    /// Types one code point `count` times.
    pub fn type_character(
        &mut self,
        buffer: &mut Buffer,
        last_command: &mut LastCommand,
        character: &[u8],
        count: usize,
    ) -> Done {
        if character == b"\0" {
            return Err(Bell);
        }
        self.continue_typing(buffer, last_command, character == b" ");
        if (count > 1 || character.len() > 1) && self.grouping == Grouping::Stretch {
            buffer.begin_step();
        }
        if joins(buffer.encoding(), &self.rejected, character) {
            self.rejected.extend_from_slice(character);
            return Ok(());
        }
        self.reset();
        let cursor = buffer.cursor();
        let joins = joins(buffer.encoding(), &buffer.text()[..cursor], character);
        let ahead = if buffer.overwrites() && !joins { rows::row(buffer, cursor).end - cursor } else { 0 };
        let mut copies = count.min((buffer.room_for_repeats(character.len()) + ahead) / character.len());
        while copies > 0 {
            let end = if ahead > 0 { words::right(buffer, cursor, copies).min(cursor + ahead) } else { cursor };
            let text = Zeroizing::new(buffer.repeated(&[character], copies)?);
            if buffer.splice(cursor..end, &text) {
                return Ok(());
            }
            copies /= 2;
        }
        if count > 0 {
            // A full buffer must not end in half a character, so the half that fitted goes too.
            let start = if joins { buffer.before(cursor) } else { cursor };
            self.rejected = [&buffer.text()[start..cursor], character].concat();
            buffer.splice(start..cursor, b"");
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_insert_overwrite_and_stop_at_the_limit() {
        let almost_full = "x".repeat(39) + "|";
        let cases = [
            ("a|b", false, "é", 2, "aéé|b"),
            ("|日本語", true, "x", 2, "xx|語"),
            ("|ab", true, "e\u{301}", 1, "e\u{301}|b"),
            (&almost_full, false, "e\u{301}\u{302}", 1, &almost_full),
            ("|", false, "x", usize::MAX, &("x".repeat(40) + "|")),
        ];
        for (before, overwrite, typed, count, after) in cases {
            let (mut buffer, mut self_insert) = (Buffer::showing(before), SelfInsert::default());
            buffer.set_overwrite(overwrite);
            for character in typed.chars().map(String::from) {
                self_insert
                    .type_character(&mut buffer, &mut LastCommand::default(), character.as_bytes(), count)
                    .unwrap();
            }
            assert_eq!(buffer.shown(), after);
        }
    }
}
