//! Which records of a shared file one object has written.
//!
//! The object shows those entries from its own memory, and so must pass over them in the file. They are also what
//! clearing the history takes out. A record is followed through each rewrite by its place, so an equal record of somebody
//! else's is never taken for ours. Only where the rewrite is not known, as when the user has edited the file, do we
//! take the newest record with the same bytes.

use super::cuts::Cuts;
use super::record_file::{Identity, RecordFile};
use super::shared_file::Opened;
use std::collections::{BinaryHeap, HashMap};
use std::io;
use std::ops::Range;

struct Claim {
    record: Identity,
    /// The entry's id in memory, and its group, which the file's format may lack.
    entry: u64,
    group: u32,
    /// The record is to be cut out as soon as the file can be rewritten.
    is_unwanted: bool,
}

#[derive(Default)]
pub struct Claims {
    /// In the order of their places.
    claims: Vec<Claim>,
}

impl Claims {
    pub fn add(&mut self, records: Vec<Identity>, entry: u64, group: u32) {
        self.claims.extend(records.into_iter().map(|record| Claim { record, entry, group, is_unwanted: false }));
    }

    pub fn has(&self, place: &Range<u64>) -> bool {
        self.claims.binary_search_by_key(&place.start, |claim| claim.record.place.start).is_ok()
    }

    /// Marks the records for which `goes` holds, given their entry's id and group.
    pub fn disown(&mut self, goes: &dyn Fn(u64, u32) -> bool) {
        for claim in &mut self.claims {
            claim.is_unwanted |= goes(claim.entry, claim.group);
        }
    }

    pub fn has_unwanted(&self) -> bool {
        self.claims.iter().any(|claim| claim.is_unwanted)
    }

    pub fn unwanted(&self) -> impl Iterator<Item = Range<u64>> {
        self.claims.iter().filter(|claim| claim.is_unwanted).map(|claim| claim.record.place.clone())
    }

    /// Moves each claim to its record's place after a rewrite, and drops those whose records were cut.
    pub fn follow(&mut self, cuts: &Cuts) {
        self.claims.retain_mut(|claim| match cuts.surviving(&claim.record.place) {
            Some(place) => {
                claim.record.place = place;
                true
            }
            None => false,
        });
    }

    /// Makes sure that each record is where we think. One that is not is sought, and given up if it has gone.
    pub fn verify(&mut self, file: &RecordFile, opened: &Opened) -> io::Result<()> {
        let mut lost = Vec::new();
        for index in (0..self.claims.len()).rev() {
            let Identity { place, hash } = &self.claims[index].record;
            if place.end > opened.length() || opened.hash_of(place.clone())? != *hash {
                lost.push(self.claims.swap_remove(index));
            }
        }
        if lost.is_empty() {
            return Ok(());
        }
        self.sort();
        let lengths = BinaryHeap::from_iter(lost.iter().map(|claim| claim.record.place.end - claim.record.place.start));
        let lengths = lengths.into_sorted_vec();
        let mut candidates = Vec::new();
        file.for_each(opened, &mut |record| {
            if lengths.binary_search(&(record.place.end - record.place.start)).is_ok() && !self.has(&record.place) {
                candidates.push(record.place);
            }
        })?;
        // `lost` has the newest first.
        let mut wanted: HashMap<u64, Vec<Claim>> = HashMap::new();
        for claim in lost.into_iter().rev() {
            wanted.entry(claim.record.hash).or_default().push(claim);
        }
        for place in candidates.into_iter().rev() {
            let hash = opened.hash_of(place.clone())?;
            if let Some(claim) = wanted.get_mut(&hash).and_then(Vec::pop) {
                self.claims.push(Claim { record: Identity { place, hash }, ..claim });
            }
        }
        self.sort();
        Ok(())
    }

    fn sort(&mut self) {
        self.claims.sort_unstable_by_key(|claim| claim.record.place.start);
    }
}
