//! Any prompt at any size; and drawing it again from a signal handler fits the room set aside.
#![no_main]

#[path = "../common.rs"]
mod common;

use tecla_core::display::{Prompt, PromptSyntax, Scene, Screen, Size};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, options, width, source @ ..] = input else { return };
    let encoding = common::encoding(*choice);
    let prompt =
        Prompt::parse(source, PromptSyntax { directives: options & 2 != 0, text_only: options & 4 != 0 }, &encoding);
    let (mut screen, mut out) = (Screen::default(), Vec::new());
    screen.controls.wraps_late = options & 8 == 0;
    screen.resize(Size { columns: usize::from(*width) + 1, rows: usize::from(options >> 4) + 1 });
    for (text, cursor) in [("text", 4), ("text 日本", 0), ("a⚠️b👍🏽c", 8), ("", 0)] {
        screen.draw(&Scene::bare(&prompt, text.as_bytes(), cursor, &encoding), 0, &mut out);
    }
    let mut reserved = Vec::with_capacity(2 * screen.reserve_needed());
    let capacity = reserved.capacity();
    screen.leave(&mut reserved);
    screen.replay(&mut reserved);
    assert!(screen.is_showing() && reserved.capacity() == capacity);
});
