//! The draft that was last abandoned, as by ^C, so that undo can bring it back.
//!
//! It keeps its cursor and its own steps of undo. Hidden text is never kept, and a hidden line never gets the draft.

use crate::editor::Buffer;
use crate::editor::line::SavedLine;

#[derive(Default)]
pub struct Abandoned {
    /// The text, and the place of its cursor.
    draft: Option<(SavedLine, usize)>,
}

impl Abandoned {
    /// Takes the text out of `buffer`. An empty line leaves the last draft alone, so a second ^C loses nothing.
    pub fn take_from(&mut self, buffer: &mut Buffer) {
        if buffer.end() > 0
            && !buffer.is_secret()
            && let Ok(empty) = SavedLine::of(b"", buffer)
        {
            let cursor = buffer.cursor();
            self.draft = Some((buffer.swap_in(empty), cursor));
        }
    }

    /// Puts the draft into `buffer` if that is empty, and says whether it did.
    pub fn restore_to(&mut self, buffer: &mut Buffer) -> bool {
        let may_come = |(draft, _): &mut (SavedLine, usize)| {
            buffer.end() == 0 && !buffer.is_secret() && draft.text().len() <= buffer.limit()
        };
        let Some((draft, cursor)) = self.draft.take_if(may_come) else { return false };
        buffer.swap_in(draft);
        buffer.set_cursor(cursor);
        true
    }
}
