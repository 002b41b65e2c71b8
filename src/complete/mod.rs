//! Completions, file-name expansion and the path cache.

mod expand;
mod files;
mod matches;
mod names;
mod path_cache;
mod strings;

pub use expand::{Expansion, expand_file, expand_path};
pub use files::{Candidate, FileOptions, file_candidates, word_to_complete};
pub use matches::{Match, Matches};
pub use names::{escape, word_start};
pub use path_cache::{PathCache, Verdict};
