//! Properties of the parts that do no I/O, on seeded random input.

use crate::harness::{View, keys};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::io::Write;
use tecla::config::{Configurable, teclarc};
use tecla::display::{Prompt, PromptSyntax, Scene, Screen, Size};
use tecla::editor::Editor;
use tecla::history::{Direction, History, Query, load_from, serialise};
use tecla::keys::Origin;
use tecla::text::{Encoding, Needle, Pattern};

const KEYS: &[&str] = &[
    "a", "word ", "(", ")", "é", "日本", "e\u{301}", "\u{301}", "🙂", "^V^A", "^V\t", "^V\n", "M-9x", "M-40y", "^A",
    "^E", "^B", "^F", "M-b", "M-f", "^H", "^D", "^K", "^U", "^Y", "M-d", "M-u", "^T", "^_", "M-i", "^P", "^N", "^Ro",
    "^G", "M-20^B",
];

pub fn config() -> Config {
    Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A terminal, and our idea of it.
struct Display(Screen, vt100::Parser);

impl Display {
    fn new(size: Size) -> Self {
        let mut screen = Screen::default();
        screen.resize(size);
        Self(screen, vt100::Parser::new(size.rows as u16, size.columns as u16, 0))
    }

    fn draw(&mut self, editor: &Editor, history: &History, changed_from: usize) -> View {
        let overlay = editor.overlay(history, self.0.size());
        let prompt = overlay
            .prompt
            .unwrap_or_else(|| Prompt::parse(b"\x1b[1m$\x1b[m ", PromptSyntax::default(), editor.encoding()));
        let bare = Scene::bare(&prompt, editor.buffer().text(), editor.buffer().cursor(), editor.encoding());
        let scene = Scene {
            hint: overlay.suggestion.unwrap_or_default(),
            spans: &overlay.marks,
            multiline: editor.is_multiline(),
            ..bare
        };
        let mut bytes = Vec::new();
        self.0.draw(&scene, changed_from, &mut bytes);
        self.1.process(&bytes);
        View::of(self.1.screen())
    }
}

/// The obvious way to match, which takes exponential time.
fn matches_slowly(pattern: &[u8], text: &[u8]) -> bool {
    match pattern.split_first() {
        None => text.is_empty(),
        Some((b'*', rest)) => (0..=text.len()).any(|skip| matches_slowly(rest, &text[skip..])),
        Some((wanted, rest)) => {
            text.first().is_some_and(|byte| *wanted == b'?' || byte == wanted) && matches_slowly(rest, &text[1..])
        }
    }
}

fn saved(history: &History, comment: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    serialise(history, comment, None, &mut |piece| file.write_all(piece)).unwrap();
    file
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn drawing_by_difference_equals_drawing_afresh(
        bursts in prop::collection::vec(prop::collection::vec(prop::sample::select(KEYS), 1..4), 1..25),
        columns in 3..30usize,
        rows in prop_oneof![2..6usize, Just(300)],
        multiline: bool,
    ) {
        let mut history = History::new(1000).unwrap();
        history.append("a word of old 日本語 (history)".as_bytes(), 0).unwrap();
        let mut editor = Editor::new(200).unwrap();
        editor.buffer_mut().set_encoding(Encoding::Utf8);
        editor.set_multiline(multiline);
        for (_, command) in teclarc::parse(b"set suggestions on\nset match-brackets on", Default::default()) {
            editor.apply(command.unwrap(), Origin::User).unwrap();
        }
        let mut display = Display::new(Size { columns, rows });
        for burst in bursts {
            keys(&burst.concat()).into_iter().for_each(|byte| editor.bindings().push(byte));
            while editor.advance(&history).is_some() {}
            let changed_from = editor.buffer_mut().take_changed_from();
            let seen = display.draw(&editor, &history, changed_from);
            // On a screen tall enough for anything, the window is the rows around the cursor.
            let whole = Display::new(Size { columns, rows: 600 }).draw(&editor, &history, 0);
            let mut window: Vec<String> = whole.rows.into_iter().skip((whole.cursor.0 - seen.cursor.0).into()).take(rows).collect();
            while window.last().is_some_and(String::is_empty) {
                window.pop();
            }
            prop_assert_eq!((seen.rows, seen.cursor.1), (window, whole.cursor.1));
        }
    }

    #[test]
    fn history_survives_a_round_trip(
        lines in prop::collection::vec((prop::collection::vec(prop_oneof![1..=255u8, prop::sample::select(&b"\n\r# ?0"[..])], 0..20), -1..4_000_000_000i64, any::<u32>()), 0..20),
        comment in prop::sample::select(&["#", "//", "", "; "][..]),
    ) {
        let contents = |history: &History| history.entries().iter().map(|entry| (history.text(entry).to_vec(), entry.group)).collect::<Vec<_>>();
        let (mut before, mut after) = (History::new(1 << 16).unwrap(), History::new(1 << 16).unwrap());
        for (line, time, group) in lines {
            before.group = group;
            before.append(&line, time).unwrap();
        }
        let file = saved(&before, comment.as_bytes());
        prop_assert_eq!(load_from(&mut after, &file[..], b"file", comment.as_bytes()), Ok(()));
        prop_assert_eq!(contents(&after), contents(&before));
        prop_assert_eq!(saved(&after, comment.as_bytes()), file);
    }

    #[test]
    fn searching_in_bulk_finds_what_looking_at_each_line_does(seed: u64, needle in "[a-d]{1,7}") {
        static HISTORY: std::sync::OnceLock<History> = std::sync::OnceLock::new();
        let history = HISTORY.get_or_init(|| {
            let (mut history, mut rng) = (History::new(150_000).unwrap(), fastrand::Rng::with_seed(1));
            for _ in 0..20_000 {
                let line: Vec<u8> = (0..rng.usize(1..12)).map(|_| rng.u8(b'a'..=b'd')).collect();
                history.append(&line, 0).unwrap();
            }
            history
        });
        let from = history.entries()[seed as usize % history.entries().len()].id;
        for query in [Query::Prefix(needle.clone().into()), Query::Substring(Needle::new(needle.as_bytes(), &Encoding::Utf8, false))] {
            let slowly = history.entries().iter().rfind(|entry| entry.id < from && query.matches(history.text(entry)));
            prop_assert_eq!(history.find(Some(from), Direction::Older, &query, None).map(|entry| entry.id), slowly.map(|entry| entry.id));
        }
    }

    #[test]
    fn patterns_match_as_the_obvious_way_does(pattern in "[ab*?]{0,7}", text in "[ab]{0,7}") {
        prop_assert_eq!(Pattern::new(pattern.as_bytes(), &Encoding::Utf8).matches(text.as_bytes()), matches_slowly(pattern.as_bytes(), text.as_bytes()));
    }
}
