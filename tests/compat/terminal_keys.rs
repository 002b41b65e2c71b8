//! Every key of every terminal in ncurses's database. The `terminfo` crate says what each key sends, and the same key
//! on an xterm says what it must do.

use crate::harness::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use terminfo::{Database, Value};

/// The keys that the editor has a use for, and what an xterm sends for each. Where two keys of one terminal
/// send the same bytes, the earlier counts.
const NAMED: [(&str, &str); 25] = [
    ("kcuu1", "\x1b[A"),
    ("kcud1", "\x1b[B"),
    ("kcub1", "\x1b[D"),
    ("kcuf1", "\x1b[C"),
    ("khome", "\x1b[H"),
    ("kend", "\x1b[F"),
    ("kdch1", "\x1b[3~"),
    ("kcbt", "\x1b[Z"),
    ("kich1", "\x1b[2~"),
    ("kpp", "\x1b[5~"),
    ("knp", "\x1b[6~"),
    ("kDC", "\x1b[3;2~"),
    ("kf1", "\x1bOP"),
    ("kfnd", "\x1b[H"),
    ("kslt", "\x1b[F"),
    ("kll", "\x1b[F"),
    ("ka1", "\x1b[H"),
    ("ka3", "\x1b[5~"),
    ("kc1", "\x1b[F"),
    ("kc3", "\x1b[6~"),
    ("kDC5", "\x1b[3;5~"),
    ("kLFT3", "\x1b[1;3D"),
    ("kLFT5", "\x1b[1;5D"),
    ("kRIT3", "\x1b[1;3C"),
    ("kRIT5", "\x1b[1;5C"),
];

/// The names of the other keys, as `infocmp` lists them.
fn other_keys(terminal: &str) -> Vec<String> {
    let listing = output_of(std::process::Command::new("infocmp").args(["-1", "-x", "-q", terminal]));
    let names = listing.lines().filter_map(|row| Some(row.strip_prefix('\t')?.split_once('=')?.0));
    names.filter(|name| name.starts_with('k') && *name != "kmous").map(String::from).collect()
}

fn terminals() -> BTreeSet<String> {
    let within = |folder: &Path| std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    let folders = ["/lib/terminfo", "/usr/share/terminfo"].into_iter().flat_map(|root| within(root.as_ref()));
    let entries = folders.flat_map(|folder| within(&folder.path()));
    entries
        .filter(|entry| entry.file_type().unwrap().is_file())
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect()
}

/// Why a key must be left as it is, if it must.
fn exemption(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0..0x80] => Some("one ASCII byte, which may be typed"),
        [b' '..=b'~', ..] => Some("starts with a printable character"),
        [0x1b, b'O', modifiers @ .., b'I' | b'M' | b'X' | b'j'..=b'y'] if modifiers.iter().all(u8::is_ascii_digit) => {
            Some("the keypad in application mode, which types its digit")
        }
        _ => None,
    }
}

/// What `entry` has for a capability. A NUL is stored as another byte.
fn string(entry: &Database, name: &str) -> Option<Vec<u8>> {
    let Some(Value::String(bytes)) = entry.raw(name) else { return None };
    Some(bytes.iter().map(|&byte| if byte == 0x80 { 0 } else { byte }).collect())
}

/// On the others the terminal driver edits, or the entry stands for an unknown terminal.
fn is_edited(entry: &Database) -> bool {
    let has_the_rest = ["cuf1", "el", "ed"].iter().all(|name| entry.raw(name).is_some());
    entry.raw("gn").is_none() && string(entry, "cuu1").is_some_and(|up| up.starts_with(b"\x1b[") || has_the_rest)
}

/// The lines that come of pressing each key in the middle of a line, and typing on. Each is pressed twice, which
/// also undoes Insert.
fn lines(terminal: &str, mode: &str, keys: &[&[u8]]) -> Vec<String> {
    let launch =
        editor(&["manual", "add=one tiwg", "add=older", "start=one two six", "cursor=5"]).env("TERM", terminal);
    let teclarc = format!("edit-mode {mode}\nbind down kill-line");
    let mut pty = launch.teclarc(teclarc).stty("-isig -ixon -iexten").start();
    let press = |key: &&[u8]| {
        pty.wait_for_editing();
        pty.send([b"i", *key, b" iii", *key, b" ii\r"].concat()).report_bytes().escape_ascii().to_string()
    };
    keys.iter().map(press).collect()
}

#[test]
fn every_key_of_every_terminal_does_what_it_does_on_an_xterm_or_nothing() {
    let terminals = terminals();
    assert!(terminals.contains("cons25") && terminals.contains("vt220-8bit"), "ncurses-term is not installed");
    let on_xterm = Vec::from_iter(NAMED.iter().map(|(_, bytes)| bytes.as_bytes()).chain([&b""[..]]));
    let modes = ["emacs", "vi"].map(|mode| (mode, lines("xterm", mode, &on_xterm)));
    assert!(modes[0].1[..7].iter().collect::<BTreeSet<_>>().len() == 7, "the script does not tell the keys apart");

    let (mut counts, mut wrong) = (BTreeMap::new(), Vec::new());
    for terminal in &terminals {
        let entry = Database::from_name(terminal).unwrap();
        if !is_edited(&entry) {
            *counts.entry("terminals that are not edited").or_insert(0) += 1;
            continue;
        }
        // Each key's bytes, with its name and the place of its result among the xterm's.
        let mut keys = BTreeMap::new();
        let named = NAMED.iter().map(|(name, _)| name.to_string()).zip(0..);
        for (name, place) in named.chain(other_keys(terminal).into_iter().map(|name| (name, NAMED.len()))) {
            let Some(bytes) = string(&entry, &name) else { continue };
            match exemption(&bytes) {
                Some(reason) => *counts.entry(reason).or_insert(0) += 1,
                None => _ = keys.entry(bytes).or_insert((name, place)),
            }
        }
        *counts.entry("terminals").or_insert(0) += 1;
        *counts.entry("keys").or_insert(0) += keys.len();
        for (mode, expected) in &modes {
            let results = lines(terminal, mode, &Vec::from_iter(keys.keys().map(Vec::as_slice)));
            for ((bytes, (name, place)), line) in keys.iter().zip(results) {
                if line != expected[*place] {
                    wrong.push(format!("{terminal} in {mode}: {name} {} gives {line}", bytes.escape_ascii()));
                }
            }
        }
    }
    println!("{counts:#?}");
    assert!(wrong.is_empty(), "{} keys are wrong:\n{}", wrong.len(), wrong[..wrong.len().min(60)].join("\n"));
}
