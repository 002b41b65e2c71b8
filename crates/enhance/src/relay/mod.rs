//! The loop between the user and the command. While the command's terminal is in canonical mode we edit lines and send
//! them whole; in any other mode we only carry bytes. Output always goes to the screen as it is, and the editor's line
//! steps out of its way.

mod editing;
mod signals;

use crate::advice::Advice;
use crate::child::Child;
use crate::echo::Echo;
use crate::editor::Editor;
use crate::inbox::Inbox;
use crate::options::Options;
use crate::output::{text_of, whole_length};
use crate::pace::{Hold, Signs};
use crate::recall::Recall;
use crate::sys;
use crate::terminal::Terminal;
use crate::view::View;
use crate::watch::Activity;
use nix::sys::select::FdSet;
use nix::sys::signal::Signal;
use nix::sys::termios::{LocalFlags, SpecialCharacterIndices as Key, Termios};
use nix::sys::wait::WaitStatus;
use std::fs::File;
use std::io::Write;
use std::os::fd::AsFd;
use std::time::{Duration, Instant};
use zeroize::Zeroizing;

/// How often to look at the command's settings, which change without notice; and how often once all has long been
/// quiet.
const SETTINGS_PERIOD: Duration = Duration::from_millis(100);
const IDLE_PERIOD: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The editor does not have the terminal, and keys go to the command as they come.
    Carrying,
    /// The editor has the terminal, so that a paste comes marked. Its line is shown from the first key on.
    Editing { is_shown: bool },
    /// A line has been entered, and the rest of a paste waits for the command.
    Holding(Hold),
}

pub struct Relay<'a> {
    options: &'a Options,
    editor: &'a mut Editor,
    terminal: &'a Terminal,
    view: View<'a>,
    child: Child,
    /// The command's settings, as last seen, and whether they call for editing.
    settings: Termios,
    wants_lines: bool,
    stage: Stage,
    inbox: Inbox,
    echo: Echo,
    recall: Recall,
    advice: Advice,
    /// Between batches, the start of a character or a sequence.
    output: Vec<u8>,
    log: Option<File>,
    /// When the command last wrote or was written to.
    last_activity: Instant,
    last_output: Option<Instant>,
    /// When the editor last had keys, unless it has been shown the silence after them.
    last_keys: Option<Instant>,
    lines_entered: u64,
    unprompted_lines: u32,
}

impl<'a> Relay<'a> {
    pub fn new(
        options: &'a Options,
        editor: &'a mut Editor,
        terminal: &'a Terminal,
        child: Child,
        log: Option<File>,
    ) -> Self {
        Self {
            options,
            editor,
            terminal,
            view: View::new(terminal, &options.cooking),
            child,
            settings: terminal.original(),
            wants_lines: false,
            stage: Stage::Carrying,
            inbox: Inbox::default(),
            echo: Echo::default(),
            recall: Recall::new(options),
            advice: Advice::new(options),
            output: Vec::new(),
            log,
            last_activity: Instant::now(),
            last_output: None,
            last_keys: None,
            lines_entered: 0,
            unprompted_lines: 0,
        }
    }

    /// Gives the command's last status.
    pub fn run(mut self) -> WaitStatus {
        self.enter(Stage::Carrying);
        self.follow_settings();
        let mut terminal_is_ready = false;
        loop {
            if !self.is_holding() {
                if self.wants_lines && self.takes_lines() {
                    self.serve_editor(terminal_is_ready);
                } else if terminal_is_ready {
                    self.carry_keys();
                }
            }
            let stage = self.stage;
            let was_ready = self.wait();
            self.pass_on_signals();
            // The terminal's readiness may have been for a line that a signal has now dropped.
            terminal_is_ready = was_ready && self.stage == stage;
            let last_output = self.last_output;
            self.exchange();
            self.follow_reading(self.last_output != last_output);
            if sys::take_signal(Signal::SIGCHLD) {
                match self.child.change() {
                    Some(WaitStatus::Stopped(..)) => self.suspend(),
                    Some(status) => return self.finish(status),
                    None => {}
                }
            }
        }
    }

