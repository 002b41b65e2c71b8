//! The relay's dealings with the editor: showing and hiding its line, and sending on what is entered.

use super::{Relay, Stage};
use crate::editor::Edited;
use crate::inbox::parts_of;
use crate::pace::Hold;
use crate::recall::{Line, Taking, asks_for_secret};
use crate::watch::Activity;
use nix::sys::termios::LocalFlags;
use std::time::{Duration, Instant};

/// The editor has no timer, so it is called once more this long after a key. By then a paste counts as stalled.
const SILENCE: Duration = Duration::from_millis(550);

impl Relay<'_> {
    pub(super) fn hide_line(&mut self) {
        if self.shows_line() {
            self.note_hidden();
            self.view.repair();
        }
    }

    /// Hides the editor's line, and stops the terminal sending signals. Keys then come in their order, and ^C flushes
    /// none of them, in case they are the command's.
    pub(super) fn note_hidden(&mut self) {
        self.stage = Stage::Editing { is_shown: false };
        self.editor.hide(self.terminal);
        self.terminal.send_signals(false);
    }

    /// Lets the editor act on any keys, and draw its line if it has one to show.
    pub(super) fn serve_editor(&mut self, has_keys: bool) {
        let is_new = self.stage == Stage::Carrying;
        let start = if self.lines_entered == 0 { &self.options.first_line[..] } else { b"" };
        let was_empty = if is_new {
            start.is_empty() && self.editor.waiting(1, false).is_empty()
        } else {
            self.editor.typed().is_empty()
        };
        let is_shown = self.shows_line();
        let has_fallen_silent = self.last_keys.is_some_and(|last| last.elapsed() >= SILENCE);
        if has_fallen_silent {
            self.last_keys = None;
        }
        let must_show = has_keys || (is_shown && has_fallen_silent) || (!is_shown && !was_empty);
        if !must_show
            && !is_shown
            && self.view.cooking_delay().is_some_and(|delay| self.last_activity.elapsed() >= delay)
        {
            self.view.cook();
        }
        if !must_show && !is_new {
            return;
        }
        if is_new {
            self.terminal.prepare_for_editor();
            self.editor.start();
        }
        if must_show {
            self.view.make_room();
        }
        let prompt = self.view.prompt();
        // A prompt that came through a pipe may be there, so the editor must find its own screen row.
        let is_unseen = self.terminal.is_shared() && prompt.width == 0 && !self.view.is_afloat();
        if !(is_shown || (is_unseen && must_show)) {
            self.editor.hide(self.terminal);
        }
        if !is_shown {
            self.terminal.send_signals(true);
        }
        self.stage = Stage::Editing { is_shown: true };
        self.child.follow_directory();
        let own_echo = !self.has(LocalFlags::ICANON);
        let is_seen = self.has(LocalFlags::ECHO) || own_echo;
        let echoes = (is_seen || self.options.always_echoes)
            && !asks_for_secret(&self.view.screen().prompt().text, self.options);
        // The line may be drawn again as it is, and then shortened, in the one call.
        self.view.note_line(self.editor.typed().len());
        self.editor.set_afloat(self.view.is_afloat(), own_echo);
        let edited = self.editor.edit(&prompt.for_editor, start, echoes);
        self.inbox.offer_replies(&self.editor.take_replies(), &self.settings);
        if has_keys {
            self.last_keys = Some(Instant::now());
        }
        self.view.note_line(self.editor.take_longest_drawn().max(self.editor.typed().len()));
        match edited {
            Edited::NotYet if self.editor.typed().is_empty() && !must_show => return self.note_hidden(),
            Edited::NotYet if self.editor.typed().is_empty() && self.view.is_covering() => {
                self.hide_line();
                return self.view.take_back();
            }
            Edited::NotYet | Edited::Signalled => return,
            Edited::Line(line) => {
                // An interrupt key that came while signals were off would wait behind the rest of a paste.
                self.enter(Stage::Holding(Hold::new()));
                self.send_line(&line, echoes, is_seen);
            }
            Edited::EndOfFile => {
                self.enter(Stage::Carrying);
                self.inbox.add_end_of_file(&self.settings);
                // At end of file the editor goes to a new screen row, and a terminal's line discipline does not.
                self.view.take_back_line(b"");
            }
        }
        self.unprompted_lines = if prompt.width == 0 { self.unprompted_lines.saturating_add(1) } else { 0 };
        if self.takes_lines() && (self.terminal.has_input() || !self.editor.waiting(1, false).is_empty()) {
            self.enter(Stage::Holding(Hold::new()));
        } else {
            self.enter(Stage::Carrying);
            self.unprompted_lines = 0;
        }
    }

    /// Queues a line for the command. `was_shown` says that the editor has drawn it, and `is_seen` that it would be
    /// seen without us.
    fn send_line(&mut self, line: &[u8], was_shown: bool, is_seen: bool) {
        let own_echo = !self.has(LocalFlags::ICANON);
        let parts = parts_of(line, self.options.newline_substitute.as_deref());
        // Whatever the command waits for now, every part after the first is sent early.
        let is_awaited = !own_echo && parts.len() == 1 && self.is_line_awaited();
        if was_shown {
            if own_echo {
                self.recall.note_own_prompt(&self.view.screen().prompt().text);
                self.view.take_back_line(line);
            } else {
                self.view.note_row_ended(line);
            }
        }
        let mut bytes = 0;
        for part in parts {
            self.inbox.add_line(part, &self.settings);
            bytes += part.len() + 1;
        }
        let is_wanted = !self.editor.take_wish_to_forget();
        if let Some(row) = self.editor.returned_row() {
            let taking = match (own_echo, is_awaited) {
                (true, _) => Taking::AsKeys,
                (false, true) => Taking::AtOnce,
                (false, false) => Taking::Later(bytes),
            };
            let line = Line::new(line, row, was_shown && is_seen && is_wanted, self.options);
            self.recall.offer(line, taking, &self.child, self.editor);
        }
        if was_shown && is_seen && self.options.is_rlwrap && self.options.remembers && !own_echo {
            self.editor.words().add_entered(line);
        }
        self.lines_entered += 1;
        self.advice.withdraw();
        if self.options.is_one_shot {
            self.inbox.add_end_of_file(&self.settings);
        }
    }

    /// Whether a line that is sent now will be read at once, and with echo on.
    fn is_line_awaited(&mut self) -> bool {
        if !self.inbox.is_empty() {
            return false;
        }
        let is_reading = match self.child.activity() {
            Some(activity) => activity == Activity::Reading,
            None => self.view.screen().prompt().width > 0,
        };
        if is_reading {
            self.follow_reading(false);
        }
        is_reading && !self.recall.is_waiting() && self.child.echoes_lines()
    }
}
