//! Vi's two modes, its one-step undo, and the `.` command.
//!
//! Commands call `Vi` without asking which keys are in use: with the emacs keys it is never in command mode, and so
//! records nothing.
//!
//! A change starts with the first `checkpoint` of a command in command mode. That takes a snapshot for `u`, and keeps
//! the command for `.`. If the command enters insert mode, the text that is typed until Escape is part of the change.
//! In command mode the cursor rests on a character, unless text is selected.

use super::selection::Selection;
use crate::editor::action::{Action, Bell, Command, Dialect, Done, Entering, Motion, Operator};
use crate::editor::line::words;
use crate::editor::{Buffer, rows};
use crate::keys::KeymapName;
use crate::text::memory;
use std::ops::Range;
use std::sync::Arc;
use zeroize::Zeroizing;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum ViMode {
    /// The emacs keys are in use.
    #[default]
    Off,
    Insert,
    Command,
}

/// What is still to be done when an insertion that had a count ends.
#[derive(Default)]
struct Repeats {
    /// How many more times the insertion is made.
    count: usize,
    /// Each copy gets a row of its own.
    in_rows: bool,
}

#[derive(Default)]
pub struct Vi {
    mode: ViMode,
    /// A command has been given in command mode during this entry.
    has_commanded: bool,
    /// Where the present insertion began; 0 outside one.
    insert_start: usize,
    /// The insertion began with `R`, so the snapshot holds what it types over.
    is_replacing: bool,
    /// The running command deletes to the end of the row, which uncovers nothing.
    deletes_to_end: bool,
    snapshot: Snapshot,
    /// The command that is running, until it first changes the text.
    unrecorded: Option<Command>,
    /// The command of the latest change, for `.`.
    change: Option<Command>,
    /// What was typed as part of `change`.
    typed: Typed,
    /// What a `.` that is under way has still to type.
    to_retype: Option<Typed>,
    /// How many characters from before the present insertion have been rubbed out.
    rubbed_out: usize,
    repeats: Repeats,
    selection: Selection,
    /// What to go back to if the ESC that left insert mode turns out to start a longer key.
    interrupted: Option<Insertion>,
}

/// The buffer before the latest change.
#[derive(Default)]
struct Snapshot {
    text: Vec<u8>,
    cursor: usize,
    /// There was no memory for the text.
    is_lost: bool,
}

impl Snapshot {
    fn of(buffer: &Buffer, cursor: usize) -> Self {
        let text = memory::joined(&[buffer.text()]);
        Self { is_lost: text.is_none(), text: text.unwrap_or_default(), cursor }
    }
}

/// What the user did during one insertion.
#[derive(Clone, Default)]
pub struct Typed {
    pub rubbed_out: usize,
    pub text: Arc<Zeroizing<Vec<u8>>>,
    /// There was no memory for the text.
    is_lost: bool,
}

/// An insertion as it was when ESC arrived.
struct Insertion {
    /// The buffer as it was, if a count is about to repeat the insertion.
    text: Option<Zeroizing<Vec<u8>>>,
    start: usize,
    cursor: usize,
    overwrite: bool,
}

