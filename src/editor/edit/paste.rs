//! A bracketed paste, which is text whatever it holds.

use super::Context;
use crate::config::Setting;
use crate::editor::Typeahead;
use crate::editor::action::CommandKind;
use zeroize::Zeroizing;

/// Gives what is to be typed for a paste. Where its newlines enter lines, the text after the cursor goes with the last.
pub fn as_typeahead(
    Context { buffer, last_command, settings, .. }: &mut Context,
    mut text: Zeroizing<Vec<u8>>,
) -> Typeahead {
    if buffer.has_rows() && !buffer.is_secret() && !settings.is_on(Setting::PasteEnters) {
        // The newline that was left out still separates two pastes.
        let separator: &[u8] = if *last_command.previous() == CommandKind::PastedRow { b"\n" } else { b"" };
        if text.pop_if(|&mut last| last == b'\n').is_some() {
            last_command.note(CommandKind::PastedRow);
        }
        return Typeahead::new(b"", &[separator, &text].concat(), b"", None);
    }
    let (entered, draft) = text.split_at(memchr::memrchr(b'\n', &text).map_or(0, |last| last + 1));
    // Part of a hidden line must not reach the next.
    let after = buffer.cursor()..if entered.is_empty() || buffer.is_secret() { buffer.cursor() } else { buffer.end() };
    let tail = buffer.copy(after.clone());
    buffer.splice(after, b"");
    Typeahead::new(entered, draft, &tail, None)
}
