//! `preset`, where it can be asked for, and what `preset modern` has beyond readline.

use crate::harness::*;
use crate::modern::in_both_modes;
use rustix::process::Signal;

const BAR: &str = "\x1b[6 q";
const BLOCK: &str = "\x1b[2 q";
const USUAL: &str = "\x1b[0 q";

fn modern() -> Launch {
    editor(&["add=fmod MY-LIST is", "add=red in MY-LIST : rev(Été)"]).env("TECLA_PRESET", "modern")
}

fn modern_vi() -> Launch {
    modern().teclarc("edit-mode vi")
}

/// What `^W` leaves: libtecla's takes the whole line.
fn after_rubout(launch: Launch) -> String {
    launch.start().enter("one two^W")
}

#[test]
fn a_preset_comes_from_the_variable_or_the_last_file() {
    let shared = ".config/tecla/teclarc";
    assert_eq!(after_rubout(editor(&[])), "");
    assert_eq!(after_rubout(editor(&[]).teclarc("preset readline")), "one ");
    assert_eq!(after_rubout(editor(&[]).teclarc("preset libtecla").file(shared, "preset modern")), "one ");
    assert_eq!(
        after_rubout(editor(&[]).file(shared, "preset modern").file(".config/tecla/editor.teclarc", "preset libtecla")),
        ""
    );
    assert_eq!(after_rubout(editor(&[]).file(shared, "preset libtecla").env("TECLA_PRESET", "readline")), "one ");
    let elsewhere = editor(&["config=nobeep"]).file("x/tecla/teclarc", "preset readline");
    let directory = elsewhere.path("x");
    assert_eq!(after_rubout(elsewhere.env("XDG_CONFIG_HOME", directory)), "one ");
}

#[test]
fn a_wrong_preset_is_named() {
    let mut pty =
        editor(&[]).env("TECLA_PRESET", "bash").teclarc("preset readline\npreset\npreset zsh").size(200, 9).start();
    pty.shows_text("TECLA_PRESET: The preset is libtecla, readline or modern, not \"bash\"");
    pty.shows_text(".teclarc:2: ").shows_text(".teclarc:3: The preset is libtecla, readline or modern, not \"zsh\"");
    assert_eq!(pty.enter("one two^W"), "one ");
}

#[test]
fn bindings_and_switches_outrank_a_preset_in_any_order() {
    for teclarc in [
        "bind ^W kill-line\nset suggestions off\npreset modern",
        "preset modern\nbind ^W kill-line\nset suggestions off",
    ] {
        let launch = editor(&["add=abcdef", "config=bind ^T end-of-line"]).file(".config/tecla/teclarc", teclarc);
        assert_eq!(launch.file(".inputrc", "C-w: yank\nC-t: yank").start().enter("abcd^B^W^A^T^F"), "abc");
    }
}

#[test]
fn readlines_keys_know_unicode_and_keep_edits_until_enter() {
    in_both_modes(
        || editor(&["add=un", "add=deux"]).env("TECLA_PRESET", "readline"),
        |pty| {
            pty.press("日本 été_x^T").shows(&["$ 日本 étéx_"], (0, 12));
            pty.press("M-^?^W^Y^Y").shows(&["$ 日本 étéx_日本 étéx_"], (0, 22));
            pty.press("^P!^P?^N").shows(&["$ deux!"], (0, 7));
            assert_eq!(pty.enter("^P"), "un?");
            assert_eq!([pty.press("^P^P^O").line(), pty.enter("")], ["deux", "un?"]);
        },
    );
}

#[test]
fn arrows_stay_in_vi_insert_mode() {
    in_both_modes(modern_vi, |pty| assert_eq!(pty.enter("M-[AM-[Ax M-[DM-ODy"), "fmod MY-LIST isyx "));
}

#[test]
fn the_line_goes_to_an_editor_and_comes_back() {
    let script =
        r#"stty -a | grep -q ' icanon' && ls -ld "${1%/*}" | cut -c1-10 && printf '%s\r\n日本\n' "$(cat "$1")" >"$1""#;
    let launch = || {
        let launch = modern_vi().file("my editor", script).files(&["tmp/.keep"]).env("EDITOR", "false");
        let directory = launch.path("tmp");
        launch.env("VISUAL", "sh 'my editor'").env("TMPDIR", directory)
    };
    in_both_modes(launch, |pty| {
        pty.press("été^[v").shows(&["$ été", "drwx------", "$ été", "  日本"], (3, 4));
        assert_eq!(pty.enter("uA!"), "été!");
        assert_eq!(std::fs::read_dir(pty.path("tmp")).unwrap().count(), 1);
    });
}

#[test]
fn nothing_is_lost_to_an_editor_that_fails_or_writes_too_much() {
    let mut pty = modern().env("EDITOR", "f() { echo new >$1; kill -INT 0; }; f").start();
    pty.press("old").shows_last("$ old").press("^X^E").shows_text("failed, so the line is unchanged.");
    assert_eq!(pty.enter("!"), "old!");

    let launch = modern().args(&["limit=20"]).teclarc("set multi-row off").env("EDITOR", "seq 99 >").size(200, 9);
    let directory = launch.path("");
    let mut pty = launch.env("TMPDIR", directory).start();
    pty.press("old^X^E").shows_text("A line may have 20 bytes, and no NUL. Your text is in ");
    assert_eq!(pty.enter("!"), "old!");
    let name = pty.view().rows[1].split_once("is in ").unwrap().1.to_owned();
    assert!(std::fs::read_to_string(name).unwrap().ends_with("98\n99\n"));
}

