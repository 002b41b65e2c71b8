//! Real terminals, for what our screen model does not do: wrap lines afresh, and have its own tables.

use crate::harness::*;
use std::process::Command;
use std::time::{Duration, Instant};

/// A server of the test's own.
pub struct Multiplexer {
    program: &'static str,
    home: tempfile::TempDir,
}

impl Multiplexer {
    /// Runs a shell command in tmux or screen, if that is installed.
    pub fn start(program: &'static str, script: &str, columns: u16, rows: u16) -> Option<Self> {
        if Command::new(program).arg("-V").output().is_err() {
            not_run(&format!("as it is not installed: editing in {program}"));
            return None;
        }
        let started = Self { program, home: tempfile::tempdir().unwrap() };
        let [columns, rows] = [columns, rows].map(|extent| extent.to_string());
        // screen may be set-group-ID, and so lose the variable.
        let script = format!("export LD_LIBRARY_PATH={}; {script}", Library::Ours.directory().display());
        match program {
            "tmux" => started.run(&["new-session", "-d", "-x", &columns, "-y", &rows, &script]),
            _ => started.run(&["-U", "-dm", "sh", "-c", &script]),
        };
        Some(started)
    }

    pub fn each(script: &str, columns: u16, rows: u16) -> impl Iterator<Item = Self> {
        ["tmux", "screen"].into_iter().filter_map(move |program| Self::start(program, script, columns, rows))
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let (mut command, home) = (Command::new(self.program), self.home.path());
        command.current_dir(home).env_remove("TMUX").env_remove("STY").env("LANG", "C.UTF-8").env("HOME", home);
        match self.program {
            "tmux" => command.args(["-f", "/dev/null", "-S"]).arg(home.join("socket")),
            _ => command.env("SCREENDIR", home.join("sockets")).args(["-c", "/dev/null", "-S", "test"]),
        };
        command.args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> String {
        output_of(&mut self.command(arguments))
    }

    /// For tmux, which tells the program a little later than it wraps.
    pub fn resize(&self, columns: &str, rows: &str) {
        self.run(&["resize-window", "-x", columns, "-y", rows]);
        let terminal = self.run(&["display", "-p", "#{pane_tty}"]);
        wait_for(&format!("{rows} {columns}\n"), || {
            output_of(Command::new("stty").args(["-F", terminal.trim(), "size"]))
        });
    }

    /// Types keys in the notation of `keys`.
    pub fn send(&self, notation: &str) {
        std::fs::write(self.home.path().join("keys"), keys(notation)).unwrap();
        match self.program {
            "tmux" => self.run(&["load-buffer", "keys", ";", "paste-buffer", "-r"]),
            _ => self.run(&["-p", "0", "-X", "eval", "readbuf keys", "paste ."]),
        };
    }

    /// The history and the screen, with wrapped rows joined where it can do that.
    pub fn text(&self) -> String {
        let text = match self.program {
            "tmux" => self.run(&["capture-pane", "-p", "-J", "-S", "-"]),
            _ => {
                // It may not be listening yet, and it writes the file later.
                let _ = self.command(&["-p", "0", "-X", "hardcopy", "copy"]).output();
                String::from_utf8_lossy(&std::fs::read(self.home.path().join("copy")).unwrap_or_default()).into()
            }
        };
        text.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn shows(&self, expected: &str) {
        wait_for(&format!("<{expected}>"), || format!("<{}>", self.text()));
    }

    /// Waits until the letters and the `$` on the screen are those of `expected`.
    #[track_caller]
    pub fn shows_ascii(&self, expected: &str) {
        let letters = |text: &str| text.replace(|letter: char| !"$abdenoWXYZ".contains(letter), "");
        wait_for(&format!("<{}>", letters(expected)), || format!("<{}> in {}", letters(&self.text()), self.program));
    }
}

#[track_caller]
pub fn wait_for(part: &str, look: impl Fn() -> String) {
    let start = Instant::now();
    while !look().contains(part) {
        assert!(start.elapsed() < Duration::from_secs(10), "it shows:\n{}\nnot:\n{part}", look());
    }
}

impl Drop for Multiplexer {
    fn drop(&mut self) {
        let _ = self.command(if self.program == "tmux" { &["kill-server"] } else { &["-X", "quit"] }).output();
    }
}

#[test]
fn a_resize_leaves_no_stale_copy() {
    for (mode, moves) in [("normal", "C-e"), ("server", "M-b")] {
        let script = format!("seq 12; exec {} {mode} 2>reports", built("ctests/editor").display());
        let Some(tmux) = Multiplexer::start("tmux", &script, 40, 20) else { return };
        let earlier: String = (1..=12).map(|number| format!("{number}\n")).collect();
        tmux.shows(&format!("{earlier}$"));
        let mut line = "the quick brown fox jumps over the lazy dog and runs far away again".to_owned();
        tmux.run(&["send-keys", &line, moves]);
        tmux.shows(&format!("{earlier}$ {line}"));
        // At one size the line is taller than the screen, and its top goes to tmux's history.
        for (width, height) in
            [("23", "20"), ("100", "20"), ("35", "20"), ("17", "20"), ("12", "4"), ("36", "20"), ("60", "20")]
        {
            tmux.resize(width, height);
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

#[test]
fn a_prompt_of_several_rows_survives_a_resize() {
    let script =
        format!("seq 12; exec {} 'prompt=a first row of some length\n> ' 2>reports", built("ctests/editor").display());
    let Some(tmux) = Multiplexer::start("tmux", &script, 40, 20) else { return };
    let (earlier, mut line) = ((1..=12).map(|number| format!("{number}\n")).collect::<String>(), String::new());
    for width in ["40", "15", "60"] {
        tmux.resize(width, "20");
        tmux.send("word ");
        line += " word";
        tmux.shows(&format!("{earlier}a first row of some length\n>{line}"));
    }
}
