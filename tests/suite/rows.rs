//! Entries of several rows, in a program that only ever reads one.

use crate::harness::*;
use crate::modern::in_both_modes;

fn modern(arguments: &[&str]) -> Launch {
    editor(arguments).env("TECLA_PRESET", "modern")
}

#[track_caller]
fn expect_lines(pty: &mut Pty, lines: &[&str]) {
    assert_eq!(Vec::from_iter(lines.iter().map(|_| pty.line())), lines);
}

#[test]
fn a_paste_waits_for_enter_and_each_row_then_has_its_prompt_and_reply() {
    for preset in ["readline", "modern"] {
        in_both_modes(
            || editor(&["reply", "prompt=日> "]).env("TECLA_PRESET", preset),
            |pty| {
                pty.press(&pasted("one\r\n\ttwo 世界\rthree\n"))
                    .shows(&["日> one", "        two 世界", "    three"], (2, 9));
                assert!(pty.press("^_").shows(&["日>"], (0, 4)).reports.is_empty());
                pty.press(&[pasted("a\n"), pasted("世界\ncc\n"), UP.into(), "-\r".into()].concat());
                expect_lines(pty, &["a", "世-界", "cc"]);
                pty.shows(&["日> a", "=a", "日> 世-界", "=世-界", "日> cc", "=cc", "日>"], (6, 4));
            },
        );
    }
}

#[test]
fn text_after_the_cursor_stays_with_the_last_row_of_a_paste() {
    let keys = format!("echo  ENDM-4^B{}", pasted("a\nb"));
    for launch in [|| editor(&[]), || modern(&[]).teclarc("set paste-enters on")] {
        in_both_modes(launch, |pty| {
            assert_eq!(pty.press(&keys).line(), "echo a");
            pty.shows(&["$ echo a", "$ b END"], (1, 3));
        });
    }
    modern(&[]).start().press(&keys).shows(&["$ echo a", "  b END"], (1, 3));
    for preset in ["libtecla", "readline", "modern"] {
        assert_eq!(
            editor(&[]).env("TECLA_PRESET", preset).start().enter(&format!("^V{}^VM-[A", pasted("x"))),
            "x\x1b[A"
        );
    }
}

#[test]
fn alt_enter_starts_a_row_and_never_switches_to_vi() {
    let mut pty = modern(&[]).start();
    pty.press("aM-\rbM-\ncM-b-").shows(&["$ a", "  b", "  -c"], (2, 3));
    let mut pty = editor(&[]).env("TECLA_PRESET", "readline").start();
    assert_eq!([pty.enter("aM-\rb"), pty.enter("abM-b-")], ["ab", "-ab"]);
}

/// What keys make of three rows, with the cursor at the end of the last.
fn edited(teclarc: &str, keys: &str) -> String {
    let mut pty = editor(&["snapshot", "add=old"]).teclarc(teclarc).start();
    pty.press(&format!("{}{keys}^]", pasted("one 1\n  二 two\nthree")));
    let cursor: usize = pty.report().strip_prefix("cursor ").unwrap().parse().unwrap();
    let mut row = pty.report().strip_prefix("editing ").unwrap().to_owned();
    row.insert(cursor, '|');
    pty.wait_until("the snapshot", |pty| pty.snapshot.is_some());
    let View { mut rows, cursor } = pty.snapshot.take().unwrap();
    rows.resize(rows.len().max(usize::from(cursor.0) + 1), String::new());
    rows.iter_mut().for_each(|text| *text = text.get(2..).unwrap_or_default().into());
    rows[usize::from(cursor.0)] = row;
    rows.join("/")
}

#[test]
fn keys_for_a_line_work_on_a_row() {
    let emacs = [
        ("^P^P", "one 1|/  二 two/three"),
        ("^P^P^N^N", "one 1/  二 two/three|"),
        ("^P^P^P", "old|"),
        ("^P^P^P^N", "one 1|/  二 two/three"),
        ("^P^A", "one 1/|  二 two/three"),
        ("^P^E", "one 1/  二 two|/three"),
        ("^P^K", "one 1/  二 |/three"),
        ("^P^K^K^A^Y", "one 1/two/|  二 three"),
        ("^P^U", "one 1/|two/three"),
        ("^P^U^U", "one 1|two/three"),
    ];
    let vi = [
        ("k0", "one 1/|  二 two/three"),
        ("k^^", "one 1/  |二 two/three"),
        ("k$l", "one 1/  二 tw|o/three"),
        ("2kj0h", "one 1/|  二 two/three"),
        ("k^^D", "one 1/ | /three"),
        ("kdd", "one 1/|three"),
        ("ddkP", "|three/one 1/  二 two"),
        ("kkyyjp", "one 1/  二 two/|one 1/three"),
        ("kccx^[", "one 1/|x/three"),
        ("kdk", "|three"),
        ("kk2dd", "|three"),
        ("kox^[.", "one 1/  二 two/x/|x/three"),
        ("kOx^[", "one 1/|x/  二 two/three"),
        ("kkJ", "one 1| 二 two/three"),
        ("kkAx^[j$9x", "one 1x/  二 t|w/three"),
    ];
    for preset in ["preset readline\nset bracketed-paste on", "preset modern\nset suggestions off"] {
        for (keys, rows) in emacs {
            assert_eq!(edited(preset, keys), rows, "{keys}");
        }
        for (keys, rows) in vi {
            assert_eq!(edited(&format!("{preset}\nedit-mode vi"), &format!("^[{keys}")), rows, "{keys}");
        }
    }
}

