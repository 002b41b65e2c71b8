//! Changing the text.

pub mod case;
mod context;
pub mod irregular;
mod kill_ring;
pub mod operators;
pub mod paste;
pub mod replace;
mod self_insert;
pub mod transpose;
mod typeahead;
pub mod yank;

pub use context::Context;
pub use kill_ring::{Kill, KillRing};
pub use self_insert::{Grouping, SelfInsert};
pub use typeahead::Typeahead;
