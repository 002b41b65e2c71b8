//! Handing an entry to the program a line at a time: where it is cut, and what waits for later reads.
//!
//! A line is one row, or several if the program says that fewer are not complete. When Enter is pressed, `refusal`
//! checks that every line fits, and `cut` leaves the first in the buffer. The rest becomes typeahead.

use super::{Buffer, Effect, Typeahead, rows};
use crate::history::Membership;
use crate::text::memory;
use zeroize::Zeroizing;

#[derive(Default)]
pub struct Handover {
    typeahead: Option<Typeahead>,
    /// Where the line ends that the program is being asked about.
    cut: Option<usize>,
    /// The entry that the line is part of, if that was entered before this read.
    membership: Option<Membership>,
    /// Room for the rest of an entry. It is set aside while the entry can still be refused.
    room_for_rest: Vec<u8>,
}

impl Handover {
    pub fn forget_line(&mut self) {
        self.cut = None;
        self.membership = None;
        self.room_for_rest = Vec::new();
    }

    pub fn has_typeahead(&self) -> bool {
        self.typeahead.is_some()
    }

    pub fn take_typeahead(&mut self) -> Option<Typeahead> {
        self.typeahead.take()
    }

    /// Puts `typeahead` before any that is waiting.
    pub fn add_typeahead(&mut self, typeahead: Typeahead) {
        let all = typeahead.before(self.typeahead.take());
        if !all.is_empty() {
            self.typeahead = Some(all);
        }
    }

    pub fn take_byte(&mut self) -> Option<u8> {
        let typeahead = self.typeahead.as_mut()?;
        let byte = typeahead.take_byte();
        if byte.is_none() || typeahead.is_empty() {
            self.typeahead = None;
        }
        byte
    }

    /// Types the next row that is waiting.
    pub fn type_ahead(&mut self, buffer: &mut Buffer) -> Option<Effect> {
        let typeahead = self.typeahead.as_mut()?;
        let effect = typeahead.insert_row(buffer);
        // The program has seen the rows before this one.
        self.cut = (effect.is_some() && buffer.is_multiline()).then_some(buffer.end());
        self.membership = if effect.is_some() { typeahead.membership() } else { None };
        if typeahead.is_empty() {
            self.typeahead = None;
        }
        effect
    }

    pub fn membership(&self) -> Option<Membership> {
        self.membership
    }

    /// The entry that has rows waiting, if one has.
    pub fn waiting_entry(&self) -> Option<Membership> {
        self.typeahead.as_ref().filter(|waiting| !waiting.rows().is_empty())?.membership()
    }

    /// The next place where the entry could be cut, for a program that says which lines are complete.
    pub fn next_cut(&mut self, buffer: &Buffer, is_first: bool) -> Option<usize> {
        self.cut = match self.cut.filter(|&cut| cut <= buffer.end()) {
            Some(cut) if is_first => Some(cut),
            Some(cut) => (cut < buffer.end()).then(|| rows::row(buffer, cut + 1).end),
            None => is_first.then(|| rows::row(buffer, 0).end),
        };
        self.cut
    }

    fn line_end(&self, buffer: &Buffer) -> usize {
        let end = if buffer.is_multiline() { buffer.end() } else { rows::row(buffer, 0).end };
        self.cut.filter(|&cut| cut <= buffer.end()).unwrap_or(end)
    }

    /// Gives the reason if the entry cannot be entered. The cursor then goes to the fault, and any waiting text joins
    /// the entry.
    pub fn refusal(&mut self, buffer: &mut Buffer) -> Option<String> {
        let (limit, end) = (buffer.line_limit(), self.line_end(buffer));
        let (at, reason) = match rows::excesses(buffer, 0..buffer.end()).next() {
            Some(excess) => {
                let number = memchr::memchr_iter(b'\n', &buffer.text()[..excess.start]).count() + 1;
                let what = if rows::are_several(buffer) { format!("Row {number}") } else { "The line".into() };
                let length = rows::row(buffer, excess.start).len();
                (excess.start, format!("{what} has {length} bytes, and this program takes {}.", rows::limit(buffer)))
            }
            None if end > limit => (
                buffer.encoding().floor(buffer.text(), limit),
                format!("These rows make one line, and this program takes {limit} bytes."),
            ),
            None if buffer.lacked_memory() => (buffer.cursor(), "Check the line before you enter it again.".into()),
            None if !memory::reserve(&mut self.room_for_rest, buffer.end() - end) => {
                buffer.note_lack_of_memory();
                (buffer.cursor(), "The rows were not entered.".into())
            }
            None => return None,
        };
        // Now that the user is told, another Enter takes the entry as it is.
        buffer.forget_lack_of_memory();
        if let Some(mut rest) = self.typeahead.take() {
            buffer.set_cursor(buffer.end());
            buffer.insert(b"\n");
            rest.insert_all(buffer);
        }
        buffer.set_cursor(at);
        self.forget_line();
        Some(reason)
    }

    /// Leaves only the first line in the buffer. The rest waits as rows of this entry, or with none for editing.
    pub fn cut(&mut self, buffer: &mut Buffer, membership: Option<Membership>) {
        let end = buffer.encoding().floor(buffer.text(), self.line_end(buffer).min(buffer.line_limit()));
        if end < buffer.end() {
            let rest = &buffer.text()[end..];
            let rest = rest.strip_prefix(b"\n").unwrap_or(rest);
            let waiting = self.copy_rest(rest, membership);
            self.add_typeahead(waiting);
            buffer.forget_undo();
            buffer.truncate(end);
        }
    }

    fn copy_rest(&mut self, rest: &[u8], membership: Option<Membership>) -> Typeahead {
        let mut text = Zeroizing::new(std::mem::take(&mut self.room_for_rest));
        if !memory::reserve(&mut text, rest.len() + 1) {
            return Typeahead::lost();
        }
        text.extend_from_slice(rest);
        let Some(first) = membership else { return Typeahead::new(text, 0, 0, None) };
        text.push(b'\n');
        Typeahead::new(text, rest.len() + 1, 0, Some(first.further()))
    }
}
