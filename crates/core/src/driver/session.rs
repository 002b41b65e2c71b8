//! One editor: the record of its parts, and the operations that touch several of them.

use super::access::Access;
use super::callbacks::Callbacks;
use super::phase::Phase;
use super::report::Report;
use super::signals::Catcher;
use super::source::{Channel, Source};
use super::suspended::SuspendedLines;
use super::terminal::{Blocking, Console, Decorations, Renderer, cannot_restore};
use super::waiting_rows::Claimed;
use super::watches::Watches;
use super::{CustomAction, Hook, Job, LentLine, Status};
use crate::config::{Config, Configurable, Mode, Setting};
use crate::display::{Size, Span};
use crate::editor::{Buffer, Editor, Reach, Typeahead, rows};
use crate::error::{Error, Result};
use crate::history::{Archive, Policy};
use crate::keys::{DescribedKeys, Origin, Sieve, Suspicion};
use crate::limits::{RESTRICTED_BYTES, RESTRICTED_MACRO_BYTES};
use crate::sys::descriptor::Descriptor;
use crate::sys::locale;
use crate::sys::socket::Socket;
use crate::sys::stdio::Stream;
use crate::sys::terminal::Discipline;
use crate::sys::time::Clock;
use crate::text::Glyph;
use crate::text::memory::on_heap;
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::time::{Duration, Instant};

/// A plain record. Each part guards its own state. The large ones are boxed, so that it can be made on a small stack.
pub struct Session {
    pub editor: Box<Editor>,
    pub console: Box<Console>,
    pub(super) decorations: Box<Decorations>,
    pub(super) source: Box<Source>,
    pub watches: Watches,
    pub catcher: Box<Catcher>,
    pub callbacks: Callbacks,
    pub archive: Box<Archive>,
    pub report: Report,
    pub config: Config,
    pub(super) access: Access,
    pub(super) phase: Phase,
    pub(super) suspended: SuspendedLines,
}

fn too_long(buffer: &Buffer) -> Error {
    Error::new(libc::ENOMEM, format!("The line is longer than the limit of {} bytes", buffer.line_limit()))
}

fn standard_streams() -> Result<(Stream, Stream)> {
    Stream::standard().ok_or_else(|| Error::new(libc::EBADF, "There is no stdin or stdout"))
}

impl Session {
    pub fn new(line_limit: usize, history_size: usize) -> Result<Box<Self>> {
        let (input, output) = standard_streams()?;
        let mut session = Self::detached(line_limit, history_size)?;
        session.change_terminal(input, output, None)?;
        Ok(session)
    }

    /// A session that has not yet looked whether its streams are a terminal.
    pub(super) fn detached(line_limit: usize, history_size: usize) -> Result<Box<Self>> {
        let (input, output) = standard_streams()?;
        let catcher = Box::new(Catcher::new());
        let source = on_heap(|| Source::new(input, line_limit))?;
        let archive = on_heap(|| Archive::new(history_size))?;
        let editor = on_heap(|| Editor::new(line_limit))?;
        let console = on_heap(|| Ok::<_, Error>(Console::new(output, catcher.alert())))?;
        let mut session = on_heap(|| {
            Ok::<_, Error>(Self {
                editor,
                console,
                decorations: Box::default(),
                source,
                watches: Watches::default(),
                catcher,
                callbacks: Callbacks::default(),
                archive,
                report: Report::new(line_limit)?,
                config: Config::default(),
                access: Access::Full,
                phase: Phase::Idle,
                suspended: SuspendedLines::default(),
            })
        })?;
        session.editor.buffer_mut().set_encoding(locale::encoding());
        Ok(session)
    }

