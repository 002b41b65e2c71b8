//! The keymaps in effect, and each preset's keys.
//!
//! A preset's keys are tables of action names. `Bindings` makes keymaps from those and from what the user, the program
//! and the inputrc have bound.

pub mod default_keys;
mod keymaps;
pub mod libtecla_keys;
pub mod readline_functions;
pub mod readline_keys;
mod table;

pub use keymaps::Bindings;
pub(super) use keymaps::ListedKey;
pub use table::Table;
