//! Putting completions to the user.

pub mod insert;
mod menu;
mod settings;

pub use insert::{Completed, Offer};
pub use menu::Menu;
pub use settings::CompletionSettings;
