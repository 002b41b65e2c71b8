//! The editor proper: a state machine that takes keys and changes a line. It never reads or
//! writes; what needs the outside world is returned as an `Effect`.

pub mod action;
pub mod bindings;
mod completer;
mod completion;
mod dispatch;
mod edit;
mod execute;
mod handover;
mod help;
mod history;
mod line;
mod macros;
mod overlay;
mod pending;
mod preset;
mod resolve;
#[cfg(test)]
mod tests;
mod vi;

pub use action::Effect;
pub use completion::{Completed, Offer};
pub use dispatch::Editor;
pub use edit::Typeahead;
pub use line::{Buffer, rows};
pub use overlay::Overlay;
