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

/// An entry under some output in tmux, and what it should be.
struct Draft {
    tmux: Multiplexer,
    output: String,
    text: Vec<char>,
    cursor: usize,
    /// All that has been done, for the message of a failure.
    steps: Vec<String>,
}

impl Draft {
    /// The output is `rows_above` numbered rows.
    fn start(environment: &str, rows_above: usize, columns: u16, rows: u16) -> Option<Self> {
        let editor = built("ctests/editor");
        let script = format!("seq {rows_above}; {environment} exec {} 2>reports", editor.display());
        let tmux = Multiplexer::start("tmux", &script, columns, rows)?;
        let output = (1..=rows_above).map(|number| format!("{number}\n")).collect();
        let steps = vec![format!("{environment} at {columns} by {rows}")];
        let draft = Self { tmux, output, text: Vec::new(), cursor: 0, steps };
        draft.check();
        Some(draft)
    }

    /// Takes letters, Alt-Enter as a newline, and `^A`, `^B`, `^E`, `^H` and `^K`.
    fn press(&mut self, notation: &str) {
        for key in String::from_utf8(keys(notation)).unwrap().chars() {
            let (before, after) = self.text.split_at(self.cursor);
            let row_start = before.iter().rposition(|&letter| letter == '\n').map_or(0, |at| at + 1);
            let row_end = self.cursor + after.iter().take_while(|&&letter| letter != '\n').count();
            match key {
                '\x01' => self.cursor = row_start,
                '\x02' => self.cursor = self.cursor.saturating_sub(1),
                '\x05' => self.cursor = row_end,
                '\x08' if self.cursor == 0 => {}
                '\x08' => {
                    self.cursor -= 1;
                    self.text.remove(self.cursor);
                }
                '\x0b' => {
                    let end = row_end.max(self.cursor + 1).min(self.text.len());
                    self.text.drain(self.cursor..end);
                }
                letter => {
                    self.text.insert(self.cursor, letter);
                    self.cursor += 1;
                }
            }
        }
        self.steps.push(format!("{notation:?}"));
        self.tmux.send(&notation.replace('\n', "M-\r"));
    }

    /// A character that comes and goes shows that the program has drawn all that it was sent.
    fn settle(&mut self) {
        self.press("_");
        wait_for("_", || self.tmux.run(&["capture-pane", "-p"]));
        self.press("^H");
        wait_for("false", || self.tmux.run(&["capture-pane", "-p"]).contains('_').to_string());
    }

    fn resize(&mut self, columns: usize, rows: usize) {
        self.settle();
        self.steps.push(format!("resize to {columns} by {rows}"));
        self.tmux.resize(&columns.to_string(), &rows.to_string());
        self.settle();
    }

    /// Waits until tmux holds the output and one copy of the entry, each of whose rows is one line to tmux.
    #[track_caller]
    fn check(&self) {
        let without_blanks = |text: &str| text.replace(' ', "").trim_end().to_owned();
        let expected = without_blanks(&format!("{}${}", self.output, String::from_iter(&self.text)));
        wait_for(&format!("<{expected}>"), || {
            format!("<{}> after {:?}", without_blanks(&self.tmux.text()), self.steps)
        });
    }

    #[track_caller]
    fn check_output(&self) {
        let text = self.tmux.text();
        assert!(format!("{text}\n").starts_with(&self.output), "{text}\nafter {:?}", self.steps);
    }
}

const MODERN: &str = "TECLA_PRESET=modern";

#[test]
fn a_row_that_has_stopped_wrapping_is_not_joined_by_a_resize() {
    // The last is what a program sees that is reached by ssh from tmux, and cannot tell it from GNU screen.
    for terminal in ["TERM=tmux-256color", "TERM=screen", "TERM=screen TMUX="] {
        let Some(mut draft) = Draft::start(&format!("{MODERN} {terminal}"), 5, 16, 12) else { return };
        draft.press("abcdefghijklmnopqrst");
        draft.check();
        draft.press("^A\n");
        draft.resize(40, 12);
        draft.check();
    }
}

