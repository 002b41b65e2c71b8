//! One call that reads: input, waiting, and what the editor asks for.

mod call;
pub mod effects;
pub mod external_editor;
pub mod forwarding;
pub mod input;
mod interrupted_line;
mod outer_reads;
pub mod wait;

pub use call::{Answer, Call, Job, Next, Outcome, Request};
pub use interrupted_line::InterruptedLine;
pub use outer_reads::{OuterRead, OuterReads};
