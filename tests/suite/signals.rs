//! Signals from outside, and hang-ups.

use crate::harness::*;
use rustix::process::Signal;
use std::os::unix::process::ExitStatusExt;

#[test]
fn the_terminal_is_restored_before_the_process_dies_on_both() {
    for mode in ["normal", "server"] {
        for signal in [Signal::HUP, Signal::INT, Signal::QUIT, Signal::TERM, Signal::PIPE, Signal::USR1, Signal::ALARM]
        {
            let mut pty = editor(&[mode]).start();
            pty.press("half").shows(&["$ half"], (0, 6));
            assert_eq!(pty.signal(signal).exit_status().signal(), Some(signal.as_raw()));
            assert!(pty.is_restored(), "{signal:?} in {mode} mode");
        }
    }
}

#[test]
fn stopped_output_does_not_hold_up_a_signal() {
    for mode in ["normal", "server"] {
        let mut pty = editor(&[mode, "snapshot"]).start();
        pty.shows(&["$"], (0, 2)).press("^Smore");
        assert_eq!(pty.signal(Signal::TERM).exit_status().signal(), Some(Signal::TERM.as_raw()));
        assert!(pty.is_restored());
    }
}

#[test]
fn keys_that_follow_the_interrupt_key_belong_to_the_next_line() {
    let mut pty = editor(&["handle=2"]).start();
    for _ in 0..50 {
        pty.press("old").shows_last("$ old").press("^Cnew\r");
        assert_eq!([pty.report(), pty.report()], ["signal 2 cooked", "interrupted 2 errno 4"]);
        assert_eq!(pty.line(), "new");
    }
}

#[test]
fn ten_thousand_signals_lose_no_key() {
    // For SIGUSR1 the driver has the terminal while the handler runs, and would take Backspace.
    for (mode, signal, keys) in [
        ("normal", Signal::WINCH, "x\x7f"),
        ("normal", Signal::CONT, "x\x7f"),
        ("normal", Signal::USR1, ""),
        ("server", Signal::USR1, "x\x7f"),
    ] {
        let mut pty = editor(&[mode, "limit=2000", &format!("handle={}", signal.as_raw())]).start();
        let text: String = (0..1000).map(|number| char::from(b'a' + (number % 26) as u8)).collect();
        for letter in text.chars() {
            (0..10).for_each(|_| _ = pty.signal(signal));
            pty.send(format!("{letter}{keys}"));
        }
        pty.send("\n");
        assert_eq!(
            std::iter::repeat_with(|| pty.report()).find(|report| !report.starts_with("signal")),
            Some(format!("line {text}\n")),
            "{signal:?}"
        );
    }
}

#[test]
fn a_resize_redraws_and_reaches_the_programs_handler_on_both() {
    let mut pty = editor(&["handle=28"]).size(20, 6).start();
    pty.press("0123456789abcde").shows(&["$ 0123456789abcde"], (0, 17));
    assert!(pty.resize(10, 6).report().starts_with("signal 28"));
    pty.shows(&["$ 01234567", "89abcde"], (1, 7));
    pty.resize(30, 6).shows(&["$ 0123456789abcde"], (0, 17));
}

#[test]
fn a_resize_redraws_in_server_mode() {
    let mut pty = editor(&["server"]).size(20, 6).start();
    pty.press("0123456789abcde")
        .shows(&["$ 0123456789abcde"], (0, 17))
        .resize(10, 6)
        .shows(&["$ 01234567", "89abcde"], (1, 7));
}

#[test]
fn an_untrapped_resize_is_noticed_by_the_next_line() {
    let mut pty = editor(&["untrap=28", "handle=28"]).size(20, 6).start();
    assert_eq!(pty.shows(&["$"], (0, 2)).resize(10, 6).report(), "signal 28 raw");
    pty.enter("");
    pty.press("0123456789^A").shows(&["$", "$ 01234567", "89"], (1, 2));
}

#[test]
fn columns_serves_when_the_kernel_knows_no_size() {
    let mut pty = editor(&["words=a1,a2,a3,a4"]).size(0, 0).env("COLUMNS", "8").start();
    pty.press("a\t").shows(&["$ a", "a1  a3", "a2  a4", "$ a"], (3, 3));
}

#[test]
fn a_hang_up_never_enters_the_line() {
    for mode in ["normal", "server"] {
        for launch in [editor(&[mode, "handle=1"]), editor(&[mode, "handle=1"]).env("TERM", "dumb")] {
            let mut pty = launch.spawn();
            pty.shows(&["$"], (0, 2)).send("rm -r x").shows(&["$ rm -r x"], (0, 9)).hang_up();
            assert!(pty.exit_status().success());
            let last = String::from_utf8_lossy(pty.reports.back().unwrap());
            assert!(last == "eof" || last == "status 6 errno 5", "{last}");
            assert!(!pty.reports.iter().any(|report| report.starts_with(b"line")));
        }
    }
}
