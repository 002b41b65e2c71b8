//! What bytes from the terminal amount to.

use super::{Binding, ESC};
use zeroize::Zeroizing;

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

/// The way that a key points, for one that moves up or down in any editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vertical {
    pub is_up: bool,
    pub is_page: bool,
}

impl Vertical {
    /// For the usual spelling of a key.
    pub fn of(sequence: &[u8]) -> Option<Self> {
        match sequence {
            [ESC, b'[' | b'O', arrow @ (b'A' | b'B')] => Some(Self { is_up: *arrow == b'A', is_page: false }),
            [ESC, b'[', page @ (b'5' | b'6'), b'~'] => Some(Self { is_up: *page == b'5', is_page: true }),
            _ => None,
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Key {
    Text(Character),
    /// A digit that continues a repeat count.
    Digit(u8),
    Bound {
        binding: Binding,
        /// The first byte. For a vi command it is ESC, as teclarc spells it.
        first: u8,
        last: u8,
        is_arrow: bool,
        /// The key is Up, Down, Page Up or Page Down.
        vertical: Option<Vertical>,
        /// The key began with a byte above 127, which may really be a fragment of some character.
        is_meta: bool,
    },
    /// ESC seems to stand alone, so vi leaves insert mode at once.
    Escape,
    /// The ESC that was given as `Escape` has turned out to start the next key after all.
    NotEscape,
    Unbound(u8),
    /// A sequence from the terminal that nothing is bound to.
    Ignored,
    Paste(Zeroizing<Vec<u8>>),
    /// A paste has fallen silent, and may yet go on; the text tells the user how to end it.
    Stalled(&'static str),
    /// Input over a limit was thrown away; the text says which.
    Refused(&'static str),
}
