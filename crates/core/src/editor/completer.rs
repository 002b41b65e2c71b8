//! The editor's part in a completion, whose matches the driver finds.
//!
//! The driver calls `start`, finds the matches, asks for the `offer`, and has them inserted. A `Completer` is only a
//! loan of the editor's parts; what one Tab leaves for the next is in `LastCommand`.

use super::action::{Action, CommandKind, Completing, Entering};
use super::completion::{Completed, CompletionSettings, Menu, Offer, insert};
use super::execute::Executor;
use super::pending::Pending;
use super::resolve::BoundKey;
use super::rows;
use crate::complete::Matches;
use crate::config::Setting;

pub struct Completer<'a> {
    executor: &'a mut Executor,
    pending: &'a mut Pending,
    bell: &'a mut bool,
    key: BoundKey,
}

impl<'a> Completer<'a> {
    pub(super) fn new(executor: &'a mut Executor, pending: &'a mut Pending, bell: &'a mut bool, key: BoundKey) -> Self {
        Self { executor, pending, bell, key }
    }

    fn settings(&self) -> CompletionSettings<'_> {
        CompletionSettings::new(&self.executor.settings, self.key.is_programs)
    }

    /// Gets ready to complete. In vi command mode the word includes the character at the cursor.
    pub fn start(&mut self) {
        self.executor.leave_command_mode(Entering::AfterCursor);
    }

    /// Gets ready to expand a tilde. In vi command mode the cursor stays if there is no tilde to expand.
    pub fn start_tilde_expansion(&mut self) {
        let has_tilde = self.executor.buffer.text().get(insert::file_name(&self.executor.buffer).start) == Some(&b'~');
        self.executor.leave_command_mode(if has_tilde { Entering::AfterCursor } else { Entering::AtCursor });
    }

    /// Inserts a tab if the key that asks to complete is to indent, and says whether it is.
    pub fn indents(&mut self) -> bool {
        let buffer = &self.executor.buffer;
        let is_in_indent = rows::first_non_blank(buffer, buffer.cursor()) >= buffer.cursor();
        let indents = is_in_indent && self.key.is_tab && self.settings().is_on(Setting::TabIndents);
        if indents {
            let done = self.executor.type_character(b"\t", 1);
            *self.bell |= done.is_err();
        }
        indents
    }

    /// Types the character of the key that asked, as if it had no binding.
    pub fn type_key(&mut self) {
        let is_typed = self.key.printable.is_some_and(|key| self.executor.type_character(&[key], 1).is_ok());
        *self.bell |= !is_typed;
    }

    /// How these matches are to be put to the user.
    pub fn offer(&mut self, matches: &Matches) -> Offer {
        let is_asked_again =
            matches!(self.executor.last_command.previous(), CommandKind::Stuck | CommandKind::Listed { .. });
        Offer::of(matches, self.key.action, self.settings(), is_asked_again, &self.executor.buffer)
    }

    pub fn insert(&mut self, matches: &Matches, offer: Offer) -> Completed {
        let (buffer, settings) = (&mut self.executor.buffer, &self.executor.settings);
        let settings = CompletionSettings::new(settings, self.key.is_programs);
        match offer {
            Offer::All => insert::insert_all(buffer, matches),
            Offer::Menu => {
                let (menu, done) = Menu::open(matches, self.key.action, settings, buffer);
                *self.pending = Pending::Menu(menu);
                *self.bell |= done.is_err();
                Completed::Nothing
            }
            Offer::List | Offer::Common | Offer::Bell => {
                let is_stuck = matches.count() > 1 && !insert::adds_to_word(matches, buffer);
                let completed = insert::insert_common(buffer, matches, settings);
                *self.bell |= offer == Offer::Bell;
                if is_stuck && *self.executor.last_command.latest() == CommandKind::Other {
                    self.executor.last_command.note(CommandKind::Stuck);
                }
                completed
            }
        }
    }

    /// Opens the menu as the action for `completing` would. The key that asked walks on through it, whatever its action is.
    pub fn open_menu(&mut self, matches: &Matches, completing: Completing) {
        let settings = CompletionSettings::new(&self.executor.settings, false);
        let (menu, done) = Menu::open(matches, Some(Action::Complete(completing)), settings, &mut self.executor.buffer);
        *self.pending = Pending::Menu(menu.with_walker(self.key.action));
        *self.bell |= done.is_err();
    }

    /// Where a list of completions that the previous key cut short goes on.
    pub fn listing_start(&mut self) -> usize {
        if let CommandKind::Listed { next } = *self.executor.last_command.previous() { next } else { 0 }
    }

    pub fn note_listed_to(&mut self, next: usize) {
        self.executor.last_command.note(CommandKind::Listed { next });
    }

    /// Replaces the file name before the cursor, and says whether there was room.
    pub fn replace_file_name(&mut self, with: &[u8]) -> bool {
        self.executor.replace_file_name(with)
    }
}
