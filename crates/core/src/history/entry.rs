//! What the user entered with one press of Enter.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub id: u64,
    /// Seconds since 1970, or -1 if unknown.
    pub time: i64,
    pub group: u32,
    /// Newlines separate its rows.
    pub text: &'a [u8],
}

/// Which entry a line is part of. It travels with the rows that are waiting, perhaps to another object.
#[derive(Clone, Copy)]
pub struct Membership {
    /// No other entry in the process has this number.
    serial: usize,
    is_private: bool,
    is_first: bool,
}

impl Membership {
    /// For the first line of a new entry.
    pub fn new(is_private: bool) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        Self { serial: COUNT.fetch_add(1, Relaxed), is_private, is_first: true }
    }

    /// For the lines after the first.
    pub fn further(self) -> Self {
        Self { is_first: false, ..self }
    }

    pub fn is_same_entry(self, other: Self) -> bool {
        self.serial == other.serial
    }

    pub fn is_private(self) -> bool {
        self.is_private
    }

    pub fn is_first(self) -> bool {
        self.is_first
    }
}
