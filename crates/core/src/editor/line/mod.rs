//! The text, and places in it.

mod buffer;
pub mod motions;
mod objects;
pub mod rows;
mod target;
mod undo;
pub mod vim;
pub mod words;

pub use buffer::{Buffer, SavedLine};
pub use target::{Extent, Target};
