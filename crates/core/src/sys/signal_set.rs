//! Sets of signal numbers.
//!
//! Signal `n` is bit `n - 1`. A number that is no signal is never a member. Nothing here allocates or locks.

use libc::c_int;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

/// FreeBSD and MIPS go this high.
pub const HIGHEST_SIGNAL: c_int = 128;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signals(u128);

impl Signals {
    pub fn only(signal: c_int) -> Self {
        Self(if (1..=HIGHEST_SIGNAL).contains(&signal) { 1 << (signal - 1) } else { 0 })
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, signal: c_int) -> bool {
        self.0 & Self::only(signal).0 != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = c_int> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            if bits == 0 {
                return None;
            }
            let lowest = bits.trailing_zeros();
            bits &= !(1 << lowest);
            Some(lowest as c_int + 1)
        })
    }
}

impl FromIterator<c_int> for Signals {
    fn from_iter<I: IntoIterator<Item = c_int>>(signals: I) -> Self {
        Self(signals.into_iter().fold(0, |bits, signal| bits | Self::only(signal).0))
    }
}

/// A set that a handler may change. Each member changes atomically, in words that every machine has.
#[derive(Default)]
pub struct SharedSignals([AtomicU32; 4]);

impl SharedSignals {
    pub fn get(&self) -> Signals {
        Signals(self.0.iter().rev().fold(0, |bits, word| bits << 32 | u128::from(word.load(SeqCst))))
    }

    /// Calls `change` with each word that holds any of `signals`, and with their bits in it.
    fn change(&self, signals: Signals, change: impl Fn(&AtomicU32, u32) -> u32) {
        for (index, word) in self.0.iter().enumerate() {
            let bits = (signals.0 >> (32 * index)) as u32;
            if bits != 0 {
                change(word, bits);
            }
        }
    }

    pub fn add(&self, signals: Signals) {
        self.change(signals, |word, bits| word.fetch_or(bits, SeqCst));
    }

    pub fn remove(&self, signals: Signals) {
        self.change(signals, |word, bits| word.fetch_and(!bits, SeqCst));
    }

    pub fn take(&self) -> Signals {
        let signals = self.get();
        self.remove(signals);
        signals
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_keeps_its_members() {
        let shared = SharedSignals::default();
        shared.add([0, 1, 32, 33, 64, 65, 128, 129].into_iter().collect());
        shared.remove(Signals::only(33));
        assert_eq!(Vec::from_iter(shared.take().iter()), [1, 32, 64, 65, 128]);
        assert!(shared.get().is_empty());
    }
}
