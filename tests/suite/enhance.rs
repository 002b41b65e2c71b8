//! The enhance program: output, signals and job control.

use crate::harness::*;
use crate::job_control::{run, shell};
use rustix::process::Signal;
use std::os::unix::process::ExitStatusExt;

pub fn enhance(command: &[&str]) -> Launch {
    Launch::new(built("enhance")).args(command).env("PS1", "sh> ").reports_on_screen()
}

#[test]
fn cat_gains_editing_history_and_completion() {
    let mut pty = enhance(&["cat"]).files(&["alpha"]).start();
    pty.press("é al\t^Acaf\r").shows(&["café alpha", "café alpha"], (2, 0));
    pty.press(&format!("{UP}^V^U\r")).shows(&["café alpha", "café alpha", "café alpha ^U", "café alpha"], (4, 0));
    assert!(pty.press("^D").exit_status().success() && pty.is_restored() && pty.wrote("alpha \x15"));
    assert_eq!(pty.view().cursor, (4, 0));
}

#[test]
fn dash_keeps_its_prompt_its_interrupts_and_its_status() {
    let mut pty = enhance(&["dash"]).start();
    pty.shows(&["sh>"], (0, 4))
        .press("cho hi^Ae")
        .shows(&["sh> echo hi"], (0, 5))
        .press("\r")
        .shows(&["sh> echo hi", "hi", "sh>"], (2, 4));
    pty.press("half").shows_last("sh> half").press("^C").shows(&["sh> echo hi", "hi", "sh> half^C", "sh>"], (3, 4));
    pty.press("sh -c 'echo started; exec cat'\r").wait_until("cat", |pty| pty.view().rows.contains(&"started".into()));
    pty.press("^C").shows_last("sh>");
    pty.resize(70, 20).press("stty size\r").shows_text("20 70");
    assert_eq!(pty.press("exit 7\r").exit_status().code(), Some(7));
    assert!(pty.is_restored());
}

#[test]
fn output_appears_above_the_line_being_typed() {
    let mut pty =
        enhance(&["sh", "-c", "mkfifo go; printf 'a> '; read x <go; printf 'news\\nb> '; read line; echo \"[$line]\""])
            .start();
    pty.shows(&["a>"], (0, 3)).press("half").shows(&["a> half"], (0, 7));
    std::fs::write(pty.path("go"), "\n").unwrap();
    pty.shows(&["a> news", "b> half"], (1, 7)).press("\r").shows_text("[half]");
}

#[test]
fn a_password_is_hidden_and_forgotten() {
    let script = "stty -echo; printf 'Password: '; read secret; stty echo; printf '\\n%s letters\\n> ' ${#secret}; read line; echo \"[$line]\"";
    let mut pty = enhance(&["sh", "-c", script]).start();
    pty.shows(&["Password:"], (0, 10)).press("hunterX^H2\r").shows(&["Password:", "7 letters", ">"], (2, 2));
    assert!(pty.press(&format!("{UP}^Y\r")).exit_status().success());
    assert!(pty.wrote("[]") && !pty.wrote("hunter"));
}

#[test]
fn a_full_screen_program_gets_its_keys_as_typed() {
    let script = "stty raw -echo; printf '\\033[2J\\033[5;10Hfull'; keys=$(dd bs=1 count=6 2>/dev/null | od -An -tx1); stty sane; echo $keys; read line; echo \"[$line]\"";
    let mut pty = enhance(&["sh", "-c", script]).start();
    pty.shows(&["", "", "", "", "         full"], (4, 13))
        .press(&format!("{UP}^C\t\r"))
        .shows_text("1b 5b 41 03 09 0d");
    pty.press("b^Aa\r").shows_text("[ab]");
}

#[test]
fn signals_are_passed_on_and_failures_reported() {
    let mut pty = enhance(&["sh", "-c", "echo ready; exec cat"]).start();
    assert_eq!(pty.shows_text("ready").signal(Signal::TERM).exit_status().signal(), Some(Signal::TERM.as_raw()));
    assert!(pty.is_restored());
    let mut missing = enhance(&["no-such-program"]).spawn();
    assert_eq!(missing.exit_status().code(), Some(127));
    assert!(missing.wrote("enhance: cannot run no-such-program: No such file"));
    assert_eq!(output_of(&mut enhance(&["echo", "piped"]).command()), "piped\n");
}

