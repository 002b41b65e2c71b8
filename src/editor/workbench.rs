//! The line, and the parts that change it. This hands each command to the part whose work it is.

use super::actions::{Action, Entering};
use super::command::{Bell, Command, Done, ring_unless};
use super::kill_ring::KillRing;
use super::motions::{self, Motion, Navigator};
use super::operators::{self, Operator};
use super::recall::{self, Recall, Walk};
use super::search::Found;
use super::trail::{Deed, Trail};
use super::typing::{self, Typist};
use super::vi::Vi;
use super::{Buffer, completion, edits};
use crate::error::Result;
use crate::history::{Direction, History};

pub(super) struct Workbench {
    buffer: Buffer,
    vi: Vi,
    kills: KillRing,
    recall: Recall,
    navigator: Navigator,
    typist: Typist,
    trail: Trail,
    /// The program lets a line have several rows.
    multiline: bool,
}

impl Workbench {
    pub fn new(limit: usize) -> Result<Self> {
        Ok(Self {
            buffer: Buffer::new(limit)?,
            vi: Vi::default(),
            kills: KillRing::default(),
            recall: Recall::default(),
            navigator: Navigator::default(),
            typist: Typist::default(),
            trail: Trail::default(),
            multiline: false,
        })
    }

    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    pub fn buffer_mut(&mut self) -> &mut Buffer {
        &mut self.buffer
    }

    pub fn vi(&self) -> &Vi {
        &self.vi
    }

    pub fn trail(&mut self) -> &mut Trail {
        &mut self.trail
    }

    pub fn is_multiline(&self) -> bool {
        self.multiline
    }

    pub fn set_multiline(&mut self, multiline: bool) {
        self.multiline = multiline;
    }

    pub fn enable_vi(&mut self, enabled: bool) {
        self.vi.set_enabled(enabled);
    }

    pub fn can_refind(&self) -> bool {
        self.navigator.has_searched()
    }

