//! Text that later reads take as if it had been typed ahead: the rest of an entry, or of a paste.

use crate::editor::{Buffer, Effect};
use crate::history::Membership;
use zeroize::{Zeroize, Zeroizing};

pub struct Typeahead {
    text: Zeroizing<Vec<u8>>,
    used: usize,
    /// The rows before this have been entered, and each ends in a newline. The rest is for editing.
    entered: usize,
    /// So many bytes at the end come after the cursor.
    tail: usize,
    /// The rows are part of one entry.
    membership: Option<Membership>,
}

impl Typeahead {
    pub fn new(entered: &[u8], draft: &[u8], tail: &[u8], membership: Option<Membership>) -> Self {
        let text = Zeroizing::new([entered, draft, tail].concat());
        Self { text, used: 0, entered: entered.len(), tail: tail.len(), membership }
    }

    /// This, and then what was waiting already.
    pub fn before(self, later: Option<Self>) -> Self {
        let Some(later) = later else { return self };
        let entered = Zeroizing::new([self.rows(), later.rows()].concat());
        let draft = Zeroizing::new([self.draft(), later.draft()].concat());
        Self { tail: later.tail, ..Self::new(&entered, &draft, b"", self.membership) }
    }

    /// The rows that have been entered, and not yet taken.
    pub fn rows(&self) -> &[u8] {
        &self.text[self.used.min(self.entered)..self.entered]
    }

    /// Those, and then the text that is for editing.
    pub fn text(&self) -> &[u8] {
        &self.text[self.used..]
    }

    fn draft(&self) -> &[u8] {
        &self.text[self.used.max(self.entered)..]
    }

    pub fn is_empty(&self) -> bool {
        self.used == self.text.len()
    }

    pub fn membership(&self) -> Option<Membership> {
        self.membership
    }

    /// Moves on, and wipes what has been passed.
    pub fn skip(&mut self, length: usize) {
        self.text[self.used..self.used + length].zeroize();
        self.used += length;
    }

    /// For a reader that does not edit. It cannot be given a newline that nobody has entered.
    pub fn take_byte(&mut self) -> Option<u8> {
        let typed = &self.draft()[..self.draft().len().saturating_sub(self.tail)];
        let byte = self.rows().first().or(typed.first().filter(|&&byte| byte != b'\n')).copied();
        byte.inspect(|_| self.skip(1))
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
        None
    }

    /// Inserts what fits of the next `length` bytes. Entering part of a command could do harm, so the user decides.
    fn give_up(&mut self, length: usize, buffer: &mut Buffer) -> Option<Effect> {
        let (rest, cursor) = (&self.text[self.used..], buffer.cursor());
        buffer.insert(buffer.encoding().clip(&rest[rest.len().saturating_sub(self.tail)..], buffer.room()));
        buffer.set_cursor(cursor);
        buffer.insert(buffer.encoding().clip(&rest[..length], buffer.room()));
        self.skip(rest.len());
        Some(Effect::Notice("The line is full. The rest of the paste was left out."))
    }
}

/// The rows, which are all that a reader of the terminal's `FILE` may be given.
impl AsRef<[u8]> for Typeahead {
    fn as_ref(&self) -> &[u8] {
        self.rows()
    }
}
