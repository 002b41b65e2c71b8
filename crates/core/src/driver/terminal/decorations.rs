//! What surrounds the line on the screen: the prompt, and the program's highlights and hint.

use super::Console;
use super::revision::Revision;
use crate::config::Configurable;
use crate::display::{Prompt, PromptSyntax, Scene, Size, Span};
use crate::editor::{Buffer, Editor, Overlay, rows};
use crate::error::{Error, Result};
use crate::history::History;
use crate::sys::time;
use crate::text::{Encoding, memory};
use std::ops::Range;

#[derive(Default)]
pub struct Decorations {
    prompt_source: Vec<u8>,
    prompt: Prompt,
    directives: bool,
    /// What is shown for each character of a hidden line. It is empty unless the program has asked.
    mask: Vec<u8>,
    /// How often the prompt, and the callbacks that decorate the line, have been replaced.
    prompt_revision: u64,
    callbacks_revision: u64,
    /// A signal has moved us under the line, so there is no need to show it again if it ends now.
    was_left: bool,
    /// What the program's callbacks gave, and for which revision of the line.
    highlights: Vec<Span>,
    highlighted: Option<u64>,
    hint: Vec<u8>,
    hinted: Option<u64>,
    /// The rows that the highlighting callback has still to see, and the revision that they are from.
    unseen: Option<(Range<usize>, u64)>,
    /// The part of the entry that the highlighting callback is looking at, while it runs.
    highlighting: Option<Range<usize>>,
    is_hinting: bool,
}

