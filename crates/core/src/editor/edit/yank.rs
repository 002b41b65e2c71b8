//! Bringing killed text back.
//!
//! `yank` is emacs's way, after which `pop` can swap the text for an older kill. `put` is vim's way, which knows of
//! whole rows.

use super::{Context, Kill};
use crate::editor::action::{Bell, CommandKind, Done, Entering, ring_unless};
use crate::editor::rows;

/// Puts in a kill as vim does, `count` times. The cursor ends on its last character, or on its first if it has rows.
pub fn put(Context { buffer, vi, command, .. }: &mut Context, kill: &Kill, after_cursor: bool) -> Done {
    let (row, as_rows) = (rows::current(buffer), kill.is_linewise && buffer.has_rows());
    let newline: &[u8] = if as_rows { b"\n" } else { b"" };
    let length = kill.text.len() + newline.len();
    let count = command.count.min(buffer.room_for_repeats(length) / length.max(1));
    let at = match (as_rows, after_cursor) {
        (true, true) => row.end,
        (true, false) => row.start,
        (false, true) => buffer.after(buffer.cursor()).min(row.end),
        (false, false) => buffer.cursor(),
    };
    vi.checkpoint(buffer);
    let mut text = buffer.repeated(&[&kill.text, newline], count)?;
    buffer.record_empty_step();
    ring_unless(!text.is_empty())?;
    if as_rows && after_cursor {
        // Rows that go after the cursor's row start with their newline.
        text.rotate_right(1);
    }
    ring_unless(buffer.splice(at..at, &text))?;
    let cursor = if as_rows {
        rows::first_non_blank(buffer, at + usize::from(after_cursor))
    } else if text.contains(&b'\n') {
        at
    } else {
        buffer.before(buffer.cursor())
    };
    buffer.set_cursor(cursor);
    Ok(())
}

/// Inserts the latest kill, or the register that the command names.
pub fn yank(context: &mut Context, after_cursor: bool) -> Done {
    let kill = context.kills.register(context.command.register).cloned().unwrap_or_default();
    if context.rules().yank_is_put || (kill.is_linewise && context.vi.is_commanding() && context.buffer.has_rows()) {
        return put(context, &kill, after_cursor);
    }
    let Context { buffer, vi, kills, last_command, command, .. } = context;
    let kill = kill.text;
    if kill.is_empty() {
        if !after_cursor && (command.rules().yank_always_sets_mark || !kills.is_empty()) {
            buffer.set_mark();
        }
        return Err(Bell);
    }
    vi.checkpoint(buffer);
    let count = if command.rules().yank_takes_count { command.count } else { 1 };
    let text = buffer.repeated(&[&kill], count.min(buffer.room_for_repeats(kill.len()) / kill.len()))?;
    let was_commanding = vi.is_commanding();
    if after_cursor {
        vi.enter_insert_mode(buffer, Entering::AfterCursor);
    }
    let start = buffer.cursor();
    buffer.set_mark();
    buffer.insert(&text);
    last_command.note(CommandKind::Yanked { bytes: start..buffer.cursor(), depth: 0 });
    if was_commanding && after_cursor {
        vi.enter_command_mode(buffer);
    } else if was_commanding || (command.rules().yank_steps_back_in_vi && vi.is_enabled() && !after_cursor) {
        buffer.set_cursor(buffer.before(buffer.cursor()));
    }
    Ok(())
}

/// Swaps what was just yanked for the kill before it.
pub fn pop(Context { buffer, kills, last_command, command, .. }: &mut Context) -> Done {
    let CommandKind::Yanked { mut bytes, depth } = last_command.previous().clone() else { return Err(Bell) };
    let rotates = command.rules().yank_pop_rotates;
    let depth = if rotates { 0 } else { depth + 1 };
    if rotates {
        kills.rotate();
    }
    let fits = buffer.splice(bytes.clone(), kills.get(depth));
    if fits {
        bytes.end = buffer.cursor();
    }
    last_command.note(CommandKind::Yanked { bytes, depth });
    ring_unless(fits)
}
