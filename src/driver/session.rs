//! The parts of one GetLine, and the routing of a call between them.

use super::archive::Archive;
use super::callbacks::{self, Callbacks};
use super::phase::Phase;
use super::read::{InterruptedLine, Next, OuterRead, OuterReads, effects, external_editor, forwarding, input, wait};
use super::report::Report;
use super::signals::Catcher;
use super::source::{Channel, Source};
use super::terminal::{Blocking, Console, Decorations, Renderer};
use super::traffic::Traffic;
use super::watches::{PollState, Watches};
use super::{Answer, Call, Callback, CustomAction, Job, Outcome, Request};
use crate::abi::{GlPendingIO, GlReturnStatus, IsCompleteFn};
use crate::config::{Config, Configurable, Mode, Setting, USER_FILE};
use crate::display::Span;
use crate::editor::{Editor, Effect};
use crate::error::{Error, Result};
use crate::keys::Origin;
use crate::sys::locale;
use crate::sys::signals::Mask;
use crate::sys::stdio::Stream;
use crate::sys::terminal::{Discipline, Terminal};
use libc::{c_char, c_int};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use zeroize::Zeroizing;

/// libtecla refuses shorter lines, and programs may rely on the error.
const SHORTEST_LINE_LIMIT: usize = 10;

pub struct Session {
    editor: Box<Editor>,
    console: Box<Console>,
    decorations: Decorations,
    source: Source,
    watches: Watches,
    catcher: Catcher,
    callbacks: Callbacks,
    archive: Archive,
    report: Report,
    config: Config,
    phase: Phase,
    interrupted: InterruptedLine,
    outer_reads: OuterReads,
}

/// Builds a large value in a frame of its own, as the caller's thread may have little stack.
#[inline(never)]
fn on_heap<T>(make: impl FnOnce() -> Result<T>) -> Result<Box<T>> {
    make().map(Box::new)
}

fn cannot_restore(cause: io::Error) -> Error {
    Error::system("Cannot restore the terminal", &cause)
}

// What the program asks for between steps.
impl Session {
    pub fn new(line_limit: usize, history_size: usize) -> Result<Box<Self>> {
        if line_limit < SHORTEST_LINE_LIMIT {
            return Err(Error::new(libc::ENOMEM, format!("The line length must be at least {SHORTEST_LINE_LIMIT}")));
        }
        if c_int::try_from(line_limit).is_err() {
            return Err(Error::new(libc::ENOMEM, "The line length must fit in an int"));
        }
        let (input, output) =
            Stream::standard().ok_or_else(|| Error::new(libc::EBADF, "There is no stdin or stdout"))?;
        let catcher = Catcher::new();
        let mut session = on_heap(|| {
            Ok(Self {
                editor: on_heap(|| Editor::new(line_limit))?,
                console: on_heap(|| Ok(Console::new(output, catcher.alert())))?,
                decorations: Decorations::default(),
                source: Source::new(input, line_limit)?,
                watches: Watches::default(),
                catcher,
                callbacks: Callbacks::default(),
                archive: Archive::new(history_size)?,
                report: Report::new(line_limit)?,
                config: Config::default(),
                phase: Phase::Idle,
                interrupted: InterruptedLine::default(),
                outer_reads: OuterReads::default(),
            })
        })?;
        session.editor.buffer_mut().set_encoding(locale::encoding());
        session.change_terminal(input, output, None)?;
        Ok(session)
    }

    pub fn editor(&mut self) -> &mut Editor {
        &mut self.editor
    }

    pub fn console(&mut self) -> &mut Console {
        &mut self.console
    }

    pub fn watches(&mut self) -> &mut Watches {
        &mut self.watches
    }

    pub fn catcher(&mut self) -> &mut Catcher {
        &mut self.catcher
    }

    pub fn callbacks(&mut self) -> &mut Callbacks {
        &mut self.callbacks
    }

    pub fn archive(&mut self) -> &mut Archive {
        &mut self.archive
    }

    pub fn report(&mut self) -> &mut Report {
        &mut self.report
    }

