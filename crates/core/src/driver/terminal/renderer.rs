//! Drawing the line, and text around it. This borrows the parts that a drawing is made from.

use super::drain::Drain;
use super::{Blocking, Console, Decorations};
use crate::config::{Configurable, Setting};
use crate::display::{Columns, Glossary, Label, ListStyle, Paragraph, Prompt, PromptSyntax};
use crate::driver::callbacks::Callbacks;
use crate::driver::phase::Phase;
use crate::driver::source::{Channel, Source};
use crate::driver::{Job, Outcome, Request};
use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::history::History;
use crate::text::memory;
use std::io::{self, Write};

pub struct Renderer<'a> {
    console: &'a mut Console,
    editor: &'a mut Editor,
    decorations: &'a mut Decorations,
    callbacks: &'a mut Callbacks,
    history: &'a History,
    source: &'a Source,
    phase: Phase,
}

impl<'a> Renderer<'a> {
    pub(in crate::driver) fn new(
        console: &'a mut Console,
        editor: &'a mut Editor,
        decorations: &'a mut Decorations,
        callbacks: &'a mut Callbacks,
        history: &'a History,
        source: &'a Source,
        phase: Phase,
    ) -> Self {
        Self { console, editor, decorations, callbacks, history, source, phase }
    }

    fn draw_scene(&mut self, is_last: bool) {
        if self.phase.is_live() {
            self.decorations.adopt_prompt(self.console, self.editor.encoding());
        }
        match self.source.channel() {
            Channel::Stream => {}
            _ if !self.phase.is_live() => {}
            _ if self.is_shown_by_another() => self.decorations.draw_bare(self.console, b"", self.editor.encoding()),
            Channel::Cooked if self.editor.buffer().is_secret() => {
                self.decorations.draw_hidden(self.console, self.source.gathered(), None, self.editor.encoding());
            }
            Channel::Editor if self.editor.buffer().is_secret() => {
                let buffer = self.editor.buffer();
                let cursor = if is_last { None } else { Some(buffer.cursor()) };
                self.decorations.draw_hidden(self.console, buffer.text(), cursor, buffer.encoding());
            }
            Channel::Cooked => self.decorations.draw_bare(self.console, self.source.gathered(), self.editor.encoding()),
            Channel::Editor => {
                let is_entered = matches!(self.phase, Phase::Closing(Outcome::Line { .. }));
                self.decorations.draw(self.console, self.editor, self.history, is_last, is_entered);
            }
        }
        self.console.note_drawn(Some(self.decorations.revision(self.console, self.editor)));
    }

    fn is_drawing_due(&self) -> bool {
        self.decorations.is_drawing_due(self.console, self.editor)
    }

    /// Whether the line discipline edits with its echo off, as under Emacs, which shows the line itself.
    fn is_shown_by_another(&self) -> bool {
        self.source.channel() == Channel::Cooked && self.console.terminal().is_some_and(|terminal| !terminal.echoes())
    }

    pub fn draw(&mut self) {
        self.draw_scene(false);
    }

    /// The decorating callback that must run before the next drawing, if any.
    pub fn decoration_request(&mut self, job: Job, with_hint: bool) -> Option<Request> {
        let buffer = self.editor.buffer();
        let height = self.console.screen().size().rows;
        let is_decorated = job == Job::Line && self.source.channel() == Channel::Editor && !buffer.is_secret();
        if !is_decorated {
            return None;
        }
        self.callbacks.decoration_request(self.decorations, buffer, height, with_hint)
    }

    /// Whether drawing now would be right: a line is in progress and the terminal is ours. A readline program may draw
    /// the line itself, so for one of those we only ever update a drawing that it has asked for.
    fn can_draw(&self) -> bool {
        let is_ours =
            if self.console.is_stepwise() { self.console.screen().is_showing() } else { self.console.tenure.is_held() };
        self.phase.is_live() && is_ours && !self.source.has_script()
    }

    /// Brings the screen up to date ahead of the usual time. The callbacks that decorate the
    /// line cannot run from here, so another drawing follows if there are any.
    fn catch_up(&mut self) {
        if self.is_drawing_due() && self.can_draw() {
            self.draw();
            if self.callbacks.decorates() {
                self.console.note_drawn(None);
            }
        }
    }

    pub fn redraw_now(&mut self, blocking: Blocking) {
        if !self.console.queue().is_backlogged() {
            self.catch_up();
        }
        self.console.send(blocking);
    }

    /// Shows the whole line with nothing added, and moves under it.
    pub fn step_below_line(&mut self) {
        if self.source.channel() == Channel::Editor && self.can_draw() {
            self.draw_scene(true);
        }
        self.console.leave_line();
    }

