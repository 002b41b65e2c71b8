//! Any pattern against any text; and any text, once escaped, matches itself.
#![no_main]

use tecla::complete::escape;
use tecla::text::{Encoding, Pattern};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (pattern, text) = input.split_at(input.iter().position(|&byte| byte == 0).unwrap_or(0));
    for encoding in [Encoding::Utf8, Encoding::Ascii] {
        Pattern::new(pattern, &encoding).matches(text.get(1..).unwrap_or_default());
        let mut escaped = Vec::new();
        escape(text, &mut escaped);
        assert!(Pattern::new(&escaped, &encoding).matches(text));
    }
});
