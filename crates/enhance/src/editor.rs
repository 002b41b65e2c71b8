//! The line editor, set up for a wrapper: in server mode, with our completion, and with the history left to us.
//!
//! The editor has the user's terminal only between `start` and `stop`. `edit` never waits for a key, so the relay calls
//! it whenever the terminal is ready.

use crate::hooks::{ACCEPT_AND_FORGET, CALL_EDITOR, Hooks};
use crate::terminal::Terminal;
use crate::words::Words;
use nix::sys::signal::Signal;
use std::ffi::OsStr;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use tecla_core::config::{Configurable, Directive, USER_FILE};
use tecla_core::driver::{Afloat, CustomAction, Hook, Job, Outcome, Session, Status};
use tecla_core::edge::{self, LineEditor, Opening};
use tecla_core::error::Error;
use tecla_core::history::{Format, Repeats, Row};
use tecla_core::keys::Origin;
use tecla_core::sys::stdio::Stream;
use zeroize::Zeroizing;

const LINE_BYTES: usize = 1 << 20;
const HISTORY_BYTES: usize = 4 << 20;

pub enum Edited {
    NotYet,
    /// A key has sent us a signal.
    Signalled,
    /// A line, without its newline.
    Line(Zeroizing<Vec<u8>>),
    EndOfFile,
}

pub struct Editor {
    editor: LineEditor,
    hooks: Hooks,
}

/// Drops the NULs, which the editor's texts cannot hold.
fn without_nuls(bytes: &[u8]) -> Zeroizing<Vec<u8>> {
    Zeroizing::new(bytes.iter().copied().filter(|&byte| byte != 0).collect())
}

/// Escapes a file's name, in which the editor would otherwise expand wildcards and variables.
fn literal(file: &Path) -> Vec<u8> {
    let mut name = Vec::new();
    for &byte in file.as_os_str().as_bytes() {
        if b"\\$*?[".contains(&byte) {
            name.push(b'\\');
        }
        name.push(byte);
    }
    name
}

impl Editor {
    /// `name` chooses the history and the settings.
    pub fn new(terminal: &Terminal, name: &[u8], hooks: Hooks, settings: &str) -> Result<Self, String> {
        let cannot_start = |error: Error| format!("cannot start the editor: {}", error.message);
        // The newline counts too.
        let session = Session::new(LINE_BYTES + 1, HISTORY_BYTES).map_err(cannot_start)?;
        let stream = Stream::on_copy_of(terminal.as_fd())
            .map_err(|cause| Error::system("cannot start the editor", &cause).message)?;
        let editor = Self { editor: LineEditor::new(session), hooks };
        editor.attempt(|session| {
            session.change_terminal(stream, stream, None)?;
            session.config.name_program(name)?;
            session.callbacks.set_completion(Hook::UNNAMED);
            session.define_action(b"rlwrap-accept-line-and-forget", None, CustomAction::Function(ACCEPT_AND_FORGET))?;
            session.define_action(b"rlwrap-call-editor", None, CustomAction::Function(CALL_EDITOR))?;
            session.set_highlight(Some(Hook::UNNAMED));
            session.archive.set_automatic(false);
            session.editor.bindings().decoder_mut().take_replies();
            session.configure(Some(settings.as_bytes()), None, Some(USER_FILE))
        })?;
        Ok(editor)
    }

    fn attempt(&self, work: impl FnOnce(&mut Session) -> Result<(), Error>) -> Result<(), String> {
        self.editor.with(work).map_err(|error| error.message)
    }

    /// Runs work that fails only by a panic, which the next read reports.
    fn with<T: Default>(&self, work: impl FnOnce(&mut Session) -> T) -> T {
        self.editor.with(|session| Ok(work(session))).unwrap_or_default()
    }

    /// What is given here outranks the environment and the user's files.
    pub fn choose_external_editor(&mut self, template: Option<&OsStr>, suffix: Option<&OsStr>) -> Result<(), String> {
        self.attempt(|session| {
            if let Some(template) = template {
                session.config.set_editor_template(template.as_bytes());
            }
            let Some(suffix) = suffix else { return Ok(()) };
            // A setting's value has escapes.
            let parts = Vec::from_iter(suffix.as_bytes().split(|&byte| byte == b'\\'));
            let value = parts.join(&br"\\"[..]);
            session.editor.apply(Directive::Set { name: "editor-suffix".into(), value }, Origin::Program)
        })
    }

    pub fn words(&mut self) -> &mut Words {
        self.hooks.words()
    }

    pub fn take_longest_drawn(&mut self) -> usize {
        self.hooks.take_longest_drawn()
    }

    /// Whether the user wants the latest line kept out of the history. The wish lasts until its entry's last row, so
    /// this must be asked after every line.
    pub fn take_wish_to_forget(&mut self) -> bool {
        let wishes = self.hooks.wishes_to_forget();
        if wishes && self.waiting(1, false).is_empty() {
            self.hooks.end_wish_to_forget();
        }
        wishes
    }

    pub fn load_history(&mut self, file: &Path) -> Result<(), String> {
        self.attempt(|session| session.archive.load(&literal(file), b"#"))
    }