    pub fn renderer(&mut self) -> Renderer<'_> {
        self.split().0
    }

    fn split(&mut self) -> (Renderer<'_>, &mut Watches, &mut Catcher) {
        let Self { console, editor, decorations, callbacks, source, archive, watches, catcher, .. } = self;
        (
            Renderer { console, editor, decorations, callbacks, history: archive.history(), source, phase: self.phase },
            watches,
            catcher,
        )
    }

    pub fn change_terminal(&mut self, input: Stream, output: Stream, name: Option<&[u8]>) -> Result<()> {
        // The line in progress goes on, but what one terminal has sent is not another's to enter.
        if self.source.change_input(input) {
            self.editor.discard_input();
        }
        let users = std::env::var_os("TERM").unwrap_or_default();
        let name = name.filter(|name| !name.is_empty()).unwrap_or(users.as_bytes());
        let described = self.console.attach(input.descriptor(), output, name)?;
        self.editor.bindings().describe_keys(described);
        self.editor.settings_mut().set_possible(Setting::Suggestions, self.console.can_hint());
        if matches!(self.phase, Phase::Reading(_)) {
            self.decorations.parse_prompt(&mut self.console, self.editor.encoding());
        }
        self.enter_server_mode()
    }

    /// Takes the line over from a terminal that can be edited on to an input that cannot, or back.
    fn follow_channel(&mut self, job: Job) {
        let (old, new) = (self.source.channel(), self.channel_for(job));
        if new == old || job != Job::Line || self.source.has_script() {
            return;
        }
        let text = Zeroizing::new(self.line().to_vec());
        self.source.start_line(new, &text);
        self.editor.begin(if new == Channel::Editor { &text } else { b"" }, None, self.archive.history());
        self.console.leave_line();
        self.console.start_line(new == Channel::Editor, false);
        self.console.refresh_size();
        self.decorations.parse_prompt(&mut self.console, self.editor.encoding());
    }

    /// The line in progress.
    fn line(&self) -> &[u8] {
        if self.source.channel() == Channel::Editor { self.editor.buffer().text() } else { self.source.gathered() }
    }

    pub fn set_server_mode(&mut self, is_server: bool) -> Result<()> {
        if is_server == self.console.is_server() {
            return Ok(());
        }
        self.console.normal_io().map_err(cannot_restore)?;
        self.console.set_server(is_server);
        if self.phase == Phase::Reading(Job::Line) && !is_server && !self.catcher.is_in_callback() {
            self.interrupted.start();
        }
        self.enter_server_mode()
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

    /// Safe in a signal handler.
    pub fn raw_io(&mut self) -> io::Result<()> {
        let discipline = self.discipline(self.phase.unfinished().unwrap_or(Job::Line), false);
        self.console.raw_io(discipline, matches!(self.phase, Phase::Reading(_)))
    }

    /// Safe in a signal handler.
    pub fn abandon_line(&mut self) {
        if self.console.is_terminal() {
            self.phase.abandon();
            self.interrupted.drop_aside();
        }
    }

    pub fn pending_io(&self) -> GlPendingIO {
        // Waiting to write is also how to be called again at once, for work that needs no key.
        let has_work = match self.phase {
            _ if self.catcher.alert().is_interrupted() => true,
            _ if !self.console.is_terminal() => false,
            _ if self.editor.has_work() => true,
            Phase::Abandoned(_) => true,
            Phase::Reading(_) => self.console.is_stale() || self.console.needs_acquiring(),
            _ => self.console.is_server(),
        };
        if has_work || !self.console.queue().is_empty() { GlPendingIO::GLP_WRITE } else { GlPendingIO::GLP_READ }
    }

    /// Gives the previous setting.
    pub fn switch_echo(&mut self, echo: Option<bool>) -> bool {
        let previous = self.source.echo();
        self.source.set_echo(echo.unwrap_or(previous));
        // Half a command must not become the start of a password, nor the other way round.
        if self.source.echo() != previous && self.interrupted.is_on() {
            self.abandon_line();
        }
        if self.phase.unfinished().is_some() {
            self.editor.buffer_mut().set_secret(!self.source.echo());
            self.console.touch();
        }
        previous
    }

    pub fn name_program(&mut self, name: &[u8]) -> Result<()> {
        self.config.name_program(name)
    }

    pub fn configure(&mut self, commands: Option<&[u8]>, program_file: Option<&[u8]>, user_file: Option<&[u8]>) {
        self.editor.buffer_mut().set_encoding(locale::encoding());
        let problems = self.config.load(&mut *self.editor, commands, program_file, user_file);
        self.show_problems(problems);
        self.console.send(Blocking::Indefinitely);
    }

    fn show_problems(&mut self, problems: impl IntoIterator<Item = String>) {
        for problem in problems {
            self.report.set_message(&problem);
            self.renderer().notice(&problem);
        }
    }

    pub fn append_history(&mut self, line: &[u8]) -> Result<()> {
        self.archive.append(line, &self.editor, self.report.is_secret())
    }

    pub fn replace_prompt(&mut self, prompt: &[u8]) {
        if self.decorations.set_prompt(prompt) {
            self.decorations.parse_prompt(&mut self.console, self.editor.encoding());
        }
    }

    pub fn set_prompt_directives(&mut self, directives: bool) {
        self.decorations.set_directives(directives);
        self.decorations.parse_prompt(&mut self.console, self.editor.encoding());
    }

    pub fn define_action(&mut self, name: &[u8], keys: Option<&[u8]>, action: CustomAction) -> Result<()> {
        if name.is_empty() {
            return Err(Error::invalid("The action has no name"));
        }
        self.callbacks.define(self.editor.bindings().define_action(name), action);
        keys.map_or(Ok(()), |keys| self.editor.bind(Origin::Program, keys, Some(name)))
    }

    pub fn set_is_complete(&mut self, callback: Callback<IsCompleteFn>) {
        self.callbacks.set_is_complete(callback);
        self.editor.set_multiline(callback.function.is_some());
    }

    /// For when a decorating callback has been replaced.
    pub fn redecorate(&mut self) {
        self.decorations.redecorate();
        self.console.touch();
    }

    pub fn add_highlight(&mut self, mut span: Span) -> Result<()> {
        span.style.colour = span.style.colour.filter(|_| self.console.screen().controls.colours);
        self.decorations.add_highlight(span, self.editor.buffer())
    }

    fn require_line(&self) -> Result<()> {
        let has_line = matches!(self.phase, Phase::Reading(Job::Line) | Phase::Closing(_));
        if has_line && self.source.channel() == Channel::Editor {
            Ok(())
        } else {
            Err(Error::invalid("No line is being edited"))
        }
    }

    pub fn current_line(&mut self) -> Result<(*const c_char, usize)> {
        self.require_line()?;
        Ok((self.callbacks.current_line(self.editor.buffer()), self.editor.buffer().cursor()))
    }

    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> Result<()> {
        self.require_line()?;
        if !self.editor.replace_line(text, cursor) {
            let limit = self.editor.buffer().limit();
            return Err(Error::new(libc::ENOMEM, format!("The line is longer than the limit of {limit} bytes")));
        }
        self.console.touch();
        Ok(())
    }
}

