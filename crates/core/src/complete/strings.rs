//! Many C strings in one allocation.

use super::order::sorted;
use crate::error::{Error, Result};
use crate::text::memory::Budget;
use zeroize::Zeroize;

/// Where a string is.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    start: u32,
    length: u32,
}

/// What sorting, listing and a menu take for each string, besides some copies of its bytes.
const WORK_BYTES: usize = 128;

#[derive(Clone, Default)]
pub struct Strings {
    budget: Budget,
    bytes: Vec<u8>,
    /// There are pointers to the strings, so growing must leave the old allocation in place.
    is_pinned: bool,
    outgrown: Vec<Vec<u8>>,
}

impl Strings {
    /// Adds the string that the parts make up.
    #[inline(always)]
    pub fn push<const PARTS: usize>(&mut self, parts: [&[u8]; PARTS]) -> Result<Slot> {
        let (start, length) = (self.bytes.len(), parts.iter().map(|part| part.len()).sum::<usize>());
        if u32::try_from(start + length).is_err() {
            return Err(Error::new(libc::E2BIG, "The matches take more than 4 GiB"));
        }
        self.budget.spend(WORK_BYTES + 4 * length)?;
        if self.bytes.capacity() - start <= length {
            self.grow(length + 1)?;
        }
        for part in parts {
            self.bytes.extend_from_slice(part);
        }
        self.bytes.push(0);
        Ok(Slot { start: start as u32, length: length as u32 })
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<()> {
        if !self.is_pinned {
            return Ok(self.bytes.try_reserve(more)?);
        }
        let mut larger = Vec::new();
        larger.try_reserve((self.bytes.len() + more).max(2 * self.bytes.capacity()))?;
        self.outgrown.try_reserve(1)?;
        larger.extend_from_slice(&self.bytes);
        self.outgrown.push(std::mem::replace(&mut self.bytes, larger));
        Ok(())
    }

    /// Until `clear`, every string stays readable wherever it has been.
    pub fn pin(&mut self) {
        self.is_pinned = true;
    }

    /// The string, which a NUL follows in memory.
    #[inline(always)]
    pub fn get(&self, slot: Slot) -> &[u8] {
        &self.bytes[slot.start as usize..][..slot.length as usize]
    }

    /// Puts `slots` in the order of their strings, and drops repeats.
    pub fn sort(&self, slots: &mut Vec<Slot>) {
        let order = sorted(slots.len(), 0, |index| [self.get(slots[index]), b""]);
        *slots = order.into_iter().map(|index| slots[index as usize]).collect();
    }

    pub fn is_ascii(&self) -> bool {
        self.bytes.is_ascii()
    }

    pub fn clear(&mut self) {
        self.budget = Budget::default();
        self.bytes.clear();
        self.outgrown.clear();
        self.is_pinned = false;
    }

    pub fn wipe(&mut self) {
        self.bytes[..].zeroize();
        for bytes in &mut self.outgrown {
            bytes[..].zeroize();
        }
    }
}
