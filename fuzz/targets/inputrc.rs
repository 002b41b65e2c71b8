//! Any inputrc: the keymap still works, and every macro ends.
#![no_main]

#[path = "../common.rs"]
mod common;

use tecla_core::config::{Configurable, Directive, InputrcState, Mode, Preset, inputrc};
use tecla_core::editor::Editor;
use tecla_core::history::History;
use tecla_core::keys::Origin;

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let mut editor = Editor::new(40).unwrap();
    editor.buffer_mut().set_encoding(common::encoding(contents.len() as u8));
    editor.apply(Directive::Preset(Preset::Modern), Origin::User).unwrap();
    let mut reading = InputrcState::new(Mode::Emacs, b"xterm", &["program".into()], false);
    for (_, line) in inputrc::parse(contents, editor.encoding().scheme()) {
        if let Err(error) = reading.take(line, &mut editor) {
            assert!(!error.message.contains(char::is_control));
        }
    }
    let history = History::default();
    contents.iter().for_each(|&byte| editor.bindings().push(byte));
    while let Some(effect) = editor.advance(&history) {
        if let tecla_core::editor::Effect::Help(topic) = effect {
            editor
                .show_help(topic, tecla_core::editor::Audience { log: Some(&Default::default()), may_reach: &|_| true })
                .unwrap();
        }
    }
    assert!(!editor.has_work() && !editor.buffer().text().contains(&0));
});
