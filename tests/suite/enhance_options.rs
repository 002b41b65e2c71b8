//! The enhance program: its options, and where it keeps history.

use crate::enhance::enhance;
use crate::harness::*;

/// Shows the newest `recalled` lines, newest first, and then enters `line`.
fn session(launch: Launch, recalled: &[&str], line: &str) {
    let mut pty = launch.start();
    for text in recalled {
        pty.press(UP).shows(&[text], (0, text.len() as u16));
    }
    let oldest = recalled.last().unwrap_or(&"");
    pty.press(&format!("{UP}!")).shows(&[format!("{oldest}!")], (0, oldest.len() as u16 + 1));
    assert!(pty.press(&format!("^U{line}\r^D")).exit_status().success());
}

#[test]
fn each_command_has_its_history_and_starts_from_the_shared_one() {
    let state = tempfile::tempdir().unwrap();
    let keeping =
        |command: &[&str]| enhance(command).teclarc("set persistent-history on\n").env("XDG_STATE_HOME", state.path());
    session(keeping(&["/bin/cat"]), &[], "meow");
    session(keeping(&["tee"]), &[], "tea");
    let (shared, old) = (state.path().join("tecla/enhance.history"), "# 20260101000000 0\nold\n");
    std::fs::write(&shared, old).unwrap();
    session(keeping(&["cat"]), &["meow"], "purr");
    session(keeping(&["-C", "cat", "tee"]), &["purr", "meow"], "hiss");
    session(keeping(&["sort"]), &["old"], "new");
    session(keeping(&["sort"]), &["new", "old"], "newer");
    assert_eq!(std::fs::read_to_string(shared).unwrap(), old);
}

#[test]
fn a_named_history_file_is_read_and_written() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("a $b*");
    let keeping = || enhance(&["-H", file.to_str().unwrap(), "cat"]);
    session(keeping(), &[], "one");
    session(keeping(), &["one"], "two");
    session(keeping(), &["two", "one"], "three");
    assert!(file.exists());
}

#[test]
fn words_come_from_files_and_from_output() {
    let script = "printf 'an \\033[1maardvark\\033[m.\\n> '; read line";
    let start =
        |options: &[&str]| enhance(&[options, &["sh", "-c", script]].concat()).file("list", "select\nupdate").start();
    start(&["-f", "list"]).shows_last(">").press("sel\tli\taar\t!").shows_last("> select list aar!");
    start(&["-r"]).shows_last(">").press("aar\tsel\t!").shows_last("> aardvark sel!");
}

#[test]
fn the_preset_and_the_commands_own_teclarc_apply() {
    // Only readline's ^W kills a word.
    enhance(&["--preset", "readline", "cat"]).start().press("one two^W!").shows_last("one !");
    let launch = enhance(&["cat"]).file(".config/tecla/cat.teclarc", "bind ^T beginning-of-line\n");
    launch.start().press("bc^Ta").shows(&["abc"], (0, 1));
    let mut pty = enhance(&["--preset=modern", "sh", "-c", "echo \"[$TECLA_PRESET]\""]).spawn();
    assert!(pty.exit_status().success() && pty.wrote("[]"));
}

#[test]
fn options_end_at_the_command_and_mistakes_are_named() {
    let printed = |arguments: &[&str]| output_of(&mut enhance(arguments).command());
    assert!(printed(&["--help"]).starts_with("usage: enhance"));
    assert_eq!(printed(&["--version"]), format!("enhance {}\n", env!("CARGO_PKG_VERSION")));
    assert_eq!(printed(&["-r", "--", "printf", "%s,", "-r", "--help"]), "-r,--help,");
    for (arguments, message) in [
        (&[][..], "no command was given"),
        (&["-z", "pipeto", "cat"], "filters (-z) are not supported"),
        (&["-y", "cat"], "invalid option '-y'"),
        (&["-f", "no\x1bne", "cat"], "cannot read no\\u{1b}ne: No such file"),
        (&["-f", "wide", "cat"], "wide has NUL bytes"),
        (&["--preset", "bash", "cat"], "not \"bash\""),
    ] {
        let mut pty = enhance(arguments).file("wide", "a\0b\0").spawn();
        assert!(pty.exit_status().code() == Some(2) && pty.wrote(message), "{message}");
    }
}

const ECHO: &str = "while printf '> ' && read -r line; do echo \"[$line]\"; done";

fn wrapped(options: &[&str], script: &str) -> Launch {
    enhance(&[options, &["sh", "-c", script]].concat())
}

