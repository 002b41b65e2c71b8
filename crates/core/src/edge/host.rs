//! What a front end does for a read.

use crate::driver::{Answer, Callback, Session};

/// Runs the code that a front end has registered. The session is not borrowed meanwhile, and the caller's signal mask is in
/// force. So that code may use the editor, read another line, jump out, throw or end its thread.
pub trait Host {
    /// Runs one callback, and gives the answer of the same kind.
    fn run(&mut self, callback: Callback) -> Answer<'_>;

    /// The session has finished with the matches of a completion. Those of a hidden line are to be wiped now.
    fn release_matches(&mut self);

    /// The read is about to return, and this is its last borrow of the session.
    fn note_end(&mut self, _session: &Session) {}
}
