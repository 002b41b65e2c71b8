//! readline's inputrc, as a preset reads it.

use crate::harness::*;
use crate::modern::in_both_modes;

fn with(inputrc: impl AsRef<[u8]>) -> Launch {
    editor(&["add=ls one", "add=cat two"]).env("TECLA_PRESET", "readline").file(".inputrc", inputrc)
}

const SAMPLE: &str = r#"# A note
set colored-stats on
"\e[A": history-search-backward
Control-o: "> été"
"\C-xq": "\eb\"\ef\""
Meta-z: no-such-function
$if mode=vi
C-t: "vi"
$else
$if Bash
C-t: "bash"
$endif
$if editor
C-t: "ours"
$endif
$endif
$include ~/more
"#;

#[test]
fn bindings_macros_conditions_and_includes_count_and_the_rest_is_skipped() {
    in_both_modes(
        || with(SAMPLE).file("more", "$include missing\nTAB: backward-word"),
        |pty| {
            pty.press("lM-[A^E^Xq^O^T\t").shows(&["$ ls \"one\"> étéours"], (0, 12));
        },
    );
    assert_eq!(editor(&[]).file(".inputrc", "C-t: \"x\"").start().enter("^T"), "");
}

#[test]
fn it_may_be_saved_in_any_way_that_a_teclarc_may() {
    let text = "set editing-mode emacs\nC-t: \"é\"\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let others = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\u{feff}{}", text.trim()),
        text.replace(' ', "\u{a0}"),
    ];
    for saved in others.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(with(saved).start().enter("^T"), "é");
    }
}

#[test]
fn the_variable_names_it_or_else_the_home_has_it() {
    assert_eq!(with("C-t: \"a\"").file("b", "C-t: \"b\"").env("INPUTRC", "b").start().enter("^T"), "b");
    assert_eq!(with("C-t: \"a\"").without_env("INPUTRC").start().enter("^T"), "a");
}

#[test]
fn jk_leaves_insert_mode_and_the_prompt_shows_the_mode() {
    let inputrc = "set editing-mode vi\nset show-mode-in-prompt on\nset vi-ins-mode-string \\1\\e[1m\\2+\nset keyseq-timeout 0\n\
        set keymap vi-insert\n\"jk\": vi-movement-mode\nset keymap vi-command\nH: beginning-of-line";
    in_both_modes(
        || with(inputrc),
        |pty| {
            pty.press("ab^[ij").shows(&["+$ ajb"], (0, 5));
            pty.press("k").shows(&["(cmd)$ ab"], (0, 7));
            assert_eq!(pty.enter("AjajjkHx"), "bjaj");
        },
    );
    assert_eq!(with(inputrc).teclarc("edit-mode emacs").start().enter("jk"), "jk");
}

#[test]
fn a_key_that_comes_late_stands_by_itself() {
    let mut pty = with("set keyseq-timeout 1\n\"jk\": \"!\"").start();
    pty.press("j").shows(&["$ j"], (0, 3));
    let shown = std::time::Instant::now();
    pty.wait_until("the timeout", |_| shown.elapsed().as_millis() > 2);
    assert_eq!(pty.enter("k"), "jk");
}

#[test]
fn each_of_vis_modes_has_a_keymap_of_its_own() {
    let inputrc = "set editing-mode vi\nset keyseq-timeout 1\nset keymap vi-insert\n\"\\e.\": yank-last-arg\n\"\\eb\": backward-word";
    in_both_modes(
        || with(inputrc),
        |pty| {
            assert_eq!(pty.enter("x M-.M-b-"), "x -two");
            pty.press("abcd^[").shows_last("$ abcd").wait_until("command mode", |pty| pty.view().cursor.1 == 5);
            assert_eq!(pty.enter("x."), "ab");
        },
    );
}

