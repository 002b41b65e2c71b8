//! Keys in, lines out.

use crate::harness::*;

/// Checks each script in normal and in server mode.
#[track_caller]
fn check(launch: impl Fn() -> Launch, cases: &[(&str, &str)]) {
    for mode in ["normal", "server"] {
        let mut pty = launch().args(&[mode]).start();
        for (keys, line) in cases {
            assert_eq!(pty.enter(keys), *line, "after {keys:?} in {mode} mode");
        }
    }
}

#[test]
fn the_emacs_keys_edit_on_both() {
    check(
        || editor(&[]),
        &[
            ("hello world^A^KM-2^Y", "hello worldhello world"),
            ("^P^PM-b^D", "hello worldhello orld"),
            ("M-12a", "aaaaaaaaaaaa"),
        ],
    );
}

#[test]
fn meta_keys_take_capitals_too_on_both() {
    check(|| editor(&[]), &[("one twoM-BM-U", "one TWO"), ("one two^AM-FM-D", "one"), ("oM-P", "one")]);
}

#[test]
fn a_switch_to_vi_goes_on_inserting_on_both() {
    check(|| editor(&[]), &[("helloM-^V0x", "hello0x"), ("hello^[0x", "ello")]);
    check(|| editor(&[]).teclarc("edit-mode vi\nbind M-^O vi-mode"), &[("hello^[0^O0x", "0xhello")]);
}

#[test]
fn vi_actions_on_emacs_keys_keep_libteclas_ways_on_both() {
    let cases = [
        ("vi-insert", "ab^Oc^H^H", "ab"),
        ("vi-forward-change-char", "abc^A^O^E^Y", "bca"),
        ("vi-change-to-column", "abc^AM-3^O^E^Y", "cab"),
        ("vi-change-to-column", "abc^O^Y", ""),
        ("backward-copy-find", "abc^Ob^Y", "abcbc"),
        ("forward-delete-to", "abc^BM-0^Oc", "abc"),
    ];
    for (action, keys, line) in cases {
        check(|| editor(&[]).teclarc(format!("bind ^O {action}")), &[(keys, line)]);
    }
}

#[test]
fn commands_in_vi_insert_mode_keep_libteclas_ways_on_both() {
    let cases = [
        ("yank", "ab^[0xa^OZ", "bZa"),
        ("backward-word", "ab^[acd^OZ", "abZcd"),
        ("delete-to-column", "ab^[acd^O", "ab"),
        ("copy-to-bol", "ab^[acd^O^[$p", "abcdabcd"),
        ("kill-line", "abcd^[0RZ^O", "Z"),
    ];
    for (action, keys, line) in cases {
        check(|| editor(&[]).teclarc(format!("edit-mode vi\nbind ^O {action}")), &[(keys, line)]);
    }
    let overwriting = [("ab^[0RZ", "Zb"), ("cd^OZ", "Zd")];
    check(|| editor(&[]).teclarc("edit-mode vi\nbind ^O beginning-of-line"), &overwriting);
}

#[test]
fn characters_move_and_delete_whole() {
    let family = "👨\u{200d}👩\u{200d}👧";
    let cases = [
        ("café 日本語 🙂", "café 日本語 🙂"),
        ("日本語^B^H", "日語"),
        ("ae\u{301}b^B^H", "ab"),
        (&format!("a{family}b^B^B^D"), "ab"),
        ("🇫🇷🇩🇪^B^T", "🇩🇪🇫🇷"),
        ("straße éléganteM-bM-c^AM-u", "STRASSE Élégante"),
        ("éé^AM-ie\u{301}M-i", "e\u{301}é"),
        ("M-3é", "ééé"),
    ];
    check(|| editor(&[]), &cases);
    check(|| editor(&["setlocale"]), &cases[..2]);
}

#[test]
fn vi_commands_know_characters() {
    let cases = [
        ("日本語です^[0fでx", "日本語す"),
        ("añb^[0lré", "aéb"),
        ("é ü^[0~~~", "É Ü"),
        ("日本^[0Rab^H", "a本"),
        ("a b^[0s日^[$.", "日 日"),
    ];
    check(|| editor(&[]).teclarc("edit-mode vi"), &cases);
}

#[test]
fn vi_repeats_the_same_text_on_another_line_and_brackets_are_exact() {
    check(
        || editor(&["add=old line"]).teclarc("edit-mode vi"),
        &[("^[A!^[k.", "old line!"), ("a (b) c^[F)d%", "a  c")],
    );
}

