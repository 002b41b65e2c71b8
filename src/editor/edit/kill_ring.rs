//! Killed text.

use crate::editor::Buffer;
use std::collections::VecDeque;
use std::ops::Range;

const RING_SIZE: usize = 32;

#[derive(Clone, Default)]
pub struct Kill {
    pub text: Vec<u8>,
    /// It is whole rows, without the last newline.
    pub is_linewise: bool,
}

/// Newest first. Only the newest can be empty: as in libtecla, killing nothing empties `yank`.
#[derive(Default)]
pub struct KillRing(VecDeque<Kill>);

impl KillRing {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn remember(&mut self, buffer: &Buffer, bytes: Range<usize>) {
        self.remember_as(buffer, bytes, false);
    }

    pub fn remember_as(&mut self, buffer: &Buffer, bytes: Range<usize>, is_linewise: bool) {
        if buffer.is_secret() {
            return;
        }
        self.0.retain(|kill| !kill.text.is_empty() || kill.is_linewise);
        self.0.push_front(Kill { text: buffer.text()[bytes].to_vec(), is_linewise });
        self.0.truncate(RING_SIZE);
    }

    /// Adds to the latest kill, at its start if the text came `before` it.
    pub fn join(&mut self, buffer: &Buffer, bytes: Range<usize>, before: bool) {
        if let Some(Kill { text: kill, .. }) = self.0.front_mut().filter(|_| !buffer.is_secret()) {
            let at = if before { 0 } else { kill.len() };
            kill.splice(at..at, buffer.text()[bytes].iter().copied());
        }
    }

    /// The kill at `depth`, going round the ring.
    pub fn get(&self, depth: usize) -> &[u8] {
        self.0.get(depth % self.0.len().max(1)).map_or(b"", |kill| &kill.text)
    }

    pub fn is_linewise(&self) -> bool {
        self.0.front().is_some_and(|kill| kill.is_linewise)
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
