//! What can be done with a motion: move, delete, copy or change.

use super::motions::Motion;
use super::{Command, Editor, Mode};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Move,
    Delete,
    Copy,
    /// Delete, then enter vi insert mode.
    Change,
}

impl Editor {
    pub(super) fn operate(&mut self, operator: Operator, motion: Motion, command: Command) {
        // In vi mode, an operator takes the blanks after a word too.
        let reaches_next_word = self.mode == Mode::Vi && operator != Operator::Move;
        let motion = if motion == Motion::WordEnd && reaches_next_word { Motion::NextWord } else { motion };
        let Some(target) = self.target(motion, command.count, command.character) else { return };
        let cursor = self.buffer.cursor();
        if operator == Operator::Move {
            let passes_word = motion == Motion::WordEnd && self.mode != Mode::Vi;
            return self.place(if passes_word { self.buffer.after(target.at) } else { target.at });
        }

        let (start, end) = match motion {
            Motion::WholeLine => (0, target.at),
            Motion::WordEnd => (cursor, target.at.max(cursor)),
            // In vi insert mode, rubbing out stops where the insertion began.
            Motion::Left | Motion::Start | Motion::PreviousWord => {
                (target.at.max(self.vi.insert_start()).min(cursor), cursor)
            }
            _ => (cursor.min(target.at), cursor.max(target.at)),
        };
        let bytes = start..if target.inclusive { self.buffer.after(end) } else { end };
        if operator == Operator::Copy {
            self.remember_kill(bytes);
            return self.place(if motion == Motion::WholeLine { cursor } else { start });
        }

        self.vi.checkpoint(&self.buffer);
        // Which deletions reach the kill ring is libtecla's choice, and fingers know it.
        let is_kill = match motion {
            Motion::Left | Motion::Right | Motion::Column | Motion::Bracket => self.vi.is_commanding(),
            Motion::NextWord if operator == Operator::Change => false,
            Motion::Start if bytes.is_empty() => false,
            Motion::Start | Motion::WordEnd | Motion::NextWord | Motion::PreviousWord => {
                self.vi.is_commanding() || self.mode != Mode::Vi
            }
            _ => true,
        };
        self.delete(bytes, is_kill);
        if operator == Operator::Change {
            self.buffer.set_cursor(start);
            self.vi.enter_insert_mode(&mut self.buffer, super::actions::Entering::AtCursor);
        }
    }

    pub(super) fn delete(&mut self, bytes: Range<usize>, is_kill: bool) {
        if is_kill {
            self.remember_kill(bytes.clone());
        }
        let restored = self.vi.overwritten_text(&self.buffer, bytes.clone());
        self.buffer.splice(bytes.clone(), &restored);
        self.place(bytes.start);
        self.vi.extend_insertion(bytes.start);
    }
}
