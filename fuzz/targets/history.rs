//! Any history file: whatever can be read from it survives being saved and read again.
#![no_main]

use std::io::Write;
use tecla_core::history::{Format, HistoryBuffer, Link, Record, judge, read_records, serialise};

/// The lines of a file, and whether it has a bad one.
fn load(mut contents: &[u8]) -> (HistoryBuffer, bool) {
    let mut buffer = HistoryBuffer::new(1 << 16).unwrap();
    let format = judge(&mut &contents[..], b"file", b"#").unwrap().unwrap_or_default();
    let mut add = |Record { header, text, .. }: Record| buffer.add(text, header.time, header.group, Link::default());
    let is_damaged = !matches!(read_records(&mut contents, b"#", format, &mut add), Ok(None));
    (buffer, is_damaged)
}

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let (first, mut saved) = (load(contents).0, Vec::new());
    serialise((&first, &|_| None), (Format::Libtecla, b"#"), None, &mut |piece| saved.write_all(piece)).unwrap();
    let (second, is_damaged) = load(&saved);
    let text = |buffer: &HistoryBuffer| {
        buffer.lines().entries_from(0).flat_map(|line| line.text.iter().chain(b"\n")).copied().collect::<Vec<u8>>()
    };
    assert!(!is_damaged && text(&first) == text(&second));
});