#[test]
fn a_line_that_fills_the_old_or_the_new_width_leaves_no_stale_row() {
    let Some(mut draft) = Draft::start("", 5, 30, 12) else { return };
    draft.press("abcdefghijklmnopqr");
    for columns in [20, 10, 21, 20] {
        draft.resize(columns, 12);
        draft.check();
    }
}

#[test]
fn a_row_that_narrowing_pushed_off_the_top_is_taken_back_by_widening() {
    let Some(mut draft) = Draft::start("", 0, 60, 12) else { return };
    draft.press(&"abcdefghij".repeat(5));
    draft.resize(20, 12);
    draft.resize(60, 12);
    draft.check();
}

#[test]
fn an_entry_of_forty_rows_comes_back_whole_from_a_small_screen() {
    for rows_up in [1, 30] {
        let Some(mut draft) = Draft::start(MODERN, 5, 80, 24) else { return };
        draft.press(&["abcdefghijklmnopqrstuvwxyz"; 40].join("\n"));
        draft.press(&"^B".repeat(27 * rows_up));
        for (columns, rows) in [(20, 12), (80, 24), (80, 60)] {
            draft.resize(columns, rows);
        }
        draft.check();
    }
}

#[test]
fn output_that_wrapped_into_the_prompts_row_is_left_alone() {
    let script = format!("printf %025d 0; exec {} 2>reports", built("ctests/editor").display());
    let Some(tmux) = Multiplexer::start("tmux", &script, 20, 8) else { return };
    tmux.shows(&format!("{:020}\n$", 0));
    tmux.resize("40", "8");
    tmux.send("a");
    tmux.shows(&format!("{:020}\n$ a", 0));
}

/// With a `height`, the screen keeps it and the entry always fits, so no stale row may be left either.
fn edit_and_resize(seed: u64, height: Option<usize>) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let Some(mut draft) = Draft::start(MODERN, 70, rng.u16(12..40), height.unwrap_or(8) as u16) else { return };
    for _ in 0..6 {
        for _ in 0..3 {
            let count = rng.usize(1..25);
            let letters = String::from_iter((0..count).map(|_| if rng.u8(..8) == 0 { '日' } else { rng.lowercase() }));
            let keys = match rng.usize(..10) {
                0 => "^A\n".into(),
                1 => format!("\n{letters}"),
                2 => "^B".repeat(count),
                3 => "^H".repeat(count),
                4 => "^A^K".into(),
                5 => format!("^E{letters}\n"),
                6 => format!("^A{letters}^E"),
                _ => letters,
            };
            draft.press(&keys);
            draft.settle();
        }
        // Half of the widths are filled exactly by a row of the entry.
        let lengths: Vec<usize> = draft
            .text
            .split(|&letter| letter == '\n')
            .map(|row| 2 + row.len() + row.iter().filter(|&&letter| letter == '日').count())
            .collect();
        let filled = lengths[rng.usize(..lengths.len())];
        let columns = if filled >= 12 && rng.bool() { filled } else { rng.usize(12..50) };
        draft.resize(columns, height.unwrap_or_else(|| rng.usize(2..12)));
        if height.is_some() {
            draft.check();
        }
        draft.check_output();
    }
}

/// `TECLA_CASES` asks for more seeds. They run side by side, as tmux waits a quarter of a second between resizes.
#[test]
fn edits_and_resizes_never_touch_the_output_above() {
    let seeds: u64 = std::env::var("TECLA_CASES").map_or(4, |count| count.parse().unwrap());
    std::thread::scope(|scope| {
        for first in 0..4 {
            scope.spawn(move || {
                for seed in (first..seeds).step_by(4) {
                    edit_and_resize(seed, (seed % 2 == 0).then_some(60));
                }
            });
        }
    });
}
