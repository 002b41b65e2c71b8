//! The keymaps in effect, and each preset's keys.

pub mod default_keys;
mod keymaps;
pub mod libtecla_keys;
pub mod readline_functions;
pub mod readline_keys;

pub use keymaps::Bindings;

/// An action's name, and its keys in teclarc notation.
pub type Table = &'static [(&'static str, &'static [&'static str])];
