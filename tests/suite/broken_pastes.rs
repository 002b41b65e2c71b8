//! Pastes that are interrupted, or whose end marker is late or lost.

use crate::harness::*;

const START: &str = "\x1b[200~";
const END: &str = "\x1b[201~";
const NOTICE: &str = "The terminal has not ended this paste. Press Enter to end it, or ^C to drop it.";

fn modern(arguments: &[&str]) -> Launch {
    editor(arguments).env("TECLA_PRESET", "modern")
}

/// Starts a paste, and waits until the editor has read that much.
fn begin_paste<'a>(pty: &'a mut Pty, text: &str) -> &'a mut Pty {
    pty.press("x").shows_last("$ x").send(format!("\x7f{START}{text}")).shows_last("$");
    pty.wait_until("the start of the paste to be read", |pty| pty.unread() == 0);
    pty
}

/// The lines that the program is given, up to `last`.
fn lines_until(pty: &mut Pty, last: &str) -> Vec<String> {
    let mut lines = Vec::new();
    while lines.last().is_none_or(|line| line != last) {
        lines.extend(pty.report().strip_prefix("line ").map(|line| line.trim_end().to_owned()));
    }
    lines
}

#[test]
fn the_rest_of_an_interrupted_paste_is_dropped() {
    let rest = "rm two\r".repeat(3000);
    for arguments in [&["handle=2"][..], &["server", "abandon"]] {
        let pty = &mut modern(arguments).start();
        begin_paste(pty, "rm one\rrm").send(format!("\x03{rest}{END}ok\r"));
        assert_eq!(lines_until(pty, "ok"), ["ok"]);
        // The rest comes only once the program is reading again.
        begin_paste(pty, "rm one\r").send("\x03").wait_until("a new prompt", |pty| pty.view().rows.len() == 4);
        pty.send(format!("rm two\rrm three\r{END}late\r"));
        assert_eq!(lines_until(pty, "late"), ["late"]);
    }
}

#[test]
fn the_rest_is_dropped_even_if_the_interrupt_took_the_start_marker() {
    for arguments in [&["handle=2"][..], &["server", "abandon"]] {
        let mut pty = modern(arguments).start();
        pty.send(format!("{START}rm one\r\x03rm two\rrm three\r{END}ok\r"));
        assert_eq!(lines_until(&mut pty, "ok"), ["ok"]);
        // A read that is still drawing would take the keys before the signal, which then drops them.
        pty.shows_last("$").wait_for_sleep().send("\x03typed\rahead\r");
        assert_eq!(lines_until(&mut pty, "ahead"), ["typed", "ahead"]);
    }
}

#[test]
fn a_program_that_the_interrupt_ends_leaves_none_of_the_paste_to_the_shell() {
    let mut pty = modern(&[]).start();
    begin_paste(&mut pty, "rm one\r").send(format!("\x03rm two\rrm three\r{END}"));
    assert!(!pty.exit_status().success());
    assert_eq!((pty.unread(), pty.is_restored()), (0, true));
}

#[test]
fn a_stalled_paste_is_shown_and_may_yet_go_on() {
    let mut pty = modern(&[]).start();
    pty.press("<>^B").send(format!("{START}one\rtw")).shows(&["$ <>", NOTICE, "$ <one", "  tw>"], (3, 4));
    pty.send(format!("o\rthree{END}\r"));
    assert_eq!(lines_until(&mut pty, "three>"), ["<one", "two", "three>"]);
}

#[test]
fn each_key_that_follows_a_stall_is_shown() {
    let mut pty = modern(&[]).start();
    pty.send(format!("{START}one")).shows_text(NOTICE).shows_last("$ one");
    pty.send(" t").shows_last("$ one t").send("wo").shows_last("$ one two");
}

#[test]
fn enter_ends_a_stalled_paste_without_entering_it() {
    for late_rest in [String::new(), format!("rm one\rrm two\r{END}")] {
        let mut pty = modern(&["add=make test"]).start();
        // The suggestion shows that the paste has become part of the line.
        pty.send(format!("{START}make")).shows_text(NOTICE).shows_last("$ make").send("\r").shows_last("$ make test");
        assert!(pty.reports.is_empty());
        assert_eq!(pty.send(late_rest).enter("r"), "maker");
    }
}

#[test]
fn an_interrupt_drops_a_stalled_paste_and_the_user_types_on() {
    let mut pty = modern(&["handle=2"]).start();
    pty.send(format!("{START}one\rtwo")).shows_text(NOTICE).send("\x03");
    assert!(pty.report().starts_with("signal 2"));
    pty.shows_last("$").press("ok\r");
    assert_eq!(lines_until(&mut pty, "ok"), ["ok"]);
}

#[test]
fn a_stalled_paste_into_a_hidden_line_stays_hidden() {
    let mut pty = modern(&["echo=0"]).start();
    pty.send(format!("{START}hunter2")).shows_text(NOTICE).send(format!("{END}\r"));
    assert_eq!((pty.line(), pty.wrote("hunter")), ("hunter2".into(), false));
}

#[test]
fn a_new_paste_joins_one_that_has_stalled() {
    let mut pty = modern(&[]).start();
    pty.send(format!("{START}one ")).shows_text(NOTICE);
    assert_eq!(pty.send(pasted("two")).enter(""), "one two");
}

#[test]
fn a_paste_into_a_search_is_still_searched_for_after_a_stall() {
    let mut pty = modern(&["add=make test"]).start();
    pty.press("^R").send(format!("{START}ke t")).shows_text(NOTICE);
    assert_eq!(pty.send(END).enter(""), "make test");
}

#[test]
fn the_notice_stays_in_sight_above_a_tall_paste() {
    for text in ["row\r".repeat(100), "word ".repeat(1000)] {
        let mut pty = modern(&[]).start();
        pty.send(format!("{START}{text}\rlast")).shows_last("  last").shows_text(NOTICE);
    }
}

#[test]
fn a_server_that_the_interrupt_ends_leaves_none_of_the_paste_to_the_shell() {
    for arguments in [&["server"][..], &["server", "abandon", "leave-on-abandon"]] {
        let mut pty = modern(arguments).start();
        begin_paste(&mut pty, "rm one\r").send(format!("\x03rm two\rrm three\r{END}"));
        pty.exit_status();
        assert_eq!((pty.unread(), pty.is_restored()), (0, true), "{arguments:?}");
    }
}

#[test]
fn enhance_shows_a_stalled_paste_without_a_key() {
    let mut pty = crate::enhance::enhance(&["dash"]).env("TECLA_PRESET", "modern").start();
    pty.shows_last("sh>").wait_until("pastes to be marked", |pty| pty.screen().bracketed_paste());
    pty.send(format!("{START}echo $((6 * 7")).shows_text(NOTICE).shows_last("sh> echo $((6 * 7");
    pty.send(format!(")){END}\r")).shows_text("42");
}
