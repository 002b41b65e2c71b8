//! The terminal's modes, size and capabilities, and drawing on it.

mod capabilities;
mod console;
mod decorations;
mod drain;
mod link;
mod output_queue;
mod renderer;
mod revision;
mod size;
mod tenure;

pub use capabilities::Capabilities;
pub use console::{Afloat, Blocking, Console, cannot_restore};
pub use decorations::Decorations;
pub use link::Link;
pub use renderer::Renderer;