#[test]
fn rows_survive_a_resize_and_none_is_left_above_the_screen() {
    let rows: Vec<String> = (0..12).map(|number| format!("{number} 日本語 wide")).collect();
    in_both_modes(
        || modern(&[]).size(30, 5),
        |pty| {
            pty.press(&pasted(&rows.join("\n"))).shows_text("  11 日本語 wide");
            assert!(!pty.wrote("6 日本"));
            pty.resize(14, 5).shows(&["  10 日本語 wi", "de", "  11 日本語 wi", "de", "20 up, 0 down"], (3, 2));
            pty.press("\r");
            expect_lines(pty, &Vec::from_iter(rows.iter().map(String::as_str)));
        },
    );
}

#[test]
fn a_program_that_takes_rows_has_the_entry_cut_where_it_is_complete() {
    in_both_modes(
        || extended_editor(&["multiline", "highlight"]).env("TECLA_PRESET", "modern"),
        |pty| {
            pty.press("ab^B\r").shows(&["$ a", "  b"], (1, 2));
            pty.press(&format!("^E;{}^P^A\r", pasted("\nc;\nd\ne")))
                .shows(&["$ a", "  b;", "$ c;", "$ d", "  e"], (5, 2));
            expect_lines(pty, &["a\nb;", "c;"]);
            assert_eq!(pty.enter(";"), "d\ne\n;");
        },
    );
}

#[test]
fn callbacks_see_one_row_and_every_row_is_highlighted() {
    let mut pty = extended_editor(&["highlight", "words=alpha", "hello=^O"]).env("TECLA_PRESET", "modern").start();
    pty.press(&format!("{}^P^E\t", pasted("1\nal\n22"))).shows(&["$ 1", "  alpha", "  22"], (1, 8));
    assert_eq!(
        [(0, 2), (1, 2), (2, 3)].map(|(row, column)| pty.screen().cell(row, column).unwrap().bold()),
        [true, false, true]
    );
    pty.press("^O").shows_text("hello 1 6 alpha");
}

#[test]
fn the_editors_rows_stay_rows() {
    let mut pty = modern(&[]).env("VISUAL", r"printf 'one # note\ntwo\n' >").start();
    pty.press("^X^E").shows_last("  two").press("\r");
    expect_lines(&mut pty, &["one # note", "two"]);
}

#[test]
fn an_entry_is_recalled_searched_suggested_and_saved_whole_and_the_program_sees_lines() {
    let (state, rows) = (tempfile::tempdir().unwrap(), ["fmod A is", "", "  sort B .", "endfm"]);
    for arguments in [&[][..], &["append"], &["server"]] {
        let launch = || modern(arguments).env("XDG_STATE_HOME", state.path().join(arguments.concat()));
        let mut first = launch().start();
        expect_lines(first.press(&format!("{}\r", pasted(&rows.join("\n")))), &rows);
        assert!(first.press("^D").exit_status().success());
        for keys in ["^P", "^Rsort", "fm^E"] {
            let mut next = launch().start();
            expect_lines(next.press(&format!("{keys}\r")), &rows);
            assert!(next.press("^D").exit_status().success());
        }
        let mut last = launch().start();
        last.enter("%history");
        assert_eq!(
            [(); 4].map(|()| last.report()),
            ["fmod A is", "  sort B .", "endfm", "%history"].map(|line| format!("history {line}"))
        );
    }
    let mut saver = modern(&["load=own", "save=own"]).start();
    expect_lines(saver.press(&format!("{}\r", pasted(&rows.join("\n")))), &rows);
    assert!(saver.press("^D").exit_status().success());
    let saved = std::fs::read(saver.path("own")).unwrap();
    expect_lines(modern(&["load=own"]).file("own", saved).start().press("^P\r"), &rows);
}

