//! What only vi mode has: its modes with their undo and repeat, and the selection.

mod modes;
mod selection;

pub use modes::Vi;
pub use selection::action_on_selection;
