//! What can be done with a motion: move, delete, copy, change and so on.
//!
//! One engine, `operate`, serves every dialect. It finds the text (`reach.rs`), gets ready, kills the text, and acts on
//! it. Each stage reads the dialect's rules. The kill comes before the change, so a lack of memory loses no text.

use super::{Context, Kill, case, join, reach, shift, yank};
use crate::editor::action::{AfterCopy, Bell, CommandKind, Done, Edge, Entering, Kills, Motion, Operator, ring_unless};
use crate::editor::line::motions::Motions;
use crate::editor::line::{Extent, Target};
use crate::editor::rows;
use crate::keys::ESC;
use std::ops::Range;
use std::sync::Arc;

/// An operator, with the text that its motion has led to.
struct Operation {
    operator: Operator,
    motion: Motion,
    /// Whole rows lack their last newline.
    extent: Extent,
    /// The text lies before the place where the motion began.
    is_backward: bool,
}

pub fn operate(context: &mut Context, motions: &mut Motions, operator: Operator, motion: Motion) -> Done {
    let motion = reach::motion_under(context, operator, motion);
    let mut operation = if let Motion::Selection { as_rows } = motion {
        let extent = context.vi.selection_mut().take(context.buffer, as_rows);
        Operation { operator, motion, extent, is_backward: false }
    } else {
        let target = reach::target(context, motions, operator, motion);
        if operator == Operator::Move {
            note_goal_column(context, motion);
        }
        let Some(target) = target else { return give_up(context, motion) };
        if operator == Operator::Move {
            return move_to(context, motion, target);
        }
        let extent = reach::extent(context, operator, motion, target);
        let is_backward = extent.bytes.start < target.from.unwrap_or(context.buffer.cursor());
        Operation { operator, motion, extent, is_backward }
    };
    get_ready(context, &mut operation)?;
    // The text to put is fetched first, since the kill may take its place in the ring.
    let mut to_put = Kill::default();
    if operator == Operator::Put {
        to_put = context.kills.register(context.command.register).cloned().unwrap_or_default();
    }
    if is_kill(context, &operation) {
        kill(context, &operation)?;
    }
    act(context, operation, to_put)
}

/// Has Up and Down go on aiming for the place in the row that `motion` asks for.
fn note_goal_column(Context { last_command, command, .. }: &mut Context, motion: Motion) {
    if !command.rules().motions_set_goal_column {
        return;
    }
    if motion == Motion::End {
        last_command.note(CommandKind::CrossedRow(usize::MAX));
    } else if motion == Motion::Column {
        last_command.note(CommandKind::CrossedRow(command.count.saturating_sub(1)));
    }
}

/// Fails a motion that leads nowhere.
fn give_up(Context { buffer, command, .. }: &mut Context, motion: Motion) -> Done {
    let names_word = command.character.is_some_and(|name| matches!(name.bytes(), b"w" | b"W"));
    if command.rules().missing_word_moves_to_end && matches!(motion, Motion::Object { .. }) && names_word {
        buffer.set_cursor(buffer.end());
    }
    Err(Bell)
}

fn move_to(Context { buffer, vi, command, .. }: &mut Context, motion: Motion, target: Target) -> Done {
    let rules = command.rules();
    let mut is_blocked = false;
    if rules.blocked_step_rings && matches!(motion, Motion::Left | Motion::Right) {
        let resting_place = if vi.selection().is_active() { target.at } else { rows::on_character(buffer, target.at) };
        is_blocked = resting_place == buffer.cursor();
    }
    if let Some(from) = target.from {
        // Only in visual mode does the cursor move by a text object.
        vi.selection_mut().cover(buffer, from..target.at, target.is_linewise);
    } else if rules.emacs_passes_word_end && !vi.is_enabled() && matches!(motion, Motion::Word(_, Edge::Last)) {
        buffer.set_cursor(buffer.after(target.at));
    } else {
        buffer.set_cursor(target.at);
    }
    ring_unless(!is_blocked)
}

/// Places the cursor and the mark before the text is touched. Fails if an operation on no text is refused.
fn get_ready(context: &mut Context, operation: &mut Operation) -> Done {
    let rules = context.rules();
    if rules.operator_begins_at_start {
        begin_at_start(context, operation);
        return Ok(());
    }
    let Context { buffer, vi, .. } = context;
    let Extent { bytes, is_linewise } = &operation.extent;
    if *is_linewise {
        if operation.operator == Operator::Copy && bytes.start < rows::current(buffer).start {
            buffer.set_cursor(rows::at_column(buffer, bytes.start, rows::column(buffer)));
        }
        return Ok(());
    }
    if rules.kill_sets_mark && !vi.is_enabled() && operation.operator == Operator::Delete {
        buffer.set_mark_at(bytes.start);
    }
    let is_idle = bytes.is_empty() && operation.operator != Operator::Change;
    ring_unless(!(is_idle && rules.empty_operation_rings))
}

