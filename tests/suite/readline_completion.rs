//! Completion in libreadline.so.8, through tests/compat/readline_completer.c. `make compat` compares it with GNU's.

use crate::harness::*;

const FILES: [&str; 5] = ["alpha", "alpine", "alps/x", "beta", "my dir/a b"];

/// The program, which is built only for Linux.
fn completer(preset: &str, arguments: &[&str]) -> Option<Launch> {
    if !built("").join("readline_completer").exists() {
        not_run("as it is not built for this system: completion in libreadline");
        return None;
    }
    let launch = Launch::new(built("readline_completer")).args(&["interactive=1"]).args(arguments);
    Some(launch.env("LD_LIBRARY_PATH", built("tecla")).env("TECLA_PRESET", preset).files(&FILES))
}

#[test]
fn a_long_list_comes_only_after_a_yes() {
    const QUESTION: &str = "Display all 3 possibilities? (y or n)";
    let Some(launch) = completer("readline", &["query=3"]) else { return };
    let mut pty = launch.start();
    pty.press("alp^I^I").shows(&["% alp", QUESTION], (1, 37));
    pty.press("xn").shows(&["% alp", QUESTION, "% alp"], (2, 5));
    pty.press("M-?y").shows(&["% alp", QUESTION, "% alp", QUESTION, "alpha   alpine  alps/", "% alp"], (5, 5));
}

#[test]
fn a_tall_list_comes_a_page_or_a_row_at_a_time() {
    let Some(launch) = completer("readline", &[]) else { return };
    let mut pty = launch.size(12, 3).start();
    pty.press("M-?").shows(&["alpha", "alpine", "--More--"], (2, 8));
    pty.press("\r").shows(&["alpine", "alps/", "--More--"], (2, 8));
    pty.press(" x").shows(&["beta", "my dir/", "% x"], (2, 3));
    pty.press("^HM-?qz").shows(&["alpha", "alpine", "% z"], (2, 3));
}

#[test]
fn a_name_with_control_characters_is_listed_as_text() {
    let Some(launch) = completer("readline", &[]) else { return };
    launch.files(&["b\x1b[2J\n"]).start().press("bM-?").shows(&["% b", "b^[[2J^J  beta", "% b"], (2, 3));
}

#[test]
fn under_modern_tab_opens_the_menu_with_the_programs_quoting() {
    let Some(launch) = completer("modern", &["quotes=\"", "quoted_in_files= "]) else { return };
    let mut pty = launch.files(&["alps/y z"]).start();
    pty.press("al^I").shows(&["% alp", "alpha   alpine  alps/"], (0, 5));
    pty.press("^I^I").shows(&["% alpine", "alpha   alpine  alps/"], (0, 8));
    pty.press("^G").shows(&["% al"], (0, 4));
    pty.press("ps/^I^I^I").shows(&["% \"alps/y z", "x    y z"], (0, 11));
}

#[test]
fn the_menu_keeps_the_programs_order_and_gives_way_to_its_display_hook() {
    let words = ["entry=words", "word=two", "word=three", "sorts=0"];
    let Some(launch) = completer("modern", &words) else { return };
    launch.start().press("t^I^I").shows_text("two    three").press("\r").shows_text("line <two>");
    let Some(launch) = completer("modern", &words) else { return };
    launch.args(&["display=1"]).start().press("t^I^I").shows_text("display <t> <two> <three>");
}

#[test]
fn under_modern_the_history_has_words_where_no_file_fits() {
    let Some(launch) = completer("modern", &[]) else { return };
    let mut pty = launch.start();
    pty.press("one zebra\r").shows_text("line <one zebra>");
    pty.press("two ze^Ix\r").shows_text("line <two zebra x>");
}

#[test]
fn a_list_goes_under_the_last_row_of_an_entry() {
    let Some(launch) = completer("readline", &[]) else { return };
    let mut pty = launch.start();
    pty.press(&pasted("one\nalp\nthree")).press("M-b^BM-?");
    pty.shows(&["% one", "  alp", "  three", "alpha   alpine  alps/", "% one", "  alp", "  three"], (5, 5));
}

#[test]
fn a_programs_own_key_walks_through_the_menu_that_it_has_opened() {
    let Some(launch) = completer("modern", &[]) else { return };
    launch.start().press("al^T^T^T").shows(&["% alpine", "alpha   alpine  alps/"], (0, 8));
}

#[test]
fn a_hidden_line_lists_nothing() {
    let Some(launch) = completer("modern", &[]) else { return };
    let mut pty = launch.stty("-echo").spawn();
    pty.press("alM-?^N\r").shows_text("line <al");
    assert!(!pty.wrote("alpine"));
}

#[test]
fn a_completer_may_jump_out_of_the_read() {
    let Some(launch) = completer("readline", &["entry=files", "jumps_at=al"]) else { return };
    let mut pty = launch.start();
    pty.press("al^I").shows_text("jumped");
    pty.press("be^Ix\r").shows_text("line <beta x>");
}
