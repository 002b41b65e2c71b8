//! Text that is printed around the line: ours, and the program's.

use super::{Session, Source};
use crate::display::{Paragraph, Prompt, PromptSyntax};
use crate::error::{Error, Result};
use std::io::{self, Write};

/// Lets `Paragraph` write to the terminal's queue.
struct Queued<'a>(&'a mut Session);

impl Write for Queued<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.queue_text(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush();
        Ok(())
    }
}

impl Session {
    /// Tells the user something, on a row of its own.
    pub(super) fn notice(&mut self, message: &str) {
        if self.terminal.is_none() {
            let _ = writeln!(io::stderr(), "{message}");
            return;
        }
        self.step_below_line();
        self.editor.encoding().show(message.as_bytes(), self.queue.buffer());
        self.queue.push(self.screen.controls.newline());
    }

    pub(super) fn clear_screen(&mut self) {
        if self.terminal.is_some() && !self.device.is_dumb {
            self.queue.push(&self.screen.controls.clear_screen);
            self.screen.forget();
            self.view.stale = true;
        }
    }

    pub fn erase_terminal(&mut self) {
        let _ = self.output.flush();
        if !self.queue.is_backlogged() {
            self.clear_screen();
        }
        self.flush();
    }

    pub fn print_above(&mut self, text: &[u8]) -> Result<()> {
        let failed = |cause: io::Error| Error::system("Cannot print above the line", &cause);
        let _ = self.output.flush();
        let mut shown = Vec::new();
        let syntax = PromptSyntax { directives: false, text_only: self.device.is_dumb };
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            match (&self.terminal, line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)) {
                (Some(_), line) => Prompt::parse(line, syntax, self.editor.encoding())
                    .write_unwrapped(self.editor.encoding(), &mut shown),
                (None, line) => shown.extend_from_slice(line),
            }
            shown.push(b'\n');
        }
        if self.terminal.is_none() {
            return self.output.write_all(&shown).and_then(|()| self.output.flush()).map_err(failed);
        }
        self.queue_text(b"").map_err(failed)?;
        if self.source == Source::Editor {
            self.screen.erase(self.queue.buffer());
        }
        self.leave_line();
        self.queue_text(&shown).map_err(failed)?;
        self.redraw_now();
        Ok(())
    }

    /// Writes a paragraph, whose width is replaced by the terminal's if there is one.
    pub fn display_text(&mut self, mut paragraph: Paragraph, column: usize, text: &[u8]) -> Result<usize> {
        let written = if self.terminal.is_some() {
            let _ = self.output.flush();
            self.refresh_size();
            paragraph.width = self.screen.size().columns;
            if self.screen.is_showing() {
                self.leave_line();
            }
            let written = paragraph.write(column, text, &mut Queued(self));
            self.flush();
            written
        } else {
            paragraph.write(column, text, &mut self.output)
        };
        written.map_err(|cause| Error::system("Cannot display the text", &cause))
    }

    /// Shows the key that sends `signal`, as the terminal driver would.
    pub fn echo_signal_key(&mut self, signal: libc::c_int) {
        let Some(keys) = self.terminal.as_ref().map(|terminal| terminal.special_keys()) else { return };
        let key = match signal {
            libc::SIGINT => keys.interrupt,
            libc::SIGQUIT => keys.quit,
            libc::SIGTSTP => keys.suspend,
            _ => None,
        };
        let Some(key) = key.filter(|key| key.is_ascii() && self.queue.has_room(self.screen.leave_needed())) else {
            return;
        };
        let caret = [b'^', key ^ 0x40];
        self.screen
            .append_mark(if key.is_ascii_control() { &caret } else { std::slice::from_ref(&key) }, self.queue.buffer());
        self.view.stale |= self.screen.is_showing();
        self.flush_briefly();
    }
}
