//! How far a motion reaches under an operator, by the rules of the command's dialect.
//!
//! Nothing here changes the text or moves the cursor.

use super::Context;
use crate::editor::action::{Edge, Motion, Operator, WordUnderOperator, Words};
use crate::editor::line::motions::Motions;
use crate::editor::line::{Extent, Target, vim, words};
use crate::editor::rows;

/// The motion that a word motion stands for under `operator`.
pub fn motion_under(Context { buffer, vi, command, .. }: &Context, operator: Operator, motion: Motion) -> Motion {
    let Motion::Word(words, edge) = motion else { return motion };
    if words == Words::Vi && command.rules().scripts_part_words {
        return Motion::Word(Words::Vim, edge);
    }
    match command.rules().word_under_operator {
        WordUnderOperator::EndTakesBlanks if edge == Edge::Last && vi.is_enabled() && operator != Operator::Move => {
            Motion::Word(words, Edge::Next)
        }
        WordUnderOperator::ChangeLeavesBlanks if edge == Edge::Next && operator == Operator::Change => {
            if words::is_blank(buffer, buffer.cursor()) {
                return if command.count == 1 { Motion::Right } else { motion };
            }
            let has_next_word = words::next_word(buffer, words, buffer.cursor(), command.count) < buffer.end();
            if has_next_word { Motion::Word(words, Edge::Past) } else { motion }
        }
        WordUnderOperator::EndTakesBlanks | WordUnderOperator::ChangeLeavesBlanks | WordUnderOperator::Unchanged => {
            motion
        }
    }
}

/// The place that rubbing out and searching back do not pass.
fn floor(context: &Context) -> usize {
    if context.rules().stops_at_insertion { context.vi.insert_start() } else { 0 }
}

/// How many times the motion is made. That is the command's count, except in some searches for a character and for vi's
/// `G`.
fn repetitions(context: &Context, motions: &mut Motions, motion: Motion) -> usize {
    let Context { buffer, command, .. } = context;
    let rules = command.rules();
    let is_refind = matches!(motion, Motion::Refind { .. });
    let is_search = is_refind || matches!(motion, Motion::Find { .. });
    if is_search && rules.find_count_may_shrink && context.preset().find_stops_at_last_match {
        motions.finds_within(buffer, motion, command.count, command.character).max(1)
    } else if is_refind && rules.refind_skips_adjacent && command.count == 1 && motions.is_stuck(buffer, motion) {
        2
    } else if motion == (Motion::NumberedRow { or_last: true }) && !command.is_counted {
        usize::MAX
    } else {
        command.count
    }
}

/// Where the motion leads, if anywhere.
pub fn target(context: &Context, motions: &mut Motions, operator: Operator, motion: Motion) -> Option<Target> {
    let Context { buffer, vi, command, .. } = context;
    let rules = command.rules();
    let count = repetitions(context, motions, motion);
    let mut common = || motions.target(buffer, floor(context), motion, count, command.character);
    let mut target =
        if rules.rows_shape_motions { vim::target(buffer, operator, motion, count, common) } else { common() }?;

    if matches!(motion, Motion::Left | Motion::Right) && (rules.steps_stay_in_row || vi.is_commanding()) {
        let row = rows::current(buffer);
        target.at = target.at.clamp(row.start, row.end);
    }
    if (operator, motion) == (Operator::Erase, Motion::Left) && !vi.is_commanding() && !buffer.overwrites() {
        target.at = words::backspaces(buffer, count);
    }
    let is_empty_kill = operator == Operator::Delete && target.at == buffer.cursor();
    if is_empty_kill && rules.empty_kill_joins_rows && !vi.is_commanding() {
        if motion == Motion::Start {
            target.at = buffer.before(target.at);
        } else if motion == Motion::End {
            target.at = buffer.after(target.at);
        }
    }
    Some(target)
}

/// The text that `operator` takes when `motion` has led to `target`.
pub fn extent(context: &Context, operator: Operator, motion: Motion, target: Target) -> Extent {
    let buffer = &*context.buffer;
    if context.rules().rows_shape_motions {
        return vim::extent(buffer, operator, target);
    }
    let from = target.from.unwrap_or(buffer.cursor());
    if target.is_linewise {
        return Extent::of_rows(rows::covering(buffer, from.min(target.at)..from.max(target.at)));
    }
    let (start, end) = match motion {
        Motion::Word(_, Edge::Last) => (from, target.at.max(from)),
        Motion::Left | Motion::Start | Motion::Word(_, Edge::Previous) => {
            (target.at.max(floor(context)).min(from), from)
        }
        _ => (from.min(target.at), from.max(target.at)),
    };
    let end = if target.inclusive { buffer.after(end) } else { end };
    Extent::of_characters(start..end)
}
