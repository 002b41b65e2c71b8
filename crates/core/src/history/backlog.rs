//! The changes that a shared file is owed. They wait here until it can be written.
//!
//! Entries are written in the order in which they were finished. A forgotten text stays here until every copy of it has
//! been cut out of the file, or until the user enters it again.

use super::pending::PendingEntry;
use std::collections::VecDeque;
use zeroize::Zeroizing;

pub struct Backlog {
    /// Finished entries, oldest first, each with its id in memory.
    entries: VecDeque<(u64, PendingEntry)>,
    /// The texts of forgotten entries whose copies are still in the file.
    forgotten: Vec<Zeroizing<Vec<u8>>>,
    /// The process that owes the changes. The child of a fork leaves them to its parent.
    process: u32,
}

impl Backlog {
    pub fn new() -> Self {
        Self { entries: VecDeque::new(), forgotten: Vec::new(), process: std::process::id() }
    }

    pub fn drop_if_inherited(&mut self) {
        if self.process != std::process::id() {
            *self = Self::new();
        }
    }

    pub fn push(&mut self, id: u64, entry: PendingEntry) {
        // An entry that has been entered again is wanted after all.
        if !self.forgotten.is_empty() {
            let _ = entry.with_text(|text| {
                self.forgotten.retain(|forgotten| **forgotten != text);
                Ok(())
            });
        }
        self.entries.push_back((id, entry));
    }

    pub fn has_entries(&self) -> bool {
        !self.entries.is_empty()
    }

    pub fn pop(&mut self) -> Option<(u64, PendingEntry)> {
        self.entries.pop_front()
    }

    /// Undoes `pop`, for an entry that could not be written.
    pub fn put_back(&mut self, id: u64, entry: PendingEntry) {
        self.entries.push_front((id, entry));
    }

    /// Drops the entries for which `goes` holds, given each with its id.
    pub fn discard(&mut self, goes: &dyn Fn(u64, &PendingEntry) -> bool) {
        for (id, entry) in std::mem::take(&mut self.entries) {
            if goes(id, &entry) {
                entry.discard();
            } else {
                self.entries.push_back((id, entry));
            }
        }
    }

    pub fn forget(&mut self, text: Zeroizing<Vec<u8>>) {
        self.discard(&|_, entry| matches!(entry.with_text(|other| Ok(other == *text)), Ok(Some(true))));
        self.forgotten.push(text);
    }

    pub fn forgotten(&self) -> impl Iterator<Item = &[u8]> {
        self.forgotten.iter().map(|text| &text[..])
    }

    pub fn note_all_cut(&mut self) {
        self.forgotten.clear();
    }
}
