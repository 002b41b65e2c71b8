//! Bytes to keys: notation, keymaps and the decoder. No I/O.

mod decoder;
mod described;
mod escape;
mod key;
mod keymap;
mod macros;
mod named;
mod notation;
mod paste;
mod sieve;
mod spelling;

pub use decoder::{Decoder, Expecting, Unfinished};
pub use described::DescribedKeys;
pub use key::{Character, Key};
pub use keymap::{ActionId, Binding, Keymap, KeymapName, Origin};
pub use named::NamedKey;
pub use notation::{Chord, escaped_letter, spelt, unescaped};
pub use paste::EndMarker;
pub use sieve::{Sieve, Suspicion};

use std::time::Duration;

/// A terminal sends the bytes of one key closer together than this, and no hand types two keys so.
pub const BURST: Duration = Duration::from_millis(50);
pub const ESC: u8 = 0x1b;
/// ^G, which backs out of a search or a menu whatever it is bound to.
pub const CANCEL: u8 = 0x07;
