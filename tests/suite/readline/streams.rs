//! Long lines, pastes, and input or output that is not an ordinary terminal.

use super::*;

#[test]
fn a_line_may_have_megabytes() {
    let line = "0123456789abcde ".repeat(2 << 16);
    let mut pty = caller("read,> ").start();
    assert!(pty.send(pasted(&line)).press("^A<\r").report() == format!("<{line}"));
}

#[test]
fn a_paste_is_returned_whole_with_its_newlines_on_both() {
    for reader in READERS {
        let mut pty = caller(reader).start();
        pty.send(pasted("one\r\ttwo\n\nthree\n")).press("\r").says("one\n\ttwo\n\nthree\n");
        pty.send(pasted("one\n")).press("two\r").says("one\ntwo");
    }
}

#[test]
fn piped_input_is_edited_and_echoed_on_both() {
    for reader in READERS {
        let mut pty = in_command(r#"printf 'one\ntw\002x\nlast' | "$@""#, reader).spawn();
        pty.says("one|txw|last|NULL").shows(&["> one", "> txw", "> last", ">"], (3, 2));
    }
}

#[test]
fn what_follows_the_line_is_left_for_the_program_on_both() {
    in_command(r#""$@" <input"#, "read,> ; ?getchar").file("input", "one\ntwo").spawn().says("one|116");
    caller("read,> ; ?getchar").start().press("one\rt\n").says("one|116");
}

#[test]
fn the_program_can_choose_the_streams_on_both() {
    let script = "fopen,input,r; rl_instream=@it; fopen,output,w; rl_outstream=@it; loop,> ";
    let mut pty = caller(script).file("input", "a\nb\n").spawn();
    pty.says("a|b|NULL").exit_status();
    assert_eq!(std::fs::read_to_string(pty.path("output")).unwrap(), "> a\n> b\n> ");
    assert!(pty.output.is_empty());
}

#[test]
fn the_line_is_edited_through_a_pipe_and_on_a_dumb_terminal_on_both() {
    for reader in READERS {
        for launch in [in_command(r#""$@" | cat"#, reader), caller(reader).env("TERM", "dumb")] {
            let mut pty = launch.start();
            pty.press("ab^Bx").shows(&["> axb"], (0, 4)).press("\r").says("axb").shows(&["> axb", ">"], (1, 2));
        }
    }
}

#[test]
fn a_line_is_hidden_if_the_terminal_does_not_echo_on_both() {
    for reader in READERS {
        let mut pty = caller(reader).stty("-echo").start();
        pty.press("sec^Bx\r").says("sexc").shows(&[">", ">"], (1, 2));
        assert!(!pty.wrote("se"));
    }
}

#[test]
fn streams_that_fail_do_not_stop_the_program_on_both() {
    for redirection in ["<&-", "</"] {
        in_command(&format!(r#""$@" {redirection}"#), "read,> ").spawn().says("NULL");
    }
    for redirection in [">&-", ">/dev/full"] {
        in_command(&format!(r#""$@" {redirection}"#), "read,> ").start().press("a\r").says("a");
    }
}