#[test]
fn a_key_that_is_bound_and_starts_others_is_settled_by_the_next_or_by_time() {
    let inputrc = "\"\\C-x\": \"X\"\n\"\\C-g\\C-f\": \"GF\"\n\"\\e\": kill-whole-line\nset keyseq-timeout ";
    in_both_modes(
        || with(inputrc.to_owned() + "0"),
        |pty| assert_eq!(pty.enter("a^X^Ub^Xc^G^F^GdM-[15~M-b-"), "-bXcGFd"),
    );
    let mut pty = with(inputrc.to_owned() + "20").start();
    pty.press("a^X").shows(&["$ aX"], (0, 4)).press("^[").shows(&["$"], (0, 2));
}

#[test]
fn completion_follows_its_variables() {
    let files = ["README", "Read me", "ÉTÉ"];
    let mut pty = with("").files(&["alpha", "alpine"]).start();
    pty.press("alp\t").wait_until("the bell", |pty| pty.wrote("\x07"));
    assert!(!pty.wrote("alpha"));
    pty.press("\t").shows(&["$ alp", "alpha   alpine", "$ alp"], (2, 5));

    let inputrc = "set completion-ignore-case on\nset show-all-if-ambiguous on\nset bell-style none";
    in_both_modes(
        || with(inputrc).files(&files),
        |pty| {
            pty.press("read\t").shows(&["$ read", r"README    Read\ me", "$ READ"], (2, 6));
            assert_eq!(pty.enter("m\tét\t^G"), "README ÉTÉ ");
            assert!(!pty.wrote("\x07"));
        },
    );
}

#[test]
fn includes_and_macros_that_never_end_stop() {
    let mut pty = with("$include ~/.inputrc\nC-t: \"\\C-t\"\nC-o: \"ok\"").start();
    pty.shows_text("~/.inputrc: not included, as an inputrc may have 32 files in all");
    pty.press("^T").shows_text("A macro was stopped after 64 KiB of keys.");
    assert_eq!(pty.enter("^O"), "ok");
}

#[test]
fn functions_and_bindings_mean_what_they_do_in_readline() {
    let vi = "set editing-mode vi\nset keymap vi-command\n";
    let cases = [
        ("", "one two M-BX", "one Xtwo "),
        ("\"\\eb\": beginning-of-line", "one two M-BX", "Xone two "),
        ("\"\\C-oA\": do-lowercase-version\n\"\\C-oa\": \"small\"", "^OA", "small"),
        ("TAB: self-insert\n\"é\": self-insert", "a\té", "a\té"),
        ("C-o: universal-argument", "^O^Ox", "xxxxxxxxxxxxxxxx"),
        ("\"\\e[A\" history-search-backward", "lsM-[A", "ls one"),
        ("\"\\C-g\\C-f\": \"long\"\n\"\\C-x\": \"short\"", "^G^F^Xa", "longshorta"),
        (
            "$if mark-directories == 1\nC-o: \"on\"\n$endif\n$if enable-keypad == off\nC-t: \"off\"\n$endif",
            "^O^T",
            "onoff",
        ),
        ("set isearch-terminators \";\"", "^Rtwo;X", "cat Xtwo"),
        (&format!("{vi}\"P\": vi-put\n\"q\": vi-put"), "ab^[xPq", "bba"),
        (&format!("{vi}\"ciw\": \"lbcw\""), "one two^[hciwX", "one X"),
        ("set editing-mode vi\n\"\\eb\": backward-word", "one twoM-bX", "one Xtwo"),
    ];
    for (inputrc, keys, line) in cases {
        assert_eq!(with(inputrc).start().enter(keys), line, "{inputrc}");
    }
    let mut pty = with("Control-d: delete-char").start();
    assert_eq!((pty.enter("ab^A^D"), pty.press("^D").report()), ("b".into(), "eof".into()));
}

#[test]
fn a_changed_history_line_is_marked_and_sttys_keys_can_be_left_alone() {
    let mut pty = with("set mark-modified-lines on").start();
    pty.press("^P").shows(&["$ cat two"], (0, 9)).press("!").shows(&["*$ cat two!"], (0, 11));
    for (switch, line) in [("on", "b"), ("off", "ab")] {
        let mut pty = with(format!("set bind-tty-special-chars {switch}")).stty("kill ^^").start();
        pty.wait_for_editing();
        assert_eq!(pty.enter("a\x1eb"), line);
    }
}
