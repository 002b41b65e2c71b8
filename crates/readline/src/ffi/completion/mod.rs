//! The functions and variables for completion.
//!
//! A function of `commands` makes an `Attempt`, which finds the word and has the program find its `matches`. Then
//! `insert`, `list` or `menu` puts them to the user. The program's code runs at many points on the way, and may jump
//! out. So no lock is held across it, and all that a jump loses is the memory of that one attempt.

mod attempt;
mod commands;
mod generators;
mod hooks;
mod insert;
mod list;
mod matches;
mod menu;
mod settings;
mod types;
mod variables;

pub use commands::*;
pub use settings::follow_settings;
pub use variables::rl_completion_query_items;
