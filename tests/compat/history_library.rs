//! Random calls to the history library, made by one program on GNU's and on ours.

use crate::harness::{Launch, built};
use crate::pick;
use fastrand::Rng;

const WORDS: &[&str] = &[
    "ls",
    "ls",
    "-l",
    "cp",
    "make",
    "a.c",
    "lib/b.tar.gz",
    "/usr/été",
    "'x y'",
    "\"p q\"",
    "a\\ b",
    "|",
    "&&",
    ";",
    "2>&1",
    ">out",
    "<<-",
    "(sub)",
    "$(date +x)",
    "#note",
    "42",
    "k=v,w",
    "it's",
];
const EVENTS: &[&str] = &[
    "!!", "!!", "!!", "!", "!1", "!2", "!9", "!-1", "!-2", "!l", "!cp", "!m", "!?a?", "!?b.?", "!?c", "!??", "!#",
    "!zz", "%%",
];
const SELECTIONS: &[&str] = &[
    "", "", "", "", ":0", ":1", ":2", ":7", "^", "$", ":$", "*", ":*", "%", ":1-2", ":-1", "-2", ":1*", ":1-", ":2-$",
    ":2-1",
];
const MODIFIERS: &[&str] = &[
    ":h",
    ":t",
    ":r",
    ":e",
    ":p",
    ":q",
    ":x",
    ":s/a/b/",
    ":s/l/&&/",
    ":s/./\\&",
    ":gs/a/A/",
    ":as;s;\\;;",
    ":Gs/c/C/",
    ":&",
    ":g&",
    ":s//z/",
    ":s/l//",
    ":z",
];
const BETWEEN: &[&str] = &[" ", " ", " ", " ", "", " '", "' ", " \"", "\" ", " \\", " # ", "$", "! ", "!= ", ";"];
const SETTINGS: &[&str] = &[
    "history_quotes_inhibit_expansion,1",
    "history_quotes_inhibit_expansion,1",
    "history_comment_char,35",
    "history_comment_char,35",
    "history_quoting_state,39",
    "history_quoting_state,34",
    "history_expansion_char,37",
    "history_expansion_char,0",
    "history_subst_char,64",
    "history_word_delimiters,0,0, =,",
    "history_search_delimiter_chars,0,0,;",
    "history_no_expand_chars,0,0, l",
    "history_inhibit_expansion_function,1",
];
const FILE_LINES: &[&str] =
    &["ls -l\n", "make\n", "a b\r\n", "\n", " \n", "#12\nstamped\n", "#345\ntwo\nrows\n", "# note\n", "été\n"];

fn line(rng: &mut Rng) -> String {
    Vec::from_iter((0..rng.usize(1..6)).map(|_| pick(rng, WORDS))).join(&pick(rng, &[" ", " ", " ", "  ", "\t", ""]))
}

fn additions(rng: &mut Rng) -> Vec<String> {
    (0..rng.usize(..6)).map(|_| format!("add_history,0,0,{}", line(rng))).collect()
}

fn list_call(rng: &mut Rng) -> String {
    let name = pick(
        rng,
        &[
            "add_history",
            "add_history",
            "add_history",
            "add_history_time",
            "using_history",
            "remove_history",
            "replace_history_entry",
            "clear_history",
            "stifle_history",
            "unstifle_history",
            "history_is_stifled",
            "where_history",
            "current_history",
            "history_get",
            "history_get_time",
            "history_total_bytes",
            "history_set_pos",
            "previous_history",
            "next_history",
            "history_search",
            "history_search_prefix",
            "history_search_pos",
            "history_set_history_state",
            "list",
        ],
    );
    let text = match name.as_str() {
        "add_history_time" => pick(rng, &["#123", "#9x", "77", ""]),
        search if search.starts_with("history_search") => pick(rng, &["l", "ls", "a", "c", "é", "zz", ""]),
        _ => line(rng),
    };
    format!("{name},{},{},{text}", rng.i32(-2..6), rng.i32(-1..6))
}

fn reference(rng: &mut Rng) -> String {
    let modifiers = String::from_iter((0..rng.usize(..5).saturating_sub(2)).map(|_| pick(rng, MODIFIERS)));
    pick(rng, EVENTS) + &pick(rng, SELECTIONS) + &modifiers
}

