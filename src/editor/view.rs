//! What the editor wants shown besides the line itself.

use super::{Editor, words};
use crate::display::{Attributes, Columns, Prompt, Row, Size, Span};
use crate::history::History;

/// The most rows that the completion menu takes.
const MENU_ROWS: usize = 10;

#[derive(Default)]
pub struct Overlay<'a> {
    /// Stands in for the program's prompt.
    pub prompt: Option<Prompt>,
    pub suggestion: Option<&'a [u8]>,
    pub marks: Vec<Span>,
    pub menu: Vec<Row>,
}

impl Editor {
    pub fn overlay<'a>(&self, history: &'a History, size: Size) -> Overlay<'a> {
        let mut overlay = Overlay { suggestion: self.suggestion(history), ..Overlay::default() };
        if let Some(search) = &self.search {
            overlay.prompt = Some(Prompt::literal(&search.prompt(), self.encoding()));
            overlay.marks.extend(
                search.matched(self.buffer.text()).map(|bytes| Span { bytes, style: Attributes::UNDERLINE.into() }),
            );
        }
        if let Some(partner) = self.marked_bracket() {
            overlay.marks.push(Span { bytes: partner..partner + 1, style: Attributes::REVERSE.into() });
        }
        if let Some(menu) = &self.menu {
            let height = (size.rows / 2).clamp(1, MENU_ROWS);
            overlay.menu = Columns::new(menu.matches.labels(), size.columns, self.encoding()).menu(
                menu.selected,
                size.columns,
                height,
            );
        }
        overlay
    }

    /// The partner of the bracket at the cursor, or of a closing one that was just typed.
    fn marked_bracket(&self) -> Option<usize> {
        let cursor = self.buffer.cursor();
        let just_closed =
            || cursor.checked_sub(1).filter(|&at| b")]}".contains(&self.buffer.text()[at]) && !self.vi.is_commanding());
        self.settings
            .match_brackets
            .then(|| words::partner(&self.buffer, cursor).or_else(|| words::partner(&self.buffer, just_closed()?)))?
    }
}
