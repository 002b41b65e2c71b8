//! Completions, file-name expansion and the path cache.

mod expand;
mod files;
mod history_words;
mod matches;
mod names;
mod path_cache;
mod readings;
mod strings;

pub use expand::{Expansion, expand_file, expand_path};
pub use files::{Candidate, FileOptions, file_candidates, word_to_complete};
pub use history_words::history_words;
pub use matches::{Match, Matches};
pub use names::{escape, home_directory, split_tilde, under_home, word_start};
pub use path_cache::{PathCache, Verdict};
pub use readings::{Style, readings};