#[test]
fn bytes_that_are_not_utf8_survive() {
    let mut pty = editor(&[]).start();
    pty.send(b"a\xff\xc3b\xe2\x82").send("\x02\x02X").shows(&[r"$ a\377\303bX\342\202"], (0, 13));
    assert_eq!(pty.press("\r").report_bytes(), b"line a\xff\xc3bX\xe2\x82\n");
}

#[test]
fn in_the_c_locale_high_bytes_are_meta_keys_on_both() {
    let mut pty = editor(&[]).env("LANG", "C").start();
    assert_eq!(pty.send(b"one two\xe2X\r").line(), "one Xtwo");
    let mut pty = editor(&[]).env("LC_ALL", "POSIX").start();
    assert_eq!(pty.send(b"one two\xe2X\r").line(), "one Xtwo");
}

#[test]
fn a_single_byte_locale_has_its_own_letters_on_both() {
    let launch = editor(&["setlocale"]);
    let directory = launch.path("");
    let made = std::process::Command::new("localedef")
        .args(["-i", "fr_FR", "-f", "ISO-8859-1"])
        .arg(directory.join("latin1"))
        .output();
    if !made.is_ok_and(|made| made.status.success()) {
        return not_run("as localedef has no sources: single-byte locales");
    }
    let mut pty = launch.env("LOCPATH", directory).env("LANG", "latin1").start();
    assert_eq!(pty.send(b"caf\xe9s\x01\x1bu\r").report_bytes(), b"line CAF\xc9S\n");
}

#[test]
fn home_end_and_delete_work_in_every_spelling() {
    for (mode, term) in [("emacs", "xterm"), ("vi", "xterm"), ("emacs", "linux"), ("emacs", "no-such-terminal")] {
        let scripts = [("[H", "[F"), ("OH", "OF"), ("[1~", "[4~"), ("[7~", "[8~")]
            .map(|(home, end)| format!("bcdM-{home}aM-[3~M-{end}e"));
        check(
            || editor(&[]).teclarc(format!("edit-mode {mode}")).env("TERM", term),
            &scripts.each_ref().map(|keys| (&keys[..], "acde")),
        );
    }
}

#[test]
fn unbound_sequences_are_ignored_whole() {
    let sequences = [
        "[15~",
        "[I",
        "[O",
        "OP",
        "[[A",
        "[1;2P",
        "[3$",
        "[<0;10;20M",
        "[?1;2$y",
        "]11;rgb:0/0/0^G",
        "P>|name^[\\",
        "z",
        "é",
    ];
    let scripts = sequences.map(|sequence| format!("aM-{sequence}b"));
    check(|| editor(&[]), &scripts.each_ref().map(|keys| (&keys[..], "ab")));
    check(|| editor(&[]).teclarc("edit-mode vi"), &[("aM-[15~bM-[Ic", "abc")]);
    check(|| editor(&[]).teclarc("bind M-[15~ beginning-of-line"), &[("aM-[15~b", "ba")]);
}

#[test]
fn a_full_line_never_ends_in_half_a_character() {
    let mut pty = editor(&["limit=10", "add=123456789日"]).start();
    for (keys, line) in [
        ("123456789日", "123456789"),
        ("12345678e\u{301}", "12345678"),
        ("12👩\u{200d}🔬\u{200d}🔬", "12"),
        ("M-<", "123456789"),
    ] {
        assert_eq!(pty.enter(keys), line);
    }
    assert_eq!(editor(&["limit=10", "start=123456789日"]).start().enter(""), "123456789");
}

#[test]
fn no_count_costs_more_than_its_work() {
    let mut pty = editor(&["limit=50", "add=old"]).start();
    assert_eq!(pty.press("M-999999999a\r").report(), format!("line {}", "a".repeat(50)));
    for key in ["^B", "^F", "M-f", "M-b", "M-c", "M-u", "^P", "^N", "^_", "M-_", "^D", "^H", "^Y", "^V^A"] {
        assert_eq!(pty.enter(&format!("a b^U^Y^BM-99999999999999999999{key}^Uok")), "ok");
    }
}

#[test]
fn the_keys_set_by_stty_are_used_even_if_changed_between_lines() {
    let mut pty = editor(&["handle=2"]).stty("lnext ^O erase ^G intr ^T").start();
    assert_eq!(pty.enter("ab^G^O^A^O^C"), "a\x01\x03");
    assert_eq!(pty.press("^T").report(), "signal 2 cooked");
    assert_eq!(pty.report(), "interrupted 2 errno 4");
    pty.enter("!stty lnext ^^]");
    assert_eq!(pty.enter("^]^A"), "\x01");
    assert!(pty.press("^D").exit_status().success());
    assert_eq!(pty.settings().special_codes[rustix::termios::SpecialCodeIndex::VLNEXT], 0x1d);
}

