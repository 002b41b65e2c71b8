//! Terminals that can do less than an xterm.

use crate::harness::*;
use std::process::Command;

/// Describes the terminal `own` as `like`, with these changes.
pub fn described(launch: Launch, like: &str, changes: &str) -> Launch {
    let launch = launch.file("source", format!("own|a terminal of the test's,\n\t{changes}, use={like},\n"));
    output_of(Command::new("tic").arg("-o").arg(launch.path(".terminfo")).arg(launch.path("source")));
    launch.env("TERM", "own")
}

fn suggesting() -> Launch {
    extended_editor(&["add=make test", "hint", "words=aa,bb"]).env("TECLA_PRESET", "modern")
}

#[test]
fn what_is_not_part_of_the_line_has_a_style_that_the_terminal_has() {
    let mut pty = suggesting().env("TERM", "vt220").start();
    let underlined = |pty: &Pty, column| pty.screen().cell(0, column).unwrap().underline();
    pty.press("ma").shows(&["$ make test"], (0, 4));
    assert!(underlined(&pty, 4) && !underlined(&pty, 3));
    pty.press("^Uopen").shows(&["$ open <file^[name>"], (0, 6));
    assert!(underlined(&pty, 8));

    let mut pty = described(suggesting(), "vt100", "rev@, smso@").start();
    pty.press("x \t").shows(&["$ x aa", "aa  bb"], (0, 6));
    assert_eq!([0, 4].map(|column| pty.screen().cell(1, column).unwrap().bold()), [true, false]);
}

#[test]
fn with_no_such_style_it_is_left_out() {
    for changes in ["smul@", "sgr0@", "xmc#1"] {
        let mut pty = described(suggesting(), "vt100", changes).start();
        assert_eq!([pty.enter("ma^F^E"), pty.press("open").shows_last("$ open").enter("")], ["ma", "open"]);
        assert!(!pty.wrote("test") && !pty.wrote("file"), "{changes}");
    }
}

#[test]
fn in_a_shell_buffer_of_emacs_only_the_prompt_is_written() {
    let in_emacs = || editor(&["prompt=\x1b[1m$\x1b[m "]).env("INSIDE_EMACS", "29.4,comint").stty("-echo -onlcr");
    let in_colour = described(in_emacs(), "dumb", r"colors#8, setaf=\E[3%p1%dm, sgr0=\E[m");
    let others = ["emacs", "dumb"].map(|name| (in_emacs().env("TERM", name), "$ "));
    for (launch, prompt) in others.into_iter().chain([(in_colour, "\x1b[1m$\x1b[m ")]) {
        let mut pty = launch.env("TECLA_PRESET", "modern").spawn();
        assert_eq!([pty.shows_text("$").send("one\ntwo\n").line(), pty.line()], ["one", "two"]);
        pty.wait_until("three prompts", |pty| pty.output == prompt.repeat(3).as_bytes());
    }
}

#[test]
fn a_terminal_that_cannot_move_its_cursor_is_left_to_the_driver() {
    for (like, changes) in [("vt100", "cuu1@, cuu@"), ("vt52", "el@")] {
        let mut pty = described(editor(&[]), like, changes).spawn();
        assert_eq!(pty.shows(&["$"], (0, 2)).send("b\x01a\r").line(), "b\x01a");
    }
    assert_eq!(described(editor(&[]), "vt100", "ed@").start().enter("b^Aa"), "ab");
}

#[test]
fn a_terminal_of_unknown_width_gets_no_padding() {
    let mut pty = editor(&[]).env("TECLA_PRESET", "modern").size(0, 0).start();
    assert_eq!(pty.enter("a"), "a");
    assert!(!pty.shows(&["$ a", "$"], (1, 2)).wrote("   "));
    let mut pty = editor(&[]).env("TECLA_PRESET", "modern").env("COLUMNS", "80").size(0, 0).start();
    assert!(pty.shows(&["$"], (0, 2)).wrote(&" ".repeat(80)));
}

#[test]
fn an_empty_or_damaged_entry_makes_way_for_the_next() {
    for entry in ["", "\x1a\x01\x7f\x7f not an entry"] {
        let mut pty = editor(&[]).env("TERM", "vt52").file(".terminfo/v/vt52", entry).start();
        pty.press("^L").wait_until("the VT52's strings", |pty| pty.wrote("\x1bH\x1bJ"));
    }
}