fn contents(pty: &Pty, name: &str) -> String {
    std::fs::read_to_string(pty.path(name)).unwrap_or_default()
}

/// Enters each line at its prompt.
fn enter_all<'a>(pty: &'a mut Pty, lines: &[&str]) -> &'a mut Pty {
    for line in lines {
        let replies = pty.shows_last(">").view().rows.len();
        pty.press(&format!("{line}\r")).wait_until("a reply", |pty| pty.view().rows.len() > replies + 1);
    }
    pty.shows_last(">")
}

#[test]
fn a_history_file_keeps_its_format_and_every_line_and_a_kill_loses_none() {
    let (directory, old) = (
        tempfile::tempdir().unwrap(),
        String::from_iter((0..100_000).map(|number| format!("an old line, and its number is {number:020}\n"))),
    );
    let file = directory.path().join("history");
    std::fs::write(&file, &old).unwrap();
    let [mut one, mut other] = [(); 2].map(|()| wrapped(&["-H", file.to_str().unwrap()], ECHO).start());
    enter_all(&mut one, &["first"]);
    enter_all(&mut other, &["second"]);
    enter_all(&mut one, &["third"]).press("M-<").shows_text("is 00000000000000000000");
    one.signal(rustix::process::Signal::KILL).exit_status();
    assert!(std::fs::read_to_string(file).unwrap() == old + "first\nsecond\nthird\n");
}

#[test]
fn options_choose_what_the_history_keeps() {
    let cases: [(&[&str], &str); 6] = [
        (&[], "a\nb\nSecret\na\n"),
        (&["-D0"], "a\nb\nb\nb\nSecret\na\n"),
        (&["-D", "2"], "b\nSecret\na\n"),
        (&["-s", "2"], "Secret\na\n"),
        (&["-s", "-2"], "a\nb\n"),
        (&["--forget-matching=^s"], "a\nb\na\n"),
    ];
    for (options, kept) in cases {
        let mut pty = wrapped(&[options, &["-H", "kept"]].concat(), ECHO).file("kept", "a\nb\n").start();
        enter_all(&mut pty, &["b", "b", "Secret", "a"]).press("^D").exit_status();
        assert_eq!(contents(&pty, "kept"), kept, "{options:?}");
    }
}

#[test]
fn under_the_name_rlwrap_it_has_rlwraps_files_and_keys() {
    for (home, history, words) in
        [(None, ".sh_history", ".sh_completions"), (Some("own"), "own/sh_history", "own/sh_completions")]
    {
        let launch = as_rlwrap().args(&["sh", "-c", ECHO]).file(words, "select");
        let launch = launch.file(".inputrc", "$if sh\nC-t: \"macro\"\n$endif").files(&["self"]);
        let mut pty = home.into_iter().fold(launch, |launch, home| launch.env("RLWRAP_HOME", home)).start();
        enter_all(&mut pty, &["x.se\tgone^W^T"]).press("private^O").shows_text("[private]");
        pty.send(pasted("every\nrow")).press("^O").shows_text("[row]");
        enter_all(&mut pty, &["next"]);
        assert_eq!(contents(&pty, history), "x.select macro\nnext\n");
    }
}

#[test]
fn as_rlwrap_tab_gives_rlwraps_results() {
    let cases: [(&[&str], &str, &str); 13] = [
        (&[], "a\tx", "a\tx"),
        (&["-r"], "a\tx", "ax"),
        (&["-c"], "@scr\t", "@script.sql "),
        (&["-c"], "(load \"scr\t", "(load \"script.sql\""),
        (&["-c", "-q", "'"], "(load \"scr\t", "(load \"script.sql "),
        (&["-c"], "x=scr\t", "x=script.sql "),
        (&["-c", "-b", "%"], "x%scr\t x=scr\t", "x%script.sql  x=scr"),
        (&["-e", "", "-c"], "scr\tX", "script.sqlX"),
        (&["-e", "(", "-c"], "scr!^B\t", "script.sql!"),
        (&["-c"], "my\t", "my file "),
        (&["-c"], "di\t\t", "dir/only "),
        (&["-f", "list"], "a\t", "a.b "),
        (&["-f", "list"], "x.di\t", "x.dir/"),
    ];
    for (options, keys, line) in cases {
        let launch = as_rlwrap().args(options).args(&["sh", "-c", "cat >.got"]).file("list", "a.b dir");
        let mut pty = launch.files(&["script.sql", "my file", "dir/only"]).start();
        pty.press(&format!("{keys}\r^D")).exit_status();
        assert_eq!(contents(&pty, ".got"), format!("{line}\n"), "{options:?}");
    }
}

