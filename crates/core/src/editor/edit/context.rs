//! A command, with the parts that it works on.

use super::KillRing;
use crate::config::Settings;
use crate::editor::Buffer;
use crate::editor::action::{Command, Done, LastCommand, ring_unless};
use crate::editor::vi::Vi;
use std::ops::Range;

pub struct Context<'a> {
    pub command: Command,
    pub buffer: &'a mut Buffer,
    pub vi: &'a mut Vi,
    pub kills: &'a mut KillRing,
    pub last_command: &'a mut LastCommand,
    pub settings: &'a Settings,
}

impl Context<'_> {
    /// Replaces `bytes`. In readline that is a step of undo even if nothing changes.
    pub fn replace(&mut self, bytes: Range<usize>, with: &[u8]) -> Done {
        self.vi.checkpoint(self.buffer);
        if !self.command.is_libteclas() {
            self.buffer.touch_for_undo(bytes.clone(), with);
        }
        ring_unless(self.buffer.splice(bytes, with))
    }
}
