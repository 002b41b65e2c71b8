//! A bracketed paste, which is text whatever it holds.

use super::Context;
use crate::config::Setting;
use crate::editor::Typeahead;
use crate::editor::action::CommandKind;
use crate::text::memory;
use zeroize::Zeroizing;

/// Gives what is to be typed for a paste. Where its newlines enter lines, the text after the cursor goes with the last.
pub fn as_typeahead(
    Context { buffer, last_command, settings, .. }: &mut Context,
    mut text: Zeroizing<Vec<u8>>,
) -> Typeahead {
    if buffer.has_rows() && !buffer.is_secret() && !settings.is_on(Setting::PasteEnters) {
        // The newline that was left out still separates two pastes.
        let needs_separator = *last_command.previous() == CommandKind::PastedRow;
        if text.pop_if(|&mut last| last == b'\n').is_some() {
            last_command.note(CommandKind::PastedRow);
        }
        if needs_separator {
            // The paste's end marker has left the room.
            text.insert(0, b'\n');
        }
        return Typeahead::new(text, 0, 0, None);
    }
    let entered = memchr::memrchr(b'\n', &text).map_or(0, |last| last + 1);
    // Part of a hidden line must not reach the next.
    let after = buffer.cursor()..if entered == 0 || buffer.is_secret() { buffer.cursor() } else { buffer.end() };
    if !after.is_empty() {
        let Some(with_tail) = memory::joined(&[&text, &buffer.text()[after.clone()]]) else {
            return Typeahead::lost();
        };
        text = Zeroizing::new(with_tail);
    }
    buffer.splice(after.clone(), b"");
    Typeahead::new(text, entered, after.len(), None)
}
