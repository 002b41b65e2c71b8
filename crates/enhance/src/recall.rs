//! Which lines go into the history.
//!
//! Only a line that could be seen is kept. If the command does its own echoing, we cannot know that when the line is
//! sent, so the line waits here until it shows in the output.

use crate::editor::Editor;
use crate::options::Options;
use crate::output::text_of;
use zeroize::Zeroizing;

/// The echo of a line is sought in this much output.
const ECHO_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct Recall {
    unconfirmed: Option<Unconfirmed>,
}

/// A line for a command that does its own echoing. If the command never shows it, it was a password.
struct Unconfirmed {
    line: Zeroizing<Vec<u8>>,
    /// The text that the command has written since, without its blanks.
    seen: Vec<u8>,
}

/// Whether a prompt asks for a secret, for when the command's settings do not tell.
pub fn asks_for_secret(prompt: &str, options: &Options) -> bool {
    let Some(named) = &options.always else { return false };
    let prompt = prompt.trim_end();
    let lower = prompt.to_lowercase();
    let is_usual = lower.ends_with(':') && ["password", "passphrase"].iter().any(|word| lower.contains(word));
    is_usual || (!named.is_empty() && prompt.ends_with(named.trim_end()))
}

impl Recall {
    pub fn offer(&mut self, line: &[u8], awaits_echo: bool, options: &Options, editor: &mut Editor) {
        self.unconfirmed = None;
        if options.forgets.as_ref().is_some_and(|pattern| pattern.matches(line)) {
            return;
        }
        if awaits_echo {
            self.unconfirmed = Some(Unconfirmed { line: line.to_vec().into(), seen: Vec::new() });
        } else {
            editor.append_history(line);
        }
    }

    pub fn follow(&mut self, output: &[u8], editor: &mut Editor) {
        let Some(Unconfirmed { line, seen }) = &mut self.unconfirmed else { return };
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
