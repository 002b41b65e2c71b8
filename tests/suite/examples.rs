//! The programs in examples/.

use crate::harness::*;

#[test]
fn the_demo_shows_what_the_readme_promises() {
    let launch = Launch::new(built("examples/shell")).args(&[root().join("examples/teclarc")]).files(&["notes.txt"]);
    let mut pty = launch.size(100, 24).reports_on_screen().start();
    pty.shows_last("demo>")
        .press("^Lecho no\t\"two\rrows\"\r")
        .shows(&["demo> echo notes.txt \"two", "rows\"", "notes.txt two", "rows", "demo>"], (4, 6));
    assert_eq!(pty.screen().cell(0, 6).unwrap().fgcolor(), vt100::Color::Idx(2));
    pty.press("^Lec").shows(&["demo> echo notes.txt \"two", "rows\""], (0, 8));
    pty.press("^Ucd ").shows(&["demo> cd DIRECTORY"], (0, 9)).press("M-#").shows(&["demo> #cd"], (0, 10));
    assert!(pty.press("^C").shows_last("demo>").press("exit\r").exit_status().success() && pty.is_restored());
}

#[test]
fn the_event_loop_prints_while_the_user_types() {
    let mut pty = Launch::new(built("examples/event_loop")).args(&["30"]).size(80, 1000).start();
    pty.press("half")
        .shows_text("with 4 bytes typed")
        .shows_last("> half")
        .press("^Aa \r")
        .shows_text("You typed: a half");
    assert!(pty.press("^D").exit_status().success() && pty.is_restored());
}

#[test]
fn a_thread_logs_above_the_line_until_the_shutdown() {
    for ending in ["^C", "^U^D"] {
        let mut pty = Launch::new(built("examples/threads")).args(&["5"]).size(80, 1000).start();
        pty.press("half").shows_text("Tick 3").shows_last("> half").press("^Aa \r").shows_text("You typed: a half");
        assert!(pty.press("more").shows_last("> more").press(ending).exit_status().success() && pty.is_restored());
        assert_eq!(pty.view().rows.last().unwrap(), "Goodbye");
    }
}
