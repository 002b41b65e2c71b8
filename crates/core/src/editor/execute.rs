//! Carrying out commands.
//!
//! `Executor` holds the buffer and the parts that change it. Its `run` has the one exhaustive `match` over actions, and
//! hands each to the part whose work it is. Its other methods are the jobs that need several parts at once; for a job
//! of one part, callers go to that part, which keeps its own invariants.

use super::action::{
    Action, Bell, Command, CommandKind, Completing, CursorAfterUndo, Dialect, Done, Edge, Entering, LastCommand,
    Motion, Operator, Response, SearchStyle, Walk, ring_unless,
};
use super::bindings::Bindings;
use super::completion::insert;
use super::edit::{
    Context, Grouping, KillRing, SelfInsert, case, comment, crossing, irregular, join, operators, paste, replace,
    transpose, yank,
};
use super::history::{Joining, Place, Recall, Search, Suggestions, arguments, suggestion};
use super::line::motions::Motions;
use super::line::{UndoLog, words};
use super::preset::PresetRules;
use super::resolve::State;
use super::vi::Vi;
use super::{Buffer, Effect, Typeahead, macros, rows};
use crate::config::{Mode, Setting, Settings};
use crate::error::Result;
use crate::history::{Direction, History};
use crate::keys::Key;
use std::ops::Range;
use zeroize::Zeroizing;

/// What the editor does after a command that has not failed.
pub(super) enum Next {
    ReadKey,
    /// The driver has its part to do.
    Effect(Effect),
    /// A search starts, and takes the keys that follow.
    Search(Direction, SearchStyle),
}

pub(super) type Outcome = std::result::Result<Next, Bell>;

fn ask_driver(effect: Effect) -> Outcome {
    Ok(Next::Effect(effect))
}

pub(super) struct Executor {
    pub buffer: Buffer,
    pub vi: Vi,
    pub kills: KillRing,
    pub recall: Recall,
    joining: Joining,
    last_needle: Vec<u8>,
    pub motions: Motions,
    self_insert: SelfInsert,
    pub last_command: LastCommand,
    suggestions: Suggestions,
    pub settings: Settings,
    /// The program has asked that the text between the cursor and the mark be marked.
    pub shows_region: bool,
}

impl Executor {
    pub fn new(limit: usize) -> Result<Self> {
        Ok(Self {
            buffer: Buffer::new(limit)?,
            vi: Vi::default(),
            kills: KillRing::default(),
            recall: Recall::default(),
            joining: Joining::default(),
            motions: Motions::default(),
            self_insert: SelfInsert::default(),
            last_command: LastCommand::default(),
            suggestions: Suggestions::default(),
            last_needle: Vec::new(),
            settings: Settings::default(),
            shows_region: false,
        })
    }

