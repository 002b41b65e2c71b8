//! Earlier lines: the program's buffer of them, the entries that the user can reach, and their files.

mod backlog;
mod block;
mod buffer;
mod copies;
mod cut_log;
mod cuts;
mod digest;
mod entries;
mod entry;
mod failures;
mod file;
mod foreign;
mod format;
mod journal;
mod judge;
mod lines;
mod listing;
mod loader;
mod pending;
mod pool;
mod privacy;
mod query;
mod shared_file;
mod side_files;
mod store;
mod style;

pub use buffer::{HistoryBuffer, Link};
pub use entries::History;
pub use entry::{Entry, Membership};
pub use file::{load, open, save, serialise};
pub use foreign::Format;
pub use journal::Journal;
pub use judge::judge;
pub use listing::write_listing;
pub use loader::{Record, read_records};
pub use query::{Direction, Query};
