//! What only vi mode has.

mod modes;
mod selection;

pub use modes::Vi;
pub use selection::action_on_selection;
