//! From a key to the code of its action.

use super::actions::{ACTIONS, Action, Entering};
use super::command::{Bell, Done, ring_unless};
use super::motions::Motion;
use super::operators::{self, Operator};
use super::paste::Paste;
use super::{Command, Deed, Editor, Effect};
use super::{edits, typing};
use crate::history::History;
use crate::keys::{ActionId, ESC, Expecting, Key};

/// A count is passed to C as an `int`.
const LARGEST_COUNT: usize = i32::MAX as usize;

impl Editor {
    pub fn push(&mut self, byte: u8) {
        self.decoder.push(byte);
    }

    /// How many bytes can be read at once without passing the end of a line.
    pub fn safe_read(&self) -> usize {
        self.decoder.safe_read()
    }

    /// Whether `byte` would only be inserted, so that it can go to `type_plain` with others.
    #[inline]
    pub fn is_plain(&self, byte: u8) -> bool {
        let is_modal =
            self.vi.is_commanding() || self.buffer.overwrites() || self.search.is_some() || self.menu.is_some();
        let is_midway =
            self.count.is_some() || self.awaiting.is_some() || self.typist.is_rejecting() || !self.decoder.is_idle();
        self.keymap.is_plain(byte) && !is_modal && !is_midway
    }

    /// Acts on the keys received so far, until one needs the outside world.
    pub fn advance(&mut self, history: &History) -> Option<Effect> {
        self.finish_repeat();
        loop {
            let effect = if self.paste.is_empty() {
                let command = self.vi.is_commanding() && self.search.is_none();
                let expecting = Expecting { literal: self.awaiting.is_some(), digits: self.count.is_some(), command };
                let key = self.decoder.next(&self.keymap, self.buffer.encoding(), expecting)?;
                self.handle(key, history)
            } else {
                self.insert_pasted_line()
            };
            if effect.is_some() {
                return effect;
            }
        }
    }

    /// The built-in action with this id, unless the program has replaced it.
    pub(super) fn built_in(&self, id: ActionId) -> Option<Action> {
        ACTIONS.get(id.0).filter(|_| self.custom.iter().all(|(custom, _)| *custom != id)).map(|named| named.action)
    }

    pub(super) fn start_key(&mut self) {
        self.trail.start_key();
        // Any other key makes a recalled line the user's own, and the next walk starts afresh.
        if *self.trail.previous() != Deed::Recalled {
            self.recall.stop();
        }
    }

    fn handle(&mut self, key: Key, history: &History) -> Option<Effect> {
        if key != Key::Escape {
            // libtecla's plain arrows do leave insert mode, and fingers know it.
            self.vi.escape_resolved(
                &mut self.buffer,
                matches!(key, Key::Bound { editing_key: true, .. } | Key::Ignored | Key::Paste(_) | Key::Refused(_)),
            );
        }
        if self.search_takes(&key, history) || (key != Key::Escape && self.menu_takes(&key)) {
            return None;
        }
        match key {
            Key::Escape => self.vi.escape_pressed(&mut self.buffer),
            Key::Ignored => {}
            Key::Digit(digit) => self.add_digit(digit),
            Key::Refused(reason) => return Some(Effect::Notice(reason)),
            Key::Unbound(_) => {
                self.start_key();
                self.bell = true;
            }
            Key::Paste(text) => (self.paste, self.count) = (Paste::new(text), None),
            Key::Text(character) => match self.awaiting.take() {
                Some(command) => return self.start(Command { character: Some(character), ..command }, history),
                None => {
                    self.start_key();
                    let count = self.count.take().unwrap_or(1);
                    self.type_character(character.bytes(), count);
                }
            },
            Key::Bound { action, first, last, .. } => return self.bound_key(action, first, last, history),
        }
        None
    }

