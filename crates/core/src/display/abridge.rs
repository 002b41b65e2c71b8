//! Cuts a suggestion down to the rest of the row where the entry ends, so that it scrolls no output away.

use super::layout::RowStart;
use super::window::rows_in_words;
use super::{Row, Scene};
use crate::text::TAB_STOP;

const DOTS: &[u8] = b"...";

impl Scene<'_> {
    /// The columns after the entry in its last screen row, less the one that marks the scene's end.
    fn room_after_text(&self, columns: usize) -> usize {
        let newline = if self.multiline { memchr::memrchr(b'\n', self.text) } else { None };
        let mut start = RowStart { position: newline.map_or(0, |at| self.position(at + 1)), carried: 0 };
        let (without_hint, mut row) = (Scene { hint: &[], ..*self }, Row::default());
        while let Some(next) = without_hint.lay_row(start, columns, &[], &mut row).next {
            start = next;
        }
        row.room(columns, false).saturating_sub(1)
    }

    /// The start of `text` that is sure to fit in `room` columns.
    fn fitting<'t>(&self, text: &'t [u8], mut room: usize) -> &'t [u8] {
        let mut length = 0;
        for character in self.encoding.characters(text) {
            let width = match self.encoding.doubtful_width(character) {
                Some(widest) => widest + 1,
                None if character == b"\t" => TAB_STOP,
                None => self.encoding.width(character),
            };
            let Some(left) = room.checked_sub(width) else { break };
            room = left;
            length += character.len();
        }
        &text[..length]
    }

    /// The hint for `suggestion`: what fits of its first row, and how many rows follow.
    pub fn abridge(&self, suggestion: &[u8], columns: usize) -> Vec<u8> {
        let newline = if self.multiline { memchr::memchr(b'\n', suggestion) } else { None };
        let (first, rest) = suggestion.split_at(newline.unwrap_or(suggestion.len()));
        let note = match rest.iter().filter(|&&byte| byte == b'\n').count() {
            0 => String::new(),
            more => format!(" (+{})", rows_in_words(more)),
        };
        let room = self.room_after_text(columns);
        if self.fitting(first, room.saturating_sub(note.len())).len() == first.len() {
            return [first, note.as_bytes()].concat();
        }
        // Accepting takes all of it, so the dots and the note are shown even where they have to wrap.
        [self.fitting(first, room.saturating_sub(DOTS.len() + note.len())), DOTS, note.as_bytes()].concat()
    }
}
