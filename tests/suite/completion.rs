//! Completion as the user sees it.

use crate::harness::*;

#[test]
fn file_names_are_completed_and_listed_on_both() {
    let mut pty = editor(&[]).files(&["alpha", "alpine", "a b", "dir/file"]).size(30, 10).start();
    pty.press("cat al\t").shows(&["$ cat al", "alpha   alpine", "$ cat alp"], (2, 9));
    assert_eq!(pty.enter("h\ta\\ \td\t\t"), "cat alpha a\\ b dir/file ");
    pty.press("^Lnowhere/\t").shows(&["$ nowhere/", "Can't open directory: nowhere", "$ nowhere/"], (2, 10));
}

#[test]
fn a_file_name_cannot_command_the_terminal() {
    let mut pty = editor(&[]).files(&["x\x1b[2Ja", "x\x1b[2Jb"]).start();
    pty.press("x\t").shows(&["$ x", r"x^[\[2Ja  x^[\[2Jb", r"$ x^[\[2J"], (2, 9));
    assert_eq!(pty.enter("a\t"), "x\x1b\\[2Ja ");
}

#[test]
fn a_hidden_line_is_completed_without_a_list_on_both() {
    let mut pty = editor(&["echo=0"]).files(&["alpha", "alpine"]).start();
    assert_eq!(pty.enter("al\t"), "alp");
    assert!(pty.press("^D").exit_status().success() && !pty.wrote("al"));
}

#[test]
fn a_long_list_comes_a_screen_at_a_time_and_asks_nothing() {
    let names: Vec<String> = (10..20).map(|number| format!("file{number}")).collect();
    let mut pty = editor(&[]).files(&names).size(31, 4).start();
    pty.press("file1\t").shows(
        &["file10  file12  file14", "file11  file13  file15", "(4 more: press the key again)", "$ file1"],
        (3, 7),
    );
    pty.press("\t").shows(&["$ file1", "file16  file18", "file17  file19", "$ file1"], (3, 7));
    assert_eq!(pty.enter("\t9\t"), "file19 ");
}

fn is_marked(pty: &Pty, row: u16, column: u16) -> bool {
    pty.screen().cell(row, column).unwrap().inverse()
}

#[test]
fn the_menu_is_walked_with_tab_and_shift_tab() {
    for mode in ["normal", "server"] {
        let mut pty = editor(&[mode, "words=café,cafés,cafè"]).teclarc("set completion-menu on").start();
        let menu = "cafè   café   cafés";
        pty.press("c\t").shows(&["$ caf", menu], (0, 5));
        pty.press("\t\t").shows(&["$ café", menu], (0, 6));
        assert!(is_marked(&pty, 1, 7) && !is_marked(&pty, 1, 0));
        pty.press("M-[ZM-[Z").shows(&["$ cafés", menu], (0, 7));
        assert!(is_marked(&pty, 1, 14) && !is_marked(&pty, 1, 7));
        pty.press("^G").shows(&["$ c"], (0, 3));
        pty.press("af\t!").shows(&["$ cafè!"], (0, 7));
        pty.press("^Uc\t\t").shows(&["$ cafè", menu], (0, 6));
        assert_eq!(pty.enter(""), "cafè");
        pty.shows(&["$ cafè", "$"], (1, 2));
    }
}

#[test]
fn a_long_menu_is_paged() {
    let mut pty =
        editor(&["words=a1,a2,a3,a4,a5,a6,a7,a8,a9,aa"]).teclarc("set completion-menu on").size(14, 6).start();
    pty.press("a\t").shows(&["$ a1", "a1  a3  a5", "a2  a4  a6", "(1-6 of 10)"], (0, 4));
    pty.press("M-[Z").shows(&["$ aa", "a7  a9", "a8  aa", "(7-10 of 10)"], (0, 4));
}