    fn add_digit(&mut self, digit: u8) {
        self.start_key();
        self.count = Some(self.count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()).min(LARGEST_COUNT));
    }

    fn bound_key(&mut self, id: ActionId, first: u8, last: u8, history: &History) -> Option<Effect> {
        let action = match self.built_in(id) {
            Some(Action::Digit) if last == b'0' && self.vi.is_commanding() && self.count.is_none() => {
                Action::Operate(Operator::Move, Motion::Start)
            }
            Some(Action::Digit) => {
                if last.is_ascii_digit() {
                    self.add_digit(last - b'0')
                } else {
                    self.count = Some(0)
                }
                return None;
            }
            Some(Action::Newline) if first != ESC && self.encoding().is_printable(first) => Action::EndWith(first),
            Some(action) => action,
            None => Action::Custom(id),
        };
        self.running = Some(id);
        let command = Command { action, count: self.count.take().unwrap_or(1), character: None };
        let has_nothing_to_repeat = matches!(action, Action::Operate(operator, Motion::Refind { .. }) if operator != Operator::Move)
            && !self.navigator.has_searched();
        if has_nothing_to_repeat
            || matches!(action, Action::LiteralNext | Action::ViReplace | Action::Operate(_, Motion::Find { .. }))
        {
            self.awaiting = Some(command);
            return None;
        }
        self.start(command, history)
    }

    fn start(&mut self, command: Command, history: &History) -> Option<Effect> {
        self.start_key();
        self.buffer.begin_step();
        self.typist.reset();
        self.run(command, history)
    }

    fn run(&mut self, command: Command, history: &History) -> Option<Effect> {
        self.vi.note_running(command);
        let count = command.count;
        let is_at_end = self.buffer.cursor() == self.buffer.end();
        match command.action {
            Action::Do(effect) => Some(effect),
            Action::Custom(action) => Some(Effect::Custom { action, count }),
            Action::Newline | Action::RepeatHistory | Action::EndWith(_) => {
                self.recall.note_accepted(command.action == Action::RepeatHistory);
                Some(Effect::Accept(if let Action::EndWith(byte) = command.action { byte } else { b'\n' }))
            }
            Action::ListOrEnd { .. } if self.buffer.end() == 0 => Some(Effect::EndOfFile),
            Action::ListOrEnd { deletes } if is_at_end || !deletes => Some(Effect::Complete { list_only: true }),
            Action::ListHistory => Some(Effect::ListHistory((count > 1).then_some(count))),
            Action::ViRepeat => self.repeat_change(history),
            _ => {
                self.bell |= self.edit(command, history).is_err();
                self.place(self.buffer.cursor());
                self.vi.extend_insertion(self.buffer.cursor());
                None
            }
        }
    }

    /// Hands a command that needs nothing from outside to the part whose work it is.
    fn edit(&mut self, command: Command, history: &History) -> Done {
        let Self { buffer, vi, kills, trail, .. } = self;
        let count = command.count;
        match command.action {
            Action::Operate(operator, motion) => self.operate(operator, motion, command, history)?,
            Action::ListOrEnd { .. } => self.operate(Operator::Delete, Motion::Right, command, history)?,
            Action::Region(operator) => operators::operate_on_region(buffer, vi, kills, operator),
            Action::LiteralNext => self.type_character(command.character.unwrap_or_default().bytes(), count),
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
            Action::LastArgument => self.insert_last_argument(history),
            Action::Undo { redo } => {
                vi.extend_insertion(0);
                ring_unless((0..count).take_while(|_| buffer.revert(redo)).count() > 0)?;
            }
            Action::History(walk, direction) => self.walk_history(walk, direction, count, history),
            Action::Search(direction) => self.start_search(direction),
            Action::Bell => return Err(Bell),
            Action::SetMode(mode) => {
                self.set_mode(mode);
                self.vi.enter_command_mode(&mut self.buffer);
            }
            Action::ViInsert(entering) => vi.enter_insert_mode(buffer, entering),
            Action::ViReplace => vi.replace_characters(buffer, command)?,
            Action::ViUndo => vi.undo(buffer)?,
            // These mean something only to a count or a menu, or `run` has dealt with them.
            _ => {}
        }
        Ok(())
    }

    fn operate(&mut self, operator: Operator, motion: Motion, command: Command, history: &History) -> Done {
        let took_suggestion = match (operator, motion) {
            (Operator::Move, Motion::Right | Motion::End) => self.accept_suggestion(None, history),
            (Operator::Move, Motion::WordEnd | Motion::NextWord) => {
                self.accept_suggestion(Some(command.count), history)
            }
            _ => false,
        };
        if !took_suggestion {
            let Self { buffer, vi, kills, navigator, .. } = self;
            let motion = operators::motion_under(operator, motion, vi);
            let target = navigator.target(buffer, vi.insert_start(), motion, command.count, command.character);
            operators::operate(buffer, vi, kills, operator, motion, target.ok_or(Bell)?);
        }
        Ok(())
    }

    fn type_character(&mut self, character: &[u8], count: usize) {
        self.bell |= self.typist.type_character(&mut self.buffer, &mut self.trail, character, count).is_err();
    }

    /// Types bytes for which `is_plain` held. The result is that of one key for each.
    pub fn type_plain(&mut self, run: &[u8]) {
        for word in run.split_inclusive(|&byte| byte == b' ') {
            self.start_key();
            typing::type_word(&mut self.buffer, &mut self.trail, word);
        }
    }

    /// Starts a new row of a line that the program says is not complete.
    pub fn continue_on_new_row(&mut self) {
        if self.vi.is_commanding() {
            self.vi.enter_insert_mode(&mut self.buffer, Entering::AtEnd);
        }
        self.bell |= !self.buffer.insert(b"\n");
    }

    fn repeat_change(&mut self, history: &History) -> Option<Effect> {
        let Some(change) = self.vi.start_repeat() else {
            self.bell = true;
            return None;
        };
        let effect = self.run(change, history);
        if effect.is_none() {
            self.finish_repeat();
        }
        effect
    }

    /// Types again what followed the repeated command, once the driver has done its part.
    fn finish_repeat(&mut self) {
        let Some(typed) = self.vi.take_retyping() else { return };
        for character in self.encoding().clone().characters(&typed) {
            self.type_character(character, 1);
        }
        self.vi.end_retyping(&mut self.buffer, typed);
    }
}
