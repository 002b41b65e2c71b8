//! What the entry looks like, and the bytes that take the terminal from one look to the next. No I/O.
//!
//! A `Scene` is everything to show. `layout` breaks it into `Row`s of cells, `window` chooses those in view,
//! `Screen` remembers what the terminal shows, and `painter` writes the difference between the old rows and the new.
//! In this module a *row* is a screen row, unless it is said to be the entry's.
//!
//! A cell is *doubtful* if terminals disagree about its width. No move counts columns across such a cell.

mod abridge;
mod columns;
mod controls;
mod glossary;
mod layout;
mod painter;
mod paragraph;
mod prompt;
mod reflow;
mod row;
mod row_starts;
mod screen;
mod teletype;
mod window;

pub use columns::{Columns, Label, ListStyle};
pub use controls::{Controls, Motion, with_roles};
pub use glossary::{GAP, Glossary, wrap, wrap_described};
pub use layout::{Scene, Span};
pub use paragraph::Paragraph;
pub use prompt::{Prompt, PromptSyntax, push_cell};
pub use row::{Attributes, Colour, Row, Style};
pub use screen::{Screen, Size};
pub use teletype::Teletype;
