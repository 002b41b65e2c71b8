//! Random completers, files and keys, in one program on GNU readline and on our libreadline.

use crate::harness::{Launch, built};
use crate::pick;
use fastrand::Rng;
use std::os::unix::fs::{PermissionsExt, symlink};

/// A star makes a program, a slash a directory, and an arrow a link.
#[rustfmt::skip]
const FILES: &[&str] = &[
    "alpha", "alpine", "Alps", "a b", "a c", "a-b", "a_c", "it's", ".hid", "été", "étau", "run*", "dir/one", "dir/only.c",
    "dir/.x", "dir/Big", "dir/sub/", "my dir/x y", "link>dir", "lost>nothing", "docs/", "prefixed.1", "prefixed2", "a=b",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "al", "alpha", "alpha", "alpine", "Alps", "a b", "a-b", "beta", "$all", "dir", "dir/sub", "link", "été", "étau", "it's",
    "prefixed.1", "prefixed2", "\"al\"",
];
#[rustfmt::skip]
const STARTS: &[&str] = &[
    "", "", "a", "a", "al", "al", "alp", "alph", "alpha", "AL", "a ", "a\\ ", "a-", "b", "i", "é", "p", "p", "d", "di", "dir/",
    "dir/", "dir/o", "dir/s", "dir/b", "./d", ".", "l", "li", "link", "my", "my\\ dir/", "~/", "~/d", "~roo", "+/", "+/o", "r", "zz",
];
const BEFORE: &[&str] =
    &["x ", "x ", "x ", "\"", "\"", "'", "\"p q\" ", "'p'", "a\\ ", "\\\"", "$", "=", "(", "`", "é "];
const AFTER: &[&str] = &[" y", " y", "ha", "ine z", "/", "r/x", "\"", "'"];
/// Tab, the keys that list and insert all, two for menus, the program's own, and answers. old-menu-complete is left out, as
/// here it is only another name for menu-complete.
#[rustfmt::skip]
const KEYS: &[&str] = &[
    "\t", "\t", "\t", "\t", "\t\t", "\t\t", "\x1b?", "\x1b?", "\x1b?", "\x1b*", "\x0e", "\x0e\x0e\x0e", "\x10", "\x14",
    "y", " ", "n", "q",
];
/// Tab, and the three keys of command mode.
const VI_KEYS: &[&str] = &["\t", "\t\t", "\x1b\\", "\x1b0\\", "\x1b*", "\x1bh*", "\x1b=i", "\x1b0=i"];
/// Each row is a choice that a program or a user may make, and the ways to make it.
#[rustfmt::skip]
const CHOICES: &[&[&str]] = &[
    &["breaks= ", "breaks= \"'", "breaks= \"'$=(", "breaks= /"], &["break_hook=", "break_hook= ", "break_hook= -"],
    &["moves_back=1", "moves_back=3", "moves_back=5"],
    &["basic_quotes=", "basic_quotes=`"], &["prefixes=$", "prefixes=$=("], &["is_quoted=1"], &["dequote=1"],
    &["quote_hook=backslash", "quote_hook=single", "quote_hook=reset"], &["ignore=in", "ignore=a", "ignore=o"], &["ignore_clears=1"],
    &["directory=1"], &["rewrite=1"], &["stat=1"], &["rewrite_name=1"], &["display=1", "display=list"],
    &["matching=all", "matching=any_case"], &["first=", "first=Q"], &["over=1"], &["append=0", "append=44"],
    &["suppress_append=1"], &["suppress_quote=1"], &["are_files=1"], &["wants_quoting=0"], &["marks_links=1"],
    &["sorts=0"], &["drops_repeats=0"], &["own=!", "own=@", "own=*"], &["query=2", "query=5", "query=0"],
    &["rows=3", "rows=5"], &["columns=48", "columns=60"], &["callback=1"], &["before_tilde=1"], &["after_tilde=1"],
    &["set=completion-ignore-case on"], &["set=completion-map-case on"], &["set=mark-directories off"],
    &["set=mark-symlinked-directories on"], &["set=match-hidden-files off"], &["set=show-all-if-ambiguous on"],
    &["set=show-all-if-unmodified on"], &["set=skip-completed-text on"], &["set=visible-stats on"], &["set=colored-stats on"],
    &["set=colored-completion-prefix on"], &["set=expand-tilde on"], &["set=page-completions off"],
    &["set=print-completions-horizontally on"], &["set=completion-prefix-display-length 3"],
    &["set=menu-complete-display-prefix on"],
    &["set=completion-display-width 0", "set=completion-display-width 16", "set=completion-display-width 25"],
];
const COMPLETERS: &[&str] = &[
    "",
    "",
    "entry=words",
    "entry=files",
    "attempt=words",
    "attempt=words",
    "attempt=files",
    "attempt=nothing entry=words",
    "attempt=nothing entry=users",
    "menu_entry=1",
];
const TILDES: &[&str] = &["~", "~", "~root", "~none", "~zz", "~+", "/", "/x", " ", "\t", "\n", ":", "=", "a"];