#[test]
fn with_m_an_entry_of_rows_comes_back_whole_from_a_file_of_bare_lines() {
    let editor = r"f() { cp $1 .shown; printf 'one\ntwo\n' >$1; }; f";
    for (launch, file) in [(as_rlwrap(), ".sh_history"), (enhance(&["-H", "plain"]), "plain")] {
        let launch = launch.args(&["-m", "sh", "-c", ECHO]).env("EDITOR", editor);
        let mut pty = launch.file(file, "old \\ rows\n").start();
        pty.shows_last(">").press("^P\x1e").shows_text("two").press("\r").shows_text("[two]").shows_last(">");
        pty.press("^P").shows_last(r"> one \ two").press("^U^D").exit_status();
        assert_eq!([contents(&pty, ".shown"), contents(&pty, file)], ["old\nrows\n", "old \\ rows\none \\ two\n"]);
    }
}

#[test]
fn an_inputrc_may_bind_rlwraps_name_for_the_editor() {
    let launch = as_rlwrap().args(&["sh", "-c", ECHO]).file(".inputrc", "C-t: rlwrap-call-editor\n");
    let mut pty = launch.env("RLWRAP_EDITOR", "sed -i s/old/new/ %F").start();
    pty.shows_last(">").press("old text^T").shows_last("> new text").press("\r").shows_text("[new text]");
}

#[test]
fn a_dot_stands_for_the_commands_own_history_and_as_rlwrap_a_list_may_be_missing() {
    let launch = wrapped(&["-f", "."], ECHO).teclarc("set persistent-history on\n");
    let mut pty = launch.file(".local/state/tecla/sh.history", "# 20260101000000 0\nselect all\n").start();
    enter_all(&mut pty, &["sel\t2\t update"]).press("up\t!").shows_last("> update !").shows_text("[select 2 update]");
    for (options, warns) in [(&["-f", "none"][..], true), (&["-f", "none", "-n"], false)] {
        let mut pty = as_rlwrap().args(options).args(&["sh", "-c", ECHO]).start();
        enter_all(&mut pty, &["one"]).shows_text("[one]");
        assert_eq!(pty.wrote("cannot read none: No such file"), warns);
    }
}

#[test]
fn with_x_the_commands_children_outlive_it() {
    // The child sets its trap before the command ends, and reports once we open the FIFO.
    let script = "mkfifo ready; (trap 'echo hung up >fate; exit' HUP; : >ready; read x <.control; echo spared >fate) & cat ready";
    for option in ["-X", "--skip-setctty", "--skip_setctty"] {
        let mut pty = wrapped(&[option], script).with_fifo().spawn();
        assert!(pty.exit_status().success());
        let mut gate = std::fs::File::options().read(true).write(true).open(pty.path(".control")).unwrap();
        std::io::Write::write_all(&mut gate, b"\n").unwrap();
        pty.wait_until("the child's fate", |pty| contents(pty, "fate").ends_with('\n'));
        assert_eq!(contents(&pty, "fate"), "spared\n");
    }
}

#[test]
fn options_change_the_line_that_the_command_gets() {
    let cases: [(&[&str], &str, &str); 7] = [
        (&["-i", "-f", "list"], "sel\t", "[SELECT]"),
        (&["-e", "(", "-f", "list"], "SEL\t", "[SELECT(]"),
        (&["-b", "=+", "-q", "\"", "-f", "list"], "x+a'\t\"SE\t", "[x+a'b \"SELECT]"),
        (&["-f", ".", "-H", "list"], "SE\t", "[SELECT]"),
        (&["-m"], r"a \ b", "[b]"),
        (&["-m;;", "-M", ".sql"], "a\x1e", "[.sql]"),
        (&["-P", "given"], "!", "[given!]"),
    ];
    for (options, keys, reply) in cases {
        let editor = "f() { echo .${1##*.} >$1; }; f %F";
        let mut pty = wrapped(options, ECHO).file("list", "SELECT a'b\n").env("RLWRAP_EDITOR", editor).start();
        pty.shows_text(">").press(&format!("{keys}\r")).shows_text(reply);
    }
}

