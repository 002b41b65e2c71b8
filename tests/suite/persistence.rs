//! `set persistent-history on`.

use crate::harness::*;
use std::os::unix::fs::PermissionsExt;
use tempfile::TempDir;

struct State(TempDir);

impl State {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn start(&self, arguments: &[&str]) -> Pty {
        editor(arguments).teclarc("set persistent-history on").env("XDG_STATE_HOME", self.0.path()).start()
    }

    fn file(&self) -> std::path::PathBuf {
        self.0.path().join("tecla/editor.history")
    }

    fn lines(&self) -> Vec<String> {
        std::fs::read_to_string(self.file()).unwrap().lines().skip(1).step_by(2).map(String::from).collect()
    }
}

#[test]
fn lines_outlive_a_killed_program_unless_hidden() {
    let state = State::new();
    let mut first = state.start(&["echo=101"]);
    assert_eq!(["café", "secret", "last"].map(|line| first.enter(line)), ["café", "secret", "last"]);
    drop(first);
    assert_eq!(state.lines(), ["café", "last"]);
    assert_eq!(
        [state.file(), state.0.path().join("tecla")].map(|path| path.metadata().unwrap().permissions().mode() & 0o777),
        [0o600, 0o700]
    );
    assert_eq!(state.start(&["server"]).enter("^P^P"), "café");
}

#[test]
fn a_program_with_its_own_file_gets_no_other() {
    let state = State::new();
    state.start(&["load=own"]).enter("line");
    assert!(!state.file().exists());
}

#[test]
fn copies_running_at_once_lose_nothing_while_the_file_is_cut_down() {
    let state = State::new();
    std::fs::create_dir(state.0.path().join("tecla")).unwrap();
    let old = format!("# 20200101000000 0\n{}\n", "x".repeat(108));
    std::fs::write(state.file(), old.repeat((1 << 20) / old.len() - 10)).unwrap();
    let mut copies = [0, 1, 2].map(|_| state.start(&[]));
    let lines = |copy: usize| (0..60).map(move |number| format!("{copy} {number}"));
    copies
        .iter_mut()
        .enumerate()
        .for_each(|(copy, pty)| _ = pty.send(lines(copy).map(|line| line + "\r").collect::<String>()));
    for (copy, pty) in copies.iter_mut().enumerate() {
        lines(copy).for_each(|line| assert_eq!(pty.line(), line));
    }
    let kept = state.lines();
    assert!((0..3).flat_map(lines).all(|line| kept.contains(&line)));
    assert!(state.file().metadata().unwrap().len() < 600_000);
}

#[test]
fn a_file_that_cannot_be_written_is_reported_once() {
    let state = State::new();
    std::fs::write(state.0.path().join("tecla"), "").unwrap();
    let mut pty = state.start(&[]);
    assert_eq!([pty.enter("one"), pty.enter("two")], ["one", "two"]);
    assert_eq!(
        pty.shows_last("$").view().rows.iter().filter(|row| row.starts_with("Cannot keep the history in")).count(),
        1
    );
}
