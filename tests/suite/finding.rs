//! Finding a word with Tab, an entry with `^R`, and the cursor's row in the user's editor.

use crate::harness::*;

fn modern(teclarc: &str, arguments: &[&str]) -> Launch {
    extended_editor(arguments).teclarc(format!("preset modern\nset suggestions off\n{teclarc}"))
}

#[test]
fn a_word_that_starts_as_typed_outranks_a_name_that_only_holds_it() {
    let cases = [
        ("red in\t", "red insert "),
        ("f(in\t", "f(insert "),
        ("load sor\t", "load sorting.maude "),
        ("load ting\t", "load sorting.maude "),
        ("load \"my no\t", "load \"all my notes\" "),
    ];
    // With "files", the program's own completer calls cpl_file_completions.
    for completer in ["default", "files"] {
        for (keys, line) in cases {
            let launch = modern("", &[completer, "add=insert sorted nothing"]);
            assert_eq!(launch.files(&["sorting.maude", "INSTALL", "all my notes"]).start().enter(keys), line);
        }
    }
    let launch = modern("set history-completion off", &["add=insert"]).files(&["sorting.maude"]);
    assert_eq!(launch.start().enter("red in\t"), "red sorting.maude ");
}

fn with_history(teclarc: &str, entries: &[&str]) -> Launch {
    modern(teclarc, &[]).args(&Vec::from_iter(entries.iter().map(|entry| format!("add={entry}"))))
}

#[test]
fn a_search_falls_back_on_the_letters_in_order_and_the_tightest_is_first() {
    let entries = ["git commit", "Git Commit -a", "make", "git commit", "go to the cinema", "mctg"];
    let mut pty = with_history("", &entries).start();
    let rows = ["(reverse-i-search)`gtcm': git commit", "now git commit", "now Git Commit -a", "now go to the cinema"];
    pty.press("^Rgtcm").shows(&rows, (0, 26));
    let marked = (4..14).map(|column| if pty.screen().cell(1, column).unwrap().underline() { '^' } else { ' ' });
    assert_eq!(String::from_iter(marked), "^ ^ ^ ^   ");
    assert_eq!(pty.enter("^R^R"), "go to the cinema");
    pty.press("^Rgtcmz").shows_text("(failed reverse-i-search)`gtcmz'");
    assert_eq!(pty.enter("^?"), "git commit");
    assert_eq!(pty.enter("^RGC"), "Git Commit -a");
    assert_eq!(with_history("", &["ПРИВЕТ мир", "ls"]).start().enter("^Rпвм"), "ПРИВЕТ мир");
}

#[test]
fn letters_are_not_sought_beside_the_text_itself_or_where_words_are_not() {
    let rows = ["(reverse-i-search)`gtcm': echo gtcm", "now echo gtcm"];
    with_history("", &["echo gtcm", "git commit"]).start().press("^Rgtcm").shows(&rows, (0, 31));
    for teclarc in ["set search-words off", "preset readline"] {
        with_history(teclarc, &["git commit"]).start().press("^Rgtcm").shows_text("(failed reverse-i-search)`gtcm'");
    }
}

#[test]
fn the_list_of_loose_matches_goes_on_past_its_first_page() {
    let entries = Vec::from_iter((1..30).map(|gap| format!("a{}b", "-".repeat(gap))));
    let mut pty = with_history("", &Vec::from_iter(entries.iter().map(String::as_str))).start();
    assert_eq!(pty.enter(&format!("^Rab{}", "^R".repeat(24))), entries[24]);
}

