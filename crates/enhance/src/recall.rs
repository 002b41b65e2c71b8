//! Which lines go into the history.
//!
//! A line is kept only once the command has read it with echo on. That is known at once if the command is waiting for
//! the line. One that is sent early waits in `Unread`, and one for a command that does its own echoing waits until it
//! shows in the output. One that is both, early and for such a command, goes from `Unread` to `Reshown`.

use crate::child::Child;
use crate::editor::Editor;
use crate::options::Options;
use crate::output::text_of;
use crate::reshown::{ECHO_BYTES, Reshown, letters_of};
use crate::unread::Unread;
use tecla_core::history::Row;
use zeroize::Zeroizing;

/// A line that the editor has returned.
pub struct Line {
    row: Row,
    /// `None` if it is not to be kept, whatever the command does.
    text: Option<Zeroizing<Vec<u8>>>,
}

impl Line {
    pub fn new(text: &[u8], row: Row, may_be_kept: bool, options: &Options) -> Self {
        let is_kept = may_be_kept && !options.forgets.as_ref().is_some_and(|pattern| pattern.matches(text));
        Self { row, text: is_kept.then(|| text.to_vec().into()) }
    }
}

/// How the command takes a line.
#[derive(Clone, Copy)]
pub enum Taking {
    /// It is waiting for the line, with echo on.
    AtOnce,
    /// It will read these many bytes when it is ready.
    Later(usize),
    /// It reads keys, and does its own echoing.
    AsKeys,
}

/// A line for a command that does its own echoing. If the command never shows it, it was a password.
struct Unconfirmed {
    line: Line,
    /// The text that the command has written since, without its blanks.
    seen: Vec<u8>,
}

#[derive(Default)]
pub struct Recall {
    unread: Unread<Line>,
    /// Echo was off at the last look.
    was_hidden: bool,
    unconfirmed: Option<Unconfirmed>,
    reshown: Reshown<Line>,
    newline_substitute: Option<Vec<u8>>,
    /// The rows so far of an entry that is kept as one line, with the substitute between them.
    joined: Option<(Row, Vec<u8>)>,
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
    pub fn new(options: &Options) -> Self {
        Self { newline_substitute: options.newline_substitute.clone(), ..Self::default() }
    }

    /// Whether any line waits to be read, so that the command must be looked at often.
    pub fn is_waiting(&self) -> bool {
        !self.unread.is_empty()
    }

    /// Notes a prompt at which the command reads keys and does its own echoing.
    pub fn note_own_prompt(&mut self, prompt: &str) {
        self.reshown.note_prompt(prompt);
    }

    /// Takes a line that is about to be sent.
    pub fn offer(&mut self, line: Line, taking: Taking, child: &Child, editor: &mut Editor) {
        self.unconfirmed = None;
        if self.unread.is_empty() {
            self.reshown.start_afresh();
        }
        match taking {
            Taking::AtOnce => self.keep(line, editor),
            Taking::AsKeys => self.unconfirmed = Some(Unconfirmed { line, seen: Vec::new() }),
            Taking::Later(bytes) => {
                if self.unread.is_empty() {
                    // What the command did before it had the line does not count.
                    child.was_disturbed();
                    self.was_hidden = !child.echoes_lines();
                }
                self.unread.add(line, bytes);
            }
        }
    }

    /// Keeps the lines that the command has read. `bytes_left` is what it had not read a moment ago, if that is known.
    /// If it `is_writing` they wait for a pause, as a write at the wrong moment would put them in doubt.
    pub fn follow_reading(&mut self, bytes_left: Option<usize>, is_writing: bool, child: &Child, editor: &mut Editor) {
        let has_read_line = bytes_left.is_some_and(|bytes_left| self.unread.has_read_oldest(bytes_left));
        let was_disturbed = if is_writing && has_read_line { None } else { child.was_disturbed() };
        let is_hidden = !child.echoes_lines();
        if was_disturbed == Some(true) || is_hidden || self.was_hidden {
            // This count is taken afresh, since the command may have read a hidden line after `bytes_left` was taken.
            // One that is too low only adds to the doubt.
            let still_unread = if child.has_unread_input() { child.unread_bytes() } else { None };
            self.unread.doubt_all_but(still_unread.unwrap_or(0));
        }
        self.was_hidden = is_hidden;
        let (Some(bytes_left), Some(_)) = (bytes_left, was_disturbed) else { return };
        while let Some((line, was_echoed)) = self.unread.take_read(bytes_left) {
            if was_echoed {
                // The history must stay in order, so no older line can be waited for any longer.
                self.keep_reshown(editor);
                self.reshown.drop_lines();
                self.keep(line, editor);
            } else if self.reshown.knows_prompt()
                && let Some(text) = line.text.clone()
            {
                self.reshown.add(line, &text);
            } else {
                self.keep(Line { text: None, ..line }, editor);
            }
        }
        self.keep_reshown(editor);
    }

    fn keep_reshown(&mut self, editor: &mut Editor) {
        while let Some(line) = self.reshown.take_shown() {
            self.keep(line, editor);
        }
    }

    /// Keeps the lines that wait for their echo, if this output completes that.
    pub fn follow_output(&mut self, output: &[u8], editor: &mut Editor) {
        if !self.unread.is_empty() || !self.reshown.is_empty() {
            self.reshown.follow_output(output);
            self.keep_reshown(editor);
        }
        let Some(Unconfirmed { line: Line { text: Some(text), .. }, seen }) = &mut self.unconfirmed else { return };
        seen.extend_from_slice(&letters_of(&text_of(output)));
        let is_echoed = memchr::memmem::find(seen, &letters_of(text)).is_some();
        if !is_echoed && seen.len() > ECHO_BYTES + text.len() {
            self.unconfirmed = None;
        } else if is_echoed && let Some(confirmed) = self.unconfirmed.take() {
            self.keep(confirmed.line, editor);
        }
    }

    /// Forgets the lines that the command has not read, and now never will.
    pub fn drop_unread(&mut self, editor: &mut Editor) {
        self.unread = Unread::default();
        self.keep_joined(editor);
    }

    fn keep(&mut self, Line { row, text }: Line, editor: &mut Editor) {
        if self.joined.as_ref().is_some_and(|(first, _)| !first.membership.is_same_entry(row.membership)) {
            self.keep_joined(editor);
        }
        match (text, &self.newline_substitute) {
            (Some(text), Some(substitute)) if editor.splits_entries() => match &mut self.joined {
                Some((_, joined)) => joined.extend([&substitute[..], &text].concat()),
                None => self.joined = Some((row, text.to_vec())),
            },
            (Some(text), _) => editor.append_history(&text, row),
            (None, _) => {}
        }
        if row.is_last {
            self.keep_joined(editor);
        }
    }

    fn keep_joined(&mut self, editor: &mut Editor) {
        if let Some((first, joined)) = self.joined.take() {
            editor.append_history(&joined, Row { is_last: true, ..first });
        }
    }
}
