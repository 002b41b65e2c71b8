//! The shape of the sequences that terminals send, so that unbound ones are skipped whole.

use super::ESC;

/// How far into an escape sequence we are, after its ESC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    Start,
    /// Just after `ESC [`.
    Opened,
    /// In the parameters of `ESC [` or `ESC O`; `private` after a byte such as `?`.
    Parameters {
        private: bool,
    },
    /// One more byte ends it, as in the Linux console's `ESC [ [ A`.
    LastByte,
    /// After `ESC ]` or `ESC P`, which may be a meta key or the start of a reply.
    MaybeString,
    String,
    StringEnd,
    /// In an old mouse report, which ends in this many bytes of any value.
    Mouse(u8),
}

pub enum Step {
    Continue(Escape),
    /// The byte ended the sequence.
    End,
    /// The byte is not part of the sequence.
    Outside,
}

impl Escape {
    pub fn step(self, byte: u8) -> Step {
        match (self, byte) {
            (Self::Mouse(1), _) => Step::End,
            (Self::Mouse(left), _) => Step::Continue(Self::Mouse(left - 1)),
            (Self::Opened, b'M') => Step::Continue(Self::Mouse(3)),
            (Self::String, 0x07) | (Self::StringEnd, b'\\') => Step::End,
            (Self::String, ESC) => Step::Continue(Self::StringEnd),
            (Self::String, 0x80..) => Step::Continue(self),
            (_, 0..=0x1f | 0x7f..) | (Self::StringEnd, _) => Step::Outside,
            (Self::String, _) => Step::Continue(self),
            (Self::Start, b'[') => Step::Continue(Self::Opened),
            (Self::Start, b'O') => Step::Continue(Self::Parameters { private: false }),
            (Self::Start, b']' | b'P') => Step::Continue(Self::MaybeString),
            (Self::Start | Self::LastByte, _) => Step::End,
            (Self::MaybeString, b'0'..=b'9' | b'>' | b'!') => Step::Continue(Self::String),
            (Self::MaybeString, _) => Step::Outside,
            (Self::Opened, b'[') => Step::Continue(Self::LastByte),
            // rxvt ends shifted keys with "$"; in a reply such as "ESC [ ? 1 ; 2 $ y" it goes on.
            (Self::Parameters { private: false }, b'$') => Step::End,
            (Self::Opened, ..0x40) => Step::Continue(Self::Parameters { private: byte >= b'<' }),
            (Self::Parameters { .. }, ..0x40) => Step::Continue(self),
            (Self::Opened | Self::Parameters { .. }, _) => Step::End,
        }
    }
}
