//! Any teclarc: it applies or complains in plain text, and the keymap still works.
#![no_main]

#[path = "../common.rs"]
mod common;

use tecla_core::config::{Configurable, teclarc};
use tecla_core::editor::Editor;
use tecla_core::history::History;
use tecla_core::keys::Origin;

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let mut editor = Editor::new(40).unwrap();
    editor.buffer_mut().set_encoding(common::encoding(contents.len() as u8));
    for (line, command) in teclarc::parse(contents, editor.encoding().scheme()) {
        let origin = if line % 3 == 0 { Origin::Program } else { Origin::User };
        if let Err(error) = command.and_then(|command| editor.apply(command, origin)) {
            assert!(!error.message.contains(char::is_control));
        }
    }
    let history = History::default();
    contents.iter().for_each(|&byte| editor.bindings().push(byte));
    while editor.advance(&history).is_some() {}
});
