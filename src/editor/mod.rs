//! The editor proper: a state machine that takes keys and changes a line. It never reads or
//! writes; what needs the outside world is returned as an `Effect`.

pub mod actions;
mod arguments;
mod bindings;
mod buffer;
mod command;
mod completion;
pub mod default_keys;
mod dispatch;
mod edits;
mod inputrc;
mod kill_ring;
mod kills;
mod menu;
mod motions;
mod objects;
mod operators;
mod overlay;
mod paste;
mod pending;
pub mod readline_keys;
mod recall;
mod roam;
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
pub use inputrc::Inputrc;
pub use overlay::Overlay;
pub use settings::{Mode, Preset, Settings, Switch};
