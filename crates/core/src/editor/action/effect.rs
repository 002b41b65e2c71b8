//! Work that the editor wants done and cannot do itself, since it never reads or writes.
//!
//! `Editor::advance` stops at each effect, so the driver carries it out before the next key is looked at.

use crate::features::HAS_FILE_ACTIONS;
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
    /// Put the draft that was last abandoned into the empty buffer.
    RecoverDraft,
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

/// What an effect touches outside the process, apart from the user's own terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Nothing,
    /// Files that the user names, the owner's settings, variables or home directories.
    Files,
    /// The history's file, if there is one, of which it rewrites a part.
    HistoryFile,
    Programs,
    Signals,
}

impl Reach {
    /// Whether this build of the library lets any key reach it.
    pub fn is_built(self) -> bool {
        HAS_FILE_ACTIONS || !matches!(self, Self::Files | Self::Programs)
    }
}

impl Effect {
    pub fn reach(self) -> Reach {
        match self {
            Self::ExpandFile { .. } | Self::ExpandTilde | Self::ReadFromFile | Self::ReadInitFiles => Reach::Files,
            Self::ForgetEntry(_) => Reach::HistoryFile,
            Self::EditElsewhere => Reach::Programs,
            Self::Raise(_) => Reach::Signals,
            // A completion is the program's, and its `Rules` say whether it may offer files.
            Self::Complete { .. } | Self::Custom { .. } => Reach::Nothing,
            // A user who may not reach files has a history file only if the program has asked for one.
            Self::ReadHistory { .. } => Reach::Nothing,
            Self::Accept(_)
            | Self::EndOfFile
            | Self::SetOutputFlowing(_)
            | Self::Redisplay
            | Self::RecoverDraft
            | Self::ClearScreen
            | Self::ListHistory(_)
            | Self::Help(_)
            | Self::Notice(_) => Reach::Nothing,
        }
    }

    /// Whether the effect ends the input, or stops the program or its output.
    pub fn is_drastic(self) -> bool {
        matches!(self, Self::EndOfFile | Self::Raise(_) | Self::SetOutputFlowing(_))
    }
}