    pub fn preset(&self) -> &'static PresetRules {
        PresetRules::of(self.settings.preset())
    }

    /// Vi starts by inserting, even if it is the mode already.
    pub fn set_mode(&mut self, mode: Mode, bindings: &mut Bindings) {
        if mode != bindings.mode() {
            bindings.set_mode(mode);
        }
        self.vi.set_enabled(mode == Mode::Vi);
    }

    /// What the meaning of the next key depends on.
    pub fn state<'a>(&'a self, bindings: &'a Bindings, history: &History) -> State<'a> {
        State {
            bindings,
            buffer: &self.buffer,
            vi: &self.vi,
            settings: &self.settings,
            last_command: self.last_command.latest(),
            can_refind: self.motions.has_searched(),
            has_history: history.count() > 0 || history.is_partial(),
        }
    }

    /// Starts an entry from `text`, or with `may_preload` from the entry that `repeat-history` asked for.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, may_preload: bool, history: &History) {
        self.buffer.clear(self.settings.is_on(Setting::MultiRow) && !self.buffer.is_secret());
        self.buffer.reset(text, cursor);
        if may_preload && self.recall.preload(&mut self.buffer, history) {
            self.last_command.note(CommandKind::Recalled);
        }
    }

    /// Says whether the buffer has a draft that undo should be able to bring back, as its line has ended without being
    /// entered. An entry of the history first gives way to the draft behind it, unless it has been edited and is the
    /// longer of the two.
    pub fn has_draft_to_keep(&mut self, history: &History) -> bool {
        let shown = self.recall.at().and_then(|id| history.get(id));
        let is_draft_longer = self.recall.text_of(Place::Draft, history).len() > self.buffer.end();
        if is_draft_longer || shown.is_some_and(|entry| entry.text == self.buffer.text()) {
            self.recall.discard(&mut self.buffer, history);
        }
        self.preset().undo_recovers_draft && self.buffer.end() > 0 && !self.buffer.is_secret()
    }

    /// Fills the empty buffer with an abandoned draft, unless that no longer fits, and says whether it did.
    pub fn recover_draft(&mut self, text: &[u8], cursor: usize, undo: UndoLog) -> bool {
        self.buffer.reset(text, Some(cursor));
        if self.buffer.end() < text.len() {
            self.buffer.reset(b"", None);
            return false;
        }
        self.buffer.set_undo(undo);
        self.end_edit();
        true
    }

    /// Forgets the entry, and wipes what was made from it.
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
        self.joining = Joining::default();
        self.motions.forget_marks();
        if self.buffer.is_secret() {
            self.motions = Motions::default();
        }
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

    /// Starts a key, so that the last key becomes the previous one.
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
        let is_first_command = self.vi.note_command();
        if is_first_command && self.preset().first_command_forgets_undo {
            self.buffer.forget_undo();
        }
        if self.grouping() != Grouping::Insertion {
            self.buffer.begin_step();
        }
        self.self_insert.reset();
    }

    /// Whether a printable character would be inserted and nothing more.
    #[inline]
    pub fn only_inserts(&self) -> bool {
        !self.vi.is_commanding() && !self.buffer.overwrites() && !self.self_insert.is_rejecting()
    }

    /// Types a run of printable ASCII, with the same result as one key for each byte.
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

    /// Lends the parts that every command works on, and then the motions, the recall and the last search's text.
    fn parts(&mut self, command: Command) -> (Context<'_>, &mut Motions, &mut Recall, &mut Vec<u8>) {
        let Self { buffer, vi, kills, last_command, motions, recall, last_needle, settings, .. } = self;
        let context = Context { command, buffer, vi, kills, last_command, settings };
        (context, motions, recall, last_needle)
    }

    /// Lends the context and the recall to work that is no key's command. Such work follows readline's rules.
    fn parts_without_command(&mut self) -> (Context<'_>, &mut Recall) {
        let (context, _, recall, _) = self.parts(Command::once(Action::Bell, Dialect::Readline));
        (context, recall)
    }

    /// Carries out a command. An arm that returns early leaves the cursor as it is; the others go on to `end_edit`.
    pub fn run(&mut self, command: Command, bindings: &mut Bindings, history: &History) -> Outcome {
        self.vi.note_running(command);
        let (mut context, motions, recall, _) = self.parts(command);
        let context = &mut context;
        let is_about_history = matches!(command.action, Action::History(..) | Action::Search(..));
        if is_about_history && crossing::cross(context, recall.at().is_some(), motions.screen()) {
            self.end_edit();
            return Ok(Next::ReadKey);
        }
        let Context { buffer, vi, .. } = context;
        let count = command.count;
        let character = command.character.unwrap_or_default();
        let is_empty = buffer.end() == 0;
        let is_at_end = buffer.cursor() == buffer.end();
        let done = match command.action {
            // Entering, and the driver's other work
            Action::DeleteOrEnd | Action::EnterOrEnd if is_empty && !command.is_counted => {
                return ask_driver(Effect::EndOfFile);
            }
            Action::Newline | Action::RepeatHistory | Action::EnterOrEnd => return self.accept(command, b'\n'),
            Action::EndWith(byte) => return self.accept(command, byte),
            Action::Do(effect) => return ask_driver(effect),
            Action::Custom(action) => return ask_driver(Effect::Custom { action, count }),
            Action::Complete(completing) => {
                return ask_driver(Effect::Complete { list_only: completing == Completing::List });
            }
            Action::ListOrEnd { .. } if is_empty => return ask_driver(Effect::EndOfFile),
            Action::ListOrEnd { deletes: true } if !is_at_end => {
                operators::operate(context, motions, Operator::Delete, Motion::Right)
            }
            Action::ListOrEnd { .. } => return ask_driver(Effect::Complete { list_only: true }),
            Action::ListHistory => return ask_driver(Effect::ListHistory((count > 1).then_some(count))),

            // A search could show a secret, a macro could keep it, and a comment would be entered in its place.
            Action::Search(..) | Action::Record { .. } | Action::Comment if buffer.is_secret() => {
                self.end_edit();
                return Err(Bell);
            }
            Action::Comment => {
                comment::comment_out(context, command.is_counted)?;
                return ask_driver(Effect::Accept(b'\n'));
            }

            // Moving, deleting and changing
            Action::Operate(operator, motion) => self.operate(command, operator, motion, history),
            Action::DeleteNearest if is_at_end => operators::operate(context, motions, Operator::Erase, Motion::Left),
            Action::DeleteNearest | Action::DeleteOrEnd => {
                operators::operate(context, motions, Operator::Erase, Motion::Right)
            }
            Action::Region(operator) => {
                operators::operate_on_region(context, operator);
                Ok(())
            }
            Action::Recase(words, case) => case::recase_words(context, words, case),
            Action::ToggleCase => case::toggle(context),
            Action::TransposeCharacters => transpose::characters(context),
            Action::TransposeWords(words) => transpose::words(context, words),
            Action::Yank { after_cursor } => yank::yank(context, after_cursor),
            Action::YankPop => yank::pop(context),
            Action::ViReplace => replace::characters(context),
            Action::JoinRows => join::rows(context, count),

            // Typing
            Action::InsertNewline | Action::ViInsert(Entering::RowAbove | Entering::RowBelow)
                if !buffer.shows_rows() =>
            {
                Err(Bell)
            }
            Action::InsertNewline => self.start_row(count),
            Action::InsertTab => self.type_character(b"\t", count),
            Action::LiteralNext | Action::SelfInsert { overwrites: false } => {
                self.type_character(character.bytes(), count)
            }
            Action::SelfInsert { overwrites: true } => self.type_over(character.bytes(), count),

            // Marks and the selection
            Action::SetMark => {
                buffer.set_mark();
                Ok(())
            }
            Action::ExchangeMark if vi.selection().is_active() => {
                vi.selection_mut().swap_ends(buffer);
                Ok(())
            }
            Action::ExchangeMark => {
                buffer.exchange_mark();
                Ok(())
            }
            Action::ViSetMark => {
                motions.set_mark(character, buffer.cursor());
                Ok(())
            }
            Action::Visual { .. } if !vi.is_commanding() => Err(Bell),
            Action::Visual { is_linewise } => {
                vi.selection_mut().toggle(buffer.cursor(), is_linewise);
                Ok(())
            }

            // Undoing and repeating
            Action::Undo { redo: false } if is_empty && !buffer.can_undo() && !buffer.is_secret() => {
                return ask_driver(Effect::RecoverDraft);
            }
            Action::Undo { redo } => self.undo(command, redo),
            Action::Revert => {
                self.revert();
                Ok(())
            }
            Action::ViUndo => vi.undo(buffer),
            Action::ViRepeat => return self.repeat_change(command, bindings, history),
            Action::Record { on } => {
                macros::record(bindings, on)?;
                return Ok(Next::ReadKey);
            }
            Action::Replay => return Ok(macros::replay(bindings, count)?.map_or(Next::ReadKey, Next::Effect)),
            Action::Macro(index) => return Ok(macros::play(bindings, index).map_or(Next::ReadKey, Next::Effect)),
            Action::Cancel => return Err(macros::cancel(bindings)),

            // History
            Action::History(walk, direction) => self.walk(command, walk, direction, history),
            Action::Argument { last } => arguments::insert(context, last, recall, history),
            Action::ViArgument => arguments::append(context, recall, history),
            Action::JoinPrevious => self.join_previous(command, history),
            Action::Search(direction, style) => return Ok(Next::Search(direction, style)),
            Action::ForgetEntry => {
                let id = self.leave_entry(history).ok_or(Bell)?;
                return ask_driver(Effect::ForgetEntry(id));
            }

            // Modes
            Action::SetMode(mode) => {
                self.set_mode(mode, bindings);
                Ok(())
            }
            Action::ToggleOverwrite => {
                buffer.set_overwrite(!buffer.overwrites());
                Ok(())
            }
            Action::ViCommand => {
                vi.enter_command_mode(buffer);
                Ok(())
            }
            Action::ViInsert(entering) => {
                vi.enter_insert_mode(buffer, entering);
                Ok(())
            }

            Action::Bell => Err(Bell),
            // Only an open menu has a use for this key.
            Action::PreviousCompletion => Ok(()),
            // `resolve` makes these part of the next command, so they are never run.
            Action::Digit | Action::Universal | Action::Register | Action::Await(_) => Ok(()),
        };
        if done.is_err() {
            self.keep_goal_column();
        }
        self.end_edit();
        done.map(|()| Next::ReadKey)
    }

    /// Restores vi's invariants: a command-mode cursor is on a character, and an insertion starts no later than it.
    fn end_edit(&mut self) {
        self.vi.settle(&mut self.buffer);
        self.vi.extend_insertion(self.buffer.cursor());
    }

    /// As in vim, a command that fails leaves the column that Up and Down aim for.
    fn keep_goal_column(&mut self) {
        if *self.last_command.latest() == CommandKind::Other
            && let CommandKind::CrossedRow(column) = *self.last_command.previous()
        {
            self.last_command.note(CommandKind::CrossedRow(column));
        }
    }

    /// Enters the entry, with `ending` in the place of its last newline.
    fn accept(&mut self, command: Command, ending: u8) -> Outcome {
        self.recall.note_accepted(command);
        ask_driver(Effect::Accept(ending))
    }

    fn operate(&mut self, command: Command, operator: Operator, motion: Motion, history: &History) -> Done {
        if self.accept_suggestion(command, history) {
            return Ok(());
        }
        let (mut context, motions, ..) = self.parts(command);
        irregular::operate(&mut context, motions, operator, motion)
    }

    /// Starts `count` rows at the cursor, or in vi command mode after the cursor's row.
    fn start_row(&mut self, count: usize) -> Done {
        self.leave_command_mode(Entering::AtEnd);
        let indent =
            if self.settings.is_on(Setting::AutoIndent) { rows::indent_before_cursor(&self.buffer) } else { 0..0 };
        if indent.is_empty() || self.buffer.overwrites() {
            return self.type_character(b"\n", count);
        }
        let newlines = self.buffer.repeated(&[b"\n"], count.min(self.buffer.room_for_repeats(1)))?;
        let text = self.buffer.repeated(&[&newlines, &self.buffer.text()[indent.clone()]], 1)?;
        // If the row has nothing else before the cursor, its blanks move down, so that none are left behind.
        let cursor = self.buffer.cursor();
        let replaced = if indent.end == cursor { indent } else { cursor..cursor };
        self.vi.note_deleting(&self.buffer, replaced.clone());
        self.vi.extend_insertion(replaced.start);
        ring_unless(self.buffer.splice(replaced, &text))
    }

    /// Types over the text, whether or not overwriting is on.
    fn type_over(&mut self, character: &[u8], count: usize) -> Done {
        let overwrote = self.buffer.overwrites();
        self.buffer.set_overwrite(true);
        let done = self.type_character(character, count);
        self.buffer.set_overwrite(overwrote);
        done
    }

    /// Undoes or redoes as many steps as the count, and fails if there is not even one.
    fn undo(&mut self, command: Command, redo: bool) -> Done {
        self.vi.extend_insertion(0);
        self.last_command.note(CommandKind::Undid);
        let mut steps = 0;
        while steps < command.count && self.buffer.undo(redo, command.rules().cursor_after_undo) {
            steps += 1;
        }
        ring_unless(steps > 0)
    }

    /// Undoes every step.
    fn revert(&mut self) {
        while self.buffer.undo(false, CursorAfterUndo::AfterRestoredText) {}
        self.buffer.set_mark_at(0);
        let cursor = if self.vi.is_commanding() { 0 } else { self.buffer.cursor() };
        self.buffer.set_cursor(cursor);
    }

    fn walk(&mut self, command: Command, walk: Walk, direction: Direction, history: &History) -> Done {
        ring_unless(!self.vi.selection().is_active())?;
        let was_recalled = self.recall.at().is_some();
        let (mut context, _, recall, _) = self.parts(command);
        recall.walk(&mut context, walk, direction, history)?;
        // Up leaves a draft by its first row, so that is where Down comes back to.
        let is_back = was_recalled && self.recall.at().is_none() && walk != Walk::Extreme;
        if is_back && command.rules().recall_passes_rows && self.buffer.cursor() == self.buffer.end() {
            self.buffer.set_cursor(rows::row(&self.buffer, 0).end);
        }
        Ok(())
    }

    fn join_previous(&mut self, command: Command, history: &History) -> Done {
        let Self { buffer, vi, kills, last_command, settings, joining, recall, .. } = self;
        joining.join(&mut Context { command, buffer, vi, kills, last_command, settings }, recall.at(), history)
    }

    pub fn paste(&mut self, text: Zeroizing<Vec<u8>>) -> Typeahead {
        self.start_step();
        let (mut context, _) = self.parts_without_command();
        paste::as_typeahead(&mut context, text)
    }

    /// Takes the recalled or suggested entry off the screen, and gives its id.
    pub fn leave_entry(&mut self, history: &History) -> Option<u64> {
        let recalled = self.recall.discard(&mut self.buffer, history);
        recalled.or_else(|| Some(self.suggestion(history)?.0))
    }

    pub fn start_search(&mut self, direction: Direction, style: SearchStyle, history: &History) -> Search {
        self.recall.interrupt();
        let search = Search::new(direction, style, self.recall.at(), &self.buffer, &self.settings, history);
        self.end_edit();
        search
    }

    /// Has a search find another match, as the entry that it showed is gone.
    pub fn search_again(&mut self, search: &mut Search, history: &History) {
        let (mut context, recall) = self.parts_without_command();
        search.look_again(&mut context, recall, history);
    }

    /// Has a search look through entries that have only now been read.
    pub fn search_further(&mut self, search: &mut Search, history: &History) {
        let (mut context, recall) = self.parts_without_command();
        search.look_further(&mut context, recall, history);
    }

    /// Offers a key to a search, and ends the search unless it continues.
    pub fn search(&mut self, search: &mut Search, key: &Key, command: Command, history: &History) -> Response {
        let (mut context, _, recall, last_needle) = self.parts(command);
        let response = search.step(key, &mut context, recall, last_needle, history);
        if !matches!(response, Response::Continues(_)) {
            search.end(&mut context, recall, last_needle);
        }
        response
    }

    /// The suggested entry, and the rest of its text.
    pub fn suggestion<'a>(&self, history: &'a History) -> Option<(u64, &'a [u8])> {
        let is_typing = !self.vi.is_commanding() && !self.last_command.latest().is_recall();
        if is_typing && self.settings.is_on(Setting::Suggestions) {
            self.suggestions.find(&self.buffer, history)
        } else {
            None
        }
    }

    /// Accepts the suggestion if `command` moves right at the end of the entry, and says whether it did.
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

    /// Runs the last change again, for vi's `.`.
    fn repeat_change(&mut self, repeat: Command, bindings: &mut Bindings, history: &History) -> Outcome {
        let from_start = self.preset().first_typing_repeats;
        let change = self.vi.start_repeat(&self.buffer, from_start, repeat.dialect).ok_or(Bell)?;
        let is_on_selection = matches!(change.action, Action::Operate(_, Motion::Selection { .. }));
        let takes_count = repeat.is_counted && repeat.rules().repeat_takes_count && !is_on_selection;
        let Command { count, is_counted, .. } = if takes_count { repeat } else { change };
        let outcome = self.run(Command { count, is_counted, ..change }, bindings, history);
        // After an effect the driver does its part first, and the editor's next `advance` finishes the repeat.
        if !matches!(outcome, Ok(Next::Effect(_))) {
            self.finish_repeat();
        }
        outcome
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

    /// Replaces `bytes` by `text`, and says whether that fits. `cursor` counts from the start of `text`.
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
        if with.len() >= self.buffer.room() + name.len() {
            return false;
        }
        self.buffer.splice(name, with)
    }
}
