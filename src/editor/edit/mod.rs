//! Changing the text.

pub mod case;
mod context;
mod kill_ring;
pub mod operators;
mod paste;
pub mod replace;
mod self_insert;
pub mod transpose;
pub mod yank;

pub use context::Context;
pub use kill_ring::KillRing;
pub use paste::Paste;
pub use self_insert::{Grouping, SelfInsert};
