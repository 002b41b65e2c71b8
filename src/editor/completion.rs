//! Putting completions and expansions into the line, and the menu of matches.

use super::actions::Action;
use super::{Deed, Editor};
use crate::complete::{Matches, word_start};
use crate::history::Direction;
use crate::keys::{ActionId, Key};
use std::ops::Range;

const CANCEL_KEY: u8 = 0x07;

pub struct Menu {
    pub matches: Matches,
    pub selected: Option<usize>,
    /// The action that opened the menu, which walks on through it.
    opener: Option<ActionId>,
    /// What the menu has put in the line.
    inserted: Range<usize>,
}

/// What is left for the driver to do after a completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completed {
    Nothing,
    NoRoom,
    /// The continuation ended in a newline.
    Accept,
}

impl Editor {
    /// Gets ready to complete. In vi command mode the word includes the character at the cursor.
    pub fn start_completion(&mut self) {
        if self.vi.is_commanding() {
            self.vi.enter_insert_mode(&mut self.buffer, super::actions::Entering::AfterCursor);
        }
    }

    /// Whether these matches go in a menu, rather than a list.
    pub fn wants_menu(&self, matches: &Matches) -> bool {
        self.settings.completion_menu && matches.count() > 1 && !self.buffer.is_secret()
    }

    pub fn complete(&mut self, matches: &Matches) -> Completed {
        let cursor = self.buffer.cursor();
        if self.wants_menu(matches) {
            self.menu =
                Some(Menu { matches: matches.clone(), selected: None, opener: self.running, inserted: cursor..cursor });
            match matches.common_suffix() {
                b"" => self.walk_menu(Direction::Newer),
                common => self.put_from_menu(common),
            }
            return Completed::Nothing;
        }
        let continuation = if matches.count() == 1 { matches.get(0).continuation } else { b"" };
        let (continuation, accepts) =
            continuation.strip_suffix(b"\n").map_or((continuation, false), |before| (before, true));
        let addition = [matches.common_suffix(), continuation].concat();
        let needs_room = !addition.is_empty() && addition.len() >= self.buffer.room();
        if needs_room || !self.buffer.insert(&addition) {
            return Completed::NoRoom;
        }
        if accepts { Completed::Accept } else { Completed::Nothing }
    }

    fn put_from_menu(&mut self, suffix: &[u8]) {
        if let Some(menu) = &mut self.menu {
            match self.buffer.splice(menu.inserted.clone(), suffix) {
                true => menu.inserted.end = menu.inserted.start + suffix.len(),
                false => self.bell = true,
            }
        }
    }

    fn walk_menu(&mut self, direction: Direction) {
        let Some(menu) = &mut self.menu else { return };
        let count = menu.matches.count();
        let selected = match direction {
            Direction::Newer => menu.selected.map_or(0, |index| (index + 1) % count),
            Direction::Older => (menu.selected.unwrap_or(0) + count - 1) % count,
        };
        menu.selected = Some(selected);
        let suffix = menu.matches.get(selected).suffix.to_vec();
        self.put_from_menu(&suffix);
    }

    /// Offers a key to the menu, and says whether it was used. Other keys close the menu.
    pub(super) fn menu_takes(&mut self, key: &Key) -> bool {
        let Some(menu) = &self.menu else { return false };
        match *key {
            Key::Bound { action, .. } if Some(action) == menu.opener => self.walk_menu(Direction::Newer),
            Key::Bound { action, .. } if self.built_in(action) == Some(Action::PreviousCompletion) => {
                self.walk_menu(Direction::Older)
            }
            Key::Unbound(CANCEL_KEY) | Key::Bound { first: CANCEL_KEY, .. } => {
                self.put_from_menu(b"");
                self.menu = None;
            }
            Key::Ignored => {}
            _ => {
                self.menu = None;
                return false;
            }
        }
        true
    }

    /// Where a list of completions that the previous key cut short goes on.
    pub fn listing_start(&self) -> usize {
        if let Deed::Listed { next } = *self.trail.previous() { next } else { 0 }
    }

    pub fn note_listed_to(&mut self, next: usize) {
        self.trail.note(Deed::Listed { next });
    }

    /// The file name before the cursor.
    pub fn file_name(&self) -> Range<usize> {
        let cursor = self.buffer.cursor();
        word_start(&self.buffer.text()[..cursor])..cursor
    }

    /// Replaces the file name before the cursor, and says whether there was room.
    pub fn replace_file_name(&mut self, with: &[u8]) -> bool {
        let name = self.file_name();
        self.vi.extend_insertion(name.start + with.len());
        with.len() < self.buffer.room() + name.len() && self.buffer.splice(name, with)
    }
}
