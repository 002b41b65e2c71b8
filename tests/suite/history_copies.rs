//! What one running copy sees of a history file while other copies, or other programs, change it.

use crate::harness::*;
use crate::history_rules::{OLD, Shared, forget_newest, run};
use crate::history_writing::set_disk_full;
use rustix::process::Signal;
use std::fs;

/// Presses Up until it has shown these entries, and checks that there is no older one. No line is entered.
#[track_caller]
pub fn recalls(pty: &mut Pty, entries: &[&str]) {
    for entry in entries {
        pty.press("^P").shows_last(&format!("$ {entry}"));
    }
    let oldest = entries.last().unwrap_or(&"");
    pty.press("^P|").shows_last(&format!("$ {oldest}|")).press("^HM->").shows_last("$");
}

#[test]
fn copies_share_a_file_that_the_program_names() {
    let shared = Shared::new();
    fs::write(shared.path("kept"), "old\n").unwrap();
    let mut pty = shared.keeping(&[]).start();
    recalls(&mut pty, &["old"]);
    shared.keeping(&[]).start().enter("theirs");
    recalls(&mut pty, &["theirs", "old"]);
}

#[test]
fn our_own_entries_are_not_read_back_after_another_copys_rewrite() {
    let shared = Shared::new();
    fs::write(shared.journal(), format!("{OLD}old\n{OLD}secret\n")).unwrap();
    let mut pty = shared.launch(&[]).start();
    assert_eq!([pty.enter("one"), pty.enter("two")], ["one", "two"]);
    assert_eq!(shared.launch(&[]).start().enter("^Rsecret^X^K^G"), "");
    recalls(&mut pty, &["two", "one", "old"]);
}

#[test]
fn a_cleared_group_does_not_come_back_when_the_file_is_read_again() {
    let shared = Shared::new();
    fs::write(shared.journal(), format!("{OLD}old\n# 20200101000000 7\nseven\n")).unwrap();
    let mut pty = shared.launch(&[]).start();
    assert_eq!([pty.enter("%clear"), pty.enter("")], ["%clear", ""]);
    forget_newest(&mut shared.launch(&["group=7"]).start());
    assert_eq!(shared.journal_rows(), ["old"]);
    recalls(&mut pty, &[]);
}

#[test]
fn our_record_is_told_from_its_equal_after_another_copys_rewrite() {
    let shared = Shared::new();
    fs::write(shared.path("kept"), "secret\n").unwrap();
    let [mut pty, mut other] = [(); 2].map(|()| shared.keeping(&[]).start());
    assert_eq!([pty.enter("ls"), other.enter("pwd"), other.enter("ls")], ["ls", "pwd", "ls"]);
    assert_eq!(other.enter("^Rsecret^X^K^G"), "");
    assert_eq!([pty.enter("%clear"), pty.enter("")], ["%clear", ""]);
    assert_eq!(fs::read_to_string(shared.path("kept")).unwrap(), "pwd\nls\n");
}

#[test]
fn a_forgotten_entry_may_be_entered_again_by_another_copy() {
    let shared = Shared::new();
    let mut pty = shared.launch(&[]).start();
    pty.enter("again");
    forget_newest(&mut pty);
    assert_eq!([shared.launch(&[]).start().enter("again"), pty.enter("next")], ["again", "next"]);
    assert_eq!(shared.journal_rows(), ["again", "next"]);
}

#[test]
fn a_file_that_is_overwritten_in_place_is_read_afresh() {
    let cases: [(&str, &[&str], &str, &[&str]); 4] = [
        ("one\ntwo\n", &["two", "one"], "six\nten\n", &["ten", "six"]),
        ("one\ntwo\n", &["two", "one"], "first\nsecond\n", &["second", "first"]),
        ("one\ntwo\n", &["two", "one"], "one\n", &["one"]),
        ("", &[], "- cmd: fish\n  when: 1700000000\n", &["fish"]),
    ];
    for (before, old_entries, after, new_entries) in cases {
        let shared = Shared::new();
        fs::write(shared.path("kept"), before).unwrap();
        let mut pty = shared.keeping(&[]).start();
        recalls(&mut pty, old_entries);
        fs::write(shared.path("kept"), after).unwrap();
        recalls(&mut pty, new_entries);
    }
}

#[test]
fn a_file_that_is_replaced_is_read_afresh_although_it_ends_the_same() {
    let (shared, last) = (Shared::new(), "x".repeat(100));
    fs::write(shared.path("kept"), format!("one\n{last}\n")).unwrap();
    let mut pty = shared.keeping(&[]).start();
    recalls(&mut pty, &[&last, "one"]);
    fs::write(shared.path("edited"), format!("two\n{last}\n")).unwrap();
    fs::rename(shared.path("edited"), shared.path("kept")).unwrap();
    recalls(&mut pty, &[&last, "two"]);
}