#[test]
fn a_row_that_is_too_long_is_marked_and_refused_and_nothing_is_cut() {
    in_both_modes(
        || modern(&["limit=10", "hello=^O"]),
        |pty| {
            pty.press(&format!("{}\r", pasted("short\n0123456789ab\nend")));
            pty.shows(
                &["$ short", "  0123456789ab", "  end", "Row 2 has 12 bytes, and this program takes 9."],
                (1, 11),
            );
            assert_eq!([10, 11, 13].map(|column| pty.screen().cell(1, column).unwrap().inverse()), [false, true, true]);
            expect_lines(pty.press("^O^K\r"), &["short", "012345678", "end"]);
            assert!(!pty.wrote("hello"));
        },
    );
}

#[test]
fn waiting_rows_go_to_whichever_read_is_next() {
    for (preset, arguments) in
        ["libtecla", "modern"].into_iter().flat_map(|preset| ["renew", "reopen", "server"].map(|way| (preset, way)))
    {
        let mut pty = editor(&[arguments]).env("TECLA_PRESET", preset).start();
        expect_lines(pty.press(&format!("{}\r", pasted("a\nb\nc\nd"))), &["a", "b", "c", "d"]);
    }
    let mut pty = modern(&[]).start();
    pty.press(&format!("{}\r", pasted("%query\nnext\nlast")));
    assert_eq!([(); 4].map(|()| pty.report()), ["line %query\n", "key n", "line ext\n", "line last\n"]);
}

#[test]
fn fgets_on_the_same_file_takes_its_row() {
    if !cfg!(target_env = "gnu") || built("").ends_with("posix") {
        return not_run("only glibc takes rows back");
    }
    let mut pty = modern(&[]).start();
    pty.press(&format!("{}\r", pasted("%fgets\nfor fgets\nfor us\n%fgets\nlast")));
    let reports = ["line %fgets\n", "fgets for fgets\n", "line for us\n", "line %fgets\n", "fgets last\n"];
    assert_eq!(reports.map(|_| pty.report()), reports);
    assert_eq!(pty.enter("typed"), "typed");
}

#[test]
fn a_row_that_a_hidden_read_takes_is_kept_nowhere() {
    let mut pty = modern(&["echo=101"]).start();
    expect_lines(pty.press(&format!("{}\r", pasted("login\nhunter2\nls"))), &["login", "hunter2", "ls"]);
    pty.shows(&["$ login", "$", "$ ls", "$"], (3, 2));
    assert!(!std::fs::read_to_string(pty.path(".local/state/tecla/editor.history")).unwrap().contains("hunter"));
    expect_lines(pty.press("^P\r"), &["login", "ls"]);
}

#[test]
fn an_interrupt_drops_the_rest_even_while_the_program_is_at_work() {
    let mut pty = modern(&["handle=2"]).start();
    pty.press(&format!("{}\r", pasted("%pause\nnever\nnor this")));
    assert_eq!([pty.line(), pty.report()], ["%pause", "pausing"]);
    assert_eq!(pty.send("\x03").report(), "signal 2 cooked");
    assert_eq!(pty.enter("%fgets"), "%fgets");
    assert_eq!(pty.send("typed\r").report(), "fgets typed\n");
}

#[test]
fn an_entry_may_have_ten_thousand_rows() {
    let rows: Vec<String> = (0..10_000).map(|number| format!("row {number}")).collect();
    let mut pty = modern(&[]).start();
    pty.press(&pasted(&rows.join("\n"))).press("M-5000^P").shows_text("row 4999").press("\r");
    expect_lines(&mut pty, &Vec::from_iter(rows.iter().map(String::as_str)));
}

#[test]
fn the_lines_received_and_joined_are_the_entry() {
    let pieces = ["a", "word ", "\n", "\n", "  ", "\t", "日本", "e\u{301}", "(", "\\", "#", "\x01"];
    let moves = ["^P^N", "^A", "^B^B", "M-b", ""];
    in_both_modes(
        || modern(&[]).size(20, 4).teclarc("set persistent-history off\nset history-size 0"),
        |pty| {
            for mut rng in (0..100).map(fastrand::Rng::with_seed) {
                let entry = String::from_iter((0..rng.usize(..30)).map(|_| rng.choice(pieces).unwrap())) + ".";
                pty.wait_for_editing();
                pty.shows_last("$").send(pasted(&entry)).press(rng.choice(moves).unwrap()).press("\r");
                assert_eq!(Vec::from_iter(entry.split('\n').map(|_| pty.line())).join("\n"), entry);
            }
        },
    );
}
