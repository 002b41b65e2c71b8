//! Properties of the parts that do no I/O, on seeded random input.

use crate::harness::{View, keys};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::io::Write;
use tecla_core::config::{Configurable, teclarc};
use tecla_core::display::{Prompt, PromptSyntax, Scene, Screen, Size};
use tecla_core::editor::Editor;
use tecla_core::history::{Direction, Format, History, HistoryBuffer, Link, Query, Record, read_records, serialise};
use tecla_core::keys::Origin;
use tecla_core::text::{Encoding, Needle, Pattern};

const KEYS: &[&str] = &[
    "a",
    "word ",
    "(",
    ")",
    "é",
    "日本",
    "e\u{301}",
    "\u{301}",
    "🙂",
    "^V^A",
    "^V\t",
    "^V\n",
    "M-9x",
    "M-40y",
    "^A",
    "^E",
    "^B",
    "^F",
    "M-b",
    "M-f",
    "^H",
    "^D",
    "^K",
    "^U",
    "^Y",
    "M-d",
    "M-u",
    "^T",
    "^_",
    "M-i",
    "^P",
    "^N",
    "^Ro",
    "^G",
    "M-20^B",
    "some longer text (with words) ",
    "^Ax",
    "^A^D",
    "M-9^B^H",
];

pub fn config() -> Config {
    Config {
        cases: std::env::var("TECLA_CASES").map_or(300, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A terminal, and our idea of it.
struct Display(Screen, vt100::Parser);

impl Display {
    fn new(terminal: &str, size: Size) -> Self {
        let mut screen = Screen::default();
        screen.controls = tecla_core::driver::Capabilities::of(terminal.as_bytes()).controls;
        screen.resize(size);
        Self(screen, vt100::Parser::new(size.rows as u16, size.columns as u16, 0))
    }

    fn draw(&mut self, editor: &Editor, history: &History, changed_from: usize) -> View {
        let overlay = editor.overlay(history, self.0.size(), 0);
        let prompt = overlay
            .prompt
            .unwrap_or_else(|| Prompt::parse(b"\x1b[1m$\x1b[m ", PromptSyntax::default(), editor.encoding()));
        let bare = Scene::bare(&prompt, editor.buffer().text(), editor.buffer().cursor(), editor.encoding());
        let scene = Scene {
            hint: overlay.suggestion.unwrap_or_default(),
            spans: &overlay.marks,
            multiline: editor.buffer().shows_rows(),
            indents: editor.buffer().has_rows(),
            scrolls: !editor.buffer().has_rows(),
            ..bare
        };
        let mut bytes = Vec::new();
        self.0.draw(&scene, changed_from, &mut bytes);
        // The model would obey these even where the terminal does not.
        let shifts = bytes
            .split(|&byte| byte == 0x1b)
            .skip(1)
            .any(|sequence| matches!(sequence.iter().skip(1).find(|byte| !byte.is_ascii_digit()), Some(b'@' | b'P')));
        assert!(!shifts || self.0.controls.delete.is_some());
        self.1.process(&bytes);
        View::of(self.1.screen())
    }
}

impl Display {
    /// How each cell of a row looks.
    fn styles(&self, row: u16) -> Vec<[bool; 3]> {
        let cells = (0..)
            .map_while(|column| self.1.screen().cell(row, column))
            .filter(|cell| !cell.contents().trim().is_empty());
        cells.map(|cell| [cell.bold(), cell.underline(), cell.inverse()]).collect()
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

fn saved(buffer: &HistoryBuffer, comment: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    serialise((buffer, &|_| None), (Format::Libtecla, comment), None, &mut |piece| file.write_all(piece)).unwrap();
    file
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn drawing_by_difference_equals_drawing_afresh(
        bursts in prop::collection::vec(prop::collection::vec(prop::sample::select(KEYS), 1..4), 1..25),
        columns in 3..50usize,
        rows in prop_oneof![2..6usize, Just(300)],
        multiline: bool,
        has_rows: bool,
        terminal in prop::sample::select(&["vt100", "vt102", "vt220", "xterm", "linux", "tmux", "ansi"][..]),
    ) {
        let mut history = History::default();
        history.add(0, 0, "a word of old 日本語 (history)".as_bytes()).unwrap();
        let mut editor = Editor::new(200).unwrap();
        editor.buffer_mut().set_encoding(Encoding::Utf8);
        editor.buffer_mut().set_multiline(multiline);
        for (_, command) in teclarc::parse(b"set suggestions on\nset match-brackets on", Default::default()) {
            editor.apply(command.unwrap(), Origin::User).unwrap();
        }
        editor.settings_mut().set(b"multi-row", if has_rows { "on" } else { "off" }.into(), Origin::User).unwrap();
        editor.begin(b"", None, &history);
        let mut display = Display::new(terminal, Size { columns, rows });
        for burst in bursts {
            keys(&burst.concat()).into_iter().for_each(|byte| editor.bindings().push(byte));
            while editor.advance(&history).is_some() {}
            let changed_from = editor.buffer_mut().take_changed_from();
            let seen = display.draw(&editor, &history, changed_from);
            // On a screen tall enough for anything, the window is the rows around the cursor.
            let mut tall = Display::new(terminal, Size { columns, rows: 600 });
            let whole = tall.draw(&editor, &history, 0);
            prop_assert_eq!(display.styles(seen.cursor.0), tall.styles(whole.cursor.0));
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
        let contents = |buffer: &HistoryBuffer| buffer.lines().entries_from(0).map(|line| (line.text.to_vec(), line.group)).collect::<Vec<_>>();
        let (mut before, mut after) = (HistoryBuffer::new(1 << 16).unwrap(), HistoryBuffer::new(1 << 16).unwrap());
        for (line, time, group) in lines.into_iter().filter(|(line, ..)| !tecla_core::text::is_blank(line)) {
            before.add(&line, time, group, Link::default()).unwrap();
        }
        let file = saved(&before, comment.as_bytes());
        let mut add = |Record { header, text, .. }: Record| after.add(text, header.time, header.group, Link::default());
        prop_assert_eq!(read_records(&mut &file[..], comment.as_bytes(), Format::Libtecla, &mut add).unwrap(), None);
        prop_assert_eq!(contents(&after), contents(&before));
        prop_assert_eq!(saved(&after, comment.as_bytes()), file);
    }

    #[test]
    fn searching_in_bulk_finds_what_looking_at_each_line_does(from in 0..3000u64, needle in "[a-cAéяЯ ]{1,6}", smart_case: bool) {
        static HISTORY: std::sync::OnceLock<History> = std::sync::OnceLock::new();
        let history = HISTORY.get_or_init(|| {
            let (mut history, mut rng) = (History::default(), fastrand::Rng::with_seed(1));
            for _ in 0..3000 {
                let line: String = (0..rng.usize(1..12)).map(|_| rng.choice("abcABéÉяЯ @".chars().collect::<Vec<_>>()).unwrap()).collect();
                history.add(0, 0, line.as_bytes()).unwrap();
            }
            history
        });
        let each = |text: &str| Needle::new(text.as_bytes(), &Encoding::Utf8, smart_case);
        let words = needle.split_whitespace().map(each).collect();
        for query in [Query::Prefix(needle.clone().into()), Query::Substrings(vec![each(&needle)]), Query::Substrings(words)] {
            let slowly = history.entries_from(0).filter(|entry| entry.id > from && query.matches(entry.text));
            prop_assert!(history.matches(Some(from), Direction::Newer, &query).map(|entry| entry.id).eq(slowly.map(|entry| entry.id)));
        }
    }

    #[test]
    fn patterns_match_as_the_obvious_way_does(pattern in "[ab*?]{0,7}", text in "[ab]{0,7}") {
        prop_assert_eq!(Pattern::new(pattern.as_bytes(), &Encoding::Utf8).matches(text.as_bytes()), matches_slowly(pattern.as_bytes(), text.as_bytes()));
    }
}