    /// Shows the whole line with nothing added, and leaves the cursor at its end until the next drawing.
    pub fn rest_at_end(&mut self) {
        if self.can_draw() {
            self.draw_scene(true);
            self.console.note_drawn(None);
        }
    }

    /// Shows the line with the interrupt key after it, and moves under it for good.
    pub fn cancel(&mut self) {
        if self.source.channel() == Channel::Editor && self.can_draw() {
            self.draw_scene(true);
        } else if self.console.is_socket() && !self.console.screen().is_showing() {
            // The key was typed ahead of the prompt, so nothing has echoed the line.
            self.catch_up();
        }
        if self.source.channel() == Channel::Cooked && self.console.terminal().is_some() {
            // The line discipline has echoed the key, and the Enter that let it through.
            self.console.forget_line();
        } else {
            self.console.mark_signal_key(libc::SIGINT);
            self.console.leave_line();
        }
        self.decorations.set_left(true);
    }

    /// Leaves only the prompt, which from then on is someone else's to draw.
    pub fn hide_line(&mut self) -> Result<()> {
        let _ = self.console.flush();
        if self.console.screen().is_showing() {
            self.decorations.draw_bare(self.console, b"", self.editor.encoding());
        }
        self.console.disown_prompt();
        self.console.send(Blocking::Indefinitely);
        if !self.console.queue().is_empty() {
            return Err(Error::new(libc::EAGAIN, "Output is still waiting"));
        }
        Ok(())
    }

    /// Gives the line its last drawing.
    pub fn finish(&mut self) {
        let is_owed = self.is_drawing_due() && !self.decorations.was_left();
        let is_unseen = self.editor.buffer().is_secret() && self.decorations.mask().is_empty();
        // Like libtecla, we leave the newline after a hidden line to the program. On a socket it has no `FILE` to write it to.
        let leaves_row_open = is_unseen && !self.console.is_socket();
        if leaves_row_open && self.source.channel() == Channel::Editor && !self.decorations.was_left() {
            self.catch_up();
            self.console.note_mid_row();
        } else if self.stays_after_prompt() {
            let _ = self.hide_line();
        } else if self.console.screen().is_showing() || is_owed {
            self.step_below_line();
        }
        self.console.forget_line();
    }

    fn stays_after_prompt(&self) -> bool {
        let Some(afloat) = self.console.afloat() else { return false };
        match self.phase {
            Phase::Closing(Outcome::Line { .. }) => afloat.rubs_out_line,
            Phase::Closing(outcome) => outcome == Outcome::END_OF_FILE,
            _ => false,
        }
    }

    /// The line discipline has echoed the line after our prompt, unless it was typed ahead of that.
    pub fn finish_cooked(&mut self) {
        if self.source.channel() != Channel::Cooked {
            return;
        }
        if !self.console.screen().is_showing() {
            self.catch_up();
            if !self.is_shown_by_another() {
                self.console.leave_line();
            }
        } else if self.editor.buffer().is_secret() && !self.is_shown_by_another() && !self.console.is_socket() {
            self.console.note_mid_row();
        }
        self.console.forget_line();
    }

    /// Tells the user something, on a row of its own.
    pub fn notice(&mut self, message: &str) {
        if !self.console.is_terminal() {
            let _ = writeln!(io::stderr(), "{message}");
            return;
        }
        self.step_below_line();
        let mut shown = Vec::new();
        self.editor.encoding().show(message.as_bytes(), &mut shown);
        self.console.put_message(&shown, self.editor.encoding().width(&shown));
    }

    /// Says what went wrong, unless that could give away part of a hidden line.
    pub fn complain(&mut self, message: &[u8]) {
        if !self.editor.buffer().is_secret() && !message.is_empty() {
            self.notice(&String::from_utf8_lossy(message));
        }
    }

    /// Lists as much as fits on the screen. The same key shows the rest: a question such as
    /// "more?" would stall a script.
    pub fn list(&mut self, items: Vec<Label>, style: ListStyle) {
        if items.is_empty() || self.editor.buffer().is_secret() {
            return;
        }
        self.step_below_line();
        let (encoding, size) = (self.editor.encoding().clone(), self.console.screen().size());
        let (settings, controls) = (self.editor.completion_settings(), self.console.screen().controls.clone());
        let columns = Columns::new(items, style, settings.list_width(size.columns), &encoding);
        let is_whole = settings.is_off(Setting::PageLists);
        let count = columns.item_count();
        let free_rows = size.rows.saturating_sub(self.console.screen().shown_rows());
        let start = self.listing_start(count);
        let fits = is_whole || count - start <= columns.page_size(size.columns, free_rows);
        let end = if fits { count } else { start + columns.page_size(size.columns, free_rows.saturating_sub(1)) };
        if memory::check_room(columns.text_size(end - start)).is_err() {
            return self.notice("Not enough memory for the list");
        }
        self.console.put_rows(|newline, out| columns.write(start..end, &controls, newline, out));
        self.offer_rest(end, count);
    }

