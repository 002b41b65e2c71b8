//! Putting completions to the user.
//!
//! The driver finds the `Matches`. `Offer::of` decides how they are put, and `insert` or a `Menu` changes the buffer.

pub mod insert;
mod menu;
mod settings;

pub use insert::{Completed, Offer};
pub use menu::Menu;
pub use settings::CompletionSettings;
