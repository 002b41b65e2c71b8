//! Putting earlier entries above the one that is shown, so that text which was entered row by row becomes one entry.

use crate::editor::Buffer;
use crate::editor::action::{Bell, Done, ring_unless};
use crate::editor::edit::Context;
use crate::history::{Direction, History, Query};
use zeroize::Zeroizing;

/// An entry that has been put on top, and how many newlines the buffer had afterwards.
struct Joined {
    id: u64,
    newlines: usize,
}

#[derive(Default)]
pub struct Joining {
    /// The entry that was shown when the joining began, or none for the draft.
    base: Option<u64>,
    /// The topmost is last.
    joined: Vec<Joined>,
}

fn newlines(buffer: &Buffer) -> usize {
    memchr::memchr_iter(b'\n', buffer.text()).count()
}

impl Joining {
    /// Joins as many entries as the count. `shown` is the entry that the buffer shows, if it is not the draft.
    pub fn join(&mut self, context: &mut Context, shown: Option<u64>, history: &History) -> Done {
        ring_unless(context.buffer.shows_rows() && !context.buffer.is_secret())?;
        if self.base != shown {
            *self = Self { base: shown, joined: Vec::new() };
        }
        self.forget_undone(context.buffer, history);
        for _ in 0..context.command.count {
            let top = self.joined.last().map(|joined| joined.id).or(self.base);
            let entry = history.find(top, Direction::Older, &Query::default(), None).ok_or(Bell)?;
            let newline: &[u8] = if context.buffer.end() > 0 { b"\n" } else { b"" };
            let rows = Zeroizing::new(context.buffer.repeated(&[entry.text, newline], 1)?);
            context.replace(0..0, &rows)?;
            context.buffer.set_cursor(0);
            self.joined.push(Joined { id: entry.id, newlines: newlines(context.buffer) });
        }
        Ok(())
    }

    /// Forgets the entries that have been taken out again, as by undo. One that has only been edited stays.
    fn forget_undone(&mut self, buffer: &Buffer, history: &History) {
        let is_gone = |joined: &mut Joined| {
            let is_on_top = history.get(joined.id).is_some_and(|entry| buffer.text().starts_with(entry.text));
            buffer.end() == 0 || (!is_on_top && newlines(buffer) < joined.newlines)
        };
        while self.joined.pop_if(is_gone).is_some() {}
    }
}
