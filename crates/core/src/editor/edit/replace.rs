//! Vi's `r`, which replaces characters without entering insert mode.

use super::Context;
use crate::editor::action::{Bell, Done, ShortReplacement, ring_unless};
use crate::editor::line::words;
use crate::editor::rows;
use crate::keys::ESC;

/// Replaces as many characters as the count, within the row, by the character that was typed.
pub fn characters(context: &mut Context) -> Done {
    let Context { buffer, kills, command, .. } = context;
    let rules = command.rules();
    let character = command.character.unwrap_or_default();
    let bytes = buffer.cursor()..words::right(buffer, buffer.cursor(), command.count).min(rows::current(buffer).end);
    let count = buffer.encoding().characters(&buffer.text()[bytes.clone()]).count();
    if count < command.count {
        match rules.short_replacement {
            ShortReplacement::IsIgnored => return Ok(()),
            ShortReplacement::Rings => return Err(Bell),
            ShortReplacement::TakesTheRest => {}
        }
    }
    if rules.replace_can_be_cancelled {
        ring_unless(count > 0 && !matches!(character.bytes(), [0 | ESC]))?;
    } else if character.bytes() == b"\0" {
        return Ok(());
    }
    if rules.replace_kills {
        kills.remember(buffer, buffer.before(bytes.end)..bytes.end)?;
    }
    let text = buffer.repeated(&[character.bytes()], count)?;
    context.replace(bytes, &text)?;
    if rules.replace_stays_on_character {
        context.buffer.set_cursor(context.buffer.before(context.buffer.cursor()));
    }
    Ok(())
}
