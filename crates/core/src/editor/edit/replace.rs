//! Vi's `r`.

use super::Context;
use crate::editor::action::{Dialect, Done, ring_unless};
use crate::editor::line::words;
use crate::editor::rows;
use crate::keys::ESC;

/// libtecla wants as many characters as the count, and moves on. readline takes what there is, kills the
/// last and stays on it, and lets Escape back out. vim wants them all, and stays.
pub fn characters(context: &mut Context) -> Done {
    let Context { buffer, kills, command, .. } = context;
    let (character, is_libteclas) = (command.character.unwrap_or_default(), command.is_libteclas());
    let bytes = buffer.cursor()..words::right(buffer, buffer.cursor(), command.count).min(rows::current(buffer).end);
    let count = buffer.encoding().characters(&buffer.text()[bytes.clone()]).count();
    if is_libteclas && (count < command.count || character.bytes() == b"\0") {
        return Ok(());
    }
    if !is_libteclas {
        ring_unless(count > 0 && !matches!(character.bytes(), [0 | ESC]))?;
        ring_unless(count == command.count || !command.is_vims())?;
    }
    if command.dialect == Dialect::Readline {
        kills.remember(buffer, buffer.before(bytes.end)..bytes.end)?;
    }
    let text = buffer.repeated(&[character.bytes()], count)?;
    context.replace(bytes, &text)?;
    if !is_libteclas {
        context.buffer.set_cursor(context.buffer.before(context.buffer.cursor()));
    }
    Ok(())
}
