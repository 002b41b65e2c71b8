//! What can be done with a motion: move, delete, copy or change.

use super::{Context, case, yank};
use crate::editor::action::{
    AfterCopy, Bell, CommandKind, Done, Edge, Entering, Kills, Motion, Operator, WordUnderOperator, ring_unless,
};
use crate::editor::line::Target;
use crate::editor::line::motions::Motions;
use crate::editor::line::{vim, words};
use crate::editor::{Buffer, rows};
use crate::keys::ESC;
use crate::text::is_space;
use std::ops::Range;
use std::sync::Arc;
use zeroize::Zeroizing;

/// What a word motion means under an operator. libtecla's vi takes the blanks after a word too.
/// In readline `cw` leaves them, and on a blank it changes that alone.
fn motion_under(Context { buffer, vi, command, .. }: &Context, operator: Operator, motion: Motion) -> Motion {
    let Motion::Word(words, edge) = motion else { return motion };
    let is_change = operator == Operator::Change && edge == Edge::Next;
    match command.rules().word_under_operator {
        WordUnderOperator::EndTakesBlanks if edge != Edge::Last => motion,
        WordUnderOperator::EndTakesBlanks if vi.is_enabled() && operator != Operator::Move => {
            Motion::Word(words, Edge::Next)
        }
        WordUnderOperator::EndTakesBlanks | WordUnderOperator::Unchanged => motion,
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
        _ if command.rules().kills == Kills::UnlessErased => {
            !is_empty && (operator != Operator::Erase || command.is_counted)
        }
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
    if context.rules().rows_shape_motions {
        return operate_as_vim(context, motions, operator, motion);
    }
    let motion = motion_under(context, operator, motion);
    let preset = context.preset();
    let Context { buffer, vi, command, .. } = context;
    let (rules, is_emacs, mut count) = (command.rules(), !vi.is_enabled(), command.count);
    if preset.find_stops_at_last_match && matches!(motion, Motion::Find { .. } | Motion::Refind { .. }) {
        count = motions.finds_within(buffer, motion, count, command.character).max(1);
    }
    let floor = if rules.stops_at_insertion { vi.insert_start() } else { 0 };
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
        let bytes = target.from.unwrap_or(target.at)..target.at;
        if operator == Operator::Copy && bytes.start < rows::current(buffer).start {
            buffer.set_cursor(rows::at_column(buffer, bytes.start, rows::column(buffer)));
        }
        return apply(context, operator, bytes, true);
    }
    if operator == Operator::Move {
        let passes_word = rules.emacs_passes_word_end && is_emacs && matches!(motion, Motion::Word(_, Edge::Last));
        buffer.set_cursor(if passes_word { buffer.after(target.at) } else { target.at });
        return Ok(());
    }
    let bytes = span(buffer, floor, motion, target);
    if rules.kill_sets_mark && is_emacs && operator == Operator::Delete {
        buffer.set_mark_at(bytes.start);
    }
    ring_unless(!rules.empty_operation_rings || !bytes.is_empty() || operator == Operator::Change)?;
    if is_kill(context, operator, motion, bytes.is_empty()) {
        let Context { buffer, kills, last_command, command, .. } = context;
        match last_command.previous() {
            CommandKind::Killed if rules.kills_join && is_emacs => {
                kills.join(buffer, bytes.clone(), bytes.start < target.from.unwrap_or(buffer.cursor()))?;
            }
            _ if command.register.is_some() => {
                kills.store(buffer, bytes.clone(), false, command.register, operator == Operator::Copy)?;
            }
            _ => kills.remember(buffer, bytes.clone())?,
        }
        if rules.kills_join {
            last_command.note(CommandKind::Killed);
        }
    }
    match operator {
        Operator::Copy if rules.after_copy == AfterCopy::CountAsChange => context.vi.checkpoint(context.buffer),
        Operator::Copy if motion == Motion::WholeLine => {}
        Operator::Copy => context.buffer.set_cursor(bytes.start),
        _ => delete(context, bytes),
    }
    if operator == Operator::Change {
        context.vi.enter_insert_mode(context.buffer, Entering::AtCursor);
    }
    Ok(())
}

