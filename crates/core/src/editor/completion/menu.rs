//! The menu of completions under the entry.
//!
//! While the menu is open, `start..end` of the buffer holds the selected match, or with none what the matches have in
//! common. The menu keeps the text that was there, so that cancelling can put it back.

use super::{CompletionSettings, insert};
use crate::complete::{Match, Matches};
use crate::config::Setting;
use crate::display::{Columns, ListStyle, Row, Size};
use crate::editor::Buffer;
use crate::editor::action::{Action, Bell, Completing, Done, Response, ring_unless};
use crate::keys::{CANCEL, Key};
use crate::text::Encoding;

const MOST_ROWS: usize = 10;
const FORWARDS: Action = Action::Complete(Completing::Menu { backwards: false });
const BACKWARDS: Action = Action::Complete(Completing::Menu { backwards: true });

pub struct Menu {
    matches: Matches,
    style: ListStyle,
    selected: Option<usize>,
    /// The action that opened the menu.
    opener: Option<Action>,
    /// The action that walks on through it: the opener, or a function of the program's that has called the opener.
    walker: Option<Action>,
    /// The text that a match may replace, which ended at the cursor, and where it starts.
    typed: Vec<u8>,
    start: usize,
    /// The end of the text that has taken the place of `typed`.
    end: usize,
    /// What the matches have in common, from `start` on.
    shared: Vec<u8>,
    /// Text from after the cursor that `skip-completed-text` has taken into a match.
    passed: Vec<u8>,
}

fn height(size: Size) -> usize {
    (size.rows / 2).clamp(1, MOST_ROWS)
}

impl Menu {
    /// Puts what the matches have in common into the buffer, or the first of them if the opener or an empty word asks for that.
    pub fn open(
        matches: &Matches,
        opener: Option<Action>,
        settings: CompletionSettings,
        buffer: &mut Buffer,
    ) -> (Self, Done) {
        let end = buffer.cursor();
        let (replaced, shared) = insert::shared_start(matches, buffer);
        let start = end.saturating_sub(matches.iter().map(|found| found.replaced).max().unwrap_or(0));
        let typed = buffer.text()[start..end].to_vec();
        let shared = [&buffer.text()[start..replaced.start], &shared].concat();
        let style = settings.list_style(matches, buffer.encoding());
        let mut menu = Self {
            matches: matches.clone(),
            style,
            selected: None,
            opener,
            walker: opener,
            typed,
            start,
            end,
            shared,
            passed: Vec::new(),
        };
        let done = match opener {
            Some(FORWARDS | BACKWARDS) if settings.is_on(Setting::MenuPrefix) => menu.select(None, settings, buffer),
            Some(FORWARDS | BACKWARDS) => menu.walk(opener == Some(BACKWARDS), settings, buffer),
            _ if menu.shared.is_empty() && menu.typed.is_empty() => menu.select(Some(0), settings, buffer),
            _ => menu.select(None, settings, buffer),
        };
        (menu, done)
    }

    pub fn with_walker(self, walker: Option<Action>) -> Self {
        Self { walker, ..self }
    }

    /// Whether `menu-complete` opened the menu. That action ends each word, and has a stop with no match in its round.
    fn is_menu_complete(&self) -> bool {
        matches!(self.opener, Some(FORWARDS | BACKWARDS))
    }

    fn select(&mut self, index: Option<usize>, settings: CompletionSettings, buffer: &mut Buffer) -> Done {
        if !self.is_menu_complete() && settings.is_on(Setting::SkipCompleted) {
            // Each match passes over its own share of the text, so that walking loses none.
            self.put_back(buffer);
        }
        self.selected = index;
        let found = index.map(|index| self.matches.get(index));
        let whole =
            |found: Match| [&self.typed[..self.typed.len().saturating_sub(found.replaced)], found.suffix].concat();
        let mut text = found.map_or_else(|| self.shared.clone(), whole);
        let end = self.end + insert::skipped(buffer, self.start..self.end, &text, settings);
        if self.is_menu_complete() {
            let ending = found.map_or(&b""[..], |found| insert::continuation(found, buffer, end, settings));
            text.extend_from_slice(ending.strip_suffix(b"\n").unwrap_or(ending));
        }
        self.passed.extend_from_slice(&buffer.text()[self.end..end]);
        self.end = end;
        ring_unless(buffer.splice(self.start..self.end, &text))?;
        self.end = buffer.cursor();
        Ok(())
    }

    /// Makes the buffer what it was before the menu.
    fn put_back(&mut self, buffer: &mut Buffer) {
        buffer.splice(self.start..self.end, &[&self.typed[..], &self.passed].concat());
        self.passed.clear();
        self.end = self.start + self.typed.len();
        buffer.set_cursor(self.end);
    }

    fn walk(&mut self, backwards: bool, settings: CompletionSettings, buffer: &mut Buffer) -> Done {
        let count = self.matches.count();
        let next = if backwards {
            self.selected.unwrap_or(count).checked_sub(1)
        } else {
            let following = self.selected.map_or(0, |index| index + 1);
            (following < count).then_some(following)
        };
        if next.is_none() && self.is_menu_complete() {
            self.select(None, settings, buffer)?;
            return Err(Bell);
        }
        let round_the_end = if backwards { count - 1 } else { 0 };
        self.select(Some(next.unwrap_or(round_the_end)), settings, buffer)
    }

    /// Whether the arrows and Escape are the menu's.
    pub fn has_keys(settings: CompletionSettings) -> bool {
        settings.is_on(Setting::MenuKeys)
    }

    /// Acts on a key, whose binding is `action`.
    pub fn step(
        &mut self,
        key: &Key,
        action: Action,
        settings: CompletionSettings,
        size: Size,
        buffer: &mut Buffer,
    ) -> Response {
        match *key {
            _ if matches!(action, Action::PreviousCompletion | BACKWARDS) => {
                Response::Continues(self.walk(true, settings, buffer))
            }
            Key::Bound { .. } if Some(action) == self.walker || action == FORWARDS => {
                let backwards = action != FORWARDS && self.opener == Some(BACKWARDS);
                Response::Continues(self.walk(backwards, settings, buffer))
            }
            Key::Bound { is_arrow: true, last, .. } if Self::has_keys(settings) => {
                let (is_across, is_back) = (matches!(last, b'C' | b'D'), matches!(last, b'A' | b'D'));
                let columns = self.columns(settings, size, buffer.encoding());
                let next = self.selected.map_or(0, |index| columns.neighbour(index, height(size), is_across, is_back));
                Response::Continues(self.select(Some(next), settings, buffer))
            }
            Key::Escape | Key::Unbound(CANCEL) | Key::Bound { first: CANCEL, .. } => {
                self.put_back(buffer);
                Response::Ends
            }
            Key::Ignored => Response::Continues(Ok(())),
            _ => Response::Yields,
        }
    }

    fn columns<'a>(&'a self, settings: CompletionSettings, size: Size, encoding: &'a Encoding) -> Columns<'a> {
        Columns::new(self.matches.labels(), self.style, settings.list_width(size.columns), encoding)
    }

    pub fn rows(&self, settings: CompletionSettings, size: Size, encoding: &Encoding) -> Vec<Row> {
        self.columns(settings, size, encoding).menu(self.selected, size.columns, height(size))
    }
}
