//! The keymaps in effect, and each preset's keys.

pub mod default_keys;
mod keymaps;
pub mod readline_keys;

pub use keymaps::Bindings;
