//! The editor as the driver sees it. It turns a key into a command, and hands that on.

use super::actions::{Action, Entering};
use super::command::{Command, Effect};
use super::completion::{self, Completed};
use super::menu::{Menu, Response};
use super::motions::Motion;
use super::operators::Operator;
use super::overlay::Overlay;
use super::paste::Paste;
use super::pending::Pending;
use super::search::Search;
use super::trail::Deed;
use super::workbench::Workbench;
use super::{Bindings, Buffer, Mode, Settings};
use crate::complete::Matches;
use crate::display::Size;
use crate::error::Result;
use crate::history::History;
use crate::keys::{ESC, Expecting, Key, Origin, teclarc};
use crate::text::Encoding;

pub struct Editor {
    bench: Workbench,
    bindings: Bindings,
    settings: Settings,
    pending: Pending,
    /// The action of the latest bound key.
    running: Option<Action>,
    last_search: Vec<u8>,
    bell: bool,
}

impl Editor {
    /// An editor for lines of up to `limit` bytes.
    pub fn new(limit: usize) -> Result<Self> {
        Ok(Self {
            bench: Workbench::new(limit)?,
            bindings: Bindings::default(),
            settings: Settings::default(),
            pending: Pending::Nothing,
            running: None,
            last_search: Vec::new(),
            bell: false,
        })
    }

    pub fn buffer(&self) -> &Buffer {
        self.bench.buffer()
    }

    /// From outside the editor, only the buffer's settings can be changed, not its text.
    pub fn buffer_mut(&mut self) -> &mut Buffer {
        self.bench.buffer_mut()
    }

    pub fn bindings(&mut self) -> &mut Bindings {
        &mut self.bindings
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn mode(&self) -> Mode {
        self.bindings.mode()
    }

    pub fn encoding(&self) -> &Encoding {
        self.buffer().encoding()
    }

    pub fn is_multiline(&self) -> bool {
        self.bench.is_multiline()
    }

    pub fn set_multiline(&mut self, multiline: bool) {
        self.bench.set_multiline(multiline);
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.pending, Pending::Search(_))
    }

    /// Whether the bell should ring. Asking resets it.
    pub fn take_bell(&mut self) -> bool {
        std::mem::take(&mut self.bell) && !self.settings.quiet
    }

    pub fn configure(&mut self, command: teclarc::Command, origin: Origin) -> Result<()> {
        match command {
            teclarc::Command::Bind { keys, action } => self.bind(origin, &keys, action.as_deref())?,
            teclarc::Command::NoBeep => self.settings.quiet = true,
            teclarc::Command::EditMode(name) => self.set_mode(Mode::named(&name)?),
            teclarc::Command::Set { name, on } => self.settings.switch(&name, on)?,
        }
        Ok(())
    }

    /// Binds keys in teclarc notation to an action, or with no action unbinds them.
    pub fn bind(&mut self, origin: Origin, keys: &[u8], action: Option<&[u8]>) -> Result<()> {
        self.bindings.bind(origin, keys, action, self.bench.buffer().encoding())
    }

    fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode() {
            self.bindings.set_mode(mode);
            self.bench.enable_vi(mode == Mode::Vi);
        }
    }

    /// Starts a line from `text`, with the cursor at byte `cursor` or at the end.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, history: &History) {
        self.finish();
        self.bench.begin(text, cursor, history);
    }

    /// Forgets the line, and wipes what was made from it. The rest of a paste is for the next line.
    pub fn finish(&mut self) {
        self.bench.finish();
        self.pending = self.pending.take_paste().map_or(Pending::Nothing, Pending::Paste);
        if self.buffer().is_secret() {
            self.bindings.wipe();
        }
    }

    /// Drops keys and pasted lines that were received and not yet acted on.
    pub fn discard_input(&mut self) {
        self.bindings.discard_input();
        self.pending.take_paste();
    }

    /// Whether `byte` would only be inserted, so that it can go to `type_plain` with others.
    #[inline]
    pub fn is_plain(&self, byte: u8) -> bool {
        self.bindings.is_plain(byte) && matches!(self.pending, Pending::Nothing) && self.bench.only_inserts()
    }

    /// Types bytes for which `is_plain` held. The result is that of one key for each.
    pub fn type_plain(&mut self, run: &[u8]) {
        self.bench.type_plain(run);
    }

    /// Whether pasted text is waiting, so that there is work to do without a key.
    pub fn has_pasted_text(&self) -> bool {
        matches!(self.pending, Pending::Paste(_))
    }

    /// For reads that bypass the editor.
    pub fn take_pasted_byte(&mut self) -> Option<u8> {
        let mut paste = self.pending.take_paste()?;
        let byte = paste.take_byte();
        self.pending = Pending::of_paste(paste);
        byte
    }

    /// Acts on the keys received so far, until one needs the outside world.
    pub fn advance(&mut self, history: &History) -> Option<Effect> {
        self.bench.finish_repeat();
        loop {
            let effect = if self.has_pasted_text() {
                self.insert_pasted_line()
            } else {
                let expecting = Expecting {
                    literal: matches!(self.pending, Pending::Character(_)),
                    digits: matches!(self.pending, Pending::Count(_)),
                    command: self.bench.vi().is_commanding() && !self.is_searching(),
                };
                let key = self.bindings.next_key(self.bench.buffer().encoding(), expecting)?;
                self.handle(key, history)
            };
            if effect.is_some() {
                return effect;
            }
        }
    }

    fn insert_pasted_line(&mut self) -> Option<Effect> {
        let mut paste = self.pending.take_paste()?;
        self.bench.start_step();
        let effect = paste.insert_line(self.bench.buffer_mut());
        self.bench.settle();
        self.pending = Pending::of_paste(paste);
        effect
    }

    fn handle(&mut self, key: Key, history: &History) -> Option<Effect> {
        if key != Key::Escape {
            // libtecla's plain arrows do leave insert mode, and fingers know it.
            self.bench.escape_resolved(key.is_from_terminal());
        }
        if self.browser_takes(&key, history) {
            return None;
        }
        match key {
            Key::Escape => self.bench.escape_pressed(),
            Key::Ignored => {}
            Key::Digit(digit) => self.add_digit(digit),
            Key::Refused(reason) => return Some(Effect::Notice(reason)),
            Key::Unbound(_) => {
                self.bench.start_key();
                self.bell = true;
            }
            Key::Paste(text) => self.pending = Pending::of_paste(Paste::new(text)),
            Key::Text(character) => {
                if let Pending::Character(command) = self.pending {
                    self.pending = Pending::Nothing;
                    return self.start(Command { character: Some(character), ..command }, history);
                }
                self.bench.start_key();
                self.bell |= self.bench.type_character(character.bytes(), self.pending.take_count()).is_err();
            }
            Key::Bound { action, first, last, is_meta, .. } => {
                let effect = self.bound_key(self.bindings.action(action), first, last, history);
                // A fragment of a character must not end or stop anything.
                return effect.filter(|effect| !(is_meta && effect.is_drastic()));
            }
        }
        None
    }

    /// Offers a key to the search or the menu, and says whether it was used up.
    fn browser_takes(&mut self, key: &Key, history: &History) -> bool {
        let action = if let Key::Bound { action, .. } = *key { Some(self.bindings.action(action)) } else { None };
        let response = match &mut self.pending {
            Pending::Menu(menu) if *key != Key::Escape => menu.step(key, action, self.bench.buffer_mut()),
            Pending::Search(search) => {
                let response =
                    search.step(key, action, &self.last_search, self.bench.vi(), history, self.bench.buffer());
                if !matches!(response, Response::Yields) {
                    search.show(self.bench.buffer_mut(), history);
                    self.bench.settle();
                }
                response
            }
            _ => return false,
        };
        if let Response::Continues(done) = &response {
            self.bell |= done.is_err();
        } else if let Pending::Search(search) = std::mem::take(&mut self.pending)
            && let Some(found) = search.end(&mut self.last_search)
        {
            self.bench.continue_from(found);
        }
        !matches!(response, Response::Yields)
    }

    fn add_digit(&mut self, digit: u8) {
        self.bench.start_key();
        self.pending.add_digit(digit);
    }

    fn bound_key(&mut self, action: Action, first: u8, last: u8, history: &History) -> Option<Effect> {
        let is_bare_zero = last == b'0' && !matches!(self.pending, Pending::Count(_));
        self.running = Some(action);
        let action = match action {
            Action::Digit if is_bare_zero && self.bench.vi().is_commanding() => {
                Action::Operate(Operator::Move, Motion::Start)
            }
            Action::Digit if last.is_ascii_digit() => {
                self.add_digit(last - b'0');
                return None;
            }
            Action::Digit => {
                self.pending = Pending::Count(0);
                return None;
            }
            Action::Newline if first != ESC && self.encoding().is_printable(first) => Action::EndWith(first),
            action => action,
        };
        let command = Command { action, count: self.pending.take_count(), character: None };
        if action.needs_character(self.bench.can_refind()) {
            self.pending = Pending::Character(command);
            return None;
        }
        self.start(command, history)
    }

    fn start(&mut self, command: Command, history: &History) -> Option<Effect> {
        self.bench.start_step();
        self.run(command, history)
    }

    fn run(&mut self, command: Command, history: &History) -> Option<Effect> {
        self.bench.note_running(command);
        if let Some(effect) = command.effect(self.buffer()) {
            if let Effect::Accept(_) = effect {
                self.bench.note_accepted(command.action == Action::RepeatHistory);
            }
            return Some(effect);
        }
        match command.action {
            Action::ViRepeat => return self.repeat_change(history),
            Action::Search(_) if self.buffer().is_secret() => self.bell = true,
            Action::Search(direction) => self.pending = Pending::Search(Search::new(direction, self.buffer())),
            Action::SetMode(mode) => self.set_mode(mode),
            _ => {}
        }
        self.bell |= self.bench.run(command, history, self.settings.suggestions).is_err();
        None
    }

    fn repeat_change(&mut self, history: &History) -> Option<Effect> {
        let change = self.bench.start_repeat();
        self.bell |= change.is_none();
        let effect = self.run(change?, history);
        // Otherwise the driver does its part first, and the next `advance` finishes.
        if effect.is_none() {
            self.bench.finish_repeat();
        }
        effect
    }

    /// Replaces the line on the program's behalf, and says whether the text fits.
    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> bool {
        let fits = self.bench.replace_line(text, cursor);
        if fits && self.pending.is_browsing() {
            self.pending = Pending::Nothing;
        }
        fits
    }

    /// Starts a new row of a line that the program says is not complete.
    pub fn continue_on_new_row(&mut self) {
        self.bench.leave_command_mode(Entering::AtEnd);
        self.bell |= !self.bench.buffer_mut().insert(b"\n");
    }

    /// Gets ready to complete. In vi command mode the word includes the character at the cursor.
    pub fn start_completion(&mut self) {
        self.bench.leave_command_mode(Entering::AfterCursor);
    }

    /// Whether these matches go in a menu, rather than a list.
    pub fn wants_menu(&self, matches: &Matches) -> bool {
        self.settings.completion_menu && matches.count() > 1 && !self.buffer().is_secret()
    }

    pub fn complete(&mut self, matches: &Matches) -> Completed {
        if !self.wants_menu(matches) {
            return completion::insert_common(self.bench.buffer_mut(), matches);
        }
        let (menu, done) = Menu::open(matches, self.running, self.bench.buffer_mut());
        self.pending = Pending::Menu(menu);
        self.bell |= done.is_err();
        Completed::Nothing
    }

    /// Where a list of completions that the previous key cut short goes on.
    pub fn listing_start(&mut self) -> usize {
        if let Deed::Listed { next } = *self.bench.trail().previous() { next } else { 0 }
    }

    pub fn note_listed_to(&mut self, next: usize) {
        self.bench.trail().note(Deed::Listed { next });
    }

    /// The file name before the cursor.
    pub fn file_name(&self) -> &[u8] {
        &self.buffer().text()[completion::file_name(self.buffer())]
    }

    /// Replaces the file name before the cursor, and says whether there was room.
    pub fn replace_file_name(&mut self, with: &[u8]) -> bool {
        self.bench.replace_file_name(with)
    }

    pub fn overlay<'a>(&self, history: &'a History, size: Size) -> Overlay<'a> {
        Overlay::of(&self.bench, &self.pending, &self.settings, history, size)
    }
}
