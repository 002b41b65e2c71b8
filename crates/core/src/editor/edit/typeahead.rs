//! Text that later reads take as if it had been typed ahead: the rest of an entry, or of a paste.
//!
//! The text has two parts: rows that have been entered, each ending in a newline, and then a draft for editing. It is
//! used from the front, and what has been used is wiped.

use crate::editor::{Buffer, Effect};
use crate::history::Membership;
use crate::text::memory;
use zeroize::{Zeroize, Zeroizing};

pub struct Typeahead {
    text: Zeroizing<Vec<u8>>,
    /// How many bytes have been taken.
    used: usize,
    /// Where the entered rows end, and the draft starts.
    entered: usize,
    /// How many bytes at the end come after the cursor.
    tail: usize,
    /// The entry that the rows are part of.
    membership: Option<Membership>,
    /// There was no memory for what came after the text, and the user is still to be told.
    is_cut_short: bool,
}

impl Typeahead {
    /// The first `entered` bytes of `text` have been entered, and the last `tail` come after the cursor.
    pub fn new(text: Zeroizing<Vec<u8>>, entered: usize, tail: usize, membership: Option<Membership>) -> Self {
        Self { text, used: 0, entered, tail, membership, is_cut_short: false }
    }

    /// Stands for text that there was no memory for.
    pub fn lost() -> Self {
        Self { is_cut_short: true, ..Self::new(Zeroizing::default(), 0, 0, None) }
    }

    /// Joins this text to the text that was waiting already, which comes `later`. Nothing may follow lost text, as it
    /// could be taken for the next row.
    pub fn before(self, later: Option<Self>) -> Self {
        let Some(later) = later else { return self };
        if self.is_cut_short {
            return self;
        }
        let Some(text) = memory::joined(&[self.rows(), later.rows(), self.draft(), later.draft()]) else {
            return Self { is_cut_short: true, ..self };
        };
        let entered = self.rows().len() + later.rows().len();
        Self { is_cut_short: later.is_cut_short, ..Self::new(text.into(), entered, later.tail, self.membership) }
    }

    /// The rows that have been entered, and not yet taken.
    pub fn rows(&self) -> &[u8] {
        &self.text[self.used.min(self.entered)..self.entered]
    }

    /// The entered rows that are left, and then the draft.
    pub fn text(&self) -> &[u8] {
        &self.text[self.used..]
    }

    fn draft(&self) -> &[u8] {
        &self.text[self.used.max(self.entered)..]
    }

    pub fn is_empty(&self) -> bool {
        self.used == self.text.len() && !self.is_cut_short
    }

    pub fn membership(&self) -> Option<Membership> {
        self.membership
    }

    /// Moves on, and wipes what has been passed.
    pub fn skip(&mut self, length: usize) {
        self.text[self.used..self.used + length].zeroize();
        self.used += length;
    }

    /// Takes one byte for a reader that does not edit. It cannot be given a newline that nobody has entered.
    pub fn take_byte(&mut self) -> Option<u8> {
        let typed = &self.draft()[..self.draft().len().saturating_sub(self.tail)];
        let byte = match (self.rows().first(), typed.first()) {
            (Some(&byte), _) => byte,
            (None, Some(&byte)) if byte != b'\n' => byte,
            (None, _) => return None,
        };
        self.skip(1);
        Some(byte)
    }

    /// Inserts the next row, which is to be entered; or else the rest, which is not.
    pub fn insert_row(&mut self, buffer: &mut Buffer) -> Option<Effect> {
        let Some(length) = memchr::memchr(b'\n', self.rows()) else { return self.insert_all(buffer) };
        if !buffer.insert(&self.rows()[..length]) {
            return self.give_up(length, buffer);
        }
        self.skip(length + 1);
        Some(Effect::Accept(b'\n'))
    }

    /// Inserts all that is left, for editing.
    pub fn insert_all(&mut self, buffer: &mut Buffer) -> Option<Effect> {
        let rest = &self.text[self.used..];
        let text = if self.draft().is_empty() { rest.strip_suffix(b"\n").unwrap_or(rest) } else { rest };
        if !buffer.insert(text) {
            return self.give_up(text.len().saturating_sub(self.tail), buffer);
        }
        buffer.set_cursor(buffer.cursor() - self.tail.min(text.len()));
        self.skip(rest.len());
        if std::mem::take(&mut self.is_cut_short) {
            buffer.note_lack_of_memory();
        }
        None
    }

    /// Inserts what fits of the next `length` bytes. Entering part of a command could do harm, so the user decides.
    fn give_up(&mut self, length: usize, buffer: &mut Buffer) -> Option<Effect> {
        let (rest, cursor) = (&self.text[self.used..], buffer.cursor());
        let tail = &rest[rest.len().saturating_sub(self.tail)..];
        buffer.insert(buffer.encoding().clip(tail, buffer.room()));
        buffer.set_cursor(cursor);
        buffer.insert(buffer.encoding().clip(&rest[..length], buffer.room()));
        self.skip(rest.len());
        self.is_cut_short = false;
        buffer.take_notice().or(Some(Effect::Notice("The line is full. The rest of the paste was left out.")))
    }
}

/// The rows, which are all that a reader of the terminal's `FILE` may be given.
impl AsRef<[u8]> for Typeahead {
    fn as_ref(&self) -> &[u8] {
        self.rows()
    }
}
