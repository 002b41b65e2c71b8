//! One GetLine, as the exported functions see it.

use super::callbacks::Callbacks;
use super::interrupted_line::InterruptedLine;
use super::outer_reads::OuterReads;
use super::parts::Parts;
use super::phase::Phase;
use super::read::drain_paste;
use super::report::Report;
use super::signals::Catcher;
use super::source::{Channel, Source};
use super::terminal::{Console, Renderer, cannot_restore};
use super::watches::Watches;
use super::{Callback, CustomAction, Job};
use crate::abi::{GlPendingIO, GlReturnStatus, IsCompleteFn};
use crate::config::{Config, Configurable, Setting};
use crate::display::Span;
use crate::editor::{Buffer, Editor, rows};
use crate::error::{Error, Result};
use crate::history::{Archive, HistoryBuffer};
use crate::keys::{Origin, Sieve};
use crate::sys::locale;
use crate::sys::stdio::Stream;
use crate::text::memory::on_heap;
use libc::{c_char, c_int};
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;

/// libtecla refuses shorter lines, and programs may rely on the error.
const SHORTEST_LINE_LIMIT: usize = 10;

pub struct Session {
    parts: Parts,
}

fn too_long(buffer: &Buffer) -> Error {
    Error::new(libc::ENOMEM, format!("The line is longer than the limit of {} bytes", buffer.line_limit()))
}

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
        let catcher = Box::new(Catcher::new());
        let source = on_heap(|| Source::new(input, line_limit))?;
        let archive = on_heap(|| Archive::new(history_size))?;
        let editor = on_heap(|| Editor::new(line_limit))?;
        let console = on_heap(|| Ok::<_, Error>(Console::new(output, catcher.alert())))?;
        let mut session = on_heap(|| {
            Ok::<_, Error>(Self {
                parts: Parts {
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
                    phase: Phase::Idle,
                    interrupted: InterruptedLine::default(),
                    outer_reads: OuterReads::default(),
                },
            })
        })?;
        session.parts.editor.buffer_mut().set_encoding(locale::encoding());
        session.change_terminal(input, output, None)?;
        Ok(session)
    }

    pub fn editor(&mut self) -> &mut Editor {
        &mut self.parts.editor
    }

    pub fn console(&mut self) -> &mut Console {
        &mut self.parts.console
    }

    pub fn watches(&mut self) -> &mut Watches {
        &mut self.parts.watches
    }

    pub fn catcher(&mut self) -> &mut Catcher {
        &mut self.parts.catcher
    }

    pub fn callbacks(&mut self) -> &mut Callbacks {
        &mut self.parts.callbacks
    }

    pub fn archive(&mut self) -> &mut Archive {
        &mut self.parts.archive
    }

    pub fn report(&mut self) -> &mut Report {
        &mut self.parts.report
    }

    pub fn renderer(&mut self) -> Renderer<'_> {
        self.parts.renderer()
    }

    /// For the functions in `read`.
    pub fn parts(&mut self) -> &mut Parts {
        &mut self.parts
    }

    pub fn change_terminal(&mut self, input: Stream, output: Stream, name: Option<&[u8]>) -> Result<()> {
        // The line in progress goes on, but what one terminal has sent is not another's to enter.
        if self.parts.source.change_input(input) {
            self.parts.editor.discard_input();
            *self.parts.source.sieve() = Sieve::default();
        }
        let users = std::env::var_os("TERM").unwrap_or_default();
        let name = name.filter(|name| !name.is_empty()).unwrap_or(users.as_bytes());
        let described = self.parts.console.attach(input.descriptor(), output, name)?;
        self.parts.editor.bindings().describe_keys(described);
        self.parts.editor.settings_mut().set_possible(Setting::Suggestions, self.parts.console.can_hint());
        for coloured in [Setting::ColouredStats, Setting::ColouredPrefix] {
            self.parts.editor.settings_mut().set_possible(coloured, self.parts.console.screen().controls.colours);
        }
        if matches!(self.parts.phase, Phase::Reading(_)) {
            self.parts.decorations.parse_prompt(&mut self.parts.console, self.parts.editor.encoding());
        }
        self.enter_server_mode()
    }

    pub fn set_server_mode(&mut self, is_server: bool) -> Result<()> {
        if is_server == self.parts.console.is_server() {
            return Ok(());
        }
        // A server that has abandoned its line may never read again.
        if matches!(self.parts.phase, Phase::Abandoned(_)) && self.drain_paste() {
            self.parts.editor.discard_input();
        }
        self.parts.console.normal_io().map_err(cannot_restore)?;
        self.parts.console.set_server(is_server);
        if self.parts.phase == Phase::Reading(Job::Line) && !is_server && !self.parts.catcher.is_in_callback() {
            self.parts.interrupted.start();
        }
        self.enter_server_mode()
    }

    /// Drops the rest of a paste that is arriving, and says whether its end came. Safe in a signal handler.
    pub fn drain_paste(&mut self) -> bool {
        drain_paste(&mut self.parts)
    }

    fn enter_server_mode(&mut self) -> Result<()> {
        if !self.parts.console.is_server() {
            return Ok(());
        }
        let _ = self.parts.console.flush();
        // The next read draws the line.
        let discipline = self.parts.discipline(self.parts.phase.unfinished().unwrap_or(Job::Line), false);
        self.parts
            .console
            .raw_io(discipline, false)
            .map_err(|cause| Error::system("Cannot set up the terminal", &cause))
    }

    /// Safe in a signal handler.
    pub fn raw_io(&mut self) -> io::Result<()> {
        let discipline = self.parts.discipline(self.parts.phase.unfinished().unwrap_or(Job::Line), false);
        self.parts.console.raw_io(discipline, matches!(self.parts.phase, Phase::Reading(_)))
    }

    pub fn pending_io(&self) -> GlPendingIO {
        // Waiting to write is also how to be called again at once, for work that needs no key.
        let has_work = match self.parts.phase {
            _ if self.parts.catcher.alert().is_interrupted() => true,
            _ if !self.parts.console.is_terminal() => false,
            _ if self.parts.editor.has_work() || self.parts.archive.has_work() => true,
            _ if self.parts.source.has_waiting_input() => true,
            Phase::Abandoned(_) => true,
            Phase::Reading(_) => self.parts.console.is_stale() || self.parts.console.needs_acquiring(),
            _ => self.parts.console.is_server(),
        };
        if has_work || !self.parts.console.queue().is_empty() { GlPendingIO::GLP_WRITE } else { GlPendingIO::GLP_READ }
    }

    /// Gives the previous setting.
    pub fn switch_echo(&mut self, echo: Option<bool>) -> bool {
        let previous = self.parts.source.echo();
        self.parts.source.set_echo(echo.unwrap_or(previous));
        // Half a command must not become the start of a password, nor the other way round.
        if self.parts.source.echo() != previous && self.parts.interrupted.is_on() {
            self.parts.abandon_line();
        }
        if self.parts.phase.unfinished().is_some() {
            self.parts.editor.buffer_mut().set_secret(!self.parts.source.echo());
            self.parts.console.touch();
        }
        previous
    }

    pub fn name_program(&mut self, name: &[u8]) -> Result<()> {
        self.parts.config.name_program(name)
    }

    pub fn append_history(&mut self, line: &[u8]) -> Result<()> {
        self.parts.archive.append(line, self.parts.report.is_secret(), self.parts.editor.privacy())
    }

    pub fn set_prompt_directives(&mut self, directives: bool) {
        self.parts.decorations.set_directives(directives);
        self.parts.decorations.parse_prompt(&mut self.parts.console, self.parts.editor.encoding());
    }

    pub fn define_action(&mut self, name: &[u8], keys: Option<&[u8]>, action: CustomAction) -> Result<()> {
        if name.is_empty() {
            return Err(Error::invalid("The action has no name"));
        }
        self.parts.callbacks.define(self.parts.editor.bindings().define_action(name), action);
        keys.map_or(Ok(()), |keys| self.parts.editor.bind(Origin::Program, keys, Some(name)))
    }

    pub fn set_is_complete(&mut self, callback: Callback<IsCompleteFn>) {
        self.parts.callbacks.set_is_complete(callback);
        self.parts.archive.set_multiline(callback.function.is_some());
        self.parts.editor.buffer_mut().set_multiline(callback.function.is_some());
    }

    /// For when a decorating callback has been replaced.
    pub fn redecorate(&mut self) {
        self.parts.decorations.redecorate();
        self.parts.console.touch();
    }

    pub fn add_highlight(&mut self, mut span: Span) -> Result<()> {
        span.style.colour = span.style.colour.filter(|_| self.parts.console.screen().controls.colours);
        self.parts.decorations.add_highlight(span)
    }

    /// The part of the entry that is the line, as far as the program knows.
    fn require_line(&self) -> Result<Range<usize>> {
        let (buffer, phase) = (self.parts.editor.buffer(), self.parts.phase);
        if !matches!(phase, Phase::Reading(Job::Line) | Phase::Closing(_))
            || self.parts.source.channel() != Channel::Editor
        {
            return Err(Error::invalid("No line is being edited"));
        }
        rows::programs_part(buffer, buffer.cursor()).ok_or_else(|| too_long(buffer))
    }

    pub fn current_line(&mut self) -> Result<(*const c_char, usize)> {
        let part = self.require_line()?;
        self.parts.callbacks.current_line(self.parts.editor.buffer(), part)
    }

    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> Result<()> {
        let (part, editor) = (self.require_line()?, &mut self.parts.editor);
        if text.len() > editor.buffer().line_limit() || !editor.replace(part, text, cursor) {
            return Err(too_long(editor.buffer()));
        }
        self.parts.console.touch();
        Ok(())
    }

    pub fn ready_history_buffer(&self) -> Option<&HistoryBuffer> {
        self.parts.archive.ready_buffer()
    }

    /// The input, if all that the next read has to do is to copy a line from it.
    pub fn plain_input(&self) -> Option<Stream> {
        let Parts { phase, config, catcher, console, source, report, .. } = &self.parts;
        let is_at_rest = *phase == Phase::Idle && config.is_loaded() && !catcher.is_armed();
        let report_would_stay =
            report.status() == GlReturnStatus::GLR_NEWLINE && report.signal().is_none() && !report.is_secret();
        let line_is_plain = !console.is_terminal() && source.echo() && source.gathered().is_empty();
        (is_at_rest && report_would_stay && line_is_plain).then(|| source.input())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.parts.editor.discard_input();
    }
}