/// Moves to the start of the text, widens it to whole rows if those are meant, and opens a step of undo.
fn begin_at_start(Context { buffer, vi, .. }: &mut Context, operation: &mut Operation) {
    let (operator, extent) = (operation.operator, &mut operation.extent);
    buffer.set_cursor(extent.bytes.start);
    if extent.is_linewise {
        extent.bytes = rows::covering(buffer, extent.bytes.clone());
    }
    if operator == Operator::Copy {
        return;
    }
    vi.checkpoint(buffer);
    // Undo comes back to the cursor, which for a change of several rows is in the second.
    if operator == Operator::Change
        && extent.is_linewise
        && let Some(second) = rows::start_beyond(buffer, false, 1)
        && second <= extent.bytes.end
    {
        buffer.set_cursor(rows::at_column(buffer, second, rows::column(buffer)));
    }
    // Joining opens its own step, and in an empty buffer only a change has one.
    if operator != Operator::Join && (buffer.end() > 0 || operator == Operator::Change) {
        buffer.record_empty_step();
    }
}

/// Whether the text reaches the kill ring.
fn is_kill(Context { buffer, vi, command, .. }: &Context, operation: &Operation) -> bool {
    let Operation { operator, motion, ref extent, .. } = *operation;
    let is_empty = extent.bytes.is_empty();
    let kills = if extent.is_linewise { Kills::AllTakenText } else { command.rules().kills };
    match kills {
        Kills::AllTakenText => match operator {
            Operator::Copy => true,
            Operator::Move | Operator::Recase(_) | Operator::Shift { .. } | Operator::Replace | Operator::Join => false,
            Operator::Delete | Operator::Erase | Operator::Change | Operator::Put => {
                !is_empty || (extent.is_linewise && buffer.end() > 0)
            }
        },
        Kills::UnlessErased => !is_empty && (operator != Operator::Erase || command.is_counted),
        Kills::ByMotionAndMode if operator == Operator::Copy => true,
        Kills::ByMotionAndMode => match motion {
            Motion::Left | Motion::Right | Motion::Column | Motion::Bracket => vi.is_commanding(),
            Motion::Word(_, Edge::Next) if operator == Operator::Change => false,
            Motion::Start if is_empty => false,
            Motion::Start | Motion::Word(..) => vi.is_commanding() || !vi.is_enabled(),
            _ => true,
        },
    }
}

/// Puts the text into the kill ring, and into any register that it is meant for.
fn kill(Context { buffer, vi, kills, last_command, command, .. }: &mut Context, operation: &Operation) -> Done {
    let rules = command.rules();
    let (bytes, is_linewise) = (operation.extent.bytes.clone(), operation.extent.is_linewise);
    let may_join = rules.kills_join && !is_linewise;
    if may_join && !vi.is_enabled() && *last_command.previous() == CommandKind::Killed {
        kills.join(buffer, bytes, operation.is_backward)?;
    } else if rules.kills_fill_registers || is_linewise || command.register.is_some() {
        // The register that a put names is the one that it reads.
        let name = if operation.operator == Operator::Put { None } else { command.register };
        kills.store(buffer, bytes, is_linewise, name, operation.operator == Operator::Copy)?;
    } else {
        kills.remember(buffer, bytes)?;
    }
    if may_join {
        last_command.note(CommandKind::Killed);
    }
    Ok(())
}

