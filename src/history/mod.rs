//! Earlier lines: keeping them, finding them, and their files.

mod digests;
mod file;
mod format;
mod journal;
mod listing;
mod search;
mod store;
mod texts;

pub use file::{load, load_from, save, serialise};
pub use journal::Journal;
pub use listing::write_listing;
pub use search::{Direction, Query};
pub use store::{Entry, History};