    fn is_holding(&self) -> bool {
        matches!(self.stage, Stage::Holding(_))
    }

    fn shows_line(&self) -> bool {
        self.stage == Stage::Editing { is_shown: true }
    }

    /// Whether the command's terminal has this flag set.
    fn has(&self, flag: LocalFlags) -> bool {
        self.settings.local_flags.contains(flag)
    }

    fn takes_lines(&self) -> bool {
        !(self.options.is_one_shot && self.lines_entered > 0)
    }

    fn follow_settings(&mut self) {
        if let Some(settings) = self.child.settings() {
            self.settings = settings;
        }
        self.inbox.offer_replies(b"", &self.settings);
        let is_childs = self.options.leaves_children
            && !self.has(LocalFlags::ICANON)
            && (self.child.has_handed_over() || self.view.screen().is_alternate());
        self.wants_lines = self.has(LocalFlags::ICANON) || (self.options.always.is_some() && !is_childs);
        if self.stage != Stage::Carrying && !self.wants_lines {
            // What was typed so far is the command's after all.
            let typed = self.editor.typed();
            let waiting = self.editor.waiting(usize::MAX, true);
            let keys = typed.iter().chain(&*waiting).map(|&byte| if byte == b'\n' { b'\r' } else { byte });
            self.inbox.add_keys(&Zeroizing::new(Vec::from_iter(keys)));
            self.hide_line();
            self.view.take_back();
            self.editor.abandon_line();
            self.enter(Stage::Carrying);
        }
    }

    fn enter(&mut self, stage: Stage) {
        if let Stage::Editing { .. } = self.stage {
            self.editor.stop();
        }
        self.stage = stage;
        self.terminal.make_transparent(stage != Stage::Carrying);
    }

    /// Waits for something to do, and says whether the user's terminal is ready.
    fn wait(&self) -> bool {
        let mut readable = FdSet::new();
        let mut writable = FdSet::new();
        let child = self.child.as_fd();
        let terminal = self.terminal.as_fd();
        let is_watching = self.is_holding() || self.inbox.is_mid_line();
        readable.insert(child);
        if !self.inbox.is_empty() && !self.inbox.is_mid_line() {
            writable.insert(child);
        }
        // The editor takes keys even while the command takes no input, since one of them may be the interrupt.
        let takes_keys = match self.stage {
            Stage::Carrying => self.inbox.is_empty(),
            Stage::Editing { .. } => true,
            Stage::Holding(_) => false,
        };
        if takes_keys {
            readable.insert(terminal);
            if self.shows_line() && self.editor.has_work() {
                writable.insert(terminal);
            }
        }
        let is_any_ready = sys::wait(&mut readable, &mut writable, self.timeout(is_watching));
        is_any_ready && (readable.contains(terminal) || writable.contains(terminal))
    }

    /// How long a wait may last. `is_watching` says that input is held back until the command is seen to be ready.
    fn timeout(&self, is_watching: bool) -> Option<Duration> {
        let quiet_for = self.last_activity.elapsed();
        if is_watching || self.recall.is_waiting() {
            return Some(Signs::interval(quiet_for));
        }
        let Stage::Editing { is_shown } = self.stage else { return None };
        if !is_shown && let Some(delay) = self.view.cooking_delay() {
            Some(delay.saturating_sub(quiet_for))
        } else if self.last_keys.is_some() {
            Some(SETTINGS_PERIOD)
        } else {
            Some((quiet_for / 10).clamp(SETTINGS_PERIOD, IDLE_PERIOD))
        }
    }

