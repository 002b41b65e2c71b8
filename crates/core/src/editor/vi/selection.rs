//! Vi's visual mode: the text between an anchor and the cursor, for the next command to act on.
//!
//! Both ends are included. The size of the last selection that was acted on outlasts it, for `.`.

use crate::editor::action::{Action, Entering, Motion, Operator, Walk};
use crate::editor::line::{Extent, words};
use crate::editor::{Buffer, rows};
use crate::text::Case;
use std::ops::Range;

/// How much was selected, so that `.` can take as much again.
#[derive(Clone, Copy, Default)]
struct Amount {
    further_rows: usize,
    /// How many characters the selection had in its last row, not counting the final one.
    length: usize,
    is_linewise: bool,
}

/// The end of a selection that the cursor is not at.
#[derive(Clone, Copy)]
struct Anchor {
    at: usize,
    is_linewise: bool,
}

#[derive(Default)]
pub struct Selection {
    /// `None` outside visual mode.
    anchor: Option<Anchor>,
    last: Amount,
}

impl Anchor {
    /// Where the first and the last selected character start.
    fn ends(self, buffer: &Buffer) -> Range<usize> {
        let at = buffer.encoding().floor(buffer.text(), self.at);
        at.min(buffer.cursor())..at.max(buffer.cursor())
    }
}

impl Selection {
    pub fn is_active(&self) -> bool {
        self.anchor.is_some()
    }

    pub fn end(&mut self) {
        self.anchor = None;
    }

    /// Starts a selection, changes its kind, or ends one of this kind.
    pub fn toggle(&mut self, cursor: usize, is_linewise: bool) {
        self.anchor = match self.anchor {
            None => Some(Anchor { at: cursor, is_linewise }),
            Some(anchor) if anchor.is_linewise == is_linewise => None,
            Some(anchor) => Some(Anchor { is_linewise, ..anchor }),
        };
    }

    pub fn swap_ends(&mut self, buffer: &mut Buffer) {
        if let Some(anchor) = &mut self.anchor {
            let other_end = std::mem::replace(&mut anchor.at, buffer.cursor());
            buffer.set_cursor(other_end);
        }
    }

    /// Widens the selection to take in a text object. The `bytes` of whole rows end where the last row starts.
    pub fn cover(&mut self, buffer: &mut Buffer, bytes: Range<usize>, is_linewise: bool) {
        let at = match self.anchor {
            Some(anchor) if anchor.at != buffer.cursor() => anchor.at.min(bytes.start),
            _ => bytes.start,
        };
        self.anchor = Some(Anchor { at, is_linewise });
        buffer.set_cursor(if is_linewise { bytes.end } else { buffer.before(bytes.end).max(bytes.start) });
    }

    pub fn bytes(&self, buffer: &Buffer) -> Option<Range<usize>> {
        let anchor = self.anchor?;
        let ends = anchor.ends(buffer);
        Some(if anchor.is_linewise { rows::covering(buffer, ends) } else { ends.start..buffer.after(ends.end) })
    }

    /// Ends the selection, and gives its text. With no selection, it takes as much as the last time.
    pub fn take(&mut self, buffer: &Buffer, as_rows: bool) -> Extent {
        let ends = match self.anchor {
            Some(anchor) => {
                let mut ends = anchor.ends(buffer);
                let text = &buffer.text()[ends.clone()];
                let last_row = &text[memchr::memrchr(b'\n', text).map_or(0, |newline| newline + 1)..];
                self.last = Amount {
                    further_rows: memchr::memchr_iter(b'\n', text).count(),
                    length: buffer.encoding().characters(last_row).count(),
                    is_linewise: anchor.is_linewise || as_rows,
                };
                if self.last.is_linewise && anchor.at <= rows::row(buffer, ends.start).end {
                    ends.start = rows::row(buffer, ends.start).start;
                }
                ends
            }
            None => {
                let from = rows::start_beyond(buffer, false, self.last.further_rows).unwrap_or(buffer.cursor());
                buffer.cursor()..words::right(buffer, from, self.last.length).min(rows::row(buffer, from).end)
            }
        };
        self.end();
        if self.last.is_linewise {
            Extent::of_rows(ends)
        } else {
            Extent::of_characters(ends.start..buffer.after(ends.end))
        }
    }
}

/// What `action` means while text is selected. `None` if it has no use for the selection.
pub fn action_on_selection(action: Action) -> Option<Action> {
    let on_selection = |operator, as_rows| Action::Operate(operator, Motion::Selection { as_rows });
    Some(match action {
        Action::Operate(Operator::Move, _) | Action::Visual { .. } | Action::Register | Action::Digit => action,
        Action::Macro(_) | Action::History(Walk::Step, _) => action,
        Action::Await(operator) | Action::Operate(operator, Motion::Right) => on_selection(operator, false),
        Action::Operate(operator, _) => on_selection(operator, true),
        Action::ToggleCase => on_selection(Operator::Recase(Case::Toggle), false),
        Action::Undo { redo: false } => on_selection(Operator::Recase(Case::Lower), false),
        Action::Revert => on_selection(Operator::Recase(Case::Upper), false),
        Action::ViReplace => on_selection(Operator::Replace, false),
        Action::JoinRows => on_selection(Operator::Join, false),
        Action::Yank { .. } => on_selection(Operator::Put, false),
        Action::ViInsert(Entering::AtCursor) => Action::Operate(Operator::Move, Motion::Object { around: false }),
        Action::ViInsert(Entering::AfterCursor) => Action::Operate(Operator::Move, Motion::Object { around: true }),
        Action::ViInsert(Entering::RowAbove | Entering::RowBelow) => Action::ExchangeMark,
        _ => return None,
    })
}
