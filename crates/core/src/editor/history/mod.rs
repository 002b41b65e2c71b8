//! Bringing back earlier entries, or parts of them.
//!
//! These modules only read the `History`, and refer to its entries by id. `Recall` alone puts an entry in the buffer: a
//! search asks it to.

pub mod arguments;
mod joining;
mod ranking;
mod recall;
mod search;
pub mod suggestion;

pub use joining::Joining;
pub use recall::{Place, Recall};
pub use search::Search;
pub use suggestion::Suggestions;
