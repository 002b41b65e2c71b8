//! What can be done with a motion: move, delete, copy or change.

use super::Context;
use crate::config::Preset;
use crate::editor::action::{Bell, CommandKind, Dialect, Done, Edge, Entering, Motion, Operator, ring_unless};
use crate::editor::line::motions::{Motions, Target};
use crate::editor::line::words;
use crate::editor::{Buffer, rows};
use crate::text::is_space;
use std::ops::Range;

/// What a word motion means under an operator. libtecla's vi takes the blanks after a word too.
/// In readline `cw` leaves them, and on a blank it changes that alone.
fn motion_under(Context { buffer, vi, command, .. }: &Context, operator: Operator, motion: Motion) -> Motion {
    let Motion::Word(words, edge) = motion else { return motion };
    let is_change = operator == Operator::Change && edge == Edge::Next;
    match command.dialect {
        Dialect::Libtecla if edge != Edge::Last => motion,
        Dialect::Libtecla if vi.is_enabled() && operator != Operator::Move => Motion::Word(words, Edge::Next),
        Dialect::Libtecla => motion,
        _ if is_change && words::is_blank(buffer, buffer.cursor()) => {
            if command.count == 1 {
                Motion::Right
            } else {
                motion
            }
        }
        _ if is_change && words::next_word(buffer, words, buffer.cursor(), command.count) < buffer.end() => {
            Motion::Word(words, Edge::Past)
        }
        _ => motion,
    }
}

/// The bytes that a motion passes over. Rubbing out stops at `floor`.
fn span(buffer: &Buffer, floor: usize, motion: Motion, target: Target) -> Range<usize> {
    let from = target.from.unwrap_or(buffer.cursor());
    let (start, end) = match motion {
        Motion::Word(_, Edge::Last) => (from, target.at.max(from)),
        Motion::Left | Motion::Start | Motion::Word(_, Edge::Previous) => (target.at.max(floor).min(from), from),
        _ => (from.min(target.at), from.max(target.at)),
    };
    start..if target.inclusive { buffer.after(end) } else { end }
}

/// Whether the text reaches the kill ring. For libtecla that follows no rule, but fingers know it.
fn is_kill(Context { vi, command, .. }: &Context, operator: Operator, motion: Motion, is_empty: bool) -> bool {
    match motion {
        _ if !command.is_libteclas() => !is_empty && (operator != Operator::Erase || command.is_counted),
        _ if operator == Operator::Copy => true,
        Motion::Left | Motion::Right | Motion::Column | Motion::Bracket => vi.is_commanding(),
        Motion::Word(_, Edge::Next) if operator == Operator::Change => false,
        Motion::Start if is_empty => false,
        Motion::Start | Motion::Word(..) => vi.is_commanding() || !vi.is_enabled(),
        _ => true,
    }
}