    /// Carries output and queued input.
    fn exchange(&mut self) {
        let is_holding = self.is_holding();
        // The command is looked at first, so that whatever it wrote before then is shown below.
        let has_read = (is_holding || self.inbox.is_mid_line() || self.echo.is_due()) && !self.child.has_unread_input();
        let activity = if is_holding { self.child.activity() } else { None };
        let is_drained = !self.carry_output();
        let quiet_for = self.last_activity.elapsed();
        if has_read && is_drained && quiet_for > SETTINGS_PERIOD {
            self.echo.forget();
        }
        if !self.inbox.is_empty() {
            if !self.inbox.is_mid_line() || (has_read && is_drained) {
                self.inbox.send(&self.child, &mut self.echo);
                self.last_activity = Instant::now();
            }
        } else if let Stage::Holding(hold) = &mut self.stage {
            hold.note_computing(activity == Some(Activity::Computing));
            let signs = Signs {
                unprompted_lines: self.unprompted_lines,
                is_full: self.echo.is_due(),
                waited: hold.length(),
                quiet_for,
                idle_for: hold.idle_for().min(quiet_for),
                has_keys: self.terminal.has_input(),
                has_read_line: has_read && is_drained,
                is_reading: activity == Some(Activity::Reading),
                has_prompt: self.view.screen().prompt().width > 0,
            };
            if signs.show_readiness() {
                self.view.take_back();
                self.enter(Stage::Carrying);
            } else if signs.waited > SETTINGS_PERIOD && self.has(LocalFlags::ECHO) {
                let waiting = self.editor.waiting(self.view.screen().columns(), false);
                self.view.note_waiting(&waiting);
            }
        }
    }

    /// Lets the history have the lines that the command has read by now.
    fn follow_reading(&mut self, is_writing: bool) {
        if !self.recall.is_waiting() {
            if !is_writing {
                // An old change must not count against the next line, and there may be no answer when that is sent.
                self.child.was_disturbed();
            }
            return;
        }
        let bytes_left = if !self.inbox.is_empty() {
            None
        } else if !self.child.has_unread_input() {
            Some(0)
        } else if self.echo.is_due() {
            // The command's terminal has not taken everything in, so its count would be too low.
            None
        } else {
            self.child.unread_bytes()
        };
        self.recall.follow_reading(bytes_left, is_writing, &self.child, self.editor);
    }

    /// Carries one batch of output, and says whether there may be more.
    fn carry_output(&mut self) -> bool {
        let held = self.output.len();
        let has_more = self.child.read(&mut self.output);
        // A full-screen program changes its settings before it draws, and the editor must be gone by then.
        self.follow_settings();
        if self.output.len() == held {
            return has_more;
        }
        self.last_activity = Instant::now();
        self.last_output = Some(self.last_activity);
        if let Some(log) = &mut self.log
            && let Err(cause) = log.write_all(&self.output[held..])
        {
            self.log = None;
            self.output.extend(format!("\r\nenhance: cannot write the log: {cause}\r\n").bytes());
        }
        self.echo.remove_from(&mut self.output);
        self.advice.add_to(&mut self.output);
        let mut output = std::mem::take(&mut self.output);
        let whole = &output[..whole_length(&output, self.terminal.encoding())];
        if !whole.is_empty() {
            self.hide_line();
            self.view.show_output(whole);
            self.recall.follow_output(whole, self.editor);
            self.remember(whole);
        }
        output.drain(..whole.len());
        self.output = output;
        has_more
    }

    fn remember(&mut self, output: &[u8]) {
        if self.options.remembers && !self.editor.words().is_full() {
            self.editor.words().add_seen(&text_of(output));
        }
    }

    fn carry_keys(&mut self) {
        let interrupt = self.settings.control_chars[Key::VINTR as usize];
        let mut room = Zeroizing::new([0; 1000]);
        let Some(keys) = self.terminal.read(&mut *room) else { return self.child.signal(Signal::SIGHUP) };
        if self.options.terminates_on_interrupt && self.has(LocalFlags::ISIG) && keys.contains(&interrupt) {
            self.drop_sent_input();
            self.child.signal(Signal::SIGTERM);
        } else {
            if !self.wants_lines {
                self.advice.follow_keys(keys, self.view.screen().is_alternate());
            }
            self.inbox.add_keys(keys);
        }
    }
}
