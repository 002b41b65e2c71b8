//! The latest two commands, for a front end that tells the program what its key function follows.

use super::action::{Action, Command, Dialect};
use crate::keys::ActionId;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Pressed {
    /// No key of this line has done anything yet.
    #[default]
    Nothing,
    Text,
    Bound(ActionId),
}

#[derive(Clone, Copy)]
pub struct Trail {
    previous: Pressed,
    latest: Pressed,
    command: Command,
}

impl Default for Trail {
    fn default() -> Self {
        let command = Command::once(Action::Bell, Dialect::Readline);
        Self { previous: Pressed::Nothing, latest: Pressed::Nothing, command }
    }
}

impl Trail {
    pub(super) fn note_text(&mut self) {
        self.previous = std::mem::replace(&mut self.latest, Pressed::Text);
    }

    pub(super) fn note_command(&mut self, action: ActionId, command: Command) {
        self.previous = std::mem::replace(&mut self.latest, Pressed::Bound(action));
        self.command = command;
    }

    pub fn previous(&self) -> Pressed {
        self.previous
    }

    /// The latest command that a binding gave, with its count.
    pub fn command(&self) -> Command {
        self.command
    }
}
