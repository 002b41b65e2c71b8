//! Turns bytes into keys. It keeps no clock, so the result never depends on how the bytes
//! were split in time.

use super::escape::{Escape, Step};
use super::keymap::Lookup;
use super::macros::Macros;
use super::spelling::plain_form;
use super::{ActionId, ESC, Keymap, Origin};
use crate::limits::{PASTE_BYTES, SEQUENCE_BYTES};
use crate::text::Encoding;
use std::collections::VecDeque;
use zeroize::{Zeroize, Zeroizing};

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// One code point, or one byte that is not valid UTF-8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Character {
    bytes: [u8; 4],
    length: u8,
}

impl Character {
    /// `bytes` are at most four.
    pub fn new(bytes: &[u8]) -> Self {
        let mut character = Self { bytes: [0; 4], length: bytes.len() as u8 };
        character.bytes[..bytes.len()].copy_from_slice(bytes);
        character
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Key {
    Text(Character),
    /// A digit that continues a repeat count.
    Digit(u8),
    Bound {
        action: ActionId,
        origin: Origin,
        first: u8,
        last: u8,
        /// Home, End, Delete or another sequence from the terminal that is not a plain arrow.
        editing_key: bool,
        is_arrow: bool,
        /// It began with a byte above 127, which may really be a fragment of some character.
        is_meta: bool,
    },
    /// ESC has arrived and may yet start a longer key. Vi leaves insert mode at once.
    Escape,
    Unbound(u8),
    /// A sequence from the terminal that nothing is bound to.
    Ignored,
    Paste(Zeroizing<Vec<u8>>),
    /// Input over a limit was thrown away; the text says which.
    Refused(&'static str),
}

impl Key {
    /// Whether this is a sequence that a terminal made, other than a plain arrow.
    pub fn is_from_terminal(&self) -> bool {
        matches!(self, Self::Bound { editing_key: true, .. } | Self::Ignored | Self::Paste(_) | Self::Refused(_))
    }
}

/// What the editor's state makes of the next byte.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expecting {
    /// Any character, uninterpreted.
    pub literal: bool,
    pub digits: bool,
    /// A vi command: keys are looked up as if ESC came first.
    pub command: bool,
}

#[derive(Default)]
enum State {
    #[default]
    Keys,
    Skipping {
        escape: Escape,
        seen: Vec<u8>,
    },
    Pasting {
        text: Zeroizing<Vec<u8>>,
        matched: usize,
        overflowed: bool,
    },
}

#[derive(Default)]
pub struct Decoder {
    queue: VecDeque<u8>,
    state: State,
    /// `Key::Escape` has been given for the ESC at the front of the queue.
    escape_reported: bool,
    /// No binding may take more than this many of the bytes, because the rest came too late.
    expired_at: Option<usize>,
    /// The bytes in the queue make no key yet.
    is_starved: bool,
    macros: Macros,
}

impl Decoder {
    pub fn push(&mut self, byte: u8) {
        self.queue.push_back(byte);
        self.is_starved = false;
    }

    pub fn macros(&mut self) -> &mut Macros {
        &mut self.macros
    }

    /// Puts `count` copies of `keys` before the user's. False if that has gone on too long.
    pub fn inject(&mut self, keys: &[u8], count: usize) -> bool {
        if !self.macros.spend(keys.len().saturating_mul(count)) {
            self.queue.drain(..self.macros.stop_playing());
            return false;
        }
        keys.repeat(count).into_iter().rev().for_each(|byte| self.queue.push_front(byte));
        true
    }

    pub fn replay(&mut self, count: usize) -> bool {
        let keys = self.macros.recorded().to_vec();
        self.inject(&keys, count)
    }

    /// Whether a macro has keys left, so that there is work to do without the user.
    pub fn has_work(&self) -> bool {
        self.macros.is_playing() && !self.is_starved
    }

    /// Printable bytes that wait to see whether they start a binding.
    pub fn tentative(&self) -> Vec<u8> {
        let is_text = matches!(self.state, State::Keys) && self.queue.iter().all(|byte| matches!(byte, b' '..=b'~'));
        if is_text && self.is_starved { self.queue.iter().copied().collect() } else { Vec::new() }
    }

    /// The next byte has come late, so what is waiting stands by itself: text, or with `drops_escape`
    /// an ESC that has had its effect.
    pub fn expire(&mut self, drops_escape: bool) {
        if drops_escape && self.queue == [ESC] && matches!(self.state, State::Keys) {
            self.consume(1);
        } else if !self.tentative().is_empty() {
            self.expired_at = Some(self.queue.len());
        }
    }

    /// Whether the next byte starts a new key.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && matches!(self.state, State::Keys) && !self.macros.is_recording()
    }

    /// How many bytes can be read at once without passing the end of a line. Inside a paste
    /// that is as many as its end marker still needs.
    pub fn safe_read(&self) -> usize {
        match self.state {
            State::Pasting { matched, .. } if self.queue.is_empty() => PASTE_END.len() - matched,
            _ => 1,
        }
    }

    /// Forgets a half-received key.
    pub fn reset(&mut self) {
        self.queue.clear();
        self.state = State::Keys;
        self.escape_reported = false;
        self.expired_at = None;
        self.macros.stop_playing();
        self.wipe();
    }

    /// Clears the bytes that have passed through the queue.
    pub fn wipe(&mut self) {
        if self.queue.is_empty() {
            Vec::from(std::mem::take(&mut self.queue)).zeroize();
        }
    }

    /// The next whole key, or `None` until more bytes arrive.
    pub fn next(&mut self, keymap: &Keymap, encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        let key = self.decode(keymap, encoding, expecting);
        self.is_starved = key.is_none();
        key
    }

    fn decode(&mut self, keymap: &Keymap, encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        loop {
            let &first = self.queue.front()?;
            let key = match self.state {
                State::Keys => self.key(first, keymap, encoding, expecting)?,
                State::Skipping { .. } => self.skip(first, encoding),
                State::Pasting { .. } => self.paste(first),
            };
            if key.is_some() {
                return key;
            }
        }
    }

    fn consume(&mut self, length: usize) {
        self.macros.note_consumed(self.queue.drain(..length));
        self.expired_at = self.expired_at.and_then(|at| at.checked_sub(length)).filter(|&at| at > 0);
        self.escape_reported = false;
    }

    /// The length of the character at `start`, or `None` while it is incomplete.
    fn character_length(&mut self, start: usize, encoding: &Encoding) -> Option<usize> {
        encoding.typed_length(&self.queue.make_contiguous()[start..])
    }

    fn take_character(&mut self, length: usize) -> Key {
        let character = Character::new(&self.queue.make_contiguous()[..length]);
        self.consume(length);
        Key::Text(character)
    }

    /// `None` asks for more bytes; `Some(None)` made progress without finishing a key.
    fn key(&mut self, first: u8, keymap: &Keymap, encoding: &Encoding, expecting: Expecting) -> Option<Option<Key>> {
        let length = self.character_length(0, encoding)?;
        if expecting.literal {
            return Some(Some(self.take_character(length)));
        }
        if expecting.digits && first.is_ascii_digit() {
            self.consume(1);
            return Some(Some(Key::Digit(first - b'0')));
        }
        let is_meta = length == 1 && encoding.is_meta(first);
        if (first == ESC || is_meta) && !self.escape_reported {
            self.escape_reported = true;
            return Some(Some(Key::Escape));
        }

        let mut sequence = Vec::with_capacity(8);
        if is_meta || (expecting.command && first != ESC) {
            sequence.push(ESC);
        }
        for index in 0..self.expired_at.unwrap_or(usize::MAX) {
            let last = if is_meta && index == 0 { first & 0x7f } else { *self.queue.get(index)? };
            sequence.push(last);
            if sequence == PASTE_START && first == ESC {
                self.consume(index + 1);
                self.state = State::Pasting { text: Zeroizing::default(), matched: 0, overflowed: false };
                return Some(None);
            }
            match keymap.lookup(&sequence) {
                // Binding a byte must not take it out of the characters that start with it.
                Lookup::Bound(..) if index + 1 < length => break,
                Lookup::Bound(action, origin) => {
                    self.consume(index + 1);
                    let is_arrow = matches!(sequence[..], [ESC, b'[' | b'O', b'A'..=b'D']);
                    let editing_key = matches!(sequence[..], [ESC, b'[' | b'O', _, ..]) && !is_arrow;
                    return Some(Some(Key::Bound {
                        action,
                        origin,
                        first: sequence[0],
                        last,
                        editing_key,
                        is_arrow,
                        is_meta,
                    }));
                }
                Lookup::Partial => {}
                Lookup::Unbound if first == ESC && PASTE_START.starts_with(&sequence) => {}
                Lookup::Unbound => break,
            }
        }

        let is_text = !is_meta && (first >= 0x80 || encoding.is_printable(first));
        if is_text && !expecting.command {
            return Some(Some(self.take_character(length)));
        }
        // A vi command that went wrong, such as "dz", is not a sequence from the terminal.
        let from_terminal = first == ESC && (!expecting.command || matches!(sequence.get(1), Some(b'[' | b'O')));
        let length = match sequence.get(1) {
            Some(b' '..=b'~') if from_terminal => {
                self.consume(1);
                self.state = State::Skipping { escape: Escape::Start, seen: Vec::new() };
                return Some(None);
            }
            Some(0x80..) if from_terminal => 1 + self.character_length(1, encoding)?,
            // Only the first character goes: the rest may be keys of their own.
            _ => length,
        };
        self.consume(length);
        Some(Some(Key::Unbound(first)))
    }

    fn skip(&mut self, byte: u8, encoding: &Encoding) -> Option<Key> {
        let State::Skipping { escape, mut seen } = std::mem::take(&mut self.state) else { return None };
        let step = escape.step(byte);
        if !matches!(step, Step::Outside) {
            self.consume(1);
            seen.push(byte);
        }
        match step {
            Step::Continue(_) if seen.len() >= SEQUENCE_BYTES => {
                return Some(Key::Refused("An escape sequence longer than 4096 bytes was cut off."));
            }
            Step::Continue(escape) => {
                self.state = State::Skipping { escape, seen };
                return None;
            }
            Step::End if escape == Escape::Start => return Some(Key::Unbound(ESC)),
            Step::End => {
                let plain = plain_form(&seen).filter(|plain| plain.is_ascii() || encoding.is_utf8());
                self.inject(plain.unwrap_or_default().as_bytes(), 1);
            }
            Step::Outside => {}
        }
        // It may have spelt a letter of a password.
        seen.zeroize();
        Some(Key::Ignored)
    }

    fn paste(&mut self, byte: u8) -> Option<Key> {
        self.consume(1);
        let State::Pasting { text, matched, overflowed } = &mut self.state else { return None };
        *matched = if byte == PASTE_END[*matched] { *matched + 1 } else { usize::from(byte == ESC) };
        *overflowed |= text.len() >= PASTE_BYTES + PASTE_END.len() || !make_room(text);
        if !*overflowed {
            text.push(byte);
        }
        if *matched < PASTE_END.len() {
            return None;
        }
        let key = if *overflowed {
            Key::Refused("The paste was ignored: it is larger than 16 MiB, or than free memory.")
        } else {
            let length = text.len() - PASTE_END.len();
            text.truncate(length);
            Key::Paste(std::mem::take(text))
        };
        self.state = State::Keys;
        Some(key)
    }
}

/// Grows a paste by hand, as reallocation would leave a pasted password in freed memory.
fn make_room(text: &mut Zeroizing<Vec<u8>>) -> bool {
    if text.len() == text.capacity() {
        let mut larger = Zeroizing::new(Vec::new());
        if larger.try_reserve_exact((text.len() * 2).clamp(256, PASTE_BYTES + PASTE_END.len())).is_err() {
            return false;
        }
        larger.extend_from_slice(text);
        *text = larger;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::{Chord, NamedKey};

    /// The keys that bytes make, arriving one at a time, when only M-b and Up are bound.
    fn decoded(bytes: &[u8], encoding: &Encoding) -> String {
        let (mut keymap, mut decoder, mut keys) = (Keymap::default(), Decoder::default(), Vec::new());
        keymap.replace(
            Origin::Mode,
            [(Chord::Bytes(b"\x1bb".into()), ActionId(0)), (Chord::Named(NamedKey::Up), ActionId(1))],
        );
        keymap.merge();
        for &byte in bytes {
            decoder.push(byte);
            while let Some(key) = decoder.next(&keymap, encoding, Expecting::default()) {
                keys.push(match key {
                    Key::Escape => continue,
                    Key::Text(character) => character.bytes().escape_ascii().to_string(),
                    Key::Bound { action, .. } => ["M-b", "Up"][action.0].into(),
                    Key::Paste(text) => format!("<{}>", text.escape_ascii()),
                    other => format!("{other:?}"),
                });
            }
        }
        keys.join(" ")
    }

    #[test]
    fn bytes_make_whole_keys() {
        let cases: [(&[u8], &str); 7] = [
            (b"a\xc3\xa9\x1bb\x1bOA", r"a \xc3\xa9 M-b Up"),
            (b"\xc3a\xe2\x82", r"\xc3 a"),
            (b"\x1b[15~a\x1bz\x07", "Ignored a Unbound(27) Unbound(7)"),
            (b"\x1b]11;rgb\x1b\\a", "Ignored a"),
            (b"\x1b[1\ra", "Ignored Unbound(13) a"),
            (b"\x1b[200~a\x1bb\x1b\x1b[201~c", r"<a\x1bb\x1b> c"),
            (b"\x1b[200~unfinished", ""),
        ];
        for (bytes, keys) in cases {
            assert_eq!(decoded(bytes, &Encoding::Utf8), keys);
        }
        assert_eq!(decoded(b"\x1b[M \xff\x00a\x1bOq\x1b[98;3u", &Encoding::Utf8), "Ignored a Ignored 1 Ignored M-b");
    }

    #[test]
    fn with_no_locale_only_a_stray_byte_is_a_meta_key() {
        let cases: [(&[u8], &str); 5] = [
            (b"\xe2X", "M-b X"),
            (b"\xe2\x9c\x93\xc3\x9c", r"\xe2\x9c\x93 \xc3\x9c"),
            (b"\xe2\x9cx", "M-b Unbound(156) x"),
            (b"\xe2\xe2\xed\xa0\x80", "M-b M-b Unbound(237) Unbound(160) Unbound(128)"),
            (b"\xe2", ""),
        ];
        for (bytes, keys) in cases {
            assert_eq!(decoded(bytes, &Encoding::Unset), keys);
        }
    }
}
