//! One GetLine at work. `Session::step` turns the crank until it is done or needs C code to
//! run, and then returns a `Request` to the edge in `ffi`.

mod call;
mod capabilities;
mod config;
mod effects;
mod flow;
mod hooks;
mod input;
mod messages;
mod output;
mod phase;
mod records;
mod report;
mod signal_table;
mod signals;
mod size;
mod stream;
mod terminal;
mod view;
mod wait;

pub use call::{Call, Job, Outcome, Request};
pub use hooks::{Callback, CustomAction};
pub use signal_table::{Flags, Kind, Rule, kind_of, signals_of_kind};

use crate::abi::GlPendingIO;
use crate::display::Screen;
use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::sys::locale;
use crate::sys::poll::Interest;
use crate::sys::signals::Mask;
use crate::sys::stdio::Stream;
use crate::sys::terminal::Terminal;
use crate::sys::trap::Trap;
use phase::Phase;
use std::os::unix::ffi::OsStrExt;
use zeroize::Zeroize;

/// libtecla refuses shorter lines, and programs may rely on the error.
const SHORTEST_LINE_LIMIT: usize = 10;

/// Where lines come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    Editor,
    /// A terminal whose driver does the editing.
    Cooked,
    /// A file or a pipe.
    Stream,
}

pub struct Session {
    pub editor: Editor,
    pub signal_table: signal_table::SignalTable,
    pub hooks: hooks::Hooks,
    pub report: report::Report,
    input: Stream,
    output: Stream,
    terminal: Option<Terminal>,
    device: terminal::Device,
    screen: Screen,
    view: view::View,
    queue: output::Queue,
    server: bool,
    echo: bool,
    source: Source,
    phase: Phase,
    /// The part of a line read so far, when the editor is not in use.
    gathered: Vec<u8>,
    script: Option<stream::Script>,
    config: config::Config,
    pub records: records::Records,
    trap: Trap,
    /// The mask of the call that a running callback belongs to.
    outer_mask: Option<Mask>,
    interests: Vec<Interest>,
}

impl Session {
    pub fn new(line_limit: usize, history_size: usize) -> Result<Self> {
        if line_limit < SHORTEST_LINE_LIMIT {
            return Err(Error::new(libc::ENOMEM, format!("The line length must be at least {SHORTEST_LINE_LIMIT}")));
        }
        if libc::c_int::try_from(line_limit).is_err() {
            return Err(Error::new(libc::ENOMEM, "The line length must fit in an int"));
        }
        let buffer = || -> Result<Vec<u8>> {
            let mut buffer = Vec::new();
            buffer.try_reserve_exact(line_limit + 2)?;
            Ok(buffer)
        };
        let (input, output) =
            Stream::standard().ok_or_else(|| Error::new(libc::EBADF, "There is no stdin or stdout"))?;
        let mut session = Self {
            editor: Editor::new(line_limit)?,
            signal_table: signal_table::SignalTable::default(),
            hooks: hooks::Hooks::default(),
            report: report::Report::new(line_limit)?,
            input,
            output,
            terminal: None,
            device: terminal::Device::default(),
            screen: Screen::default(),
            view: view::View::default(),
            queue: output::Queue::default(),
            server: false,
            echo: true,
            source: Source::Stream,
            phase: Phase::Idle,
            gathered: buffer()?,
            script: None,
            config: config::Config::default(),
            records: records::Records::new(history_size)?,
            trap: Trap::new(),
            outer_mask: None,
            interests: Vec::new(),
        };
        session.editor.buffer_mut().set_encoding(locale::encoding());
        session.change_terminal(input, output, std::env::var_os("TERM").as_deref().map(OsStrExt::as_bytes))?;
        Ok(session)
    }

    pub fn configure(&mut self, commands: Option<&[u8]>, program_file: Option<&[u8]>, user_file: Option<&[u8]>) {
        let problems = self.config.load(&mut self.editor, commands, program_file, user_file);
        self.report_problems(problems);
        self.flush();
    }

    fn report_problems(&mut self, problems: impl IntoIterator<Item = String>) {
        for problem in problems {
            self.report.set_message(&problem);
            self.notice(&problem);
        }
    }

    pub fn append_history(&mut self, line: &[u8]) -> Result<()> {
        self.records.append(line, &self.editor, self.report.is_secret())
    }

    pub fn pending_io(&self) -> GlPendingIO {
        // Waiting to write is also how to be called again at once, for work that needs no key.
        let has_work = match self.phase {
            _ if self.terminal.is_none() => false,
            Phase::Abandoned(_) => true,
            Phase::Reading(_) => self.view.stale || self.editor.has_pasted_text() || self.needs_acquiring(),
            _ => self.server || self.editor.has_pasted_text(),
        };
        if has_work || !self.queue.is_empty() { GlPendingIO::GLP_WRITE } else { GlPendingIO::GLP_READ }
    }

    pub fn echo(&self) -> bool {
        self.echo
    }

    pub fn set_echo(&mut self, echo: bool) {
        self.echo = echo;
        if let Phase::Reading(_) = self.phase {
            self.editor.buffer_mut().set_secret(!echo);
            self.view.stale |= self.source == Source::Editor;
        }
    }

    /// Safe in a signal handler.
    pub fn abandon_line(&mut self) {
        if self.terminal.is_some() {
            self.phase.abandon();
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.trap.mask_was_reset();
        if self.terminal.as_ref().is_some_and(|terminal| !terminal.is_inherited()) {
            let _ = self.normal_io();
        }
        self.gathered[..].zeroize();
        self.editor.discard_input();
    }
}