fn operate_as_vim(context: &mut Context, motions: &mut Motions, operator: Operator, motion: Motion) -> Done {
    let Context { buffer, vi, command, last_command, .. } = context;
    let (bytes, is_linewise) = if let Motion::Selection { as_rows } = motion {
        vi.selection_mut().take(buffer, as_rows)
    } else {
        // Up and Down go on aiming for the end, or for a column.
        if motion == Motion::End && operator == Operator::Move {
            last_command.note(CommandKind::CrossedRow(usize::MAX));
        }
        let is_stuck =
            command.count == 1 && matches!(motion, Motion::Refind { .. }) && motions.is_stuck(buffer, motion);
        let count = command.count + usize::from(is_stuck);
        let target = vim::target(buffer, operator, motion, count);
        let Some(mut target) = target.unwrap_or_else(|| motions.target(buffer, 0, motion, count, command.character))
        else {
            // vim stays where it ran out of words.
            if matches!(motion, Motion::Object { .. })
                && command.character.is_some_and(|name| matches!(name.bytes(), b"w" | b"W"))
            {
                buffer.set_cursor(buffer.end());
            }
            return Err(Bell);
        };
        if let Motion::Left | Motion::Right = motion {
            target.at = target.at.clamp(rows::current(buffer).start, rows::current(buffer).end);
        }
        if operator == Operator::Move {
            let has_moved = buffer.cursor()
                != if vi.selection().is_active() { target.at } else { rows::on_character(buffer, target.at) };
            match (motion, target.from) {
                (_, Some(from)) => vi.selection_mut().cover(buffer, from..target.at),
                _ => buffer.set_cursor(target.at),
            }
            match motion {
                Motion::Column => last_command.note(CommandKind::CrossedRow(count.saturating_sub(1))),
                Motion::Left | Motion::Right => ring_unless(has_moved)?,
                _ => {}
            }
            return Ok(());
        }
        vim::extent(buffer, operator, target)
    };
    buffer.set_cursor(bytes.start);
    let bytes = if is_linewise { rows::covering(buffer, bytes) } else { bytes };
    if operator != Operator::Copy {
        vi.checkpoint(buffer);
    }
    // Undo comes back to here, which for a change of several rows is in the second.
    if let Some(second) = rows::start_beyond(buffer, false, 1)
        .filter(|&at| operator == Operator::Change && is_linewise && at <= bytes.end)
    {
        buffer.set_cursor(rows::at_column(buffer, second, rows::column(buffer)));
    }
    // In vim a command that finds nothing to change is a step of undo too, unless there is no text at all.
    if !matches!(operator, Operator::Copy | Operator::Join) && (buffer.end() > 0 || operator == Operator::Change) {
        buffer.touch();
    }
    apply(context, operator, bytes, is_linewise)
}

