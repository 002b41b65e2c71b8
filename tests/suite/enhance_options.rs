//! The enhance program: its options, and where it keeps history.

use crate::enhance::enhance;
use crate::harness::*;

/// Shows the newest `recalled` lines, newest first, and then enters `line`.
fn session(launch: Launch, recalled: &[&str], line: &str) {
    let mut pty = launch.start();
    for text in recalled {
        pty.press(UP).shows(&[text], (0, text.len() as u16));
    }
    let oldest = recalled.last().unwrap_or(&"");
    pty.press(&format!("{UP}!")).shows(&[format!("{oldest}!")], (0, oldest.len() as u16 + 1));
    assert!(pty.press(&format!("^U{line}\r^D")).exit_status().success());
}

#[test]
fn each_command_has_its_history_and_starts_from_the_shared_one() {
    let state = tempfile::tempdir().unwrap();
    let keeping =
        |command: &[&str]| enhance(command).teclarc("set persistent-history on\n").env("XDG_STATE_HOME", state.path());
    session(keeping(&["/bin/cat"]), &[], "meow");
    session(keeping(&["tee"]), &[], "tea");
    let (shared, old) = (state.path().join("tecla/enhance.history"), "# 20260101000000 0\nold\n");
    std::fs::write(&shared, old).unwrap();
    session(keeping(&["cat"]), &["meow"], "purr");
    session(keeping(&["-C", "cat", "tee"]), &["purr", "meow"], "hiss");
    session(keeping(&["sort"]), &["old"], "new");
    session(keeping(&["sort"]), &["new", "old"], "newer");
    assert_eq!(std::fs::read_to_string(shared).unwrap(), old);
}

#[test]
fn a_named_history_file_is_read_and_written() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("a $b*");
    let keeping = || enhance(&["-H", file.to_str().unwrap(), "cat"]);
    session(keeping(), &[], "one");
    session(keeping(), &["one"], "two");
    session(keeping(), &["two", "one"], "three");
    assert!(file.exists());
}

#[test]
fn words_come_from_files_and_from_output() {
    let script = "printf 'an \\033[1maardvark\\033[m.\\n> '; read line";
    let start =
        |options: &[&str]| enhance(&[options, &["sh", "-c", script]].concat()).file("list", "select\nupdate").start();
    start(&["-f", "list"]).shows_last(">").press("sel\tli\taar\t!").shows_last("> select list aar!");
    start(&["-r"]).shows_last(">").press("aar\tsel\t!").shows_last("> aardvark sel!");
}

#[test]
fn the_preset_and_the_commands_own_teclarc_apply() {
    // Only readline's ^W kills a word.
    enhance(&["--preset", "readline", "cat"]).start().press("one two^W!").shows_last("one !");
    let launch = enhance(&["cat"]).file(".config/tecla/cat.teclarc", "bind ^T beginning-of-line\n");
    launch.start().press("bc^Ta").shows(&["abc"], (0, 1));
    let mut pty = enhance(&["--preset=modern", "sh", "-c", "echo \"[$TECLA_PRESET]\""]).spawn();
    assert!(pty.exit_status().success() && pty.wrote("[]"));
}

#[test]
fn options_end_at_the_command_and_mistakes_are_named() {
    let printed = |arguments: &[&str]| output_of(&mut enhance(arguments).command());
    assert!(printed(&["--help"]).starts_with("usage: enhance"));
    assert_eq!(printed(&["--version"]), format!("enhance {}\n", env!("CARGO_PKG_VERSION")));
    assert_eq!(printed(&["-r", "--", "printf", "%s,", "-r", "--help"]), "-r,--help,");
    for (arguments, message) in [
        (&[][..], "no command was given"),
        (&["-z", "cat"], "invalid option '-z'"),
        (&["-f", "no\x1bne", "cat"], "cannot read no\\u{1b}ne: No such file"),
        (&["-f", "wide", "cat"], "wide has NUL bytes"),
        (&["--preset", "bash", "cat"], "not \"bash\""),
    ] {
        let mut pty = enhance(arguments).file("wide", "a\0b\0").spawn();
        assert!(pty.exit_status().code() == Some(2) && pty.wrote(message), "{message}");
    }
}
