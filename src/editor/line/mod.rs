//! The text, and places in it.

mod buffer;
pub mod motions;
mod objects;
mod undo;
pub mod words;

pub use buffer::{Buffer, SavedLine};
