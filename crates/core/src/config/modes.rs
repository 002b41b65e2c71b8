//! The edit modes and the presets, and their names.

use crate::error::{Error, Result};
use crate::text::quoted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Emacs,
    Vi,
    /// The terminal's line discipline does the editing.
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Preset {
    #[default]
    Libtecla,
    Readline,
    Modern,
}

/// Which of `choices` is called `name`. An error starts with `what`.
pub fn one_of(choices: &[&str], what: &str, name: &[u8]) -> Result<usize> {
    choices.iter().position(|known| name.eq_ignore_ascii_case(known.as_bytes())).ok_or_else(|| {
        let (others, last) = choices.split_at(choices.len() - 1);
        Error::invalid(format!("{what} is {} or {}, not \"{}\"", others.join(", "), last[0], quoted(name)))
    })
}

impl Mode {
    pub fn named(name: &[u8]) -> Result<Self> {
        Ok([Self::Emacs, Self::Vi, Self::None][one_of(&["emacs", "vi", "none"], "The edit mode", name)?])
    }
}

impl Preset {
    pub const NAMES: [&str; 3] = ["libtecla", "readline", "modern"];

    pub fn reads_inputrc(self) -> bool {
        match self {
            Self::Libtecla => false,
            Self::Readline | Self::Modern => true,
        }
    }

    pub fn named(name: &[u8]) -> Result<Self> {
        Ok([Self::Libtecla, Self::Readline, Self::Modern][one_of(&Self::NAMES, "The preset", name)?])
    }
}
