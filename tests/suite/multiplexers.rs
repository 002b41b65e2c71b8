//! Resizing in a terminal that wraps its lines afresh, which our screen model does not.

use crate::harness::*;
use std::process::Command;
use std::time::{Duration, Instant};

/// A tmux server of the test's own.
struct Tmux(tempfile::TempDir);

impl Tmux {
    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("tmux");
        command
            .env_remove("TMUX")
            .env("LANG", "C.UTF-8")
            .env("HOME", self.0.path())
            .env("LD_LIBRARY_PATH", Library::Ours.directory());
        command.args(["-f", "/dev/null", "-S"]).arg(self.0.path().join("socket")).args(arguments);
        command
    }

    fn run(&self, arguments: &[&str]) -> String {
        output_of(&mut self.command(arguments))
    }

    /// Waits until the history and the screen, with wrapped rows joined, are `expected`.
    #[track_caller]
    fn shows(&self, expected: &str) {
        let text = || {
            self.run(&["capture-pane", "-p", "-J", "-S", "-"])
                .trim()
                .lines()
                .map(str::trim_end)
                .collect::<Vec<_>>()
                .join("\n")
        };
        wait_for(&format!("<{expected}>"), || format!("<{}>", text()));
    }
}

#[track_caller]
fn wait_for(part: &str, look: impl Fn() -> String) {
    let start = Instant::now();
    while !look().contains(part) {
        assert!(start.elapsed() < Duration::from_secs(10), "tmux shows:\n{}\nnot:\n{part}", look());
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        let _ = self.command(&["kill-server"]).output();
    }
}

#[test]
fn a_resize_leaves_no_stale_copy() {
    if Command::new("tmux").arg("-V").output().is_err() {
        return not_run("as tmux is not installed: resizing in tmux");
    }
    for (mode, moves) in [("normal", "C-e"), ("server", "M-b")] {
        let tmux = Tmux(tempfile::tempdir().unwrap());
        let program =
            format!("seq 12; exec {} {mode} 2>{}/reports", built("ctests/editor").display(), tmux.0.path().display());
        tmux.run(&["new-session", "-d", "-x", "40", "-y", "20", &program]);
        let earlier: String = (1..=12).map(|number| format!("{number}\n")).collect();
        tmux.shows(&format!("{earlier}$"));
        let mut line = "the quick brown fox jumps over the lazy dog and runs far away again".to_owned();
        tmux.run(&["send-keys", &line, moves]);
        tmux.shows(&format!("{earlier}$ {line}"));
        // At one size the line is taller than the screen, and its top goes to tmux's history.
        for (width, height) in
            [("23", "20"), ("100", "20"), ("35", "20"), ("17", "20"), ("12", "4"), ("36", "20"), ("60", "20")]
        {
            tmux.run(&["resize-window", "-x", width, "-y", height]);
            // tmux tells the program a little later than it wraps.
            let terminal = tmux.run(&["display", "-p", "#{pane_tty}"]);
            wait_for(&format!("{height} {width}\n"), || {
                output_of(Command::new("stty").args(["-F", terminal.trim(), "size"]))
            });
            line.insert(0, 'X');
            for (keys, visible) in [(&["C-a", "X"][..], format!("$ {}", &line[..12])), (&["C-e"], "again".into())] {
                tmux.run(&[&["send-keys"], keys].concat());
                wait_for(&visible, || tmux.run(&["capture-pane", "-p", "-J"]));
            }
            if height == "4" {
                continue;
            }
            tmux.run(&["send-keys", moves]);
            tmux.shows(&format!("{earlier}$ {line}"));
        }
    }
}
