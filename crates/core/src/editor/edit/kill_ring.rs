//! Killed text: emacs's ring, and vi's registers.
//!
//! Every kill goes to the front of the ring, which is also vi's unnamed register. A named register shares its text with
//! the ring until one of them changes. Nothing from a secret buffer is kept.

use crate::editor::Buffer;
use crate::editor::action::{Bell, Done};
use crate::text::memory;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

const RING_SIZE: usize = 32;

#[derive(Clone, Default)]
pub struct Kill {
    /// The ring and the registers share the text.
    pub text: Arc<Vec<u8>>,
    /// The text is whole rows, without the last newline.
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

    /// Remembers a kill as vim does: in the ring, and in the register that was named. A capital adds to its register,
    /// `"` stands for `0`, and `_` keeps nothing. With no name, `0` has the last copy and `-` the last deletion within a
    /// row. `1` to `9` have the deletions that cross rows.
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
        if name.is_some_and(|name| name.is_ascii_uppercase())
            && let Some(old) = self.register(name)
        {
            let is_linewise = is_linewise || old.is_linewise;
            let separator: &[u8] = if is_linewise { b"\n" } else { b"" };
            kill = Kill { text: Arc::new(buffer.repeated(&[&old.text, separator, text], 1)?), is_linewise };
        }
        let is_large = !is_copy && (is_linewise || text.contains(&b'\n'));
        if is_large {
            self.shift_numbered(alone);
        }
        let register = match name {
            Some(b'"') => Some(b'0'),
            Some(name) => Some(name.to_ascii_lowercase()),
            None if is_copy => Some(b'0'),
            None if is_large => None,
            None => Some(b'-'),
        };
        if let Some(name) = register {
            self.registers.retain(|(known, _)| *known != name);
            self.registers.push((name, kill.clone()));
        }
        self.push(kill);
        Ok(())
    }

    /// Puts a kill into register `1`, and moves the older ones on towards `9`.
    fn shift_numbered(&mut self, newest: Kill) {
        self.registers.retain(|(name, _)| *name != b'9');
        for (name, _) in &mut self.registers {
            if matches!(*name, b'1'..=b'8') {
                *name += 1;
            }
        }
        self.registers.push((b'1', newest));
    }

    /// The kill in a register. With no name, the latest kill.
    pub fn register(&self, name: Option<u8>) -> Option<&Kill> {
        let Some(name) = name.filter(|&name| name != b'"') else { return self.ring.front() };
        self.registers.iter().find(|(known, _)| *known == name.to_ascii_lowercase()).map(|(_, kill)| kill)
    }

    /// Adds to the latest kill, at its start if the text came `before` it.
    pub fn join(&mut self, buffer: &Buffer, bytes: Range<usize>, before: bool) -> Done {
        if buffer.is_secret() {
            return Ok(());
        }
        let Some(kill) = self.ring.front_mut() else { return Ok(()) };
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
