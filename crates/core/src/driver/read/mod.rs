//! One call that reads: input, waiting, and what the editor asks for.
//!
//! The large stages are never inlined. In one frame their locals would add up, and a thread may have only 16 KiB of stack.

pub(super) mod broken_paste;
mod call;
mod editor_command;
pub(super) mod effects;
pub(super) mod external_editor;
pub(super) mod finish;
mod forwarding;
pub(super) mod input;
mod other_words;
mod plain_line;
pub(super) mod start;
mod step;
mod wait;

pub use call::Call;
pub use finish::{recover, unwind};
pub use start::begin;
pub use step::step;
