//! Histories that are too long for the program's buffer, or to be read in one slice.

use crate::harness::*;
use crate::history_copies::recalls;
use crate::history_rules::{OLD, Shared};
use std::fs;

#[test]
fn a_file_that_is_read_in_slices_gives_each_entry_once_and_whole() {
    // One entry is longer than two slices.
    let rows = |number: usize| if number == 700 { 3000 } else { 1 + number % 3 };
    let entry = |number: usize| {
        let row = |row: usize| format!("# 20200101000000 {}0\n{number} {row:080}\n", if row > 0 { " " } else { "" });
        String::from_iter((0..rows(number)).map(row))
    };
    let (shared, contents) = (Shared::new(), String::from_iter((0..2000).map(entry)));
    fs::write(shared.path("kept"), &contents).unwrap();
    let mut pty = shared.keeping(&["history=1000000", "save=saved"]).start();
    assert!(pty.press("^D").exit_status().success());
    assert!(fs::read_to_string(pty.path("saved")).unwrap() == contents);
}

#[test]
fn a_bad_line_in_a_late_slice_is_named_by_its_number_in_the_file() {
    let shared = Shared::new();
    let entries = format!("{OLD}a good line\n").repeat(10_000);
    fs::write(shared.journal(), format!("{entries}# damaged\nline\n{OLD}last\n")).unwrap();
    let mut pty = shared.launch(&[]).start();
    assert_eq!([pty.enter("^P"), pty.enter("")], ["last", ""]);
    pty.shows_text(&format!("{}:20001: The header is damaged", shared.journal().display()));
}

#[test]
fn the_programs_buffer_is_filled_although_most_of_the_file_is_repeats() {
    let shared = Shared::new();
    let repeats = format!("{OLD}ls\n{OLD}pwd\n").repeat(10_000);
    fs::write(shared.journal(), format!("{OLD}oldest\n{repeats}")).unwrap();
    let mut pty = shared.launch(&["history=64"]).teclarc("set history-size program").start();
    assert_eq!(pty.enter("M-<"), "oldest");
}

#[test]
fn what_the_program_appends_after_loading_follows_all_of_its_file() {
    let file = String::from_iter((0..1500).map(|number| format!("old {number}\n")));
    let launch = editor(&["history=32", "load=own", "add=appended"]).env("TECLA_PRESET", "modern");
    let mut pty = launch.file("own", file).start();
    for (keys, entry) in
        [("^P", "appended"), ("^P", "old 1499"), ("M-700^P", "old 799"), ("M-<", "old 0"), ("M-1500^N", "appended")]
    {
        pty.press(keys).shows_last(&format!("$ {entry}"));
    }
}

#[test]
fn a_loaded_line_that_is_longer_than_the_buffer_cannot_be_recalled() {
    let long = "x".repeat(70);
    let launch = editor(&["history=64", "load=own"]).env("TECLA_PRESET", "readline");
    let mut pty = launch.file("own", format!("{long}\none\n{long}\ntwo\n{long}\n")).start();
    recalls(&mut pty, &["two", "one"]);
    assert_eq!([pty.enter(&long), pty.enter("three")], [&long, "three"]);
    recalls(&mut pty, &["three", "two", "one"]);
}

#[test]
fn with_no_size_of_the_users_an_entry_goes_with_its_line() {
    let mut pty = editor(&["history=32"]).env("TECLA_PRESET", "readline").start();
    for line in ["one", "two", "three"] {
        pty.enter(line);
    }
    recalls(&mut pty, &["three", "two"]);
}

#[test]
fn a_line_whose_entry_is_out_of_reach_is_forgotten_with_its_equal() {
    let mut pty = Shared::new().launch(&[]).teclarc("set history-size 2\nset persistent-history off").start();
    for line in ["secret", "other", "secret", "^P^X^K", "%history"] {
        pty.enter(line);
    }
    assert_eq!([pty.report(), pty.report()], ["history other", "history %history"]);
}
