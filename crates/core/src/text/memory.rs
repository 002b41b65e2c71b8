//! Allocations that follow the length of a text. These may fail, whereas a failed ordinary one ends the process.
//!
//! So a large allocation succeeds only if it leaves some memory over for the ordinary ones that come after it.

use std::collections::TryReserveError;

/// An allocation of this many bytes must leave `SPARE_BYTES` free.
pub const LARGE_BYTES: usize = 64 << 10;
/// Enough for the ordinary allocations that come after a large one, such as those of a drawing.
const SPARE_BYTES: usize = 1 << 20;

/// Makes room for exactly `additional` more items, and says whether it could.
#[must_use]
pub fn reserve<T>(items: &mut Vec<T>, additional: usize) -> bool {
    if items.capacity() - items.len() >= additional {
        return true;
    }
    let mut spare = Vec::<u8>::new();
    let bytes = items.len().saturating_add(additional).saturating_mul(size_of::<T>());
    if bytes >= LARGE_BYTES && spare.try_reserve_exact(SPARE_BYTES).is_err() {
        return false;
    }
    // The compiler would remove an allocation that nothing looks at.
    std::hint::black_box(&spare);
    items.try_reserve_exact(additional).is_ok()
}

/// Whether there is still the memory for ordinary allocations, for a caller that makes and keeps many.
pub fn has_spare() -> bool {
    // The compiler would remove an allocation that nothing looks at.
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(SPARE_BYTES).is_ok()
}

/// Makes room for at least `additional` more items, and says whether it could. It is for a vector that is added to
/// again and again: growing by an eighth or more keeps the time linear.
#[must_use]
pub fn grow<T>(items: &mut Vec<T>, additional: usize) -> bool {
    items.capacity() - items.len() >= additional || reserve(items, additional.max(items.len() / 8))
}

/// The parts one after another, if there is the memory.
pub fn joined<T: Clone>(parts: &[&[T]]) -> Option<Vec<T>> {
    let mut whole = Vec::new();
    if !reserve(&mut whole, parts.iter().map(|part| part.len()).sum()) {
        return None;
    }
    for part in parts {
        whole.extend_from_slice(part);
    }
    Some(whole)
}

/// For work that is made of many ordinary allocations, and takes at most `bytes` in all. Fails unless those are free
/// now, with some to spare. Small amounts always pass.
#[inline]
pub fn check_room(bytes: usize) -> Result<(), TryReserveError> {
    if bytes < LARGE_BYTES {
        return Ok(());
    }
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes.saturating_add(SPARE_BYTES.min(bytes)))
}

/// Builds a large value in a frame of its own, as the caller's thread may have little stack.
#[inline(never)]
pub fn on_heap<T, E>(make: impl FnOnce() -> Result<T, E>) -> Result<Box<T>, E> {
    make().map(Box::new)
}

/// Checks for room as a list grows, and for the work that will be done with the finished list.
#[derive(Clone, Default)]
pub struct Budget {
    needed: usize,
    checked: usize,
}

impl Budget {
    /// `bytes` covers one more item, with every copy that will be made of it.
    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Result<(), TryReserveError> {
        self.needed = self.needed.saturating_add(bytes);
        if self.needed > self.checked {
            let ahead = self.needed.saturating_add(self.needed / 2);
            check_room(ahead)?;
            self.checked = ahead;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn room_that_cannot_be_had_changes_nothing() {
        let mut text = joined(&[b"ab", b"", b"c"]).unwrap();
        assert!(!reserve(&mut text, usize::MAX - 1));
        assert!(reserve(&mut text, LARGE_BYTES));
        assert_eq!((&text[..], text.capacity()), (&b"abc"[..], LARGE_BYTES + 3));
    }

    #[test]
    fn a_budget_is_refused_only_what_cannot_be_had() {
        let mut budget = Budget::default();
        assert_eq!([LARGE_BYTES, 1, usize::MAX / 2].map(|bytes| budget.spend(bytes).is_ok()), [true, true, false]);
    }
}
