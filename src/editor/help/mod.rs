//! What the editor says of itself.

mod pager;
mod text;

pub use pager::Pager;
pub use text::compose;
