//! Vi mode under `modern`. `make compat` holds it to vim at large.

use crate::harness::*;

fn vi(teclarc: &str) -> Pty {
    editor(&["add=older"]).teclarc(format!("preset modern\nedit-mode vi\nbind M-v vi-visual\n{teclarc}")).start()
}

#[test]
fn commands_do_what_they_do_in_vim() {
    let cases = [
        ("ab^[3iX^[", "aXX|Xb"),
        ("one two^[0\"aywwdw$\"ap", "one one| "),
        ("one two^[0gUiww.", "ONE |TWO"),
        ("one two^[geg~b", "|ONe two"),
        ("one two^[0dwu^R", "|two"),
        ("one two^[0dwdwuug+", "|two"),
        ("a (b c) d^[0fbvi(cX^[", "a (|X) d"),
        ("one^[0\"_xp", "|ne"),
        ("one two^[vbJ", "one |two"),
        ("one^[ddDu", "|one"),
    ];
    for (keys, line) in cases {
        assert_eq!(vi("").enter(&format!("{keys}i|")), line, "{keys}");
    }
}

#[test]
fn a_setting_gives_back_readlines_rules() {
    assert_eq!(vi("set vim-commands off").enter("ab^[3iX^[0Y$p"), "aXbaXb");
}

#[test]
fn the_selection_is_shown_until_it_ends() {
    let marked = |pty: &Pty| {
        String::from_iter((2..9).map(|column| if pty.screen().cell(0, column).unwrap().inverse() { '#' } else { '.' }))
    };
    let mut pty = vi("");
    for (keys, marks) in
        [("one two^[0lv", ".#....."), ("w", ".####.."), ("oh", "#####.."), ("V", "#######"), ("^[", ".......")]
    {
        pty.press(keys).wait_until(marks, |pty| marked(pty) == marks);
    }
    assert_eq!(pty.enter("x"), "ne two");
}

#[test]
fn an_arrow_that_comes_in_two_parts_does_not_repeat_an_insertion() {
    let mut pty = vi("");
    pty.press("ab^[3iX^[").shows_text("aXXXb").press("[D").shows(&["$ aXb"], (0, 3));
}
