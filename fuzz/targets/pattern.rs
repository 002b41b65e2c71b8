//! Any pattern against any text; and any text, once escaped, matches itself.
#![no_main]

#[path = "../common.rs"]
mod common;

use tecla_core::complete::{Escaping, escape};
use tecla_core::text::Pattern;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (pattern, text) = input.split_at(input.iter().position(|&byte| byte == 0).unwrap_or(0));
    for encoding in (1..8).map(common::encoding) {
        Pattern::new(pattern, &encoding).matches(text.get(1..).unwrap_or_default());
        let mut escaped = Vec::new();
        let escaping = if pattern.len() % 2 == 0 { Escaping::Libtecla } else { Escaping::Careful };
        escape(text, escaping, encoding.scheme(), &mut escaped);
        // A stray first byte would take the backslash for its second.
        let is_whole = encoding.scheme().pieces(text).all(|piece| piece.len() > 1 || piece.is_ascii());
        assert!(!(is_whole || encoding.is_utf8()) || Pattern::new(&escaped, &encoding).matches(text));
    }
});
