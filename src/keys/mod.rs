//! Bytes to keys: notation, keymaps, the decoder and the teclarc parser. No I/O.

mod decoder;
mod escape;
pub mod inputrc;
mod keymap;
mod macros;
mod notation;
mod spelling;
pub mod teclarc;

pub use decoder::{Character, Decoder, Expecting, Key};
pub use keymap::{ActionId, Keymap, Origin};
pub use notation::{Chord, NamedKey};

pub const ESC: u8 = 0x1b;
/// ^G, which backs out of a search or a menu whatever it is bound to.
pub const CANCEL: u8 = 0x07;
