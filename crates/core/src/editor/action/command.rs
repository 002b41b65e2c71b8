//! What a key turns into, and what can come of it.

use super::{Action, Completing, Dialect, Motion, Operator, Rules};
use crate::editor::Effect;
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

    /// What the driver must do, if the work is not the editor's. The line has `length` bytes.
    pub fn effect(self, cursor: usize, length: usize) -> Option<Effect> {
        Some(match self.action {
            Action::Do(effect) => effect,
            Action::Custom(action) => Effect::Custom { action, count: self.count },
            Action::DeleteOrEnd | Action::EnterOrEnd if length == 0 && !self.is_counted => Effect::EndOfFile,
            Action::Complete(completing) => Effect::Complete { list_only: completing == Completing::List },
            Action::Newline | Action::RepeatHistory | Action::EnterOrEnd => Effect::Accept(b'\n'),
            Action::EndWith(byte) => Effect::Accept(byte),
            Action::ListOrEnd { .. } if length == 0 => Effect::EndOfFile,
            Action::ListOrEnd { deletes: true } if cursor < length => return None,
            Action::ListOrEnd { .. } => Effect::Complete { list_only: true },
            Action::ListHistory => Effect::ListHistory((self.count > 1).then_some(self.count)),
            _ => return None,
        })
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
