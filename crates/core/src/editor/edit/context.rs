//! A command, with the parts that it works on.
//!
//! A `Context` lives for one command. It only lends the parts, each of which keeps its own invariants.

use super::KillRing;
use crate::config::Settings;
use crate::editor::Buffer;
use crate::editor::action::{Command, Done, LastCommand, Rules, ring_unless};
use crate::editor::preset::PresetRules;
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
    /// Lends these parts to another command, which does part of this one's work.
    pub fn for_command(&mut self, command: Command) -> Context<'_> {
        let Self { buffer, vi, kills, last_command, settings, .. } = self;
        Context { command, buffer, vi, kills, last_command, settings }
    }

    pub fn rules(&self) -> &'static Rules {
        self.command.rules()
    }

    pub fn preset(&self) -> &'static PresetRules {
        PresetRules::of(self.settings.preset())
    }

    /// Replaces `bytes`, as a change that vi's `u` and `.` know of.
    pub fn replace(&mut self, bytes: Range<usize>, with: &[u8]) -> Done {
        self.vi.checkpoint(self.buffer);
        if self.rules().unchanged_text_is_step {
            self.buffer.record_unchanged(bytes.clone(), with);
        }
        ring_unless(self.buffer.splice(bytes, with))
    }
}
