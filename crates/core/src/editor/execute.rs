//! The line, and the parts that change it. This hands each command to the part whose work it is.

use super::action::{
    Action, Bell, Command, CommandKind, CursorAfterUndo, Dialect, Done, Edge, Entering, LastCommand, Motion, Operator,
    Response, SearchStyle, Walk, ring_unless,
};
use super::bindings::Bindings;
use super::completion::insert;
use super::edit::{
    Context, Grouping, KillRing, SelfInsert, case, irregular, join, operators, paste, replace, transpose, yank,
};
use super::history::{Recall, Search, Suggestions, arguments, suggestion};
use super::line::motions::Motions;
use super::line::words;
use super::preset::PresetRules;
use super::resolve::State;
use super::vi::Vi;
use super::{Buffer, Typeahead, rows};
use crate::config::{Setting, Settings};
use crate::error::Result;
use crate::history::{Direction, History};
use crate::keys::Key;
use std::ops::Range;
use zeroize::Zeroizing;

pub(super) struct Executor {
    buffer: Buffer,
    vi: Vi,
    kills: KillRing,
    recall: Recall,
    last_needle: Vec<u8>,
    motions: Motions,
    self_insert: SelfInsert,
    last_command: LastCommand,
    suggestions: Suggestions,
    settings: Settings,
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
            suggestions: Suggestions::default(),
            last_needle: Vec::new(),
            settings: Settings::default(),
        })
    }

    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    pub fn buffer_mut(&mut self) -> &mut Buffer {
        &mut self.buffer
    }

    pub fn buffer_and_settings(&mut self) -> (&mut Buffer, &Settings) {
        (&mut self.buffer, &self.settings)
    }

    pub fn vi(&self) -> &Vi {
        &self.vi
    }

    pub fn last_command(&mut self) -> &mut LastCommand {
        &mut self.last_command
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }

    pub fn preset(&self) -> &'static PresetRules {
        PresetRules::of(self.settings.preset())
    }

    pub fn recall(&self) -> &Recall {
        &self.recall
    }

    pub fn enable_vi(&mut self, enabled: bool) {
        self.vi.set_enabled(enabled);
    }

    pub fn set_columns(&mut self, columns: usize) {
        self.motions.set_columns(columns);
    }

    /// What the meaning of the next key depends on.
    pub fn state<'a>(&'a self, bindings: &'a Bindings) -> State<'a> {
        State {
            bindings,
            buffer: &self.buffer,
            vi: &self.vi,
            settings: &self.settings,
            last_command: self.last_command.latest(),
            can_refind: self.motions.has_searched(),
        }
    }

    /// Starts a line from `text`, or if it `may_preload` from the entry that `repeat-history` asked for.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, may_preload: bool, history: &History) {
        self.buffer.clear(self.settings.is_on(Setting::MultiRow) && !self.buffer.is_secret());
        self.buffer.reset(text, cursor);
        if may_preload && self.recall.preload(&mut self.buffer, history) {
            self.last_command.note(CommandKind::Recalled);
        }
    }

    /// Forgets the line, and wipes what was made from it.
    pub fn finish(&mut self) {
        self.buffer.clear(false);
        // The mark outlasts the entry, and so does overwriting in emacs mode.
        if self.vi.is_enabled() && !self.preset().vi_overwrite_outlasts_entry {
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
        if self.preset().undoes_typing_by_words {
            Grouping::Word
        } else if self.vi.is_in_change() {
            Grouping::Insertion
        } else {
            Grouping::Stretch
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
        if self.vi.note_command() && self.preset().first_command_forgets_undo {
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

    pub fn run(&mut self, command: Command, history: &History) -> Done {
        let done = if self.accept_suggestion(command, history) { Ok(()) } else { self.edit(command, history) };
        // In vim a command that fails leaves the column that Up and Down aim for.
        if done.is_err()
            && *self.last_command.latest() == CommandKind::Other
            && let aim @ CommandKind::CrossedRow(_) = self.last_command.previous().clone()
        {
            self.last_command.note(aim);
        }
        self.settle();
        self.vi.extend_insertion(self.buffer.cursor());
        done
    }

    /// Lends the parts that a command works on, and those that only some need.
    fn parts(&mut self, command: Command) -> (Context<'_>, &mut Motions, &mut Recall, &mut Vec<u8>) {
        let Self { buffer, vi, kills, last_command, motions, recall, last_needle, settings, .. } = self;
        let context = Context { command, buffer, vi, kills, last_command, settings };
        (context, motions, recall, last_needle)
    }

    fn edit(&mut self, command: Command, history: &History) -> Done {
        if let Action::History(Walk::Step, direction) = command.action
            && self.cross_rows(direction, command.count)
        {
            return Ok(());
        }
        let (mut context, motions, recall, _) = self.parts(command);
        let (context, count) = (&mut context, command.count);
        let Context { buffer, vi, .. } = context;
        match command.action {
            Action::Operate(operator, motion) => irregular::operate(context, motions, operator, motion)?,
            Action::ListOrEnd { .. } => operators::operate(context, motions, Operator::Delete, Motion::Right)?,
            Action::DeleteOrEnd => operators::operate(context, motions, Operator::Erase, Motion::Right)?,
            Action::DeleteNearest => {
                let motion = if buffer.cursor() == buffer.end() { Motion::Left } else { Motion::Right };
                operators::operate(context, motions, Operator::Erase, motion)?;
            }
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
            Action::History(..) if vi.selection().is_active() => return Err(Bell),
            Action::History(walk, direction) => recall.walk(context, walk, direction, history)?,
            Action::LiteralNext => self.type_character(command.character.unwrap_or_default().bytes(), count)?,
            Action::SelfInsert { overwrites } => {
                let overwrote = buffer.overwrites();
                buffer.set_overwrite(overwrites || overwrote);
                let done = self.type_character(command.character.unwrap_or_default().bytes(), count);
                self.buffer.set_overwrite(overwrote);
                done?;
            }
            Action::InsertTab => self.type_character(b"\t", count)?,
            Action::InsertNewline | Action::ViInsert(Entering::RowAbove | Entering::RowBelow)
                if !buffer.shows_rows() =>
            {
                return Err(Bell);
            }
            Action::InsertNewline => self.type_character(b"\n", count)?,
            Action::JoinRows => join::rows(context, count)?,
            Action::ToggleOverwrite => buffer.set_overwrite(!buffer.overwrites()),
            Action::SetMark => buffer.set_mark(),
            Action::Visual { .. } if !vi.is_commanding() => return Err(Bell),
            Action::Visual { is_linewise } => vi.selection_mut().toggle(buffer.cursor(), is_linewise),
            Action::ExchangeMark if vi.selection().is_active() => vi.selection_mut().swap_ends(buffer),
            Action::ExchangeMark => buffer.exchange_mark(),
            Action::ViSetMark => motions.set_mark(command.character.ok_or(Bell)?, buffer.cursor()),
            Action::Undo { redo } => {
                vi.extend_insertion(0);
                context.last_command.note(CommandKind::Undid);
                ring_unless(
                    (0..count).take_while(|_| buffer.undo(redo, command.rules().cursor_after_undo)).count() > 0,
                )?;
            }
            Action::Revert => {
                while buffer.undo(false, CursorAfterUndo::AfterRestoredText) {}
                buffer.set_mark_at(0);
                buffer.set_cursor(if vi.is_commanding() { 0 } else { buffer.cursor() });
            }
            Action::ViUndo => vi.undo(buffer)?,
            Action::ViCommand => vi.enter_command_mode(buffer),
            Action::ViInsert(entering) => vi.enter_insert_mode(buffer, entering),
            Action::Bell => return Err(Bell),
            // The rest do not change the line.
            _ => {}
        }
        Ok(())
    }

    /// Moves up or down by rows, and says whether the entry has one that way.
    fn cross_rows(&mut self, direction: Direction, count: usize) -> bool {
        let Some(start) = rows::start_beyond(&self.buffer, direction == Direction::Older, count.max(1)) else {
            return false;
        };
        let column = if let CommandKind::CrossedRow(column) = *self.last_command.previous() {
            column
        } else {
            rows::column(&self.buffer)
        };
        self.buffer.set_cursor(rows::at_column(&self.buffer, start, column));
        self.last_command.note(CommandKind::CrossedRow(column));
        true
    }

    pub fn paste(&mut self, text: Zeroizing<Vec<u8>>) -> Typeahead {
        self.start_step();
        paste::as_typeahead(&mut self.parts(Command::once(Action::LiteralNext, Dialect::Readline)).0, text)
    }

    /// Takes the recalled or suggested entry off the screen, and gives its id.
    pub fn leave_entry(&mut self, history: &History) -> Option<u64> {
        let recalled = self.recall.discard(&mut self.buffer, history);
        recalled.or_else(|| Some(self.suggestion(history)?.0))
    }

    pub fn start_search(&mut self, direction: Direction, style: SearchStyle, history: &History) -> Search {
        self.recall.interrupt();
        Search::new(direction, style, self.recall.at(), &self.buffer, &self.settings, history)
    }

    pub fn search_again(&mut self, search: &mut Search, history: &History) {
        let (mut context, _, recall, _) = self.parts(Command::once(Action::ForgetEntry, Dialect::Readline));
        search.look_again(&mut context, recall, history);
    }

    pub fn search_further(&mut self, search: &mut Search, history: &History) {
        let (mut context, _, recall, _) = self.parts(Command::once(Action::Bell, Dialect::Readline));
        search.look_further(&mut context, recall, history);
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

    /// The suggested entry, and the rest of its text.
    pub fn suggestion<'a>(&self, history: &'a History) -> Option<(u64, &'a [u8])> {
        let is_typing = !self.vi.is_commanding() && !self.last_command.latest().is_recall();
        (is_typing && self.settings.is_on(Setting::Suggestions))
            .then(|| self.suggestions.find(&self.buffer, history))?
    }

    /// Moving right at the end of the entry accepts the suggestion.
    fn accept_suggestion(&mut self, command: Command, history: &History) -> bool {
        let words = match command.action {
            _ if self.last_command.previous().is_recall() => return false,
            Action::Operate(Operator::Move, Motion::Right | Motion::End) => None,
            Action::Operate(Operator::Move, Motion::Word(words, edge)) if edge != Edge::Previous => {
                Some((words, command.count))
            }
            _ => return false,
        };
        let Some((_, rest)) = self.suggestion(history) else { return false };
        suggestion::accept(&mut self.buffer, rest, words);
        true
    }

    /// Starts each row with the comment mark; or, if it does already and this `toggles`, takes that away.
    pub fn comment_out(&mut self, toggles: bool) -> Done {
        let (comment, text) = (self.settings.text(Setting::CommentBegin), self.buffer.text());
        let removes = toggles && text.starts_with(comment);
        let rows = || text.split(|&byte| byte == b'\n' && self.buffer.has_rows());
        let added: &[u8] = if removes { b"" } else { comment };
        let mut changed =
            self.buffer.allocate(added.len().saturating_mul(rows().count()).saturating_add(text.len() + 1))?;
        for row in rows() {
            changed.extend_from_slice(added);
            changed.extend_from_slice(if removes { row.strip_prefix(comment).unwrap_or(row) } else { row });
            changed.push(b'\n');
        }
        changed.pop();
        ring_unless(self.buffer.replace_all(&changed))
    }

    pub fn end_selection(&mut self) {
        self.vi.selection_mut().end();
    }

    pub fn escape_pressed(&mut self) {
        self.vi.escape_pressed(&mut self.buffer);
    }

    pub fn resolve_escape(&mut self, began_key: bool) {
        self.vi.resolve_escape(&mut self.buffer, began_key);
    }

    pub fn start_repeat(&mut self, dialect: Dialect) -> Option<Command> {
        self.vi.start_repeat(&self.buffer, self.preset().first_typing_repeats, dialect)
    }

    /// Types again what followed the command that vi's `.` repeated.
    pub fn finish_repeat(&mut self) {
        let Some(typed) = self.vi.take_retyping() else { return };
        self.self_insert.set_grouping(self.grouping());
        let cursor = self.buffer.cursor();
        self.buffer.splice(words::left(&self.buffer, cursor, typed.rubbed_out)..cursor, b"");
        self.vi.extend_insertion(self.buffer.cursor());
        self.self_insert.type_text(&mut self.buffer, &mut self.last_command, &typed.text);
        self.vi.end_retyping(&mut self.buffer, typed);
    }

    pub fn leave_command_mode(&mut self, entering: Entering) {
        if self.vi.is_commanding() {
            self.vi.enter_insert_mode(&mut self.buffer, entering);
        }
    }

    /// Replaces `bytes` by `text`, where the cursor then counts from. Says whether it fits.
    pub fn replace(&mut self, bytes: Range<usize>, text: &[u8], cursor: Option<usize>) -> bool {
        self.buffer.begin_step();
        self.vi.checkpoint(&self.buffer);
        if !self.buffer.splice(bytes.clone(), text) {
            return false;
        }
        self.last_command.note(CommandKind::Other);
        self.vi.extend_insertion(0);
        let cursor = self.buffer.encoding().floor(text, cursor.unwrap_or(text.len()));
        self.vi.place(&mut self.buffer, bytes.start + cursor);
        true
    }

    pub fn replace_file_name(&mut self, with: &[u8]) -> bool {
        let name = insert::file_name(&self.buffer);
        self.vi.extend_insertion(name.start + with.len());
        with.len() < self.buffer.room() + name.len() && self.buffer.splice(name, with)
    }
}
