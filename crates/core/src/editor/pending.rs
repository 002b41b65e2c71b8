//! What the editor is in the middle of. It is never more than one thing.
//!
//! A count, an operator or a command that lacks its character waits here until `resolve` joins it to a later key. A
//! search, a menu or a page of help stays here for as long as it takes the keys.

use super::action::{Action, Command, Operator};
use super::completion::Menu;
use super::help::Pager;
use super::history::Search;

/// A count is passed to C as an `int`.
const LARGEST_COUNT: usize = i32::MAX as usize;

#[derive(Clone, Copy, Default)]
pub(super) struct Count {
    digits: Option<usize>,
    is_negative: bool,
    /// What the digits multiply: a count before a register's name, or `universal-argument`'s fours.
    factor: Option<usize>,
    /// A plain digit continues the count.
    is_open: bool,
    register: Option<u8>,
}

#[derive(Default)]
pub(super) enum Pending {
    #[default]
    Nothing,
    Count(Count),
    /// A vi operator that is waiting for its motion, which may have a count of its own.
    Motion(Operator, Command, Count),
    /// A command that is waiting for its character.
    Character(Command),
    Search(Search),
    Menu(Menu),
    Help(Pager),
    /// Enter was refused, and the reason stays under the entry until the next key.
    Refusal(String),
    /// A command that is waiting for the history file to be read.
    Ready(Command),
}

impl Count {
    pub const ZERO: Self = Self { digits: Some(0), is_negative: false, factor: None, is_open: true, register: None };

    /// The count for the command after `command`, which has named a register.
    pub fn with_register(command: Command, name: u8) -> Self {
        Self { factor: command.is_counted.then_some(command.count), register: Some(name), ..Self::default() }
    }

    /// The count that a program gives a command.
    pub fn of(count: i32) -> Self {
        Self { digits: Some(count.unsigned_abs() as usize), is_negative: count < 0, ..Self::default() }
    }

    fn add(&mut self, key: u8) {
        if key.is_ascii_digit() {
            let value = self.digits.unwrap_or(0).saturating_mul(10).saturating_add(usize::from(key - b'0'));
            self.digits = Some(value.min(LARGEST_COUNT));
        }
        self.is_negative |= key == b'-';
        // After `universal-argument` the digits are the whole count.
        if self.register.is_none() {
            self.factor = None;
        }
        self.is_open = true;
    }

    fn apply(self, command: Command) -> Command {
        let Self { digits, is_negative, factor, register, .. } = self;
        let digits = match factor {
            Some(factor) => Some(factor.saturating_mul(digits.unwrap_or(1)).min(LARGEST_COUNT)),
            None => digits,
        };
        let is_reversed =
            is_negative && (command.rules().negative_count_reverses || matches!(command.action, Action::Search(..)));
        let action = if is_reversed { command.action.reversed() } else { command.action };
        // A kill that cannot be reversed takes a negative count as one.
        let is_one = is_negative && matches!(action, Action::Operate(..)) && action == command.action;
        let count = if is_one { 1 } else { digits.unwrap_or(1) };
        Command { action, count, is_counted: digits.is_some() || is_negative, is_negative, register, ..command }
    }
}

impl Pending {
    /// Whether a plain digit goes on with a count.
    pub fn is_counting(&self) -> bool {
        matches!(self, Self::Count(Count { is_open: true, .. }) | Self::Motion(_, _, Count { is_open: true, .. }))
    }

    /// Whether a plain minus would be the count's.
    pub fn takes_minus(&self) -> bool {
        matches!(self, Self::Count(Count { is_open: true, digits: None, .. }))
    }

    /// For `universal-argument`: multiplies the count by four, or ends its digits.
    pub fn multiply_count(&mut self) {
        let mut count = if let Self::Count(count) = *self { count } else { Count::default() };
        count.is_open = count.digits.is_none();
        if count.is_open {
            count.factor = Some(count.factor.unwrap_or(1).saturating_mul(4));
        }
        *self = Self::Count(count);
    }

    /// Adds a digit or a minus to the count, and starts a count if there is none.
    pub fn add_to_count(&mut self, key: u8) {
        if !matches!(self, Self::Count(_) | Self::Motion(..)) {
            *self = Self::Count(Count::default());
        }
        if let Self::Count(count) | Self::Motion(_, _, count) = self {
            count.add(key);
        }
    }

    /// Joins a key's command to what came before it. `None` if an operator cannot take it.
    pub fn complete(&mut self, command: Command, takes_objects: bool) -> Option<Command> {
        match std::mem::take(self) {
            Self::Count(count) => Some(count.apply(command)),
            Self::Motion(operator, first, second) => {
                let motion = command.action.as_motion_for(operator, takes_objects)?;
                let count = first.count.saturating_mul(second.digits.unwrap_or(1)).min(LARGEST_COUNT);
                let dialect = if command.rules().rules_its_operator { command.dialect } else { first.dialect };
                let is_counted = first.is_counted || second.digits.is_some();
                Some(Command { action: Action::Operate(operator, motion), count, is_counted, dialect, ..first })
            }
            _ => Some(command),
        }
    }

    /// Whether a search, a menu or help has the first say on each key. Those do not outlast a change to the buffer by someone else.
    pub fn takes_keys(&self) -> bool {
        matches!(self, Self::Search(_) | Self::Menu(_) | Self::Help(_))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_make_a_count_that_fits_an_int() {
        let cases = [
            ("", 1, false),
            ("0", 0, false),
            ("12", 12, false),
            ("-", 1, true),
            ("-3", 3, true),
            (&"9".repeat(30), LARGEST_COUNT, false),
        ];
        for (keys, count, is_negative) in cases {
            let mut pending = Pending::Nothing;
            keys.bytes().for_each(|key| pending.add_to_count(key));
            let command = pending.complete(Command::once(Action::Bell, Default::default()), false).unwrap();
            assert_eq!((command.count, command.is_negative, pending.is_counting()), (count, is_negative, false));
        }
    }
}
