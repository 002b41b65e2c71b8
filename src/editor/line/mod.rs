//! The text, and places in it.

mod buffer;
pub mod motions;
mod objects;
pub mod rows;
mod undo;
pub mod words;

pub use buffer::{Buffer, SavedLine};
