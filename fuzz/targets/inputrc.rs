//! Any inputrc: the keymap still works, and every macro ends.
#![no_main]

#[path = "../common.rs"]
mod common;

use tecla::editor::{Editor, Inputrc, Preset};
use tecla::history::History;
use tecla::keys::inputrc;

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let mut editor = Editor::new(40).unwrap();
    editor.buffer_mut().set_encoding(common::encoding(contents.len() as u8));
    editor.set_preset(Preset::Modern);
    let mut reading = Inputrc::new(&mut editor, b"xterm", &["program".into()], false);
    for line in inputrc::parse(contents, editor.encoding().scheme()) {
        reading.take(line, &mut editor);
    }
    let history = History::new(0).unwrap();
    contents.iter().for_each(|&byte| editor.bindings().push(byte));
    while editor.advance(&history).is_some() {}
    assert!(!editor.has_work() && !editor.buffer().text().contains(&0));
});
