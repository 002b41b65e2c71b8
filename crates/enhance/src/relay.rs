//! The loop between the user and the command. While the command's terminal is in canonical mode we edit lines and send
//! them whole; in any other mode we only carry bytes. Output always goes to the screen as it is, and the editor's line
//! steps out of its way.

use crate::advice::Advice;
use crate::child::Child;
use crate::echo::Echo;
use crate::editor::{Edited, Editor};
use crate::inbox::{Inbox, parts_of};
use crate::options::Options;
use crate::output::{text_of, whole_length};
use crate::pace::{Hold, Signs};
use crate::recall::{Line, Recall, Taking, asks_for_secret};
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
/// The editor has no timer, so it is called once more this long after a key. By then a paste counts as stalled.
const SILENCE: Duration = Duration::from_millis(550);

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

    fn hide_line(&mut self) {
        if self.shows_line() {
            self.note_hidden();
            self.view.repair();
        }
    }

    /// Hides the editor's line, and stops the terminal sending signals. Keys then come in their order, and ^C flushes
    /// none of them, in case they are the command's.
    fn note_hidden(&mut self) {
        self.stage = Stage::Editing { is_shown: false };
        self.editor.hide(self.terminal);
        self.terminal.send_signals(false);
    }

    /// Lets the editor act on any keys, and draw its line if it has one to show.
    fn serve_editor(&mut self, has_keys: bool) {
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

    fn pass_on_signals(&mut self) {
        for signal in sys::FORWARDED {
            if !sys::take_signal(signal) {
                continue;
            }
            let sent =
                if signal == Signal::SIGINT && self.options.terminates_on_interrupt { Signal::SIGTERM } else { signal };
            if matches!(signal, Signal::SIGINT | Signal::SIGQUIT | Signal::SIGTSTP) {
                self.drop_sent_input();
                // The line that is being typed outlasts a stop.
                if self.is_holding() || (self.shows_line() && signal != Signal::SIGTSTP) {
                    self.drop_editors_input(signal);
                }
            }
            self.child.signal(sent);
        }
        if sys::take_signal(Signal::SIGWINCH) {
            self.child.copy_size(self.terminal);
            self.view.notice_resize();
            self.editor.notice_resize();
        }
    }

    /// Drops the input that is on its way to the command, or has arrived and not been read.
    fn drop_sent_input(&mut self) {
        self.follow_reading(false);
        self.recall.drop_unread(self.editor);
        self.inbox.clear();
        self.child.drop_unread_input();
    }

    /// Drops the line that is being typed and the rows that wait, and shows the key that sent `signal`.
    fn drop_editors_input(&mut self, signal: Signal) {
        if self.is_holding() {
            self.view.take_back();
        }
        self.editor.cancel(signal);
        self.editor.waiting(0, true);
        if self.shows_line() {
            self.echo.allow_newline();
            self.view.note_row_ended(b"");
        }
        self.enter(Stage::Carrying);
    }

    fn suspend(&mut self) {
        while self.carry_output() {}
        self.editor.step_aside();
        self.terminal.restore();
        Editor::stop_process();
        self.terminal.reread_settings();
        // The shell has written since, so the prompt is shown again.
        self.view.show_prompt_again();
        match self.stage {
            Stage::Editing { .. } => {
                self.terminal.prepare_for_editor();
                self.editor.hide(self.terminal);
                self.editor.start();
                self.note_hidden();
            }
            Stage::Carrying | Stage::Holding(_) => self.enter(Stage::Carrying),
        }
        self.child.copy_size(self.terminal);
        self.child.signal(Signal::SIGCONT);
    }

    fn finish(mut self, status: WaitStatus) -> WaitStatus {
        while self.carry_output() {}
        self.follow_reading(false);
        self.recall.drop_unread(self.editor);
        self.hide_line();
        self.view.show_output(&self.output);
        if self.advice == Advice::Due {
            let mut last_row = b"\r\n".to_vec();
            self.advice.add_to(&mut last_row);
            self.view.show_output(&last_row);
        }
        if let Stage::Editing { .. } = self.stage {
            // A line that was never entered stays for the user to see.
            if !self.editor.typed().is_empty() {
                self.serve_editor(false);
            }
            self.editor.stop();
        }
        status
    }
}
