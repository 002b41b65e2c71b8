//! Moving up and down within an entry, with keys that otherwise go through the history.
//!
//! A step through the history crosses rows first, whatever its key. Any other history action does so on an arrow or a
//! page key, since a user who presses one of those in the middle of an entry means to move.

use super::Context;
use crate::display::Size;
use crate::editor::action::{Action, CommandKind, Walk};
use crate::editor::{Buffer, rows};
use crate::history::Direction;

/// Moves within the entry if that is what a history command is to do, and says whether it was. `is_recalled` says that
/// the buffer shows an entry of the history.
pub fn cross(context: &mut Context, is_recalled: bool, size: Size) -> bool {
    let Context { buffer, command, last_command, .. } = context;
    let is_untouched = is_recalled && last_command.previous().is_recall();
    let (is_up, goes_on) = match (command.action, command.vertical) {
        (Action::History(Walk::Step, direction), _) => {
            let is_up = direction == Direction::Older;
            (is_up, is_untouched && is_up && command.rules().recall_passes_rows)
        }
        (_, Some(vertical)) => (vertical.is_up, is_untouched),
        (_, None) => return false,
    };
    if goes_on {
        return false;
    }
    let is_page = command.vertical.is_some_and(|vertical| vertical.is_page);
    let rows_at_once = if is_page { rows_in_page(buffer, is_up, size) } else { 1 };
    let Some(start) = rows::start_beyond(buffer, is_up, command.count.max(1).saturating_mul(rows_at_once)) else {
        // A page key that is held down must stop at the end, and not take the entry away.
        return is_page && rows::start_beyond(buffer, !is_up, 1).is_some();
    };
    let column =
        if let CommandKind::CrossedRow(column) = *last_command.previous() { column } else { rows::column(buffer) };
    buffer.set_cursor(rows::at_column(buffer, start, column));
    last_command.note(CommandKind::CrossedRow(column));
    true
}

/// How many of the rows beyond the cursor's fill the screen, less two screen rows that stay in sight.
fn rows_in_page(buffer: &Buffer, is_up: bool, size: Size) -> usize {
    let (before, after) = buffer.text().split_at(buffer.cursor());
    let is_newline = |byte: &u8| *byte == b'\n';
    let beyond: &mut dyn Iterator<Item = &[u8]> =
        if is_up { &mut before.rsplit(is_newline) } else { &mut after.split(is_newline) };
    let (mut count, mut height) = (0, 0);
    for row in beyond.skip(1) {
        height += 1 + rows::width(buffer, row) / size.columns.max(1);
        if height + 2 > size.rows {
            break;
        }
        count += 1;
    }
    count.max(1)
}
