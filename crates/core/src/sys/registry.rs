//! A process-wide list that signal handlers and exit handlers can walk without a lock.
//!
//! The list only grows. A walker sees every slot, taken or not, so a value must itself say whether it is in use.
//!
//! A slot belongs to whoever sets its `taken`. So that finding one needs no search, slots that are given back also go
//! on a stack of spares. Nobody waits for that stack: after a fork, the thread that was using it may not exist.

use std::ptr::{from_ref, null_mut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

/// A place in the list. Places are reused, never freed, so a walker cannot meet a dead one.
pub struct Slot<T: 'static> {
    pub value: T,
    taken: AtomicBool,
    next: OnceLock<&'static Slot<T>>,
    /// The slot is on the stack of spares. A search may have taken it since.
    is_stacked: AtomicBool,
    below: Link<T>,
}

/// A reference to a slot, or none, that threads can change.
struct Link<T: 'static>(AtomicPtr<Slot<T>>);

impl<T> Link<T> {
    const fn none() -> Self {
        Self(AtomicPtr::new(null_mut()))
    }

    fn address(slot: Option<&'static Slot<T>>) -> *mut Slot<T> {
        slot.map_or(null_mut(), |slot| from_ref(slot).cast_mut())
    }

    fn get(&self) -> Option<&'static Slot<T>> {
        // SAFETY: a link holds only what `address` gives, which is null or a slot that is never freed.
        unsafe { self.0.load(SeqCst).as_ref() }
    }

    fn set(&self, slot: Option<&'static Slot<T>>) {
        self.0.store(Self::address(slot), SeqCst);
    }

    /// False if the link no longer leads to `old`.
    fn replace(&self, old: Option<&'static Slot<T>>, new: Option<&'static Slot<T>>) -> bool {
        self.0.compare_exchange(Self::address(old), Self::address(new), SeqCst, SeqCst).is_ok()
    }
}

pub struct Registry<T: 'static> {
    first: OnceLock<&'static Slot<T>>,
    /// A slot at or near the end of the list.
    newest: Link<T>,
    top_spare: Link<T>,
    /// One thread at a time pops, so that the top cannot leave the stack and come back while that thread looks at it.
    is_popping: AtomicBool,
}

impl<T: Default + Sync> Registry<T> {
    pub const fn new() -> Self {
        Self {
            first: OnceLock::new(),
            newest: Link::none(),
            top_spare: Link::none(),
            is_popping: AtomicBool::new(false),
        }
    }

    /// Finds a free slot, or adds one. Only a thread that meets another here searches the list.
    pub fn take(&self) -> &'static Slot<T> {
        if self.is_popping.swap(true, SeqCst) {
            return Self::take_from(&self.first);
        }
        let spare = self.take_spare();
        self.is_popping.store(false, SeqCst);
        if let Some(slot) = spare {
            return slot;
        }
        let slot = Self::take_from(self.newest.get().map_or(&self.first, |newest| &newest.next));
        self.newest.set(Some(slot));
        slot
    }

    fn take_spare(&self) -> Option<&'static Slot<T>> {
        loop {
            let top = self.top_spare.get()?;
            if self.top_spare.replace(Some(top), top.below.get()) {
                top.is_stacked.store(false, SeqCst);
                if !top.taken.swap(true, SeqCst) {
                    return Some(top);
                }
            }
        }
    }

    /// Takes the first free slot from `start` on, which may be a new one at the end.
    fn take_from(start: &OnceLock<&'static Slot<T>>) -> &'static Slot<T> {
        let fresh = || {
            &*Box::leak(Box::new(Slot {
                value: T::default(),
                taken: AtomicBool::new(false),
                next: OnceLock::new(),
                is_stacked: AtomicBool::new(false),
                below: Link::none(),
            }))
        };
        let mut slot = *start.get_or_init(fresh);
        while slot.taken.swap(true, SeqCst) {
            slot = slot.next.get_or_init(fresh);
        }
        slot
    }

    pub fn give_back(&self, slot: &'static Slot<T>) {
        slot.taken.store(false, SeqCst);
        if slot.is_stacked.swap(true, SeqCst) {
            return;
        }
        loop {
            let top = self.top_spare.get();
            slot.below.set(top);
            if self.top_spare.replace(top, Some(slot)) {
                return;
            }
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &'static T> {
        std::iter::successors(self.first.get().copied(), |slot| slot.next.get().copied()).map(|slot| &slot.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Takes a slot whose value says that it is in use.
    fn enter(registry: &Registry<AtomicBool>) -> &'static Slot<AtomicBool> {
        let slot = registry.take();
        assert!(!slot.value.swap(true, SeqCst), "the slot has two owners");
        slot
    }

    fn leave(registry: &Registry<AtomicBool>, slot: &'static Slot<AtomicBool>) {
        slot.value.store(false, SeqCst);
        registry.give_back(slot);
    }

    #[test]
    fn a_spare_that_a_search_took_is_not_given_out_again() {
        static REGISTRY: Registry<AtomicBool> = Registry::new();
        for slot in [enter(&REGISTRY), enter(&REGISTRY)] {
            leave(&REGISTRY, slot);
        }
        REGISTRY.is_popping.store(true, SeqCst);
        leave(&REGISTRY, enter(&REGISTRY));
        enter(&REGISTRY);
        REGISTRY.is_popping.store(false, SeqCst);
        enter(&REGISTRY);
        assert_eq!(REGISTRY.values().count(), 2);
        enter(&REGISTRY);
        assert_eq!(REGISTRY.values().count(), 3);
    }

    #[test]
    fn threads_never_share_a_slot_and_lose_none() {
        static REGISTRY: Registry<AtomicBool> = Registry::new();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    for _ in 0..20_000 {
                        for slot in [enter(&REGISTRY), enter(&REGISTRY), enter(&REGISTRY)] {
                            leave(&REGISTRY, slot);
                        }
                    }
                });
            }
        });
        let count = REGISTRY.values().count();
        for _ in 0..count {
            enter(&REGISTRY);
        }
        assert_eq!(REGISTRY.values().count(), count);
    }
}
