//! What a key turns into, and what can come of it.

use super::{Action, Dialect, Motion, Operator, Rules};
use crate::keys::Character;

/// An action with its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Command {
    pub action: Action,
    pub dialect: Dialect,
    pub count: usize,
    /// A count was typed.
    pub is_counted: bool,
    pub is_negative: bool,
    /// For actions that read one more character, such as vi's `f`.
    pub character: Option<Character>,
    /// The name that vi's `"` has given.
    pub register: Option<u8>,
}

impl Command {
    pub fn once(action: Action, dialect: Dialect) -> Self {
        Self { action, dialect, count: 1, is_counted: false, is_negative: false, character: None, register: None }
    }

    pub fn rules(self) -> &'static Rules {
        self.dialect.rules()
    }

    /// Whether the command waits for one more character. `can_refind` says that there is a search to repeat.
    pub fn needs_character(self, can_refind: bool) -> bool {
        match self.action {
            Action::LiteralNext | Action::ViReplace | Action::ViSetMark | Action::Register => true,
            Action::Operate(Operator::Replace, _) => true,
            Action::Operate(operator, Motion::Refind { .. }) => {
                operator != Operator::Move && self.rules().refind_asks_for_character && !can_refind
            }
            Action::Operate(_, motion) => {
                matches!(motion, Motion::Find { .. } | Motion::Seek { .. } | Motion::NamedMark | Motion::Object { .. })
            }
            _ => false,
        }
    }
}

/// A command could not do all that it was asked, so the bell rings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bell;

pub type Done = Result<(), Bell>;

pub fn ring_unless(worked: bool) -> Done {
    if worked { Ok(()) } else { Err(Bell) }
}

/// What a key did to a menu or a search.
#[derive(Clone, Copy)]
pub enum Response {
    Continues(Done),
    Ends,
    /// It ends, and the key then does what it always does.
    Yields,
}
