//! Something the editor wants done that it cannot do itself.

use crate::keys::ActionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Return the line, ending in this byte.
    Accept(u8),
    EndOfFile,
    Raise(libc::c_int),
    SetOutputFlowing(bool),
    Redisplay,
    ClearScreen,
    Complete {
        list_only: bool,
    },
    ExpandFile {
        list_only: bool,
    },
    /// Read what other copies have added to the history file, and a slice or `all` of its older entries.
    ReadHistory {
        all: bool,
    },
    ForgetEntry(u64),
    ListHistory(Option<usize>),
    Help(Topic),
    ExpandTilde,
    EditElsewhere,
    ReadFromFile,
    ReadInitFiles,
    /// Run an action that the program defined.
    Custom {
        action: ActionId,
        count: usize,
    },
    /// Tell the user.
    Notice(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    All,
    Keys,
    Macros,
    Settings,
}

impl Effect {
    pub fn is_drastic(self) -> bool {
        matches!(self, Self::EndOfFile | Self::Raise(_) | Self::SetOutputFlowing(_))
    }
}
