//! Which entries go into a history file, and when.

use crate::harness::*;
use crate::history_copies::recalls;
use crate::history_rules::{OLD, Shared, forget_newest, run};
use rustix::process::{Pid, Resource, Rlimit, prlimit};
use std::fs;

/// While it is, each of the program's writes to a file fails.
pub fn set_disk_full(pty: &Pty, is_full: bool) {
    let limit = Rlimit { current: is_full.then_some(0), maximum: None };
    prlimit(Pid::from_raw(pty.pid() as i32), Resource::Fsize, limit).unwrap();
}

fn numbered(count: usize) -> String {
    String::from_iter((0..count).map(|number| format!("{OLD}old {number}\n")))
}

#[test]
fn an_entry_that_could_not_be_written_is_tried_again_when_the_editor_is_deleted() {
    let shared = Shared::new();
    let mut pty = shared.launch(&[]).start();
    set_disk_full(&pty, true);
    pty.enter("owed");
    pty.shows_text(&format!("Cannot keep the history in {}", shared.journal().display()));
    set_disk_full(&pty, false);
    assert!(pty.press("^D").exit_status().success());
    assert_eq!(shared.journal_rows(), ["owed"]);
}

#[test]
fn what_happens_while_the_disk_is_full_reaches_the_file_in_its_order() {
    let cases: [(&[&str], &[&str]); 3] = [
        (&["secret", "^P^X^K"], &["kept", "last", "next"]),
        (&["secret", "%clear", ""], &["next"]),
        (&["^Rkept^X^K^G", "kept"], &["last", "kept", "next"]),
    ];
    for (lines, rows) in cases {
        let shared = Shared::new();
        let mut pty = shared.launch(&[]).start();
        assert_eq!([pty.enter("kept"), pty.enter("last")], ["kept", "last"]);
        set_disk_full(&pty, true);
        for line in lines {
            pty.enter(line);
        }
        set_disk_full(&pty, false);
        pty.enter("next");
        assert_eq!(shared.journal_rows(), rows, "{lines:?}");
    }
}

#[test]
fn settings_that_are_read_again_hold_for_the_file() {
    let cases: [(&str, &[&str]); 3] = [
        ("set persistent-history off", &["one", "two"]),
        ("set history-size 0", &["one", "two"]),
        ("set history-size 2", &["two", "three"]),
    ];
    for (setting, rows) in cases {
        let shared = Shared::new();
        let mut pty = shared.launch(&[]).start();
        assert_eq!([pty.enter("one"), pty.enter("two")], ["one", "two"]);
        fs::write(pty.path(".teclarc"), setting).unwrap();
        assert_eq!([pty.enter("^X^R"), pty.enter("three")], ["", "three"]);
        assert_eq!(shared.journal_rows(), rows, "{setting}");
    }
}

#[test]
fn a_hidden_line_that_the_program_appends_is_not_written() {
    let shared = Shared::new();
    let mut pty = shared.launch(&["append", "echo=01", "add=appended"]).start();
    assert_eq!([pty.enter("password"), pty.enter("shown")], ["password", "shown"]);
    assert_eq!(pty.enter(""), "");
    assert_eq!(shared.journal_rows(), ["shown"]);
}

#[test]
fn a_repeat_takes_the_place_of_its_equal_only_if_the_program_asks() {
    for (flags, entries) in [("flags=0", &["pwd", "ls", "make", "ls"][..]), ("flags=4", &["pwd", "ls", "make"])] {
        let shared = Shared::new();
        let mut pty = shared.keeping(&[flags]).start();
        for line in ["ls", "make", "ls", "pwd"] {
            pty.enter(line);
        }
        recalls(&mut pty, entries);
    }
}

#[test]
fn the_files_last_entry_is_not_written_again_however_long_it_or_the_one_before_is() {
    let (long, rows) = ("x".repeat(20_000), ["row"; 300].join("\n"));
    for (before, entry) in [("short", rows.as_str()), (&long, "ls")] {
        let shared = Shared::new();
        fs::write(shared.journal(), format!("{}{OLD}{before}\n", numbered(10_000))).unwrap();
        let mut pty = shared.launch(&[]).start();
        let count = entry.lines().count();
        run(&mut pty, entry, count);
        run(&mut pty, entry, count);
        assert_eq!(shared.journal_rows().len(), 10_001 + count);
    }
}

#[test]
fn a_repeat_in_another_group_is_written_only_where_the_file_has_groups() {
    for (before, copies) in [(format!("{OLD}ls\n"), 2), ("ls\n".into(), 1)] {
        let shared = Shared::new();
        fs::write(shared.path("kept"), &before).unwrap();
        shared.keeping(&["group=7"]).start().enter("ls");
        assert_eq!(fs::read_to_string(shared.path("kept")).unwrap().matches("ls\n").count(), copies, "{before}");
    }
}

#[test]
fn an_entry_starts_on_a_line_of_its_own() {
    let shared = Shared::new();
    fs::write(shared.path("kept"), "unfinished").unwrap();
    shared.keeping(&[]).start().enter("next");
    assert_eq!(fs::read_to_string(shared.path("kept")).unwrap(), "unfinished\nnext\n");
}

#[test]
fn the_file_is_shortened_once_it_is_an_eighth_past_the_size() {
    let shared = Shared::new();
    fs::write(shared.journal(), numbered(16)).unwrap();
    let mut pty = shared.launch(&[]).teclarc("set history-size 16").start();
    for (line, count) in [("a", 17), ("b", 18), ("c", 16), ("d", 17)] {
        pty.enter(line);
        assert_eq!(shared.journal_rows().len(), count, "after {line}");
    }
}

#[test]
fn the_programs_limit_holds_at_once_after_an_entry_is_forgotten() {
    let shared = Shared::new();
    fs::write(shared.path("kept"), numbered(2000)).unwrap();
    let mut pty = shared.keeping(&["most=2000"]).start();
    forget_newest(&mut pty);
    for (line, oldest) in [("a", "old 0"), ("b", "old 1"), ("c", "old 2")] {
        pty.enter(line);
        assert_eq!(shared.rows("kept")[0], oldest);
    }
}

#[test]
fn a_history_that_is_not_a_regular_file_gets_no_folder_of_rows() {
    let mut pty = extended_editor(&["keep=.control", "handle=10"]).env("TECLA_PRESET", "modern").with_fifo().start();
    run(&mut pty, "%pause\nlast", 1);
    assert_eq!(pty.report(), "pausing");
    assert!(!pty.path("..control.rows").exists());
}
