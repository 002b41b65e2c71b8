//! Vi's two modes, its one-step undo, and the `.` command.

use super::actions::Action;
use super::{Command, Editor, Mode, words};
use crate::history::History;
use std::ops::Range;
use zeroize::Zeroizing;

#[derive(Default)]
pub struct Vi {
    pub commanding: bool,
    /// Where the present insertion began; 0 outside one.
    pub insert_start: usize,
    /// The line and the cursor before the latest change.
    snapshot: (Vec<u8>, usize),
    /// The command that is running, until it first changes the line.
    pub unrecorded: Option<Command>,
    change: Option<Command>,
    /// What was typed as part of `change`.
    typed: Zeroizing<Vec<u8>>,
    to_retype: Option<Zeroizing<Vec<u8>>>,
    /// What to go back to if the ESC that left insert mode turns out to start a terminal key.
    interrupted: Option<Insertion>,
}

struct Insertion {
    start: usize,
    cursor: usize,
    overwrite: bool,
}

impl Editor {
    /// Notes that the running command is about to change the line, for `u` and `.`.
    pub(super) fn checkpoint(&mut self) {
        let Some(command) = self.vi.unrecorded.take().filter(|_| self.vi.commanding && !self.buffer.is_secret()) else {
            return;
        };
        self.vi.snapshot = (self.buffer.text().to_vec(), self.buffer.cursor());
        self.vi.change = Some(command);
    }

    pub(super) fn vi_insert(&mut self) {
        self.checkpoint();
        self.buffer.set_overwrite(false);
        self.vi.commanding = false;
        self.vi.insert_start = if self.mode == Mode::Vi { self.buffer.cursor() } else { 0 };
    }

    pub(super) fn vi_append(&mut self) {
        self.checkpoint();
        self.buffer.set_cursor(self.buffer.after(self.buffer.cursor()));
        self.vi_insert();
    }

    pub(super) fn enter_command_mode(&mut self) {
        if self.mode != Mode::Vi || self.vi.commanding {
            return;
        }
        let cursor = self.buffer.cursor();
        self.vi.typed = self.buffer.copy(self.vi.insert_start.min(cursor)..cursor);
        self.buffer.set_overwrite(false);
        (self.vi.commanding, self.vi.insert_start) = (true, 0);
        self.place(self.buffer.before(cursor));
    }

    pub(super) fn escape_pressed(&mut self) {
        let insertion = Insertion {
            start: self.vi.insert_start,
            cursor: self.buffer.cursor(),
            overwrite: self.buffer.overwrites(),
        };
        self.vi.interrupted = (self.mode == Mode::Vi && !self.vi.commanding).then_some(insertion);
        self.enter_command_mode();
    }

    /// Settles what the latest ESC was. If it only began a key such as Delete, insert mode goes on.
    pub(super) fn escape_resolved(&mut self, began_terminal_key: bool) {
        if let Some(insertion) = self.vi.interrupted.take().filter(|_| began_terminal_key) {
            (self.vi.commanding, self.vi.insert_start) = (false, insertion.start);
            self.buffer.set_overwrite(insertion.overwrite);
            self.buffer.set_cursor(insertion.cursor);
        }
    }

    /// What rubbing out `bytes` uncovers: in vi's `R` mode, the text that was typed over.
    pub(super) fn overwritten_text(&self, bytes: Range<usize>) -> Vec<u8> {
        if self.mode != Mode::Vi || self.vi.commanding || !self.buffer.overwrites() {
            return Vec::new();
        }
        let count = |bytes: Range<usize>| self.encoding().characters(&self.buffer.text()[bytes]).count();
        let old = self.encoding().characters(&self.vi.snapshot.0).skip(count(0..bytes.start)).take(count(bytes));
        old.flatten().copied().collect()
    }

    pub(super) fn replace_characters(&mut self, command: Command) {
        let cursor = self.buffer.cursor();
        let available = self.encoding().characters(&self.buffer.text()[cursor..]).take(command.count).count();
        let Some(character) = command.character.filter(|character| character.bytes() != b"\0") else { return };
        if available == command.count {
            self.checkpoint();
            self.bell |= !self
                .buffer
                .splice(cursor..words::right(&self.buffer, cursor, available), &character.bytes().repeat(available));
        }
    }

    /// Swaps the line with the snapshot, so that a second `u` undoes the first.
    pub(super) fn vi_undo(&mut self) {
        if self.buffer.is_secret() {
            self.bell = true;
            return;
        }
        let cursor = self.buffer.cursor().min(self.vi.snapshot.1);
        let (old, _) = std::mem::replace(&mut self.vi.snapshot, (self.buffer.text().to_vec(), cursor));
        self.buffer.replace_all(&old);
        self.place(self.encoding().floor(&old, cursor));
        self.vi.change = Some(Command { action: Action::ViUndo, count: 1, character: None });
    }

    pub(super) fn repeat_change(&mut self, history: &History) -> Option<super::Effect> {
        let Some(change) = self.vi.change else {
            self.bell = true;
            return None;
        };
        self.vi.to_retype = Some(self.vi.typed.clone());
        let effect = self.run(change, history);
        if effect.is_none() {
            self.finish_repeat();
        }
        effect
    }

    /// Types again what followed the repeated command, once the driver has done its part.
    pub(super) fn finish_repeat(&mut self) {
        if let Some(typed) = self.vi.to_retype.take().filter(|_| self.mode == Mode::Vi && !self.vi.commanding) {
            for character in self.encoding().clone().characters(&typed) {
                self.type_character(character, 1);
            }
            self.enter_command_mode();
            self.vi.typed = typed;
        }
    }
}
