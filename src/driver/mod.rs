//! One GetLine at work. `Session::step` turns the crank until it is done or needs C code to
//! run, and then returns a `Request` to the edge in `ffi`.

mod call;
mod canvas;
mod capabilities;
mod catcher;
mod config;
mod console;
mod effects;
mod elsewhere;
mod flow;
mod hooks;
mod input;
mod outbox;
mod outer_reads;
mod parcel;
mod pause;
mod phase;
mod pump;
mod records;
mod relay;
mod report;
mod session;
mod signal_table;
mod size;
mod source;
mod view;
mod waiter;

pub use call::{Answer, Call, Job, Outcome, Request};
pub use hooks::{Callback, CustomAction};
pub use session::Session;
pub use signal_table::{Flags, Kind, Rule, kind_of, signals_of_kind};
