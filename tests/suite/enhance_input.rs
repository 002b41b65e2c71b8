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
    for key in ["^C", "^Z"] {
        let mut pty = enhance(&["dash"]).start();
        pty.shows_last("sh>").send("sh -c 'echo $((6*7)); exec sleep 60'\rtouch wrong\r").shows_text("42");
        pty.press(key).shows_last("sh>").press("kill -9 %1; exec true\r").exit_status();
        assert!(!pty.path("wrong").exists(), "{key}");
    }
}

/// Makes the FIFO `.control`, at which the script in `command` can wait until the test lets it go on.
pub fn gated(command: &[&str]) -> Launch {
    enhance(command).with_fifo()
}

pub fn open_gate(pty: &mut Pty) -> &mut Pty {
    std::fs::write(pty.path(".control"), "\n").unwrap();
    pty
}

#[test]
fn an_interrupt_drops_rows_that_were_sent_on_early() {
    let long = format!("touch wrong #{}", "x".repeat(6000));
    for key in ["^C", "^\\", "^Z"] {
        for row in ["touch wrong", "touch wrong\rtouch wrong", &long] {
            let mut pty = gated(&["dash"]).file("answer", "42\n").size(200, 50).start();
            pty.shows_last("sh>").send("cat answer .control\r").shows_text("42");
            pty.send(format!("{row} end\r")).wait_until("the last row to have been entered", |pty| {
                let View { rows, cursor } = pty.view();
                rows.last().unwrap().ends_with(" end") && usize::from(cursor.0) == rows.len()
            });
            pty.press(key).shows_last("sh>").press("kill -9 %1; exec true\r").exit_status();
            assert!(!pty.path("wrong").exists(), "{key} {row}");
        }
    }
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

#[test]
fn a_pasted_tab_is_a_tab_from_the_first_key_on() {
    let mut pty = enhance(&["sh", "-c", "cat >got"]).files(&["alpha"]).start();
    pty.wait_until("marked pastes", |pty| pty.screen().bracketed_paste());
    assert!(pty.send(pasted("al\tx\n")).press("^D").exit_status().success() && !pty.screen().bracketed_paste());
    assert_eq!(std::fs::read_to_string(pty.path("got")).unwrap(), "al\tx\n");
}

#[test]
fn a_command_that_polls_gets_the_next_line_without_a_prompt() {
    let script = "printf '> '; for i in 1 2 3; do until read -t 0; do sleep 0.01; done; read x; echo [$x]; done";
    let mut pty = enhance(&["bash", "-c", script]).start();
    pty.shows(&[">"], (0, 2)).send(pasted("one\ntwo\nthree\n")).shows_text("[three]");
}

#[test]
#[cfg(target_os = "linux")]
fn rows_that_wait_for_a_busy_command_are_shown_and_go_on_if_it_turns_raw() {
    let script = "printf '> '; read a; until [ -e go ]; do :; done; stty raw -echo; dd bs=1 count=7 >got 2>/dev/null";
    let mut pty = enhance(&["sh", "-c", script]).start();
    pty.shows(&[">"], (0, 2)).send(pasted("one\ntwo\nend")).shows(&["> one", "[waiting: two | end]"], (1, 0));
    std::fs::write(pty.path("go"), "").unwrap();
    assert!(pty.shows(&["> one"], (1, 0)).exit_status().success());
    assert_eq!(std::fs::read_to_string(pty.path("got")).unwrap(), "two\rend");
}

#[test]
fn entries_of_rows_the_search_list_and_help_work_through_it() {
    let mut pty = enhance(&["--preset", "modern", "dash"]).start();
    pty.shows(&["sh>"], (0, 4)).send(pasted("echo one\necho two\n")).shows(&["sh> echo one", "    echo two"], (1, 12));
    let done = ["sh> echo one", "one", "sh> echo two", "two", "sh>"];
    pty.press("\r").shows(&done, (4, 4)).press("M-OP").shows_text("Moving").press("q^L").shows(&["sh>"], (0, 4));
    pty.press("^Rtwo").shows_text("echo one").press("\r").shows(&done, (4, 4));
}

#[test]
#[cfg(target_os = "linux")]
fn a_row_that_was_sent_early_is_kept_only_if_it_is_read_with_echo_on() {
    let cases = [
        ("read b", "login\nhunter2\nlast\n"),
        ("stty -echo; read b; stty echo", "login\nlast\n"),
        // bash has echo back on within microseconds.
        ("read -s b", "login\nlast\n"),
        // This drops the waiting row, and does not wait for another.
        ("python3 -c 'from termios import *; tcsetattr(0, TCSAFLUSH, tcgetattr(0))'", "login\nlast\n"),
        // So does this, and it sets no settings.
        ("python3 -c 'from termios import *; tcflush(0, TCIFLUSH)'", "login\nlast\n"),
        ("stty -echo; stty echo; printf 'again: '; read <.second; read b", "login\nhunter2\nlast\n"),
    ];
    for (reading, kept) in cases {
        let script = format!("read -p '> ' a; read <.control; {reading}; read -p 'end> ' c; read -p 'bye> '");
        let mut pty = gated(&["-H", "kept", "bash", "-c", &script]).file("kept", "old\n").start();
        output_of(std::process::Command::new("mkfifo").arg(pty.path(".second")));
        pty.shows(&[">"], (0, 2)).send(pasted("login\nhunter2\n")).shows(&["> login", "hunter2"], (2, 0));
        // The row is shown just before it is sent.
        open_gate(pty.wait_for_sleep());
        if reading.contains(".second") {
            std::fs::write(pty.shows_last("again:").wait_for_sleep().path(".second"), "\n").unwrap();
        }
        pty.shows_text("end>").press("last\r").shows_last("bye>").press("^D").exit_status();
        assert_eq!(std::fs::read_to_string(pty.path("kept")).unwrap(), format!("old\n{kept}"), "{reading}");
    }
}

#[test]
fn an_entry_stays_whole_when_its_rows_are_read_late_and_a_dropped_row_is_not_kept() {
    let script = "trap : INT; printf '> '; read a; read x <.control; read b; read c; printf '> '; read d; cat .control; printf '> '; read e";
    let mut pty = gated(&["--preset", "modern", "sh", "-c", script]).start();
    pty.shows(&[">"], (0, 2)).send(pasted("one\ntwo\nthree")).press("\r").shows(&["> one", "two", "three"], (3, 0));
    open_gate(&mut pty).shows_last(">").send(pasted("four\nfive")).press("\r");
    pty.shows(&["> one", "two", "three", "> four", "five"], (5, 0)).press("^C").shows_last(">");
    pty.press("^L^P").shows(&["> four"], (0, 6)).press("^P").shows(&["> one", "  two", "  three"], (2, 7));
}

#[test]
fn with_a_the_terminals_replies_reach_the_command_and_its_keys_do_not() {
    let replies = [
        "[1;3R",
        "[12;40R",
        "[?62;22c",
        "[>41;380;0c",
        "[0n",
        "[8;24;80t",
        "[?2026;2$y",
        "]11;rgb:0/0/0\x07",
        "P>|xterm\x1b\\",
    ];
    for reply in replies.map(|reply| format!("\x1b{reply}")) {
        let script =
            format!("stty raw -echo; printf '> '; head -c {} >reply; printf '\\r\\n: '; head -c 5 >line", reply.len());
        let mut pty = enhance(&["-a", "sh", "-c", &script]).start();
        // The second of these keys is F5.
        pty.shows(&[">"], (0, 2)).send(format!("ha\x1b[15~{reply}lf")).shows(&[">", ": half"], (1, 6));
        assert!(pty.press("\r").exit_status().success());
        assert_eq!(
            ["reply", "line"].map(|file| std::fs::read_to_string(pty.path(file)).unwrap()),
            [reply, "half\r".into()]
        );
    }
}

#[test]
fn a_command_that_edits_by_itself_earns_one_word_about_a() {
    let own_editor = "while read -ep '> ' line; do echo \"[$line]\"; done";
    let advice = "enhance: this command does its own editing; -a overrides it, -n hides this note";
    let cases: [(&[&str], &str, &[&str]); 3] = [
        (&[], "", &["> one", advice, "[one]", "> two", "[two]", ">"]),
        (&["-n"], "", &["> one", "[one]", "> two", "[two]", ">"]),
        (&[], "read -p '> '; echo '[one]';", &["> one", "[one]", "> two", "[two]", ">"]),
    ];
    for (options, first, rows) in cases {
        let mut pty = enhance(&[options, &["bash", "-c", &format!("{first} {own_editor}")]].concat()).start();
        pty.shows_last(">").press("one\r").shows_text("[one]").shows_last(">").press("two\r");
        pty.shows(rows, (rows.len() as u16 - 1, 2));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_o_a_line_that_an_interrupt_drops_is_not_kept() {
    let mut pty = gated(&["-o", "-H", "kept", "sh", "-c", "echo busy; read x <.control"]).file("kept", "old\n").start();
    pty.shows_text("busy").press("hunter2\r").shows(&["busy", "hunter2"], (2, 0)).wait_for_sleep();
    pty.press("^C").exit_status();
    assert_eq!(std::fs::read_to_string(pty.path("kept")).unwrap(), "old\n");
}

#[test]
#[cfg(target_os = "linux")]
fn with_m_a_line_is_kept_only_if_all_its_parts_are_read_with_echo_on() {
    for (reading, kept) in [("read b", "old\nlogin \\ hunter2\n"), ("read -s b", "old\n")] {
        let script = format!("read -p '> ' a; read <.control; {reading}; read -p 'bye> '");
        let mut pty = gated(&["-m", "-H", "kept", "bash", "-c", &script]).file("kept", "old\n").start();
        pty.shows(&[">"], (0, 2)).send("login \\ hunter2\r").shows(&["> login \\ hunter2"], (1, 0));
        open_gate(&mut pty).shows_last("bye>").press("^D").exit_status();
        assert_eq!(std::fs::read_to_string(pty.path("kept")).unwrap(), kept);
    }
}

#[test]
fn a_reply_waits_until_the_command_reads_keys_and_never_joins_a_line() {
    let script = "printf '> '; read line; printf '%s: ' \"$line\"; read x <.control; stty raw -echo; head -c 6 >reply";
    for options in [&["-a"][..], &[]] {
        let mut pty = gated(&[options, &["sh", "-c", script]].concat()).start();
        pty.shows(&[">"], (0, 2)).send("\x1b[1;1Rone\r").shows_last("one:").send("\x1b[2;6Rx").shows_last("one: x");
        assert!(open_gate(&mut pty).exit_status().success());
        assert_eq!(std::fs::read_to_string(pty.path("reply")).unwrap(), "\x1b[2;6R");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_a_lines_typed_ahead_are_kept_once_the_commands_editor_shows_them() {
    let script = "read -ep '> '; echo busy; read <.control; read -ep '> '; \
                  stty -echo; sh -c 'read name; echo I am $name'; stty echo; read -ep '> '; read -ep 'bye> '";
    let mut pty = gated(&["-a", "-H", "kept", "bash", "-c", script]).file("kept", "old\n").start();
    pty.shows(&[">"], (0, 2)).press("one\r").shows_text("busy").press("two\radmin\rthree\r");
    pty.shows(&["> one", "busy", "two", "admin", "three"], (5, 0)).wait_for_sleep();
    open_gate(&mut pty).shows_last("bye>").press("^D").exit_status();
    assert_eq!(std::fs::read_to_string(pty.path("kept")).unwrap(), "old\none\ntwo\nthree\n");
}

#[test]
fn a_line_typed_ahead_is_kept_although_a_flood_of_output_follows_it() {
    let script = "echo busy; read x <.control; read a; seq 200000; printf 'bye> '; read b";
    let mut pty = gated(&["-H", "kept", "sh", "-c", script]).file("kept", "old\n").start();
    pty.shows_text("busy").press("count\r").shows(&["busy", "count"], (2, 0)).wait_for_sleep();
    open_gate(&mut pty).shows_last("bye>").press("^D").exit_status();
    assert_eq!(std::fs::read_to_string(pty.path("kept")).unwrap(), "old\ncount\n");
}
