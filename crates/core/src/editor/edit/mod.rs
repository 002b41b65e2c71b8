//! The commands that change the text.
//!
//! Each is a plain function of a `Context`. It calls `Vi::checkpoint` before its first change, so that vi can undo and
//! repeat it, and gives `Bell` if it could not do all that was asked.

pub mod case;
pub mod comment;
mod context;
pub mod crossing;
pub mod irregular;
pub mod join;
mod kill_ring;
pub mod operators;
pub mod paste;
mod reach;
pub mod replace;
mod self_insert;
mod shift;
pub mod transpose;
mod typeahead;
pub mod yank;

pub use context::Context;
pub use kill_ring::{Kill, KillRing};
pub use self_insert::{Grouping, SelfInsert};
pub use typeahead::Typeahead;
