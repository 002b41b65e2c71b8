//! The rules of completion.
//!
//! `word` finds the text to complete, and the program or `file_names` finds its matches. `common` works out what those
//! share. Then `insertion` puts a match in the line, or `listing` lays them all out, and `pager` shows that a page at
//! a time.

pub mod common;
pub mod file_names;
pub mod insertion;
pub mod listing;
pub mod pager;
mod preferences;
mod word;

pub use preferences::Preferences;
pub use word::{Syntax, Word};
