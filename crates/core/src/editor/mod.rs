//! The editor proper: a state machine that takes keys and changes a buffer. It never reads or writes; what needs the
//! outside world is returned as an `Effect`.
//!
//! A key goes from `dispatch` to `resolve`, which makes it a command, and then to `execute`, which carries that out.
//!
//! The *buffer* is the editor's text. An *entry* is all that one Enter enters. A *row* is the text between newlines in
//! an entry. A *line* is what the program gets from one read.

pub mod action;
mod appearance;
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
mod outside;
mod overlay;
mod pending;
mod preset;
mod resolve;
#[cfg(test)]
mod tests;
mod trail;
mod vi;

pub use action::{Effect, Reach};
pub use appearance::Appearance;
pub use completion::{Completed, Offer};
pub use dispatch::Editor;
pub use edit::Typeahead;
pub use help::{Audience, EMACS_TASKS, default_keys};
pub use line::{Buffer, UndoLog, rows};
pub use outside::Outside;
pub use overlay::Overlay;
pub use trail::{Pressed, Trail};
