//! A running program and its terminal. Every wait is for a condition, with a deadline.

use super::{Launch, Library, built, keys, output_of};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, LocalModes, Termios, Winsize};
use std::collections::VecDeque;
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::process::{Child, ChildStderr, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

const DEADLINE: Duration = Duration::from_secs(10);
const SNAPSHOT_MARK: &[u8] = b"\x1b_snapshot\x1b\\";

/// The rows without trailing blanks, and the cursor's row and column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    pub rows: Vec<String>,
    pub cursor: (u16, u16),
}

impl View {
    pub fn of(screen: &vt100::Screen) -> Self {
        let mut rows: Vec<String> = screen.rows(0, screen.size().1).map(|row| row.trim_end().to_owned()).collect();
        while rows.last().is_some_and(String::is_empty) {
            rows.pop();
        }
        Self { rows, cursor: screen.cursor_position() }
    }
}

pub struct Pty {
    launch: Launch,
    child: Child,
    master: Option<File>,
    slave: OwnedFd,
    report_pipe: Option<ChildStderr>,
    report_bytes: Vec<u8>,
    pub reports: VecDeque<Vec<u8>>,
    parser: vt100::Parser,
    /// All that the program has written to the terminal.
    pub output: Vec<u8>,
    parsed: usize,
    /// The screen at the first snapshot key.
    pub snapshot: Option<View>,
    unsent: VecDeque<u8>,
    pub initial_settings: String,
}

fn percent_decoded(text: &[u8]) -> Vec<u8> {
    let mut parts = text.split(|&byte| byte == b'%');
    let mut decoded = parts.next().unwrap().to_vec();
    for part in parts {
        decoded.push(u8::from_str_radix(str::from_utf8(&part[..2]).unwrap(), 16).unwrap());
        decoded.extend(&part[2..]);
    }
    decoded
}

impl Pty {
    pub(super) fn spawn(launch: Launch) -> Self {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::grantpt(&master).and(pty::unlockpt(&master)).unwrap();
        let name = pty::ptsname(&master, Vec::new()).unwrap();
        let slave = rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
        rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK).unwrap();
        let (columns, rows) = launch.size;
        termios::tcsetwinsize(&slave, Winsize { ws_col: columns, ws_row: rows, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let terminal = || Stdio::from(slave.try_clone().unwrap());
        if !launch.stty.is_empty() {
            output_of(Command::new("stty").args(&launch.stty).stdin(terminal()));
        }
        let initial_settings = format!("{:?}", termios::tcgetattr(&slave).unwrap());

        let mut command = launch.prepare(Command::new(built("ctests/launch")));
        command.args(&launch.words).stdin(terminal()).stdout(terminal());
        let mut child =
            command.stderr(if launch.reports_on_screen { terminal() } else { Stdio::piped() }).spawn().unwrap();
        Self {
            report_pipe: child.stderr.take(),
            parser: vt100::Parser::new(if rows > 0 { rows } else { 24 }, if columns > 0 { columns } else { 80 }, 0),
            launch,
            child,
            master: Some(master.into()),
            slave,
            report_bytes: Vec::new(),
            reports: VecDeque::new(),
            output: Vec::new(),
            parsed: 0,
            snapshot: None,
            unsent: VecDeque::new(),
            initial_settings,
        }
    }

    /// Moves whatever can be moved, waiting a moment for it. Says whether anything was.
    fn exchange(&mut self) -> bool {
        let wanted = if self.unsent.is_empty() { PollFlags::IN } else { PollFlags::IN | PollFlags::OUT };
        let mut waits: Vec<PollFd> = self.report_pipe.iter().map(|pipe| PollFd::new(pipe, PollFlags::IN)).collect();
        waits.extend(self.master.iter().map(|master| PollFd::new(master, wanted)));
        // Settings and process states change with no event to wake us.
        let ready = poll(&mut waits, Some(&Timespec { tv_sec: 0, tv_nsec: 300_000 })).unwrap_or(0);
        let has_report = self.report_pipe.is_some() && !waits[0].revents().is_empty();

        let mut buffer = [0; 16 << 10];
        if let Some(master) = &mut self.master {
            let sent = master.write(self.unsent.as_slices().0).unwrap_or(0);
            self.unsent.drain(..sent);
            let length = master.read(&mut buffer).unwrap_or(0);
            self.output.extend(&buffer[..length]);
        }
        self.parse_output();
        if has_report {
            match self.report_pipe.as_mut().unwrap().read(&mut buffer).unwrap() {
                0 => self.report_pipe = None,
                length => self.report_bytes.extend(&buffer[..length]),
            }
            while let Some(end) = self.report_bytes.iter().position(|&byte| byte == b'\n') {
                self.reports.push_back(percent_decoded(&self.report_bytes[..end]));
                self.report_bytes.drain(..=end);
            }
        }
        ready > 0
    }

    fn parse_output(&mut self) {
        for end in self.parsed + 1..=self.output.len() {
            if self.output[end - 1] == b'\\' && self.snapshot.is_none() && self.output[..end].ends_with(SNAPSHOT_MARK) {
                self.parser.process(&self.output[self.parsed..end]);
                (self.parsed, self.snapshot) = (end, Some(self.view()));
            }
        }
        self.parser.process(&self.output[self.parsed..]);
        self.parsed = self.output.len();
    }

    /// Says whether the condition came true in time.
    pub fn waited_for(&mut self, patience: Duration, mut condition: impl FnMut(&mut Self) -> bool) -> bool {
        let start = Instant::now();
        while !condition(self) {
            if start.elapsed() > patience {
                return false;
            }
            self.exchange();
        }
        true
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, condition: impl FnMut(&mut Self) -> bool) {
        let happened = self.waited_for(DEADLINE, condition);
        let reports: Vec<_> = self.reports.iter().take(20).map(|report| report.escape_ascii().to_string()).collect();
        let tail = self.output[self.output.len().saturating_sub(400)..].escape_ascii();
        assert!(
            happened,
            "timed out waiting for {what}\n{:#?}\nreports: {reports:?}\noutput ends: {tail}",
            self.view()
        );
    }

    pub fn settings(&self) -> Termios {
        termios::tcgetattr(&self.slave).unwrap()
    }

    /// Bytes that have reached the terminal's queue, and that the program has not read.
    pub fn unread(&self) -> u64 {
        rustix::io::ioctl_fionread(&self.slave).unwrap()
    }

    pub fn is_raw(&self) -> bool {
        !self.settings().local_modes.contains(LocalModes::ICANON)
    }

    /// Whether the settings and the descriptor's flags are as the program found them.
    pub fn is_restored(&self) -> bool {
        format!("{:?}", self.settings()) == self.initial_settings
            && !rustix::fs::fcntl_getfl(&self.slave).unwrap().contains(OFlags::NONBLOCK)
    }

    pub fn stty(&self, settings: &str) {
        output_of(Command::new("stty").args(settings.split(' ')).stdin(self.slave.try_clone().unwrap()));
    }

    #[track_caller]
    pub fn wait_for_editing(&mut self) {
        self.wait_until("raw mode", |pty| pty.is_raw());
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.unsent.extend(bytes.as_ref());
        self.wait_until("the terminal to take the keys", |pty| pty.unsent.is_empty());
        self
    }

    /// Sends keys in the notation of `keys`, once the program is editing.
    #[track_caller]
    pub fn press(&mut self, notation: &str) -> &mut Self {
        self.wait_for_editing();
        self.send(keys(notation))
    }

    #[track_caller]
    pub fn report_bytes(&mut self) -> Vec<u8> {
        self.wait_until("a report", |pty| !pty.reports.is_empty());
        self.reports.pop_front().unwrap()
    }

    #[track_caller]
    pub fn report(&mut self) -> String {
        String::from_utf8(self.report_bytes()).unwrap()
    }

    /// The next line that the program was given, which must end in a newline, without it.
    #[track_caller]
    pub fn line(&mut self) -> String {
        let report = self.report();
        report
            .strip_prefix("line ")
            .and_then(|line| line.strip_suffix('\n'))
            .unwrap_or_else(|| panic!("not a whole line: {report:?}"))
            .into()
    }

    /// Presses the keys and Enter, and gives the line.
    #[track_caller]
    pub fn enter(&mut self, notation: &str) -> String {
        self.press(&format!("{notation}\r")).line()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn view(&self) -> View {
        View::of(self.screen())
    }

    /// Waits until the screen is just these rows, with the cursor at that row and column.
    #[track_caller]
    pub fn shows(&mut self, rows: &[impl AsRef<str>], cursor: (u16, u16)) -> &mut Self {
        let wanted = View { rows: rows.iter().map(|row| row.as_ref().to_owned()).collect(), cursor };
        self.wait_until(&format!("{wanted:#?}"), |pty| pty.view() == wanted);
        self
    }

    /// Waits until some row holds `text`.
    #[track_caller]
    pub fn shows_text(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("the text {text:?}"), |pty| pty.view().rows.iter().any(|row| row.contains(text)));
        self
    }

    /// Waits until the cursor's row is `text`, and is the last.
    #[track_caller]
    pub fn shows_last(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("the last row to be {text:?}"), |pty| {
            let View { rows, cursor } = pty.view();
            rows.last().is_some_and(|row| row == text) && usize::from(cursor.0) + 1 == rows.len()
        });
        self
    }

