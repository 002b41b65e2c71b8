//! Which lines go into the history.

use crate::editor::Editor;
use crate::options::Options;
use crate::output::text_of;
use zeroize::Zeroizing;

/// The echo of a line is sought in this much output.
const ECHO_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct Recall {
    /// A line for a command that does its own echoing, with the text that has come since. If it never shows the line,
    /// that was a password.
    unconfirmed: Option<(Zeroizing<Vec<u8>>, Vec<u8>)>,
}

/// Whether a prompt asks for a secret, for when the command's settings do not tell.
pub fn asks_for_secret(prompt: &str, options: &Options) -> bool {
    let (prompt, lower) = (prompt.trim_end(), prompt.trim_end().to_lowercase());
    let is_usual = lower.ends_with(':') && ["password", "passphrase"].iter().any(|word| lower.contains(word));
    options.always.as_ref().is_some_and(|named| is_usual || (!named.is_empty() && prompt.ends_with(named.trim_end())))
}

impl Recall {
    pub fn offer(&mut self, line: &[u8], awaits_echo: bool, options: &Options, editor: &mut Editor) {
        self.unconfirmed = None;
        if options.forgets.as_ref().is_some_and(|pattern| pattern.matches(line)) {
            return;
        }
        match awaits_echo {
            true => self.unconfirmed = Some((line.to_vec().into(), Vec::new())),
            false => editor.append_history(line),
        }
    }

    pub fn follow(&mut self, output: &[u8], editor: &mut Editor) {
        let Some((line, seen)) = &mut self.unconfirmed else { return };
        // An editor of the command's may move its cursor between the letters.
        let letters = |text: &[u8]| Vec::from_iter(text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()));
        seen.extend(letters(&text_of(output)));
        let is_echoed = memchr::memmem::find(seen, &Zeroizing::new(letters(line))).is_some();
        if is_echoed {
            editor.append_history(line);
        }
        if is_echoed || seen.len() > ECHO_BYTES + line.len() {
            self.unconfirmed = None;
        }
    }
}
