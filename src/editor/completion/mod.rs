//! Putting completions to the user.

pub mod insert;
mod menu;

pub use insert::{Completed, Offer};
pub use menu::Menu;
