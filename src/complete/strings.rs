//! Many C strings in one allocation.

use super::order::{SORTABLE, sorted};
use crate::error::{Error, Result};
use zeroize::Zeroize;

/// Where a string is.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    start: u32,
    length: u32,
}

#[derive(Clone, Default)]
pub struct Strings(Vec<u8>);

impl Strings {
    /// Adds the string that the parts make up.
    #[inline(always)]
    pub fn push<const PARTS: usize>(&mut self, parts: [&[u8]; PARTS]) -> Result<Slot> {
        let (start, length) = (self.0.len(), parts.iter().map(|part| part.len()).sum::<usize>());
        if u32::try_from(start + length).is_err() {
            return Err(Error::new(libc::E2BIG, "The matches take more than 4 GiB"));
        }
        self.0.try_reserve(length + 1)?;
        for part in parts {
            self.0.extend_from_slice(part);
        }
        self.0.push(0);
        Ok(Slot { start: start as u32, length: length as u32 })
    }

    /// The string, which a NUL follows in memory.
    #[inline(always)]
    pub fn get(&self, slot: Slot) -> &[u8] {
        &self.0[slot.start as usize..][..slot.length as usize]
    }

    /// Also drops repeats.
    pub fn sort(&self, slots: &mut Vec<Slot>) {
        let order = sorted(slots.len().min(SORTABLE), 0, &|index| [self.get(slots[index]), b""]);
        *slots = order.into_iter().map(|index| slots[index as usize]).collect();
    }

    pub fn is_ascii(&self) -> bool {
        self.0.is_ascii()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn wipe(&mut self) {
        self.0[..].zeroize();
    }
}