// One call, from its start to its result.
impl Session {
    /// Returns a line that the `FILE` has already buffered, if there is one. That takes no system
    /// call, so signals need no attention.
    pub fn take_buffered_line(&mut self) -> bool {
        let is_idle = self.phase == Phase::Idle && self.config.is_loaded() && !self.catcher.is_armed();
        let has_line = is_idle
            && !self.console.is_terminal()
            && !self.catcher.alert().is_interrupted()
            && self.source.read_buffered();
        if has_line {
            self.return_gathered();
            self.report.set_status(GlReturnStatus::GLR_NEWLINE);
            self.report.set_signal(None);
        }
        has_line
    }

    /// Starts a call. `prompt` and `start` matter only if it starts a new line.
    pub fn begin(&mut self, job: Job, mask: Mask, prompt: Option<&[u8]>, start: (&[u8], Option<usize>)) -> Call {
        if job != Job::Byte && self.catcher.is_in_callback() && !self.console.is_server() {
            self.suspend_outer_read();
        }
        let signals = self.catcher.begin(mask, job == Job::Byte);
        self.report.set_signal(None);
        let _ = self.console.flush();
        if job != Job::Byte {
            self.start_or_resume(job, prompt, start);
        }
        self.console.refresh_size();
        let found_raw = self.console.holds_terminal();
        let number = self.outer_reads.start_call();
        Call {
            job,
            number,
            found_raw,
            outcome: None,
            signals,
            traffic: Traffic::default(),
            poll: PollState::new(),
            key_time_left: None,
        }
    }

