//! Doing what the editor asks for.

use super::hooks::Callback;
use super::stream::Script;
use super::{Call, CustomAction, Outcome, Request, Session};
use crate::abi::MatchFn;
use crate::complete::{Expansion, Matches, escape, expand_file};
use crate::display::Columns;
use crate::editor::{Completed, Effect};
use crate::error::{Error, Result};
use crate::history::write_listing;
use crate::text::quoted;

const HISTORY_FORMAT: &[u8] = b"%N  %T   %H\n";

impl Session {
    pub(super) fn perform(&mut self, call: &mut Call, effect: Effect) -> Result<Option<Request>> {
        match effect {
            Effect::Accept(b'\n') if self.editor.is_multiline() && !self.editor.buffer().is_secret() => {
                let (line, _) = self.lend_line(call);
                return Ok(Some(Request::IsComplete { callback: self.hooks.is_complete, line }));
            }
            Effect::Accept(terminator) => self.accept(call, terminator, None),
            Effect::EndOfFile => self.end(call, Outcome::END_OF_FILE),
            Effect::Raise(signal) => call.raised = Some(signal),
            Effect::SetOutputFlowing(flowing) => {
                let switched = self.terminal.as_ref().map_or(Ok(()), |terminal| terminal.set_output_flowing(flowing));
                switched.map_err(|cause| Error::system("Cannot pause or resume the terminal", &cause))?;
            }
            Effect::Redisplay => self.refresh(),
            Effect::ClearScreen => self.clear_screen(),
            Effect::Notice(message) => self.notice(message),
            Effect::Complete { list_only } => {
                return Ok(Some(self.completion_request(call, self.hooks.completion, list_only)));
            }
            Effect::Custom { action, count } => {
                return Ok(self.hooks.action(action).map(|action| self.custom_request(call, action, count)));
            }
            Effect::ReadInitFiles => {
                let problems = self.config.reread(&mut self.editor);
                self.report_problems(problems)
            }
            Effect::ListHistory(max_lines) => self.list_history(max_lines),
            Effect::ExpandFile { list_only } => {
                self.expand(list_only).unwrap_or_else(|error| self.complain(error.message.as_bytes()))
            }
            Effect::ReadFromFile => self.start_script().unwrap_or_else(|error| self.complain(error.message.as_bytes())),
        }
        Ok(None)
    }

    /// Says what went wrong, unless that could give away part of a hidden line.
    fn complain(&mut self, message: &[u8]) {
        if !self.editor.buffer().is_secret() && !message.is_empty() {
            self.notice(&String::from_utf8_lossy(message));
        }
    }

    fn custom_request(&mut self, call: &mut Call, action: CustomAction, count: usize) -> Request {
        match action {
            CustomAction::Completion { callback, list_only } => self.completion_request(call, callback, list_only),
            CustomAction::Function(callback) => {
                self.hand_over(call);
                let (line, cursor) = self.lend_line(call);
                Request::Action { callback, count, line, cursor }
            }
        }
    }

    fn completion_request(&mut self, call: &mut Call, callback: Callback<MatchFn>, list_only: bool) -> Request {
        if !list_only {
            self.editor.start_completion();
        }
        self.hand_over(call);
        let (line, cursor) = self.lend_line(call);
        Request::Complete { callback, list_only, line, cursor }
    }

    pub fn after_completion(&mut self, call: &mut Call, list_only: bool, found: std::result::Result<&Matches, &[u8]>) {
        self.take_back(call);
        self.view.stale = true;
        let matches = match found {
            Ok(matches) => matches,
            Err(message) => return self.complain(message),
        };
        if list_only || (matches.count() > 1 && !self.editor.wants_menu(matches)) {
            self.list(matches.labels());
        }
        match if list_only { Completed::Nothing } else { self.editor.complete(matches) } {
            Completed::Nothing => {}
            Completed::NoRoom => self.complain(b"Insufficient room in line for file completion."),
            Completed::Accept => self.accept(call, b'\n', None),
        }
    }

    /// Lists as much as fits on the screen. The same key shows the rest: a question such as
    /// "more?" would stall a script.
    fn list(&mut self, items: Vec<(&[u8], &[u8])>) {
        if items.is_empty() || self.editor.buffer().is_secret() {
            return;
        }
        self.step_below_line();
        let (encoding, size) = (self.editor.encoding().clone(), self.screen.size());
        let columns = Columns::new(items, size.columns, &encoding);
        let (count, free_rows) = (columns.item_count(), size.rows.saturating_sub(self.screen.shown_rows()));
        let start = Some(self.editor.listing_start()).filter(|&start| start < count).unwrap_or(0);
        let fits = count - start <= columns.page_size(size.columns, free_rows);
        let end = if fits { count } else { start + columns.page_size(size.columns, free_rows.saturating_sub(1)) };
        let newline = self.screen.controls.newline();
        columns.write(start..end, newline, self.queue.buffer());
        if end < count {
            self.editor.note_listed_to(end);
            self.queue.push(format!("({} more: press the key again)", count - end).as_bytes());
            self.queue.push(newline);
        }
    }

    fn list_history(&mut self, max_lines: Option<usize>) {
        self.step_below_line();
        let mut listing = Vec::new();
        // Neither can fail: one writes to memory, and no key is read while output is backlogged.
        let _ = write_listing(
            self.records.history(),
            HISTORY_FORMAT,
            false,
            max_lines,
            Some(self.editor.encoding()),
            &mut listing,
        );
        let _ = self.queue_text(&listing);
    }

    fn expand_file_name(&self) -> Result<Expansion> {
        expand_file(self.editor.file_name(), self.editor.encoding())
    }

    fn expand(&mut self, list_only: bool) -> Result<()> {
        if !list_only {
            self.editor.start_completion();
        }
        let files = self.expand_file_name()?;
        if !files.exists {
            return Err(Error::new(libc::ENOENT, "No files match."));
        }
        if list_only {
            self.list(files.paths().map(|path| (path, &b""[..])).collect());
            return Ok(());
        }
        let mut text = Vec::new();
        for path in files.paths() {
            escape(path, &mut text);
            text.push(b' ');
        }
        self.view.stale = true;
        if self.editor.replace_file_name(&text) {
            Ok(())
        } else {
            Err(Error::new(libc::ENOMEM, "Insufficient room in line for file expansion."))
        }
    }

    fn start_script(&mut self) -> Result<()> {
        let files = self.expand_file_name()?;
        let paths: Vec<&[u8]> = files.paths().collect();
        let path = match paths[..] {
            [path] if files.exists => path,
            [_] => return Err(Error::new(libc::ENOENT, "No files match.")),
            _ => return Err(Error::invalid("More than one file matches.")),
        };
        let script = Script::open(path)?;
        self.complain(format!("<Taking input from {}>", quoted(path)).as_bytes());
        self.editor.finish();
        self.script = Some(script);
        Ok(())
    }
}
