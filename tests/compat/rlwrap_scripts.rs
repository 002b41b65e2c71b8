//! Random options, words, files and keys under rlwrap, and under enhance with that name.
//!
//! What is compared is the lines that the command receives, and the history file.

use crate::harness::{Launch, as_rlwrap, pasted};
use crate::pick;
use fastrand::Rng;
use std::time::Duration;

/// It prompts, and records each line.
const COMMAND: &str = r#"while printf '> ' && IFS= read -r line; do printf '%s\n' "$line" >>.got; done"#;
const OPTIONS: &[&[&str]] = &[
    &["-c"],
    &["-c"],
    &["-c"],
    &["-f", ".words"],
    &["-f", ".words"],
    &["-r"],
    &["-i"],
    &["-e", ""],
    &["-e", "("],
    &["-b", "(){}[],=@"],
    &["-b", "\"'/.-"],
    &["-q", "\""],
    &["-m"],
    &["-m;;"],
    &["-D", "0"],
    &["-D", "2"],
    &["-s", "3"],
    &["-s", "-3"],
    &["-g", "^se"],
    &["-H", ".other"],
    &["-C", "named"],
    &["-S", "x> "],
    &["-pgreen"],
    &["-n"],
];
const HISTORY_FILES: [&str; 3] = [".sh_history", ".other", ".named_history"];
const FILES: &[&str] = &[
    "script.sql",
    "scrap",
    "my file.txt",
    "dir/inner.c",
    "dir/other.c",
    "Makefile",
    "a=b.txt",
    "x(1).c",
    "set-y",
    "né.md",
];
const WORDS: &[&str] = &["select", "SELECTED", "set-x", "script", "a.b", "Upper", "dir", "f(x)", "it's", "née"];
const BEFORE_WORD: &[&str] = &["", "", " ", " ", " @", " (load \"", " x=", " '", ",", " ./"];
const KEYS: &[&str] =
    &["^A", "^E", "^B^B", "^H", "^W", "^K", "^Y", "^T", "M-b", "^P", "^P^P", "^N", "X", " \\ ", ";;", "\t"];

/// With `-m`, these keys cut an entry into lines.
const SEPARATORS: [&str; 2] = [" \\ ", ";;"];

#[derive(Debug)]
struct Setting {
    options: Vec<&'static str>,
    files: Vec<&'static str>,
    words: Vec<&'static str>,
    history: Vec<&'static str>,
}

fn case(rng: &mut Rng) -> (Setting, Vec<String>) {
    let mut some_of = |all: &[&'static str], most| {
        let count = rng.usize(..=most);
        rng.choose_multiple(all.iter().copied(), count)
    };
    let (files, words, history) = (some_of(FILES, 6), some_of(WORDS, 6), some_of(WORDS, 4));
    let mut options = Vec::from_iter((0..rng.usize(..5)).map(|_| *rng.choice(OPTIONS).unwrap()));
    // rlwrap refuses an -i that follows an -f.
    options.sort_by_key(|option| *option != ["-i"]);
    let options = options.concat();
    let names = [&files[..], &words, &["seen"]].concat();
    let piece = |rng: &mut Rng| match rng.u8(..12) {
        0..5 => {
            let start = String::from_iter(pick(rng, &names).chars().take(rng.usize(1..7)));
            let start = if rng.u8(..6) == 0 { start.to_lowercase() } else { start };
            format!("{}{start}\t", pick(rng, BEFORE_WORD))
        }
        5 => pick(rng, &names),
        6..9 => pick(rng, KEYS),
        _ => pick(rng, &["\r", "\r", "\r", "\r", "\r", "!^O", &pasted("one\ttab")]),
    };
    let mut script = Vec::from_iter((0..rng.usize(2..10)).map(|_| piece(rng)));
    // docs/compatibility.md says why we keep pasted rows differently with these options.
    if rng.u8(..4) == 0 && !options.iter().any(|option| option.starts_with("-m") || *option == "-g") {
        script.push(pasted("first row\nsecond row") + "\r");
    }
    (Setting { options, files, words, history }, script)
}

/// The lines that the command got, and then each history file.
fn result(wrapper: Launch, setting: &Setting, script: &[String]) -> Vec<String> {
    let history = String::from_iter(setting.history.iter().map(|line| format!("{line}\n")));
    let launch = wrapper.args(&setting.options).args(&["sh", "-c", COMMAND]).files(&setting.files).reports_on_screen();
    let launch = HISTORY_FILES.iter().fold(launch, |launch, file| launch.file(file, &history));
    let mut pty =
        launch.file(".words", setting.words.join("\n")).file(".inputrc", "set page-completions off\n").start();
    let prompt = if setting.options.contains(&"-S") { "x>" } else { ">" };
    let read = |path| std::fs::read_to_string(path).unwrap_or_default();
    pty.shows_last(prompt);
    let may_split = setting.options.iter().any(|option| option.starts_with("-m"))
        && script.iter().any(|piece| SEPARATORS.contains(&piece.as_str()));
    for (index, piece) in script.iter().map(String::as_str).chain(["^E.\r"]).enumerate() {
        let Some(before_enter) = piece.strip_suffix('\r').or(piece.strip_suffix("^O")) else {
            pty.press(piece);
            continue;
        };
        // rlwrap's terminal is not raw between two entries, and would act on a key that came then. So the next key
        // waits for the entry's last line. Where we cannot tell how many lines there are, the last one gets a mark.
        let mark = if may_split { format!("%{index}") } else { String::new() };
        let wanted = read(pty.path(".got")).lines().count() + piece.lines().count();
        pty.press(before_enter);
        if may_split {
            pty.press(&format!("^E{mark}"));
        }
        pty.press(&piece[before_enter.len()..]);
        pty.wait_until("the lines", |pty| {
            let got = read(pty.path(".got"));
            got.lines().count() >= wanted && got.ends_with(&format!("{mark}\n"))
        });
        pty.wait_until("the prompt", |pty| pty.view().rows.last().is_some_and(|row| row.ends_with(prompt)));
    }
    let has_ended = pty.press("^D").waited_for(Duration::from_secs(10), |pty| pty.has_ended());
    let files = [".got"].iter().chain(&HISTORY_FILES).map(|file| read(pty.path(file)));
    if has_ended { files.collect() } else { vec![format!("^D did not end it: {:?}", pty.view())] }
}

#[test]
fn rlwraps_scripts_agree() {
    let blank_lines = [98, 586, 851, 887, 1045, 1098, 1405, 1547, 1558, 1782, 1788, 1793];
    let edited_old_lines = [284, 327, 652, 755, 774, 1178, 1624, 1904];
    let known = [&blank_lines[..], &edited_old_lines].concat();
    crate::assert_only_known_seeds_differ("rlwrap", crate::SCRIPTS, &known, case, |setting, script| {
        let both = || (result(Launch::new("/usr/bin/rlwrap"), setting, script), result(as_rlwrap(), setting, script));
        let (mut theirs, mut ours) = both();
        // A wrapper races with its command, and on a busy machine about one script in some thousands comes out
        // differently. So a difference counts only if a second run has one too.
        if theirs != ours {
            let first = (theirs, ours);
            (theirs, ours) = both();
            if theirs == ours {
                println!("differed only once: {setting:?} {script:?} {first:?}");
            }
        }
        // Even the known seeds may differ only in the history.
        assert_eq!(ours[0], theirs[0], "the command's lines: {setting:?} {script:?}");
        theirs.into_iter().zip(ours).find(|(theirs, ours)| theirs != ours)
    });
}
