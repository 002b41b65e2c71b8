//! What only vi mode has.

mod modes;

pub use modes::Vi;
