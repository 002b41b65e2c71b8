//! The edges of the features that neither libtecla nor readline has, as tecla(7) describes them.

use crate::corners::rings;
use crate::harness::*;

fn modern(teclarc: &str) -> Launch {
    editor(&["add=one more line", "add=ls -l /usr/lib", "add=a line, foo.bar"])
        .teclarc(format!("preset modern\nset persistent-history off\n{teclarc}"))
}

/// Each case has lines of a teclarc, keys, and the line that they leave. The keys end by typing `|` at the cursor.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (teclarc, keys, line) in cases {
        assert_eq!(modern(teclarc).start().enter(keys), *line, "{keys:?} with {teclarc:?}");
    }
}

#[test]
fn a_suggestion_is_taken_only_by_moving_right_at_the_end_of_typed_text() {
    check(&[
        ("", "lM-b|", "|l"),
        ("", "l^B^F|", "l|"),
        ("", "l^N^E|", "l|"),
        ("", "l^F^UlM-f|", "ls|"),
        ("edit-mode vi", "l^[$a|", "l|"),
    ]);
}

#[test]
fn a_suggestion_follows_the_history_as_it_changes() {
    let mut pty = modern("").start();
    pty.press("l").shows_last("$ ls -l /usr/lib");
    assert_eq!([pty.enter("ast"), pty.enter("l^E")], ["last", "last"]);
    pty.press("l").shows_last("$ last").press("^X^K").shows_last("$ ls -l /usr/lib");
}

#[test]
fn under_libteclas_preset_a_step_of_undo_is_a_typed_word() {
    for (keys, line) in [("ab^_", ""), ("one two three^_", "one two "), ("one twoM-2^_", ""), ("abM-.é^_", "abold")] {
        assert_eq!(editor(&["add=old"]).start().enter(keys), line, "{keys}");
    }
}

#[test]
fn a_setting_that_is_off_takes_its_keys_away() {
    check(&[
        ("set multi-row off", "aM-\r|", "a|"),
        ("edit-mode vi\nset text-objects off", "one two^[diwi|", "one tw|o"),
        ("edit-mode vi\nset text-objects off", "one two^[dawi|", "one tw|o"),
        ("bind ^O vi-visual-line", "^O^P|", "a line, foo.bar|"),
    ]);
    modern("set search-words off").start().press("^Rlib ls").shows_text("(failed reverse-i-search)`lib ls'");
}

#[test]
fn a_search_is_repeated_by_its_key_and_ended_by_others() {
    check(&[
        ("", "^Rmore\nM->^R^R^E|", "one more line|"),
        ("", "^R^R^E|", "a line, foo.bar|"),
        ("", "^Rmore^G^Rline^R^E|", "one more line|"),
        ("bind ^O reverse-search-history\nbind ^R kill-line", "^Oline^R^E|", "one more line|"),
        ("edit-mode vi", "x^[^Rfoo^[i|", "a line, |foo.bar"),
    ]);
}

#[test]
fn each_word_of_a_search_is_marked() {
    let mut pty = modern("set search-list off").start();
    pty.press("^Rline one").shows_last("(reverse-i-search)`line one': one more line");
    let is_marked = |pty: &Pty, column: u16| {
        let cell = pty.screen().cell(0, column).unwrap();
        cell.underline() || cell.inverse() || cell.bold()
    };
    pty.wait_until("the marks", |pty| [30, 34, 39].map(|column| is_marked(pty, column)) == [true, false, true]);
}

#[test]
fn forgetting_the_last_match_selects_the_one_before() {
    let mut pty = modern("").start();
    pty.press("^Rline^R").shows_text("': one more line").press("^X^K").shows_text("': a line, foo.bar");
    assert_eq!(pty.enter("^X^K^H^H^H^H^G"), "");
}

#[test]
fn the_list_has_our_entries_and_the_files_by_their_age() {
    let launch = editor(&[]).env("TECLA_PRESET", "modern");
    let mut pty = launch.file(".local/state/tecla/editor.history", "# 20200101000000 0\nmake old\n").start();
    assert_eq!([pty.enter("make new"), pty.enter("^Rmake")], ["make new", "make new"]);
}

#[test]
fn the_bell_tells_of_a_key_that_could_do_nothing() {
    assert!(rings(modern(""), "^Rzz^G"));
    assert!(rings(modern(""), "^R^X^K^G"));
    assert!(!rings(modern(""), "^Rline^X^K^G"));
}

fn with_menu(teclarc: &str) -> Pty {
    modern(teclarc).args(&["words=alpha,alpine"]).start()
}

#[test]
fn the_menu_has_the_arrows_and_escape_only_with_menu_keys() {
    assert_eq!(with_menu("set menu-keys off").enter("al\t\tM-[D|"), "alph|a");
    with_menu("").press("al\t\t").shows_text("$ alpha").press("^[").shows(&["$ al"], (0, 4));
    let mut pty = with_menu("edit-mode vi\nset menu-keys off");
    pty.press("al\t\t").shows_text("$ alpha").press("^[").shows(&["$ alpha"], (0, 6));
    assert_eq!(with_menu("edit-mode vi").enter("al\t\t^[i|"), "alph|a");
}

#[test]
fn the_menu_outlasts_a_report_of_the_terminals_and_puts_the_cursor_back() {
    assert_eq!(with_menu("").enter("al\t\tM-[I\t|"), "alpine|");
    assert_eq!(with_menu("").enter("say al\t\t^G|"), "say al|");
}

