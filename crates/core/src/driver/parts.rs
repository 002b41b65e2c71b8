//! The parts of one GetLine, and what both a read and the program's other calls ask of several at once.

use super::Job;
use super::callbacks::Callbacks;
use super::interrupted_line::InterruptedLine;
use super::outer_reads::OuterReads;
use super::phase::Phase;
use super::report::Report;
use super::signals::Catcher;
use super::source::{Channel, Source};
use super::terminal::{Blocking, Console, Decorations, Renderer};
use super::waiting_rows::Claimed;
use super::watches::Watches;
use crate::config::{Config, Configurable, Mode, Setting};
use crate::editor::{Editor, Typeahead};
use crate::history::{Archive, Policy};
use crate::keys::Suspicion;
use crate::sys::locale;
use crate::sys::terminal::Discipline;
use std::time::Instant;

/// A plain record. Each part guards its own state. The large ones are boxed, so that it can be made on a small stack.
pub struct Parts {
    pub editor: Box<Editor>,
    pub console: Box<Console>,
    pub decorations: Box<Decorations>,
    pub source: Box<Source>,
    pub watches: Watches,
    pub catcher: Box<Catcher>,
    pub callbacks: Callbacks,
    pub archive: Box<Archive>,
    pub report: Report,
    pub config: Config,
    pub phase: Phase,
    pub interrupted: InterruptedLine,
    pub outer_reads: OuterReads,
}

impl Parts {
    pub fn renderer(&mut self) -> Renderer<'_> {
        let Self { console, editor, decorations, callbacks, source, archive, phase, .. } = self;
        Renderer { console, editor, decorations, callbacks, history: archive.history(), source, phase: *phase }
    }

    /// The line in progress.
    pub fn line(&self) -> &[u8] {
        if self.source.channel() == Channel::Editor { self.editor.buffer().text() } else { self.source.gathered() }
    }

    /// Safe in a signal handler.
    pub fn abandon_line(&mut self) {
        if self.console.is_terminal() {
            self.phase.abandon();
            self.interrupted.drop_aside();
        }
    }

    /// Drops the keys and rows that have come and not been acted on.
    pub fn discard_input(&mut self) {
        self.abandon_paste();
        self.editor.discard_input();
        if let Some(rows) = self.editor.handover().take_typeahead() {
            self.drop_rows(rows);
        }
    }

    fn drop_rows(&mut self, rows: Typeahead) {
        if let Some(membership) = rows.membership() {
            self.archive.note_dropped(membership, rows.rows());
        }
    }

    /// Drops the paste that is arriving, if there is one, with the part that is still to come.
    pub fn abandon_paste(&mut self) {
        if let Some(has_stalled) = self.editor.bindings().decoder_mut().abandon_paste() {
            self.source.sieve().start(Suspicion::Certain, has_stalled, Instant::now());
            self.console.touch();
        }
    }

    /// Takes the rows that are waiting at our terminal, for the length of this call.
    pub fn claim_waiting_rows(&mut self) {
        if !self.console.is_terminal() {
            return;
        }
        match self.source.claim_waiting_rows() {
            Some(Claimed::Live(rows)) => self.editor.handover().add_typeahead(rows),
            Some(Claimed::Interrupted(rows)) => self.drop_rows(rows),
            None => {}
        }
    }

    pub fn leave_waiting_rows(&mut self) {
        self.source.leave_waiting_rows(self.editor.handover().take_typeahead());
    }

    /// Shows `look` the text that is waiting, and gives its length. If it `takes` it, no read will.
    pub fn with_waiting_text(&mut self, takes: bool, look: &dyn Fn(&[u8])) -> usize {
        self.claim_waiting_rows();
        let waiting = self.editor.handover().take_typeahead();
        let text = waiting.as_ref().map_or(&b""[..], Typeahead::text);
        look(text);
        let length = text.len();
        self.source.leave_waiting_rows(waiting.filter(|_| !takes));
        length
    }

    pub fn configure(&mut self, commands: Option<&[u8]>, program_file: Option<&[u8]>, user_file: Option<&[u8]>) {
        self.editor.buffer_mut().set_encoding(locale::encoding());
        let problems = self.config.load(&mut *self.editor, commands, program_file, user_file);
        self.show_problems(problems);
        self.console.send(Blocking::Indefinitely);
    }

    pub fn show_problems(&mut self, problems: impl IntoIterator<Item = String>) {
        for problem in problems {
            self.report.set_message(&problem);
            self.renderer().notice(&problem);
        }
    }

    pub fn show_history_failure(&mut self) {
        let failures = self.archive.take_failures();
        self.show_problems(failures.into_iter().map(|error| error.message));
    }

    pub fn follow_history_settings(&mut self) {
        let settings = self.editor.settings();
        let policy = Policy {
            size: settings.limit(Setting::HistorySize),
            is_persistent: settings.is_on(Setting::PersistentHistory),
            is_shared: settings.is_on(Setting::ShareHistory),
        };
        self.archive.follow_policy(policy, &|| self.config.program_names().into_iter().next());
    }

    pub fn replace_prompt(&mut self, prompt: &[u8]) {
        if self.decorations.set_prompt(prompt) {
            self.decorations.parse_prompt(&mut self.console, self.editor.encoding());
        }
    }

    pub fn channel_for(&self, job: Job) -> Channel {
        let can_edit = !self.console.is_dumb() && self.editor.mode() != Mode::None;
        match job {
            _ if !self.console.is_terminal() => Channel::Stream,
            Job::Line if !can_edit => Channel::Cooked,
            _ => Channel::Editor,
        }
    }

    /// `polling` is for our own reads; the program's must block as usual.
    pub fn discipline(&self, job: Job, polling: bool) -> Discipline {
        let channel = if self.phase == Phase::Idle { self.channel_for(job) } else { self.source.channel() };
        if channel == Channel::Cooked && job == Job::Line {
            return Discipline::Cooked { echo: self.source.echo() };
        }
        Discipline::Raw { polling: polling && !self.console.is_server(), flow_keys: self.editor.is_searching() }
    }

    pub fn return_gathered(&mut self) {
        self.report.set_line(self.source.gathered(), None, !self.source.echo());
        self.source.clear();
    }
}