    pub fn renderer(&mut self) -> Renderer<'_> {
        let Self { console, editor, decorations, callbacks, source, archive, phase, .. } = self;
        Renderer::new(console, editor, decorations, callbacks, archive.history(), source, *phase)
    }

    /// Whether the screen is behind the line. Safe in a signal handler.
    pub(super) fn is_drawing_due(&self) -> bool {
        self.decorations.is_drawing_due(&self.console, &self.editor)
    }

    /// The line in progress.
    pub(super) fn line(&self) -> &[u8] {
        if self.source.channel() == Channel::Editor { self.editor.buffer().text() } else { self.source.gathered() }
    }

    /// Has the next read drop the line in progress. Safe in a signal handler.
    pub fn abandon_line(&mut self) {
        if self.console.is_terminal() {
            self.phase.abandon();
            self.suspended.abandon();
        }
    }

    /// Drops the keys and rows that have come and not been acted on.
    pub(super) fn discard_input(&mut self) {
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
    pub(super) fn abandon_paste(&mut self) {
        if let Some(has_stalled) = self.editor.bindings().decoder_mut().abandon_paste() {
            self.source.sieve().start(Suspicion::Certain, has_stalled, Instant::now());
        }
    }

    /// Takes the rows that are waiting at our terminal, for the length of this call.
    pub(super) fn claim_waiting_rows(&mut self) {
        if !self.console.is_terminal() {
            return;
        }
        match self.source.claim_waiting_rows() {
            Some(Claimed::Live(rows)) => self.editor.handover().add_typeahead(rows),
            Some(Claimed::Interrupted(rows)) => self.drop_rows(rows),
            None => {}
        }
    }

    pub(super) fn leave_waiting_rows(&mut self) {
        self.source.leave_waiting_rows(self.editor.handover().take_typeahead());
    }

    /// Shows `look` the text that is waiting, and gives its length. If it `takes` it, no read will.
    pub fn with_waiting_text(&mut self, takes: bool, look: &mut dyn FnMut(&[u8])) -> usize {
        self.claim_waiting_rows();
        let waiting = self.editor.handover().take_typeahead();
        let text = waiting.as_ref().map_or(&b""[..], Typeahead::text);
        look(text);
        let length = text.len();
        self.source.leave_waiting_rows(if takes { None } else { waiting });
        length
    }

    /// Keeps the person at the terminal from the host, for the rest of this editor's life.
    pub fn restrict(&mut self) -> Result<()> {
        self.access = Access::Restricted;
        self.config.ignore_owner(&mut *self.editor);
        self.editor.limit_memory(RESTRICTED_BYTES);
        self.editor.bindings().decoder_mut().macros().limit(RESTRICTED_MACRO_BYTES);
        self.source.end_script();
        // The time zone is read now, so that no key makes the C library open its file.
        Clock::new();
        if self.config.is_loaded() {
            self.follow_history_settings();
        }
        self.console.tenure.take_signal_keys().map_err(|cause| Error::system("Cannot set up the terminal", &cause))
    }

    pub(super) fn is_restricted(&self) -> bool {
        self.access == Access::Restricted
    }

    pub(super) fn may_reach(&self, reach: Reach) -> bool {
        self.access.allows(reach, self.archive.has_file())
    }

    pub(super) fn ring_bell(&mut self) {
        if self.source.channel() == Channel::Editor {
            self.editor.ring_bell();
        } else if self.editor.settings().rings_bell() {
            self.console.ring_bell();
        }
    }

    /// A bad line is skipped, and the user is told. A restricted editor has nobody to tell, so it also fails.
    pub fn configure(
        &mut self,
        commands: Option<&[u8]>,
        program_file: Option<&[u8]>,
        user_file: Option<&[u8]>,
    ) -> Result<()> {
        self.editor.buffer_mut().set_encoding(locale::encoding());
        self.console.tenure.reconsider_owner();
        let problems = self.config.load(&mut *self.editor, commands, program_file, user_file);
        if self.is_restricted()
            && let Some(problem) = problems.first()
        {
            return Err(Error::invalid(problem.clone()));
        }
        self.show_problems(problems);
        self.console.send(Blocking::Indefinitely);
        Ok(())
    }

    /// Whether the person at the terminal is to be kept from the history and the paths of the one who runs the process.
    pub(super) fn has_guest(&self) -> bool {
        self.is_restricted() || self.console.tenure.is_guests()
    }

    /// Does a short step of reading the user's journal, if any is left. It is for when the user is not typing.
    pub fn read_more_history(&mut self) {
        if self.archive.has_work() {
            self.archive.work();
            self.editor.note_more_history(self.archive.history());
            self.show_history_failure();
        }
    }

    /// Tells the editor the screen's size, for keys that move by its rows.
    pub(super) fn tell_editor_size(&mut self) {
        let screen = self.console.screen();
        self.editor.set_size(Size { columns: screen.columns(), ..screen.size() });
    }

    /// Tells the owner of the process what is wrong with their files.
    pub fn show_problems(&mut self, problems: impl IntoIterator<Item = String>) {
        for problem in problems {
            self.report.set_message(&problem);
            if !self.has_guest() {
                self.renderer().notice(&problem);
            } else if !self.is_restricted() && Descriptor(libc::STDERR_FILENO).file() != self.source.descriptor().file()
            {
                let _ = writeln!(io::stderr(), "{problem}");
            }
        }
    }

    pub(super) fn show_history_failure(&mut self) {
        let failures = self.archive.take_failures();
        self.show_problems(failures.into_iter().map(|error| error.message));
    }

    pub(super) fn follow_history_settings(&mut self) {
        let settings = self.editor.settings();
        // A file that all guests shared would give each the commands of the others.
        let is_on = |switch| settings.is_on(switch) && (!self.has_guest() || settings.is_programs_choice(switch));
        let is_persistent = is_on(Setting::PersistentHistory);
        let may_choose_size = !self.is_restricted() || settings.is_programs_choice(Setting::HistorySize);
        let policy = Policy {
            size: if may_choose_size { settings.limit(Setting::HistorySize) } else { None },
            is_persistent,
            is_shared: is_on(Setting::ShareHistory),
            hides_users_journal: self.has_guest() && !is_persistent,
        };
        self.archive.follow_policy(policy, &|| self.config.program_names().into_iter().next());
    }

    pub fn replace_prompt(&mut self, prompt: &[u8]) {
        if self.decorations.set_prompt(prompt) {
            self.decorations.parse_prompt(&self.console, self.editor.encoding());
        }
    }

    pub(super) fn channel_for(&self, job: Job) -> Channel {
        let can_edit = !self.console.is_dumb() && !self.console.client_echoes() && self.editor.mode() != Mode::None;
        match job {
            _ if self.console.is_stepwise() => Channel::Editor,
            _ if !self.console.is_terminal() => Channel::Stream,
            Job::Line if !can_edit => Channel::Cooked,
            _ => Channel::Editor,
        }
    }

    /// The terminal's settings for this job. `polling` is for our own reads; the program's must block as usual.
    pub(super) fn discipline(&self, job: Job, polling: bool) -> Discipline {
        let channel = if self.phase == Phase::Idle { self.channel_for(job) } else { self.source.channel() };
        if channel == Channel::Cooked && job == Job::Line {
            return Discipline::Cooked { echo: self.source.echo() };
        }
        Discipline::Raw { polling: polling && !self.console.is_server(), flow_keys: self.editor.is_searching() }
    }

    pub(super) fn return_gathered(&mut self) {
        self.report.set_line(self.source.gathered(), None, !self.source.echo());
        self.source.clear();
    }

    pub fn change_terminal(&mut self, input: Stream, output: Stream, name: Option<&[u8]>) -> Result<()> {
        self.change_input(Some(input));
        let users = std::env::var_os("TERM").unwrap_or_default();
        let name = name.filter(|name| !name.is_empty()).unwrap_or(users.as_bytes());
        let described = self.console.attach(input, output, name)?;
        self.follow_description(described);
        self.enter_server_mode()
    }

    /// Edits on a connected socket, for a restricted user. With no `name`, the terminal is taken for an ANSI one.
    pub fn attach_socket(&mut self, fd: Descriptor, name: Option<&[u8]>, speaks_telnet: bool) -> Result<()> {
        let socket = Socket::new(fd).map_err(|cause| Error::system("Cannot edit on this descriptor", &cause))?;
        // Whatever was half typed is somebody else's.
        self.suspended.abandon();
        self.phase = Phase::Idle;
        self.change_input(None);
        let described = self.console.attach_socket(socket, speaks_telnet, name.unwrap_or_default());
        self.follow_description(described);
        self.restrict()?;
        self.enter_server_mode()
    }

    /// The line in progress goes on, but what one terminal has sent is not another's to enter.
    fn change_input(&mut self, input: Option<Stream>) {
        if self.source.change_input(input) {
            self.suspended.take_abandoned();
            self.editor.discard_input();
            *self.source.sieve() = Sieve::default();
        }
    }

    /// Suits the keys, the settings and the prompt to the type of terminal that the console now has.
    fn follow_description(&mut self, described: DescribedKeys) {
        self.editor.bindings().describe_keys(described);
        self.editor.settings_mut().set_possible(Setting::Suggestions, self.console.can_hint());
        for coloured in [Setting::ColouredStats, Setting::ColouredPrefix] {
            self.editor.settings_mut().set_possible(coloured, self.console.screen().controls.colours);
        }
        if matches!(self.phase, Phase::Reading(_)) {
            self.decorations.parse_prompt(&self.console, self.editor.encoding());
        }
    }

    /// Reads a socket once, unless its keys are still waiting to be taken. On any other link it does nothing.
    pub(super) fn receive(&mut self) {
        if let Some(described) = self.console.receive() {
            self.follow_description(described);
        }
        // Negotiation alone does not keep a client from timing out.
        if self.console.link().connection().is_some_and(|connection| connection.key_count() > 0) {
            self.watches.note_activity();
        }
    }

    /// Whether a read may wait. As in libtecla, a server's does if there is a timer that the program does not keep.
    pub(super) fn blocks(&self) -> bool {
        let keeps_own_timer =
            self.watches.has_timeout() && !self.watches.is_timed_by_program() && !self.console.is_socket();
        !self.console.is_server() || keeps_own_timer
    }

    /// Whether the read will go on once a short silence is over, without another key.
    pub(super) fn has_timer(&self) -> bool {
        !self.console.is_server() || self.watches.is_timed_by_program()
    }

    /// How long a server may sleep before it reads again. From now on we count on it to do so.
    pub fn pending_timeout(&mut self) -> Option<Duration> {
        self.watches.leave_timers_to_program();
        if self.phase == Phase::Idle { None } else { self.watches.time_left() }
    }

    /// Whether reads catch signals, and the program's handlers must be kept out of our code.
    pub fn touches_signals(&self) -> bool {
        !self.console.is_socket()
    }

    pub fn set_server_mode(&mut self, is_server: bool) -> Result<()> {
        if is_server == self.console.is_server() {
            return Ok(());
        }
        // A server that has abandoned its line may never read again.
        if matches!(self.phase, Phase::Abandoned(_)) && self.drain_paste() {
            self.editor.discard_input();
        }
        self.console.normal_io().map_err(cannot_restore)?;
        self.console.tenure.set_server(is_server);
        if self.phase == Phase::Reading(Job::Line) && !is_server && !self.catcher.is_in_callback() {
            self.suspended.pause();
        }
        self.enter_server_mode()
    }

    /// Drops the rest of a paste that is arriving, because a server is giving the terminal up, perhaps to a shell that would
    /// run it. Says whether its end marker came. Safe in a signal handler.
    pub fn drain_paste(&mut self) -> bool {
        let is_arriving = self.console.is_bracketing_pastes() && self.editor.bindings().decoder().is_pasting();
        is_arriving && self.source.skip_to_end_of_paste()
    }

    fn enter_server_mode(&mut self) -> Result<()> {
        if !self.console.is_server() {
            return Ok(());
        }
        let _ = self.console.flush();
        // The next read draws the line.
        let discipline = self.discipline(self.phase.unfinished().unwrap_or(Job::Line), false);
        self.console.raw_io(discipline, false).map_err(|cause| Error::system("Cannot set up the terminal", &cause))
    }

    /// Takes the terminal again, and draws the line. Safe in a signal handler.
    pub fn raw_io(&mut self) -> io::Result<()> {
        let discipline = self.discipline(self.phase.unfinished().unwrap_or(Job::Line), false);
        self.console.raw_io(discipline, matches!(self.phase, Phase::Reading(_)))
    }

    /// Whether a server should wait to write. That is also how to be called again at once, for work that needs no key.
    pub fn wants_to_write(&self) -> bool {
        let has_work = match self.phase {
            _ if self.catcher.alert().is_interrupted() => true,
            _ if !self.console.is_terminal() => false,
            _ if self.editor.has_work() || self.archive.has_work() => true,
            _ if self.source.has_waiting_input() => true,
            _ if self.console.link().connection().is_some_and(|connection| connection.has_input()) => true,
            Phase::Abandoned(_) => true,
            Phase::Reading(_) => self.is_drawing_due() || self.console.tenure.needs_acquiring(),
            _ => self.console.is_server(),
        };
        has_work || !self.console.queue().is_empty()
    }

    /// Shows or hides what is typed, or with `None` changes nothing. Says whether it was shown before.
    pub fn switch_echo(&mut self, echo: Option<bool>) -> bool {
        let previous = self.source.echo();
        self.source.set_echo(echo.unwrap_or(previous));
        // Half a command must not become the start of a password, nor the other way round.
        if self.source.echo() != previous && self.suspended.has_line_for_next_read() {
            self.abandon_line();
        }
        if self.phase.unfinished().is_some() {
            self.editor.buffer_mut().set_secret(!self.source.echo());
        }
        previous
    }

    /// Shows `mask` for each character of a hidden line, or nothing if it is empty.
    pub fn set_mask(&mut self, mask: &[u8]) -> Result<()> {
        let encoding = locale::encoding();
        let is_one_character =
            || encoding.next(mask, 0) == mask.len() && matches!(encoding.glyph(mask), Glyph::Itself(1..));
        if !mask.is_empty() && !is_one_character() {
            return Err(Error::invalid("The mask must be one printable character"));
        }
        self.decorations.set_mask(mask);
        Ok(())
    }

    pub fn append_history(&mut self, line: &[u8]) -> Result<()> {
        self.archive.append(line, self.report.is_secret(), self.editor.privacy())
    }

    pub fn set_prompt_directives(&mut self, directives: bool) {
        self.decorations.set_directives(directives);
        self.decorations.parse_prompt(&self.console, self.editor.encoding());
    }

    pub fn define_action(&mut self, name: &[u8], keys: Option<&[u8]>, action: CustomAction) -> Result<()> {
        if name.is_empty() {
            return Err(Error::invalid("The action has no name"));
        }
        self.callbacks.define(self.editor.bindings().define_action(name), action);
        match keys {
            Some(keys) => self.editor.bind(Origin::Program, keys, Some(name)),
            None => Ok(()),
        }
    }

    /// With a hook, the program says which lines are complete, and so takes lines of several rows.
    pub fn set_is_complete(&mut self, hook: Option<Hook>) {
        self.callbacks.set_is_complete(hook);
        self.archive.set_multiline(hook.is_some());
        self.editor.buffer_mut().set_multiline(hook.is_some());
    }

    pub fn set_highlight(&mut self, hook: Option<Hook>) {
        self.callbacks.set_highlight(hook);
        self.decorations.redecorate();
    }

    pub fn set_hint(&mut self, hook: Option<Hook>) {
        self.callbacks.set_hint(hook);
        self.decorations.redecorate();
    }

    pub fn add_highlight(&mut self, mut span: Span) -> Result<()> {
        if !self.console.screen().controls.colours {
            span.style.colour = None;
        }
        self.decorations.add_highlight(span)
    }

    /// The part of the entry that is the line, as far as the program knows.
    fn require_line(&self) -> Result<Range<usize>> {
        let (buffer, phase) = (self.editor.buffer(), self.phase);
        if !matches!(phase, Phase::Reading(Job::Line) | Phase::Closing(_)) || self.source.channel() != Channel::Editor {
            return Err(Error::invalid("No line is being edited"));
        }
        rows::programs_part(buffer, buffer.cursor()).ok_or_else(|| too_long(buffer))
    }

    pub fn current_line(&self) -> Result<&[u8]> {
        Ok(&self.editor.buffer().text()[self.require_line()?])
    }

    /// A copy of the current line, which lasts until the next such call or the end of the line.
    pub fn lend_current_line(&mut self) -> Result<LentLine> {
        let part = self.require_line()?;
        self.callbacks.copy_for_program(self.editor.buffer(), part)
    }

    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> Result<()> {
        let (part, editor) = (self.require_line()?, &mut self.editor);
        if text.len() > editor.buffer().line_limit() || !editor.replace(part, text, cursor) {
            return Err(too_long(editor.buffer()));
        }
        Ok(())
    }

    /// The input, if all that the next read has to do is to copy a line from it.
    pub fn plain_input(&self) -> Option<Stream> {
        let Self { phase, config, catcher, console, source, report, .. } = self;
        let is_at_rest = *phase == Phase::Idle && config.is_loaded() && !catcher.is_armed();
        let report_would_stay = report.status() == Status::Entered && report.signal().is_none() && !report.is_secret();
        let line_is_plain = !console.is_terminal() && source.echo() && source.gathered().is_empty();
        if is_at_rest && report_would_stay && line_is_plain && console.queue().is_empty() {
            source.input()
        } else {
            None
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.editor.discard_input();
    }
}
