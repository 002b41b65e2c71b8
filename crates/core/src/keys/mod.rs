//! Bytes to keys: notation, keymaps and the decoder.
//!
//! A `Keymap` maps sequences of bytes to actions, and the `Decoder` cuts the terminal's input into `Key`s by it. Every
//! sequence is bound in one spelling: a meta key as ESC and a key, and a named key as most terminals send it. The
//! decoder brings other spellings into that form. Nothing here does I/O or reads a clock: time is passed in.

mod decoder;
mod described;
mod escape;
mod key;
mod keymap;
mod macros;
mod named;
mod names;
mod notation;
mod paste;
mod sieve;
mod spelling;

pub use decoder::{Decoder, Expecting, Unfinished};
pub use described::DescribedKeys;
pub use key::{Character, Key, Vertical};
pub use keymap::{ActionId, Binding, Keymap, KeymapName, Origin};
pub use named::NamedKey;
pub use names::key_named;
pub use notation::{Chord, escaped_letter, spelt, unescaped};
pub use paste::EndMarker;
pub use sieve::{Sieve, Suspicion};

use std::time::Duration;

/// A terminal sends the bytes of one key closer together than this, and no hand types two keys so.
pub const BURST: Duration = Duration::from_millis(50);
pub const ESC: u8 = 0x1b;
/// ^G, which backs out of a search or a menu whatever it is bound to.
pub const CANCEL: u8 = 0x07;