#[test]
fn kittys_keys_work_with_locks_repeats_releases_and_any_layout() {
    for preset in ["libtecla", "modern"] {
        let mut pty = editor(&["add=old line"]).env("TECLA_PRESET", preset).start();
        assert_eq!(pty.enter("acM-[1;129DbM-[1;1:2DM-[1;1:3D-M-[1092::97;5uM-[97;65u"), "Aa-bc");
        // The release of a key ends neither a search nor the wait for a character.
        assert_eq!(pty.enter("M-[114;5uM-[114;5:3uoldM-[100;1:3u l^E"), "old line");
        assert_eq!(pty.enter("^VM-[118;5:3uM-[97;5u"), "\x01");
    }
}

#[test]
fn no_reply_of_a_terminal_becomes_text() {
    let replies = [
        "M-[4;2$y",
        "M-[?2004;1$y",
        "M-[?62;c",
        "M-[12;40R",
        "M-[?1u",
        "M-[8;24;80t",
        "M-]11;rgb:0/0/0^G",
        "M-]ltitleM-\\",
        "M-P1$r0mM-\\",
        "M-P0+r4d73M-\\",
        "M-P>|kitty(0.35)M-\\",
        "M-P!|00000000M-\\",
        "M-P1!~00AFM-\\",
        "M-_Gi=31;OKM-\\",
    ];
    for teclarc in ["", "edit-mode vi", "preset modern", "preset modern\nedit-mode vi"] {
        let mut pty = editor(&[]).teclarc(teclarc).start();
        for reply in replies {
            assert_eq!(pty.enter(&format!("a{reply}b")), "ab", "{reply} with {teclarc}");
        }
    }
}

/// What one more key sends.
fn sent_for(pty: &mut Pty, key: &str, row: &str, cursor: (u16, u16)) -> String {
    let before = pty.output.len();
    pty.press(key).shows(&[row], cursor);
    String::from_utf8_lossy(&pty.output[before..]).into()
}

#[test]
fn a_change_in_mid_line_takes_the_shortest_way_that_the_terminal_has() {
    let cases = [
        ("xterm", "\x1b[@X", "\x08\x1b[P"),
        ("vt102", "Xne two three\x1b[12D", "\x08\x1b[P"),
        ("vt100", "Xne two three\x1b[12D", "\x08ne two three\x1b[K\r$ o"),
    ];
    for (terminal, inserting, deleting) in cases {
        let mut pty = editor(&["start=one two three", "cursor=0"]).env("TERM", terminal).start();
        pty.shows(&["$ one two three"], (0, 2));
        assert_eq!(sent_for(&mut pty, "^F", "$ one two three", (0, 3)), "o");
        assert_eq!(sent_for(&mut pty, "X", "$ oXne two three", (0, 4)), inserting);
        assert_eq!(sent_for(&mut pty, "^H", "$ one two three", (0, 3)), deleting);
    }
}

#[test]
fn a_slow_line_gets_only_the_decoration_that_was_named() {
    for (speed, teclarc, suggests, pads) in
        [("38400", "", true, true), ("19200", "", false, false), ("9600", "set suggestions on", true, false)]
    {
        let mut pty = editor(&["add=older"]).stty(speed).teclarc(format!("preset modern\n{teclarc}")).start();
        pty.press("o").shows(&[if suggests { "$ older" } else { "$ o" }], (0, 3));
        assert_eq!(pty.wrote(&" ".repeat(40)), pads, "{speed}");
    }
}

#[test]
fn a_key_that_the_entry_describes_outranks_our_guesses() {
    // As on cons25, where F1 and F2 look like the start of a mouse report, and F3 like Home.
    let like_cons25 = || described(editor(&[]), "vt100", r"kf1=\E[M, kf2=\EOH, kf3=\Eb, kf4=^A@\r");
    for keys in ["\x1b[M", "\x1bOH", "\x1bb", "\x01@\r"] {
        assert_eq!(like_cons25().start().send(format!("ab{keys}cdef\r")).line(), "abcdef", "{keys:?}");
    }
    assert_eq!(like_cons25().start().press("ab^A").shows(&["$ ab"], (0, 2)).enter("@"), "@ab");
    assert_eq!(like_cons25().teclarc("bind M-b beginning-of-line").start().enter("a bM-b!"), "!a b");

    // As on vt220-8bit.
    let in_eight_bits = || described(editor(&["add=old"]), "vt100", r"kcub1=\233D, kcuu1=\233A, kf2=\217Q");
    for (locale, teclarc) in [("C.UTF-8", ""), ("C", ""), ("C.UTF-8", "preset modern\nedit-mode vi")] {
        let mut pty = in_eight_bits().env("LC_ALL", locale).teclarc(teclarc).start();
        assert_eq!(pty.send(b"ac\x9bD\x8fQb\xc3\x9b\r").line(), "abÛc", "{locale} {teclarc}");
    }
    let mut pty = in_eight_bits().teclarc("bind up beginning-of-line").start();
    assert_eq!(pty.send(b"bc\x9bAa\r").line(), "abc");
}
