//! One table of scenes under rlwrap and under enhance. Ours must show what is expected; rlwrap need not.

use crate::harness::{Launch, Pty, as_rlwrap, pasted};
use std::time::Duration;

/// The options and the command; and then keys, each with the last rows that the screen has afterwards.
type Scene = (&'static [&'static str], &'static [(&'static str, &'static [&'static str])]);

/// No module of Python's reads this loop's lines but the terminal.
const PYTHON: &str = "import sys, code; sys.modules['readline'] = None; code.interact('')";
const PASSWORD: &str = "import getpass; print(len(getpass.getpass())); print([input('> ')])";

#[rustfmt::skip]
const SCENES: [(&str, Scene); 8] = [
    ("dc", (&["dc"], &[("2 +p^A3 \r", &["3 2 +p", "5"]), ("^P^A1\r", &["5", "13 2 +p", "15"])])),
    ("ed", (&["ed", "-p", "*"], &[("", &["*"]), ("a\r", &["*a"]), ("ne^Ao\r.\r", &["one", ".", "*"]), (",p\r", &["*,p", "one", "*"])])),
    ("dash", (&["-c", "dash"], &[("", &["sh>"]), ("cat no\t\r", &["sh> cat notes", "text", "sh>"]), ("half", &["sh> half"]), ("^C", &["sh>"]), ("^Rcat\r", &["text", "sh>"])])),
    ("a paste", (&["dash"], &[("", &["sh>"]), ("PASTE\r", &["sh> echo 'a     b'", "a       b", "sh> echo c", "c", "sh>"])])),
    ("Python", (&["-r", "python3", "-c", PYTHON], &[("", &[">>>"]), ("answer = 6 * 7\r", &[">>> answer = 6 * 7", ">>>"]), ("ans\t\r", &[">>> answer", "42", ">>>"])])),
    ("a password", (&["python3", "-c", PASSWORD], &[("", &["Password:"]), ("hunter2\r", &["7", ">"]), ("^P!\r", &["> !", "['!']"])])),
    ("vim", (&["dash"], &[("", &["sh>"]), ("vim --clean notes\r", &["~", "\"notes\" 1L, 5B"]), ("A!\x1b:wq\r", &["sh> vim --clean notes", "sh>"]), ("at notes^Ac\r", &["sh> cat notes", "text!", "sh>"])])),
    ("another prompt", (&["-pgreen", "-S", "x> ", "cat"], &[("", &["x>"]), ("one\r", &["x> one", "one", "x>"])])),
];

fn ends_with(pty: &Pty, rows: &[&str]) -> bool {
    let shown = pty.view().rows;
    // vim's last row goes on with the cursor's place.
    let is_alike = |(shown, row): (&String, &&str)| shown == row || (row.starts_with('"') && shown.starts_with(row));
    shown.len() >= rows.len() && shown[shown.len() - rows.len()..].iter().zip(rows).all(is_alike)
}

/// The screen at the step that went wrong, if one did.
fn fault(wrapper: Launch, (command, steps): Scene, patience: Duration) -> Option<Vec<String>> {
    let mut pty = wrapper.args(command).env("PS1", "sh> ").file("notes", "text\n").reports_on_screen().start();
    for (keys, rows) in steps {
        pty.press(&keys.replace("PASTE", &pasted("echo 'a\tb'\necho c")));
        if !pty.waited_for(patience, |pty| ends_with(pty, rows)) {
            return Some(pty.view().rows);
        }
    }
    pty.wrote("hunter").then(|| pty.view().rows)
}

#[test]
fn we_are_nowhere_worse_than_rlwrap() {
    let mut agreed = 0;
    for (name, scene) in SCENES {
        assert_eq!(fault(as_rlwrap(), scene, Duration::from_secs(20)), None, "{name}");
        match fault(Launch::new("/usr/bin/rlwrap"), scene, Duration::from_secs(2)) {
            Some(rows) => println!("{name}: rlwrap shows {rows:?}"),
            None => agreed += 1,
        }
    }
    assert!(agreed > SCENES.len() / 2, "rlwrap fails too many scenes for them to be fair");
}
