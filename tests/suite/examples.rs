//! The programs in examples/.

use crate::harness::*;

#[test]
fn the_demo_shows_what_the_readme_promises() {
    let launch = Launch::new(built("examples/shell")).args(&[root().join("examples/teclarc")]).files(&["notes.txt"]);
    let mut pty = launch.size(100, 24).reports_on_screen().start();
    pty.shows_last("demo>")
        .press("^Lecho no\t\"two\rrows\"\r")
        .shows(&["demo> echo notes.txt \"two", "      rows\"", "notes.txt two", "rows", "demo>"], (4, 6));
    assert_eq!(pty.screen().cell(0, 6).unwrap().fgcolor(), vt100::Color::Idx(2));
    pty.press("^Lec").shows(&["demo> echo notes.txt \"two (+1 row)"], (0, 8));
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

fn example(name: &str) -> Launch {
    Launch::new(built("examples").join(name)).reports_on_screen()
}

fn ends_well(pty: &mut Pty) {
    assert!(pty.press("^U^D").exit_status().success() && pty.is_restored());
}

#[test]
fn the_simple_loops_do_what_their_comments_say() {
    for (name, keys, answer) in [
        ("first_loop", "é^Acaf\r", "You typed: café"),
        ("completion", "lo\tno\t\r", "You typed: load notes.txt"),
        ("custom_keys", "ab^B^G-^O+\r", "You typed: +(a-b)"),
        ("which", "das\t\r", "/dash"),
    ] {
        let mut pty = example(name).files(&["notes.txt"]).env("PATH", "/bin").start();
        pty.press(keys).shows_text(answer).wait_for_editing();
        ends_well(&mut pty);
    }
}

#[test]
fn the_history_outlasts_the_run() {
    let mut pty = example("history").file(".example_history", "# ? 0\nold\n").start();
    ends_well(pty.press("history\r").shows(&["$ history", "0  old", "1  history", "$"], (3, 2)));
    assert!(std::fs::read_to_string(pty.path(".example_history")).unwrap().ends_with(" 0\nhistory\n"));
}

#[test]
fn an_interrupt_drops_the_line_and_a_termination_says_goodbye() {
    let mut pty = example("signals").start();
    pty.press("half").shows_last("$ half").press("^C").shows(&["$ half", "$"], (1, 2));
    assert!(pty.signal(rustix::process::Signal::TERM).exit_status().success() && pty.wrote("Goodbye"));
}

#[test]
fn an_open_bracket_is_hinted_at_and_waited_for() {
    let mut pty = example("highlighting").start();
    pty.press("(1").shows(&["$ (1  needs )"], (0, 4));
    assert_eq!(pty.screen().cell(0, 3).unwrap().fgcolor(), vt100::Color::Idx(6));
    ends_well(pty.press("\r)\r").shows(&["$ (1", ")", "You typed: (1", ")", "$"], (4, 2)));
}

#[test]
fn the_programs_that_ask_once_get_their_answers() {
    let mut pty = example("questions").start();
    pty.press("secret\r").shows_last("Show its length? [y]").press("\r");
    pty.shows(&["Password:", "Show its length? [y] y", "6 bytes"], (3, 0));
    example("file_names").files(&["main.c", "main.o"]).start().press("m\t\r").shows_text("You chose: main.c");
    let mut pty = example("banner").size(30, 9).start();
    pty.shows(&["| This text is wrapped to    |", "| fit the terminal.          |", "Name:"], (2, 6));
    assert!(pty.screen().cell(2, 0).unwrap().bold() && pty.press("x\r").exit_status().success());
}

#[test]
fn a_watched_descriptor_prints_above_the_line() {
    let script = format!("exec {} 3<news", built("examples/watch").display());
    let mut pty = Launch::new("sh").args(&["-c", &script]).file("news", "extra\n").start();
    ends_well(pty.press("half").shows(&["extra", "$ half"], (1, 6)));
}

#[test]
fn patterns_are_expanded() {
    let launch = example("expand").args(&["*.c", "new"]).files(&["a.c", "b.c", "c.o"]);
    assert_eq!(output_of(&mut launch.command()), "a.c  b.c  \r\nnew does not exist yet\n");
}

#[test]
fn every_example_is_run() {
    let tests = concat!(include_str!("examples.rs"), include_str!("console.rs"));
    for entry in root().join("examples").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(name.strip_suffix(".c").is_none_or(|name| tests.contains(&format!("{name}\""))), "{name}");
    }
}

#[test]
fn a_wrapper_writes_its_own_prompts_and_keeps_a_plain_history() {
    let mut pty = example("wrapping").start();
    pty.send(pasted("one\ntwo\n")).shows(&["0 bytes wait> one", "4 bytes wait> two", "0 bytes wait>"], (2, 14));
    assert_eq!(pty.output.windows(4).filter(|text| text == b"wait").count(), 3);
    assert_eq!(std::fs::read_to_string(pty.path(".wrapping_history")).unwrap(), "one\ntwo\n");
    ends_well(&mut pty);
}
