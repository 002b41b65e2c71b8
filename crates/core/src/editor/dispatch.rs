//! The editor as the driver sees it.
//!
//! The driver pushes bytes into the bindings, and calls `advance` until that has no effect left to give. Each key is
//! first offered to an open search, menu or page of help. If none takes it, `resolve` says what it means, and the
//! `Executor` runs the command. A command that is ready, and rows that wait, come before any new key.

use super::action::{Action, Bell, Command, Dialect, Entering, Response, Topic, Walk};
use super::bindings::Bindings;
use super::completer::Completer;
use super::completion::{CompletionSettings, Menu, insert};
use super::execute::{Executor, Next};
use super::handover::Handover;
use super::help::{self, Audience, Pager};
use super::history::Search;
use super::line::UndoLog;
use super::pending::{Count, Pending};
use super::resolve::{BoundKey, Meaning, resolve};
use super::{Appearance, Buffer, Effect, Outside, Overlay, Trail};
use crate::config::{Configurable, Directive, Mode, Setting, Settings};
use crate::display::Size;
use crate::error::{Error, Result};
use crate::history::{Direction, History, Membership, Privacy};
use crate::keys::{ActionId, Binding, Chord, ESC, Expecting, Key, KeymapName, Origin};
use crate::text::{Encoding, memory};
use std::ops::Range;
use zeroize::Zeroizing;

pub struct Editor {
    /// The executor and the bindings are boxed, as they are large and an editor may be made on a small stack.
    executor: Box<Executor>,
    bindings: Box<Bindings>,
    pending: Pending,
    handover: Handover,
    /// A key of a search that waits for the rest of the history to be read.
    held_key: Option<Key>,
    latest_key: BoundKey,
    trail: Trail,
    bell: bool,
    /// How many keys, commands and results from outside have been acted on.
    steps: u64,
    size: Size,
}

impl Configurable for Editor {
    fn apply(&mut self, directive: Directive, origin: Origin) -> Result<()> {
        match directive {
            Directive::Bind { keys, action } => self.bind(origin, &keys, action.as_deref())?,
            Directive::BindInKeymap { keymap, keys, target, file } => {
                self.bindings.bind_from_inputrc(
                    keymap,
                    Chord::typed(&keys, self.executor.buffer.encoding()),
                    target,
                    file,
                )?;
            }
            Directive::BindInProgramsKeymap { .. } => return Err(Error::invalid("The program has no keymaps")),
            Directive::EditMode(mode) => self.executor.set_mode(mode, &mut self.bindings),
            Directive::Preset(preset) => {
                self.bindings.set_preset(preset);
                self.settings_mut().start_from(preset);
            }
            Directive::Set { name, value } => self.settings_mut().set(&name, value, origin)?,
        }
        Ok(())
    }

    fn start_afresh(&mut self, mode: Mode) {
        self.bindings.start_afresh(mode);
        self.executor.set_mode(mode, &mut self.bindings);
        self.settings_mut().forget_choices();
    }

    fn settings(&self) -> &Settings {
        &self.executor.settings
    }

    fn mode(&self) -> Mode {
        self.bindings.mode()
    }

    fn encoding(&self) -> &Encoding {
        self.buffer().encoding()
    }
}

impl Editor {
    /// An editor for lines of up to `limit` bytes.
    pub fn new(limit: usize) -> Result<Self> {
        Ok(Self {
            executor: memory::on_heap(|| Executor::new(limit))?,
            bindings: Box::default(),
            pending: Pending::Nothing,
            handover: Handover::default(),
            held_key: None,
            latest_key: BoundKey::default(),
            trail: Trail::default(),
            bell: false,
            steps: 0,
            size: Size::default(),
        })
    }

    pub fn buffer(&self) -> &Buffer {
        &self.executor.buffer
    }

    /// From outside the editor, only the buffer's settings can be changed, not its text.
    pub fn buffer_mut(&mut self) -> &mut Buffer {
        &mut self.executor.buffer
    }

