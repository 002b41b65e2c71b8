//! Killed text, and the actions that bring it back.

use crate::editor::Buffer;
use crate::editor::action::{Bell, CommandKind, Done, Entering, LastCommand, ring_unless};
use crate::editor::vi::Vi;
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

    /// As `yank_pop`, but the kill that it brings is the one for later yanks too.
    pub fn rotate(&mut self, buffer: &mut Buffer, last_command: &mut LastCommand) -> Done {
        let CommandKind::Yanked { bytes, .. } = last_command.previous().clone() else { return Err(Bell) };
        self.0.rotate_left(1);
        ring_unless(buffer.splice(bytes.clone(), &self.0[0]))?;
        last_command.note(CommandKind::Yanked { bytes: bytes.start..buffer.cursor(), depth: 0 });
        Ok(())
    }

    pub fn yank(
        &self,
        buffer: &mut Buffer,
        vi: &mut Vi,
        last_command: &mut LastCommand,
        count: usize,
        after_cursor: bool,
    ) -> Done {
        let Some(kill) = self.0.front().filter(|kill| !kill.is_empty()) else {
            if !after_cursor {
                buffer.set_mark();
            }
            return Err(Bell);
        };
        vi.checkpoint(buffer);
        let was_commanding = vi.is_commanding();
        if after_cursor {
            vi.enter_insert_mode(buffer, Entering::AfterCursor);
        }
        let start = buffer.cursor();
        buffer.set_mark();
        buffer.insert(&kill.repeat(count.min(buffer.room() / kill.len())));
        last_command.note(CommandKind::Yanked { bytes: start..buffer.cursor(), depth: 0 });
        if was_commanding && after_cursor {
            vi.enter_command_mode(buffer);
        } else if was_commanding {
            buffer.set_cursor(buffer.before(buffer.cursor()));
        }
        Ok(())
    }

    /// Swaps what was just yanked for the kill before it.
    pub fn yank_pop(&self, buffer: &mut Buffer, last_command: &mut LastCommand) -> Done {
        let CommandKind::Yanked { mut bytes, depth } = last_command.previous().clone() else { return Err(Bell) };
        let depth = (depth + 1) % self.0.len();
        let fits = buffer.splice(bytes.clone(), &self.0[depth]);
        if fits {
            bytes.end = buffer.cursor();
        }
        last_command.note(CommandKind::Yanked { bytes, depth });
        ring_unless(fits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn popping_goes_round_the_ring() {
        let (mut ring, mut last_command, mut buffer) =
            (KillRing::default(), LastCommand::default(), Buffer::showing("abc|"));
        assert_eq!(ring.yank_pop(&mut buffer, &mut last_command), Err(Bell));
        [0..1, 1..1, 1..3].into_iter().for_each(|bytes| ring.remember(&buffer, bytes));
        ring.yank(&mut buffer, &mut Vi::default(), &mut last_command, 2, false).unwrap();
        for shown in ["abcbcbc|", "abca|", "abcbc|"] {
            assert_eq!(buffer.shown(), shown);
            last_command.start_key();
            ring.yank_pop(&mut buffer, &mut last_command).unwrap();
        }
    }

    #[test]
    fn a_secret_is_not_remembered() {
        let (mut ring, mut buffer) = (KillRing::default(), Buffer::showing("abc|"));
        buffer.set_secret(true);
        ring.remember(&buffer, 0..3);
        assert_eq!(ring.yank(&mut buffer, &mut Vi::default(), &mut LastCommand::default(), 1, false), Err(Bell));
    }
}