impl Decorations {
    /// Starts a line. With no prompt, the last one serves again.
    pub fn reset(&mut self, prompt: Option<&[u8]>) {
        let prompt_source = prompt.map_or_else(|| std::mem::take(&mut self.prompt_source), <[u8]>::to_vec);
        *self = Self {
            prompt_source,
            directives: self.directives,
            mask: std::mem::take(&mut self.mask),
            ..Self::default()
        };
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

    pub fn mask(&self) -> &[u8] {
        &self.mask
    }

    pub fn set_mask(&mut self, mask: &[u8]) {
        self.mask = mask.to_vec();
        self.prompt_revision += 1;
    }

    pub fn parse_prompt(&mut self, console: &Console, encoding: &Encoding) {
        self.prompt = self.parsed(b"", console, encoding);
        self.prompt_revision += 1;
    }

    /// Whether the screen is behind the line. Safe in a signal handler.
    pub fn is_drawing_due(&self, console: &Console, editor: &Editor) -> bool {
        console.drawn() != Some(self.revision(console, editor))
    }

    pub fn revision(&self, console: &Console, editor: &Editor) -> Revision {
        let prompt = self.prompt_revision;
        if console.is_edited() {
            Revision::Edited { prompt, callbacks: self.callbacks_revision, editor: editor.appearance() }
        } else {
            Revision::Prompt { prompt }
        }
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
        self.callbacks_revision += 1;
        self.highlighted = None;
        self.hinted = None;
    }

    /// The next part of the entry that the highlighting callback has not seen, among `height` rows on each side of the cursor.
    pub fn start_highlights(&mut self, buffer: &Buffer, height: usize) -> Option<Range<usize>> {
        let revision = buffer.revision();
        while self.highlighted != Some(revision) {
            let unseen = match self.unseen.take() {
                Some((unseen, from_revision)) if from_revision == revision => unseen,
                _ => {
                    self.highlights.clear();
                    rows::around(buffer, height, height)
                }
            };
            self.highlighting = rows::programs_part(buffer, unseen.start);
            let end = self.highlighting.clone().unwrap_or_else(|| rows::row(buffer, unseen.start)).end;
            self.unseen = (end < unseen.end).then_some((end + 1..unseen.end, revision));
            if self.highlighting.is_some() {
                return self.highlighting.clone();
            }
            self.end_highlights(buffer);
        }
        None
    }

    pub fn add_highlight(&mut self, Span { bytes, style }: Span) -> Result<()> {
        let Some(part) = &self.highlighting else {
            return Err(Error::invalid("Highlights can be added only from the highlighting callback"));
        };
        if bytes.start > bytes.end || bytes.end > part.len() {
            return Err(Error::invalid("The highlight is not inside the line"));
        }
        if !memory::grow(&mut self.highlights, 1) {
            return Err(Error::new(libc::ENOMEM, "Not enough memory"));
        }
        self.highlights.push(Span { bytes: part.start + bytes.start..part.start + bytes.end, style });
        Ok(())
    }

    pub fn end_highlights(&mut self, buffer: &Buffer) {
        self.highlighting = None;
        // The callback may have changed the line; asking again could go on for ever.
        if self.unseen.as_ref().is_none_or(|&(_, from_revision)| from_revision != buffer.revision()) {
            self.highlighted = Some(buffer.revision());
        }
    }

    /// The part that the hint callback is to see, if it has not. A hint follows only the last row.
    pub fn start_hint(&mut self, buffer: &Buffer) -> Option<Range<usize>> {
        self.is_hinting = false;
        let part = rows::programs_part(buffer, buffer.cursor())?;
        self.is_hinting = part.end == buffer.end() && self.hinted != Some(buffer.revision());
        self.is_hinting.then_some(part)
    }

    /// For a callback that will not return. Asking about the same line would make it throw again.
    pub fn excuse_callback(&mut self, buffer: &Buffer) {
        if self.highlighting.is_some() {
            self.unseen = None;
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

    pub fn adopt_prompt(&self, console: &mut Console, encoding: &Encoding) {
        console.adopt_prompt(&Scene::bare(&self.prompt, b"", 0, encoding));
    }

    /// Draws the prompt and `text`, with nothing added.
    pub fn draw_bare(&self, console: &mut Console, text: &[u8], encoding: &Encoding) {
        console.draw(&Scene::bare(&self.prompt, text, text.len(), encoding), 0);
    }

    /// Draws the prompt, and the mask for each character of `text`. With no `cursor`, that is at the end.
    pub fn draw_hidden(&self, console: &mut Console, text: &[u8], cursor: Option<usize>, encoding: &Encoding) {
        if self.mask.is_empty() {
            return self.draw_bare(console, b"", encoding);
        }
        let masks = self.mask.repeat(encoding.characters(text).count());
        let cursor =
            cursor.map_or(masks.len(), |cursor| self.mask.len() * encoding.characters(&text[..cursor]).count());
        console.draw(&Scene::bare(&self.prompt, &masks, cursor, encoding), 0);
    }

    /// Draws the editor's line. Its last drawing has nothing that is not part of it. Rows that are not
    /// entered yet stay on the screen, as they may be taken back.
    pub fn draw(&self, console: &mut Console, editor: &mut Editor, history: &History, is_last: bool, is_entered: bool) {
        let mut changed_from = editor.buffer_mut().take_changed_from();
        let tentative = if is_last { Vec::new() } else { editor.tentative_text() };
        let mode = editor.prompt_mark(history);
        let with_mode = (!mode.is_empty()).then(|| self.parsed(&mode, console, editor.encoding()));
        let prompt = with_mode.as_ref().unwrap_or(&self.prompt);
        let (multiline, has_rows) = (editor.buffer().shows_rows(), editor.buffer().has_rows());
        let scrolls = is_entered || !rows::are_several(editor.buffer());
        let (before, after) = editor.buffer().text().split_at(editor.buffer().cursor());
        if !tentative.is_empty()
            && let Some(text) = memory::joined(&[before, &tentative, after])
        {
            changed_from = changed_from.min(before.len());
            let cursor = before.len() + tentative.len();
            editor.buffer_mut().distrust_from_cursor();
            let scene = Scene::bare(prompt, &text, cursor, editor.encoding());
            return console.draw(
                &Scene { multiline, indents: has_rows, counts_hidden: has_rows, scrolls, ..scene },
                changed_from,
            );
        }
        let buffer = editor.buffer();
        let size = Size { columns: console.screen().columns(), ..console.screen().size() };
        let now = if editor.is_searching() { time::now() } else { 0 };
        let overlay = if is_last { Overlay::default() } else { editor.overlay(history, size, now) };
        let revision = Some(buffer.revision());
        let highlights: &[Span] = if self.highlighted == revision { &self.highlights } else { &[] };
        let shows_hint = self.hinted == revision && !is_last && overlay.prompt.is_none() && console.can_hint();
        let spans = memory::joined(&[highlights, &overlay.marks]);
        let scene = Scene {
            prompt: overlay.prompt.as_ref().unwrap_or(prompt),
            text: buffer.text(),
            cursor: if is_last { buffer.end() } else { buffer.cursor() },
            hint: if shows_hint { &self.hint } else { &[] },
            spans: spans.as_deref().unwrap_or(&overlay.marks),
            menu: &overlay.menu,
            multiline,
            query: overlay.prompt.as_ref().map_or(&[], Prompt::source),
            counts_hidden: has_rows,
            // Rows that lined up after a query would be pushed further with each letter of it.
            indents: has_rows && overlay.prompt.is_none(),
            scrolls: scrolls && overlay.prompt.is_none() && overlay.menu.is_empty(),
            encoding: buffer.encoding(),
        };
        let suggestion = overlay.suggestion.map(|suggestion| scene.abridge(suggestion, size.columns));
        console.draw(&Scene { hint: suggestion.as_deref().unwrap_or(scene.hint), ..scene }, changed_from);
    }
}
