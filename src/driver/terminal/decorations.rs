//! What surrounds the line on the screen: the prompt, and the program's highlights and hint.

use super::Console;
use crate::config::Configurable;
use crate::display::{Prompt, PromptSyntax, Scene, Size, Span};
use crate::editor::{Buffer, Editor, Overlay};
use crate::error::{Error, Result};
use crate::history::History;
use crate::text::Encoding;

#[derive(Default)]
pub struct Decorations {
    prompt_source: Vec<u8>,
    prompt: Prompt,
    directives: bool,
    /// A signal has moved us under the line, so there is no need to show it again if it ends now.
    was_left: bool,
    /// What the program's callbacks gave, and for which revision of the line.
    highlights: Vec<Span>,
    highlighted: Option<u64>,
    hint: Vec<u8>,
    hinted: Option<u64>,
    /// Which of those callbacks is running.
    is_highlighting: bool,
    is_hinting: bool,
}

impl Decorations {
    /// Starts a line. With no prompt, the last one serves again.
    pub fn reset(&mut self, prompt: Option<&[u8]>) {
        let prompt_source = prompt.map_or_else(|| std::mem::take(&mut self.prompt_source), <[u8]>::to_vec);
        *self = Self { prompt_source, directives: self.directives, ..Self::default() };
    }

    pub fn prompt_source(&self) -> &[u8] {
        &self.prompt_source
    }

    /// Says whether the prompt has changed.
    pub fn set_prompt(&mut self, prompt: &[u8]) -> bool {
        let is_new = prompt != self.prompt_source;
        if is_new {
            self.prompt_source = prompt.to_vec();
        }
        is_new
    }

    pub fn set_directives(&mut self, directives: bool) {
        self.directives = directives;
    }

    pub fn parse_prompt(&mut self, console: &mut Console, encoding: &Encoding) {
        self.prompt = self.parsed(b"", console, encoding);
        console.set_stale(true);
    }

    /// The prompt, with `mode` at the start of its last row.
    fn parsed(&self, mode: &[u8], console: &Console, encoding: &Encoding) -> Prompt {
        let syntax = PromptSyntax { directives: self.directives, text_only: console.is_text_only() };
        let (above, last) =
            self.prompt_source.split_at(memchr::memrchr(b'\n', &self.prompt_source).map_or(0, |at| at + 1));
        Prompt::parse(&[above, mode, last].concat(), syntax, encoding)
    }

    pub fn was_left(&self) -> bool {
        self.was_left
    }

    pub fn set_left(&mut self, was_left: bool) {
        self.was_left = was_left;
    }

    /// Forgets what the decorating callbacks gave, because one of them has been replaced.
    pub fn redecorate(&mut self) {
        self.highlighted = None;
        self.hinted = None;
    }

    /// Gets ready for the highlighting callback, unless it has seen this line already.
    pub fn start_highlights(&mut self, buffer: &Buffer) -> bool {
        let is_due = self.highlighted != Some(buffer.revision());
        if is_due {
            self.highlights.clear();
            self.is_highlighting = true;
        }
        is_due
    }

    pub fn add_highlight(&mut self, span: Span, buffer: &Buffer) -> Result<()> {
        if !self.is_highlighting {
            return Err(Error::invalid("Highlights can be added only from the highlighting callback"));
        }
        if span.bytes.start > span.bytes.end || span.bytes.end > buffer.end() {
            return Err(Error::invalid("The highlight is not inside the line"));
        }
        self.highlights.try_reserve(1)?;
        self.highlights.push(span);
        Ok(())
    }

    pub fn end_highlights(&mut self, buffer: &Buffer) {
        self.is_highlighting = false;
        self.highlighted = Some(buffer.revision());
    }

    pub fn start_hint(&mut self, buffer: &Buffer) -> bool {
        self.is_hinting = self.hinted != Some(buffer.revision());
        self.is_hinting
    }

    /// For a callback that will not return. Asking about the same line would make it throw again.
    pub fn excuse_callback(&mut self, buffer: &Buffer) {
        if self.is_highlighting {
            self.end_highlights(buffer);
        }
        if self.is_hinting {
            self.set_hint(b"", buffer);
        }
    }

    pub fn set_hint(&mut self, hint: &[u8], buffer: &Buffer) {
        self.is_hinting = false;
        self.hint = hint.to_vec();
        self.hinted = Some(buffer.revision());
        // The callback may have changed the line; asking for highlights again could go on for ever.
        self.highlighted = self.highlighted.and(self.hinted);
    }

    /// Draws the prompt and `text`, with nothing added.
    pub fn draw_bare(&self, console: &mut Console, text: &[u8], encoding: &Encoding) {
        console.draw(&Scene::bare(&self.prompt, text, text.len(), encoding), 0);
    }

    /// Draws the editor's line. Its last drawing has nothing that is not part of it.
    pub fn draw(&self, console: &mut Console, editor: &mut Editor, history: &History, is_last: bool) {
        let mut changed_from = editor.buffer_mut().take_changed_from();
        let tentative = if is_last { Vec::new() } else { editor.tentative_text() };
        let mode = editor.settings().mode_string(editor.keymap());
        let with_mode = (!mode.is_empty()).then(|| self.parsed(mode, console, editor.encoding()));
        let prompt = with_mode.as_ref().unwrap_or(&self.prompt);
        if !tentative.is_empty() {
            editor.buffer_mut().distrust_from_cursor();
            let (before, after) = editor.buffer().text().split_at(editor.buffer().cursor());
            changed_from = changed_from.min(before.len());
            let text = [before, &tentative, after].concat();
            let scene = Scene::bare(prompt, &text, text.len() - after.len(), editor.encoding());
            return console.draw(&Scene { multiline: editor.is_multiline(), ..scene }, changed_from);
        }
        let buffer = editor.buffer();
        let size = Size { columns: console.screen().columns(), ..console.screen().size() };
        let overlay = if is_last { Overlay::default() } else { editor.overlay(history, size) };
        let revision = Some(buffer.revision());
        let highlights: &[Span] = if self.highlighted == revision { &self.highlights } else { &[] };
        let shows_hint = self.hinted == revision && !is_last && overlay.prompt.is_none() && console.can_hint();
        let scene = Scene {
            prompt: overlay.prompt.as_ref().unwrap_or(prompt),
            text: buffer.text(),
            cursor: if is_last { buffer.end() } else { buffer.cursor() },
            hint: overlay.suggestion.unwrap_or(if shows_hint { &self.hint } else { &[] }),
            spans: &[highlights, &overlay.marks].concat(),
            menu: &overlay.menu,
            multiline: editor.is_multiline(),
            encoding: buffer.encoding(),
        };
        console.draw(&scene, changed_from);
    }
}
