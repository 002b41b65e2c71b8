//! A restricted user's keys stay inside the process.

use crate::harness::*;
use std::fs;

const PRESETS: [&str; 3] = ["libtecla", "readline", "modern"];

fn restricted(settings: &str, arguments: &[&str]) -> Launch {
    let launch = extended_editor(&["restrict", &format!("config={settings}")]).args(arguments);
    launch.file("secret.txt", "the secret\n").env("SECRET", "a variable").env("EDITOR", "touch edited")
}

fn bells(pty: &Pty) -> usize {
    pty.output.iter().filter(|&&byte| byte == 7).count()
}

#[test]
fn keys_that_would_reach_the_host_only_ring() {
    let cases = [
        ("sec", "\t"),
        ("./", "\t"),
        ("$SEC", "\t"),
        ("~ro", "\t"),
        ("sec*", "^X*"),
        ("$SECRET", "^X*"),
        ("*", "^Xg"),
        ("secret.txt", "^X^F"),
        ("a", "^X^R"),
        ("a", "^X^E"),
        ("~", "M-&"),
        ("a", "^\\"),
        ("a", "^Z"),
    ];
    let bindings = "bind ^X^F read-from-file\nbind ^X^E edit-in-editor\nbind M-& tilde-expand\nbind ^X* expand-filename\n\
                    bind ^Xg list-glob\nset history-completion off";
    for preset in PRESETS {
        for completer in ["default", "files"] {
            let mut pty = restricted(&format!("preset {preset}\n{bindings}"), &[completer]).start();
            for (count, (text, key)) in cases.into_iter().enumerate() {
                assert_eq!(pty.enter(&format!("{text}{key}")), text, "{preset}: {key}");
                pty.wait_until(&format!("a bell for {key} under {preset}"), |pty| bells(pty) == count + 1);
            }
            assert!(!pty.wrote("the secret") && !pty.wrote("root") && !pty.path("edited").exists());
        }
    }
}

#[test]
fn a_change_of_mode_brings_no_key_back() {
    let mut pty = restricted("", &[]).start();
    assert_eq!(pty.enter("M-^Vsec*M-*M-^Esec\t^Xg"), "secsec*");
    assert!(!pty.wrote("secret"));
}

#[test]
fn the_owners_settings_are_ignored_and_the_programs_apply() {
    let own = "config=preset readline\nset comment-begin //\nbind ^T beginning-of-line";
    for arguments in [["restrict", own], [own, "restrict"]] {
        let launch = extended_editor(&arguments)
            .teclarc("edit-mode vi\nbind ^B kill-line\nset comment-begin ;\nbind ^T end-of-line")
            .file(".config/tecla/teclarc", "bind ^F backward-kill-line")
            .file(".inputrc", "\"x\": \"the owner's macro\"")
            .env("TECLA_PRESET", "modern");
        let mut pty = launch.start();
        assert_eq!(pty.enter("xy^B^B^F-^T+"), "+x-y");
        assert_eq!(pty.press("aM-#").line(), "//a");
        assert_eq!(pty.enter("+^E"), "+", "there is no suggestion");
    }
}

#[test]
fn a_bad_line_of_the_programs_is_an_error_and_is_not_shown() {
    let mut pty = restricted("set no-such-thing on", &[]).start();
    assert!(pty.report().contains(":1: Unknown setting"));
    pty.shows(&["$"], (0, 2));
}

#[test]
fn control_c_drops_the_line_whatever_is_open() {
    for mode in ["normal", "server"] {
        let mut pty = restricted("preset modern", &[mode, "words=one,other", "add=old"]).start();
        assert_eq!(pty.press("abc^A^C").report(), "aborted");
        pty.shows(&["$ abc^C", "$"], (1, 2));
        for start in ["^Rol", "o\t", "\x1bOP", "^V", "\x1b[", "^X", "M-4", "a\x1b\rb"] {
            assert_eq!(pty.press(&format!("{start}^C")).report(), "aborted", "{start:?}");
            assert_eq!(pty.enter("^Unew"), "new", "{start:?}");
        }
        assert_eq!(pty.press("\x1b[200~one\rtw^Co\rthree\r\x1b[201~").report(), "aborted");
        assert_eq!(pty.enter("after"), "after");
        pty.press("^D").exit_status();
        assert!(pty.is_restored());
    }
}

#[test]
fn control_c_drops_a_hidden_line_a_question_and_waiting_rows() {
    let mut pty = restricted("", &["echo=0"]).start();
    assert_eq!(pty.press("pass^C").report(), "aborted");
    pty.shows(&["$ ^C", "$"], (1, 2));
    assert_eq!(restricted("", &["query"]).start().press("^C").report(), "aborted");

    let mut pty = restricted("preset modern", &[]).start();
    pty.send(pasted("one\ntwo\nthree")).shows_text("three").send("\r\x03next\r");
    assert_eq!([pty.line(), pty.report(), pty.line()], ["one", "aborted", "next"]);
}

#[test]
fn no_key_sends_a_signal_where_the_line_discipline_edits() {
    let mut pty = restricted("", &[]).env("TERM", "dumb").spawn();
    pty.shows_last("$").send("a\x1c\x1ab\rdropped\x03next\r");
    assert_eq!([pty.line(), pty.report(), pty.line()], ["ab", "aborted", "next"]);
}

