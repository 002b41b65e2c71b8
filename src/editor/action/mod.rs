//! What a key asks for, as plain data.

mod command;
mod last_command;
mod table;

pub use command::{Bell, Command, Done, Effect, ring_unless};
pub use last_command::{CommandKind, LastCommand};
pub use table::{ACTIONS, ALIASES, Action, Completing, Entering, find};
