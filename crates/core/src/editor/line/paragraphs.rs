//! Vi's paragraphs: the motions `{` and `}`, and the objects `ip` and `ap`.
//!
//! For the motions only an empty row ends a paragraph. For the objects a row of blanks does too.

use super::{Target, rows};
use crate::editor::Buffer;
use std::ops::Range;

/// The row after `row`, or the one before it.
fn beside(buffer: &Buffer, row: &Range<usize>, forward: bool) -> Option<Range<usize>> {
    let at = if forward { row.end + 1 } else { row.start.checked_sub(1)? };
    (at <= buffer.end()).then(|| rows::row(buffer, at))
}

/// The empty row beyond the `count`th paragraph. The last of the steps may end at the edge of the entry instead.
pub fn boundary(buffer: &Buffer, forward: bool, count: usize) -> Option<Target> {
    let mut row = rows::current(buffer);
    for steps_left in (0..count).rev() {
        let mut has_passed_text = false;
        while !(has_passed_text && row.is_empty()) {
            has_passed_text |= !row.is_empty();
            match beside(buffer, &row, forward) {
                Some(next) => row = next,
                None if steps_left > 0 => return None,
                None => break,
            }
        }
    }
    Some(if forward && !row.is_empty() {
        Target::inclusive(buffer.before(row.end))
    } else {
        Target::exclusive(row.start)
    })
}

fn is_blank(buffer: &Buffer, row: &Range<usize>) -> bool {
    rows::first_non_blank(buffer, row.start) == row.end
}

/// The furthest row that way which is, like `row` and all between them, blank or not.
fn end_of_run(buffer: &Buffer, mut row: Range<usize>, forward: bool) -> Range<usize> {
    while let Some(next) = beside(buffer, &row, forward)
        && is_blank(buffer, &next) == is_blank(buffer, &row)
    {
        row = next;
    }
    row
}

/// The `count` paragraphs from the cursor's on. Without `around`, a run of blank rows counts as one. With it, each
/// comes with the blank rows on one side.
pub fn object(buffer: &Buffer, around: bool, count: usize) -> Option<Target> {
    let mut first = end_of_run(buffer, rows::current(buffer), false);
    let starts_blank = is_blank(buffer, &first);
    let mut last = end_of_run(buffer, first.clone(), true);
    let runs = if around { count.saturating_mul(2) } else { count };
    for runs_left in (0..runs.saturating_sub(1)).rev() {
        match beside(buffer, &last, true) {
            Some(next) => last = end_of_run(buffer, next, true),
            // The blank rows before the paragraph are taken for want of any after it.
            None if around && !starts_blank && runs_left == 0 => {
                if let Some(above) = beside(buffer, &first, false) {
                    first = end_of_run(buffer, above, false);
                }
            }
            None => return None,
        }
    }
    Some(Target { from: Some(first.start), ..Target::of_rows(last.start) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blank_rows_set_paragraphs_apart() {
        let buffer = Buffer::showing("a\n\nb\n|c\n \nd");
        let boundaries = [(false, 1), (false, 2), (true, 1), (true, 2)];
        let places = boundaries.map(|(forward, count)| boundary(&buffer, forward, count).map(|target| target.at));
        assert_eq!(places, [Some(2), Some(0), Some(9), None]);
        let objects = [(false, 1), (true, 1), (false, 3), (true, 2), (true, 3)];
        let ends =
            objects.map(|(around, count)| object(&buffer, around, count).map(|rows| (rows.from.unwrap(), rows.at)));
        assert_eq!(ends, [Some((3, 5)), Some((3, 7)), Some((3, 9)), Some((2, 9)), None]);
    }
}
