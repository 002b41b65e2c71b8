//! One GetLine at work. `Session::step` turns the crank until it is done or needs C code to
//! run, and then returns a `Request` to the edge in `ffi`.

mod archive;
mod callbacks;
mod phase;
mod read;
mod report;
mod session;
mod signals;
mod source;
mod terminal;
mod traffic;
mod watches;

pub use callbacks::{Callback, CustomAction};
pub use read::{Answer, Call, Job, Outcome, Request};
pub use session::Session;
pub use signals::{Flags, Kind, Rule, kind_of, signals_of_kind};
