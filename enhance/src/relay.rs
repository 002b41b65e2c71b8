//! The loop between the user and the command. While the command's terminal is in canonical mode we
//! edit lines and send them whole; in any other mode we only carry bytes. The editor has the real
//! terminal only while a line is in progress.

use crate::child::Child;
use crate::echo::Echo;
use crate::ffi::{Edited, Editor};
use crate::inbox::Inbox;
use crate::pace::Signs;
use crate::row::Row;
use crate::sys;
use crate::terminal::Terminal;
use nix::sys::select::FdSet;
use nix::sys::signal::Signal;
use nix::sys::termios::{LocalFlags, Termios};
use nix::sys::wait::WaitStatus;
use std::os::fd::AsFd;
use std::time::{Duration, Instant};
use zeroize::Zeroizing;

/// How often to look at the command's settings, which change without notice.
const SETTINGS_PERIOD: Duration = Duration::from_millis(100);

const UP: &[u8] = b"\x1b[A";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Carrying,
    /// The editor has drawn the prompt and a line.
    Editing,
    /// A line has been entered, and the rest of a paste waits for the command.
    Holding {
        since: Instant,
    },
}

pub struct Relay<'a> {
    editor: &'a mut Editor,
    terminal: Terminal,
    child: Child,
    /// The command's settings, as last seen.
    settings: Termios,
    stage: Stage,
    inbox: Inbox,
    echo: Echo,
    row: Row,
    output: Vec<u8>,
    /// When the command last wrote or was written to.
    last_activity: Instant,
    /// The editor holds more of a bracketed paste.
    has_paste: bool,
    unprompted_lines: u32,
    remembers: bool,
}

impl<'a> Relay<'a> {
    pub fn new(editor: &'a mut Editor, terminal: Terminal, child: Child, remembers: bool) -> Self {
        let settings = terminal.original().clone();
        let (inbox, echo, row, output) = Default::default();
        Self {
            editor,
            terminal,
            child,
            settings,
            stage: Stage::Carrying,
            inbox,
            echo,
            row,
            output,
            last_activity: Instant::now(),
            has_paste: false,
            unprompted_lines: 0,
            remembers,
        }
    }

    /// Gives the command's last status, with the terminal as it was found.
    pub fn run(mut self) -> WaitStatus {
        self.enter(Stage::Carrying);
        loop {
            let (stage, was_ready) = (self.stage, self.wait());
            self.pass_on_signals();
            // Its readiness may have been for a line that a signal has now dropped.
            let terminal_is_ready = was_ready && self.stage == stage;
            self.settings = self.child.settings().unwrap_or(self.settings);
            if self.stage == Stage::Editing && !self.wants_lines() {
                // What was typed so far is the command's after all.
                self.inbox.add_keys(&self.editor.abandon_line());
                self.enter(Stage::Carrying);
            }
            let had_output = self.exchange();
            match sys::take_signal(Signal::SIGCHLD).then(|| self.child.change()).flatten() {
                Some(WaitStatus::Stopped(..)) => self.suspend(),
                Some(status) => return self.finish(status),
                None if terminal_is_ready && !self.wants_lines() => self.carry_keys(),
                None if terminal_is_ready || (self.stage == Stage::Editing && had_output) => self.edit(),
                None => {}
            }
        }
    }

    fn wants_lines(&self) -> bool {
        self.settings.local_flags.contains(LocalFlags::ICANON)
    }

    fn echoes(&self) -> bool {
        self.settings.local_flags.contains(LocalFlags::ECHO)
    }

    fn enter(&mut self, stage: Stage) {
        if std::mem::replace(&mut self.stage, stage) == Stage::Editing {
            self.editor.stop();
        }
        self.terminal.make_transparent(stage != Stage::Carrying);
    }

    /// Waits for something to do, and says whether the user's terminal is ready.
    fn wait(&self) -> bool {
        let (mut readable, mut writable) = (FdSet::new(), FdSet::new());
        let (child, terminal) = (self.child.as_fd(), self.terminal.as_fd());
        let is_watching = matches!(self.stage, Stage::Holding { .. }) || self.inbox.is_mid_line();
        readable.insert(child);
        if !self.inbox.is_empty() && !self.inbox.is_mid_line() {
            writable.insert(child);
        } else if !is_watching {
            readable.insert(terminal);
            if self.wants_lines() && (self.has_paste || (self.stage == Stage::Editing && self.editor.has_work())) {
                writable.insert(terminal);
            }
        }
        let timeout = if is_watching {
            Some(Signs::interval(self.last_activity.elapsed()))
        } else {
            (self.stage == Stage::Editing).then_some(SETTINGS_PERIOD)
        };
        sys::wait(&mut readable, &mut writable, timeout) && (readable.contains(terminal) || writable.contains(terminal))
    }