    /// Starts a line from `text`, or from the entry that `repeat-history` asked for.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, history: &History) {
        match self.recall.take_preload(history) {
            Some(entry) if text.is_empty() && !self.buffer.is_secret() => {
                self.buffer.reset(entry, None);
                self.trail.note(Deed::Recalled);
            }
            _ => self.buffer.reset(text, cursor),
        }
    }

    /// Forgets the line, and wipes what was made from it.
    pub fn finish(&mut self) {
        self.buffer.reset(b"", None);
        // As in libtecla, the mark and emacs's overwrite mode outlast the line.
        if self.vi.is_enabled() {
            self.buffer.set_overwrite(false);
        }
        self.vi.forget_line();
        self.trail.note(Deed::Other);
        self.typist.reset();
        self.recall.stop();
        if self.buffer.is_secret() {
            self.navigator = Navigator::default();
        }
    }

    pub fn note_accepted(&mut self, preload: bool) {
        self.recall.note_accepted(preload);
    }

    pub fn start_key(&mut self) {
        self.trail.start_key();
        // Any other key makes a recalled line the user's own, and the next walk starts afresh.
        if *self.trail.previous() != Deed::Recalled {
            self.recall.stop();
        }
    }

    /// Starts a key that is a step of undo by itself.
    pub fn start_step(&mut self) {
        self.start_key();
        self.buffer.begin_step();
        self.typist.reset();
    }

    pub fn note_running(&mut self, command: Command) {
        self.vi.note_running(command);
    }

    /// Puts the cursor back on a character, if vi's command mode wants that.
    pub fn settle(&mut self) {
        let cursor = self.buffer.cursor();
        self.vi.place(&mut self.buffer, cursor);
    }

    /// Whether a printable character would be inserted and nothing more.
    #[inline]
    pub fn only_inserts(&self) -> bool {
        !self.vi.is_commanding() && !self.buffer.overwrites() && !self.typist.is_rejecting()
    }

    pub fn type_plain(&mut self, run: &[u8]) {
        for word in run.split_inclusive(|&byte| byte == b' ') {
            self.start_key();
            typing::type_word(&mut self.buffer, &mut self.trail, word);
        }
    }

    pub fn type_character(&mut self, character: &[u8], count: usize) -> Done {
        self.typist.type_character(&mut self.buffer, &mut self.trail, character, count)
    }

    /// With `suggests`, moving right at the end of the line accepts the suggestion.
    pub fn run(&mut self, command: Command, history: &History, suggests: bool) -> Done {
        let done =
            if suggests && self.accept_suggestion(command, history) { Ok(()) } else { self.edit(command, history) };
        self.settle();
        self.vi.extend_insertion(self.buffer.cursor());
        done
    }

    fn edit(&mut self, command: Command, history: &History) -> Done {
        let Self { buffer, vi, kills, trail, .. } = self;
        let count = command.count;
        match command.action {
            Action::Operate(operator, motion) => self.operate(operator, motion, command)?,
            Action::ListOrEnd { .. } => self.operate(Operator::Delete, Motion::Right, command)?,
            Action::Region(operator) => operators::operate_on_region(buffer, vi, kills, operator),
            Action::LiteralNext => self.type_character(command.character.unwrap_or_default().bytes(), count)?,
            Action::ToggleOverwrite => buffer.set_overwrite(!buffer.overwrites()),
            Action::RecaseWord(case) => edits::recase_words(buffer, vi, case, count)?,
            Action::ToggleCase => edits::toggle_case(buffer, vi, count)?,
            Action::Capitalize => edits::capitalize(buffer, vi, count)?,
            Action::TransposeCharacters => edits::transpose_characters(buffer, vi),
            Action::TransposeWords => edits::transpose_words(buffer, vi)?,
            Action::SetMark => buffer.set_mark(),
            Action::ExchangeMark => edits::exchange_mark(buffer),
            Action::Yank { after_cursor } => kills.yank(buffer, vi, trail, count, after_cursor)?,
            Action::YankPop => kills.yank_pop(buffer, trail)?,
            Action::LastArgument => {
                vi.checkpoint(buffer);
                recall::insert_last_argument(buffer, trail, history)?;
            }
            Action::Undo { redo } => {
                vi.extend_insertion(0);
                ring_unless((0..count).take_while(|_| buffer.revert(redo)).count() > 0)?;
            }
            Action::History(walk, direction) => self.walk_history(walk, direction, count, history),
            Action::Bell => return Err(Bell),
            Action::SetMode(_) => vi.enter_command_mode(buffer),
            Action::ViInsert(entering) => vi.enter_insert_mode(buffer, entering),
            Action::ViReplace => vi.replace_characters(buffer, command)?,
            Action::ViUndo => vi.undo(buffer)?,
            // The rest do not change the line.
            _ => {}
        }
        Ok(())
    }

    fn operate(&mut self, operator: Operator, motion: Motion, command: Command) -> Done {
        let Self { buffer, vi, kills, navigator, .. } = self;
        let motion = operators::motion_under(operator, motion, vi);
        let target = navigator.target(buffer, vi.insert_start(), motion, command.count, command.character);
        operators::operate(buffer, vi, kills, operator, motion, target.ok_or(Bell)?);
        Ok(())
    }

    fn walk_history(&mut self, walk: Walk, direction: Direction, count: usize, history: &History) {
        if walk == Walk::Step
            && self.multiline
            && let Some(at) = motions::adjacent_row(&self.buffer, direction == Direction::Older)
        {
            return self.buffer.set_cursor(at);
        }
        self.vi.enter_command_mode(&mut self.buffer);
        self.trail.note(Deed::Recalled);
        self.recall.walk(&mut self.buffer, &self.vi, walk, direction, count, history);
    }

    pub fn continue_from(&mut self, found: Found) {
        self.recall.continue_from(found);
        self.trail.note(Deed::Recalled);
        self.vi.extend_insertion(0);
    }

    pub fn suggestion<'a>(&self, history: &'a History) -> Option<&'a [u8]> {
        let is_typing = !self.vi.is_commanding() && *self.trail.latest() != Deed::Recalled;
        is_typing.then(|| recall::suggestion(&self.buffer, history))?
    }

    fn accept_suggestion(&mut self, command: Command, history: &History) -> bool {
        let words = match command.action {
            _ if *self.trail.previous() == Deed::Recalled => return false,
            Action::Operate(Operator::Move, Motion::Right | Motion::End) => None,
            Action::Operate(Operator::Move, Motion::WordEnd | Motion::NextWord) => Some(command.count),
            _ => return false,
        };
        let Some(rest) = self.suggestion(history) else { return false };
        recall::accept_suggestion(&mut self.buffer, rest, words);
        true
    }

    pub fn escape_pressed(&mut self) {
        self.vi.escape_pressed(&mut self.buffer);
    }

    pub fn escape_resolved(&mut self, began_terminal_key: bool) {
        self.vi.escape_resolved(&mut self.buffer, began_terminal_key);
    }

    pub fn start_repeat(&mut self) -> Option<Command> {
        self.vi.start_repeat()
    }

    /// Types again what followed the command that vi's `.` repeated.
    pub fn finish_repeat(&mut self) {
        let Some(typed) = self.vi.take_retyping() else { return };
        for character in self.buffer.encoding().clone().characters(&typed) {
            // Only a NUL fails, and the line held none.
            let _ = self.type_character(character, 1);
        }
        self.vi.end_retyping(&mut self.buffer, typed);
    }

    pub fn leave_command_mode(&mut self, entering: Entering) {
        if self.vi.is_commanding() {
            self.vi.enter_insert_mode(&mut self.buffer, entering);
        }
    }

    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> bool {
        self.buffer.begin_step();
        self.vi.checkpoint(&self.buffer);
        if !self.buffer.replace_all(text) {
            return false;
        }
        self.trail.note(Deed::Other);
        self.vi.extend_insertion(0);
        let cursor = self.buffer.encoding().floor(text, cursor.unwrap_or(text.len()));
        self.vi.place(&mut self.buffer, cursor);
        true
    }

    pub fn replace_file_name(&mut self, with: &[u8]) -> bool {
        let name = completion::file_name(&self.buffer);
        self.vi.extend_insertion(name.start + with.len());
        with.len() < self.buffer.room() + name.len() && self.buffer.splice(name, with)
    }
}