fn expansion_call(rng: &mut Rng) -> String {
    let word_number = |rng: &mut Rng| pick(rng, &["0", "1", "2", "4", "-1", "36"]);
    match rng.u8(..12) {
        0 => format!("history_tokenize,0,0,{}", line(rng)),
        1 => format!("history_arg_extract,{},{},{}", word_number(rng), word_number(rng), line(rng)),
        2 => format!("get_history_event,{},{},x{}", rng.u8(..2), pick(rng, &["0", "39"]), reference(rng)),
        3 => format!("history_expand,0,0,{}", pick(rng, &["^a^b", "^l^L^ x", "^zz^y", "^", "@a@b@", "^^x"])),
        _ => {
            let piece = |rng: &mut Rng| pick(rng, BETWEEN) + &if rng.bool() { reference(rng) } else { line(rng) };
            format!("history_expand,0,0,{}", String::from_iter((0..rng.usize(1..4)).map(|_| piece(rng))))
        }
    }
}

fn file_call(rng: &mut Rng) -> String {
    let name = pick(
        rng,
        &[
            "read_history",
            "read_history",
            "read_history_range",
            "write_history",
            "append_history",
            "history_truncate_file",
            "clear_history",
            "stifle_history",
        ],
    );
    let from = rng.i32(0..4);
    let file = pick(rng, &[",old", ",old", ",old", ",new", ",no/such", ""]);
    format!("{name},{from},{}{file}", pick(rng, &["-1", &(from + 1).to_string(), &(from + 3).to_string()]))
}

/// A line for each call.
fn results(is_ours: bool, file: &str, calls: &[String]) -> Vec<String> {
    let launch = Launch::new(built("history_caller")).file("old", file).args(&["library"]).args(calls);
    let launch = launch.args(&["list", "where_history", "file,0,0,old", "file,0,0,new", "file,0,0,.history"]);
    let ours = built("tecla");
    let launch = if is_ours { launch.env("LD_LIBRARY_PATH", &ours) } else { launch.without_env("LD_LIBRARY_PATH") };
    let output = launch.command().output().unwrap();
    assert!(output.status.success() || !is_ours, "{calls:?}: {}", output.status);
    let mut lines = Vec::from_iter(String::from_utf8_lossy(&output.stdout).lines().map(String::from));
    if output.status.success() {
        assert_eq!(lines.remove(0).contains(ours.to_str().unwrap()), is_ours, "the wrong library was loaded");
        lines
    } else {
        vec![output.status.to_string()]
    }
}

fn compare(name: &str, known: &[u64], case: impl Fn(&mut Rng) -> (String, Vec<String>)) {
    crate::assert_only_known_seeds_differ(name, crate::SCRIPTS, known, case, |file: &String, calls| {
        results(false, file, calls).into_iter().zip(results(true, file, calls)).find(|(theirs, ours)| theirs != ours)
    });
}

#[test]
fn calls_on_the_list_agree() {
    compare("history list", &[179, 888, 958, 1063, 1394, 1509, 1520, 1870, 1899], |rng| {
        let mut calls = vec![format!("history_comment_char,{}", pick(rng, &["0", "35"]))];
        calls.extend(additions(rng));
        calls.extend((0..rng.usize(1..14)).map(|_| list_call(rng)));
        (String::new(), calls)
    });
}

#[test]
fn expansions_agree() {
    compare("history expansion", &[461, 795, 847, 1021, 1603, 1946], |rng| {
        let mut calls = Vec::from_iter((0..rng.usize(..3)).map(|_| pick(rng, SETTINGS)));
        calls.extend(additions(rng));
        calls.push(pick(rng, &["using_history", "using_history", "history_set_pos,1"]));
        calls.extend((0..rng.usize(1..4)).map(|_| expansion_call(rng)));
        (String::new(), calls)
    });
}

#[test]
fn files_agree() {
    compare("history files", &[481, 568, 1469, 1642, 1846], |rng| {
        let file = String::from_iter((0..rng.usize(..7)).map(|_| pick(rng, FILE_LINES)));
        let settings = ["history_comment_char,35", "history_write_timestamps,1"];
        let mut calls = Vec::from_iter(settings.into_iter().take(rng.usize(..3)).map(String::from));
        calls.extend(additions(rng));
        calls.extend((0..rng.usize(1..5)).map(|_| file_call(rng)));
        // docs/compatibility.md says what GNU's library does to the times in these calls.
        let has_times = file.contains("#12") || file.contains("#345") || calls.iter().any(|call| call == settings[1]);
        let spoils_times = |call: &str| {
            call.starts_with("history_truncate_file")
                || (call.starts_with("read_history_range") && !call.contains(",0,"))
        };
        calls.retain(|call| !(has_times && spoils_times(call)));
        (file, calls)
    });
}