    pub fn wrote(&self, bytes: &str) -> bool {
        self.output.windows(bytes.len()).any(|window| window == bytes.as_bytes())
    }

    pub fn times_written(&self, bytes: &str) -> usize {
        self.output.windows(bytes.len()).filter(|window| *window == bytes.as_bytes()).count()
    }

    /// Has ctests/editor.c obey a command, and waits until it has.
    #[track_caller]
    pub fn command(&mut self, command: &str) -> &mut Self {
        std::fs::write(self.path(".control"), command).unwrap();
        assert_eq!(self.report(), "obeyed");
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.launch.path(name)
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// Waits until the program sleeps, and so has finished with all that it was sent.
    #[track_caller]
    pub fn wait_for_sleep(&mut self) -> &mut Self {
        let path = format!("/proc/{}/stat", self.pid());
        self.wait_until("the program to sleep", |_| std::fs::read_to_string(&path).unwrap().contains(") S "));
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows, columns);
        termios::tcsetwinsize(&self.slave, Winsize { ws_col: columns, ws_row: rows, ws_xpixel: 0, ws_ypixel: 0 })
            .unwrap();
        self
    }

    pub fn hang_up(&mut self) {
        self.master = None;
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    /// Waits for the program to end, and takes the rest of what it wrote.
    #[track_caller]
    pub fn exit_status(&mut self) -> ExitStatus {
        self.wait_until("the program to end", Self::has_ended);
        self.wait_until("the last output", |pty| !pty.exchange());
        self.child.wait().unwrap()
    }

    /// Fails unless the one libtecla in the process's maps is this library.
    #[track_caller]
    pub fn assert_loaded(&self, library: Library) {
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", self.pid())).unwrap();
        let mut loaded: Vec<&str> = maps
            .lines()
            .filter_map(|map| map.find('/').map(|at| &map[at..]))
            .filter(|path| path.contains("libtecla.so"))
            .collect();
        loaded.dedup();
        assert_eq!(loaded, [library.directory().join("libtecla.so.1.6.3").to_str().unwrap()]);
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        // The hang-up ends whatever the program started.
        self.master = None;
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
