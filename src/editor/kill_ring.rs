//! Killed text, and the actions that bring it back.

use super::{Deed, Editor};
use std::collections::VecDeque;
use std::ops::Range;

const RING_SIZE: usize = 32;

/// Newest first. Only the newest can be empty: as in libtecla, killing nothing empties `yank`.
#[derive(Default)]
pub struct KillRing(VecDeque<Vec<u8>>);

impl Editor {
    pub(super) fn remember_kill(&mut self, bytes: Range<usize>) {
        if self.buffer.is_secret() {
            return;
        }
        let ring = &mut self.kills.0;
        ring.retain(|kill| !kill.is_empty());
        ring.push_front(self.buffer.text()[bytes].to_vec());
        ring.truncate(RING_SIZE);
    }

    pub(super) fn yank(&mut self, count: usize, after_cursor: bool) {
        let Some(kill) = self.kills.0.front().filter(|kill| !kill.is_empty()).cloned() else {
            if !after_cursor {
                self.buffer.set_mark();
            }
            self.bell = true;
            return;
        };
        self.vi.checkpoint(&self.buffer);
        let was_commanding = self.vi.is_commanding();
        if after_cursor {
            self.vi.enter_insert_mode(&mut self.buffer, super::actions::Entering::AfterCursor);
        }
        let start = self.buffer.cursor();
        self.buffer.set_mark();
        self.buffer.insert(&kill.repeat(count.min(self.buffer.room() / kill.len())));
        self.trail.note(Deed::Yanked { bytes: start..self.buffer.cursor(), depth: 0 });
        if was_commanding && after_cursor {
            self.vi.enter_command_mode(&mut self.buffer);
        } else if was_commanding {
            self.place(self.buffer.before(self.buffer.cursor()));
        }
    }

    /// Swaps what was just yanked for the kill before it.
    pub(super) fn yank_pop(&mut self) {
        let Deed::Yanked { bytes, depth } = self.trail.previous().clone() else {
            self.bell = true;
            return;
        };
        let depth = (depth + 1) % self.kills.0.len();
        let kill = &self.kills.0[depth];
        let fits = self.buffer.splice(bytes.clone(), kill);
        self.bell |= !fits;
        self.trail
            .note(Deed::Yanked { bytes: if fits { bytes.start..bytes.start + kill.len() } else { bytes }, depth });
        self.place(self.buffer.cursor());
    }
}
