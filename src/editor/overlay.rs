//! What the editor wants shown besides the line itself.

use super::execute::Executor;
use super::line::words;
use super::pending::Pending;
use crate::config::{Setting, Settings};
use crate::display::{Attributes, Prompt, Row, Size, Span};
use crate::history::History;

#[derive(Default)]
pub struct Overlay<'a> {
    /// Stands in for the program's prompt.
    pub prompt: Option<Prompt>,
    pub suggestion: Option<&'a [u8]>,
    pub marks: Vec<Span>,
    pub menu: Vec<Row>,
}

impl<'a> Overlay<'a> {
    pub(super) fn of(
        executor: &Executor,
        pending: &Pending,
        settings: &Settings,
        history: &'a History,
        size: Size,
    ) -> Self {
        let (mut overlay, buffer) = (Self::default(), executor.buffer());
        match pending {
            Pending::Search(search) => {
                overlay.prompt = Some(Prompt::literal(&search.prompt(), buffer.encoding()));
                let matched = search.matched(buffer.text());
                overlay.marks.extend(matched.map(|bytes| Span { bytes, style: Attributes::MATCHED.into() }));
            }
            Pending::Menu(menu) => overlay.menu = menu.rows(size, buffer.encoding()),
            _ if settings.is_on(Setting::Suggestions) => overlay.suggestion = executor.suggestion(history),
            _ => {}
        }
        if settings.is_on(Setting::MatchBrackets)
            && let Some(partner) = marked_bracket(executor)
        {
            overlay.marks.push(Span { bytes: partner..partner + 1, style: Attributes::SELECTED.into() });
        }
        overlay
    }
}

/// The partner of the bracket at the cursor, or of a closing one that was just typed.
fn marked_bracket(executor: &Executor) -> Option<usize> {
    let buffer = executor.buffer();
    words::partner(buffer, buffer.cursor()).or_else(|| {
        let before = buffer.cursor().checked_sub(1)?;
        let was_just_closed = b")]}".contains(&buffer.text()[before]) && !executor.vi().is_commanding();
        was_just_closed.then(|| words::partner(buffer, before))?
    })
}
