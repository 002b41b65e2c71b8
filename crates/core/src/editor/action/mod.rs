//! What a key asks for, as plain data.
//!
//! An `Action` is what a key can be bound to. A `Command` is an action with its count, its character and its `Dialect`.
//! An `Effect` is the part of a command that the driver must do. Nothing here touches the buffer.

mod command;
mod dialect;
mod effect;
mod kinds;
mod last_command;
mod motion;
mod subject;
mod table;

pub use command::{Bell, Command, Done, Response, ring_unless};
pub use dialect::{AfterCopy, CursorAfterUndo, Dialect, Kills, Rules, ShortReplacement, WordUnderOperator};
pub use effect::{Effect, Reach, Topic};
pub use kinds::{Action, Completing, Entering, Operator, SearchStyle, Walk};
pub use last_command::{CommandKind, LastCommand, Which};
pub use motion::{Edge, Motion, Words};
pub use subject::{SUBJECTS, Subject};
pub use table::{ACTIONS, ALIASES, NamedAction, find};
