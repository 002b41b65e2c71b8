//! Work that the editor wants done and cannot do itself, since it never reads or writes.
//!
//! `Editor::advance` stops at each effect, so the driver carries it out before the next key is looked at.

use crate::keys::ActionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Enter the entry. Its last line ends in this byte.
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
    /// List so many of the newest entries, or all of them.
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
    /// Show the user this message.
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
    /// Whether the effect ends the input, or stops the program or its output.
    pub fn is_drastic(self) -> bool {
        matches!(self, Self::EndOfFile | Self::Raise(_) | Self::SetOutputFlowing(_))
    }
}