/// In libtecla nothing passes the start of a vi insertion. In readline's emacs mode kills in a row join.
pub fn operate(context: &mut Context, motions: &mut Motions, operator: Operator, motion: Motion) -> Done {
    let motion = motion_under(context, operator, motion);
    let Context { buffer, vi, command, settings, .. } = context;
    let (is_libteclas, is_emacs, mut count) = (command.is_libteclas(), !vi.is_enabled(), command.count);
    if settings.preset() != Preset::Libtecla && matches!(motion, Motion::Find { .. } | Motion::Refind { .. }) {
        count = motions.finds_within(buffer, motion, count, command.character).max(1);
    }
    let floor = if is_libteclas { vi.insert_start() } else { 0 };
    let mut target = motions.target(buffer, floor, motion, count, command.character).ok_or(Bell)?;
    match motion {
        Motion::Left | Motion::Right if vi.is_commanding() => {
            let row = rows::current(buffer);
            target.at = target.at.clamp(row.start, row.end);
        }
        // With nothing else to kill, the rows join.
        _ if operator != Operator::Delete || vi.is_commanding() || target.at != buffer.cursor() => {}
        Motion::Start => target.at = buffer.before(target.at),
        Motion::End => target.at = buffer.after(target.at),
        _ => {}
    }
    if target.is_linewise {
        operate_on_rows(context, operator, target.from.unwrap_or(target.at)..target.at);
        return Ok(());
    }
    if operator == Operator::Move {
        let passes_word = is_libteclas && is_emacs && matches!(motion, Motion::Word(_, Edge::Last));
        buffer.set_cursor(if passes_word { buffer.after(target.at) } else { target.at });
        return Ok(());
    }
    let bytes = span(buffer, floor, motion, target);
    if !is_libteclas && is_emacs && operator == Operator::Delete {
        buffer.set_mark_at(bytes.start);
    }
    ring_unless(is_libteclas || !bytes.is_empty() || operator == Operator::Change)?;
    if is_kill(context, operator, motion, bytes.is_empty()) {
        let Context { buffer, kills, last_command, .. } = context;
        match last_command.previous() {
            CommandKind::Killed if !is_libteclas && is_emacs => {
                kills.join(buffer, bytes.clone(), bytes.start < target.from.unwrap_or(buffer.cursor()));
            }
            _ => kills.remember(buffer, bytes.clone()),
        }
        if !is_libteclas {
            last_command.note(CommandKind::Killed);
        }
    }
    match operator {
        Operator::Copy if !is_libteclas => context.vi.checkpoint(context.buffer),
        Operator::Copy if motion == Motion::WholeLine => {}
        Operator::Copy => context.buffer.set_cursor(bytes.start),
        _ => delete(context, bytes),
    }
    if operator == Operator::Change {
        context.vi.enter_insert_mode(context.buffer, Entering::AtCursor);
    }
    Ok(())
}

/// `bytes` are whole rows, without the last newline.
fn operate_on_rows(context: &mut Context, operator: Operator, bytes: Range<usize>) {
    context.kills.remember_as(context.buffer, bytes.clone(), true);
    match operator {
        Operator::Copy | Operator::Move if bytes.start >= rows::current(context.buffer).start => {}
        Operator::Copy | Operator::Move => {
            context.buffer.set_cursor(rows::at_column(context.buffer, bytes.start, rows::column(context.buffer)));
        }
        Operator::Change => {
            delete(context, bytes);
            context.vi.enter_insert_mode(context.buffer, Entering::AtCursor);
        }
        Operator::Delete | Operator::Erase => {
            let is_last = bytes.end == context.buffer.end();
            delete(
                context,
                if is_last { bytes.start.saturating_sub(1)..bytes.end } else { bytes.start..bytes.end + 1 },
            );
            context.buffer.set_cursor(rows::first_non_blank(context.buffer, context.buffer.cursor()));
        }
    }
}

/// Joins as many rows as the count, and at least two. One space takes the place of each newline and its blanks.
pub fn join_rows(Context { buffer, vi, command, .. }: &mut Context) -> Done {
    ring_unless(rows::current(buffer).end < buffer.end())?;
    vi.checkpoint(buffer);
    for _ in 1..command.count.max(2) {
        let row = rows::current(buffer);
        if row.end == buffer.end() {
            break;
        }
        let next = rows::first_non_blank(buffer, row.end + 1);
        let is_apart = buffer.text()[row.clone()].last().is_none_or(|&last| is_space(last));
        let needs_space = !is_apart && !matches!(buffer.text().get(next), None | Some(b'\n' | b')'));
        buffer.splice(row.end..next, if needs_space { b" " } else { b"" });
        buffer.set_cursor(row.end);
    }
    Ok(())
}

pub fn operate_on_region(context: &mut Context, operator: Operator) {
    let region = context.buffer.region();
    context.kills.remember(context.buffer, region.clone());
    if operator != Operator::Copy {
        delete(context, region);
        context.vi.settle(context.buffer);
        context.buffer.set_mark();
    }
}

fn delete(Context { buffer, vi, .. }: &mut Context, bytes: Range<usize>) {
    vi.checkpoint(buffer);
    buffer.splice(bytes.clone(), &vi.overwritten_text(buffer, bytes.clone()));
    buffer.set_cursor(bytes.start);
}
