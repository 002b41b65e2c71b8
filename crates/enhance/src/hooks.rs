//! What the editor calls back for: completion, the actions with rlwrap's names, and each drawing.
//!
//! `Hooks` holds what lasts from one read to the next. Each read gets a `Serving`, which answers its callbacks.

use crate::completion::Completion;
use crate::inbox::parts_of;
use crate::words::Words;
use tecla_core::complete::{Matches, Rules};
use tecla_core::driver::{Answer, Callback, Hook, Verdict};
use tecla_core::edge::{Host, LineEditor};
use tecla_core::editor::Effect;
use tecla_core::error::{Error, Result};
use zeroize::Zeroizing;

pub const ACCEPT_AND_FORGET: Hook = Hook::numbered(1);
pub const CALL_EDITOR: Hook = Hook::numbered(2);

pub struct Hooks {
    completion: Completion,
    newline_substitute: Option<Vec<u8>>,
    /// The entry whose rows are being returned was entered with the key that keeps it out of the history.
    wishes_to_forget: bool,
    /// The most bytes that the line has been drawn with, since we last asked.
    longest_drawn: usize,
}

impl Hooks {
    pub fn new(completion: Completion, newline_substitute: Option<Vec<u8>>) -> Self {
        Self { completion, newline_substitute, wishes_to_forget: false, longest_drawn: 0 }
    }

    pub fn words(&mut self) -> &mut Words {
        self.completion.words()
    }

    pub fn take_longest_drawn(&mut self) -> usize {
        std::mem::take(&mut self.longest_drawn)
    }

    pub fn wishes_to_forget(&self) -> bool {
        self.wishes_to_forget
    }

    pub fn end_wish_to_forget(&mut self) {
        self.wishes_to_forget = false;
    }

    /// Serves one read.
    pub fn host<'a>(&'a mut self, editor: &'a LineEditor) -> impl Host + 'a {
        Serving { hooks: self, editor, found: Ok(Matches::default()) }
    }
}

struct Serving<'a> {
    hooks: &'a mut Hooks,
    editor: &'a LineEditor,
    /// The result of the latest completion.
    found: Result<Matches>,
}

impl Serving<'_> {
    /// Puts a newline in place of each substitute, so that the user's editor shows the rows. If they do not fit, the
    /// line stays as it is.
    fn unfold_rows(&self, cursor: usize) {
        let _ = self.editor.with(|session| {
            let (line, substitute) = (session.callbacks.lent_text(), self.hooks.newline_substitute.as_deref());
            let parts = parts_of(line, substitute);
            if parts.len() == 1 {
                return Ok(());
            }
            let rows = Zeroizing::new(parts.join(&b'\n'));
            let before = Zeroizing::new(parts_of(&line[..cursor], substitute).join(&b'\n'));
            // From inside a substitute, the cursor goes to the end of the row.
            let cursor = tecla_core::text::shared_length(&before, &rows);
            session.replace_line(&rows, Some(cursor))
        });
    }

    fn complete(&mut self, cursor: usize, rules: Rules) -> Result<Matches> {
        let typed = self.editor.with(|session| {
            self.hooks.words().follow_history(&mut session.archive)?;
            Ok(Zeroizing::new(session.callbacks.lent_text().to_vec()))
        })?;
        let mut line = typed.clone();
        let matches = self.hooks.completion.matches(&mut line, cursor, rules)?;
        if line != typed {
            let _ = self.editor.with(|session| session.replace_line(&line, Some(cursor)));
        }
        Ok(matches)
    }
}

impl Host for Serving<'_> {
    fn run(&mut self, callback: Callback) -> Answer<'_> {
        match callback {
            Callback::Complete { purpose, rules, line, .. } => {
                self.found = self.complete(line.cursor, rules);
                Answer::Completed {
                    purpose,
                    found: self.found.as_ref().map_err(|error: &Error| error.message.as_bytes()),
                }
            }
            Callback::Action { hook: CALL_EDITOR, line, .. } => {
                self.unfold_rows(line.cursor);
                Answer::Action(Verdict::Perform(Effect::EditElsewhere))
            }
            Callback::Action { .. } => {
                self.hooks.wishes_to_forget = true;
                Answer::Action(Verdict::Accept)
            }
            Callback::Highlight { .. } => {
                let length = self.editor.with(|session| Ok(session.callbacks.lent_text().len())).unwrap_or(0);
                self.hooks.longest_drawn = self.hooks.longest_drawn.max(length);
                Answer::Highlighted
            }
            // We register none of these.
            Callback::Descriptor { .. } => Answer::Descriptor(Verdict::GoOn),
            Callback::Timeout(_) => Answer::Timeout(Verdict::GoOn),
            Callback::Hint { .. } => Answer::Hint(b""),
            Callback::IsComplete { .. } => Answer::IsComplete(true),
        }
    }

    fn release_matches(&mut self) {
        if let Ok(matches) = &mut self.found {
            matches.wipe();
        }
    }
}