#[test]
fn prompts_are_substituted_and_coloured_and_give_way_to_output() {
    let mut pty =
        wrapped(&["-pgreen", "-S", "x> "], "read a; echo \"[$a]\"; printf half; read b <fifo; echo -way; read c")
            .start();
    output_of(std::process::Command::new("mkfifo").arg(pty.path("fifo")));
    pty.shows(&["x>"], (0, 3));
    assert_eq!(pty.screen().cell(0, 0).unwrap().fgcolor(), vt100::Color::Idx(2));
    pty.press("one\r").shows(&["x> one", "[one]", "x>"], (2, 3));
    std::fs::write(pty.path("fifo"), "\n").unwrap();
    pty.shows(&["x> one", "[one]", "half-way", "x>"], (3, 3));
    let script = r"printf 'no: '; read a; printf '\033[31myes> '; read b";
    let mut pty = wrapped(&["-A!", "-pBlue", "-O", "!> $", "-w", "9999"], script).start();
    pty.shows(&["no:"], (0, 4))
        .press("\r")
        .wait_until("blue", |pty| pty.screen().cell(1, 0).unwrap().fgcolor() == vt100::Color::Idx(4));
    assert!(pty.screen().cell(1, 0).unwrap().bold() && !pty.screen().cell(0, 0).unwrap().bold());
}

#[test]
fn always_edits_for_a_command_that_reads_keys_and_keeps_no_password() {
    // bash's own editor echoes the first line, and the others are read without an echo.
    let script = "read -ep '> ' a; for prompt in 'Password: ' 'PIN? ' 'Key: '; do read -sn 6 -p \"$prompt\" b; read -sn 1; echo \"${#b}\"; done; read -ep '> '";
    let mut pty = enhance(&["-aPIN?", "-H", "kept", "bash", "-c", script]).file("kept", "old\n").start();
    pty.shows(&[">"], (0, 2))
        .press("^Pen")
        .shows(&["> olden"], (0, 7))
        .press("\r")
        .shows(&["> olden", "Password:"], (1, 10));
    pty.press("hunter\r").shows_last("PIN?").press("123456\r").shows_last("Key:").press("secret\r");
    pty.shows(&["> olden", "Password: 6", "PIN? 6", "Key: 6", ">"], (4, 2));
    assert!(!pty.wrote("hunter") && !pty.wrote("123456"));
    assert_eq!(contents(&pty, "kept"), "old\nolden\n");
}

#[test]
#[cfg(target_os = "linux")]
fn options_about_the_commands_process() {
    let child = "stty raw -echo; printf ready; dd bs=1 count=1 2>/dev/null; echo";
    assert!(
        wrapped(&["-a", "-N"], child)
            .start()
            .shows_text("ready")
            .press("k")
            .shows_text("readyk")
            .exit_status()
            .success()
    );
    let mut pty = wrapped(&["-I"], "trap 'echo term; exit' TERM; echo ready; while :; do read x; done").start();
    pty.shows_text("ready").press("^C").shows_text("term");
    let mut pty = wrapped(&["-o", "-t", "vt52", "-l", "log", "-nW"], "cat; echo $TERM").start();
    assert!(pty.press("one\r").exit_status().success());
    assert_eq!(contents(&pty, "log"), "one\r\none\r\nvt52\r\n");
    let mut pty = wrapped(&["-E", "-UR"], "stty -echo; echo ready; read private").start();
    pty.shows_text("ready").press("seen").shows_last("seen");
    let process = |file| std::fs::read_to_string(format!("/proc/{}/{file}", pty.pid())).unwrap();
    assert!(process("cmdline").trim_end_matches('\0').ends_with("-UR\0sh"));
    assert_eq!(
        process("stat").split(' ').nth(18).unwrap().parse::<i32>().unwrap(),
        (rustix::process::getpriority_process(None).unwrap() + 1).min(19)
    );
}

#[test]
fn the_manual_lists_each_option_once() {
    let manual = std::fs::read_to_string(root().join("man/enhance.1")).unwrap().replace("\\-", "-");
    let help = output_of(&mut enhance(&["--help"]).command());
    let names = Vec::from_iter(
        help.lines().filter_map(|row| row.strip_prefix("  ")?.split([' ', '[']).find(|word| word.starts_with("--"))),
    );
    let headings = Vec::from_iter(
        manual.split(".TP\n").skip(1).flat_map(|item| item.lines().next().unwrap().split([' ', '[', '"', '\\'])),
    );
    assert_eq!(names.len(), 36);
    names.iter().for_each(|name| assert_eq!(headings.iter().filter(|word| *word == name).count(), 1, "{name}"));
}
