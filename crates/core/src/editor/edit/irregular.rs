//! Where one of libtecla's actions departs from what its operator and its motion do elsewhere.
//!
//! The exceptions come before and after `operators::operate`, so that the engine itself stays regular.

use super::{Context, operators};
use crate::editor::action::{Bell, Command, Done, Edge, Motion, Operator, ring_unless};
use crate::editor::line::motions::Motions;
use crate::editor::rows;

/// Runs `operators::operate`, with the exceptions if the command's dialect has them.
pub fn operate(context: &mut Context, motions: &mut Motions, operator: Operator, motion: Motion) -> Done {
    if !context.rules().has_irregular_operators {
        return operators::operate(context, motions, operator, motion);
    }
    let cursor = context.buffer.cursor();
    let is_commanding = context.vi.is_commanding();
    match (operator, motion) {
        (_, Motion::Find { .. } | Motion::Refind { .. }) if context.command.count == 0 => {
            return find_no_times(context, motions, operator, motion);
        }
        (Operator::Delete | Operator::Change, Motion::Column) if !is_commanding => {
            return operate_to_column(context, motions, operator);
        }
        // Deleting back from the start of the row is no change for vi to undo or repeat.
        (Operator::Delete, Motion::Start) if is_commanding && cursor == rows::current(context.buffer).start => {
            return Ok(());
        }
        // Changing a character or up to a bracket fills the kill ring in every mode.
        (Operator::Change, Motion::Right | Motion::Bracket) if !is_commanding => {
            operators::operate(context, motions, Operator::Copy, motion)?;
            context.buffer.set_cursor(cursor);
        }
        // Copying backwards reaches before the start of an insertion too.
        (Operator::Copy, Motion::Left | Motion::Start) => {
            let target = motions.target(context.buffer, 0, motion, context.command.count, None).ok_or(Bell)?;
            context.vi.extend_insertion(target.at);
        }
        _ => {}
    }
    operators::operate(context, motions, operator, motion)?;
    match (operator, motion) {
        (Operator::Copy, Motion::Find { .. } | Motion::Refind { .. }) if !context.vi.is_enabled() => {
            context.buffer.set_cursor(cursor);
        }
        // Copying up to a bracket counts as a change, though it makes none.
        (Operator::Copy, Motion::Bracket) => context.vi.checkpoint(context.buffer),
        (Operator::Move, Motion::Word(_, Edge::Previous)) => {
            let insert_start = context.vi.insert_start().min(cursor);
            context.buffer.set_cursor(context.buffer.cursor().max(insert_start));
        }
        _ => {}
    }
    Ok(())
}

/// Reaches a column by so many steps to the left or to the right, and so stops at the start of an insertion.
fn operate_to_column(context: &mut Context, motions: &mut Motions, operator: Operator) -> Done {
    let Context { buffer, command, .. } = context;
    let cursor = buffer.cursor();
    let at = motions.target(buffer, 0, Motion::Column, command.count, None).ok_or(Bell)?.at;
    let motion = if at < cursor || command.count == 0 { Motion::Left } else { Motion::Right };
    let count = buffer.encoding().characters(&buffer.text()[at.min(cursor)..at.max(cursor)]).count();
    let steps = Command { count, ..*command };
    operate(&mut context.for_command(steps), motions, operator, motion)
}

/// With a count of zero, a search finds whatever character is at the cursor. One that stops short covers no text.
fn find_no_times(context: &mut Context, motions: &mut Motions, operator: Operator, motion: Motion) -> Done {
    let Context { buffer, vi, kills, command, .. } = context;
    let cursor = buffer.cursor();
    let target = motions.target(buffer, 0, motion, 0, command.character).ok_or(Bell)?;
    // A forward search is inclusive.
    let is_stuck_at_start = target.inclusive && cursor == 0 && !motions.lands_on_character();
    ring_unless(cursor < buffer.end() && target.at >= vi.insert_start() && !is_stuck_at_start)?;
    if operator == Operator::Move || target.at == cursor {
        return operators::operate(context, motions, operator, motion);
    }
    kills.remember(buffer, cursor..cursor)?;
    operators::operate(context, motions, operator, Motion::Right)
}
