//! What the screen shows.

use crate::harness::*;

#[test]
fn lines_wrap_even_when_exactly_as_wide_as_the_screen_on_both() {
    let mut pty = editor(&[]).size(10, 6).start();
    pty.press("12345678").shows(&["$ 12345678"], (1, 0));
    pty.press("9").shows(&["$ 12345678", "9"], (1, 1));
    pty.press("^H^H").shows(&["$ 1234567"], (0, 9));
    pty.press("89^Aab").shows(&["$ ab123456", "789"], (0, 4));
    assert_eq!(pty.enter(""), "ab123456789");
    pty.shows(&["$ ab123456", "789", "$"], (2, 2));
}

#[test]
fn a_wide_character_at_the_margin_moves_to_the_next_row() {
    let mut pty = editor(&[]).size(10, 6).start();
    pty.press("1234567日本").shows(&["$ 1234567", "日本"], (1, 4));
    pty.press("^B^B").shows(&["$ 1234567", "日本"], (1, 0));
    pty.press("^H").shows(&["$ 123456日", "本"], (0, 8));
}

#[test]
fn colours_in_a_prompt_take_no_room() {
    let mut pty = editor(&["prompt=\x1b[32mok\x1b[0m\x01\x1b]0;title\x07\x02\x1b[2J> "]).size(16, 4).start();
    pty.press("1234567^A").shows(&["ok^[[2J> 1234567"], (0, 9));
    assert_eq!(
        [1, 2].map(|column| pty.screen().cell(0, column).unwrap().fgcolor()),
        [vt100::Color::Idx(2), vt100::Color::Default]
    );
    assert!(pty.wrote("\x1b]0;title\x07"));
}

#[test]
fn every_prompt_directive_works() {
    let mut pty = editor(&["format", "prompt=%BB%b%UU%u%VV%v%SS%s%PP%p%FF%f%%%x"]).start();
    pty.press("a").shows(&["BUVSPF%%xa"], (0, 10));
    let cell = |column| pty.screen().cell(0, column).unwrap();
    assert!(
        cell(0).bold()
            && cell(1).underline()
            && cell(2).inverse()
            && cell(3).inverse()
            && cell(4).dim()
            && pty.wrote("\x1b[5mF")
    );
    assert!(!cell(1).bold() && !cell(2).underline() && !cell(4).inverse() && !cell(9).dim());
}

#[test]
fn control_characters_stay_text() {
    let mut pty = editor(&["add=\x1b[2J\u{9b}\u{202e}\x7f"]).start();
    pty.press(UP).shows(&["$ ^[[2J<U+009B><U+202E>^?"], (0, 25));
    pty.press("^Xh").shows_text("   ^[[2J<U+009B>");
}

#[test]
fn a_line_taller_than_the_screen_shows_the_cursors_part() {
    let mut pty = editor(&[]).size(6, 3).start();
    pty.press("aaaabbbbbbccccccddddddeee").shows(&["cccccc", "dddddd", "eee"], (2, 3));
    pty.press("^A").shows(&["$ aaaa", "bbbbbb", "cccccc"], (0, 2));
    pty.press("XM-16^F").shows(&["abbbbb", "bccccc", "cddddd"], (2, 1));
    pty.press("^AM-2^F^K").shows(&["$ Xa"], (0, 4));
    assert_eq!(pty.enter("^Y^A"), "Xaaaabbbbbbccccccddddddeee");
    pty.shows(&["cddddd", "deee", "$"], (2, 2));
}

#[test]
fn control_strings_come_from_terminfo_or_else_ansi() {
    let mut pty = editor(&[]).env("TERM", "vt52").start();
    pty.press("abc^L^B").wait_until("the VT52's strings", |pty| pty.wrote("\x1bH\x1bJ") && pty.wrote("abc\x1bD"));
    let damaged = || editor(&[]).file(".terminfo/x/xterm", "\x1a\x01\x7f\x7f not an entry");
    for launch in [
        editor(&[]).without_env("TERM"),
        editor(&[]).env("TERM", "../no/such"),
        editor(&[]).env("TERM", "vt100"),
        damaged(),
    ] {
        let mut pty = launch.size(10, 4).start();
        pty.press("1234567890").shows(&["$ 12345678", "90"], (1, 2)).press("^A^K").shows(&["$"], (0, 2));
        assert!(pty.reports.is_empty() && !pty.wrote("$<"));
    }
}

#[test]
fn a_terminal_that_wraps_at_once_never_gets_its_last_column() {
    editor(&[]).env("TERM", "ansi").size(10, 4).start().press("1234567890").shows(&["$ 1234567", "890"], (1, 3));
}

