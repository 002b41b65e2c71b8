//! The keys of tests/corners, and whether the bell rings for others.

use crate::corner_cases::*;
use crate::harness::*;

const HISTORY: [&str; 4] = ["alpha (one two) three", "one more line", "ls -l 'my file' /usr/lib", "a line, foo.bar"];

fn with_history() -> Launch {
    editor(&HISTORY.map(|line| format!("add={line}")).each_ref().map(String::as_str))
}

/// Types the keys and Enter, and checks each of the lines.
#[track_caller]
fn check(launch: Launch, keys: &str, lines: &str) {
    let mut pty = launch.start();
    pty.press(&format!("{keys}\r"));
    for line in lines.split('\n') {
        assert_eq!(pty.line(), line, "{keys:?} should give {lines:?}");
    }
}

#[test]
fn libteclas_keys_give_its_results_on_both() {
    for (teclarc, keys, lines) in LIBTECLA_EMACS {
        check(with_history().teclarc(format!("{teclarc}\n")), &format!("{keys}|"), lines);
    }
    for (teclarc, keys, lines) in LIBTECLA_VI {
        check(with_history().teclarc(format!("edit-mode vi\n{teclarc}\n")), &format!("{keys}i|"), lines);
    }
}

#[test]
fn readlines_keys_give_its_results() {
    for (mode, cases, mark) in [("emacs", READLINE_EMACS, "|"), ("vi", READLINE_VI, "i|")] {
        for (inputrc, keys, lines) in cases {
            let launch = with_history().env("TECLA_PRESET", "readline");
            check(
                launch.file(".inputrc", format!("set editing-mode {mode}\n{inputrc}")),
                &format!("{keys}{mark}"),
                lines,
            );
        }
    }
}

#[test]
fn vims_commands_give_its_results() {
    for (text, keys, lines) in VIM {
        let launch = editor(&[]).teclarc("preset modern\nedit-mode vi\nbind M-v vi-visual\nset persistent-history off");
        check(launch, &format!("{}^[{keys}i|", pasted(text)), lines);
    }
}

/// Whether the keys ring the bell. They must leave the editor inserting, and with nothing pending.
pub fn rings(launch: Launch, keys: &str) -> bool {
    let mut pty = launch.start();
    pty.press(&format!("{keys}done")).shows_text("done").wrote("\x07")
}

#[test]
fn the_bell_rings_where_libteclas_does_on_both() {
    for (keys, is_rung) in [("^Xz", true), ("^B", false), ("M-n", false)] {
        assert_eq!(rings(with_history(), keys), is_rung, "{keys}");
    }
}

#[test]
fn the_bell_rings_where_readlines_does() {
    let cases = [
        ("M-nline\r", true),
        ("M-t", true),
        ("^_", true),
        ("a^_", false),
        ("^N", true),
        ("^P", false),
        ("^Ro^R^R\n", false),
        ("nothing\t", true),
    ];
    for (keys, is_rung) in cases {
        assert_eq!(rings(with_history().env("TECLA_PRESET", "readline"), keys), is_rung, "{keys}");
    }
}

#[test]
fn a_put_is_repeated_only_as_often_as_it_fits_on_both() {
    check(editor(&["limit=21"]).teclarc("edit-mode vi\n"), "foo.bar  x_1 -y^[d02Pi|", "foo.bar  x_1 |-y");
}

#[test]
fn a_printable_key_that_is_bound_to_newline_ends_the_line_itself_on_both() {
    assert_eq!(editor(&[]).teclarc("bind ; newline\n").start().press("a;").report(), "line a;");
}
