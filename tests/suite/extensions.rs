//! The functions of version node tecla_rs_1, on the screen.

use crate::harness::*;
use vt100::Color;

#[test]
fn text_is_printed_above_the_line_and_the_line_can_be_replaced() {
    for mode in ["normal", "server"] {
        let mut pty = extended_editor(&[mode]).controlled().size(10, 8).start();
        pty.press("0123456789^B").shows(&["$ 01234567", "89"], (1, 1));
        pty.command("a\x1b[31mred\x1b[m\n\x1b[2J").shows(&["red", "^[[2J", "$ 01234567", "89"], (3, 1));
        assert_eq!(pty.screen().cell(0, 0).unwrap().fgcolor(), Color::Idx(1));
        pty.command("lné").shows(&["red", "^[[2J", "$ né"], (2, 3));
        assert_eq!(pty.enter("X"), "nXé");
    }
}

#[test]
fn highlights_follow_the_line_and_respect_no_color() {
    for (no_color, colour) in [("", Color::Idx(1)), ("1", Color::Default)] {
        let mut pty = extended_editor(&["highlight"]).env("NO_COLOR", no_color).start();
        pty.press("é1^Ab").shows(&["$ bé1"], (0, 3)).enter("^E2");
        pty.shows_last("$");
        let cells =
            [3, 4, 5].map(|column| pty.screen().cell(0, column).unwrap()).map(|cell| (cell.bold(), cell.fgcolor()));
        assert_eq!(cells, [(false, Color::Default), (true, colour), (true, colour)]);
    }
}

#[test]
fn a_hint_is_shown_and_never_entered() {
    let mut pty = extended_editor(&["hint"]).start();
    pty.press("open").shows(&["$ open <file^[name>"], (0, 6));
    assert!(pty.screen().cell(0, 8).unwrap().dim());
    assert_eq!(pty.enter("^E"), "open");
    pty.shows(&["$ open", "$"], (1, 2));
}

#[test]
fn incomplete_input_continues_on_another_row() {
    for mode in ["normal", "server"] {
        let mut pty = extended_editor(&["multiline", mode]).start();
        pty.press("select 日本\rfrom\rtable;").shows(&["$ select 日本", "from", "table;"], (2, 6));
        pty.press(&format!("{UP}!{UP}?{DOWN}")).shows(&["$ selec?t 日本", "from!", "table;"], (1, 5));
        assert_eq!(pty.enter(""), "selec?t 日本\nfrom!\ntable;");
        pty.press(&format!("^L{UP}")).shows(&["$ selec?t 日本", "from!", "table;"], (2, 6));
        assert_eq!(pty.press("^U").send(pasted("a\nb;\n")).line(), "a\nb;");
    }
}

#[test]
fn the_interrupt_key_is_echoed_on_request() {
    let mut pty = extended_editor(&["server", "abandon"]).start();
    pty.press("half^B").shows(&["$ half"], (0, 5)).press("^C").shows(&["$ half^C", "$"], (1, 2));
    assert_eq!(pty.enter("new"), "new");
}

#[test]
fn a_message_after_a_hidden_line_starts_a_row_whether_or_not_the_program_has_ended_the_prompts() {
    for own_output in ["welcome=", "welcome=\n"] {
        crate::modern::in_both_modes(
            || extended_editor(&["echo=01", "prompt=Password: ", own_output]),
            |pty| _ = pty.press("secret\r").shows(&["Password:", "Welcome", "Password:"], (2, 10)),
        );
    }
    let hidden = || extended_editor(&["echo=01", "prompt=Password: ", "welcome="]);
    for launch in [hidden().size(0, 0), hidden().env("TERM", "dumb")] {
        launch.spawn().shows_last("Password:").send("secret\r").shows(&["Password:", "Welcome", "Password:"], (2, 10));
    }
}
