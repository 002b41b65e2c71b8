//! The editor as a front end sees it.
//!
//! A `LineEditor` is a `Session` behind a lock. The program's signal handlers may use it or jump out, so they are blocked for
//! as long as the session is borrowed, and find it free and whole when they run. A read is a loop that borrows the session
//! for one step at a time. Between steps it waits, or has the `Host` run a callback.

mod guard;
mod host;
mod line_editor;
mod visit;

pub use guard::{guarded, without_panics, without_signals};
pub use host::Host;
pub use line_editor::LineEditor;
pub use visit::{Opening, read, tidy_after_read};
