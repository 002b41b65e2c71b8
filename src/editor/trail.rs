//! What the previous key did, where the next one may build on it.

use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Deed {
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
    TookArgument {
        bytes: Range<usize>,
        from: u64,
    },
    /// A list of completions was cut short before this item.
    Listed {
        next: usize,
    },
}

#[derive(Default)]
pub struct Trail {
    latest: Deed,
    previous: Deed,
}

impl Trail {
    pub fn start_key(&mut self) {
        self.previous = std::mem::take(&mut self.latest);
    }

    /// What the key before the present one did.
    pub fn previous(&self) -> &Deed {
        &self.previous
    }

    /// What the present key has done, or between keys the last.
    pub fn latest(&self) -> &Deed {
        &self.latest
    }

    pub fn note(&mut self, deed: Deed) {
        self.latest = deed;
    }
}
