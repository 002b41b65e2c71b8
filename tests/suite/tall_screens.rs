//! Entries that are taller than the screen, and what stays in view beside them.

use crate::harness::*;
use crate::modern::in_both_modes;
use crate::multiplexers::{Multiplexer, wait_for};
use rustix::process::Signal;
use std::ops::RangeInclusive;

fn modern(arguments: &[&str]) -> Launch {
    editor(arguments).env("TECLA_PRESET", "modern")
}

fn module() -> String {
    Vec::from_iter((1..=40).map(|number| format!("op f{number:02} ."))).join("\n")
}

/// Rows of the module, with `first` before its first row and `indent` before the others, and then `footer`.
fn screen(first: &str, indent: &str, numbers: RangeInclusive<usize>, footer: &[&str]) -> Vec<String> {
    let row = |number| format!("{}op f{number:02} .", if number == 1 { first } else { indent });
    numbers.map(row).chain(footer.iter().map(|&row| row.into())).collect()
}

fn editing(numbers: RangeInclusive<usize>, footer: &[&str]) -> Vec<String> {
    screen("$ ", "  ", numbers, footer)
}

/// Enters the module, so that the history has it, and clears the screen.
fn enter_module(pty: &mut Pty) {
    pty.press(&format!("{}\r", pasted(&module())));
    assert_eq!(Vec::from_iter((0..40).map(|_| pty.line())).join("\n"), module());
    pty.press("^L").shows(&["$"], (0, 2));
}

#[test]
fn a_message_stays_in_view_above_a_tall_entry() {
    let message = "false failed, so the line is unchanged.".to_owned();
    let under_message = |numbers, footer| [vec![message.clone()], editing(numbers, &[footer])].concat();
    let mut pty = modern(&[]).env("VISUAL", "false").start();
    pty.press(&pasted(&module())).shows_text("(17 rows above)");
    pty.press("^X^E").shows(&under_message(19..=40, "(18 rows above)"), (22, 10));
    pty.press("M-39^P").shows(&under_message(1..=22, "(18 rows below)"), (1, 10));
    pty.press("^L").shows(&editing(1..=23, &["(17 rows below)"]), (0, 10));
}

#[test]
fn the_last_row_says_how_many_are_hidden() {
    for preset in ["readline", "modern"] {
        in_both_modes(
            || editor(&[]).env("TECLA_PRESET", preset),
            |pty| {
                pty.press(&pasted(&module())).shows(&editing(18..=40, &["(17 rows above)"]), (22, 10));
                pty.press("M-23^P").shows(&editing(17..=39, &["(16 rows above, 1 below)"]), (0, 10));
                pty.press("M-16^P").shows(&editing(1..=23, &["(17 rows below)"]), (0, 10));
                pty.resize(80, 39).shows(&editing(1..=38, &["(2 rows below)"]), (0, 10));
                pty.resize(80, 40).shows(&editing(1..=40, &[]), (0, 10));
                pty.resize(80, 3).shows(&editing(1..=3, &[]), (0, 10));
            },
        );
    }
}

#[test]
fn a_line_that_wraps_is_counted_too_except_under_libteclas_settings() {
    let (line, full) = (pasted(&"x".repeat(120)), "x".repeat(20));
    let mut pty = modern(&[]).size(20, 4).start();
    pty.press(&line).shows(&[&full, &full, "xx", "(4 rows above)"], (2, 2));
    pty.press("^A").shows(&[&format!("$ {}", &full[2..]), &full, &full, "(4 rows below)"], (0, 2));
    pty.press("\r").shows(&[&full, &full, "xx", "$"], (3, 2));
    editor(&[]).size(20, 4).start().press(&line).shows(&[&full, &full, &full, "xx"], (3, 2));
}

#[test]
fn very_many_rows_below_are_not_all_counted() {
    let mut pty = modern(&[]).start();
    pty.press(&pasted(&["row"; 3000].join("\n"))).shows_text("(2977 rows above)");
    pty.press("M-2999^P").shows_text("(over 200 rows below)");
}

#[test]
fn a_hidden_line_is_not_counted() {
    let mut pty = modern(&["echo=0"]).size(20, 4).start();
    assert_eq!(pty.enter(&"x".repeat(200)).len(), 200);
    assert!(!pty.wrote("rows"));
}

