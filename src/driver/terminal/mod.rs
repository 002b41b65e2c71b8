//! The terminal's modes, size and capabilities, and drawing on it.

mod capabilities;
mod console;
mod decorations;
mod drain;
mod output_queue;
mod renderer;
mod size;

pub use console::{Console, Patience};
pub use decorations::View;
pub use renderer::Canvas;
