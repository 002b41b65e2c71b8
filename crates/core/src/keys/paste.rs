//! Gathering a bracketed paste, up to its end marker.

use super::{ESC, Key};
use crate::limits::PASTE_BYTES;
use std::time::Duration;
use zeroize::Zeroizing;

pub const START: &[u8] = b"\x1b[200~";
pub const END: &[u8] = b"\x1b[201~";
/// A paste that is silent for this long has probably lost its end marker.
pub const STALL: Duration = Duration::from_millis(500);
/// How much of a stalled paste is shown.
const SHOWN_BYTES: usize = 16 << 10;

/// Watches a stream of bytes for the end marker.
#[derive(Clone, Copy, Default)]
pub struct EndMarker {
    matched: usize,
}

impl EndMarker {
    /// How many bytes must still come.
    pub fn least_left(&self) -> usize {
        END.len() - self.matched
    }

    /// Says whether `byte` completes the marker.
    pub fn follow(&mut self, byte: u8) -> bool {
        self.matched = if byte == END[self.matched] { self.matched + 1 } else { usize::from(byte == ESC) };
        let is_whole = self.matched == END.len();
        if is_whole {
            self.matched = 0;
        }
        is_whole
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Flow {
    #[default]
    Arriving,
    /// The paste has been silent for `STALL`, and the user has been told.
    Stalled,
    /// The paste has stalled, and its latest byte is an Enter that came after a silence.
    EnterAfterStall,
}

#[derive(Default)]
pub struct Paste {
    text: Zeroizing<Vec<u8>>,
    end_marker: EndMarker,
    overflowed: bool,
    flow: Flow,
    /// A lower limit than `PASTE_BYTES`.
    allowance: Option<usize>,
}

impl Paste {
    pub fn new(allowance: Option<usize>) -> Self {
        Self { allowance, ..Self::default() }
    }

    pub fn end_marker(&self) -> EndMarker {
        self.end_marker
    }

    /// The most bytes that are kept, with the end marker.
    fn limit(&self) -> usize {
        self.allowance.unwrap_or(PASTE_BYTES) + END.len()
    }

    pub fn least_left(&self) -> usize {
        self.end_marker.least_left()
    }

    /// Gives the key once the paste is whole.
    pub fn take(&mut self, byte: u8, follows_silence: bool) -> Option<Key> {
        if self.has_stalled() {
            let is_lone_enter = follows_silence && matches!(byte, b'\r' | b'\n');
            self.flow = if is_lone_enter { Flow::EnterAfterStall } else { Flow::Stalled };
        }
        if self.text.len() >= self.limit() || !self.make_room() {
            self.overflowed = true;
        }
        if !self.overflowed {
            self.text.push(byte);
        }
        // The user has pasted again, and the two pastes become one.
        if self.has_stalled() && self.text.ends_with(START) {
            let length = self.text.len() - START.len();
            self.text.truncate(length);
        }
        let is_whole = self.end_marker.follow(byte);
        if is_whole { Some(self.key(END.len())) } else { None }
    }

    pub fn has_stalled(&self) -> bool {
        self.flow != Flow::Arriving
    }

    /// Notes that the paste has fallen silent, and gives the notice for the user.
    pub fn stall(&mut self) -> Key {
        self.flow = Flow::Stalled;
        Key::Stalled("The terminal has not ended this paste. Press Enter to end it, or ^C to drop it.")
    }

    /// Whether the user has pressed Enter to end the paste, provided that a silence follows.
    pub fn may_be_ended(&self) -> bool {
        self.flow == Flow::EnterAfterStall
    }

    /// The paste, without the Enter by which the user has ended it.
    pub fn end_early(&mut self) -> Key {
        self.key(1)
    }

    /// The last of what has come, with newlines for line ends. An Enter that may end the paste is left out.
    pub fn shown(&self) -> Vec<u8> {
        let text = &self.text[..self.text.len().saturating_sub(self.may_be_ended().into())];
        let mut shown = text[text.len().saturating_sub(SHOWN_BYTES)..].to_vec();
        clean(&mut shown);
        shown
    }

    fn key(&mut self, ending_length: usize) -> Key {
        if self.overflowed {
            return Key::Refused(match self.allowance {
                Some(_) => "The paste was ignored: it is too large.",
                None => "The paste was ignored: it is larger than 16 MiB, or than free memory.",
            });
        }
        let length = self.text.len() - ending_length;
        self.text.truncate(length);
        clean(&mut self.text);
        Key::Paste(std::mem::take(&mut self.text))
    }

    /// Grows by hand, as reallocation would leave a pasted password in freed memory.
    fn make_room(&mut self) -> bool {
        if self.text.len() == self.text.capacity() {
            let mut larger = Zeroizing::new(Vec::new());
            if larger.try_reserve_exact((self.text.len() * 2).clamp(256, self.limit())).is_err() {
                return false;
            }
            larger.extend_from_slice(&self.text);
            self.text = larger;
        }
        true
    }
}

/// Drops NULs, and makes every kind of line ending a newline.
fn clean(text: &mut Vec<u8>) {
    let mut previous = 0;
    text.retain_mut(|byte| {
        let follows_return = std::mem::replace(&mut previous, *byte) == b'\r';
        let stays = *byte != 0 && !(*byte == b'\n' && follows_return);
        if *byte == b'\r' {
            *byte = b'\n';
        }
        stays
    });
}