#[test]
fn by_default_nothing_but_text_is_sent() {
    let mut pty = editor(&["add=one two"]).start();
    pty.press("one (").shows(&["$ one ("], (0, 7)).enter(")");
    assert!(pty.press("^D").exit_status().success() && !pty.wrote("\x1b"));
    assert_eq!(std::fs::read_dir(pty.path("")).unwrap().count(), 0);
}

#[test]
fn a_key_costs_a_byte_and_a_paste_about_its_length() {
    let start = format!("start={}", "x".repeat(2000));
    let mut pty = editor(&["limit=5000", &start, "cursor=0"]).start();
    assert_eq!(pty.enter(&"y".repeat(2000)).len(), 4000);
    pty.wait_for_editing();
    assert!(pty.output.len() < 10_000 + 2000, "{} bytes", pty.output.len());

    let mut pty = editor(&["limit=5000", &start]).start();
    pty.wait_until("the line", |pty| pty.screen().cursor_position() == (23, 2));
    let before = pty.output.len();
    pty.press("y").shows_text("xxy");
    assert_eq!(&pty.output[before..], b"y");
}

#[test]
fn callbacks_can_write_around_the_line_on_both() {
    let mut pty = editor(&["hello=^G"]).controlled().start();
    pty.press("ab^B").shows(&["$ ab"], (0, 3));
    pty.command("nnews").shows(&["$ ab", "news", "$ ab"], (2, 3));
    pty.press("M-3^G").shows(&["$ ab", "news", "$ ab", "hello 3 1 ab", "$ ab"], (4, 3));
    pty.press("^L").shows(&["$ ab"], (0, 3)).command("rmore").shows(&["$ ab", "more", "$ ab"], (2, 3));
}

#[test]
fn the_program_can_change_the_prompt_the_size_and_the_screen() {
    for mode in ["normal", "server"] {
        let mut pty = editor(&[mode]).controlled().start();
        pty.press("ab^B").shows(&["$ ab"], (0, 3)).command("nnews").shows(&["$ ab", "news", "$ ab"], (2, 3));
        pty.command("c").command("plonger> ").shows(&["longer> ab"], (0, 9)).command("p> ").shows(&["> ab"], (0, 3));
        pty.command("w3").wait_until("a narrower drawing", |pty| pty.screen().cursor_position().1 == 0);
    }
}

#[test]
fn a_newline_in_a_prompt_starts_a_row() {
    for mode in ["normal", "server"] {
        let mut pty =
            extended_editor(&[mode, "prompt=\r\n\x1b[32m0123456789\n>\x1b[m "]).size(10, 9).controlled().start();
        pty.press("abcdefghi^A").shows(&["", "0123456789", "> abcdefgh", "i"], (2, 2));
        pty.command("anews").shows(&["news", "", "0123456789", "> abcdefgh", "i"], (3, 2));
        pty.press("^L^K").shows(&["", "0123456789", ">"], (2, 2));
        pty.press("^Rx").shows_text("(failed").press("^G").shows(&["", "0123456789", ">"], (2, 2));
        pty.resize(12, 9).press("a\r").shows(&["", "0123456789", "> a", "", "0123456789", ">"], (5, 2));
        assert_eq!(pty.screen().cell(5, 0).unwrap().fgcolor(), vt100::Color::Idx(2));
    }
    editor(&["prompt=one\n> "]).env("TERM", "dumb").spawn().shows(&["one", ">"], (1, 2));
}

#[test]
fn system_commands_take_no_room_in_a_prompt_and_are_text_anywhere_else() {
    let (title, link) = ("\x1b]0;title\x07", "\x1b]8;;file:///\x1b\\here\x1b]8;;\x1b\\");
    let arguments = [&format!("prompt={title}{link}\x1b]133;B\x07> "), "add=\x1b]0;old\x07"];
    let mut pty = extended_editor(&arguments).controlled().start();
    pty.press(UP).shows(&["here> ^[]0;old^G"], (0, 16));
    pty.command("a\x1b]0;a\x07\x01\x1b]0;b\x07\x02").shows_text("^[]0;a^G^[]0;b^G");
    assert!(pty.wrote(title) && pty.wrote(link));
    editor(&["prompt=\x1b]0;open> "]).start().shows(&["^[]0;open>"], (0, 11));
}

#[test]
fn a_terminal_with_no_type_has_the_users() {
    let mut pty = editor(&["untyped"]).teclarc("set bracketed-paste on").start();
    pty.wait_until("the request", |pty| pty.screen().bracketed_paste());
    editor(&["untyped"])
        .env("TERM", "vt52")
        .start()
        .press("^L")
        .wait_until("its strings", |pty| pty.wrote("\x1bH\x1bJ"));
}
