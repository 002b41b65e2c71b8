//! The entry in progress: what the user entered with one Enter, while the program takes it a line at a time.
//!
//! Its time, group and privacy are fixed at its first row, and hold for all the others.

use super::Membership;
use super::pending::PendingEntry;

pub struct Entering {
    membership: Membership,
    /// The entry in memory that further rows join.
    id: u64,
    time: i64,
    group: u32,
    /// No row of the entry goes into a file.
    is_private: bool,
    /// The rows for the journal, once there are any.
    pending: Option<PendingEntry>,
    /// The process in which the entry began. The child of a fork leaves the entry to its parent.
    process: u32,
}

impl Entering {
    pub fn new(membership: Membership, id: u64, time: i64, group: u32, is_private: bool) -> Self {
        Self { membership, id, time, group, is_private, pending: None, process: std::process::id() }
    }

    pub fn is_for(&self, row: Membership) -> bool {
        self.membership.is_same_entry(row)
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    /// In memory an entry cannot grow once the program has appended another after it, so its rows go on in a new one.
    pub fn move_to(&mut self, id: u64) {
        self.id = id;
    }

    pub fn time(&self) -> i64 {
        self.time
    }

    pub fn group(&self) -> u32 {
        self.group
    }

    pub fn is_private(&self) -> bool {
        self.is_private
    }

    pub fn pending(&mut self) -> &mut PendingEntry {
        self.pending.get_or_insert_with(|| PendingEntry::new(self.time, self.group))
    }

    /// Gives the entry's id, and its rows for the journal, if it has any.
    pub fn finish(self) -> Option<(u64, PendingEntry)> {
        let pending = self.pending?;
        if self.process == std::process::id() { Some((self.id, pending)) } else { None }
    }
}