impl Vi {
    pub fn set_enabled(&mut self, enabled: bool) {
        self.mode = if enabled { ViMode::Insert } else { ViMode::Off };
        self.insert_start = 0;
        self.selection.end();
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn selection_mut(&mut self) -> &mut Selection {
        &mut self.selection
    }

    pub fn forget_line(&mut self) {
        self.leave_command_mode();
        *self = Self { mode: self.mode, ..Self::default() };
    }

    pub fn is_enabled(&self) -> bool {
        self.mode != ViMode::Off
    }

    pub fn is_commanding(&self) -> bool {
        self.mode == ViMode::Command
    }

    pub fn keymap(&self) -> KeymapName {
        match self.mode {
            ViMode::Off => KeymapName::Emacs,
            ViMode::Insert => KeymapName::ViInsert,
            ViMode::Command => KeymapName::ViCommand,
        }
    }

    /// Whether the user is typing after a command such as `i` or `cw`.
    pub fn is_in_change(&self) -> bool {
        self.is_inserting() && self.has_commanded
    }

    fn is_inserting(&self) -> bool {
        self.mode == ViMode::Insert
    }

    fn leave_command_mode(&mut self) {
        if self.mode == ViMode::Command {
            self.mode = ViMode::Insert;
        }
    }

    /// Where the present insertion began, which is as far as rubbing out goes.
    pub fn insert_start(&self) -> usize {
        self.insert_start
    }

    /// Makes the insertion start no later than `at`.
    pub fn extend_insertion(&mut self, at: usize) {
        self.insert_start = self.insert_start.min(at);
    }

    /// Moves the cursor. In command mode it stays on a character.
    pub fn place(&self, buffer: &mut Buffer, at: usize) {
        let at = at.min(buffer.end());
        let stays_on_text = self.is_commanding() && !self.selection.is_active();
        buffer.set_cursor(if stays_on_text { rows::on_character(buffer, at) } else { at });
    }

    /// Puts the cursor back on a character, if command mode wants that.
    pub fn settle(&self, buffer: &mut Buffer) {
        self.place(buffer, buffer.cursor());
    }

    /// Notes that a command is starting, and says whether it is the entry's first in command mode.
    pub fn note_command(&mut self) -> bool {
        let is_first = self.is_commanding() && !self.has_commanded;
        self.has_commanded |= is_first;
        is_first
    }

    pub fn note_running(&mut self, command: Command) {
        self.unrecorded = Some(command);
        self.deletes_to_end = matches!(command.action, Action::Operate(_, Motion::End | Motion::WholeLine));
    }

    /// Notes that the running command is about to change the text, for `u` and `.`.
    pub fn checkpoint(&mut self, buffer: &Buffer) {
        let Some(command) = self.unrecorded.take() else { return };
        if self.is_commanding() && !buffer.is_secret() {
            // The old snapshot goes first, so that there are never two.
            self.snapshot = Snapshot::default();
            // Only a `.` in the middle of the next insertion could still want the last typed text, so a large one is
            // not kept.
            if self.to_retype.is_none() && (self.typed.is_lost || self.typed.text.len() >= memory::LARGE_BYTES) {
                self.typed = Typed::default();
            }
            self.snapshot = Snapshot::of(buffer, buffer.cursor());
            // As in vim, repeating a put over a selection only deletes.
            self.change = Some(match command.action {
                Action::Operate(Operator::Put, motion) => {
                    Command { action: Action::Operate(Operator::Delete, motion), register: None, ..command }
                }
                _ => command,
            });
        }
    }

    pub fn enter_insert_mode(&mut self, buffer: &mut Buffer, entering: Entering) {
        // Other commands, such as `cw`, enter insert mode too, but their counts and rules are not the insertion's.
        let asked_by = self.unrecorded.filter(|command| command.action == Action::ViInsert(entering));
        let rules = asked_by.map(Command::rules);
        let count = match asked_by {
            Some(command) if command.rules().insertion_takes_count => command.count,
            _ => 1,
        };
        let opens_row = matches!(entering, Entering::RowAbove | Entering::RowBelow);
        self.repeats = Repeats { count: count.saturating_sub(1), in_rows: opens_row };
        self.rubbed_out = 0;
        self.checkpoint(buffer);
        let row = rows::current(buffer);
        match entering {
            Entering::AtCursor | Entering::Overwriting => {}
            Entering::AfterCursor => buffer.set_cursor(buffer.after(buffer.cursor()).min(row.end)),
            Entering::AtStart if rules.is_some_and(|rules| rules.insertion_skips_indent) => {
                buffer.set_cursor(rows::first_non_blank(buffer, row.start))
            }
            Entering::AtStart => buffer.set_cursor(row.start),
            Entering::AtEnd => buffer.set_cursor(row.end),
            Entering::RowAbove | Entering::RowBelow => {
                let at = if entering == Entering::RowAbove { row.start } else { row.end };
                buffer.splice(at..at, b"\n");
                buffer.set_cursor(at + usize::from(entering == Entering::RowBelow));
            }
        }
        self.is_replacing = entering == Entering::Overwriting;
        if self.is_replacing && rules.is_some_and(|rules| rules.overwriting_is_step) {
            buffer.record_empty_step();
        }
        buffer.set_overwrite(self.is_replacing);
        self.leave_command_mode();
        self.insert_start = buffer.cursor();
    }

    pub fn enter_command_mode(&mut self, buffer: &mut Buffer) {
        if !self.is_inserting() {
            return;
        }
        let text = memory::joined(&[&buffer.text()[self.insert_start.min(buffer.cursor())..buffer.cursor()]]);
        let is_lost = text.is_none();
        self.typed = Typed { rubbed_out: self.rubbed_out, text: Arc::new(text.unwrap_or_default().into()), is_lost };
        self.repeat_insertion(buffer);
        let cursor = buffer.cursor();
        self.mode = ViMode::Command;
        self.insert_start = 0;
        buffer.set_overwrite(false);
        self.place(buffer, buffer.before(cursor).max(rows::current(buffer).start));
    }

    /// Types the further copies of an insertion that had a count.
    fn repeat_insertion(&mut self, buffer: &mut Buffer) {
        let Repeats { count, in_rows } = std::mem::take(&mut self.repeats);
        if count > 0 && self.typed.is_lost {
            return buffer.note_lack_of_memory();
        }
        let newline: &[u8] = if in_rows { b"\n" } else { b"" };
        let length = newline.len() + self.typed.text.len();
        let count = count.min(buffer.room_for_repeats(length) / length.max(1));
        let Ok(text) = buffer.repeated(&[newline, &self.typed.text], count).map(Zeroizing::new) else { return };
        let covered = if buffer.overwrites() { buffer.encoding().characters(&text).count() } else { 0 };
        let cursor = buffer.cursor();
        buffer.splice(cursor..words::right(buffer, cursor, covered).min(rows::current(buffer).end), &text);
    }

    /// Counts the characters from before the insertion among `bytes`, which are about to be deleted.
    pub fn note_deleting(&mut self, buffer: &Buffer, bytes: Range<usize>) {
        if self.is_inserting() && !buffer.overwrites() && (bytes.start..=bytes.end).contains(&self.insert_start) {
            self.rubbed_out += buffer.encoding().characters(&buffer.text()[bytes.start..self.insert_start]).count();
        }
    }

    /// Leaves insert mode at once, in a way that `resolve_escape` can take back.
    pub fn escape_pressed(&mut self, buffer: &mut Buffer) {
        let text = if self.repeats.count > 0 { buffer.copy(0..buffer.end()).ok() } else { None };
        if text.is_none() {
            // Without a copy of the text, the repeats could not be taken back.
            self.repeats.count = 0;
        }
        let insertion =
            Insertion { text, start: self.insert_start, cursor: buffer.cursor(), overwrite: buffer.overwrites() };
        self.interrupted = self.is_inserting().then_some(insertion);
        self.enter_command_mode(buffer);
    }

    /// Settles what the latest ESC was. If it only began a key such as Delete, insert mode goes on.
    pub fn resolve_escape(&mut self, buffer: &mut Buffer, began_key: bool) {
        let Some(insertion) = self.interrupted.take() else { return };
        if began_key {
            if let Some(text) = &insertion.text {
                buffer.replace_all(text);
            }
            self.leave_command_mode();
            self.insert_start = insertion.start;
            buffer.set_overwrite(insertion.overwrite);
            buffer.set_cursor(insertion.cursor);
        }
    }

    /// What rubbing out `bytes` uncovers: in `R` mode, the text that was typed over.
    pub fn overwritten_text(&self, buffer: &Buffer, bytes: Range<usize>) -> Vec<u8> {
        if self.deletes_to_end || !(self.is_inserting() && self.is_replacing && buffer.overwrites()) {
            return Vec::new();
        }
        let count = |bytes: Range<usize>| buffer.encoding().characters(&buffer.text()[bytes]).count();
        let Snapshot { text, cursor, is_lost } = &self.snapshot;
        if *is_lost {
            buffer.note_lack_of_memory();
        }
        let newline = text.iter().skip(*cursor).position(|&byte| byte == b'\n' && buffer.has_rows());
        let text = &text[..newline.map_or(text.len(), |length| cursor + length)];
        let mut lengths = buffer.encoding().characters(text).map(<[u8]>::len);
        let start: usize = lengths.by_ref().take(count(0..bytes.start)).sum();
        let length: usize = lengths.take(count(bytes)).sum();
        buffer.repeated(&[&text[start..start + length]], 1).unwrap_or_default()
    }

    /// Swaps the text with the snapshot, so that a second `u` undoes the first.
    pub fn undo(&mut self, buffer: &mut Buffer) -> Done {
        if buffer.is_secret() {
            return Err(Bell);
        }
        let cursor = buffer.cursor().min(self.snapshot.cursor);
        let present = Snapshot::of(buffer, cursor);
        if self.snapshot.is_lost || present.is_lost {
            buffer.note_lack_of_memory();
            return Err(Bell);
        }
        let old = std::mem::replace(&mut self.snapshot, present);
        buffer.replace_all(&old.text);
        self.place(buffer, buffer.encoding().floor(&old.text, cursor));
        self.change = Some(Command::once(Action::ViUndo, Dialect::Libtecla));
        Ok(())
    }

    /// The command that `.` is to run. With `from_start`, the typing that began the entry counts as a change.
    pub fn start_repeat(&mut self, buffer: &Buffer, from_start: bool, dialect: Dialect) -> Option<Command> {
        if self.typed.is_lost {
            buffer.note_lack_of_memory();
            return None;
        }
        let change = match self.change {
            Some(change) => change,
            None if from_start => Command::once(Action::ViInsert(Entering::AtCursor), dialect),
            None => return None,
        };
        self.to_retype = Some(self.typed.clone());
        Some(change)
    }

    /// What to type after the repeated command, if that began an insertion.
    pub fn take_retyping(&mut self) -> Option<Typed> {
        let typed = self.to_retype.take()?;
        self.is_inserting().then_some(typed)
    }

    pub fn end_retyping(&mut self, buffer: &mut Buffer, typed: Typed) {
        self.enter_command_mode(buffer);
        self.typed = typed;
    }
}

#[cfg(test)]
impl Vi {
    pub fn commanding() -> Self {
        Self { mode: ViMode::Command, ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_into_insert_mode_has_its_place() {
        let cases = [
            (Entering::AtCursor, "a|日b"),
            (Entering::AfterCursor, "a日|b"),
            (Entering::AtStart, "|a日b"),
            (Entering::AtEnd, "a日b|"),
        ];
        for (entering, shown) in cases {
            let (mut vi, mut buffer) = (Vi::commanding(), Buffer::showing("a|日b"));
            vi.enter_insert_mode(&mut buffer, entering);
            assert_eq!((buffer.shown().as_str(), vi.insert_start()), (shown, buffer.cursor()));
        }
    }

    #[test]
    fn an_escape_that_began_a_terminal_key_is_taken_back() {
        for (began_key, shown) in [(true, "ab|"), (false, "a|b")] {
            let (mut vi, mut buffer) = (Vi::default(), Buffer::showing("ab|"));
            vi.set_enabled(true);
            vi.escape_pressed(&mut buffer);
            vi.resolve_escape(&mut buffer, began_key);
            assert_eq!((buffer.shown().as_str(), vi.is_commanding()), (shown, !began_key));
        }
    }

    #[test]
    fn a_second_undo_undoes_the_first() {
        let (mut vi, mut buffer) = (Vi::commanding(), Buffer::showing("a|b"));
        vi.note_running(Command::once(Action::ToggleCase, Dialect::Libtecla));
        vi.checkpoint(&buffer);
        buffer.replace_all(b"aB");
        for shown in ["a|b", "a|B"] {
            assert_eq!((vi.undo(&mut buffer), buffer.shown().as_str()), (Ok(()), shown));
        }
    }
}
