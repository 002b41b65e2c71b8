//! Typing, and the small edits that are not a motion under an operator.

use super::{Deed, Editor, words};
use crate::text::Case;
use std::ops::Range;
use zeroize::{Zeroize, Zeroizing};

impl Editor {
    /// Whether `next` continues the last character of `text`, as an accent does.
    fn joins(&self, text: &[u8], next: &[u8]) -> bool {
        if text.is_empty() || (next.is_ascii() && text.last().is_some_and(u8::is_ascii)) {
            return false;
        }
        let last = &text[self.encoding().previous(text, text.len())..];
        self.encoding().next(&Zeroizing::new([last, next].concat()), 0) > last.len()
    }

    /// Types one code point `count` times.
    pub(super) fn type_character(&mut self, character: &[u8], count: usize) {
        if character == b"\0" {
            self.bell = true;
            return;
        }
        self.continue_typing(character == b" ");
        if self.joins(&self.rejected, character) {
            return self.rejected.extend_from_slice(character);
        }
        self.rejected.zeroize();
        let cursor = self.buffer.cursor();
        let joins = self.joins(&self.buffer.text()[..cursor], character);
        let ahead = if self.buffer.overwrites() && !joins { self.buffer.text().len() - cursor } else { 0 };
        let mut copies = count.min((self.buffer.room() + ahead) / character.len());
        while copies > 0 {
            let end = if ahead > 0 { words::right(&self.buffer, cursor, copies) } else { cursor };
            if self.buffer.splice(cursor..end, &Zeroizing::new(character.repeat(copies))) {
                return;
            }
            copies /= 2;
        }
        if count > 0 {
            // A full line must not end in half a character, so the half that fitted goes too.
            let start = if joins { self.buffer.before(cursor) } else { cursor };
            self.rejected = [&self.buffer.text()[start..cursor], character].concat();
            self.buffer.splice(start..cursor, b"");
        }
    }

    /// Undo takes typing back a word at a time.
    fn continue_typing(&mut self, ends_word: bool) {
        if *self.trail.previous() != (Deed::Typed { ended_word: false }) {
            self.buffer.begin_step();
        }
        self.trail.note(Deed::Typed { ended_word: ends_word });
    }

    /// Types bytes for which `is_plain` held. The result is that of one key for each.
    pub fn type_plain(&mut self, run: &[u8]) {
        for word in run.split_inclusive(|&byte| byte == b' ') {
            self.start_key();
            self.continue_typing(word.ends_with(b" "));
            let cursor = self.buffer.cursor();
            self.buffer.insert(&word[..word.len().min(self.buffer.room())]);
        }
    }

    /// Replaces `bytes` by the same text in another case, and moves past it.
    pub(super) fn recase(&mut self, bytes: Range<usize>, case: Case) {
        self.vi.checkpoint(&self.buffer);
        let mut changed = Zeroizing::new(Vec::with_capacity(bytes.len() * 3));
        self.encoding().recase(&self.buffer.text()[bytes.clone()], case, &mut changed);
        if !self.buffer.splice(bytes.clone(), &changed) {
            self.bell = true;
            self.buffer.set_cursor(bytes.end);
        }
    }

    pub(super) fn capitalize(&mut self, count: usize) {
        self.vi.checkpoint(&self.buffer);
        for _ in 0..count {
            let start = words::skip_forward(&self.buffer, self.buffer.cursor(), false);
            self.recase(start..self.buffer.after(start), Case::Upper);
            let rest = self.buffer.cursor();
            self.recase(rest..words::skip_forward(&self.buffer, rest, true), Case::Lower);
            if self.buffer.cursor() == self.buffer.text().len() {
                break;
            }
        }
    }

    /// Swaps two stretches of the line, and moves past the second.
    fn swap(&mut self, first: Range<usize>, second: Range<usize>) {
        self.vi.checkpoint(&self.buffer);
        let text = self.buffer.text();
        let swapped =
            Zeroizing::new([&text[second.clone()], &text[first.end..second.start], &text[first.clone()]].concat());
        self.buffer.splice(first.start..second.end, &swapped);
    }

    pub(super) fn transpose_characters(&mut self) {
        let cursor = self.buffer.cursor();
        if cursor > 0 && cursor < self.buffer.text().len() {
            self.swap(self.buffer.before(cursor)..cursor, cursor..self.buffer.after(cursor));
        }
    }

    /// Swaps the word at or after the cursor, or else the last word, with the one before it.
    pub(super) fn transpose_words(&mut self) {
        let line = &self.buffer;
        let second = words::previous_word(line, words::past_words(line, line.cursor(), 1), 1);
        let first = words::previous_word(line, second, 1);
        let (first, second) =
            (first..words::skip_forward(line, first, true), second..words::skip_forward(line, second, true));
        if first.is_empty() || first.end > second.start {
            self.bell = true;
        } else {
            self.swap(first, second);
        }
    }

    /// Moves to the same column of the row above or below, if the line has such a row.
    pub(super) fn move_between_rows(&mut self, up: bool) -> bool {
        let (text, cursor) = (self.buffer.text(), self.buffer.cursor());
        let row_start = |at: usize| memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1);
        let start = match up {
            true => row_start(cursor).checked_sub(1).map(row_start),
            false => memchr::memchr(b'\n', &text[cursor..]).map(|offset| cursor + offset + 1),
        };
        let Some(mut at) = start.filter(|_| self.multiline) else { return false };
        let mut columns = self.encoding().width(&text[row_start(cursor)..cursor]);
        for character in self.encoding().characters(&text[at..]).take_while(|&character| character != b"\n") {
            let Some(left) = columns.checked_sub(self.encoding().width(character)) else { break };
            (columns, at) = (left, at + character.len());
        }
        self.place(at);
        true
    }

    /// Starts a new row of a line that the program says is not complete.
    pub fn continue_on_new_row(&mut self) {
        if self.vi.is_commanding() {
            self.place(usize::MAX);
            self.vi.enter_insert_mode(&mut self.buffer, super::actions::Entering::AfterCursor);
        }
        let cursor = self.buffer.cursor();
        self.bell |= !self.buffer.insert(b"\n");
    }
}
