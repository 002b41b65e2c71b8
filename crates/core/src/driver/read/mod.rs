//! One call that reads: input, waiting, and what the editor asks for.

mod broken_paste;
mod call;
mod effects;
mod external_editor;
mod finish;
mod forwarding;
mod input;
mod plain_line;
mod start;
mod step;
mod wait;

pub use call::Call;
pub use finish::{recover, unwind};
pub use start::begin;
pub use step::step;
