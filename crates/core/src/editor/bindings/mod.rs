//! The keymaps in effect, and each preset's keys.

pub mod default_keys;
mod keymaps;
pub mod libtecla_keys;
pub mod readline_functions;
pub mod readline_keys;
mod table;

pub use keymaps::Bindings;
pub use table::Table;
