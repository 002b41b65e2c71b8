//! Under a real shell. dash leaves the terminal's settings alone, so it hides none of our faults.

use crate::harness::*;

pub fn shell() -> Pty {
    let launch = Launch::new("dash").args(&["-i"]).env("PS1", "sh> ").env("BUILD", built("")).reports_on_screen();
    let mut pty = launch.size(100, 60).spawn();
    pty.shows_last("sh>");
    pty
}

/// Runs a command that prints a marker, which shows that the shell has finished with it.
pub fn run(pty: &mut Pty, command: &str) {
    let marker = format!("done-{}", pty.output.len());
    pty.send(format!("{command}\necho {}\n", marker.replace('-', "''-"))).shows_text(&marker).shows_last("sh>");
}

pub fn wait_until_stopped(pty: &mut Pty) {
    let pid = std::fs::read_to_string(pty.path("pid")).unwrap();
    pty.wait_until("the job to stop", |_| {
        std::fs::read_to_string(format!("/proc/{}/stat", pid.trim())).unwrap().contains(") T ")
    });
}

fn suspend_and_resume(mode: &str) {
    let mut pty = shell();
    pty.send(format!("sh -c 'echo $$ >pid; exec $BUILD/ctests/editor {mode}'\n")).press("half^B").shows_last("$ half");
    pty.press("^Z").shows_text("Stopped").shows_last("sh>");
    assert!(pty.is_restored());
    run(&mut pty, "bg");
    wait_until_stopped(&mut pty);
    assert!(pty.is_restored());
    run(&mut pty, "stty lnext ^O");
    pty.send("fg\n").shows_last("$ half").press("X^O^A").shows_last("$ halX^Af");
    pty.press("\r").shows_text("line halX%01f%0A").shows_last("$").press("^D").shows_last("sh>");
    assert_eq!(pty.settings().special_codes[rustix::termios::SpecialCodeIndex::VLNEXT], 0x0f);
}

#[test]
fn suspending_and_resuming_keeps_the_line_and_honours_stty() {
    ["normal", "server"].into_iter().for_each(suspend_and_resume);
}

#[test]
fn the_line_returns_after_fg_on_both() {
    for mode in ["normal", "server"] {
        let mut pty = shell();
        pty.send(format!("$BUILD/ctests/editor {mode}\n"))
            .press("half")
            .shows_last("$ half")
            .press("^Z")
            .shows_last("sh>");
        assert!(pty.is_restored());
        pty.send("fg\n").shows_last("$ half").press("\r").shows_text("line half%0A");
    }
}

#[test]
fn a_job_started_in_the_background_waits_without_touching_the_terminal() {
    for mode in ["normal", "server"] {
        let mut pty = shell();
        run(&mut pty, &format!("$BUILD/ctests/editor {mode} & echo $! >pid"));
        wait_until_stopped(&mut pty);
        assert!(pty.is_restored());
        pty.send("fg\n").shows_last("$").press("ok\r").shows_text("line ok%0A");
    }
}

#[test]
fn an_orphaned_job_gets_an_error() {
    for mode in ["normal", "server"] {
        let mut pty = shell();
        // The subshell has gone by the time that the FIFO lets its child start.
        run(&mut pty, &format!("mkfifo go; ( (read x <go; exec $BUILD/ctests/editor {mode} </dev/tty) & )"));
        pty.send("echo >go\n").shows_text("status 6 errno 5");
        assert!(pty.is_restored());
    }
}

#[test]
fn an_editor_that_is_suspended_takes_the_program_with_it() {
    let mut pty = shell();
    pty.send("TECLA_PRESET=modern EDITOR='kill -TSTP 0; echo new >' $BUILD/ctests/editor\n")
        .press("old")
        .shows_last("$ old");
    pty.press("^X^E").shows_text("Stopped").shows_last("sh>");
    assert!(pty.is_restored());
    pty.send("fg\n").shows_last("$ new");
}
