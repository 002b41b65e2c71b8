//! The types of settings, and how a word in a file becomes a value of one.
//!
//! A word is read in two steps. The setting's `Kind` checks the word, by the rules of a teclarc or of an inputrc, and
//! gives its *normal form*: `on` or `off`, a plain decimal, or a choice in lower case. Two words mean the same if
//! their normal forms are equal. The setting's type then takes its `Value` from the normal form, which cannot fail.

use super::modes::one_of;
use crate::error::{Error, Result};
use crate::text::quoted;
use std::num::{NonZeroU64, NonZeroUsize};
use std::str::FromStr;
use std::time::Duration;

/// readline's manual gives this limit for a value that is no number.
const LIMIT_FOR_NONSENSE: &[u8] = b"500";

/// Which words a `set` line may give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Switch,
    Number,
    /// One of these words.
    Choice(&'static [&'static str]),
    Text,
    /// A count, where a negative one is no limit; or `program`, for as many as the program allows.
    Limit,
    /// Each `set` line adds one pattern.
    Pattern,
}

fn parsed<T: FromStr>(word: &[u8]) -> Option<T> {
    str::from_utf8(word).ok()?.parse().ok()
}

impl Kind {
    /// The normal form of `word`, which a teclarc gives to the setting called `name`.
    pub(super) fn read_from_teclarc(self, name: &str, word: &[u8]) -> Result<Vec<u8>> {
        let refusal = |expected: &str| Error::invalid(format!("{name} is {expected}, not \"{}\"", quoted(word)));
        match self {
            Self::Switch if word.eq_ignore_ascii_case(b"on") || word.eq_ignore_ascii_case(b"off") => {
                Ok(word.to_ascii_lowercase())
            }
            Self::Switch => Err(Error::invalid(format!("A setting is \"on\" or \"off\", not \"{}\"", quoted(word)))),
            Self::Number => match parsed::<i64>(word) {
                Some(number) => Ok(number.to_string().into()),
                None => Err(refusal("a number")),
            },
            Self::Limit if word.eq_ignore_ascii_case(b"program") => Ok(word.to_ascii_lowercase()),
            Self::Limit => match parsed::<i64>(word) {
                Some(..0) => Ok(i64::MAX.to_string().into()),
                Some(count) => Ok(count.to_string().into()),
                None => Err(refusal("a number or program")),
            },
            Self::Choice(choices) => Ok(choices[one_of(choices, name, word)?].into()),
            Self::Text if word.contains(&0) => Err(Error::invalid(format!("{name} cannot hold a NUL"))),
            Self::Text | Self::Pattern => Ok(word.into()),
        }
    }

    /// The normal form of `word`, which an inputrc gives to the setting called `name`. As in readline, a switch or a
    /// number is never wrong, and `on` and `off` also stand for the first two choices.
    pub(super) fn read_from_inputrc(self, name: &str, word: &[u8]) -> Result<Vec<u8>> {
        let is_on = word.is_empty() || word == b"1" || word.eq_ignore_ascii_case(b"on");
        match self {
            Self::Switch if is_on => Ok("on".into()),
            Self::Switch => Ok("off".into()),
            Self::Number => Ok(self.read_from_teclarc(name, word).unwrap_or_else(|_| "0".into())),
            Self::Limit => Ok(self.read_from_teclarc(name, word).unwrap_or_else(|_| LIMIT_FOR_NONSENSE.into())),
            Self::Choice(choices) if is_on => Ok(choices[0].into()),
            Self::Choice(choices) if word.eq_ignore_ascii_case(b"off") => Ok(choices[1].into()),
            Self::Choice(_) | Self::Text | Self::Pattern => self.read_from_teclarc(name, word),
        }
    }
}

/// A type that a setting can have.
pub(super) trait Value {
    const KIND: Kind;

    /// Takes on a word that is in the normal form of `KIND`.
    fn assign(&mut self, normal: &[u8]);
}

impl Value for bool {
    const KIND: Kind = Kind::Switch;

    fn assign(&mut self, normal: &[u8]) {
        *self = normal == b"on";
    }
}

pub type Text = Vec<u8>;

impl Value for Text {
    const KIND: Kind = Kind::Text;

    fn assign(&mut self, normal: &[u8]) {
        *self = normal.into();
    }
}

pub type Patterns = Vec<Vec<u8>>;

impl Value for Patterns {
    const KIND: Kind = Kind::Pattern;

    fn assign(&mut self, normal: &[u8]) {
        self.push(normal.into());
    }
}

/// A number of columns. A negative number gives `None`.
pub type Width = Option<usize>;

impl Value for Width {
    const KIND: Kind = Kind::Number;

    fn assign(&mut self, normal: &[u8]) {
        *self = parsed(normal);
    }
}

/// A number past which something happens. Zero or less gives `None`, which means never.
pub type Threshold = Option<NonZeroUsize>;

impl Value for Threshold {
    const KIND: Kind = Kind::Number;

    fn assign(&mut self, normal: &[u8]) {
        *self = parsed(normal);
    }
}

/// A time that is given in milliseconds. Zero or less gives `None`, which means never.
pub type Timeout = Option<Duration>;

impl Value for Timeout {
    const KIND: Kind = Kind::Number;

    fn assign(&mut self, normal: &[u8]) {
        *self = parsed::<NonZeroU64>(normal).map(|milliseconds| Duration::from_millis(milliseconds.get()));
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Limit {
    /// As many as the program allows.
    #[default]
    Programs,
    Count(usize),
}

impl Value for Limit {
    const KIND: Kind = Kind::Limit;

    fn assign(&mut self, normal: &[u8]) {
        *self = match normal {
            b"program" => Self::Programs,
            count => Self::Count(parsed(count).unwrap_or(usize::MAX)),
        };
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bell {
    #[default]
    Audible,
    None,
    Visible,
}

impl Value for Bell {
    const KIND: Kind = Kind::Choice(&["audible", "none", "visible"]);

    fn assign(&mut self, normal: &[u8]) {
        *self = match normal {
            b"none" => Self::None,
            b"visible" => Self::Visible,
            _ => Self::Audible,
        };
    }
}
