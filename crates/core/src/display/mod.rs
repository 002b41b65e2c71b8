//! What the line looks like, and the bytes that take the terminal from one look to the next.
//! No I/O.

mod columns;
mod controls;
mod layout;
mod painter;
mod paragraph;
mod prompt;
mod row;
mod row_starts;
mod screen;

pub use columns::{Columns, Label, ListStyle};
pub use controls::{Controls, Motion, with_roles};
pub use layout::{Scene, Span};
pub use paragraph::Paragraph;
pub use prompt::{Prompt, PromptSyntax};
pub use row::{Attributes, Row, Style};
pub use screen::{Screen, Size};
