//! Bringing back earlier lines, or parts of them.

pub mod arguments;
mod recall;
mod search;
pub mod suggestion;

pub use recall::Recall;
pub use search::Search;