#[test]
fn no_key_sends_a_signal_between_reads() {
    let mut pty = restricted("", &["handle=10"]).start();
    assert_eq!([pty.enter("%pause"), pty.report()], ["%pause", "pausing"]);
    assert!(!pty.is_raw());
    pty.send("\x1c\x1anext\r").wait_until("the keys to arrive", |pty| pty.unread() > 0);
    assert!(pty.signal(rustix::process::Signal::USR1).report().starts_with("signal 10"));
    assert_eq!(pty.line(), "next");
    pty.press("").signal(rustix::process::Signal::TERM).exit_status();
    assert!(pty.is_restored());
}

#[test]
fn help_names_no_file_and_no_key_that_is_refused() {
    let launch = restricted("preset modern", &["app-file=own.teclarc"]).file("own.teclarc", "bind ^T yank");
    let mut pty = launch.size(200, 250).start();
    pty.press("\x1bOP").shows_text("The preset is modern").shows_text("(yank) [the program's]");
    for absent in ["own.teclarc", "edit-in-editor", "SIGABRT"] {
        assert!(!pty.wrote(absent), "{absent}");
    }
}

#[test]
fn the_programs_history_file_is_added_to_and_never_rewritten() {
    let mut pty = restricted("preset modern", &["keep=audit"]).start();
    assert_eq!(pty.enter("reload"), "reload");
    pty.enter("^P^X^K^U");
    assert!(fs::read_to_string(pty.path("audit")).unwrap().contains("reload"));
}

#[test]
fn a_paste_has_a_lower_limit() {
    let mut pty = restricted("preset modern", &[]).start();
    pty.send(pasted(&"a row\n".repeat(50_000))).shows_text("The paste was ignored: it is too large.");
    assert_eq!(pty.enter("next"), "next");
}

/// Mostly control keys and their sequences, with enough words for a file to be found.
fn random_keys(seed: u64) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let words = [
        "sec",
        "*",
        "./",
        "~",
        "~root/",
        "$SECRET",
        " ",
        "secret.txt",
        "\x1bOP",
        "\x1b[A",
        "\x18h",
        "\x1b\x16",
        "\x1b\x05",
    ];
    let mut keys = Vec::new();
    for _ in 0..2500 {
        let (control, printable) = (random.u8(0..32), random.u8(32..128));
        match random.u8(0..7) {
            0 | 1 => keys.extend(words[random.usize(..words.len())].bytes()),
            2 => keys.push(control),
            3 => keys.push(printable),
            4 => keys.extend([0x1b, if random.bool() { control } else { printable }]),
            5 => keys.extend([0x18, if random.bool() { control } else { printable }]),
            _ => keys.push(b'\t'),
        }
    }
    keys
}

/// The system calls that name a file, start a process or send a signal, from the first key on.
fn reaching_calls(arguments: &[&str], keys: Vec<u8>) -> Vec<String> {
    let calls = "trace=%file,%process,kill,tkill,tgkill,getdents64,dup,write";
    let launch = Launch::new("strace").args(&["-f", "-o", ".calls", "-e", calls]).args(&[built("ctests/editor_rs")]);
    let launch = launch.args(arguments).args(&["past-eof", "inert"]).file("secret.txt", "").env("SECRET", "secret.txt");
    // With no TZ the C library looks for the zone's file. ^S would stop the output, and the test with it.
    let mut pty = launch.without_env("TZ").env("EDITOR", "true").stty("stop undef -ixon -isig").start();
    assert_eq!(pty.enter("first"), "first");
    pty.press("").send(keys);
    // Keys that come between two reads meet the line discipline, which may erase some.
    pty.wait_until("the keys to be read", |pty| pty.unread() == 0 && pty.is_raw());
    pty.send("\x03last\r");
    pty.wait_until("the last line", |pty| pty.reports.iter().any(|report| report == b"line last\n") || pty.has_ended());
    let trace = fs::read_to_string(pty.path(".calls")).unwrap();
    let (_, later) = trace.split_once("line first").unwrap();
    // fstat of a descriptor is traced as a call with an empty name.
    let is_harmless = |call: &&str| call.contains(" write(") || call.contains("AT_EMPTY_PATH");
    later.lines().skip(1).filter(|call| !is_harmless(call)).map(String::from).collect()
}

#[test]
fn random_keys_open_no_file_start_no_process_and_send_no_signal() {
    if !can_trace() {
        return not_run("as strace is missing or may not trace: the system calls of a restricted user's keys");
    }
    let everything = "bind ^X^F read-from-file\nbind ^X^E edit-in-editor\nbind ^Xh list-history\nset expand-tilde on";
    for (seed, preset) in (0..6).zip(PRESETS.into_iter().cycle()) {
        let mode = if seed < 3 { "emacs" } else { "vi" };
        let settings = format!("config=preset {preset}\nedit-mode {mode}\n{everything}");
        assert_eq!(reaching_calls(&["restrict", &settings], random_keys(seed)), [""; 0], "seed {seed}");
    }
    assert!(!reaching_calls(&["handle=2"], keys("sec\t\r")).is_empty(), "the trace shows a key that does reach out");
}
