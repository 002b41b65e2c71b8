//! The rules of the history library.
//!
//! `expansion` finds each `!` in a line, and has it replaced in three steps: `event` picks an entry, `selection` picks
//! words of that entry, and `modifiers` edits them. All of these read the line through a `Scanner`.

mod event;
mod expansion;
pub mod file;
mod modifiers;
mod scanner;
mod selection;
mod syntax;
pub mod words;

pub use event::{Events, Memory};
pub use expansion::{Expanded, Expander, Failure};
pub use scanner::Scanner;
pub use syntax::Syntax;