    /// Carries output and queued input, and says whether there was output.
    fn exchange(&mut self) -> bool {
        let is_holding = matches!(self.stage, Stage::Holding { .. });
        // The command is looked at first, so that whatever it wrote before then is shown below.
        let has_read = (is_holding || self.inbox.is_mid_line() || self.echo.is_due()) && !self.child.has_unread_input();
        let is_reading = (is_holding && has_read).then(|| self.child.is_reading()).flatten();
        let is_drained = !self.carry_output();
        if has_read && is_drained && self.last_activity.elapsed() > SETTINGS_PERIOD {
            self.echo.forget();
        }
        if !self.inbox.is_empty() {
            if !self.inbox.is_mid_line() || (has_read && is_drained) {
                self.inbox.send(&self.child, &mut self.echo);
                self.last_activity = Instant::now();
            }
        } else if let Stage::Holding { since } = self.stage {
            let signs = Signs {
                unprompted_lines: self.unprompted_lines,
                is_full: self.echo.is_due(),
                waited: since.elapsed(),
                quiet_for: self.last_activity.elapsed(),
                has_read_line: has_read && is_drained,
                is_reading,
                has_prompt: !self.row.is_empty(),
            };
            if signs.show_readiness() || !self.wants_lines() {
                self.enter(Stage::Carrying);
            }
        }
        !self.output.is_empty()
    }

    /// Carries one batch of output, and says whether there may be more.
    fn carry_output(&mut self) -> bool {
        let has_more = self.child.read(&mut self.output);
        self.echo.remove_from(&mut self.output);
        if self.output.is_empty() {
            return has_more;
        }
        self.last_activity = Instant::now();
        let (is_editing, mut rows) = (self.stage == Stage::Editing, Vec::new());
        if is_editing || self.remembers {
            self.row.follow(&self.output, |row| rows.extend(row.iter().chain(b"\n")));
        } else {
            self.row.skim(&self.output);
        }
        if self.remembers {
            self.editor.words().add_seen(&rows);
        }
        if !is_editing {
            self.terminal.show(&self.output);
        } else if !rows.is_empty() {
            // Whole rows go above the line, and the rest is its new prompt.
            while !self.editor.print_above(&rows) {
                self.terminal.wait_for_room();
            }
        }
        has_more
    }

    fn carry_keys(&mut self) {
        match self.terminal.read(&mut *Zeroizing::new([0; 1000])) {
            Some(keys) => self.inbox.add_keys(keys),
            None => self.child.signal(Signal::SIGHUP),
        }
    }

    fn edit(&mut self) {
        if self.stage != Stage::Editing {
            self.return_to_prompt();
            self.stage = Stage::Editing;
            self.terminal.prepare_for_editor();
            self.editor.start();
        }
        self.has_paste = false;
        self.child.follow_directory();
        match self.editor.edit(self.row.prompt(), self.echoes()) {
            Edited::NotYet => return,
            Edited::Line(line) => self.inbox.add_line(&line, &self.settings),
            Edited::EndOfFile => {
                self.inbox.add_end_of_file(&self.settings);
                self.take_back_newline();
            }
        }
        self.unprompted_lines = if self.row.is_empty() { self.unprompted_lines.saturating_add(1) } else { 0 };
        self.row.clear();
        self.enter(Stage::Carrying);
        self.has_paste = self.editor.has_work();
        if self.has_paste || self.terminal.has_input() {
            self.enter(Stage::Holding { since: Instant::now() });
        } else {
            self.unprompted_lines = 0;
        }
    }

    /// The editor ends the row at the end of input, and a terminal does not.
    fn take_back_newline(&mut self) {
        if self.row.is_empty() { self.terminal.show(UP) } else { self.echo.allow_newline() }
    }

    /// Moves to where the prompt starts, because the editor draws it again.
    fn return_to_prompt(&mut self) {
        if self.row.is_cut() {
            self.row.clear();
            self.terminal.show(b"\r\n");
        } else if !self.row.is_empty() {
            let columns =
                sys::size_of(self.terminal.as_fd()).map(|size| usize::from(size.ws_col)).filter(|&columns| columns > 0);
            let rows_above = columns.map_or(0, |columns| self.row.wraps(columns));
            self.terminal.show(&[&b"\r"[..], &UP.repeat(rows_above)].concat());
        }
    }

    fn pass_on_signals(&mut self) {
        for signal in sys::FORWARDED.into_iter().filter(|&signal| sys::take_signal(signal)) {
            if self.stage != Stage::Carrying && matches!(signal, Signal::SIGINT | Signal::SIGQUIT) {
                self.editor.cancel(signal);
                if self.stage == Stage::Editing {
                    self.echo.allow_newline();
                }
                self.has_paste = false;
                self.inbox.clear();
                self.row.clear();
                self.enter(Stage::Carrying);
            }
            self.child.signal(signal);
        }
        if sys::take_signal(Signal::SIGWINCH) {
            self.child.copy_size(&self.terminal);
            self.editor.notice_resize();
        }
    }

    fn suspend(&mut self) {
        while self.carry_output() {}
        self.editor.step_aside();
        self.terminal.restore();
        Editor::stop_process();
        self.terminal.reread_settings();
        if self.stage != Stage::Editing {
            self.enter(Stage::Carrying);
        }
        self.child.copy_size(&self.terminal);
        self.child.signal(Signal::SIGCONT);
    }

    fn finish(mut self, status: WaitStatus) -> WaitStatus {
        while self.carry_output() {}
        if self.stage == Stage::Editing {
            // The last of the output may be the line's new prompt.
            self.editor.edit(self.row.prompt(), self.echoes());
            self.editor.stop();
        }
        status
    }
}
