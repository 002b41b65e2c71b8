//! One copy, for the whole process, of each block that has been read from a file.
//!
//! Each object reads its files by itself, and cuts them into blocks at the same places. It then swaps each block for an
//! equal one that another object holds. The pool keeps no block alive.

use hashbrown::DefaultHashBuilder;
use std::hash::{BuildHasher, Hash};
use std::sync::{Arc, Mutex, Weak};

struct Table<T> {
    hasher: DefaultHashBuilder,
    /// In the order of their hashes. A hash table points into the middle of its memory, so valgrind would report one
    /// that outlives the program's objects as a leak.
    values: Vec<(u64, Weak<T>)>,
}

pub struct Pool<T>(Mutex<Option<Table<T>>>);

impl<T: Eq + Hash> Pool<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(None))
    }

    /// Replaces `value` by an equal one that is in use, or else offers it to later callers.
    pub fn share(&self, value: &mut Arc<T>) {
        // Sharing only saves memory. In the child of a fork the lock's holder may not exist, so we never wait for it.
        let Ok(mut table) = self.0.try_lock() else { return };
        let Table { hasher, values } =
            table.get_or_insert_with(|| Table { hasher: Default::default(), values: Vec::new() });
        let hash = hasher.hash_one(&**value);
        let place_in = |values: &[(u64, Weak<T>)]| values.partition_point(|(other, _)| *other < hash);
        let same_hash = values[place_in(values)..].iter().take_while(|(other, _)| *other == hash);
        let mut alike = same_hash.filter_map(|(_, other)| other.upgrade());
        if let Some(equal) = alike.find(|other| other == value) {
            *value = equal;
            return;
        }
        if values.len() == values.capacity() {
            values.retain(|(_, other)| other.strong_count() > 0);
            if values.try_reserve(values.len() + 1).is_err() {
                return;
            }
        }
        values.insert(place_in(values), (hash, Arc::downgrade(value)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_values_become_one_for_as_long_as_it_is_used() {
        let pool = Pool::new();
        let [mut first, mut equal, mut other] = ["a", "a", "b"].map(Arc::new);
        for value in [&mut first, &mut equal, &mut other] {
            pool.share(value);
        }
        assert!(Arc::ptr_eq(&first, &equal) && *other == "b");
        drop(equal);
        assert_eq!(Arc::strong_count(&first), 1);
    }
}