    /// Lists as many entries of help as fit on the screen. The same key shows the rest.
    pub fn list_help(&mut self, entries: &[Label]) {
        self.step_below_line();
        let (encoding, size) = (self.editor.encoding().clone(), self.console.screen().size());
        let glossary = Glossary::new(entries, size.columns, &encoding);
        // One row is kept for saying that there is more.
        let free_rows = size.rows.saturating_sub(self.console.screen().shown_rows() + 1);
        let mut end = self.listing_start(entries.len());
        let mut rows = Vec::new();
        while let Some(entry) = entries.get(end) {
            let more = glossary.rows(entry);
            if !rows.is_empty() && rows.len() + more.len() > free_rows {
                break;
            }
            rows.extend(more);
            end += 1;
        }
        self.console.put_rows(|newline, out| {
            for row in rows {
                out.extend_from_slice(&[&row, newline].concat());
            }
        });
        self.offer_rest(end, entries.len());
    }

    /// Where a list of `count` items goes on, if the previous key cut it short.
    fn listing_start(&mut self, count: usize) -> usize {
        let start = self.editor.completer().listing_start();
        if start < count { start } else { 0 }
    }

    /// Says how to see the items from `end` on, if there are any.
    fn offer_rest(&mut self, end: usize, count: usize) {
        if end < count {
            self.editor.completer().note_listed_to(end);
            let more = format!("({} more: press the key again)", count - end);
            self.console.put_rows(|newline, out| out.extend_from_slice(&[more.as_bytes(), newline].concat()));
        }
    }

    /// `text` as rows that each end in a newline, and on a terminal can do no harm.
    fn harmless_rows(&self, text: &[u8]) -> Vec<u8> {
        let syntax = PromptSyntax { directives: false, text_only: self.console.is_text_only() };
        let (mut rows, encoding) = (Vec::new(), self.editor.encoding());
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            let line = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
            if self.console.is_terminal() {
                Prompt::parse(line, syntax, encoding).write_unwrapped(encoding, &mut rows);
            } else {
                rows.extend_from_slice(line);
            }
            rows.push(b'\n');
        }
        rows
    }

    /// Queues a message, for `deliver` to send.
    pub fn print_above(&mut self, text: &[u8]) -> Result<Drain> {
        let _ = self.console.flush();
        let rows = self.harmless_rows(text);
        let queued = if self.console.is_terminal() {
            self.console.put_above(&rows)
        } else {
            self.console.write_all(&rows).and_then(|()| self.console.flush())
        };
        queued.map_err(|cause| Error::system("Cannot print above the line", &cause))?;
        let mut drain = Drain::default();
        drain.extend_to(self.console.queue().total());
        Ok(drain)
    }

    /// Sends as much of a message, and of the line under it, as goes at once. Says whether to wait
    /// for the rest: a thread that is reading does not know of it.
    pub fn deliver(&mut self, drain: &mut Drain) -> bool {
        let (total, unsent) = (self.console.queue().total(), self.console.queue().unsent());
        if self.console.queue().is_backlogged() {
            self.console.send(Blocking::Never);
        }
        self.redraw_now(Blocking::Never);
        let queue = self.console.queue();
        if queue.total() > total {
            drain.extend_to(queue.total());
        }
        let Some(output) = self.console.link().output() else { return false };
        if self.console.is_server() {
            return false;
        }
        drain.note_delay(output, queue.unsent() != unsent);
        // If the backlog has only now gone, the line is still to be drawn.
        let owes_line = self.can_draw() && self.is_drawing_due() && !self.console.screen().is_showing();
        owes_line || !queue.has_passed(drain.end())
    }

    /// Writes a paragraph, whose width is replaced by the terminal's if there is one.
    pub fn display_text(&mut self, mut paragraph: Paragraph, column: usize, text: &[u8]) -> Result<usize> {
        if self.console.is_terminal() {
            let _ = self.console.flush();
            paragraph.width = self.console.measure(None, None).columns;
            if self.console.screen().is_showing() {
                self.console.leave_line();
            }
        }
        let written = paragraph.write(column, text, self.console);
        self.console.send(Blocking::Indefinitely);
        written.map_err(|cause| Error::system("Cannot display the text", &cause))
    }

    pub fn set_size(&mut self, columns: u16, rows: u16) -> Result<()> {
        self.console.set_size(columns, rows)?;
        self.redraw_now(Blocking::Indefinitely);
        Ok(())
    }
}
