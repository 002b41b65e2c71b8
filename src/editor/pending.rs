//! What the editor is in the middle of. It is never more than one thing.

use super::command::Command;
use super::menu::Menu;
use super::paste::Paste;
use super::search::Search;

/// A count is passed to C as an `int`.
const LARGEST_COUNT: usize = i32::MAX as usize;

#[derive(Default)]
pub(super) enum Pending {
    #[default]
    Nothing,
    Count(usize),
    /// A command that is waiting for its character.
    Character(Command),
    Search(Search),
    Menu(Menu),
    /// Pasted text that has not gone into a line yet. It is never empty.
    Paste(Paste),
}

impl Pending {
    pub fn add_digit(&mut self, digit: u8) {
        let so_far = if let Self::Count(count) = *self { count } else { 0 };
        *self = Self::Count(so_far.saturating_mul(10).saturating_add(digit.into()).min(LARGEST_COUNT));
    }

    /// Ends the count, which is 1 if none was typed.
    pub fn take_count(&mut self) -> usize {
        let Self::Count(count) = *self else { return 1 };
        *self = Self::Nothing;
        count
    }

    pub fn of_paste(paste: Paste) -> Self {
        if paste.is_empty() { Self::Nothing } else { Self::Paste(paste) }
    }

    pub fn take_paste(&mut self) -> Option<Paste> {
        match std::mem::take(self) {
            Self::Paste(paste) => Some(paste),
            other => {
                *self = other;
                None
            }
        }
    }

    /// Whether this holds a place in the line, and so cannot outlast a change by someone else.
    pub fn is_browsing(&self) -> bool {
        matches!(self, Self::Search(_) | Self::Menu(_))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_make_a_count_that_fits_an_int() {
        for (digits, count) in [(&[][..], 1), (&[0], 0), (&[1, 2], 12), (&[9; 30], LARGEST_COUNT)] {
            let mut pending = Pending::Nothing;
            digits.iter().for_each(|&digit| pending.add_digit(digit));
            assert_eq!([pending.take_count(), pending.take_count()], [count, 1]);
        }
    }
}