    /// A callback is about to read a line of its own, or ask a question.
    fn suspend_outer_read(&mut self) {
        if let Phase::Reading(_) = self.phase {
            let (line, cursor) = (Zeroizing::new(self.line().to_vec()), self.editor.buffer().cursor());
            self.outer_reads.suspend(OuterRead {
                prompt: self.decorations.prompt_source().to_vec(),
                line,
                cursor,
                _lent: self.callbacks.take_lent(),
            });
        }
    }

    fn start_or_resume(&mut self, job: Job, prompt: Option<&[u8]>, start: (&[u8], Option<usize>)) {
        let was_paused = self.interrupted.end();
        let paused_line = (was_paused && self.phase == Phase::Reading(Job::Line)).then(|| self.editor.buffer());
        let prefers_start = paused_line.is_some_and(|line| line.end() == 0) && !start.0.is_empty();
        if self.phase.continues(job) && (was_paused || self.console.is_server()) && !prefers_start {
            if was_paused {
                prompt.inspect(|prompt| self.replace_prompt(prompt));
                self.phase.resume(job);
            }
        } else if job != Job::Line {
            paused_line.inspect(|line| self.interrupted.set_aside(line));
            self.start_line(job, prompt, start);
        } else if let Some((text, cursor)) = self.interrupted.take_aside() {
            self.start_line(job, prompt, (&text, Some(cursor)));
        } else {
            self.start_line(job, prompt, start);
        }
    }

    fn start_line(&mut self, job: Job, prompt: Option<&[u8]>, (text, cursor): (&[u8], Option<usize>)) {
        // The program abandoned the last line, jumped out of it, or has a question to ask.
        if self.phase.unfinished().is_some() {
            let is_question = job != Job::Line && self.phase.is_live();
            if is_question {
                self.console.erase_line()
            } else {
                self.console.leave_line()
            }
            self.editor.discard_input();
        }
        self.phase = Phase::Idle;
        self.console.forget_line();
        self.callbacks.wipe();
        self.report.wipe_line();
        self.editor.finish();
        self.editor.buffer_mut().set_encoding(locale::encoding());
        self.editor.buffer_mut().set_secret(!self.source.echo());
        self.read_users_files();

        let channel = self.channel_for(job);
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        let fitting = self.editor.encoding().clip(text, self.editor.buffer().limit());
        self.source.start_line(channel, if channel == Channel::Cooked { fitting } else { b"" });
        if job == Job::Line && channel != Channel::Cooked {
            self.editor.begin(text, cursor, self.archive.history());
        }
        self.console.start_line(channel == Channel::Editor, self.editor.settings().is_on(Setting::KeepOutput));
        self.decorations.reset(prompt);
        if channel != Channel::Stream {
            self.decorations.parse_prompt(&mut self.console, self.editor.encoding());
        }
        self.phase = Phase::Reading(job);
    }

    fn read_users_files(&mut self) {
        if !self.config.is_loaded() {
            self.configure(None, None, Some(USER_FILE));
        }
        if self.editor.settings().is_on(Setting::PersistentHistory) && self.console.is_terminal() {
            self.archive.open_journal(&self.config);
        }
        let failure = self.archive.take_failure();
        self.show_problems(failure.map(|error| error.message));
    }

    fn channel_for(&self, job: Job) -> Channel {
        let can_edit = !self.console.is_dumb() && self.editor.mode() != Mode::None;
        match job {
            _ if !self.console.is_terminal() => Channel::Stream,
            Job::Line if !can_edit => Channel::Cooked,
            _ => Channel::Editor,
        }
    }

