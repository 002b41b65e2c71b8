//! One call that reads: input, waiting, and what the editor asks for.
//!
//! The large stages are never inlined. In one frame their locals would add up, and a thread may have only 16 KiB of stack.

mod broken_paste;
mod call;
mod editor_command;
mod effects;
mod external_editor;
mod finish;
mod forwarding;
mod input;
mod other_words;
mod plain_line;
mod start;
mod step;
mod wait;

pub use call::Call;
pub use finish::{recover, unwind};
pub use start::begin;
pub use step::step;