    /// `repeats` is as for `-D`. With `is_plain` a new file has bare lines.
    pub fn keep_history(
        &mut self,
        file: &Path,
        size: Option<u32>,
        is_plain: bool,
        repeats: Option<u8>,
    ) -> Result<(), String> {
        let repeats = match repeats {
            Some(0) => Repeats::All,
            None | Some(1) => Repeats::NotInARow,
            Some(_) => Repeats::None,
        };
        let format = if is_plain { Format::Plain } else { Format::Libtecla };
        let most = size.map(|size| size as usize);
        self.attempt(|session| session.archive.keep_in_named(&literal(file), format, most, repeats))
    }

    pub fn limit_history(&mut self, size: u32) {
        self.with(|session| session.archive.adjust(|history_buffer| history_buffer.limit_lines(Some(size as usize))));
    }

    /// The latest line's place in its entry.
    pub fn returned_row(&self) -> Option<Row> {
        self.with(|session| session.archive.returned_row())
    }

    /// Whether the history's file has no way to keep the rows of an entry together.
    pub fn splits_entries(&self) -> bool {
        self.with(|session| session.archive.splits_entries())
    }

    pub fn append_history(&mut self, line: &[u8], row: Row) {
        // A line that is too long for the history has still been sent.
        let _ = self.attempt(|session| session.archive.append_late(&without_nuls(line), row, session.editor.privacy()));
    }

    /// False on a dumb terminal, or if the user has turned editing off.
    pub fn can_edit(&mut self, terminal: &Terminal) -> bool {
        terminal.prepare_for_editor();
        self.start();
        let is_edited = terminal.is_edited();
        self.stop();
        is_edited
    }

    /// Gives the editor the terminal. If that has gone, the next read says so.
    pub fn start(&mut self) {
        let _ = self.attempt(|session| session.set_server_mode(true));
    }

    /// Takes the terminal back, once all the editor's output has gone.
    pub fn stop(&mut self) {
        let _ = self.attempt(|session| session.set_server_mode(false));
        // This prints nothing, and returns once the rest has gone.
        let _ = self.editor.print_above(b"");
    }

    /// Whether the editor has output to send or pasted text to take, and so needs no key.
    pub fn has_work(&self) -> bool {
        self.with(|session| session.wants_to_write())
    }

    /// Lets the editor act on the keys that have come. If a line is not yet being edited, it starts as `start`.
    pub fn edit(&mut self, prompt: &[u8], start: &[u8], echoes: bool) -> Edited {
        self.with(|session| {
            session.switch_echo(Some(echoes));
            session.replace_prompt(&without_nuls(prompt));
        });
        let opening = || Opening { prompt: Some(without_nuls(prompt)), text: without_nuls(start), cursor: None };
        let outcome = edge::read(&self.editor, &mut self.hooks.host(&self.editor), Job::Line, &opening);
        match outcome {
            Outcome::Line { .. } => {
                let mut line = self.with(|session| Zeroizing::new(session.report.text().to_vec()));
                line.pop_if(|&mut last| last == b'\n');
                Edited::Line(line)
            }
            Outcome::Nothing { status: Status::Blocked, .. } => Edited::NotYet,
            Outcome::Nothing { status: Status::Signalled, .. } => Edited::Signalled,
            Outcome::Nothing { .. } | Outcome::Byte(_) => Edited::EndOfFile,
        }
    }

    /// Says whether the prompt may stand after text of unknown width, and `rubs_out_line` what to do then with a line
    /// that is entered.
    pub fn set_afloat(&mut self, is_afloat: bool, rubs_out_line: bool) {
        self.with(|session| session.console.set_afloat(is_afloat.then_some(Afloat { rubs_out_line })));
    }

    /// The terminal's replies to queries, which the editor has read among the keys.
    pub fn take_replies(&mut self) -> Vec<u8> {
        self.with(|session| session.editor.bindings().decoder_mut().take_replies())
    }

    /// The row that is being typed.
    pub fn typed(&mut self) -> Zeroizing<Vec<u8>> {
        self.with(|session| Zeroizing::new(session.current_line().unwrap_or_default().to_vec()))
    }

    pub fn abandon_line(&mut self) {
        self.with(Session::abandon_line);
    }

    /// Up to `most` bytes of the rows that are waiting. If it `takes` them, the editor drops them all.
    pub fn waiting(&mut self, most: usize, takes: bool) -> Zeroizing<Vec<u8>> {
        if takes {
            self.hooks.end_wish_to_forget();
        }
        let mut start = Zeroizing::default();
        self.with(|session| {
            session.with_waiting_text(takes, &mut |text| start = text[..most.min(text.len())].to_vec().into())
        });
        start
    }

    /// Drops the line, and shows the key that sent `signal`.
    pub fn cancel(&mut self, signal: Signal) {
        self.with(|session| {
            session.console.echo_signal_key(signal as i32);
            session.abandon_line();
        });
    }

    /// Rubs out the line, and leaves its prompt to us.
    pub fn hide(&mut self, terminal: &Terminal) {
        while let Err(error) = self.editor.with(|session| session.renderer().hide_line())
            && error.errno == libc::EAGAIN
        {
            terminal.wait_for_room();
        }
    }

    pub fn notice_resize(&mut self) {
        LineEditor::handle_signal(Some(&self.editor), libc::SIGWINCH);
    }

    /// Leaves the terminal until the next `edit`, which shows the line again.
    pub fn step_aside(&mut self) {
        self.with(|session| {
            let _ = session.console.normal_io();
        });
    }

    /// Stops this process as ^Z would, although we handle that signal.
    pub fn stop_process() {
        LineEditor::handle_signal(None, libc::SIGTSTP);
    }
}
