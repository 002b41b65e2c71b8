//! The enhance program: how lines reach the command.

use crate::enhance::enhance;
use crate::harness::*;

#[test]
fn each_pasted_line_waits_for_its_prompt() {
    let script = "while printf '> ' && read line; do sleep 0.1; echo \"[$line]\"; done";
    for paste in ["one\rtwo\rthree\r".to_string(), pasted("one\ntwo\nthree\n")] {
        let mut pty = enhance(&["sh", "-c", script]).start();
        pty.shows(&[">"], (0, 2)).press("x^H").send(paste);
        pty.shows(&["> one", "[one]", "> two", "[two]", "> three", "[three]", ">"], (6, 2));
    }
}

#[test]
fn a_command_with_no_prompt_gets_a_whole_paste() {
    let lines: String = (1..=500).map(|number| format!("line {number}\n")).collect();
    let mut pty = enhance(&["sh", "-c", "cat >got"]).start();
    assert!(pty.send(lines.replace('\n', "\r")).press("^D").exit_status().success());
    assert_eq!(std::fs::read_to_string(pty.path("got")).unwrap(), lines);
}

#[test]
fn an_interrupt_drops_the_rest_of_a_paste() {
    let mut pty = enhance(&["dash"]).start();
    pty.shows_last("sh>").send("sh -c 'echo $((6*7)); exec sleep 60'\rtouch wrong\r").shows_text("42");
    pty.press("^C").shows_last("sh>").press("exit\r").exit_status();
    assert!(!pty.path("wrong").exists());
}

#[test]
fn a_long_line_arrives_whole() {
    for length in [999, 1000, 1001, 20_000, 1 << 20] {
        let line: String = (0..length).map(|index| char::from(b'a' + (index % 23) as u8)).collect();
        let mut pty = enhance(&["sh", "-c", "cat >got; echo end"]).start();
        pty.press("x^H").send(pasted(&line)).press("\r^D");
        assert!(pty.exit_status().success());
        assert!(std::fs::read_to_string(pty.path("got")).unwrap() == line + "\n", "{length}");
        assert_eq!(pty.view().rows.last().unwrap(), "end");
    }
}

#[test]
fn tab_completes_in_the_commands_directory() {
    let mut pty = enhance(&["dash"]).files(&["outer", "sub/other"]).start();
    pty.shows_last("sh>").press("cd sub\r").shows(&["sh> cd sub", "sh>"], (1, 4));
    pty.press(": o\t").shows_last("sh> : other");
}

#[test]
fn the_rest_of_a_statement_needs_no_prompt() {
    // A child takes the second line, waiting first in read and then in select.
    let script = "printf '> '; read a; bash -c 'read b; read c; echo \"[$b $c]\"'; echo \"[$a]\"";
    for script in [script.to_string(), script.replace("read b", "read -t 99 b")] {
        let mut pty = enhance(&["sh", "-c", &script]).start();
        pty.shows(&[">"], (0, 2))
            .send("one\rtwo\rthree\r")
            .shows(&["> one", "two", "three", "[two three]", "[one]"], (5, 0));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_ends_and_shows_no_end_of_file_key_on_a_system_like_bsd() {
    let launch = enhance(&["sh", "-c", "printf '> '; wc -c"]);
    let library = launch.path("as_bsd.so");
    let mut compile = std::process::Command::new("cc");
    compile.args(["-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o"]).arg(&library);
    output_of(compile.arg(root().join("tests/suite/as_bsd.c")));
    let mut pty = launch.env("LD_PRELOAD", library).size(2100, 9).start();
    assert!(
        pty.shows(&[">"], (0, 2)).press("x^H").send(pasted(&"a".repeat(2050))).press("\r^D").exit_status().success()
    );
    assert_eq!(pty.view().rows[1..], ["2051"]);
    assert!(!pty.wrote("^D"));
}
