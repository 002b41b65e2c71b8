//! Killed text.

use crate::editor::Buffer;
use crate::editor::action::{Bell, Done};
use crate::text::memory;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

const RING_SIZE: usize = 32;

#[derive(Clone, Default)]
pub struct Kill {
    /// The ring and the registers share it.
    pub text: Arc<Vec<u8>>,
    /// It is whole rows, without the last newline.
    pub is_linewise: bool,
}

/// Newest first. Only the newest can be empty: as in libtecla, killing nothing empties `yank`.
#[derive(Default)]
pub struct KillRing {
    ring: VecDeque<Kill>,
    /// Vi's registers, by name.
    registers: Vec<(u8, Kill)>,
}

impl KillRing {
    pub fn is_empty(&self) -> bool {
        self.ring.is_empty()
    }

    pub fn remember(&mut self, buffer: &Buffer, bytes: Range<usize>) -> Done {
        if !buffer.is_secret() {
            let text = buffer.repeated(&[&buffer.text()[bytes]], 1)?;
            self.push(Kill { text: Arc::new(text), is_linewise: false });
        }
        Ok(())
    }

    fn push(&mut self, kill: Kill) {
        self.ring.retain(|kill| !kill.text.is_empty() || kill.is_linewise);
        self.ring.push_front(kill);
        self.ring.truncate(RING_SIZE);
    }

    /// Remembers as vim does: also in the register that was named, which a capital adds to. With no name, `0` has
    /// the last copy and `-` the last deletion within a row. `1` to `9` have the deletions that cross rows.
    pub fn store(
        &mut self,
        buffer: &Buffer,
        bytes: Range<usize>,
        is_linewise: bool,
        name: Option<u8>,
        is_copy: bool,
    ) -> Done {
        if buffer.is_secret() || name == Some(b'_') {
            return Ok(());
        }
        let text = &buffer.text()[bytes];
        let alone = Kill { text: Arc::new(buffer.repeated(&[text], 1)?), is_linewise };
        let mut kill = alone.clone();
        if let Some(old) = name.filter(u8::is_ascii_uppercase).and_then(|name| self.register(Some(name))) {
            let is_linewise = is_linewise || old.is_linewise;
            let separator: &[u8] = if is_linewise { b"\n" } else { b"" };
            kill = Kill { text: Arc::new(buffer.repeated(&[&old.text, separator, text], 1)?), is_linewise };
        }
        let is_large = !is_copy && (is_linewise || text.contains(&b'\n'));
        if is_large {
            self.registers.retain(|(name, _)| *name != b'9');
            self.registers.iter_mut().for_each(|(name, _)| *name += u8::from(matches!(*name, b'1'..=b'8')));
            self.registers.push((b'1', alone));
        }
        let unnamed = if is_copy { Some(b'0') } else { (!is_large).then_some(b'-') };
        if let Some(name) = name.filter(|&name| name != b'"').map(|name| name.to_ascii_lowercase()).or(unnamed) {
            self.registers.retain(|(known, _)| *known != name);
            self.registers.push((name, kill.clone()));
        }
        self.push(kill);
        Ok(())
    }

    /// With no name, the latest kill.
    pub fn register(&self, name: Option<u8>) -> Option<&Kill> {
        let Some(name) = name.filter(|&name| name != b'"') else { return self.ring.front() };
        self.registers.iter().find(|(known, _)| *known == name.to_ascii_lowercase()).map(|(_, kill)| kill)
    }

    /// Adds to the latest kill, at its start if the text came `before` it.
    pub fn join(&mut self, buffer: &Buffer, bytes: Range<usize>, before: bool) -> Done {
        let Some(kill) = self.ring.front_mut().filter(|_| !buffer.is_secret()) else { return Ok(()) };
        if Arc::strong_count(&kill.text) > 1 {
            // A register keeps the text as it is.
            kill.text = Arc::new(buffer.repeated(&[&kill.text], 1)?);
        }
        let text = Arc::make_mut(&mut kill.text);
        if !memory::grow(text, bytes.len()) {
            buffer.note_lack_of_memory();
            return Err(Bell);
        }
        let at = if before { 0 } else { text.len() };
        text.splice(at..at, buffer.text()[bytes].iter().copied());
        Ok(())
    }

    /// The kill at `depth`, going round the ring.
    pub fn get(&self, depth: usize) -> &[u8] {
        self.ring.get(depth % self.ring.len().max(1)).map_or(b"", |kill| &kill.text)
    }

    /// Makes the newest kill the oldest.
    pub fn rotate(&mut self) {
        self.ring.rotate_left(self.ring.len().min(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ring_goes_round_and_holds_no_secret() {
        let (mut ring, mut buffer) = (KillRing::default(), Buffer::showing("abc|"));
        [0..1, 1..1, 1..3].into_iter().for_each(|bytes| ring.remember(&buffer, bytes).unwrap());
        buffer.set_secret(true);
        ring.remember(&buffer, 0..3).unwrap();
        assert_eq!([0, 1, 2].map(|depth| ring.get(depth)), [&b"bc"[..], b"a", b"bc"]);
    }
}
