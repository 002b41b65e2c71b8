//! The editor proper: a state machine that takes keys and changes a line. It never reads or
//! writes; what needs the outside world is returned as an `Effect`.

pub mod actions;
mod bindings;
mod buffer;
mod command;
mod completion;
pub mod default_keys;
mod dispatch;
mod edits;
mod kill_ring;
mod menu;
mod motions;
mod operators;
mod overlay;
mod paste;
mod pending;
mod recall;
mod search;
pub mod settings;
#[cfg(test)]
mod tests;
mod trail;
mod typing;
mod undo;
mod vi;
mod words;
mod workbench;

pub use bindings::Bindings;
pub use buffer::Buffer;
pub use command::Effect;
pub use completion::Completed;
pub use dispatch::Editor;
pub use overlay::Overlay;
pub use settings::{Mode, Settings};
