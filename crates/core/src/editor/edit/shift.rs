//! Shifting rows to the right or to the left, as vi's `>` and `<` do.

use super::Context;
use crate::config::Setting;
use crate::editor::action::{Done, ring_unless};
use crate::editor::rows::TAB_COLUMNS;
use crate::editor::{Buffer, rows};
use std::ops::Range;
use zeroize::Zeroizing;

/// How a row is indented after the shift.
struct Indent {
    tabs: usize,
    spaces: usize,
}

/// Shifts each row that `bytes` touch by `levels`. An empty row stays empty.
pub fn rows(context: &mut Context, bytes: Range<usize>, is_rightwards: bool, levels: usize) -> Done {
    let width = *context.settings.get(Setting::ShiftWidth);
    let distance = levels.saturating_mul(width.map_or(TAB_COLUMNS, usize::from));
    let buffer: &Buffer = context.buffer;
    ring_unless(!is_rightwards || distance <= buffer.line_limit())?;
    let text_of = |row: &Range<usize>| rows::first_non_blank(buffer, row.start)..row.end;
    let indent_of = |row: &Range<usize>| {
        let old = rows::width(buffer, &buffer.text()[row.start..text_of(row).start]);
        let new = if is_rightwards && !row.is_empty() { old + distance } else { old.saturating_sub(distance) };
        let tabs = if width.is_some() { 0 } else { new / TAB_COLUMNS };
        Indent { tabs, spaces: new - tabs * TAB_COLUMNS }
    };
    let all = rows::covering(buffer, bytes);
    let length_of = |row: Range<usize>| {
        let Indent { tabs, spaces } = indent_of(&row);
        tabs + spaces + text_of(&row).len() + 1
    };
    let length = rows::each(buffer, all.clone()).map(length_of).fold(0, usize::saturating_add);
    ring_unless(length <= buffer.room() + all.len() + 1)?;
    // The rows are shifted in a copy, so that the rest of the entry moves only once.
    let mut shifted = Zeroizing::new(buffer.allocate(length)?);
    for row in rows::each(buffer, all.clone()) {
        let Indent { tabs, spaces } = indent_of(&row);
        shifted.extend(std::iter::repeat_n(b'\t', tabs).chain(std::iter::repeat_n(b' ', spaces)));
        shifted.extend_from_slice(&buffer.text()[text_of(&row)]);
        shifted.push(b'\n');
    }
    shifted.pop();
    context.replace(all.clone(), &shifted)?;
    context.buffer.set_cursor(rows::first_non_blank(context.buffer, all.start));
    Ok(())
}
