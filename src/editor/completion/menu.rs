//! The menu of completions under the line.

use super::insert;
use crate::complete::Matches;
use crate::display::{Columns, Row, Size};
use crate::editor::Buffer;
use crate::editor::action::{Action, Completing, Done, Response, ring_unless};
use crate::keys::{CANCEL, Key};
use crate::text::Encoding;
use std::ops::Range;

const MOST_ROWS: usize = 10;
const FORWARDS: Action = Action::Complete(Completing::Menu { backwards: false });
const BACKWARDS: Action = Action::Complete(Completing::Menu { backwards: true });

pub struct Menu {
    matches: Matches,
    selected: Option<usize>,
    /// The action that opened the menu, which walks on through it.
    opener: Option<Action>,
    /// What the menu has put in the line.
    inserted: Range<usize>,
    ignores_case: bool,
}

impl Menu {
    /// Puts what the matches have in common into the line, or else the first of them.
    pub fn open(matches: &Matches, opener: Option<Action>, ignores_case: bool, buffer: &mut Buffer) -> (Self, Done) {
        let cursor = buffer.cursor();
        let mut menu =
            Self { matches: matches.clone(), selected: None, opener, inserted: cursor..cursor, ignores_case };
        let done = match matches.common_suffix() {
            _ if opener == Some(BACKWARDS) => menu.select(matches.count() - 1, buffer),
            common if common.is_empty() || opener == Some(FORWARDS) => menu.select(0, buffer),
            common => menu.put(0, common, buffer),
        };
        (menu, done)
    }

    /// `suffix` is from match `index`.
    fn put(&mut self, index: usize, suffix: &[u8], buffer: &mut Buffer) -> Done {
        if self.ignores_case {
            insert::correct_case(buffer, self.inserted.start, self.matches.get(index));
        }
        ring_unless(buffer.splice(self.inserted.clone(), suffix))?;
        self.inserted.end = buffer.cursor();
        Ok(())
    }

    fn select(&mut self, index: usize, buffer: &mut Buffer) -> Done {
        let index = index % self.matches.count();
        self.selected = Some(index);
        let suffix = self.matches.get(index).suffix.to_vec();
        self.put(index, &suffix, buffer)
    }

    /// `action` is what the key is bound to.
    pub fn step(&mut self, key: &Key, action: Action, buffer: &mut Buffer) -> Response {
        match key {
            _ if matches!(action, Action::PreviousCompletion | BACKWARDS) => {
                Response::Continues(self.select(self.selected.unwrap_or(0) + self.matches.count() - 1, buffer))
            }
            Key::Bound { .. } if Some(action) == self.opener || action == FORWARDS => {
                Response::Continues(self.select(self.selected.map_or(0, |index| index + 1), buffer))
            }
            Key::Unbound(CANCEL) | Key::Bound { first: CANCEL, .. } => {
                buffer.splice(self.inserted.clone(), b"");
                Response::Ends
            }
            Key::Ignored => Response::Continues(Ok(())),
            _ => Response::Yields,
        }
    }

    pub fn rows(&self, size: Size, encoding: &Encoding) -> Vec<Row> {
        let height = (size.rows / 2).clamp(1, MOST_ROWS);
        Columns::new(self.matches.labels(), size.columns, encoding).menu(self.selected, size.columns, height)
    }
}
