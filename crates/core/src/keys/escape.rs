//! The shape of the sequences that terminals send, so that unbound ones are skipped whole.

use super::ESC;

/// How far into an escape sequence we are, after its ESC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    Start,
    /// Just after `ESC [`.
    Opened,
    /// In the parameters of `ESC [` or `ESC O`; `are_many` after a byte such as `?` or `;`.
    Parameters {
        are_many: bool,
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
            (Self::Start, b'O') => Step::Continue(Self::Parameters { are_many: false }),
            (Self::Start, b']' | b'P') => Step::Continue(Self::MaybeString),
            (Self::Start | Self::LastByte, _) => Step::End,
            (Self::MaybeString, b'0'..=b'9' | b'>' | b'!') => Step::Continue(Self::String),
            (Self::MaybeString, _) => Step::Outside,
            (Self::Opened, b'[') => Step::Continue(Self::LastByte),
            // rxvt ends shifted keys with "$"; in a reply such as "ESC [ 4 ; 2 $ y" it goes on.
            (Self::Parameters { are_many: false }, b'$') => Step::End,
            (Self::Opened, ..0x40) => Step::Continue(Self::Parameters { are_many: byte >= b';' }),
            (Self::Parameters { are_many }, ..0x40) => {
                Step::Continue(Self::Parameters { are_many: are_many || byte == b';' })
            }
            (Self::Opened | Self::Parameters { .. }, _) => Step::End,
        }
    }
}

/// Whether some bytes, which start with ESC, open a certain kind of sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    Yes,
    Maybe,
    No,
}

/// How replies that are strings begin, after their ESC. `#` is a run of digits.
const REPLIES: [&str; 11] = ["]#;", "]l", "]L", "P#$r", "P#+r", "P#!~", "P#$u", "P>|", "P!|", "_Gi=", "_GI="];

/// Whether `bytes` open a reply that is a string, whose first two bytes could also be a meta key.
pub fn reply(bytes: &[u8]) -> Opening {
    let [_, after_escape @ ..] = bytes else { return Opening::No };
    if after_escape.is_empty() {
        return Opening::No;
    }
    let openings = REPLIES.map(|pattern| opens_with(after_escape, pattern));
    [Opening::Yes, Opening::Maybe].into_iter().find(|likeliest| openings.contains(likeliest)).unwrap_or(Opening::No)
}

/// Whether a whole sequence, given without its ESC, is a terminal's answer to a query. The keys that end as answers do
/// have no parameters, except for F3 with a modifier, which cannot be told from a cursor in the first row.
pub fn is_reply(sequence: &[u8]) -> bool {
    match sequence {
        [b']' | b'P' | b'_', ..] | [b'[', b'?' | b'>' | b'=', ..] => true,
        [b'[', b'0'..=b'9', .., last] => b"Rcntxy".contains(last),
        _ => false,
    }
}

/// Whether `bytes` start as `pattern`, one of `REPLIES`, says.
fn opens_with(mut bytes: &[u8], pattern: &str) -> Opening {
    for wanted in pattern.bytes() {
        let length = match wanted {
            _ if bytes.is_empty() => return Opening::Maybe,
            b'#' => bytes.iter().take(5).take_while(|byte| byte.is_ascii_digit()).count(),
            _ => usize::from(bytes[0] == wanted),
        };
        if length == 0 {
            return Opening::No;
        }
        bytes = &bytes[length..];
    }
    Opening::Yes
}

/// Whether `bytes` open a key, or its release, in kitty's protocol. The answer is `Maybe` for as long as they could
/// open a paste too.
pub fn key_event(bytes: &[u8]) -> Opening {
    let Some(rest) = bytes.strip_prefix(b"\x1b[") else {
        return if bytes.len() == 1 { Opening::Maybe } else { Opening::No };
    };
    let length = rest.iter().take(64).take_while(|byte| matches!(byte, b'0'..=b';')).count();
    match rest.get(length) {
        None => Opening::Maybe,
        Some(&last) if last == b'u' || rest[..length].contains(&b':') => Opening::Yes,
        Some(_) => Opening::No,
    }
}

/// Whether `ESC O` and this byte make an arrow, Home, End, F1 to F4 or the keypad's Enter.
pub fn is_key_after_o(byte: u8) -> bool {
    matches!(byte, b'A'..=b'D' | b'F' | b'H' | b'M' | b'P'..=b'S')
}
