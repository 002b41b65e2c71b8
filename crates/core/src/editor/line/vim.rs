//! Where vim's motions go otherwise than readline's, and how much of the text an operator then takes.
//! To vim an empty row is a word, and the end of a row is a place of its own.

use super::{Extent, Target, rows, words};
use crate::editor::Buffer;
use crate::editor::action::{Edge, Motion, Operator, Words};

fn is_empty_row(buffer: &Buffer, at: usize) -> bool {
    rows::is_start(buffer, at) && rows::is_end(buffer, at)
}

/// The start of the next word, or an earlier place for which `stops` holds. Looking no further keeps a count from
/// crossing a long gap again for each of its rows.
fn next_word_or_stop(buffer: &Buffer, words: Words, at: usize, stops: &dyn Fn(usize) -> bool) -> usize {
    words::repeat(words::past_word(buffer, words, at), usize::MAX, &|place| {
        if words::is_gap(buffer, words, place) && !stops(place) { buffer.after(place) } else { place }
    })
}

fn next_word(buffer: &Buffer, words: Words, at: usize) -> usize {
    next_word_or_stop(buffer, words, at, &|place| place > at && is_empty_row(buffer, place))
}

/// The next word, except that the last word of a row does not reach into the next row.
pub fn next_word_in_row(buffer: &Buffer, words: Words, at: usize) -> usize {
    if rows::is_end(buffer, at) {
        buffer.after(at)
    } else {
        next_word_or_stop(buffer, words, at, &|place| rows::is_end(buffer, place))
    }
}

/// The nearest empty row in the gap that ends at `at`.
fn empty_row_before(buffer: &Buffer, words: Words, at: usize) -> Option<usize> {
    let before = |&place: &usize| (place > 0).then(|| buffer.before(place));
    std::iter::successors(before(&at), before)
        .take_while(|&place| words::is_gap(buffer, words, place))
        .find(|&place| is_empty_row(buffer, place))
}

fn previous_word(buffer: &Buffer, words: Words, at: usize) -> usize {
    empty_row_before(buffer, words, at).unwrap_or_else(|| words::previous_word(buffer, words, at, 1))
}

fn previous_end(buffer: &Buffer, words: Words, at: usize) -> usize {
    let start = if words::is_blank(buffer, at) { at } else { words::run_around(buffer, words, at).start };
    empty_row_before(buffer, Words::Blank, start)
        .unwrap_or_else(|| buffer.before(words::blanks_around(buffer, start).start))
}

/// Where a motion leads under an operator. `common` is asked about the motions that are the same in every dialect.
pub fn target(
    buffer: &Buffer,
    operator: Operator,
    motion: Motion,
    count: usize,
    common: impl FnOnce() -> Option<Target>,
) -> Option<Target> {
    let (cursor, row) = (buffer.cursor(), rows::current(buffer));
    let below = |count: usize| if count > 1 { rows::start_beyond(buffer, false, count - 1) } else { Some(cursor) };
    match motion {
        Motion::Word(words, Edge::Next) if operator == Operator::Change && !words::is_blank(buffer, cursor) => {
            Some(Target::exclusive(words::past_words(buffer, words, cursor, count)))
        }
        Motion::Word(words, Edge::Next) => {
            let at = words::repeat(cursor, count.saturating_sub(1), &|at| next_word(buffer, words, at));
            let step = if operator == Operator::Move { next_word } else { next_word_in_row };
            Some(Target::exclusive(step(buffer, words, at)))
        }
        Motion::Word(words, Edge::Last) => {
            let past = words::past_words(buffer, words, buffer.after(cursor), count);
            Some(Target::inclusive(if rows::is_start(buffer, past) { past } else { buffer.before(past) }))
        }
        Motion::Word(_, Edge::Previous | Edge::PreviousLast) if cursor == 0 => None,
        Motion::Word(words, Edge::Previous) => {
            Some(Target::exclusive(words::repeat(cursor, count, &|at| previous_word(buffer, words, at))))
        }
        Motion::Word(words, Edge::PreviousLast) => {
            Some(Target::inclusive(words::repeat(cursor, count, &|at| previous_end(buffer, words, at))))
        }
        Motion::End => below(count).map(|at| Target::inclusive(rows::row(buffer, at).end)),
        Motion::WholeLine => below(count)
            .map(|at| Target::of_rows(if operator == Operator::Copy { at } else { rows::first_character(buffer, at) })),
        Motion::Rows { up } => rows::start_beyond(buffer, up, count)
            .map(|start| Target::of_rows(rows::at_column(buffer, start, rows::column(buffer)))),
        Motion::FirstNonBlank => Some(Target::exclusive(rows::first_character(buffer, cursor))),
        Motion::Column => {
            let at = rows::at_column(buffer, row.start, count.saturating_sub(1));
            Some(Target::exclusive(if operator == Operator::Move { at } else { rows::on_character(buffer, at) }))
        }
        Motion::Partner => {
            let bracket = words::next_bracket(buffer, cursor..row.end);
            bracket.and_then(|at| words::partner(buffer, at)).map(Target::inclusive)
        }
        _ => common(),
    }
}

/// The text that an operator takes between the cursor and a target.
pub fn extent(buffer: &Buffer, operator: Operator, target: Target) -> Extent {
    let from = target.from.unwrap_or(buffer.cursor());
    let (start, mut end) = (from.min(target.at), from.max(target.at));
    let crosses_rows = end > rows::row(buffer, start).end;
    let is_in_indent = start <= rows::first_non_blank(buffer, start);
    if target.is_linewise {
        return Extent::of_rows(start..end);
    }
    if target.inclusive && !rows::is_end(buffer, end) {
        end = buffer.after(end);
    } else if !target.inclusive && crosses_rows && rows::is_start(buffer, end) {
        // An exclusive motion to the start of a row stops at the end of the row before.
        end -= 1;
        if is_in_indent {
            return Extent::of_rows(start..end);
        }
    }
    let leaves_blanks = words::blanks_around(buffer, end).end >= rows::row(buffer, end).end;
    let crosses_rows = end > rows::row(buffer, start).end;
    let is_linewise = operator == Operator::Delete && crosses_rows && is_in_indent && leaves_blanks;
    Extent { bytes: start..end, is_linewise }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_operator_takes_what_it_does_in_vim() {
        let word = |edge| Motion::Word(Words::Vi, edge);
        let cases = [
            ("a |b\n c", word(Edge::Next), 1, "b", false),
            ("a |b\n\n c", word(Edge::Next), 2, "b\n", false),
            ("a\n|\nc", word(Edge::Next), 1, "", true),
            ("one\n|two", word(Edge::Previous), 1, "one", true),
            ("a.b c|d", word(Edge::PreviousLast), 1, "b cd", false),
            (" |a\nb \nc", word(Edge::Last), 1, "a\nb", true),
        ];
        for (line, motion, count, text, is_linewise) in cases {
            let buffer = Buffer::showing(line);
            let target = target(&buffer, Operator::Delete, motion, count, || None).unwrap();
            let Extent { bytes, is_linewise: whole } = extent(&buffer, Operator::Delete, target);
            assert_eq!((&buffer.text()[bytes], whole), (text.as_bytes(), is_linewise), "{line}");
        }
    }
}
