//! Any history file: whatever can be read from it survives being saved and read again.
#![no_main]

use std::io::Write;
use tecla::history::{History, load_from, serialise};

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let (mut first, mut second) = (History::new(512).unwrap(), History::new(512).unwrap());
    let _ = load_from(&mut first, contents, b"file", b"#");
    let mut saved = Vec::new();
    serialise(&first, b"#", None, &mut |piece| saved.write_all(piece)).unwrap();
    load_from(&mut second, &saved[..], b"file", b"#").unwrap();
    let text = |history: &History| {
        history.entries().iter().flat_map(|entry| history.text(entry).iter().chain(b"\n")).copied().collect::<Vec<u8>>()
    };
    assert_eq!(text(&first), text(&second));
});
