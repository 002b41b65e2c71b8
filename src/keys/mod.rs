//! Bytes to keys: notation, keymaps and the decoder. No I/O.

mod decoder;
mod escape;
mod keymap;
mod macros;
mod notation;
mod spelling;

pub use decoder::{Character, Decoder, Expecting, Key};
pub use keymap::{ActionId, Keymap, KeymapName, Origin};
pub use notation::{Chord, NamedKey, escaped_letter, unescaped};

pub const ESC: u8 = 0x1b;
/// ^G, which backs out of a search or a menu whatever it is bound to.
pub const CANCEL: u8 = 0x07;