    /// `polling` is for our own reads; the program's must block as usual.
    fn discipline(&self, job: Job, polling: bool) -> Discipline {
        let channel = if self.phase == Phase::Idle { self.channel_for(job) } else { self.source.channel() };
        if channel == Channel::Cooked && job == Job::Line {
            return Discipline::Cooked { echo: self.source.echo() };
        }
        Discipline::Raw { polling: polling && !self.console.is_server(), flow_keys: self.editor.is_searching() }
    }

    /// Works until the edge is needed, starting with the answer to its last request.
    pub fn step(&mut self, call: &mut Call, answer: Option<Answer>) -> Request {
        let mut next = answer.map_or(Ok(Next::GoOn), |answer| self.take_answer(call, answer));
        loop {
            next = match next {
                Ok(Next::Ask(request)) => return self.hand_over(call, request),
                Ok(next) => self.follow(call, next),
                Err(error) => {
                    self.report.record(&error);
                    Ok(Next::End(Outcome::Nothing { status: GlReturnStatus::GLR_ERROR, errno: error.errno }))
                }
            };
        }
    }

    fn follow(&mut self, call: &mut Call, next: Next) -> Result<Next> {
        match next {
            Next::GoOn | Next::Ask(_) => return self.turn(call),
            Next::Perform(effect) => return self.perform(call, effect),
            Next::WaitForInput => return self.wait(call, true),
            Next::WaitForForeground => {
                return wait::wait_for_foreground(
                    call,
                    self.source.descriptor(),
                    &self.console,
                    &mut self.watches,
                    &mut self.catcher,
                );
            }
            Next::Accept(terminator) => return Ok(self.accept(call, terminator, None)),
            Next::AcceptWith(errno) => return Ok(self.accept(call, b'\n', Some(errno))),
            Next::ReturnGathered => {
                self.renderer().finish_cooked();
                self.return_gathered();
                return Ok(Next::End(Outcome::Line { errno: None }));
            }
            Next::Abandon(outcome) => {
                self.abandon_line();
                call.outcome = Some(outcome);
            }
            Next::Refresh => self.console.refresh(),
            Next::End(outcome) if call.job != Job::Byte => call.outcome = self.phase.end(outcome),
            Next::End(outcome) | Next::Return(outcome) => call.outcome = Some(outcome),
        }
        Ok(Next::GoOn)
    }

    fn turn(&mut self, call: &mut Call) -> Result<Next> {
        if call.outcome == Some(Outcome::BLOCKED) {
            call.signals.expect_pending();
        } else if let Some(outcome) = call.outcome {
            return Ok(self.conclude(call, outcome));
        }
        if let Some(signal) = self.catcher.next_signal(&mut call.signals) {
            call.outcome = None;
            self.report.set_signal(Some(signal));
            let (mut renderer, _, catcher) = self.split();
            return Ok(forwarding::receive(call, signal, &mut renderer, catcher));
        }
        let is_interrupted = self.catcher.alert().is_interrupted();
        match self.phase {
            _ if is_interrupted && call.job == Job::Byte => return Ok(self.interrupt(call)),
            Phase::Reading(_) if is_interrupted => return Ok(self.interrupt(call)),
            // The line has been entered, so it is the next read that is interrupted.
            Phase::Flushing(outcome) if is_interrupted => {
                self.console.send(Blocking::Briefly);
                return Ok(Next::End(outcome));
            }
            _ if call.outcome.is_some() => return Ok(self.conclude(call, Outcome::BLOCKED)),
            _ if call.job == Job::Byte => return self.read(call),
            Phase::Reading(job) => {
                // A callback may have read a line of its own and left another job behind.
                call.job = job;
                return self.read(call);
            }
            Phase::Idle | Phase::Abandoned(_) => self.start_line(call.job, None, (b"", None)),
            Phase::Closing(outcome) => return Ok(self.close(call, outcome)),
            Phase::Flushing(outcome) if self.console.queue().is_empty() => return Ok(Next::End(outcome)),
            Phase::Flushing(_) => return self.wait(call, false),
        }
        Ok(Next::GoOn)
    }

