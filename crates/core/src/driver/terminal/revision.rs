//! What a drawing is made from. The line needs drawing whenever this is not what the last drawing was made from.

use crate::editor::Appearance;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Revision {
    /// We draw only the prompt, and the line discipline echoes the line.
    Prompt {
        prompt: u64,
    },
    Edited {
        prompt: u64,
        callbacks: u64,
        editor: Appearance,
    },
}