#[test]
fn the_count_is_gone_once_the_entry_is_left() {
    let mut pty = modern(&[]).controlled().start();
    pty.press(&pasted(&module())).press("M-39^P").shows_text("(17 rows below)");
    let before = pty.output.len();
    pty.command("nnews").wait_until("the entry again", |pty| {
        String::from_utf8_lossy(&pty.output[before..]).contains("(17 rows below)")
    });
    // A screen with room for all that was sent shows what has scrolled away.
    let mut tall = vt100::Parser::new(60, 80, 0);
    tall.process(&pty.output);
    assert_eq!(
        View::of(tall.screen()).rows,
        [editing(1..=23, &["news"]), editing(1..=23, &["(17 rows below)"])].concat()
    );
    pty.signal(Signal::TERM).exit_status();
    pty.shows(&editing(18..=40, &[]), (23, 0));
}

#[test]
fn a_line_that_scrolls_past_its_count_is_in_the_terminals_history_once() {
    let script = format!("TECLA_PRESET=modern exec {} 2>reports", built("ctests/editor").display());
    let Some(tmux) = Multiplexer::start("tmux", &script, 20, 5) else { return };
    tmux.shows("$");
    let mut line = String::new();
    for letter in ["a", "b", "c", "d", "e", "f", "g", "h"] {
        line += &letter.repeat(20);
        tmux.send(&letter.repeat(20));
        wait_for(&line, || tmux.text());
    }
    tmux.shows(&format!("$ {line}\n(5 rows above)"));
    tmux.send("\r");
    tmux.shows(&format!("$ {line}\n$"));
}

#[test]
fn the_query_and_the_list_stay_in_view_beside_a_tall_match() {
    in_both_modes(
        || modern(&[]).size(40, 12),
        |pty| {
            enter_module(pty);
            let listed = "now op f01 .↵op f02 .↵op f03 .↵op f04 .";
            let near_the_top = screen("(reverse-i-search)`f02': ", "", 1..=10, &["(30 rows below)", listed]);
            pty.press("^Rf02").shows(&near_the_top, (1, 3));
            let footer = ["(25 rows above, 6 below)", "(reverse-i-search)`f30':"];
            pty.press("^H^H30").shows_text(footer[1]);
            pty.wait_until("the match amid its rows", |pty| {
                let View { rows, cursor } = pty.view();
                rows.starts_with(&screen("", "", 26..=34, &footer)) && rows.len() == 12 && cursor == (4, 3)
            });
            assert!(pty.view().rows[11].contains("op f30"));
            pty.press(&"x".repeat(40)).shows_text(&format!("{}':", "x".repeat(36)));
            pty.press("^G").shows(&["$"], (0, 2));
        },
    );
}

#[test]
fn helps_last_line_and_a_menu_stay_in_view_wherever_the_cursor_is() {
    for moves in ["", "M-20^P", "M-39^P"] {
        let mut pty = modern(&[]).files(&["zebra", "zero"]).start();
        pty.press(&pasted(&module())).press(moves).press("M-OP");
        pty.wait_until("help's last line", |pty| pty.view().rows.get(23).is_some_and(|row| row.contains("q: close")));
        let View { rows, .. } = pty.view();
        assert!(rows[0].contains("op f") && rows[1].contains(" rows "), "{rows:#?}");
        pty.press("q ze\t");
        pty.wait_until("the menu", |pty| pty.view().rows.get(23).is_some_and(|row| row == "zebra  zero"));
        let View { rows, cursor } = pty.view();
        assert!(rows[usize::from(cursor.0)].ends_with(". zebra"), "{rows:#?}");
    }
}

#[test]
fn a_suggestion_takes_one_row_and_says_how_many_more_it_has() {
    in_both_modes(
        || modern(&[]),
        |pty| {
            enter_module(pty);
            pty.press("o").shows(&["$ op f01 . (+39 rows)"], (0, 3));
            assert!(pty.screen().cell(0, 12).unwrap().dim());
            pty.resize(20, 24).shows(&["$ op ... (+39 rows)"], (0, 3));
            pty.resize(80, 24).press("p f01 .").shows(&["$ op f01 . (+39 rows)"], (0, 10));
            pty.press("M-f").shows(&["$ op f01 .", "  op f02 . (+38 rows)"], (1, 4));
            pty.press(RIGHT).shows(&editing(18..=40, &["(17 rows above)"]), (22, 10));
        },
    );
}

#[test]
fn a_long_suggestion_stops_at_the_margin() {
    let (long, wide) = ("abcdefghij".repeat(9), format!("w{}", "日本".repeat(20)));
    let mut pty = modern(&[&format!("add={long}"), &format!("add={wide}")]).size(20, 6).start();
    pty.press("w").shows(&["$ w日本日本日本..."], (0, 3));
    pty.press("^Ha").shows(&["$ abcdefghijabcd..."], (0, 3));
    pty.press(&long[1..20]).shows(&["$ abcdefghijabcdefgh", "ijabcdefghijabcd..."], (1, 2));
    assert_eq!(pty.enter("^E"), long);
}
