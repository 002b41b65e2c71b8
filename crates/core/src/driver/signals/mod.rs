//! Which signals are trapped, and catching them.

mod catcher;
mod table;

pub use catcher::{CallSignals, Catcher};
pub use table::{AfterSignal, Flags, Kind, Rule, kind_of, signals_of_kind};
