//! The buffer, and places in it.
//!
//! A place is a byte offset at the start of a character, where a character includes the marks that join it. Only
//! `Buffer` changes the text; the other modules work out places.

mod buffer;
pub mod motions;
mod objects;
mod paragraphs;
pub mod rows;
mod target;
mod undo;
pub mod vim;
pub mod words;

pub use buffer::{Buffer, SavedLine};
pub use target::{Extent, Target};
pub use undo::UndoLog;
