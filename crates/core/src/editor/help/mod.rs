//! What the editor says of itself.

mod pager;
mod text;

pub use pager::Pager;
pub use text::compose;

/// The memory that composing the help takes with the default keys.
pub const LEAST_BYTES: usize = 256 << 10;
