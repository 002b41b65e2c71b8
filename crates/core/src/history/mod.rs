//! The history, in memory and in files.
//!
//! An *entry* is all that one Enter enters, and newlines part it into *rows*. A *line* is what one read returns to the
//! program: one row, or a whole entry if the program takes rows. The user recalls entries, while the program sees
//! lines, in its *history buffer*. In a file an entry is a *record*, and a "line of a file" is just the bytes up to a
//! newline.
//!
//! | Part | Files | Owns |
//! |---|---|---|
//! | The whole | `archive` | Which lines make an entry, and where each entry goes |
//! | An entry in progress | `entering`, `privacy`, `pending` | The rows of one Enter, and the one verdict on privacy |
//! | The store | `store`, `entries`, `buffer`, `block`, `pool` | Entries in memory by id, and the program's lines |
//! | The journal | `journal`, `journal_file`, `reading`, `claims`, `backlog` | One object's dealings with a shared file |
//! | A file | `record_file`, `shared_file`, `cuts`, `own_file`, `file` | Records by their places; locking; rewriting |
//! | A format | `judge`, `lines`, `loader`, `format`, `foreign`, `style` | Bytes to records and back |

mod archive;
mod backlog;
mod block;
mod buffer;
mod claims;
mod copies;
mod cut_log;
mod cuts;
mod digest;
mod entering;
mod entries;
mod entry;
mod failures;
mod file;
mod foreign;
mod format;
mod journal;
mod journal_file;
mod judge;
mod lines;
mod listing;
mod loader;
mod own_file;
mod pending;
mod pool;
mod privacy;
mod query;
mod reading;
mod record_file;
mod shared_file;
mod side_files;
mod store;
mod style;

pub use archive::{Archive, Policy, Row};
pub use buffer::{HistoryBuffer, Link};
pub use entries::History;
pub use entry::{Entry, Membership};
pub use file::serialise;
pub use foreign::Format;
pub use journal::Repeats;
pub use judge::judge;
pub use listing::write_listing;
pub use loader::{Record, read_records};
pub use privacy::Privacy;
pub use query::{Direction, Query};
