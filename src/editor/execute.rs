//! The line, and the parts that change it. This hands each command to the part whose work it is.

use super::Buffer;
use super::action::{
    Action, Bell, Command, CommandKind, Dialect, Done, Edge, Entering, LastCommand, Motion, Operator, Response,
    SearchStyle, Walk, ring_unless,
};
use super::completion::insert;
use super::edit::{Context, Grouping, KillRing, SelfInsert, case, operators, replace, transpose, yank};
use super::history::{Recall, Search, arguments, suggestion};
use super::line::motions::{self, Motions};
use super::vi::Vi;
use crate::error::Result;
use crate::history::{Direction, History};
use crate::keys::Key;

pub(super) struct Executor {
    buffer: Buffer,
    vi: Vi,
    kills: KillRing,
    recall: Recall,
    last_needle: Vec<u8>,
    motions: Motions,
    self_insert: SelfInsert,
    last_command: LastCommand,
    /// The program lets a line have several rows.
    multiline: bool,
    /// Decides the steps of undo, `~`, and a search for a character that runs out.
    preset_dialect: Dialect,
}

impl Executor {
    pub fn new(limit: usize) -> Result<Self> {
        Ok(Self {
            buffer: Buffer::new(limit)?,
            vi: Vi::default(),
            kills: KillRing::default(),
            recall: Recall::default(),
            motions: Motions::default(),
            self_insert: SelfInsert::default(),
            last_command: LastCommand::default(),
            multiline: false,
            last_needle: Vec::new(),
            preset_dialect: Dialect::Libtecla,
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

    pub fn last_command(&mut self) -> &mut LastCommand {
        &mut self.last_command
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

    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.preset_dialect = dialect;
    }

    pub fn can_refind(&self) -> bool {
        self.motions.has_searched()
    }

    /// Starts a line from `text`, or from the entry that `repeat-history` asked for.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, history: &History) {
        self.buffer.reset(text, cursor);
        if self.recall.preload(&mut self.buffer, history) {
            self.last_command.note(CommandKind::Recalled);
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
        self.last_command.note(CommandKind::Other);
        self.self_insert.reset();
        self.recall.stop();
        self.motions.forget_marks();
        if self.buffer.is_secret() {
            self.motions = Motions::default();
        }
    }

    pub fn note_accepted(&mut self, command: Command) {
        self.recall.note_accepted(command);
    }

    fn grouping(&self) -> Grouping {
        match (self.preset_dialect != Dialect::Libtecla, self.vi.is_in_change()) {
            (false, _) => Grouping::Word,
            (true, false) => Grouping::Stretch,
            (true, true) => Grouping::Insertion,
        }
    }

    pub fn start_key(&mut self) {
        self.last_command.start_key();
        self.self_insert.set_grouping(self.grouping());
        if *self.last_command.previous() != CommandKind::Recalled {
            self.recall.interrupt();
        }
    }

    /// Starts a key that is a step of undo by itself.
    pub fn start_step(&mut self) {
        self.start_key();
        if self.vi.note_command() && self.preset_dialect != Dialect::Libtecla {
            self.buffer.forget_undo();
        }
        if self.grouping() != Grouping::Insertion {
            self.buffer.begin_step();
        }
        self.self_insert.reset();
    }

    pub fn note_running(&mut self, command: Command) {
        self.vi.note_running(command);
    }

    /// Puts the cursor back on a character, if vi's command mode wants that.
    pub fn settle(&mut self) {
        self.vi.settle(&mut self.buffer);
    }

    /// Whether a printable character would be inserted and nothing more.
    #[inline]
    pub fn only_inserts(&self) -> bool {
        !self.vi.is_commanding() && !self.buffer.overwrites() && !self.self_insert.is_rejecting()
    }

    pub fn type_plain(&mut self, run: &[u8]) {
        let (fitting, dropped) = run.split_at(run.len().min(self.buffer.room()));
        if !fitting.is_empty() {
            self.buffer.insert_ahead(fitting);
        }
        for word in fitting.split_inclusive(|&byte| byte == b' ') {
            self.start_key();
            self.self_insert.type_word(&mut self.buffer, &mut self.last_command, word);
        }
        for byte in dropped {
            self.start_key();
            let _ = self.type_character(&[*byte], 0);
        }
    }

    pub fn type_character(&mut self, character: &[u8], count: usize) -> Done {
        self.self_insert.type_character(&mut self.buffer, &mut self.last_command, character, count)
    }

    /// With `suggests`, moving right at the end of the line accepts the suggestion.
    pub fn run(&mut self, command: Command, history: &History, suggests: bool) -> Done {
        let done =
            if suggests && self.accept_suggestion(command, history) { Ok(()) } else { self.edit(command, history) };
        self.settle();
        self.vi.extend_insertion(self.buffer.cursor());
        done
    }

    /// Lends the parts that a command works on, and those that only some need.
    fn parts(&mut self, command: Command) -> (Context<'_>, &mut Motions, &mut Recall, &mut Vec<u8>) {
        let Self { buffer, vi, kills, last_command, motions, recall, last_needle, .. } = self;
        let context = Context { command, buffer, vi, kills, last_command, preset_dialect: self.preset_dialect };
        (context, motions, recall, last_needle)
    }

    fn edit(&mut self, command: Command, history: &History) -> Done {
        if let Action::History(Walk::Step, direction) = command.action
            && self.cross_row(direction)
        {
            return Ok(());
        }
        let (mut context, motions, recall, _) = self.parts(command);
        let (context, count) = (&mut context, command.count);
        let Context { buffer, vi, .. } = context;
        match command.action {
            Action::Operate(operator, motion) => operators::operate(context, motions, operator, motion)?,
            Action::ListOrEnd { .. } => operators::operate(context, motions, Operator::Delete, Motion::Right)?,
            Action::DeleteOrEnd => operators::operate(context, motions, Operator::Erase, Motion::Right)?,
            Action::Region(operator) => operators::operate_on_region(context, operator),
            Action::Recase(words, case) => case::recase_words(context, words, case)?,
            Action::ToggleCase => case::toggle(context)?,
            Action::TransposeCharacters => transpose::characters(context)?,
            Action::TransposeWords(words) => transpose::words(context, words)?,
            Action::Yank { after_cursor } => yank::yank(context, after_cursor)?,
            Action::YankPop => yank::pop(context)?,
            Action::ViReplace => replace::characters(context)?,
            Action::Argument { last } => arguments::insert(context, last, recall, history)?,
            Action::ViArgument => arguments::append(context, recall, history)?,
            Action::History(walk, direction) => recall.walk(context, walk, direction, history)?,
            Action::LiteralNext => self.type_character(command.character.unwrap_or_default().bytes(), count)?,
            Action::InsertTab => self.type_character(b"\t", count)?,
            Action::ToggleOverwrite => buffer.set_overwrite(!buffer.overwrites()),
            Action::SetMark => buffer.set_mark(),
            Action::ExchangeMark => buffer.exchange_mark(),
            Action::ViSetMark => motions.set_mark(command.character.ok_or(Bell)?, buffer.cursor()),
            Action::Undo { redo } => {
                vi.extend_insertion(0);
                ring_unless((0..count).take_while(|_| buffer.undo(redo, command.is_libteclas())).count() > 0)?;
            }
            Action::Revert => {
                while buffer.undo(false, false) {}
                buffer.set_mark_at(0);
                buffer.set_cursor(if vi.is_commanding() { 0 } else { buffer.cursor() });
            }
            Action::ViUndo => vi.undo(buffer)?,
            Action::SetMode(_) if !command.is_libteclas() => {}
            Action::SetMode(_) | Action::ViCommand => vi.enter_command_mode(buffer),
            Action::ViInsert(entering) => vi.enter_insert_mode(buffer, entering),
            Action::Bell => return Err(Bell),
            // The rest do not change the line.
            _ => {}
        }
        Ok(())
    }

    /// Moves to the row above or below, and says whether the line has one.
    fn cross_row(&mut self, direction: Direction) -> bool {
        let place = self.multiline.then(|| motions::adjacent_row(&self.buffer, direction == Direction::Older));
        place.flatten().map(|at| self.buffer.set_cursor(at)).is_some()
    }

    pub fn start_search(&mut self, direction: Direction, style: SearchStyle, smart_case: bool) -> Search {
        self.recall.interrupt();
        Search::new(direction, style, smart_case, self.recall.at(), &self.buffer)
    }

    /// Offers a key to a search, and gives the search back unless that has ended it.
    pub fn search(
        &mut self,
        mut search: Search,
        key: &Key,
        command: Command,
        history: &History,
    ) -> (Response, Option<Search>) {
        let (mut context, _, recall, last_needle) = self.parts(command);
        let response = search.step(key, &mut context, recall, last_needle, history);
        if let Response::Continues(_) = response {
            return (response, Some(search));
        }
        search.end(&mut context, recall, last_needle);
        (response, None)
    }

    pub fn suggestion<'a>(&self, history: &'a History) -> Option<&'a [u8]> {
        let is_typing = !self.vi.is_commanding() && !self.last_command.latest().is_recall();
        is_typing.then(|| suggestion::find(&self.buffer, history))?
    }

    fn accept_suggestion(&mut self, command: Command, history: &History) -> bool {
        let words = match command.action {
            _ if self.last_command.previous().is_recall() => return false,
            Action::Operate(Operator::Move, Motion::Right | Motion::End) => None,
            Action::Operate(Operator::Move, Motion::Word(words, edge)) if edge != Edge::Previous => {
                Some((words, command.count))
            }
            _ => return false,
        };
        let Some(rest) = self.suggestion(history) else { return false };
        suggestion::accept(&mut self.buffer, rest, words);
        true
    }

    /// Starts the line with `comment`; or, if it does already and this `toggles`, takes that away.
    pub fn comment_out(&mut self, comment: &[u8], toggles: bool) -> Done {
        let removes = toggles && self.buffer.text().starts_with(comment);
        ring_unless(if removes { self.buffer.splice(0..comment.len(), b"") } else { self.buffer.splice(0..0, comment) })
    }

    pub fn escape_pressed(&mut self) {
        self.vi.escape_pressed(&mut self.buffer);
    }

    pub fn resolve_escape(&mut self, began_key: bool) {
        self.vi.resolve_escape(&mut self.buffer, began_key);
    }

    pub fn start_repeat(&mut self) -> Option<Command> {
        self.vi.start_repeat(self.preset_dialect != Dialect::Libtecla)
    }

    /// Types again what followed the command that vi's `.` repeated.
    pub fn finish_repeat(&mut self) {
        let Some(typed) = self.vi.take_retyping() else { return };
        self.self_insert.set_grouping(self.grouping());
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
        self.last_command.note(CommandKind::Other);
        self.vi.extend_insertion(0);
        let cursor = self.buffer.encoding().floor(text, cursor.unwrap_or(text.len()));
        self.vi.place(&mut self.buffer, cursor);
        true
    }

    pub fn replace_file_name(&mut self, with: &[u8]) -> bool {
        let name = insert::file_name(&self.buffer);
        self.vi.extend_insertion(name.start + with.len());
        with.len() < self.buffer.room() + name.len() && self.buffer.splice(name, with)
    }
}
