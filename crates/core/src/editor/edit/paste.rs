//! A bracketed paste, which is text whatever keys it seems to hold.
//!
//! A paste becomes `Typeahead`. Its newlines either start rows of the entry, or enter what comes before them.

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
        // A paste's last newline is left out, but it still separates that paste from the next.
        let needs_separator = *last_command.previous() == CommandKind::PastedRow;
        if text.ends_with(b"\n") && !buffer.keeps_last_newline() {
            text.pop();
            last_command.note(CommandKind::PastedRow);
        }
        if needs_separator {
            // The paste's end marker has left room for this byte, so the text is not copied.
            text.insert(0, b'\n');
        }
        return Typeahead::new(text, 0, 0, None);
    }
    let entered = memchr::memrchr(b'\n', &text).map_or(0, |last| last + 1);
    // The text after the cursor stays if it is secret, as it must not reach the next entry.
    let moves_tail = entered > 0 && !buffer.is_secret();
    let after = buffer.cursor()..if moves_tail { buffer.end() } else { buffer.cursor() };
    if !after.is_empty() {
        let Some(with_tail) = memory::joined(&[&text, &buffer.text()[after.clone()]]) else {
            return Typeahead::lost();
        };
        text = Zeroizing::new(with_tail);
    }
    buffer.splice(after.clone(), b"");
    Typeahead::new(text, entered, after.len(), None)
}
