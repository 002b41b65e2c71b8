//! Changing the text.

pub mod edits;
mod kill_ring;
pub mod kills;
pub mod operators;
mod paste;
mod self_insert;

pub use kill_ring::KillRing;
pub use paste::Paste;
pub use self_insert::{Grouping, SelfInsert};
