//! Searching the history under `modern`, and readline's searches.

use crate::harness::*;
use crate::modern::in_both_modes;

const LINES: [&str; 5] = ["curl -s example", "hello world", "an example curl", "make", "hello world"];

fn with_history(preset: &str) -> Launch {
    editor(&[]).args(&LINES.map(|line| format!("add={line}"))).env("TECLA_PRESET", preset)
}

#[test]
fn the_best_matches_are_listed_once_each_with_their_age_and_the_keys_move_among_them() {
    in_both_modes(
        || with_history("modern"),
        |pty| {
            let list = ["now hello world", "now an example curl", "now curl -s example"];
            let shows = |pty: &mut Pty, selected: usize, column| {
                let line = format!("(reverse-i-search)`l': {}", &list[selected][4..]);
                pty.shows(&[&line, list[0], list[1], list[2]], (0, column));
                assert_eq!(
                    [1, 2, 3].map(|row| pty.screen().cell(row, 4).unwrap().inverse()),
                    [0, 1, 2].map(|row| row == selected)
                );
            };
            shows(pty.press("^Rl"), 0, 32);
            assert!(pty.screen().cell(1, 13).unwrap().underline() && !pty.screen().cell(1, 12).unwrap().underline());
            shows(pty.press("^R"), 1, 37);
            shows(pty.press(DOWN).press(DOWN), 2, 36);
            shows(pty.press("^S"), 1, 37);
            shows(pty.press(UP), 0, 32);
            assert_eq!(pty.enter("^R^E!"), "an example curl!");
            pty.shows(&["$ an example curl!", "$"], (1, 2));
        },
    );
}

#[test]
fn the_list_fits_any_screen() {
    with_history("modern")
        .size(40, 2)
        .start()
        .press("^Rl^R")
        .shows(&["(reverse-i-search)`l': an example curl"], (0, 37));
    let page = ["(reverse-i-search)`l': curl -s example", "now curl -s example"];
    with_history("modern").size(40, 5).start().press("^Rl^R^R").shows(&page, (0, 36));
    let far = format!("add={} needle", "x".repeat(50));
    editor(&[&far])
        .env("TECLA_PRESET", "modern")
        .size(24, 9)
        .start()
        .press("^Rneedle")
        .shows_text("now ...xxxxx needle");
}

#[test]
fn the_text_as_typed_comes_before_its_words_in_any_order() {
    let mut pty = with_history("modern").start();
    assert_eq!([pty.enter("^Rexample curl^R"), pty.enter("^Rexample curl")], ["curl -s example", "an example curl"]);
    let mut pty = with_history("modern").teclarc("set search-words off\nset search-list off").start();
    pty.press("^Rexample curl^R").shows(&["(failed reverse-i-search)`example curl': an example curl"], (0, 44));
}

#[test]
fn a_paste_goes_into_the_search() {
    for (teclarc, keys) in
        [("", "^R"), ("preset readline", "^R"), ("preset modern", "^R"), ("preset modern\nedit-mode vi", "^R")]
    {
        in_both_modes(
            || with_history("").teclarc(teclarc),
            |pty| assert_eq!(pty.enter(&format!("{keys}w{}l", pasted("or"))), "hello world"),
        );
    }
}

#[test]
fn readlines_searches_for_a_substring_and_from_the_start_and_its_kept_point() {
    let inputrc =
        "C-p: history-substring-search-backward\nC-n: history-substring-search-forward\nset history-preserve-point on";
    let launch = || with_history("readline").file(".inputrc", inputrc);
    assert_eq!(launch().start().enter("curl^P^P^N"), "an example curl");
    assert_eq!(launch().start().enter(&format!("abcdefg^B^B{UP}{UP}{UP}|")), "an ex|ample curl");
    assert_eq!(with_history("readline").teclarc("edit-mode vi").start().enter("^[/^^curl\r"), "curl -s example");
}
