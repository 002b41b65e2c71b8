//! A process-wide list that signal handlers and exit handlers can walk without a lock.
//!
//! The list only grows. A walker sees every slot, taken or not, so a value must itself say whether it is in use.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// A place in the list. Places are reused, never freed, so a walker cannot meet a dead one.
pub struct Slot<T: 'static> {
    pub value: T,
    taken: AtomicBool,
    next: OnceLock<&'static Slot<T>>,
}

pub struct Registry<T: 'static> {
    first: OnceLock<&'static Slot<T>>,
}

impl<T: Default + Sync> Registry<T> {
    pub const fn new() -> Self {
        Self { first: OnceLock::new() }
    }

    /// Finds a free slot, or adds one.
    pub fn take(&self) -> &'static Slot<T> {
        let fresh = || {
            &*Box::leak(Box::new(Slot { value: T::default(), taken: AtomicBool::new(false), next: OnceLock::new() }))
        };
        let mut slot = *self.first.get_or_init(fresh);
        while slot.taken.swap(true, SeqCst) {
            slot = slot.next.get_or_init(fresh);
        }
        slot
    }

    pub fn values(&self) -> impl Iterator<Item = &'static T> {
        std::iter::successors(self.first.get().copied(), |slot| slot.next.get().copied()).map(|slot| &slot.value)
    }
}

impl<T> Slot<T> {
    pub fn give_back(&self) {
        self.taken.store(false, SeqCst);
    }
}
