//! Telling the user, once, that `-a` exists.
//!
//! The advice is due if their first line has gone straight through, to a command that reads single keys. It
//! goes at the start of the next row of output, where it disturbs no editor of the command's.

use crate::options::Options;

const TEXT: &str = "this command does its own editing; -a overrides it, -n hides this note";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Advice {
    /// No line has been entered yet.
    Watching {
        has_text: bool,
    },
    Due,
    Over,
}

impl Advice {
    pub fn new(options: &Options) -> Self {
        if options.is_quiet || options.always.is_some() { Self::Over } else { Self::Watching { has_text: false } }
    }

    /// Notes keys that have gone straight through. On a full screen they are no line.
    pub fn follow_keys(&mut self, keys: &[u8], is_full_screen: bool) {
        for key in keys {
            *self = match (*self, key) {
                (Self::Watching { .. }, _) if is_full_screen => Self::Over,
                (Self::Watching { has_text: true }, b'\r' | b'\n') => Self::Due,
                (Self::Watching { .. }, b'!'..) => Self::Watching { has_text: true },
                (unchanged, _) => unchanged,
            };
        }
    }

    /// Notes that we have edited a line, so the user has what they came for.
    pub fn withdraw(&mut self) {
        if let Self::Watching { .. } = self {
            *self = Self::Over;
        }
    }

    /// Puts the advice into `output` after its first newline, if it is due.
    pub fn add_to(&mut self, output: &mut Vec<u8>) {
        if *self == Self::Due
            && let Some(newline) = memchr::memchr(b'\n', output)
        {
            output.splice(newline + 1..newline + 1, format!("\renhance: {TEXT}\r\n").bytes());
            *self = Self::Over;
        }
    }
}