    pub fn bindings(&mut self) -> &mut Bindings {
        &mut self.bindings
    }

    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.executor.settings
    }

    pub fn handover(&mut self) -> &mut Handover {
        &mut self.handover
    }

    pub fn privacy(&self) -> Privacy<'_> {
        let (settings, encoding) = (self.settings(), self.encoding());
        Privacy {
            heeds_space: settings.is_on(Setting::IgnoreSpace),
            patterns: settings.patterns(Setting::HistoryIgnore),
            encoding,
        }
    }

    /// Safe in a signal handler.
    pub fn appearance(&self) -> Appearance {
        Appearance::new(self.buffer(), &self.pending, self.steps, self.bindings.decoder().unfinished())
    }

    /// Lowers the limits on a paste, on an entry and on undo.
    pub fn limit_memory(&mut self, bytes: usize) {
        self.executor.buffer.set_allowance(bytes);
        self.bindings.decoder_mut().limit_pastes(bytes);
    }

    pub fn ring_bell(&mut self) {
        self.bell = true;
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.pending, Pending::Search(_))
    }

    /// Whether a key has failed, even if the user has switched the bell off. Asking resets it.
    pub fn take_failure(&mut self) -> bool {
        std::mem::take(&mut self.bell)
    }

    /// Whether the bell should ring. Asking resets it.
    pub fn take_bell(&mut self) -> bool {
        self.take_failure() && self.settings().rings_bell()
    }

    /// Binds keys in teclarc notation to an action, or with no action unbinds them.
    pub fn bind(&mut self, origin: Origin, keys: &[u8], action: Option<&[u8]>) -> Result<()> {
        self.bindings.bind(origin, keys, action, self.executor.buffer.encoding())
    }

    /// Starts an entry from `text`, with the cursor at byte `cursor` or at the end.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, history: &History) {
        self.finish();
        self.executor.begin(text, cursor, !self.handover.has_typeahead(), history);
        if self.buffer().is_secret() {
            self.bindings.decoder_mut().macros().stop_recording(false);
        }
    }

    /// For a line that has ended without being entered: takes out its text, cursor and undo, if they are worth keeping.
    pub fn give_up_draft(&mut self, history: &History) -> Option<(Zeroizing<Vec<u8>>, usize, UndoLog)> {
        self.executor.has_draft_to_keep(history).then(|| self.executor.buffer.take_all())
    }

    pub fn recover_draft(&mut self, text: &[u8], cursor: usize, undo: UndoLog) {
        self.bell |= !self.executor.recover_draft(text, cursor, undo);
    }

    /// Forgets the entry, and wipes what was made from it.
    pub fn finish(&mut self) {
        self.executor.finish();
        self.pending = Pending::Nothing;
        self.held_key = None;
        self.trail = Trail::default();
        self.handover.forget_line();
        if self.buffer().is_secret() {
            self.bindings.decoder_mut().wipe();
        }
    }

    /// Drops keys that were received and not yet acted on.
    pub fn discard_input(&mut self) {
        self.bindings.decoder_mut().reset();
    }

    /// Whether `byte` would only be inserted, so that it can go to `type_plain` with others.
    #[inline]
    pub fn is_plain(&self, byte: u8) -> bool {
        self.bindings.is_plain(self.keymap(), byte)
            && matches!(self.pending, Pending::Nothing)
            && self.executor.only_inserts()
    }

    /// Types bytes for which `is_plain` held. The result is that of one key for each.
    pub fn type_plain(&mut self, run: &[u8]) {
        self.handover.forget_line();
        self.executor.type_plain(run);
        if !run.is_empty() {
            self.trail.note_text();
        }
    }

    /// Whether rows or a macro are waiting, so that there is work to do without a key.
    pub fn has_work(&self) -> bool {
        self.handover.has_typeahead() || self.bindings.decoder().has_work()
    }

    /// Typed text that is shown, but may yet turn out to start a binding such as `jk`; or a paste that has stalled.
    pub fn tentative_text(&self) -> Vec<u8> {
        if let Some(paste) = self.bindings.decoder().stalled_paste() {
            return self.last_rows(&paste).to_vec();
        }
        let is_typing = matches!(self.pending, Pending::Nothing) && !self.executor.vi.is_commanding();
        if is_typing { self.bindings.decoder().tentative() } else { Vec::new() }
    }

    /// The end of `text`, in at most two thirds of the screen, so that a notice above it stays in sight.
    fn last_rows<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        let rows = (self.size.rows / 3).max(1);
        let by_newlines = memchr::memrchr_iter(b'\n', text).nth(rows).map_or(0, |newline| newline + 1);
        let by_length = self.encoding().floor(text, text.len().saturating_sub(rows * self.size.columns));
        &text[by_newlines.max(by_length)..]
    }

    /// The keymap of the present mode.
    pub fn keymap(&self) -> KeymapName {
        self.executor.vi.keymap()
    }

    /// Acts on the keys received so far, until one needs the outside world.
    pub fn advance(&mut self, history: &History) -> Option<Effect> {
        self.executor.finish_repeat();
        loop {
            let effect = if let Pending::Ready(_) = self.pending {
                self.resume(history)
            } else if let Some(key) = self.held_key.take() {
                self.handle(key, history)
            } else if self.handover.has_typeahead() {
                let effect = self.handover.type_ahead(&mut self.executor.buffer);
                self.executor.vi.settle(&mut self.executor.buffer);
                effect
            } else {
                let expecting = self.expecting();
                let key = self.bindings.next_key(self.executor.buffer.encoding(), expecting)?;
                if self.is_searching() && history.is_partial() && Search::depends_on_match(&key) {
                    self.held_key = Some(key);
                    return Some(Effect::ReadHistory { all: true });
                }
                self.handle(key, history)
            };
            if effect.is_some() {
                return effect;
            }
        }
    }

    /// Runs an action that the program has called, as if `key` were bound to it. After an effect, call `resume`.
    pub fn call(&mut self, action: ActionId, count: Option<i32>, key: u8, history: &History) -> Option<Effect> {
        // The key that ran the program's function must not come between this action and the one before.
        if matches!(self.latest_key.action, Some(Action::Custom(_))) {
            self.executor.last_command.take_back_key();
        }
        if let Some(count) = count {
            self.pending = Pending::Count(Count::of(count));
        }
        let (binding, trail) = (Binding { action, origin: Origin::Mode }, self.trail);
        let key = Key::Bound { binding, first: ESC, last: key, is_arrow: false, vertical: None, is_meta: false };
        let effect = self.handle(key, history);
        self.trail = trail;
        effect
    }

    /// Runs the command that was waiting for an effect, if there is one. Unlike `advance`, it takes no key.
    pub fn resume(&mut self, history: &History) -> Option<Effect> {
        let Pending::Ready(command) = self.pending else { return None };
        self.pending = Pending::Nothing;
        self.run(command, history)
    }

    /// Whether the cursor should have the shape of vi's command mode, or `None` if it should keep the terminal's own.
    pub fn has_command_cursor(&self) -> Option<bool> {
        let is_shaped = self.keymap() != KeymapName::Emacs && self.settings().is_on(Setting::CursorShape);
        is_shaped.then(|| self.keymap() == KeymapName::ViCommand)
    }

    pub fn trail(&self) -> &Trail {
        &self.trail
    }

    pub fn outside(&mut self) -> Outside<'_> {
        Outside::new(&mut self.executor, &mut self.pending)
    }

    fn menu_has_keys(&self) -> bool {
        matches!(self.pending, Pending::Menu(_)) && Menu::has_keys(self.completion_settings())
    }

    fn expecting(&self) -> Expecting {
        let (keymap, is_vi) = (self.keymap(), self.executor.vi.is_enabled());
        let is_paging = matches!(self.pending, Pending::Help(_));
        Expecting {
            keymap: if is_vi && (self.is_searching() || is_paging) { KeymapName::ViInsert } else { keymap },
            literal: matches!(self.pending, Pending::Character(_)),
            digits: self.pending.is_counting(),
            escape_closes: is_paging
                || self.menu_has_keys()
                || matches!(&self.pending, Pending::Search(search) if is_vi || search.ends_at_escape()),
            timeout: self.settings().key_timeout(),
        }
    }

    fn handle(&mut self, key: Key, history: &History) -> Option<Effect> {
        self.steps += 1;
        self.executor.vi.resolve_escape(&mut self.executor.buffer, key == Key::NotEscape);
        self.handover.forget_line();
        if let Pending::Refusal(_) = self.pending {
            self.pending = Pending::Nothing;
        }
        if let (Pending::Search(_), Key::Bound { binding, .. }) = (&self.pending, &key)
            && self.bindings.command(binding.action).action == Action::ForgetEntry
        {
            return self.forget_match(history);
        }
        if self.offer_to_pending(&key, history) {
            return None;
        }
        let action = if let Key::Bound { binding, .. } = key { Some(binding.action) } else { None };
        let resolved = resolve(key, &self.executor.state(&self.bindings, history), &mut self.pending);
        match (&resolved.meaning, action) {
            (&Meaning::Run(command), Some(action)) => self.trail.note_command(action, command),
            (Meaning::Type { .. } | Meaning::Paste(_), _) => self.trail.note_text(),
            _ => {}
        }
        if let Some(bound_key) = resolved.bound_key {
            self.latest_key = bound_key;
        }
        if resolved.ends_selection {
            self.executor.vi.selection_mut().end();
        }
        if resolved.leaves_insert_mode {
            self.executor.vi.escape_pressed(&mut self.executor.buffer);
        }
        let effect = self.follow(resolved.meaning, history)?;
        if resolved.may_be_fragment && effect.is_drastic() {
            return None;
        }
        Some(effect)
    }

    /// Does what a key has been found to mean.
    fn follow(&mut self, meaning: Meaning, history: &History) -> Option<Effect> {
        match meaning {
            Meaning::Nothing => {}
            Meaning::Escape => {
                if self.executor.vi.is_commanding() {
                    self.drop_arguments();
                    self.executor.vi.settle(&mut self.executor.buffer);
                }
                self.executor.vi.escape_pressed(&mut self.executor.buffer);
            }
            Meaning::Unbound => {
                self.executor.start_key();
                self.drop_arguments();
                self.bell = true;
            }
            Meaning::Effect(effect) => return Some(effect),
            Meaning::Paste(text) => {
                self.executor.vi.settle(&mut self.executor.buffer);
                self.pending = Pending::Nothing;
                let typeahead = self.executor.paste(text);
                self.handover.add_typeahead(typeahead);
            }
            Meaning::Type { character, count } => {
                self.executor.start_key();
                let done = self.executor.type_character(character.bytes(), count);
                self.bell |= done.is_err();
            }
            Meaning::AddToCount(key) => self.add_to_count(key),
            Meaning::MultiplyCount => self.pending.multiply_count(),
            Meaning::AwaitCommand(count) => self.pending = Pending::Count(count),
            Meaning::AwaitMotion(operator, command) => {
                self.pending = Pending::Motion(operator, command, Count::default())
            }
            Meaning::AwaitCharacter(command) => self.pending = Pending::Character(command),
            Meaning::UnknownRegister => self.bell = true,
            Meaning::Run(command) => return self.start(command, history),
        }
        None
    }

    /// Offers a key to the search, the menu or the pager, and says whether it was used up.
    fn offer_to_pending(&mut self, key: &Key, history: &History) -> bool {
        let (is_menu, is_searching) = (matches!(self.pending, Pending::Menu(_)), self.is_searching());
        if !self.pending.takes_keys() {
            return false;
        }
        let command = match *key {
            // An Escape with a key on its heels is vi's, and keeps the match.
            Key::Escape if is_menu && !(self.menu_has_keys() && self.bindings.decoder().is_lone_escape()) => {
                if self.executor.vi.is_enabled() {
                    self.pending = Pending::Nothing;
                }
                return false;
            }
            Key::NotEscape | Key::Stalled(_) => return false,
            Key::Bound { binding, .. } => self.bindings.command(binding.action),
            // Any other key names no action, so what is open goes by the key alone.
            _ => Command::once(Action::Bell, Dialect::Libtecla),
        };
        let response = match &mut self.pending {
            Pending::Search(search) => self.executor.search(search, key, command, history),
            Pending::Menu(menu) => {
                let settings = CompletionSettings::new(&self.executor.settings, false);
                menu.step(key, command.action, settings, self.size, &mut self.executor.buffer)
            }
            Pending::Help(pager) => pager.step(key, command.action, self.size, self.executor.buffer.encoding()),
            _ => return false,
        };
        if !matches!(response, Response::Continues(_)) {
            self.pending = Pending::Nothing;
        }
        self.bell |= matches!(response, Response::Continues(Err(_)));
        if *key == Key::Escape && !is_searching {
            self.bindings.decoder_mut().drop_escape();
        }
        !matches!(response, Response::Yields)
    }

    /// Forgets a waiting operator or count.
    fn drop_arguments(&mut self) {
        if matches!(self.pending, Pending::Motion(..))
            || (matches!(self.pending, Pending::Count(_)) && !self.executor.preset().count_outlasts_idle_key)
        {
            self.pending = Pending::Nothing;
        }
    }

    fn add_to_count(&mut self, key: u8) {
        if self.executor.preset().count_is_a_command {
            self.executor.start_key();
        }
        self.pending.add_to_count(key);
    }

    /// Runs a command. One that looks through the history first has the file read, as far as it needs.
    fn start(&mut self, command: Command, history: &History) -> Option<Effect> {
        if let Some(reading) = self.reading_for(command, history) {
            self.pending = Pending::Ready(command);
            return Some(reading);
        }
        self.run(command, history)
    }

    /// The reading of the history file that must come before `command`, if any.
    fn reading_for(&self, command: Command, history: &History) -> Option<Effect> {
        if !history.has_file() {
            return None;
        }
        let recall = &self.executor.recall;
        let all = match command.action {
            Action::History(Walk::Step, Direction::Older)
                if history.is_partial() && !recall.can_step(command.count, history) =>
            {
                true
            }
            Action::History(Walk::Step, _) if recall.at().is_some() => return None,
            Action::History(Walk::Step, _) => false,
            // A search starts on the newest entries, and looks again as older ones are read.
            Action::Search(..) => false,
            Action::History(..) | Action::ForgetEntry | Action::JoinPrevious => true,
            _ => return None,
        };
        Some(Effect::ReadHistory { all })
    }

    /// Forgets the entry that a search has found.
    fn forget_match(&mut self, history: &History) -> Option<Effect> {
        let has_match = self.executor.recall.at().is_some();
        let id = if has_match { self.executor.leave_entry(history) } else { None };
        self.bell |= id.is_none();
        id.map(Effect::ForgetEntry)
    }

    /// Lets an open search look again, now that older entries have been read.
    pub fn note_more_history(&mut self, history: &History) {
        self.steps += 1;
        if let Pending::Search(search) = &mut self.pending {
            self.executor.search_further(search, history);
        }
    }

    /// Lets an open search find another match, now that its entry has been forgotten.
    pub fn note_forgotten(&mut self, history: &History) {
        self.steps += 1;
        if let Pending::Search(search) = &mut self.pending {
            self.executor.search_again(search, history);
        }
    }

    fn run(&mut self, command: Command, history: &History) -> Option<Effect> {
        self.steps += 1;
        self.executor.start_step();
        match self.executor.run(command, &mut self.bindings, history) {
            Ok(Next::ReadKey) => {}
            Ok(Next::Effect(effect)) => return Some(effect),
            Ok(Next::Search(direction, style)) => {
                self.pending = Pending::Search(self.executor.start_search(direction, style, history))
            }
            Err(Bell) => self.bell = true,
        }
        None
    }

    /// Replaces part of the text on someone else's behalf, and says whether that fits.
    pub fn replace(&mut self, bytes: Range<usize>, text: &[u8], cursor: Option<usize>) -> bool {
        let fits = self.executor.replace(bytes, text, cursor);
        if fits && self.pending.takes_keys() {
            self.pending = Pending::Nothing;
        }
        fits
    }

    /// The end of the next line that the program should be asked about: the first, or a longer one.
    pub fn next_cut(&mut self, is_first: bool) -> Option<usize> {
        self.handover.next_cut(&self.executor.buffer, is_first)
    }

    /// Whether the entry is too long for the program. If so, the user is told why.
    pub fn refuses(&mut self) -> bool {
        let Some(reason) = self.handover.refusal(&mut self.executor.buffer) else { return false };
        self.pending = Pending::Refusal(reason);
        self.bell = true;
        true
    }

    /// Leaves only the entry's first line. The rest waits as rows of that entry, or with none for editing.
    pub fn cut(&mut self, membership: Option<Membership>) {
        self.handover.cut(&mut self.executor.buffer, membership);
    }

    /// Starts a new row, because the program says that the line is not complete.
    pub fn continue_on_new_row(&mut self) {
        self.handover.forget_line();
        self.executor.leave_command_mode(Entering::AtEnd);
        let fits = self.executor.buffer.insert(b"\n");
        self.bell |= !fits;
    }

    pub fn completion_settings(&self) -> CompletionSettings<'_> {
        CompletionSettings::new(self.settings(), self.latest_key.is_programs)
            .with_hidden_line(self.buffer().is_secret())
    }

    pub fn completer(&mut self) -> Completer<'_> {
        self.steps += 1;
        Completer::new(&mut self.executor, &mut self.pending, &mut self.bell, self.latest_key)
    }

    /// The file name before the cursor.
    pub fn file_name(&self) -> &[u8] {
        &self.buffer().text()[insert::file_name(self.buffer())]
    }

    pub fn show_help(&mut self, topic: Topic, audience: Audience) -> Result<()> {
        memory::check_room(help::LEAST_BYTES)?;
        let (keymap, encoding) = (self.keymap(), self.executor.buffer.encoding());
        let text = help::compose(topic, &mut self.bindings, keymap, &self.executor.settings, audience, encoding);
        self.pending = Pending::Help(Pager::new(text)?);
        Ok(())
    }

    /// Sets the screen's size, for keys that move by its rows, columns or pages.
    pub fn set_size(&mut self, size: Size) {
        self.size = size;
        self.executor.motions.set_screen(size);
    }

    /// What goes before the last row of the prompt.
    pub fn prompt_mark(&self, history: &History) -> Vec<u8> {
        let recalled = || history.get(self.executor.recall.at()?);
        let is_modified = self.settings().is_on(Setting::MarkModified)
            && recalled().is_some_and(|entry| entry.text != self.buffer().text());
        [if is_modified { &b"*"[..] } else { b"" }, self.settings().mode_string(self.keymap())].concat()
    }

    /// What is to be shown besides the buffer. `now` is the time of day, for the ages of entries.
    pub fn overlay<'a>(&self, history: &'a History, size: Size, now: i64) -> Overlay<'a> {
        Overlay::of(&self.executor, &self.pending, history, size, now)
    }
}