#[test]
fn completing_in_command_mode_takes_the_character_at_the_cursor() {
    assert_eq!(with_menu("edit-mode vi").enter("alph^[\\|"), "alpha |");
    let mut pty = modern("edit-mode vi").start();
    let home = pty.path("").components().as_path().display().to_string();
    assert_eq!([pty.enter("cd ~^[&|"), pty.enter("cd x^[&|")], [format!("cd {home}|"), "cd |x".into()]);
}

#[test]
fn a_completion_in_mid_line_adds_no_second_slash_or_space() {
    let cases = [("di/x^B^B\t|", "dir|/x"), ("dix^B\t|", "dir/|x"), ("fi x^B^B\t|", "file| x"), ("fi\t|", "file |")];
    for (keys, line) in cases {
        let launch = editor(&[]).env("TECLA_PRESET", "readline").files(&["dir/x", "file"]);
        assert_eq!(launch.start().enter(keys), line, "{keys}");
    }
}

#[test]
fn a_hidden_line_is_not_completed_by_the_menu() {
    let launch = modern("bind ^I menu-complete").args(&["words=alpha,alpine", "echo=0"]);
    assert_eq!(launch.start().enter("al\t"), "al\t");
}

#[test]
fn a_paste_ends_the_selection() {
    let after = |keys: &str| {
        modern("edit-mode vi\nbind M-v vi-visual").start().enter(&format!("one two^[0{keys}{}x", pasted("X")))
    };
    assert_eq!(after("vw"), after("w"));
}

#[test]
fn the_end_of_a_stalled_paste_is_shown_from_the_start_of_a_row() {
    let mut pty = modern("").size(80, 9).start();
    pty.send("\x1b[200~r1\rr2\rr3\rr4\rr5\rr6").shows_text("r6");
    assert!(pty.view().rows.ends_with(&["$ r3", "  r4", "  r5", "  r6"].map(String::from)), "{:?}", pty.view());
}

#[test]
fn a_screen_row_is_as_long_as_the_screen_is_wide() {
    let mut pty = modern("bind ^O previous-screen-line").size(20, 24).start();
    assert_eq!(pty.enter("0123456789abcdefghijklmno^O|"), "01234|56789abcdefghijklmno");
}

#[test]
fn a_mark_lasts_only_as_long_as_its_entry() {
    let mut pty = modern("edit-mode vi").start();
    assert_eq!([pty.enter("one two^[0ma"), pty.enter("one two^[`ai|")], ["one two", "one tw|o"]);
}

#[test]
fn the_bracket_before_the_cursor_is_matched_only_if_it_closes() {
    let is_marked = |pty: &Pty| pty.screen().cell(0, 2).unwrap().inverse();
    let mut pty = modern("edit-mode vi").start();
    pty.press("(x)").wait_until("the mark", |pty| is_marked(pty));
    pty.press("y^[").shows(&["$ (x)y"], (0, 5)).wait_until("no mark", |pty| !is_marked(pty));
}

#[test]
fn only_vims_join_puts_two_spaces_after_a_sentence() {
    for text in ["one.\ntwo", "one. \ntwo"] {
        check(&[("edit-mode vi\nset vim-commands off", &format!("{}^[kJ", pasted(text)), "one. two")]);
    }
}

#[test]
fn a_key_that_the_user_has_bound_keeps_its_meaning_among_vims() {
    check(&[("edit-mode vi\nbind M-Y vi-yank-to-end", "one two^[bY0Pa|", "two|one two")]);
}

#[test]
fn a_full_line_takes_no_half_of_a_character() {
    // The line has room for ten bytes.
    let cases =
        [("123456789e\u{301}\u{302}", "123456789"), ("123456789e\u{301}x", "123456789x"), ("123M-9é", "123ééé")];
    for (keys, line) in cases {
        let report = editor(&["limit=10"]).start().press(&format!("{keys}\r")).report();
        assert_eq!(report.trim_end(), format!("line {line}"), "{keys}");
    }
}

#[test]
fn rows_that_make_too_long_a_line_are_refused() {
    let mut pty = extended_editor(&["multiline", "limit=10"]).env("TECLA_PRESET", "modern").start();
    pty.press(&format!("{}\r", pasted("1234567\n1234567;"))).shows_text("These rows make one line");
    assert!(pty.reports.is_empty());
}

#[test]
fn a_question_is_answered_by_the_text_that_a_paste_has_left() {
    let mut pty = modern("set paste-enters on").start();
    assert_eq!(pty.press(&pasted("%query\nnext")).line(), "%query");
    assert_eq!([pty.report(), pty.enter("")], ["key n", "ext"]);
}

#[test]
fn cancelling_the_menu_puts_back_a_word_that_the_matches_replaced() {
    assert_eq!(modern("").files(&["Alpha", "Alpine"]).start().enter("say al\t\t^G|"), "say al|");
}

#[test]
fn a_long_common_start_of_the_matches_is_shown_as_dots() {
    for (length, row) in [(3, "...a  ...b"), (4, "longa  longb")] {
        let inputrc = format!("set completion-prefix-display-length {length}");
        let launch = editor(&[]).env("TECLA_PRESET", "readline").file(".inputrc", inputrc);
        launch.files(&["longa", "longb"]).start().press("loM-?").shows_text(row);
    }
}

#[test]
fn under_libteclas_preset_a_newline_in_a_search_enters_the_match() {
    assert_eq!(editor(&["add=one", "add=two"]).start().press("^Ron\n").line(), "one");
}
