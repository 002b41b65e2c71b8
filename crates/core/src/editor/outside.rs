//! Changing the line on behalf of a program that edits it too, as readline's programs do.
//!
//! An `Outside` is only a loan of the editor's parts. Its offsets count bytes, and may be anything: they are clamped.

use super::action::{CommandKind, CursorAfterUndo, Entering};
use super::execute::Executor;
use super::pending::Pending;
use crate::text::shared_length;
use std::ops::Range;

/// How many bytes of typing readline undoes at once.
const TYPED_IN_A_STEP: usize = 20;

pub struct Outside<'a> {
    executor: &'a mut Executor,
    pending: &'a mut Pending,
}

/// The bytes of `old` that differ from `new`, and the bytes of `new` that take their place.
fn difference(old: &[u8], new: &[u8]) -> (Range<usize>, Range<usize>) {
    let start = shared_length(old, new);
    let pairs_from_end = old[start..].iter().rev().zip(new[start..].iter().rev());
    let same_end = pairs_from_end.take_while(|(old, new)| old == new).count();
    (start..old.len() - same_end, start..new.len() - same_end)
}

impl<'a> Outside<'a> {
    pub(super) fn new(executor: &'a mut Executor, pending: &'a mut Pending) -> Self {
        Self { executor, pending }
    }

    /// Makes the text `text`, by the smallest change, which is a step of undo.
    pub fn set_text(&mut self, text: &[u8]) {
        if self.executor.buffer.text() != text {
            let (old, new) = difference(self.executor.buffer.text(), text);
            self.executor.buffer.begin_step();
            self.change(old, &text[new]);
        }
    }

    /// Puts `text` in place of `bytes`, as a step of undo, and says whether it fits. One byte joins the typing before it.
    pub fn splice(&mut self, bytes: Range<usize>, text: &[u8]) -> bool {
        let buffer = &mut self.executor.buffer;
        let bytes = bytes.start.min(buffer.end())..bytes.end.min(buffer.end());
        buffer.begin_step();
        if bytes.is_empty() && text.is_empty() {
            buffer.set_cursor(bytes.start);
            buffer.record_empty_step();
        } else if bytes.is_empty() && text.len() == 1 && text.is_ascii() {
            buffer.reopen_insertion(TYPED_IN_A_STEP);
        }
        self.change(bytes, text)
    }

    fn change(&mut self, bytes: Range<usize>, text: &[u8]) -> bool {
        let Executor { buffer, vi, last_command, .. } = self.executor;
        vi.checkpoint(buffer);
        vi.extend_insertion(bytes.start);
        let fits = buffer.splice(bytes, text);
        buffer.begin_step();
        // The note may name bytes that are no longer there.
        last_command.note(CommandKind::Other);
        // A search goes on, since a program that prints above the line empties it and puts it back.
        if matches!(self.pending, Pending::Menu(_)) {
            *self.pending = Pending::Nothing;
        }
        fits
    }

    pub fn set_cursor(&mut self, at: usize) {
        let buffer = &mut self.executor.buffer;
        if at != buffer.cursor() {
            buffer.set_cursor(buffer.encoding().floor(buffer.text(), at));
            self.executor.vi.extend_insertion(buffer.cursor());
        }
    }

    pub fn mark(&self) -> usize {
        self.executor.buffer.mark()
    }

    pub fn set_mark(&mut self, at: usize) {
        self.executor.buffer.set_mark_at(at);
    }

    /// Marks the text between the cursor and the mark on the screen, or stops doing so.
    pub fn show_region(&mut self, is_shown: bool) {
        if std::mem::replace(&mut self.executor.shows_region, is_shown) != is_shown {
            let buffer = &mut self.executor.buffer;
            buffer.set_cursor(buffer.cursor());
        }
    }

    /// Moves `bytes` into the kill ring. If the last command was a kill, they join it, at its start if `is_backward`.
    pub fn kill(&mut self, bytes: Range<usize>, is_backward: bool) {
        let Executor { buffer, kills, last_command, vi, .. } = self.executor;
        let bytes = bytes.start.min(buffer.end())..bytes.end.min(buffer.end());
        let follows_kill = [last_command.previous(), last_command.latest()].contains(&&CommandKind::Killed);
        let kept = if follows_kill && !vi.is_enabled() {
            kills.join(buffer, bytes.clone(), is_backward)
        } else {
            kills.remember(buffer, bytes.clone())
        };
        if kept.is_ok() {
            buffer.begin_step();
            vi.extend_insertion(bytes.start);
            if bytes.is_empty() {
                buffer.set_cursor(bytes.start);
                buffer.record_empty_step();
            }
            buffer.splice(bytes, b"");
            last_command.note(CommandKind::Killed);
        }
    }

    /// Starts or ends a step of undo that has all the changes in between.
    pub fn group_changes(&mut self, is_grouping: bool) {
        self.executor.buffer.set_grouping(is_grouping);
    }

    /// Undoes one step, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        self.executor.vi.extend_insertion(0);
        self.executor.buffer.undo(false, CursorAfterUndo::AfterRestoredText)
    }

    pub fn forget_undo(&mut self) {
        self.executor.buffer.forget_undo();
    }

    pub fn overwrites(&self) -> bool {
        self.executor.buffer.overwrites()
    }

    pub fn set_overwrite(&mut self, overwrites: bool) {
        self.executor.buffer.set_overwrite(overwrites);
    }

    /// In vi mode, goes to command mode or to insert mode. The cursor stays.
    pub fn set_commanding(&mut self, is_commanding: bool) {
        let cursor = self.executor.buffer.cursor();
        if is_commanding {
            self.executor.vi.enter_command_mode(&mut self.executor.buffer);
        } else {
            self.executor.leave_command_mode(Entering::AtCursor);
        }
        self.executor.buffer.set_cursor(cursor);
    }

    /// The entry of the history that is shown, if it is not the draft.
    pub fn recalled(&self) -> Option<u64> {
        self.executor.recall.at()
    }

    /// Drops a count, an operator, a search, a menu or a page of help.
    pub fn close_pending(&mut self) {
        *self.pending = Pending::Nothing;
        let buffer = &mut self.executor.buffer;
        buffer.set_cursor(buffer.cursor());
    }

    pub fn is_counting(&self) -> bool {
        matches!(self.pending, Pending::Count(_))
    }

    /// Whether a command is waiting for its character or its motion.
    pub fn needs_more_keys(&self) -> bool {
        matches!(self.pending, Pending::Character(_) | Pending::Motion(..))
    }

    /// What a search shows in place of the prompt, if one is open.
    pub fn search_prompt(&self) -> Option<Vec<u8>> {
        if let Pending::Search(search) = &*self.pending { Some(search.prompt()) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_middle_that_differs_is_replaced() {
        assert_eq!(difference(b"one two three", b"one 2 three"), (4..7, 4..5));
        assert_eq!(difference(b"aa", b"aaa"), (2..2, 2..3));
        assert_eq!(difference(b"abc", b""), (0..3, 0..0));
    }
}