    /// One step towards the call's line or byte.
    fn read(&mut self, call: &mut Call) -> Result<Next> {
        self.follow_channel(call.job);
        if call.job == Job::Line && self.source.has_script() {
            return self.source.read_script();
        }
        let Some(fd) = self.console.terminal().map(Terminal::input) else {
            return self.source.read_stream(call.job, &mut call.traffic);
        };
        if !self.console.take(self.discipline(call.job, true))? {
            return Ok(Next::WaitForForeground);
        }
        if let Some(keys) = self.console.fresh_keys() {
            input::bind_terminal_keys(&mut self.editor, keys);
        }
        let is_editing = call.job == Job::Line && self.source.channel() == Channel::Editor;
        self.console.bracket_pastes(is_editing && self.editor.settings().is_on(Setting::BracketedPaste));
        if !is_editing {
            self.console.shape_cursor(None);
        }
        match is_editing {
            true => input::edit(
                call,
                fd,
                &mut self.editor,
                self.archive.history(),
                &mut self.source,
                &mut self.console,
                &self.catcher,
            ),
            false => input::read_byte(call, fd, &mut self.editor, &mut self.source, &self.console),
        }
    }

    fn wait(&mut self, call: &mut Call, wants_input: bool) -> Result<Next> {
        let (mut renderer, watches, catcher) = self.split();
        wait::wait(call, wants_input, &mut renderer, watches, catcher)
    }

    fn perform(&mut self, call: &mut Call, effect: Effect) -> Result<Next> {
        match effect {
            Effect::Raise(signal) => {
                // What was typed in the same burst belongs before whatever the signal prints.
                self.renderer().redraw_now(Blocking::Briefly);
                call.signals.raise(signal);
            }
            Effect::ReadInitFiles => {
                let problems = self.config.reread(&mut *self.editor);
                self.show_problems(problems);
            }
            Effect::ReadFromFile => match effects::open_script(&mut self.renderer()) {
                Ok(script) => self.source.start_script(script),
                Err(error) => self.renderer().complain(error.message.as_bytes()),
            },
            Effect::EditElsewhere => {
                // This blocks the signals that a wait let in: the keys that send them are now the editor's.
                self.catcher.disarm();
                self.catcher.arm(&call.signals);
                external_editor::edit(&mut self.renderer());
                call.traffic.forget_readable();
                call.signals.expect_pending();
                call.poll.note_activity();
            }
            _ => return effects::perform(&mut self.renderer(), effect),
        }
        Ok(Next::GoOn)
    }

    /// Gets ready for the program's code to run.
    fn hand_over(&mut self, call: &mut Call, request: Request) -> Request {
        if request.may_use_terminal() {
            self.catcher.arm(&call.signals);
            match call.job {
                Job::Byte => self.console.send(Blocking::Never),
                _ => self.renderer().redraw_now(Blocking::Never),
            }
            self.console.stop_polling();
        }
        if request.is_callback() {
            self.catcher.before_callback(&mut call.signals);
            self.outer_reads.note_callback(call.number);
        }
        request
    }

    fn take_answer(&mut self, call: &mut Call, answer: Answer) -> Result<Next> {
        if !matches!(answer, Answer::Woken(_)) {
            self.catcher.back_from_program();
        }
        if let Some(OuterRead { prompt, line, cursor, .. }) = &self.outer_reads.resume(call.number) {
            self.start_line(call.job, Some(prompt), (line, Some(*cursor)));
        }
        if answer.may_have_used_terminal() {
            let _ = self.console.flush();
            call.traffic.forget_readable();
            call.signals.expect_pending();
            call.poll.note_activity();
        }
        let (mut renderer, watches, catcher) = self.split();
        match answer {
            Answer::Woken(polled) => {
                wait::after_poll(call, polled.map_err(io::Error::from_raw_os_error), &mut renderer, watches)
            }
            Answer::Forwarded(signal) => Ok(forwarding::after_signal(call, signal, &mut renderer, catcher)),
            Answer::Descriptor(answer, errno) => callbacks::after_descriptor(answer, errno),
            Answer::Timeout(answer, errno) => callbacks::after_timeout(answer, errno, renderer.console.is_server()),
            Answer::Action(answer, errno) => callbacks::after_action(answer, errno),
            Answer::Completed { list_only, found } => Ok(effects::complete(&mut renderer, found, list_only)),
            Answer::IsComplete(is_complete) => Ok(effects::enter(&mut renderer, is_complete)),
            Answer::Highlighted => {
                renderer.decorations.end_highlights(renderer.editor.buffer());
                Ok(Next::GoOn)
            }
            Answer::Hint(hint) => {
                renderer.decorations.set_hint(hint, renderer.editor.buffer());
                Ok(Next::GoOn)
            }
        }
    }

