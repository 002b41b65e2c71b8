//! One GetLine at work. `step` goes on until a read is done or needs C code to run, and then
//! returns a `Request` to the edge in `ffi`.

mod callbacks;
mod interrupted_line;
mod outer_reads;
mod parts;
mod phase;
mod read;
mod report;
mod request;
mod session;
mod signals;
mod source;
mod terminal;
mod traffic;
mod waiting_rows;
mod watches;

pub use callbacks::CustomAction;
pub use read::{Call, begin, recover, step, unwind};
pub use request::{Answer, Callback, Job, Outcome, Request};
pub use session::Session;
pub use signals::{Flags, Kind, Rule, kind_of, signals_of_kind};
pub use terminal::Capabilities;