/// Acts on `bytes` as vi does. If they are whole rows, they lack the last newline.
fn apply(context: &mut Context, operator: Operator, bytes: Range<usize>, is_linewise: bool) -> Done {
    let Context { buffer, kills, command, .. } = context;
    let (cursor, command) = (buffer.cursor(), *command);
    let put = (operator == Operator::Put).then(|| kills.register(command.register).cloned().unwrap_or_default());
    let operator = if put.as_ref().is_some_and(|kill| kill.text.is_empty() && !kill.is_linewise) {
        Operator::Delete
    } else {
        operator
    };
    let is_kill = match operator {
        Operator::Copy => true,
        Operator::Recase(_) | Operator::Replace | Operator::Join => false,
        _ => !bytes.is_empty() || (is_linewise && buffer.end() > 0),
    };
    if is_kill {
        let name = command.register.filter(|_| put.is_none());
        kills.store(buffer, bytes.clone(), is_linewise, name, operator == Operator::Copy)?;
    }
    match operator {
        Operator::Copy | Operator::Move => {}
        Operator::Change => {
            delete(context, bytes);
            context.vi.enter_insert_mode(context.buffer, Entering::AtCursor);
        }
        Operator::Delete | Operator::Erase if is_linewise => {
            let is_last = bytes.end == buffer.end();
            delete(
                context,
                if is_last { bytes.start.saturating_sub(1)..bytes.end } else { bytes.start..bytes.end + 1 },
            );
            context.buffer.set_cursor(rows::first_non_blank(context.buffer, context.buffer.cursor()));
        }
        Operator::Delete | Operator::Erase => delete(context, bytes),
        Operator::Recase(case) => {
            case::recase(context, bytes, case)?;
            context.buffer.set_cursor(context.buffer.encoding().floor(context.buffer.text(), cursor));
        }
        Operator::Replace => {
            let with = command.character.filter(|with| !matches!(with.bytes(), [0 | ESC])).ok_or(Bell)?;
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
        }
        Operator::Join => {
            let count = rows::each(buffer, bytes).count();
            join_rows(context, count)?;
        }
        Operator::Put => {
            let (mut kill, start) = (put.unwrap_or_default(), bytes.start);
            let is_set_apart = kill.is_linewise && !is_linewise && buffer.has_rows();
            let goes_to_start = kill.is_linewise || is_linewise;
            if std::mem::take(&mut kill.is_linewise) && is_set_apart {
                kill.text = Arc::new(buffer.repeated(&[b"\n", &kill.text, b"\n"], 1)?);
            }
            delete(context, bytes);
            yank::put(context, &kill, false)?;
            if goes_to_start {
                context.buffer.set_cursor(rows::first_non_blank(context.buffer, start + usize::from(is_set_apart)));
            }
        }
    }
    Ok(())
}

/// Joins `count` rows, and at least two. One space takes the place of each newline and its blanks. vim has two
/// after a sentence.
pub fn join_rows(Context { buffer, vi, command, .. }: &mut Context, count: usize) -> Done {
    let is_last = rows::current(buffer).end == buffer.end();
    ring_unless(!is_last || (command.rules().join_forgives_large_count && count > 2))?;
    vi.checkpoint(buffer);
    buffer.touch();
    let first = rows::current(buffer);
    let all = first.start..rows::around(buffer, 0, count.max(2) - 1).end;
    if all == first {
        buffer.set_cursor(first.start);
        return Ok(());
    }
    // The rows are joined in a copy, so that the rest of the entry moves only once.
    let longest = all.len() + rows::each(buffer, all.clone()).count();
    let mut joined = Zeroizing::new(buffer.allocate(longest)?);
    joined.extend_from_slice(&buffer.text()[first.clone()]);
    let (mut last_joint, mut last_words) = (0, 0);
    for row in rows::each(buffer, first.end + 1..all.end) {
        let words = &buffer.text()[rows::first_non_blank(buffer, row.start)..row.end];
        last_joint = joined.len();
        let spaces = spaces_between(&joined, words, command.rules().two_spaces_after_sentence);
        joined.extend_from_slice(spaces);
        joined.extend_from_slice(words);
        last_words = words.len();
    }
    buffer.set_cursor(first.start);
    ring_unless(buffer.splice(first.end..all.end - last_words, &joined[first.len()..joined.len() - last_words]))?;
    buffer.set_cursor(first.start + last_joint);
    Ok(())
}

fn spaces_between(before: &[u8], after: &[u8], widens_sentences: bool) -> &'static [u8] {
    match *before {
        _ if matches!(after.first(), None | Some(b')')) => b"",
        [.., b'.' | b'?' | b'!'] if widens_sentences => b"  ",
        [.., b'.' | b'?' | b'!', b' '] if widens_sentences => b" ",
        [.., last] if !is_space(last) => b" ",
        _ => b"",
    }
}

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

fn delete(Context { buffer, vi, .. }: &mut Context, bytes: Range<usize>) {
    vi.checkpoint(buffer);
    vi.note_deleting(buffer, bytes.clone());
    buffer.splice(bytes.clone(), &vi.overwritten_text(buffer, bytes.clone()));
    buffer.set_cursor(bytes.start);
}