    fn return_gathered(&mut self) {
        self.report.set_line(self.source.gathered(), None, !self.source.echo());
        self.source.clear();
    }

    fn accept(&mut self, call: &Call, terminator: u8, errno: Option<c_int>) -> Next {
        if call.job != Job::Line {
            return Next::End(Outcome::Byte(b'\n'));
        }
        if self.phase.unfinished().is_some() {
            if errno.is_none() {
                self.renderer().finish_cooked();
            }
            let (buffer, channel) = (self.editor.buffer(), self.source.channel());
            let text = if channel == Channel::Editor { buffer.text() } else { self.source.gathered() };
            if terminator == b'\n' && channel != Channel::Stream {
                self.archive.add_entered(text, &self.editor);
            }
            // Programs size their buffers by the limit, so a full line goes without its terminator.
            self.report.set_line(text, (text.len() < buffer.limit()).then_some(terminator), buffer.is_secret());
            self.source.clear();
        }
        Next::End(Outcome::Line { errno })
    }

    fn close(&mut self, call: &Call, outcome: Outcome) -> Next {
        if let Some(request) = self.renderer().decoration_request(call.job, false) {
            return Next::Ask(request);
        }
        self.renderer().finish();
        self.callbacks.wipe();
        self.editor.finish();
        self.phase = Phase::Flushing(outcome);
        if !outcome.is_input() {
            self.editor.discard_input();
            self.console.send(Blocking::Briefly);
            return Next::End(outcome);
        }
        if !self.console.is_server() {
            self.console.undo_modes();
        }
        Next::GoOn
    }

    fn conclude(&mut self, call: &mut Call, outcome: Outcome) -> Next {
        let is_server = self.console.is_server();
        let keeps_terminal = match call.job {
            Job::Byte => call.found_raw || (is_server && !call.signals.is_nested()),
            _ => is_server,
        };
        if keeps_terminal {
            self.console.stop_polling();
        } else if let Err(cause) = self.console.release()
            && outcome.is_input()
        {
            self.report.set_message(&cannot_restore(cause).message);
        }
        self.catcher.end(&mut call.signals);
        self.report.set_status(outcome.status());
        Next::Ask(Request::Done(outcome))
    }

    fn interrupt(&mut self, call: &mut Call) -> Next {
        // A read inside a callback leaves the interrupt for the read around it as well.
        if call.signals.is_nested() {
            return self.conclude(call, Outcome::INTERRUPTED);
        }
        self.catcher.alert().clear_interrupt();
        if call.job != Job::Byte {
            self.interrupted.start();
        }
        self.give_terminal_back();
        self.catcher.disarm();
        self.report.set_status(GlReturnStatus::GLR_INTERRUPTED);
        Next::Ask(Request::Done(Outcome::INTERRUPTED))
    }

    fn give_terminal_back(&mut self) {
        if self.console.screen().is_showing() {
            self.renderer().step_below_line();
        }
        self.console.send(Blocking::Briefly);
        let _ = self.console.release();
        self.console.distrust_settings();
    }

    /// For a call that will not return, because its thread is ending or an exception is passing.
    pub fn unwind(&mut self, keeps_line: bool) {
        if keeps_line {
            self.interrupted.start();
        }
        self.decorations.excuse_callback(self.editor.buffer());
        self.give_terminal_back();
        self.catcher.abort();
    }

    /// Puts things right after a panic, as far as they can be.
    pub fn recover(&mut self, error: &Error) -> Result<()> {
        self.report.record(error);
        self.report.set_status(GlReturnStatus::GLR_ERROR);
        self.phase = Phase::Idle;
        self.console.discard_output();
        self.editor.discard_input();
        self.catcher.disarm();
        self.console.release().map_err(cannot_restore)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.editor.discard_input();
    }
}
