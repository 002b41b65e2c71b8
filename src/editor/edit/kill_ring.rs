//! Killed text.

use crate::editor::Buffer;
use std::collections::VecDeque;
use std::ops::Range;

const RING_SIZE: usize = 32;

/// Newest first. Only the newest can be empty: as in libtecla, killing nothing empties `yank`.
#[derive(Default)]
pub struct KillRing(VecDeque<Vec<u8>>);

impl KillRing {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn remember(&mut self, buffer: &Buffer, bytes: Range<usize>) {
        if buffer.is_secret() {
            return;
        }
        self.0.retain(|kill| !kill.is_empty());
        self.0.push_front(buffer.text()[bytes].to_vec());
        self.0.truncate(RING_SIZE);
    }

    /// Adds to the latest kill, at its start if the text came `before` it.
    pub fn join(&mut self, buffer: &Buffer, bytes: Range<usize>, before: bool) {
        if let Some(kill) = self.0.front_mut().filter(|_| !buffer.is_secret()) {
            let at = if before { 0 } else { kill.len() };
            kill.splice(at..at, buffer.text()[bytes].iter().copied());
        }
    }

    /// The kill at `depth`, going round the ring.
    pub fn get(&self, depth: usize) -> &[u8] {
        self.0.get(depth % self.0.len().max(1)).map_or(b"", Vec::as_slice)
    }

    /// Makes the newest kill the oldest.
    pub fn rotate(&mut self) {
        self.0.rotate_left(self.0.len().min(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ring_goes_round_and_holds_no_secret() {
        let (mut ring, mut buffer) = (KillRing::default(), Buffer::showing("abc|"));
        [0..1, 1..1, 1..3].into_iter().for_each(|bytes| ring.remember(&buffer, bytes));
        buffer.set_secret(true);
        ring.remember(&buffer, 0..3);
        assert_eq!([0, 1, 2].map(|depth| ring.get(depth)), [&b"bc"[..], b"a", b"bc"]);
    }
}
