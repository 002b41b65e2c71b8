//! What the previous key did, for a key that builds on it, such as a second kill or `yank-pop`.
//!
//! Each key starts as `CommandKind::Other`, so a note lasts for exactly one more key unless that key renews it.

use std::ops::Range;

/// Which word of an entry, counted from 0 at its start or at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    FromStart(usize),
    FromEnd(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum CommandKind {
    #[default]
    Other,
    Typed {
        ended_word: bool,
    },
    Recalled,
    Yanked {
        bytes: Range<usize>,
        depth: usize,
    },
    Killed,
    /// Undid a change, or made it again.
    Undid,
    /// Went to another row, aiming for this column.
    CrossedRow(usize),
    /// A paste ended in a newline, which was left out.
    PastedRow,
    InsertedArgument {
        bytes: Range<usize>,
        from: Option<u64>,
        which: Which,
    },
    /// Searched for this many bytes from the start of the buffer.
    MatchedPrefix(usize),
    /// A completion added nothing, so another lists the matches.
    Stuck,
    /// A list of completions was cut short before this item.
    Listed {
        next: usize,
    },
}

impl CommandKind {
    pub fn is_recall(&self) -> bool {
        matches!(self, Self::Recalled | Self::MatchedPrefix(_))
    }
}

#[derive(Default)]
pub struct LastCommand {
    latest: CommandKind,
    previous: CommandKind,
}

impl LastCommand {
    pub fn start_key(&mut self) {
        self.previous = std::mem::take(&mut self.latest);
    }

    /// Goes back to before the present key, which has done nothing yet.
    pub fn take_back_key(&mut self) {
        self.latest = self.previous.clone();
    }

    /// What the key before the present one did.
    pub fn previous(&self) -> &CommandKind {
        &self.previous
    }

    /// What the present key has done so far. Between keys, what the last key did.
    pub fn latest(&self) -> &CommandKind {
        &self.latest
    }

    pub fn note(&mut self, kind: CommandKind) {
        self.latest = kind;
    }
}
