//! What the editor wants shown besides the buffer.
//!
//! An `Overlay` is derived from the editor's state for each drawing, and is never stored.

use super::completion::CompletionSettings;
use super::execute::Executor;
use super::line::words;
use super::pending::Pending;
use super::rows;
use crate::config::Setting;
use crate::display::{Attributes, Colour, Prompt, Row, Size, Span, Style};
use crate::history::History;

#[derive(Default)]
pub struct Overlay<'a> {
    /// Stands in for the program's prompt.
    pub prompt: Option<Prompt>,
    pub suggestion: Option<&'a [u8]>,
    pub marks: Vec<Span>,
    /// Rows under the entry.
    pub menu: Vec<Row>,
}

const RED: Colour = Colour::Basic(1);

impl<'a> Overlay<'a> {
    pub(super) fn of(executor: &Executor, pending: &Pending, history: &'a History, size: Size, now: i64) -> Self {
        let (mut overlay, buffer, settings) = (Self::default(), &executor.buffer, &executor.settings);
        if buffer.end() >= buffer.line_limit() {
            let style = Style { attributes: Attributes::SELECTED, colour: Some(RED), background: None };
            overlay.marks.extend(
                rows::excesses(buffer, rows::around(buffer, size.rows, size.rows)).map(|bytes| Span { bytes, style }),
            );
        }
        let selected =
            if executor.shows_region { Some(buffer.region()) } else { executor.vi.selection().bytes(buffer) };
        overlay.marks.extend(selected.map(|bytes| Span { bytes, style: Attributes::SELECTED.into() }));
        match pending {
            Pending::Search(search) => {
                overlay.prompt = Some(Prompt::literal(&search.prompt(), buffer.encoding()));
                if settings.is_on(Setting::ActiveRegion) {
                    let matched = search.marks(buffer.text()).into_iter();
                    overlay.marks.extend(matched.map(|bytes| Span { bytes, style: Attributes::MATCHED.into() }));
                }
                if settings.is_on(Setting::SearchList) {
                    overlay.menu = search.list(size, now, history);
                }
            }
            Pending::Menu(menu) => {
                overlay.menu = menu.rows(CompletionSettings::new(settings, false), size, buffer.encoding())
            }
            Pending::Help(pager) => overlay.menu = pager.rows(size, buffer.encoding()),
            Pending::Refusal(reason) => {
                let row = |part: &[u8]| {
                    let mut row = Row::default();
                    row.push_text(part, Attributes::BOLD.into(), buffer.encoding(), size.columns);
                    row
                };
                overlay.menu = reason.as_bytes().chunks(size.columns.max(2) - 1).map(row).collect();
            }
            Pending::Nothing | Pending::Count(_) | Pending::Motion(..) | Pending::Character(_) | Pending::Ready(_) => {
                overlay.suggestion = executor.suggestion(history).map(|(_, rest)| rest)
            }
        }
        if settings.is_on(Setting::MatchBrackets)
            && let Some(partner) = marked_bracket(executor, 4 * size.columns * size.rows)
        {
            overlay.marks.push(Span { bytes: partner..partner + 1, style: Attributes::SELECTED.into() });
        }
        overlay
    }
}

/// The partner of the bracket at the cursor, or of a closing one that was just typed, if it is near enough to be seen.
fn marked_bracket(executor: &Executor, reach: usize) -> Option<usize> {
    let buffer = &executor.buffer;
    if let Some(partner) = words::partner_within(buffer, buffer.cursor(), reach) {
        return Some(partner);
    }
    let before = buffer.cursor().checked_sub(1)?;
    let was_just_closed = b")]}".contains(&buffer.text()[before]) && !executor.vi.is_commanding();
    if was_just_closed { words::partner_within(buffer, before, reach) } else { None }
}