#[test]
fn a_hidden_line_goes_to_no_editor_and_into_no_macro() {
    let mut pty = modern().args(&["echo=0"]).env("EDITOR", "echo leaked >").start();
    assert_eq!(pty.enter("^X(word^X)^X^E^Xe"), "word");
}

#[test]
fn files_complete_in_quotes_and_after_separators() {
    in_both_modes(
        || modern().files(&["my notes.txt", "été dir/a=b"]),
        |pty| {
            pty.press("load \"my n\t").shows(&["$ load \"my notes.txt\""], (0, 22));
            assert_eq!(pty.enter("'é\t\t"), "load \"my notes.txt\" 'été dir/a=b' ");
            assert_eq!(pty.enter("f(m\tx=m\ta,é\ta=\t"), r"f(my\ notes.txt x=my\ notes.txt a,été\ dir/a=b ");
            assert_eq!(pty.enter("\"my\"^B\t"), "\"my notes.txt\"");
        },
    );
    assert_eq!(editor(&[]).files(&["my notes.txt"]).start().enter("\"my\t"), "\"my");
}

#[test]
fn words_complete_from_the_history_when_nothing_else_does() {
    in_both_modes(
        || modern().files(&["fmod.txt"]),
        |pty| {
            pty.press("fm\tMY\t(É\tr\t").shows(&["$ fmod.txt MY-LIST (Été re", "red  rev"], (0, 26));
            assert_eq!(pty.enter("\t\t"), "fmod.txt MY-LIST (Été rev");
        },
    );
}

#[test]
fn a_search_ignores_case_until_a_capital() {
    in_both_modes(modern, |pty| {
        pty.press("^Rété")
            .shows(&["(reverse-i-search)`été': red in MY-LIST : rev(Été)", "now red in MY-LIST : rev(Été)"], (0, 46));
        let underlined: Vec<u16> =
            (0..60).filter(|&column| pty.screen().cell(0, column).unwrap().underline()).collect();
        assert_eq!(underlined, [46, 47, 48]);
        pty.press("^G^RMy").shows_text("(failed reverse-i-search)`My'");
    });
}

#[test]
fn vi_has_text_objects() {
    in_both_modes(modern_vi, |pty| {
        pty.press("say \"un été\" f(a, (b))^[Ftciw日本^[").shows(&["$ say \"un 日本\" f(a, (b))"], (0, 12));
        assert_eq!(pty.enter("di\"faca(!"), "say \"\" f!");
    });
}

#[test]
fn the_cursor_shows_the_mode_and_is_put_back() {
    let shape = |pty: &mut Pty, wanted: &str| {
        pty.wait_until(&format!("{wanted:?}"), |pty| {
            pty.output.windows(BAR.len()).rfind(|bytes| bytes.ends_with(b" q")) == Some(wanted.as_bytes())
        });
    };
    for mode in ["normal", "server"] {
        let mut pty = modern_vi().args(&[mode]).start();
        shape(&mut pty, BAR);
        shape(pty.press("a^["), BLOCK);
        shape(pty.press("i"), BAR);
        shape(pty.signal(Signal::TERM), USUAL);
        let mut pty = modern_vi().args(&[mode]).start();
        shape(&mut pty, BAR);
        pty.press("^D").exit_status();
        shape(&mut pty, USUAL);
    }
    assert!(!modern().start().press("a").shows_text("$ a").wrote(" q"));
}

#[test]
fn output_without_a_newline_is_kept() {
    for (printed, rows) in [("half", &["half", "$ a"][..]), ("whole\\n", &["whole", "$ a"]), ("", &["$ a"])] {
        for mode in ["normal", "server"] {
            let script = format!("printf '{printed}'; exec \"$0\" {mode}");
            let launch = Launch::new("sh").args(&["-c", &script]).args(&[built("ctests/editor")]);
            launch.env("TECLA_PRESET", "modern").start().press("a").shows(rows, (rows.len() as u16 - 1, 3));
        }
    }
}

#[test]
fn no_preset_changes_a_key_that_the_program_defined_on_both() {
    for preset in ["libtecla", "readline", "modern"] {
        let launch = |arguments: &[&str]| {
            let inputrc = "set completion-ignore-case on\n\"?\": yank";
            editor(&["add=zebra"]).args(arguments).env("TECLA_PRESET", preset).file(".inputrc", inputrc).start()
        };
        for defined in [&["help=?"][..], &["words=aa,bb", "config=bind ? complete-word"]] {
            let mut pty = launch(defined);
            pty.press("show ?").shows(&["$ show", "aa  bb", "$ show"], (2, 7));
            assert_eq!([pty.enter(""), pty.enter("a? z?")], ["show ", "aa  z"], "{preset}");
        }
    }
}

#[test]
fn an_action_that_the_program_replaced_keeps_its_keys() {
    modern().args(&["replace=kill-region"]).start().press("one^W").shows_text("hello 1 3 one");
}

#[test]
fn tab_gets_the_menu_even_if_the_program_bound_it() {
    modern().args(&["help=\t"]).start().press("show \t").shows(&["$ show aa", "aa  bb"], (0, 9));
}
