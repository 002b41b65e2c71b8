//! Configuration files.

use crate::harness::*;

#[test]
fn every_key_notation_is_understood_on_both() {
    let notations = [
        ("^O", "^O"),
        ("C-o", "^O"),
        ("M-x", "M-x"),
        (r"\Ex", "M-x"),
        (r"\033x", "M-x"),
        ("M-C-o", "M-^O"),
        (r"\t", "\t"),
        (r"M-\ ", "M- "),
        ("up", UP),
        ("up", "M-OA"),
    ];
    for (notation, keys) in notations {
        let mut pty = editor(&[]).teclarc(format!("# comment\nbind {notation} beginning-of-line # more\n")).start();
        assert_eq!(pty.enter(&format!("b{keys}a")), "ab", "{notation}");
    }
}

#[test]
fn printable_sequences_and_the_manuals_example_work() {
    let teclarc = "bind jk beginning-of-line\nbind é end-of-line\nbind ^\\ yank\nbind ^A\nbind up \\\n history-search-backwards\nbind down history-search-forwards\nbind ^R redisplay";
    let mut pty = editor(&["add=ls one", "add=ls two", "add=cd"]).teclarc(teclarc).start();
    assert_eq!(pty.enter("jbjkaé^A^Rè"), "ajbè");
    assert_eq!(pty.enter(&format!("ls{UP}{UP}{DOWN}")), "ls two");
    pty.shows(&["$ ajbè", "$ ls two", "$"], (2, 2));
}

#[test]
fn the_user_outranks_the_program_which_outranks_the_terminal_on_both() {
    let launch = editor(&["app-file=app", "config=bind ^O kill-line\nbind ^G kill-line\nbind ^V beginning-of-line"]);
    let mut pty = launch.file("app", "bind ^G end-of-line\n").teclarc("bind ^O cursor-right\n").start();
    assert_eq!(pty.enter("ab^V^O1^G2"), "a1b2");
}

#[test]
fn the_programs_keys_outlast_a_change_of_mode_unless_they_clash() {
    let mut pty = editor(&["config=bind ^O beginning-of-line\nbind M-x end-of-line"]).teclarc("edit-mode vi").start();
    assert_eq!(pty.enter("abc^O^[x"), "bc");
}

#[test]
fn a_bad_line_is_named_and_the_rest_applies() {
    let teclarc = "bnid ^A yank\nbind ^O kill-lin\n\nset sugestions on\nset suggestions maybe\nedit-mode ed\nbind ^X yank\nbind\nbind ^G \x1b[2J\nbind ^T beginning-of-line\n";
    let mut pty = editor(&["app-file=rc", "config="]).file("rc", teclarc).size(100, 24).start();
    let complaints = [
        "rc:1: Unknown command \"bnid\"; did you mean \"bind\"?",
        "rc:2: Unknown action \"kill-lin\"; did you mean \"kill-line\"?",
        "rc:4: Unknown setting \"sugestions\"; did you mean \"suggestions\"?",
        "rc:5: A setting is \"on\" or \"off\", not \"maybe\"",
        "rc:6: The edit mode is emacs, vi or none, not \"ed\"",
        "rc:7: Cannot bind ^X: it is the start of ^X^F, which is bound",
        "rc:8: Wrong number of arguments; expected \"bind KEYS [ACTION]\"",
        "rc:9: Unknown action \"^[[2J\"",
        "$",
    ];
    assert_eq!(pty.shows(&complaints, (8, 2)).enter("b^Ta"), "ab");
}

#[test]
fn editors_may_save_the_file_their_own_way() {
    let clean = "# é\nnobeep\nbind ^O beginning-of-line\n";
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{}", clean.replace('\n', "\r\n")).encode_utf16().flat_map(order).collect()
    };
    let variants: [Vec<u8>; 9] = [
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        format!("\u{feff}{}", clean.trim_end()).into(),
        clean.replace(' ', "\t").replace('\n', "  \n\n").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.to_uppercase().into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    for variant in variants {
        let mut pty = editor(&[]).teclarc(&variant).start();
        pty.press("b^G^Oa").shows(&["$ ab"], (0, 3));
        assert!(!pty.wrote("\x07"), "{}", variant.escape_ascii());
    }
}
