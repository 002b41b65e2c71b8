//! Completions, file-name expansion and the path cache.

mod ascii_word;
mod candidate;
mod colours;
mod expand;
mod files;
mod found;
mod history_words;
mod matches;
mod names;
mod order;
mod path_cache;
mod readings;
mod rules;
mod strings;

pub use candidate::{Candidate, FileOptions};
pub use colours::Colours;
pub use expand::{Expansion, expand_file, expand_path};
pub use files::{file_candidates, word_to_complete};
pub use found::{Find, Found};
pub use history_words::history_words;
pub use matches::{Details, Match, Matches};
pub use names::{Escaping, escape, home_directory, split_tilde, under_home, word_start};
pub use path_cache::{PathCache, Verdict};
pub use readings::readings;
pub use rules::{Folding, Rules};