/// Does the operator's own work. Only `Operator::Put` uses `to_put`.
fn act(context: &mut Context, Operation { operator, motion, extent, .. }: Operation, to_put: Kill) -> Done {
    match operator {
        Operator::Move => {}
        Operator::Copy if extent.is_linewise => {}
        Operator::Copy => match context.rules().after_copy {
            AfterCopy::MoveToStart if motion != Motion::WholeLine => context.buffer.set_cursor(extent.bytes.start),
            AfterCopy::CountAsChange => context.vi.checkpoint(context.buffer),
            AfterCopy::MoveToStart | AfterCopy::Nothing => {}
        },
        Operator::Change => {
            delete(context, extent.bytes);
            context.vi.enter_insert_mode(context.buffer, Entering::AtCursor);
        }
        Operator::Delete | Operator::Erase => delete_extent(context, extent),
        Operator::Recase(case) => {
            let cursor = context.buffer.cursor();
            case::recase(context, extent.bytes, case)?;
            context.buffer.set_cursor(context.buffer.encoding().floor(context.buffer.text(), cursor));
        }
        Operator::Shift { is_rightwards } => {
            // A count belongs to the motion, if there is one.
            let levels = if let Motion::Selection { .. } = motion { context.command.count } else { 1 };
            let is_past_newline =
                !extent.is_linewise && !extent.bytes.is_empty() && rows::is_start(context.buffer, extent.bytes.end);
            shift::rows(
                context,
                extent.bytes.start..extent.bytes.end - usize::from(is_past_newline),
                is_rightwards,
                levels,
            )?;
        }
        Operator::Replace => replace_each_character(context, extent.bytes)?,
        Operator::Join => {
            let count = rows::each(context.buffer, extent.bytes).count();
            join::rows(context, count)?;
        }
        Operator::Put if to_put.text.is_empty() && !to_put.is_linewise => delete_extent(context, extent),
        Operator::Put => put_over(context, extent, to_put)?,
    }
    Ok(())
}

/// Deletes the text. Whole rows take one newline with them.
fn delete_extent(context: &mut Context, Extent { bytes, is_linewise }: Extent) {
    if !is_linewise {
        return delete(context, bytes);
    }
    let is_last = bytes.end == context.buffer.end();
    let with_newline = if is_last { bytes.start.saturating_sub(1)..bytes.end } else { bytes.start..bytes.end + 1 };
    delete(context, with_newline);
    context.buffer.set_cursor(rows::first_non_blank(context.buffer, context.buffer.cursor()));
}

/// Replaces each character in `bytes`, except the newlines, by the one that was typed.
fn replace_each_character(context: &mut Context, bytes: Range<usize>) -> Done {
    let buffer = &*context.buffer;
    let with = context.command.character.ok_or(Bell)?;
    ring_unless(!matches!(with.bytes(), [0 | ESC]))?;
    let pieces = || {
        let characters = buffer.encoding().characters(&buffer.text()[bytes.clone()]);
        characters.map(|old| if old == b"\n" { old } else { with.bytes() })
    };
    let mut text = buffer.allocate(pieces().map(<[u8]>::len).sum())?;
    for piece in pieces() {
        text.extend_from_slice(piece);
    }
    context.replace(bytes.clone(), &text)?;
    context.buffer.set_cursor(bytes.start);
    Ok(())
}

/// Replaces selected text by a kill. Whole rows that are put into the middle of a row get rows of their own.
fn put_over(context: &mut Context, extent: Extent, kill: Kill) -> Done {
    let start = extent.bytes.start;
    let is_set_apart = kill.is_linewise && !extent.is_linewise && context.buffer.has_rows();
    let text =
        if is_set_apart { Arc::new(context.buffer.repeated(&[b"\n", &kill.text, b"\n"], 1)?) } else { kill.text };
    delete(context, extent.bytes);
    yank::put(context, &Kill { text, is_linewise: false }, false)?;
    if kill.is_linewise || extent.is_linewise {
        let first_row = start + usize::from(is_set_apart);
        context.buffer.set_cursor(rows::first_non_blank(context.buffer, first_row));
    }
    Ok(())
}

/// Kills or copies the text between the cursor and the mark.
pub fn operate_on_region(context: &mut Context, operator: Operator) {
    let region = context.buffer.region();
    // The buffer tells the user of a lack of memory.
    if context.kills.remember(context.buffer, region.clone()).is_err() {
        return;
    }
    if operator != Operator::Copy {
        delete(context, region);
        context.vi.settle(context.buffer);
        let mark = if context.rules().region_kill_moves_mark { context.buffer.cursor() } else { context.buffer.mark() };
        context.buffer.set_mark_at(mark);
    }
}

/// Deletes `bytes`. During vi's `R`, the text that was typed over comes back in their place.
fn delete(Context { buffer, vi, .. }: &mut Context, bytes: Range<usize>) {
    vi.checkpoint(buffer);
    vi.note_deleting(buffer, bytes.clone());
    buffer.splice(bytes.clone(), &vi.overwritten_text(buffer, bytes.clone()));
    buffer.set_cursor(bytes.start);
}
