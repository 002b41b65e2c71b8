//! What the editor says of itself.
//!
//! `compose` writes paragraphs from the keys and settings in effect, and a `Pager` shows them.

mod everyday;
mod pager;
mod paragraph;
mod text;

pub use everyday::EMACS_TASKS;
pub use pager::Pager;
pub use text::{Audience, compose, default_keys};

/// The memory that composing the help takes with the default keys.
pub const LEAST_BYTES: usize = 256 << 10;
