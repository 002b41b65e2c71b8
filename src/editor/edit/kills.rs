//! readline's operators. Unlike libtecla's, kills in a row join, and nothing stops at the start of
//! a vi insertion.

use super::KillRing;
use crate::editor::Buffer;
use crate::editor::action::{Bell, Command, CommandKind, Done, Edge, Entering, LastCommand, Motion, Operator};
use crate::editor::line::motions::Target;
use crate::editor::line::words;
use crate::editor::vi::Vi;

/// On a word, vi's `cw` leaves the blanks before the next. On a blank, it changes that alone.
pub fn motion_under(operator: Operator, motion: Motion, count: usize, buffer: &Buffer) -> Motion {
    match (operator, motion, words::is_blank(buffer, buffer.cursor())) {
        (Operator::Substitute, Motion::Word(words, Edge::Next), false)
            if words::next_word(buffer, words, buffer.cursor(), count) < buffer.end() =>
        {
            Motion::Word(words, Edge::Past)
        }
        (Operator::Substitute, Motion::Word(_, Edge::Next), true) if count == 1 => Motion::Right,
        _ => motion,
    }
}

pub fn operate(
    (buffer, vi, kills, last_command): (&mut Buffer, &mut Vi, &mut KillRing, &mut LastCommand),
    operator: Operator,
    target: Target,
    command: Command,
) -> Done {
    let from = target.from.unwrap_or(buffer.cursor());
    let (start, end) = (from.min(target.at), from.max(target.at));
    let bytes = start..if target.inclusive { buffer.after(end) } else { end };
    let is_kill = operator != Operator::Erase || command.is_counted;
    if operator == Operator::Step {
        buffer.set_cursor(target.at);
        return Ok(());
    }
    if operator == Operator::Kill && !vi.is_enabled() {
        buffer.set_mark_at(start);
    }
    if bytes.is_empty() && operator != Operator::Substitute {
        return Err(Bell);
    }
    if is_kill && !bytes.is_empty() {
        match last_command.previous() {
            CommandKind::Killed if !vi.is_enabled() => kills.join(buffer, bytes.clone(), start < from),
            _ => kills.remember(buffer, bytes.clone()),
        }
        last_command.note(CommandKind::Killed);
    }
    vi.checkpoint(buffer);
    if operator != Operator::Grab {
        buffer.splice(bytes.clone(), &vi.overwritten_text(buffer, bytes));
        buffer.set_cursor(start);
    }
    if operator == Operator::Substitute {
        vi.enter_insert_mode(buffer, Entering::AtCursor);
    }
    Ok(())
}
