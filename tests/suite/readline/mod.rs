//! libreadline.so.8, through tests/compat/readline_caller.c, whose first comment explains the scripts here.
//! `make compat` runs the tests whose names hold `on_both` again on GNU's library.

mod arguments;
mod callbacks;
mod drawing;
mod entries;
mod hooks;
mod key_functions;
mod keymaps;
mod signals;
mod streams;

use crate::harness::*;

/// The start of a script that reads lines, and in which ^T runs the steps that follow.
const ON_KEY: &str = "rl_bind_key,20,@a; loop,> ; a:";
/// The two ways to read lines: with `readline`, and through the callback interface.
const READERS: [&str; 2] = ["loop,> ", "events,> "];

fn with_library(launch: Launch) -> Launch {
    match Library::under_test() {
        Library::Ours => launch.env("LD_LIBRARY_PATH", built("tecla")),
        Library::Reference => launch.without_env("LD_LIBRARY_PATH"),
    }
}

/// `program`, which is to take the steps of `script`. A semicolon and a space stand between them.
fn scripted(program: Launch, script: &str) -> Launch {
    with_library(program).args(&Vec::from_iter(script.split("; ")))
}

fn caller(script: &str) -> Launch {
    scripted(Launch::new(built("readline_caller")), script)
}

/// The caller as a part of a shell's command, in which `"$@"` stands for it.
fn in_command(command: &str, script: &str) -> Launch {
    scripted(Launch::new("sh").args(&["-c", command, "sh"]).args(&[built("readline_caller")]), script)
}

fn on_key(steps: &str) -> Pty {
    caller(&format!("{ON_KEY}; {steps}")).start()
}

trait Reporting {
    /// Takes the next reports, which must be these. A bar stands between them.
    fn says(&mut self, wanted: &str) -> &mut Self;
}

impl Reporting for Pty {
    #[track_caller]
    fn says(&mut self, wanted: &str) -> &mut Self {
        let count = wanted.split('|').count();
        self.wait_until(&format!("the reports {wanted:?}"), |pty| pty.reports.len() >= count);
        let reports = Vec::from_iter(self.reports.drain(..count)).join(&b'|');
        // GNU's library rings its bell on standard error.
        assert_eq!(String::from_utf8_lossy(&reports).replace('\x07', ""), wanted);
        self
    }
}

#[test]
fn the_intended_library_is_loaded_on_both() {
    let mut pty = caller("library; ?rl_library_version; ?rl_readline_version; ?rl_gnu_readline_p").spawn();
    let is_ours = pty.report().starts_with(built("tecla").to_str().unwrap());
    assert_eq!(is_ours, Library::under_test() == Library::Ours);
    pty.says("8.2|2050|1");
}

#[test]
fn the_two_libraries_share_one_list_in_either_order_on_both() {
    for order in ["libhistory.so.8 libreadline.so.8", "libreadline.so.8 libhistory.so.8"] {
        let script = "add_history,old; loop,> ; z:; add_history,@line; ?history_length";
        let mut pty = caller(script).env("LD_PRELOAD", order).start();
        pty.press("new\r").says("new|2").press("^P^P\r").says("old|3");
    }
}