#[test]
fn a_renamed_program_starts_from_its_old_file_and_copies_it_only_to_write() {
    let shared = Shared::new();
    fs::write(shared.journal(), format!("{OLD}old\n")).unwrap();
    let mut pty = shared.launch(&["name=other"]).start();
    recalls(&mut pty, &["old"]);
    assert!(!shared.path("tecla/other.history").exists());
    pty.enter("new");
    assert_eq!(shared.rows("tecla/other.history"), ["old", "new"]);
    assert_eq!(shared.journal_rows(), ["old"]);
}

#[test]
fn an_entry_goes_on_after_another_host_has_taken_its_first_rows() {
    for rest in [&["last"][..], &["more", "last"]] {
        let shared = Shared::new();
        let mut pty = shared.launch(&["handle=10"]).start();
        run(&mut pty, &format!("%pause\n{}", rest.join("\n")), 1);
        assert_eq!(pty.report(), "pausing");
        fs::remove_dir_all(shared.path("tecla/.editor_rs.history.rows")).unwrap();
        pty.signal(Signal::USR1).report();
        for row in rest {
            assert_eq!(pty.line(), *row);
        }
        assert_eq!(shared.journal_rows(), rest);
    }
}

#[test]
fn a_link_among_the_left_rows_is_not_followed() {
    for is_symbolic in [false, true] {
        let shared = Shared::new();
        let (target, folder) = (shared.path("elsewhere"), shared.path("tecla/.editor_rs.history.rows"));
        fs::write(&target, "1577836800 0\nnot history\n").unwrap();
        fs::create_dir(&folder).unwrap();
        let link = folder.join("h0-1-0-0");
        if is_symbolic {
            std::os::unix::fs::symlink(&target, &link).unwrap();
        } else {
            fs::hard_link(&target, &link).unwrap();
        }
        // The name is another host's, and so counts as abandoned by its age.
        fs::File::open(&target).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        output_of(std::process::Command::new("touch").args(["-h", "-t", "200001010000"]).arg(&link));
        shared.launch(&[]).start().enter("ours");
        assert_eq!(shared.journal_rows(), ["ours"]);
    }
}

#[test]
fn entries_that_were_written_without_the_lock_are_still_known_for_ours() {
    let shared = Shared::new();
    fs::write(shared.path("kept"), "one\ntwo\n").unwrap();
    let holder = fs::File::open(shared.path("kept")).unwrap();
    holder.lock().unwrap();
    let mut pty = shared.keeping(&[]).start();
    assert_eq!([pty.enter("mine"), pty.enter("mine too")], ["mine", "mine too"]);
    recalls(&mut pty, &["mine too", "mine", "two", "one"]);
}

#[test]
fn an_entry_that_is_forgotten_but_still_in_the_file_is_not_read_again() {
    let shared = Shared::new();
    fs::write(shared.path("kept"), "one\nsecret\n").unwrap();
    let mut pty = shared.keeping(&[]).start();
    set_disk_full(&pty, true);
    forget_newest(&mut pty);
    fs::write(shared.path("kept"), "one\nsecret\ntwo\nsecret\n").unwrap();
    recalls(&mut pty, &["two", "one"]);
}

#[test]
fn what_another_copy_has_just_added_is_kept_when_we_forget() {
    let shared = Shared::new();
    let mut pty = shared.launch(&[]).start();
    pty.enter("secret");
    pty.press("^P").shows_last("$ secret");
    shared.launch(&[]).start().enter("theirs");
    assert_eq!(pty.enter("^X^K"), "");
    recalls(&mut pty, &["theirs"]);
}

#[test]
fn a_link_in_place_of_the_folder_of_rows_is_neither_read_nor_written() {
    let shared = Shared::new();
    fs::create_dir(shared.path("elsewhere")).unwrap();
    let rows = shared.path("elsewhere/h0-1-0-0");
    fs::write(&rows, "1577836800 0\nnot history\n").unwrap();
    fs::File::open(&rows).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    std::os::unix::fs::symlink(shared.path("elsewhere"), shared.path("tecla/.editor_rs.history.rows")).unwrap();
    let mut pty = shared.launch(&["handle=10"]).start();
    run(&mut pty, "%pause\nlast", 1);
    assert_eq!(pty.report(), "pausing");
    assert_eq!(fs::read_dir(shared.path("elsewhere")).unwrap().count(), 1);
    pty.signal(Signal::USR1).report();
    assert_eq!(pty.line(), "last");
    assert_eq!(shared.journal_rows(), ["%pause", "last"]);
}
