//! Random everyday keys, typed at GNU readline and at `preset readline`.

use crate::harness::{Launch, built, editor, keys};
use crate::pick;
use fastrand::Rng;

pub const TEXT: &[&str] = &[
    "a",
    "e",
    "o",
    " ",
    " ",
    "  ",
    "one ",
    "Two",
    "foo.bar",
    "(",
    ")",
    "_",
    "-",
    "1",
    "dir/x",
    "é",
    "a much longer piece ",
];
const EMACS: &[&str] = &[
    "^F",
    "^B",
    "^B",
    "^A",
    "^E",
    "M-f",
    "M-b",
    "M-b",
    "M-[C",
    "M-[D",
    "M-[H",
    "M-[F",
    "^]o",
    "M-^]a",
    "^H",
    "^?",
    "x^B^D",
    "M-[3~",
    "^K",
    "^U",
    "^W",
    "^W",
    "M-d",
    "M-^?",
    r"M-\",
    "^Y",
    "^Y",
    "^YM-y",
    "^T",
    "M-t",
    "M-u",
    "M-l",
    "M-c",
    "M- ",
    "^X^X",
    "^_",
    "^_",
    "M-r",
    "^P",
    "^P",
    "^N",
    "M-[A",
    "M-[B",
    "M-<",
    "M->",
    "M-.",
    "M-.",
    "M-^Y",
    "^O",
    "M-#",
    "\r",
    "^G",
    "^Va",
    "^Ron^E",
    "^Rline^R^F",
    "^Ro^R^R\n",
    "^Rmore^G",
    "^X(M-bz^X)",
    "^X(a^T^X)",
    "^Xe",
];
const COUNTED: &[&str] =
    &["^F", "^B", "M-f", "M-b", "^H", "^W", "M-d", "M-^?", "^K", "M-u", "M-c", "^P", "^N", "M-.", "x", "^]o"];
const VI_INSERT: &[&str] = &["^H", "^?", "^W", "^U", "^T", "^Y", "\r", "M-[A", "M-[B", "M-[C", "M-[D", "M-[D"];
const VI_MOTIONS: &[&str] = &["h", "l", "b", "B", "e", "E", "w", "w", "W", "$", "fa", "fo", "Fo", "te", "T ", ";", ","];
const VI_PLACES: &[&str] = &["0", "^^", "0%", "3|"];
const VI_COUNTED: &[&str] = &["x", "X", "~", "rz", "k", "j"];
const VI_COMMANDS: &[&str] = &[
    "D",
    "dd",
    "yy",
    "u",
    "u",
    "u",
    "x.",
    "dw.",
    "aab^[.",
    "k",
    "-",
    "+",
    "p",
    "P",
    "\r^[/one\r\r^[",
    "\r^[/line\rn\r^[",
    "\r^[/l\rnN\r^[",
    "\r^[kkk?line\r\r^[",
];
const VI_INSERTIONS: &[&str] = &["i", "I", "a", "A", "s", "S", "C", "cc", "_"];
const HISTORY: [&str; 4] = ["alpha (one two) three", "one more line", "ls -l 'my file' /usr/lib", "a line, foo.bar"];

fn emacs_script(rng: &mut Rng) -> Vec<String> {
    let key = |rng: &mut Rng| match rng.u8(..10) {
        0..4 => pick(rng, TEXT),
        4..9 => pick(rng, EMACS),
        _ => pick(rng, &["M-2", "M-3", "M--", "M--2"]) + &pick(rng, COUNTED),
    };
    (0..rng.usize(5..25)).map(|_| key(rng)).collect()
}

