//! Any bytes, through the key decoder and the editor to the display.
#![no_main]

#[path = "../common.rs"]
mod common;

use tecla_core::complete::Matches;
use tecla_core::config::{Configurable, Directive, Mode, Preset};
use tecla_core::display::{Motion, Prompt, Scene, Screen, Size};
use tecla_core::editor::{Editor, Effect};
use tecla_core::history::History;
use tecla_core::keys::Origin;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, options, width, keys @ ..] = input else { return };
    let encoding = common::encoding(*choice);
    let mut editor = Editor::new(60).unwrap();
    editor.buffer_mut().set_encoding(encoding.clone());
    let preset = if options & 1 != 0 { Preset::Modern } else { Preset::Libtecla };
    editor.apply(Directive::Preset(preset), Origin::User).unwrap();
    if options & 8 != 0 {
        editor.apply(Directive::EditMode(Mode::Vi), Origin::User).unwrap();
        editor.apply(Directive::Bind { keys: "M-v".into(), action: Some("vi-visual".into()) }, Origin::User).unwrap();
    }
    editor.buffer_mut().set_multiline(options & 2 != 0);
    for (name, on) in [("suggestions", true), ("match-brackets", true), ("completion-menu", options & 4 != 0)] {
        editor
            .apply(Directive::Set { name: name.into(), value: if on { "on" } else { "off" }.into() }, Origin::User)
            .unwrap();
    }
    editor.buffer_mut().set_secret(options & 0x70 == 0x70);
    let mut history = History::default();
    history.add(0, 0, "an (old) line, 日本語 e\u{301}".as_bytes()).unwrap();
    let mut matches = Matches::default();
    ["été", "étés"].iter().for_each(|suffix| matches.add(b"", suffix.as_bytes(), b"", b" ").unwrap());
    matches.finish(&encoding).unwrap();
    let (mut screen, mut out) = (Screen::default(), Vec::new());
    screen.resize(Size { columns: usize::from(width % 32) + 1, rows: usize::from(width / 32) + 1 });

    if options & 0x80 != 0 {
        screen.controls.insert = Some(Motion { once: b"\x1b[@".into(), counted: None });
        screen.controls.delete = Some(Motion { once: b"\x1b[P".into(), counted: None });
    }

    let mut typed = Vec::new();
    for &byte in keys {
        editor.set_size(screen.size());
        typed.push(byte);
        if editor.is_plain(byte) {
            editor.type_plain(&[byte])
        } else {
            editor.bindings().push(byte)
        }
        while let Some(effect) = editor.advance(&history) {
            match effect {
                Effect::Accept(_) if editor.buffer().shows_rows() && editor.buffer().room() % 2 == 1 => {
                    editor.continue_on_new_row()
                }
                Effect::Accept(_) => {
                    history.add(0, 0, editor.buffer().text()).unwrap();
                    editor.begin(b"", None, &history);
                    screen.leave(&mut out);
                }
                Effect::Complete { .. } => {
                    editor.completer().start();
                    let offer = editor.completer().offer(&matches);
                    editor.completer().insert(&matches, offer);
                }
                Effect::ExpandFile { .. } => drop(editor.completer().replace_file_name(b"a b ")),
                // Only a control key, or an escape sequence that spells one, may send a signal or end the input.
                Effect::Raise(_) | Effect::EndOfFile => assert!(typed.iter().any(u8::is_ascii_control)),
                Effect::Help(topic) => editor
                    .show_help(
                        topic,
                        tecla_core::editor::Audience { log: Some(&Default::default()), may_reach: &|_| true },
                    )
                    .unwrap(),
                Effect::ListHistory(_) => screen.resize(Size { columns: editor.buffer().room() + 1, rows: 3 }),
                _ => screen.damage(),
            }
        }
        let changed_from = editor.buffer_mut().take_changed_from();
        let (line, overlay) = (editor.buffer(), editor.overlay(&history, screen.size(), 0));
        assert!(line.cursor() <= line.text().len() && line.text().len() <= line.limit() && !line.text().contains(&0));
        let prompt = overlay.prompt.unwrap_or_else(|| Prompt::literal(b"$ ", &encoding));
        let bare = Scene::bare(&prompt, line.text(), line.cursor(), &encoding);
        let (hint, spans, menu) = (overlay.suggestion.unwrap_or_default(), &overlay.marks, &overlay.menu);
        out.clear();
        screen.draw(
            &Scene { hint, spans, menu, multiline: editor.buffer().shows_rows(), ..bare },
            changed_from,
            &mut out,
        );
        let drawn = if encoding.is_utf8() {
            str::from_utf8(&out).unwrap().into()
        } else {
            out.iter().filter(|byte| byte.is_ascii()).map(|&byte| char::from(byte)).collect::<String>()
        };
        assert!(drawn.chars().all(|letter| !letter.is_control() || "\x1b\x08\r\n".contains(letter)));
    }
});
