//! What the targets share.

use tecla_core::text::{Encoding, Ideographs, MultiByte, Scheme};

/// One of the encodings, by the low three bits of `choice`.
pub fn encoding(choice: u8) -> Encoding {
    let schemes = [Scheme::Euc, Scheme::EucTaiwan, Scheme::Gbk, Scheme::Gb18030, Scheme::ShiftJis];
    match usize::from(choice % 8) {
        0 | 1 => Encoding::Utf8,
        2 => Encoding::Unset,
        index => Encoding::MultiByte(MultiByte { scheme: schemes[index - 3], alphabet: &Ideographs }),
    }
}