/// Each piece starts and ends in command mode, so that leaving one out changes no other's meaning.
fn vi_script(rng: &mut Rng) -> Vec<String> {
    let insertion = |rng: &mut Rng| {
        let typed = (0..rng.usize(1..4)).map(|_| if rng.u8(..4) > 0 { pick(rng, TEXT) } else { pick(rng, VI_INSERT) });
        typed.collect::<String>() + "^["
    };
    // With nothing killed yet, readline's `p` moves the cursor past the end.
    let mut script = vec!["cut^W".to_owned() + pick(rng, TEXT).trim_start() + "one (two) " + &pick(rng, TEXT) + "^["];
    for _ in 0..rng.usize(3..15) {
        let count = pick(rng, &["", "", "", "2", "3"]);
        let motion = if rng.u8(..6) == 0 { pick(rng, VI_PLACES) } else { count.clone() + &pick(rng, VI_MOTIONS) };
        script.push(match rng.u8(..20) {
            0..6 => motion,
            6..9 => pick(rng, &["d", "d", "y"]) + &motion,
            9 => format!("c{}{}", pick(rng, &["w", "2w", "W", "e", "b", "$", "l"]), insertion(rng)),
            10..13 => count + &pick(rng, VI_COUNTED),
            13..17 => pick(rng, VI_COMMANDS),
            _ => pick(rng, VI_INSERTIONS) + &insertion(rng),
        });
    }
    script
}

/// The lines that come back. `script` is followed by a mark that shows where the cursor was.
fn lines(launch: Launch, locale: &str, script: &str) -> Vec<String> {
    let mut pty = launch.env("LC_ALL", locale).start();
    pty.send(keys(&format!("{script}|\r^Ufinished\r")));
    let is_last = |report: &Vec<u8>| report.ends_with(b"finished\n") || !report.starts_with(b"line ");
    // readline sometimes hangs, which then counts as a difference.
    if !pty.waited_for(std::time::Duration::from_secs(3), |pty| pty.reports.iter().any(is_last)) {
        return vec![format!("{} hangs", pty.pid())];
    }
    pty.reports
        .iter()
        .filter(|&report| report != b"line finished\n")
        .map(|report| String::from_utf8_lossy(report).into())
        .collect()
}

/// Our lines and readline's, if they differ. A piece that starts with a newline is for the inputrc, and the others
/// are keys. `prepare` makes any files.
pub fn difference(pieces: &[String], prepare: &dyn Fn(Launch) -> Launch) -> Option<[Vec<String>; 2]> {
    let (inputrc, script): (Vec<&str>, Vec<&str>) =
        pieces.iter().map(String::as_str).partition(|piece| piece.starts_with('\n'));
    let (inputrc, script) = (inputrc.concat(), script.concat());
    // In a multi-byte locale readline's vi mode does not take accented letters for letters.
    let (locale, accent) = if inputrc.contains("set editing-mode vi") { ("C", "u") } else { ("C.UTF-8", "é") };
    let inputrc = format!("set revert-all-at-newline on\nset bell-style none{inputrc}\n");
    let ours = editor(&[]).args(&HISTORY.map(|line| format!("add={line}"))).env("TECLA_PRESET", "readline");
    let both = [ours, Launch::new(built("readline_peer")).args(&HISTORY)]
        .map(|launch| lines(prepare(launch).file(".inputrc", &inputrc), locale, &script.replace('é', accent)));
    (both[0] != both[1]).then_some(both)
}

fn compare(mode: &str, known: &[u64], generate: fn(&mut Rng) -> Vec<String>) {
    // The first piece of a vi script is what enters command mode, so it always stays.
    let case = |rng: &mut Rng| {
        let mut script = generate(rng);
        (Vec::from_iter(script.drain(..usize::from(mode == "vi"))), script)
    };
    crate::assert_only_known_seeds_differ(mode, crate::SCRIPTS, known, case, |start, script| {
        let ends = [format!("\nset editing-mode {mode}"), if mode == "vi" { "i" } else { "" }.into()];
        difference(&[start, script, &ends].concat(), &|launch| launch)
    });
}

#[test]
fn emacs_scripts_agree() {
    let known = [191, 200, 213, 237, 284, 355, 383, 901, 999, 1094, 1274, 1629, 1761, 1903];
    compare("emacs", &known, emacs_script);
}

#[test]
fn vi_scripts_agree() {
    let known = [3, 34, 487, 569, 594, 836, 932, 1040, 1104, 1186, 1436, 1494, 1535, 1598, 1644, 1691];
    compare("vi", &known, vi_script);
}