#[test]
fn it_stops_and_resumes_with_its_child() {
    let mut pty = shell();
    pty.send("$BUILD/enhance sed s/a/A/\n")
        .press("half")
        .shows_last("half")
        .press("^Z")
        .shows_text("Stopped")
        .shows_last("sh>");
    assert!(pty.is_restored());
    run(&mut pty, "true");
    pty.send("fg\n").shows_last("half").press("\r").shows_text("hAlf").press("^D").shows_last("sh>");
    assert!(pty.is_restored());
}

#[test]
fn the_prompt_is_not_repeated_under_preset_modern() {
    enhance(&["dash"])
        .env("TECLA_PRESET", "modern")
        .start()
        .shows(&["sh>"], (0, 4))
        .press("a")
        .shows(&["sh> a"], (0, 5));
}

#[test]
fn a_pipe_gets_the_commands_output_alone() {
    let mut pty = shell();
    pty.send("$BUILD/enhance cat | tee copy | tr a-z A-Z >upper\n").wait_for_editing();
    pty.press("ne^Ao")
        .shows_last("one")
        .press("\r")
        .wait_until("the copy", |pty| std::fs::read(pty.path("copy")).is_ok_and(|copy| !copy.is_empty()));
    pty.press(&format!("{UP} two")).shows_last("one two").press("\r^D").shows_last("sh>");
    assert_eq!(std::fs::read_to_string(pty.path("upper")).unwrap(), "ONE\nONE TWO\n");
    assert!(pty.is_restored());
}

#[test]
fn a_progress_line_is_redrawn_in_place() {
    let script = "printf '10%%\\r50%%\\r'; mkfifo go; read x <go; printf '99%%\\r100%%\\n> '; read line";
    let mut pty = enhance(&["sh", "-c", script]).start();
    pty.shows(&["50%"], (0, 0)).wait_until("the fifo", |pty| pty.path("go").exists());
    std::fs::write(pty.path("go"), "\n").unwrap();
    pty.shows(&["100%", ">"], (1, 2)).press("x").shows(&["100%", "> x"], (1, 3));
}

#[test]
fn no_output_is_lost_when_the_command_exits_at_once() {
    let mut pty = enhance(&["seq", "30000"]).spawn();
    assert!(pty.exit_status().success());
    assert!(pty.wrote(&(1..=30000).map(|number| format!("{number}\r\n")).collect::<String>()));
}

#[test]
fn an_interrupt_shows_as_it_would_without_us() {
    let mut pty = enhance(&["dash"]).start();
    // While the editor starts, just after a prompt, the terminal itself acts on ^C.
    let takes_keys = |pty: &mut Pty| {
        pty.screen().bracketed_paste() && !pty.settings().local_modes.contains(rustix::termios::LocalModes::ISIG)
    };
    pty.shows(&["sh>"], (0, 4)).wait_until("the editor", takes_keys);
    pty.press("^C").shows(&["sh> ^C", "sh>"], (1, 4)).wait_until("the editor", takes_keys);
    pty.press("half^C").shows(&["sh> ^C", "sh> half^C", "sh>"], (2, 4));
    pty.press("sh -c 'echo $((6*7)); exec cat'\r").shows_text("42").press("^C").shows_last("sh>");
    assert_eq!(pty.view().rows[3..], ["42", "^C", "sh>"]);
}

#[test]
fn without_editing_the_terminal_does_the_work() {
    let script = ["sh", "-c", "printf '> '; read line; echo \"[$line]\""];
    for launch in [enhance(&script).env("TERM", "dumb"), enhance(&script).teclarc("edit-mode none\n")] {
        launch.spawn().shows(&[">"], (0, 2)).send("one\r").shows(&["> one", "[one]"], (2, 0));
    }
}