/// About two thirds of `from`, in a random order.
fn some_of(rng: &mut Rng, from: &[&str]) -> Vec<String> {
    let mut chosen = Vec::new();
    for text in from {
        if rng.u8(..3) > 0 {
            chosen.push(text.to_string());
        }
    }
    rng.shuffle(&mut chosen);
    chosen
}

/// The files, and the program's arguments.
fn completion(rng: &mut Rng) -> (Vec<String>, Vec<String>) {
    let before = String::from_iter((0..rng.usize(..3)).map(|_| pick(rng, BEFORE)));
    let mut arguments = vec![format!("line={before}{}", pick(rng, STARTS))];
    if rng.u8(..4) == 0 {
        arguments.push(format!("after={}", pick(rng, AFTER)));
    }
    arguments.extend(pick(rng, COMPLETERS).split_whitespace().map(String::from));
    if rng.bool() {
        arguments.push(pick(rng, &["quotes=\"'", "quotes=\"'", "quotes='", "quotes=`\""]));
        arguments.push(pick(rng, &["quoted_in_files= '", "quoted_in_files= ", "quoted_in_files="]));
    }
    for ways in CHOICES {
        if rng.u8(..6) == 0 {
            arguments.push(pick(rng, ways));
        }
    }
    if rng.u8(..50) == 0 {
        arguments.push(pick(rng, &["inhibit=1", "set=disable-completion on"]));
    }
    arguments.extend(some_of(rng, WORDS).iter().map(|word| format!("word={word}")));
    if rng.u8(..20) == 0 {
        arguments.extend(["set=editing-mode vi".into(), format!("keys={}", pick(rng, VI_KEYS))]);
    } else {
        arguments.extend((0..rng.usize(1..4)).map(|_| format!("keys={}", pick(rng, KEYS))));
    }
    (some_of(rng, FILES), arguments)
}

fn with_files(launch: Launch, files: &[String]) -> Launch {
    files.iter().fold(launch, |launch, name| {
        if let Some((link, target)) = name.split_once('>') {
            symlink(target, launch.path(link)).unwrap();
        } else if name.ends_with('/') {
            std::fs::create_dir_all(launch.path(name)).unwrap();
        } else if let Some(name) = name.strip_suffix('*') {
            std::fs::write(launch.path(name), "").unwrap();
            std::fs::set_permissions(launch.path(name), PermissionsExt::from_mode(0o755)).unwrap();
        } else {
            return launch.file(name, "");
        }
        launch
    })
}

