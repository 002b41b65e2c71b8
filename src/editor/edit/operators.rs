//! What can be done with a motion: move, delete, copy or change.

use super::KillRing;
use crate::editor::Buffer;
use crate::editor::action::{Entering, Motion, Operator};
use crate::editor::line::motions::Target;
use crate::editor::vi::Vi;
use std::ops::Range;

/// In vi mode, an operator takes the blanks after a word too.
pub fn motion_under(operator: Operator, motion: Motion, vi: &Vi) -> Motion {
    let takes_blanks = vi.is_enabled() && operator != Operator::Move;
    if motion == Motion::WordEnd && takes_blanks { Motion::NextWord } else { motion }
}

/// The bytes that a motion passes over.
fn span(buffer: &Buffer, vi: &Vi, motion: Motion, target: Target) -> Range<usize> {
    let cursor = buffer.cursor();
    let (start, end) = match motion {
        Motion::WholeLine => (0, target.at),
        Motion::WordEnd => (cursor, target.at.max(cursor)),
        // In vi insert mode, rubbing out stops where the insertion began.
        Motion::Left | Motion::Start | Motion::PreviousWord => (target.at.max(vi.insert_start()).min(cursor), cursor),
        _ => (cursor.min(target.at), cursor.max(target.at)),
    };
    start..if target.inclusive { buffer.after(end) } else { end }
}

/// Which deletions reach the kill ring is libtecla's choice, and fingers know it.
fn is_kill(operator: Operator, motion: Motion, bytes: &Range<usize>, vi: &Vi) -> bool {
    match motion {
        Motion::Left | Motion::Right | Motion::Column | Motion::Bracket => vi.is_commanding(),
        Motion::NextWord if operator == Operator::Change => false,
        Motion::Start if bytes.is_empty() => false,
        Motion::Start | Motion::WordEnd | Motion::NextWord | Motion::PreviousWord => {
            vi.is_commanding() || !vi.is_enabled()
        }
        _ => true,
    }
}

pub fn operate(
    buffer: &mut Buffer,
    vi: &mut Vi,
    kills: &mut KillRing,
    operator: Operator,
    motion: Motion,
    target: Target,
) {
    let bytes = span(buffer, vi, motion, target);
    match operator {
        Operator::Move if motion == Motion::WordEnd && !vi.is_enabled() => buffer.set_cursor(buffer.after(target.at)),
        Operator::Move => buffer.set_cursor(target.at),
        Operator::Copy => {
            kills.remember(buffer, bytes.clone());
            if motion != Motion::WholeLine {
                buffer.set_cursor(bytes.start);
            }
        }
        _ => {
            if is_kill(operator, motion, &bytes, vi) {
                kills.remember(buffer, bytes.clone());
            }
            delete(buffer, vi, bytes);
            if operator == Operator::Change {
                vi.enter_insert_mode(buffer, Entering::AtCursor);
            }
        }
    }
}

pub fn operate_on_region(buffer: &mut Buffer, vi: &mut Vi, kills: &mut KillRing, operator: Operator) {
    kills.remember(buffer, buffer.region());
    if operator != Operator::Copy {
        delete(buffer, vi, buffer.region());
        vi.place(buffer, buffer.cursor());
        buffer.set_mark();
    }
}

fn delete(buffer: &mut Buffer, vi: &mut Vi, bytes: Range<usize>) {
    vi.checkpoint(buffer);
    buffer.splice(bytes.clone(), &vi.overwritten_text(buffer, bytes.clone()));
    buffer.set_cursor(bytes.start);
}
