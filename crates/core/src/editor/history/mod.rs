//! Bringing back earlier lines, or parts of them.

pub mod arguments;
mod ranking;
mod recall;
mod search;
pub mod suggestion;

pub use recall::Recall;
pub use search::Search;
pub use suggestion::Suggestions;