/// The rows that `output` leaves on a tall screen, with their colours, apart from those of the line itself.
fn listed(output: &[u8], columns: u16) -> Vec<String> {
    let rows = u16::try_from(output.iter().filter(|&&byte| byte == b'\n').count() + 20).unwrap();
    let mut terminal = vt100::Parser::new(rows, columns, 0);
    terminal.process(output);
    let (screen, mut text) = (terminal.screen(), String::new());
    for row in 0..rows {
        for cell in (0..columns).filter_map(|column| screen.cell(row, column)) {
            match (cell.contents(), cell.fgcolor()) {
                ("" | " ", _) => text.push(' '),
                (contents, vt100::Color::Idx(colour)) => text += &format!("{contents}{{{colour}}}"),
                (contents, _) => text += contents,
            }
        }
        if !screen.row_wrapped(row) {
            text.push('\n');
        }
    }
    text.lines().map(str::trim_end).filter(|row| !row.is_empty() && !row.starts_with('%')).map(String::from).collect()
}

/// What the hooks were given, the line, what was listed, and whether the bell rang.
fn results(launch: &Launch, is_ours: bool, arguments: &[String]) -> Vec<String> {
    let (mut command, ours) = (launch.command(), built("tecla"));
    if is_ours {
        command.env("LD_LIBRARY_PATH", &ours);
    }
    let output = command.args(arguments).output().unwrap();
    assert!(output.status.success() || !is_ours, "{arguments:?}: {}", output.status);
    let output = String::from_utf8_lossy(&output.stdout);
    let Some((calls, terminal)) = output.split_once('\x0c') else { return vec!["crashed".into()] };
    let mut lines = Vec::from_iter(calls.lines().map(String::from));
    assert_eq!(lines.remove(0).contains(ours.to_str().unwrap()), is_ours, "the wrong library was loaded");
    // Our menu has each match spelt before it opens, and GNU's only as the user comes to it.
    if arguments.iter().any(|argument| argument.contains(['\x0e', '\x10'])) {
        lines.retain(|call| !["quote <", "dequote <", "directory <"].iter().any(|hook| call.starts_with(hook)));
    }
    let columns = arguments.iter().find_map(|argument| argument.strip_prefix("columns=")?.parse().ok());
    lines.extend(listed(terminal.as_bytes(), columns.unwrap_or(80)));
    lines.push(format!("bell: {}", terminal.contains('\x07')));
    lines
}

fn compare(name: &str, known: &[u64], case: fn(&mut Rng) -> (Vec<String>, Vec<String>)) {
    crate::assert_only_known_seeds_differ(name, crate::SCRIPTS, known, case, |files, arguments| {
        // Both runs have the same directory, so they read its names in the same order.
        let launch = with_files(Launch::new(built("readline_completer")).without_env("LD_LIBRARY_PATH"), files);
        let (theirs, ours) = (results(&launch, false, arguments), results(&launch, true, arguments));
        theirs.into_iter().zip(ours).find(|(theirs, ours)| theirs != ours)
    });
}

#[test]
fn completions_agree() {
    let known: &[&[u64]] = &[
        // The matches do not start with matches[0], and here its length would end inside a character, so nothing is set off.
        &[170, 873, 898, 944],
        // In GNU's lists `..` has no colour, the first letter after a directory has the prefix's, and columns may touch.
        &[377, 1096, 1397],
        // With disable-completion the editor types the key, so no function is called, and none notes the key.
        &[136, 699, 1116],
        // GNU's menu closes the quote of one match after the next.
        &[1594],
        // In vi mode, GNU's library takes a word of one character of several bytes to end after its first byte.
        &[1720],
        // vi's `h` rings there at the start of the line.
        &[1855],
    ];
    compare("readline completion", &known.concat(), completion);
}

#[test]
fn tilde_expansions_agree() {
    compare("tilde expansion", &[], |rng| {
        let mut arguments = some_of(rng, &["before_tilde=1", "after_tilde=1", "tilde_prefixes=1", "tilde_suffixes=1"]);
        arguments.push(format!("tilde={}", String::from_iter((0..rng.usize(..7)).map(|_| pick(rng, TILDES)))));
        (Vec::new(), arguments)
    });
}
