//! Drawing the line.

use super::{Phase, Session, Source};
use crate::display::{Prompt, PromptSyntax, Scene, Size, Span};
use crate::editor::Overlay;
use crate::sys::terminal::PASTE_OFF;

#[derive(Default)]
pub struct View {
    prompt_source: Vec<u8>,
    prompt: Prompt,
    directives: bool,
    /// The screen is behind the line.
    pub stale: bool,
    /// A signal has moved us under the line, so there is no need to show it again if it ends now.
    pub was_left: bool,
    /// What the program's callbacks gave, and for which revision of the line.
    pub highlights: Vec<Span>,
    pub highlighted: Option<u64>,
    pub hint: Vec<u8>,
    pub hinted: Option<u64>,
}

impl Session {
    fn parse_prompt(&mut self) {
        let syntax = PromptSyntax { directives: self.view.directives, text_only: self.device.is_dumb };
        self.view.prompt = Prompt::parse(&self.view.prompt_source, syntax, self.editor.encoding());
        self.view.stale = true;
    }

    /// With no prompt, the last one serves again.
    pub(super) fn start_view(&mut self, prompt: Option<&[u8]>) {
        let prompt_source = prompt.map_or_else(|| std::mem::take(&mut self.view.prompt_source), <[u8]>::to_vec);
        self.view = View { prompt_source, directives: self.view.directives, ..View::default() };
        if self.source != Source::Stream {
            self.parse_prompt();
        }
    }

    pub fn replace_prompt(&mut self, prompt: &[u8]) {
        if prompt != self.view.prompt_source {
            self.view.prompt_source = prompt.to_vec();
            self.parse_prompt();
        }
    }

    pub fn set_prompt_directives(&mut self, directives: bool) {
        self.view.directives = directives;
        self.parse_prompt();
    }

    /// Signal handlers cannot allocate, so the room for their output is set aside beforehand.
    pub(super) fn reserve_output(&mut self) {
        self.queue.buffer().reserve(2 * self.screen.reserve_needed() + 4 * PASTE_OFF.len());
    }

    fn draw_scene(&mut self, is_last: bool) {
        self.view.stale = false;
        if self.source == Source::Stream || !matches!(self.phase, Phase::Reading(_) | Phase::Closing(_)) {
            return;
        }
        let changed_from = self.editor.buffer_mut().take_changed_from();
        let (line, encoding) = (self.editor.buffer(), self.editor.encoding());
        if line.is_secret() || self.source == Source::Cooked {
            let text = if line.is_secret() { &[][..] } else { &self.gathered };
            self.screen.draw(&Scene::bare(&self.view.prompt, text, text.len(), encoding), 0, self.queue.buffer());
            return self.reserve_output();
        }
        let size = Size { columns: self.screen.columns(), ..self.screen.size() };
        let Overlay { prompt, suggestion, marks, menu } =
            if is_last { Overlay::default() } else { self.editor.overlay(self.records.history(), size) };
        let is_current = |revision: Option<u64>| revision == Some(line.revision());
        let highlights = if is_current(self.view.highlighted) { &self.view.highlights[..] } else { &[] };
        let hint = if is_current(self.view.hinted) && !is_last && prompt.is_none() { &self.view.hint[..] } else { &[] };
        let scene = Scene {
            prompt: prompt.as_ref().unwrap_or(&self.view.prompt),
            text: line.text(),
            cursor: if is_last { line.text().len() } else { line.cursor() },
            hint: suggestion.unwrap_or(hint),
            spans: &[highlights, &marks].concat(),
            menu: &menu,
            multiline: self.editor.is_multiline(),
            encoding,
        };
        self.screen.draw(&scene, changed_from, self.queue.buffer());
        self.reserve_output();
    }

    pub(super) fn draw(&mut self) {
        self.draw_scene(false);
    }

    /// Whether drawing now would be right: a line is in progress and the terminal is ours.
    fn can_draw(&self) -> bool {
        matches!(self.phase, Phase::Reading(_) | Phase::Closing(_)) && self.holds_terminal() && self.script.is_none()
    }

    /// Brings the screen up to date ahead of the usual time. The callbacks that decorate the
    /// line cannot run from here, so another drawing follows if there are any.
    pub(super) fn catch_up(&mut self) {
        if self.view.stale && self.can_draw() {
            self.draw();
            self.view.stale = self.hooks.decorates();
        }
    }

    pub(super) fn redraw_now(&mut self) {
        if !self.queue.is_backlogged() {
            self.catch_up();
        }
        self.flush();
    }

    /// Draws everything again in place, because something may have been written over it.
    pub(super) fn refresh(&mut self) {
        if self.source == Source::Editor {
            self.screen.damage();
            self.view.stale = true;
        }
    }

    /// Moves to a fresh row; the line is drawn again later. Safe in a signal handler.
    pub(super) fn leave_line(&mut self) {
        if self.screen.is_showing() && self.queue.has_room(self.screen.leave_needed()) {
            self.screen.leave(self.queue.buffer());
        }
        self.screen.forget();
        self.view.stale = true;
    }

    /// Shows the whole line with nothing added, and moves under it.
    pub(super) fn step_below_line(&mut self) {
        if self.source == Source::Editor && self.can_draw() {
            self.draw_scene(true);
        }
        self.leave_line();
    }

    pub(super) fn finish_view(&mut self) {
        if self.editor.buffer().is_secret() && self.source == Source::Editor {
            // Like libtecla, we leave the newline after a hidden line to the program.
            self.catch_up();
        } else if self.screen.is_showing() || self.view.stale && !self.view.was_left {
            self.step_below_line();
        }
        self.screen.discard();
        self.hooks.wipe();
        self.view.stale = false;
    }
}
