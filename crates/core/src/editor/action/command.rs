//! A command, which is what a key turns into, and the ways in which one can turn out.
//!
//! A command is a plain value, so vi's `.` can keep one and run it again.

use super::{Action, Dialect, Motion, Operator, Rules};
use crate::keys::{Character, Vertical};

/// An action with its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Command {
    pub action: Action,
    pub dialect: Dialect,
    /// 1 if no count was typed. The sign is in `is_negative`.
    pub count: usize,
    /// A count was typed.
    pub is_counted: bool,
    pub is_negative: bool,
    /// The character that followed the key, for an action such as vi's `f`.
    pub character: Option<Character>,
    /// The register that vi's `"` has named.
    pub register: Option<u8>,
    /// The way that the command's key points, if it is an arrow or a page key.
    pub vertical: Option<Vertical>,
}

impl Command {
    pub fn once(action: Action, dialect: Dialect) -> Self {
        Self {
            action,
            dialect,
            count: 1,
            is_counted: false,
            is_negative: false,
            character: None,
            register: None,
            vertical: None,
        }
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

/// What a key did to an open menu, search or page of help.
#[derive(Clone, Copy)]
pub enum Response {
    /// The key was used, and the next key is wanted too.
    Continues(Done),
    /// The key was used to close the menu, search or help.
    Ends,
    /// The menu, search or help closes, and the key then does what it always does.
    Yields,
}
