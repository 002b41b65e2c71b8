//! Completions, file-name expansion and the path cache.
//!
//! Completing a file name has three stages. `files` or the `PathCache` finds the `Candidate`s for a word. The caller
//! lets the program's check function judge each, as no foreign code may run in here. Those that pass are spelt as they
//! would be typed and added to `Matches`, which sorts them and finds what they have in common.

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
mod word_list;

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
pub use word_list::{Separators, WordList};