#[test]
fn inherited_settings_do_not_matter_and_come_back_on_both() {
    for settings in ["min 5 time 3", "min 0 time 0", "-icrnl -echoe ixoff", "-opost"] {
        let mut pty = editor(&[]).stty(settings).start();
        pty.press("a").shows(&["$ a"], (0, 3));
        assert_eq!(pty.enter(""), "a");
        pty.shows(&["$ a", "$"], (1, 2));
        assert!(pty.press("^D").exit_status().success() && pty.is_restored(), "{settings}");
    }
}

#[test]
fn type_ahead_is_kept_and_the_rest_is_left_for_children_on_both() {
    let mut pty = editor(&[]).start();
    pty.send("one\r!head -c 6 >taken\rchild\ntwo\r");
    assert_eq!([pty.line(), pty.line(), pty.line()], ["one", "!head -c 6 >taken", "two"]);
    assert_eq!(std::fs::read_to_string(pty.path("taken")).unwrap(), "child\n");
}

#[test]
fn without_editing_the_driver_edits() {
    for launch in [editor(&["echo=101"]).env("TERM", "dumb"), editor(&["echo=101", "server"]).teclarc("edit-mode none")]
    {
        let mut pty = launch.args(&["prompt=\x1b[1m$\x1b[m "]).spawn();
        pty.shows(&["$"], (0, 2));
        assert!(!pty.is_raw());
        assert_eq!(pty.send("ax\x7f\x01\r").line(), "a\x01");
        pty.shows(&["$ a^A", "$"], (1, 2));
        assert_eq!(pty.send("hidden\r").line(), "hidden");
        assert!(pty.send("\x04").exit_status().success() && pty.is_restored() && !pty.wrote("hidden"));
    }
}

#[test]
fn without_editing_each_line_typed_ahead_still_gets_a_row() {
    let mut pty = editor(&[]).env("TERM", "dumb").spawn();
    pty.shows(&["$"], (0, 2)).send("one\rtwo\r").shows(&["$ one", "two", "$ two", "$"], (3, 2));
}

#[test]
fn a_question_takes_one_key_on_both() {
    let mut pty = editor(&["query", "prompt=sure? "]).start();
    assert_eq!(
        [pty.press("n").report(), pty.press("\r").report(), pty.press("^A").report()],
        ["line n", "line y", "line \x01"]
    );
    pty.shows(&["sure? n", "sure? y", "sure? ^A", "sure?"], (3, 6));
}

#[test]
fn rare_settings_come_back_too() {
    let mut pty = editor(&[]).stty("iuclc xcase ofill ofdel cmspar").start();
    assert!(pty.press("^D").exit_status().success() && pty.is_restored());
}

#[test]
fn keys_in_a_mode_that_was_left_on_keep_their_plain_meaning() {
    let cases = [
        ("M-OqM-OkM-OyM-OnM-Op", "1+9.0"),
        ("aM-[32;2ubM-[233u", "a bé"),
        ("abM-[27;5;104~M-[27;2;97~", "aA"),
        ("aM-[M #!bM-[M`éc", "abc"),
    ];
    for mode in ["emacs", "vi"] {
        let launch = || editor(&[]).teclarc(format!("edit-mode {mode}"));
        check(launch, &cases);
        assert_eq!(launch().start().press("aM-OM").line(), "a");
    }
    check(|| editor(&[]), &[("bM-[27;5;97~a", "ab"), ("a bM-[98;3uX", "a Xb")]);
    check(|| editor(&[]).teclarc("bind M-Oq beginning-of-line"), &[("bM-Oqa", "ab")]);
}

#[test]
fn the_keys_above_the_arrows_work() {
    let cases = [
        ("one twoM-[HM-[3;5~", "two"),
        ("abcM-[HM-[2~XYM-[2~Z", "XYZc"),
        ("lsM-[5~M-[5~", "ls first"),
        ("ls M-[5~M-[5~M-[6~", "ls last"),
    ];
    for mode in ["emacs", "vi"] {
        for (keys, line) in cases {
            let launch = editor(&["add=ls zero", "add=ls first", "add=other", "add=ls last"]);
            assert_eq!(launch.teclarc(format!("edit-mode {mode}")).start().enter(keys).trim_start(), line, "{mode}");
        }
    }
}

#[test]
fn with_no_history_the_oldest_line_is_the_end_of_this_one_on_both() {
    assert_eq!(editor(&[]).start().enter("ab^AM-<X"), "abX");
    assert_eq!(editor(&[]).teclarc("edit-mode vi").start().enter("abc^[0HiX"), "abXc");
}
