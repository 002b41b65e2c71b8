//! One editor at work on a terminal.
//!
//! A `Session` is a record of parts, each of which guards its own state. A read is a state machine over them, in `read`:
//! `step` goes on until the read is done, has to wait, or needs the program's code to run, and then returns a `Request` to
//! the edge. So nothing here ever waits for long or calls out, and the session is whole whenever it is not borrowed.

mod access;
mod callbacks;
mod phase;
mod read;
mod report;
mod request;
mod session;
mod signals;
mod socket;
mod source;
pub mod stepwise;
mod suspended;
mod terminal;
mod traffic;
mod waiting_rows;
mod watches;

pub use callbacks::CustomAction;
pub(crate) use read::{Call, begin, recover, step, unwind};
pub use request::{Answer, Callback, Hook, Job, LentLine, Outcome, Purpose, Readiness, Request, Status, Verdict};
pub use session::Session;
pub use signals::{AfterSignal, Flags, Kind, Rule, kind_of, signals_of_kind};
pub use socket::{Event as TelnetEvent, Telnet};
pub use terminal::{Afloat, Blocking, Capabilities};
