//! Random vi commands, typed at vim with no configuration and at `preset modern`.

use crate::harness::{editor, keys, pasted};
use crate::pick;
use fastrand::Rng;
use std::process::{Command, Stdio};

const WORDS: &[&str] = &[
    "one",
    "Two",
    "foo.bar",
    "a",
    "été",
    "x_1",
    "(b, c)",
    "f(a[1], (o))",
    "\"a note\"",
    "'e'",
    "{ te }",
    "end.",
    "-",
    "日本語のテスト",
    "",
];
const MOTIONS: &[&str] = &[
    "h", "l", "w", "w", "W", "b", "B", "e", "E", "ge", "gE", "$", "fa", "fo", "Fo", "te", "T ", ";", ",", "j", "k",
    "k", "gg", "G", "{", "}",
];
const PLACES: &[&str] = &["0", "^^", "%", "3|", "9|"];
const OBJECTS: &[&str] = &["iw", "aw", "iW", "aW", "i(", "a)", "ib", "i[", "a{", "i\"", "a\"", "i'", "ip", "ap"];
const REGISTERS: &[&str] = &["", "", "", "", "\"a", "\"a", "\"b", "\"A", "\"0", "\"_"];
const COUNTED: &[&str] =
    &["x", "X", "~", "rz", "J", "D", "dd", "yy", "Y", "p", "p", "P", "gUU", "g~~", "guu", ">>", "<<"];
const INSERTIONS: &[&str] = &["i", "I", "a", "A", "o", "O", "R"];
const TYPED: &[&str] = &["X", "é", "two words", "(", "ab^Hc", " "];
/// Where a change fails, its text is taken for commands. These are ones that both editors have.
const TYPED_AFTER_CHANGE: &[&str] = &["X", "é", "lxe", ""];

fn text(rng: &mut Rng, rows: usize) -> String {
    let row = |rng: &mut Rng| {
        pick(rng, &["", "", "  "]) + &(0..rng.usize(1..7)).map(|_| pick(rng, WORDS)).collect::<Vec<_>>().join(" ")
    };
    let row_or_gap = |rng: &mut Rng| if rng.u8(..6) == 0 { String::new() } else { row(rng) };
    (0..rows).map(|_| row_or_gap(rng)).collect::<Vec<_>>().join("\n") + "z"
}

/// Each piece starts and ends in command mode.
fn piece(rng: &mut Rng) -> String {
    let (count, register) = (pick(rng, &["", "", "", "2", "3"]), pick(rng, REGISTERS));
    let motion = if rng.u8(..6) == 0 { pick(rng, PLACES) } else { count.clone() + &pick(rng, MOTIONS) };
    let target = if rng.u8(..3) == 0 { count.clone() + &pick(rng, OBJECTS) } else { motion.clone() };
    match rng.u8(..24) {
        0..8 => motion,
        8..12 => register + &pick(rng, &["d", "d", "y", "gU", "gu", "g~", ">", "<"]) + &target,
        12..14 => format!("{register}c{target}{}^[", pick(rng, TYPED_AFTER_CHANGE)),
        14 => format!("{count}{}{}^[", pick(rng, &["s", "S", "C", "cc"]), pick(rng, TYPED_AFTER_CHANGE)),
        // After a register's name, vim 9.0 squares the count of a dot.
        15 => count + ".",
        16..19 => register + &count + &pick(rng, COUNTED),
        19..21 => count + &pick(rng, INSERTIONS) + &pick(rng, TYPED) + "^[",
        21 => pick(rng, &["u", "u", "2u", "u^R"]),
        _ => {
            let selection = if rng.u8(..4) == 0 {
                "v".to_owned() + &pick(rng, OBJECTS)
            } else {
                pick(rng, &["v", "v", "V"]) + &motion
            };
            selection + &pick(rng, &["d", "y", "cX^[", "~", "U", "rz", "J", "p", "o^[", "D", ">", "<"])
        }
    }
}

/// The text that a script leaves, with a mark at the cursor.
fn in_vim(text: &str, script: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    // Our undo starts from the text as it was typed.
    let typed = [format!(":set ul=-1\ri{text}\x1b:set ul=1000\r").into_bytes(), keys(script), b"i|\x1b:wq\r".into()];
    std::fs::write(directory.path().join("keys"), typed.concat()).unwrap();
    let mut vim = Command::new("vim");
    // It would pause for a second after an error. Only keys that count as typed make steps of undo.
    vim.args(["--cmd", "call test_override('ui_delay', 1)"]);
    vim.args(["--clean", "-n", "-es", "-c", r#"call feedkeys(join(readfile("keys", "b"), "\n"), "ntx")"#, "text"]);
    vim.current_dir(&directory).env("LC_ALL", "C.UTF-8").stdin(Stdio::null()).output().expect("vim is needed");
    std::fs::read_to_string(directory.path().join("text"))
        .unwrap_or_else(|_| panic!("vim wrote nothing for {script:?}"))
}

fn in_ours(text: &str, script: &str) -> String {
    let teclarc = "preset modern\nedit-mode vi\nbind M-v vi-visual\nset persistent-history off\nnobeep\n";
    let mut pty = editor(&[]).file(".teclarc", teclarc).start();
    pty.send([(pasted(text) + "\x1b").into_bytes(), keys(script), b"i|\rfinished\r".into()].concat());
    let is_last = |report: &Vec<u8>| report.ends_with(b"finished\n") || !report.starts_with(b"line ");
    pty.wait_until(&format!("the end of {script:?}"), |pty| pty.reports.iter().any(is_last));
    let lines = pty.reports.iter().take_while(|report| !is_last(report));
    lines.map(|report| String::from_utf8_lossy(&report[b"line ".len()..])).collect()
}

pub fn difference(text: &str, script: &[String]) -> Option<[String; 2]> {
    let both = [in_ours(text, &script.concat()), in_vim(text, &script.concat())];
    (both[0] != both[1]).then_some(both)
}

fn compare(rows: std::ops::Range<usize>, known: &[u64]) {
    let case = |rng: &mut Rng| {
        let rows = rng.usize(rows.clone());
        let (text, mut script) = (text(rng, rows), Vec::from_iter((0..rng.usize(3..12)).map(|_| piece(rng))));
        // In a single row, vim 9.0's `{` goes forward to the end.
        script.retain(|piece| rows > 1 || !piece.replace("a{", "").contains('{'));
        (text, script)
    };
    crate::assert_only_known_seeds_differ(
        &format!("vim, {rows:?} rows"),
        crate::SCRIPTS,
        known,
        case,
        |text: &String, script| difference(text, script),
    );
}

#[test]
fn entries_of_one_row_agree() {
    let known = [
        91, 148, 210, 253, 361, 439, 508, 601, 804, 807, 818, 960, 1114, 1145, 1171, 1212, 1298, 1389, 1393, 1419,
        1432, 1495, 1545, 1681, 1687, 1713, 1879,
    ];
    compare(1..2, &known);
}

#[test]
fn entries_of_several_rows_agree() {
    let known = [
        142, 152, 158, 210, 249, 299, 306, 340, 386, 423, 520, 690, 848, 917, 1084, 1153, 1303, 1334, 1432, 1542, 1588,
        1678, 1694, 1814, 1822,
    ];
    compare(2..6, &known);
}