/// Adds a program called `name`, which replaces the text by its own arguments, less the file's directory.
fn with_telling_editor(launch: Launch, name: &str) -> Launch {
    let script = r#"for file; do :; done; echo "[$*]" | sed 's|/.*/||' >"$file""#;
    let launch = launch.file(name, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(launch.path(name), std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    launch
}

#[test]
fn an_editor_that_is_known_starts_at_the_cursors_row_and_the_file_has_the_chosen_suffix() {
    let cases = [
        ("vim", "", "[+2 line.txt]"),
        ("vi", "set editor-suffix .maude", "[-c 2 line.maude]"),
        ("emacs", "set editor-suffix sql", "[+2 line.sql]"),
        ("my-editor", r"set editor-suffix .a\ $b", "[line.a $b]"),
    ];
    for (name, teclarc, arguments) in cases {
        let mut pty = with_telling_editor(modern(teclarc, &[]), name).env("EDITOR", format!("./{name}")).start();
        pty.send(pasted("one\ntwo\nthree")).press(UP).press("^X^E").shows_last(&format!("$ {arguments}"));
    }
    let mut pty = modern("set editor-suffix /../x", &[]).env("EDITOR", "echo new >").start();
    assert_eq!(pty.press("old^X^E").shows_text("editor-suffix cannot hold a slash").enter("!"), "old!");
}

#[test]
fn enhance_gives_its_editor_the_row_the_column_and_the_suffix() {
    for (template, arguments) in [("./nano +%L,%C", "[+2,3 line.sql]"), ("./nano", "[+2 line.sql]")] {
        let launch = as_rlwrap().args(&["-m", "-M", ".sql", "cat"]).teclarc("set editor-suffix .other");
        let mut pty = with_telling_editor(launch, "nano").env("RLWRAP_EDITOR", template).start();
        pty.press(r"one \ été \ x^B^B^B^B^B").send("\x1e").shows_last(arguments);
    }
}

const WORDS: &str = "set completion-words ~/.words\nset history-completion off\nset suggestions off\n";

fn with_words(launch: Launch) -> Launch {
    launch.file(".words", "\u{feff}reduce rewrite\r\nsort, SEARCH\r\n$var in/out insert").files(&["sorting.maude"])
}

#[test]
fn a_file_of_words_is_completed_beside_the_file_names() {
    let cases = [
        ("red\t", "reduce "),
        ("f(rew\t", "f(rewrite "),
        ("sorti\t", "sorting.maude "),
        ("so\t^E", "sort"),
        ("sea\t", "sea"),
        ("zz\t", "zz"),
    ];
    for preset in ["libtecla", "readline", "modern"] {
        for completer in ["default", "files"] {
            let mut pty = with_words(editor(&[completer])).teclarc(format!("preset {preset}\n{WORDS}")).start();
            for (keys, line) in cases {
                assert_eq!(pty.enter(keys), line, "{preset}, {completer}");
            }
        }
    }
    let mut pty = with_words(modern(&format!("{WORDS}set completion-ignore-case on"), &[])).start();
    assert_eq!(pty.enter("sea\t$v\tin/\t"), "SEARCH $var in/out ");
    pty.press("so\t").shows_text("sort           sorting.maude").enter("^G");
    // The name holds "in" too.
    pty.press("in\t").shows_text("in/out  insert").enter("^G");
    std::fs::write(pty.path(".words"), "changed").unwrap();
    assert_eq!(pty.enter("ch\t"), "changed ");
}

#[test]
fn the_programs_own_words_are_not_mixed_with_the_files() {
    let mut pty = with_words(modern(WORDS, &["words=remove"])).start();
    assert_eq!(pty.enter("re\tred\t"), "remove reduce ");
}

#[test]
fn enhance_completes_the_words_of_the_setting_and_of_its_option_together() {
    let launch = with_words(crate::enhance::enhance(&["-f", "list", "cat"])).file("list", "redo").teclarc(WORDS);
    launch.start().press("red\t").shows_text("redo    reduce");
}

#[test]
fn a_bad_file_of_words_is_named_and_file_names_still_complete() {
    let cases = [
        ("none", "Cannot read none: No such file or directory"),
        ("/", "Cannot read /: Is a directory"),
        (".control", ".control is not a regular file"),
        ("huge", "huge is larger than 64 MiB"),
        ("wide", "wide has NUL bytes; if it is UTF-16, save it as UTF-8"),
        ("kanji", "kanji is in UTF-16; save it as UTF-8"),
    ];
    for (name, message) in cases {
        let launch = modern(&format!("set completion-words {name}"), &[]).with_fifo().files(&["sorting.maude"]);
        std::fs::File::create(launch.path("huge")).unwrap().set_len(1 << 30).unwrap();
        let mut pty = launch.file("wide", b"\xff\xfes\0o\0").file("kanji", b"\xff\xfe\xe5\x65\x2c\x67").start();
        assert_eq!(pty.press("so\t").shows_text(&format!("completion-words: {message}")).enter(""), "sorting.maude ");
    }
}

#[test]
fn a_hidden_line_and_a_restricted_user_get_no_words() {
    for arguments in [&["echo=0"][..], &["restrict"], &["restrict", "config=set completion-words .words"]] {
        let mut pty = with_words(extended_editor(arguments)).teclarc(WORDS).start();
        assert_eq!(pty.enter("red\t"), "red", "{arguments:?}");
    }
}
