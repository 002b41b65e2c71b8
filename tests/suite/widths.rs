//! Clusters whose width terminals disagree about.

use crate::harness::*;
use crate::multiplexers::Multiplexer;
use proptest::prelude::*;
use tecla_core::display::{Prompt, PromptSyntax, Scene, Screen, Size};
use tecla_core::editor::Editor;
use tecla_core::history::History;
use tecla_core::text::Encoding;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const DOUBTFUL: [&str; 7] = ["⚠️", "👍🏽", "1️⃣", "🫨", "👩\u{200d}🔬", "🇫🇷", "कि"];

type Measure = fn(&str) -> usize;

/// By the whole cluster, by each code point, and by a table too old to know emoji.
const MEASURES: [Measure; 3] = [
    |cluster| cluster.width(),
    |cluster| cluster.chars().map(|scalar| scalar.width().unwrap_or(0)).sum(),
    |cluster| cluster.chars().map(|scalar| if scalar > '\u{ffff}' { 1 } else { scalar.width().unwrap_or(0) }).sum(),
];

/// A terminal with its own idea of widths. Each doubtful cluster reaches the screen model as that
/// many copies of a letter that stands for it.
struct Opinionated(vt100::Parser, Measure);

fn stand_ins(text: &str, measure: Measure) -> String {
    let stand_in = |cluster: &str| match DOUBTFUL.iter().position(|&doubtful| doubtful == cluster) {
        Some(index) => char::from(b'A' + index as u8).to_string().repeat(measure(cluster)),
        None => cluster.into(),
    };
    text.graphemes(true).map(stand_in).collect()
}

impl Opinionated {
    fn process(&mut self, output: &[u8]) {
        self.0.process(stand_ins(str::from_utf8(output).unwrap(), self.1).as_bytes());
    }

    /// All the text, and that before the cursor, without the blanks at the ends of rows.
    fn text(&self) -> [String; 2] {
        let (screen, (row, column)) = (self.0.screen(), self.0.screen().cursor_position());
        [screen.contents(), screen.contents_between(0, 0, row, column)].map(|text| text.replace([' ', '\n'], ""))
    }
}

proptest! {
    #![proptest_config(crate::properties::config())]

    #[test]
    fn the_drawing_is_right_however_the_terminal_counts(
        bursts in prop::collection::vec(prop::collection::vec(prop_oneof![
            prop::sample::select(&DOUBTFUL[..]),
            prop::sample::select(&["a", "word", "日本", "^A", "^E", "^B", "^B", "^F", "^H", "^D", "^K", "^Y", "^T", "M-7x", "M-9^B"][..]),
        ], 1..4), 1..25),
        columns in 9..30u16,
        prompt in prop::sample::select(&["$", "\x1b[32m👍🏽>\x1b[m", "top⚠️\n>"][..]),
    ) {
        let (history, mut editor) = (History::default(), Editor::new(200).unwrap());
        let parsed = Prompt::parse(prompt.as_bytes(), PromptSyntax::default(), &Encoding::Utf8);
        let prompt = prompt.replace("\x1b[32m", "").replace("\x1b[m", "").replace('\n', "");
        let mut screen = Screen::default();
        screen.resize(Size { columns: columns.into(), rows: 99 });
        let mut terminals = MEASURES.map(|measure| Opinionated(vt100::Parser::new(99, columns, 0), measure));
        for burst in bursts {
            keys(&burst.concat()).into_iter().for_each(|byte| editor.bindings().push(byte));
            while editor.advance(&history).is_some() {}
            let (changed_from, mut output) = (editor.buffer_mut().take_changed_from(), Vec::new());
            let (text, cursor) = (editor.buffer().text(), editor.buffer().cursor());
            screen.draw(&Scene::bare(&parsed, text, cursor, &Encoding::Utf8), changed_from, &mut output);
            for terminal in &mut terminals {
                terminal.process(&output);
                let shown = |text: &[u8]| stand_ins(&format!("{prompt}{}", str::from_utf8(text).unwrap()), terminal.1);
                prop_assert_eq!(terminal.text(), [shown(text), shown(&text[..cursor])], "{}", output.escape_ascii());
            }
        }
    }
}

#[test]
fn after_an_emoji_in_the_prompt_keys_cost_what_they_did() {
    let mut pty = editor(&["prompt=🚀 "]).start();
    pty.press("abc").shows_text("abc");
    for (keys, sent) in [("d", "d"), ("^B", "\x08"), ("X", "Xd\x08")] {
        let before = pty.output.len();
        pty.press(keys).wait_until(sent, |pty| pty.output[before..] == *sent.as_bytes());
    }
}

#[test]
fn in_tmux_and_screen_the_prompt_survives_and_edits_land_where_they_should() {
    for terminal in Multiplexer::each(&format!("exec {} 2>reports", built("ctests/editor").display()), 40, 20) {
        // They keep clusters in their own ways, so this looks at the ASCII around each.
        let shows = |expected: &str| terminal.shows_ascii(expected);
        for cluster in DOUBTFUL {
            shows("$");
            terminal.send(&format!("a{cluster}b"));
            shows("$ ab");
            // Each step must show, since screen drops a paste that the next one overtakes.
            for (keys, line) in [("^AX", "$ Xab"), ("^EY", "$ XabY"), ("^B^BZ", "$ XaZbY"), ("^B^HW", "$ XaWZbY")] {
                terminal.send(keys);
                shows(line);
            }
            terminal.send(&format!("^U{}^AX", format!("{cluster}o").repeat(30)));
            shows(&format!("$ X{}", "o".repeat(30)));
            terminal.send("^Uend");
            shows("$ end");
            terminal.send("^U");
        }
    }
}
