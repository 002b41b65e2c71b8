//! Bringing killed text back.

use super::Context;
use crate::editor::action::{Bell, CommandKind, Done, Entering, ring_unless};
use crate::editor::rows;

/// readline takes no count.
pub fn yank(Context { buffer, vi, kills, last_command, command, .. }: &mut Context, after_cursor: bool) -> Done {
    let kill = kills.get(0);
    if kills.is_linewise() && vi.is_commanding() && buffer.has_rows() {
        let (row, rows) = (rows::current(buffer), [kill, b"\n"].concat());
        let mut rows = rows.repeat(command.count.min(buffer.room_for_repeats(rows.len()) / rows.len()));
        let at = if after_cursor { row.end } else { row.start };
        ring_unless(!rows.is_empty())?;
        rows.rotate_right(after_cursor.into());
        vi.checkpoint(buffer);
        ring_unless(buffer.splice(at..at, &rows))?;
        buffer.set_cursor(rows::first_non_blank(buffer, at + usize::from(after_cursor)));
        return Ok(());
    }
    if kill.is_empty() {
        if !after_cursor && (command.is_libteclas() || !kills.is_empty()) {
            buffer.set_mark();
        }
        return Err(Bell);
    }
    vi.checkpoint(buffer);
    let was_commanding = vi.is_commanding();
    if after_cursor {
        vi.enter_insert_mode(buffer, Entering::AfterCursor);
    }
    let (start, count) = (buffer.cursor(), if command.is_libteclas() { command.count } else { 1 });
    buffer.set_mark();
    buffer.insert(&kill.repeat(count.min(buffer.room_for_repeats(kill.len()) / kill.len())));
    last_command.note(CommandKind::Yanked { bytes: start..buffer.cursor(), depth: 0 });
    if was_commanding && after_cursor {
        vi.enter_command_mode(buffer);
    } else if was_commanding {
        buffer.set_cursor(buffer.before(buffer.cursor()));
    }
    Ok(())
}

/// Swaps what was just yanked for the kill before it. In readline that becomes the one for later yanks too.
pub fn pop(Context { buffer, kills, last_command, command, .. }: &mut Context) -> Done {
    let CommandKind::Yanked { mut bytes, depth } = last_command.previous().clone() else { return Err(Bell) };
    let depth = if command.is_libteclas() { depth + 1 } else { 0 };
    if !command.is_libteclas() {
        kills.rotate();
    }
    let fits = buffer.splice(bytes.clone(), kills.get(depth));
    if fits {
        bytes.end = buffer.cursor();
    }
    last_command.note(CommandKind::Yanked { bytes, depth });
    ring_unless(fits)
}
