//! Each of libtecla's actions and default keys, from each mode and in several situations. The keys that follow it
//! bring out the state that it leaves.

use crate::Tally;
use crate::harness::{Launch, Library, Pty, View, built, keys, output_of};
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;
use std::time::Duration;

/// The scripts' own keys, each of which follows `^]`. They mean the same in every mode. `k` is the action on trial.
const TOOLS: [(char, &str); 19] = [
    ('s', "show-line"),
    ('z', "end-script"),
    ('<', "cursor-left"),
    ('a', "beginning-of-line"),
    ('c', "copy-region-as-kill"),
    ('f', "backward-find-char"),
    ('m', "set-mark"),
    ('x', "exchange-point-and-mark"),
    ('y', "yank"),
    ('p', "up-history"),
    ('n', "down-history"),
    ('r', "history-re-search-backward"),
    (';', "repeat-find-char"),
    ('.', "vi-repeat-change"),
    ('u', "vi-undo"),
    ('i', "insert-mode"),
    ('q', "start-output"),
    ('0', "digit-argument"),
    ('3', "digit-argument"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Emacs,
    ViInsert,
    ViCommand,
}

/// What `@` stands for in a situation. It types a line, and leaves a mark, a kill and a search for a character behind.
const PRIMED: &str = "al^]m (one two) Foo.o^]c^]fo";

impl Mode {
    /// Keys that lead to this mode with: an empty line; the cursor at the end, at the start, on a bracket and in a
    /// word; overwriting, or a change to repeat; a recalled line.
    fn situations(self) -> [&'static str; 7] {
        match self {
            Self::Emacs => ["", "one al", "@^A", "@^A^F^F^F", "@M-bM-bM-b^F", "@^AM-f^]i", "al^P^P"],
            Self::ViInsert => ["", "one al", "@^]a", "@^[4|i", "@^[9|iab", "@^[5|Rab", "al^[kkA"],
            Self::ViCommand => ["^[^]s", "one al^[^]s", "@^[0", "@^[4|", "@^[10|", "@^[5|cwab^[", "al^[kk"],
        }
    }
}

const COUNTS: [&str; 3] = ["", "^]3", "^]0"];

/// What follows the key on trial, which is `@`. An `o` serves as the character that some actions read.
const PROBES: [&str; 3] = [
    // The mode, overwriting, the kill, the mark and the search for a character; then the mode of the next line.
    "@o^]s0x^]s^]y^]s^]x^]s^];^]s\rab^]<0x",
    // Where rubbing out stops, and what vi would undo and repeat.
    "@o^?^?^]s^[^]u^]s^]u^]a^].",
    // What a second press does, and the place in the history.
    "@@^]p^]p^]n^]s^]r",
];

/// The reports, in which `|` is the cursor, and the screen at the end.
#[derive(Debug, PartialEq, Eq)]
struct Seen {
    reports: Vec<String>,
    view: View,
}

/// tests/compat/prober.c on one library.
struct Prober {
    library: Library,
    teclarc: String,
    pty: Option<Pty>,
}

impl Prober {
    fn new(library: Library, mode: Mode, action: &str) -> Self {
        let mut teclarc = format!("edit-mode {}\n", if mode == Mode::Emacs { "emacs" } else { "vi" });
        for (key, action) in TOOLS.into_iter().chain([('k', action)]) {
            teclarc += &format!("bind ^]{key} {action}\nbind M-^]{key} {action}\n");
        }
        Self { library, teclarc, pty: None }
    }

    fn start(&self) -> Pty {
        let launch = Launch::new(built("prober")).library(self.library).size(60, 20).teclarc(&self.teclarc);
        let pty = launch.files(&["alpha", "alpine", "one file"]).start();
        pty.assert_loaded(self.library);
        pty
    }

    /// `None` if the library crashed or hung.
    fn run(&mut self, script: &str) -> Option<Seen> {
        self.run_within(Duration::from_secs(10), script)
    }

    fn run_within(&mut self, patience: Duration, script: &str) -> Option<Seen> {
        let mut pty = self.pty.take().unwrap_or_else(|| self.start());
        assert_eq!(pty.report(), "ready");
        pty.wait_for_editing();
        pty.send(keys(&format!("{script}^]z")));
        let is_over = |pty: &Pty| pty.snapshot.is_some() && pty.reports.back().is_some_and(|last| last == b"ready");
        pty.waited_for(patience, |pty| is_over(pty) || pty.has_ended());
        if !is_over(&pty) {
            return None;
        }
        let reports = pty.reports.drain(..pty.reports.len() - 1);
        let reports = reports.map(|report| String::from_utf8_lossy(&report).replace("editing ", "")).collect();
        let mut view = pty.snapshot.take()?;
        view.rows = view.rows.into_iter().map(without_time).collect();
        self.pty = Some(pty);
        Some(Seen { reports, view })
    }
}

/// The two libraries may not list the history in the same second.
fn without_time(row: String) -> String {
    if row.matches(':').count() == 2 { row.replace(|letter: char| letter.is_ascii_digit(), "0") } else { row }
}

/// The actions that the reference's tecla(7) describes, and the three that it leaves out.
fn reference_actions() -> BTreeSet<String> {
    let manual = output_of(Command::new("zcat").arg(built("debian/reference/usr/share/man/man7/tecla.7.gz")));
    let (_, rest) = manual.split_once(".SH THE AVAILABLE KEY BINDING FUNCTIONS").unwrap();
    let (section, _) = rest.split_once(".SH").unwrap();
    let rows = section.lines().filter(|row| row.starts_with("  ") && !row.starts_with("     "));
    let described = rows.filter_map(|row| row.split_whitespace().next());
    described.chain(["copy-line", "copy-rest-of-line", "copy-to-bol"]).map(String::from).collect()
}

/// Keys that libtecla leaves free, or that we changed on purpose, with our action. Longer keys come first.
fn new_keys(mode: Mode) -> &'static [(&'static str, &'static str)] {
    const SEARCH: &str = "incremental-search-backward";
    match mode {
        Mode::Emacs => &[
            ("^X^U", "undo"),
            ("^X^Y", "redo"),
            ("^[_", "redo"),
            ("^[y", "yank-pop"),
            ("^[.", "insert-last-argument"),
            ("^[t", "transpose-words"),
            ("^_", "undo"),
            ("^R", SEARCH),
        ],
        Mode::ViInsert | Mode::ViCommand => &[("^X^U", "undo"), ("^X^Y", "redo"), ("^_", "undo"), ("/", SEARCH)],
    }
}

/// One script: a key on trial, with what comes before and after it.
#[derive(Clone, Copy)]
struct Trial<'a> {
    situation: &'a str,
    count: &'a str,
    key: &'a str,
    probe: usize,
}

impl Trial<'_> {
    fn script(self) -> String {
        self.script_with(self.key)
    }

    fn script_with(self, key: &str) -> String {
        [&self.situation.replace('@', PRIMED), self.count, &PROBES[self.probe].replace('@', key)].concat()
    }
}

/// The label and our reports for each trial in the file of deliberate differences.
fn spelt_out() -> BTreeMap<&'static str, (&'static str, &'static str)> {
    let mut results = BTreeMap::new();
    let mut label = "";
    for line in include_str!("every_action.txt").lines() {
        if let Some(heading) = line.strip_prefix("## ") {
            label = heading;
        } else if let Some((trial, reports)) = line.split_once(" => ") {
            results.insert(trial, (label, reports));
        }
    }
    results
}

/// The two libraries in one mode, with one action on `^]k`.
struct Comparison<'a> {
    mode: Mode,
    action: &'a str,
    ours: Prober,
    theirs: Prober,
    spelt_out: BTreeMap<&'static str, (&'static str, &'static str)>,
}

impl<'a> Comparison<'a> {
    fn new(mode: Mode, action: &'a str) -> Self {
        let ours = Prober::new(Library::Ours, mode, action);
        let theirs = Prober::new(Library::Reference, mode, action);
        Self { mode, action, ours, theirs, spelt_out: spelt_out() }
    }

    fn try_key(&mut self, key: &str, counts: &[&str], probes: usize, tally: &mut Tally) {
        for situation in self.mode.situations() {
            for count in counts {
                for probe in 0..probes {
                    self.judge(Trial { situation, count, key, probe }, tally);
                }
            }
        }
    }

    fn judge(&mut self, trial: Trial, tally: &mut Tally) {
        let Trial { situation, count, key, probe } = trial;
        let subject = if key.starts_with("^]k") { self.action } else { key };
        let name = format!("{:?} {situation}{count} {subject} {probe}", self.mode);
        let ours = self.ours.run(&trial.script()).unwrap_or_else(|| panic!("our library failed on {name}"));
        let reports = ours.reports.join(" / ").replace('\n', "\\n");
        if let Some(&(label, expected)) = self.spelt_out.get(&name[..]) {
            // Some of these damage the reference's memory or hang it, so each has a process of its own.
            let mut reference = Prober::new(Library::Reference, self.mode, self.action);
            let theirs = reference.run_within(Duration::from_millis(400), &trial.script());
            assert_ne!(theirs.as_ref(), Some(&ours), "{name} is no longer a difference");
            tally.differed((reports == expected).then_some(label), || format!("{name} => {reports}\nnot {expected}"));
            return;
        }
        let theirs = self.theirs.run(&trial.script());
        if theirs.as_ref() == Some(&ours) {
            tally.agreed += 1;
            return;
        }
        let reason = self.reason(trial, &ours, theirs.as_ref());
        tally.differed(reason, || format!("{name} => {reports}\n{:?}\ntheirs: {theirs:?}", ours.view));
    }

    /// The label of a documented difference, if our result is exactly that of the keys which it amounts to.
    fn reason(&mut self, trial: Trial, ours: &Seen, theirs: Option<&Seen>) -> Option<&'static str> {
        let Trial { key, .. } = trial;
        if ["abort", "user-interrupt"].contains(&self.action) {
            let Seen { reports, view } = theirs?;
            // These are GLR_ERROR and GLR_SIGNAL.
            let reports = Vec::from_iter(reports.iter().map(|report| report.replace("status 6", "status 2")));
            return (reports == ours.reports && *view == ours.view).then_some("signal-action");
        }
        let mut reference_gives = |script: String, seen: Option<&Seen>| self.theirs.run(&script).as_ref() == seen;
        for (new_key, action) in new_keys(self.mode) {
            if let Some(prefix) = key.strip_suffix(new_key) {
                let mut rebound = Prober::new(Library::Ours, self.mode, action);
                let is_same = rebound.run(&trial.script_with(&format!("{prefix}^]k"))).as_ref() == Some(ours);
                return is_same.then_some("new-keys");
            }
        }
        if self.action == "repeat-history" {
            return reference_gives(trial.script_with("\r"), Some(ours)).then_some("repeat-history");
        }
        if self.mode == Mode::Emacs && trial.script().contains("^[o") {
            return reference_gives(trial.script().replacen("^[o", "\r", 1), Some(ours)).then_some("repeat-history");
        }
        if self.action == "list-history" || ["^Xh", "^XH"].contains(&key) {
            // Any key before it ends the recall.
            let script = trial.script().replacen(key, &format!("^]q{key}"), 1);
            return reference_gives(script, Some(ours)).then_some("list-history");
        }
        // With the probe's `o`, these are a key of the keypad and an unbound sequence.
        for (sequence, meaning) in [("^[Oo", "/"), ("^[[o", "")] {
            if trial.script().contains(sequence) {
                let script = trial.script().replace(sequence, meaning);
                return reference_gives(script, Some(ours)).then_some("escape-sequences");
            }
        }
        let tail = key.strip_prefix("^[")?;
        let is_unbound = reference_gives(trial.script_with(tail), theirs);
        (is_unbound && reference_gives(trial.script_with("^O"), Some(ours))).then_some("escape-sequences")
    }
}

fn compare_actions(mode: Mode) -> Tally {
    let actions = reference_actions();
    assert_eq!(actions.len(), 110, "{actions:?}");
    let mut tally = Tally::default();
    for action in &actions {
        let key = if action == "stop-output" { "^]k^]q" } else { "^]k" };
        Comparison::new(mode, action).try_key(key, &COUNTS, PROBES.len(), &mut tally);
    }
    tally
}

/// Each ASCII key, less those that the terminal driver takes and the prefix of the `TOOLS`.
fn single_keys() -> Vec<String> {
    let notation = |byte: u8| match byte {
        b'^' => "^^".to_owned(),
        0x1e => char::from(byte).to_string(),
        ..b' ' | 0x7f => format!("^{}", char::from(byte ^ 0x40)),
        _ => char::from(byte).to_string(),
    };
    (0..128).map(notation).filter(|key| !["^C", "^\\", "^Z", "^S", "^Q", "^]"].contains(&&key[..])).collect()
}

/// Every key, bound or not, alone and after each key that starts a longer one.
fn compare_keys(mode: Mode, prefixes: &[&str]) -> Tally {
    let mut keys = Vec::from_iter(["^[[A", "^[[B", "^[[C", "^[[D", "^[OA", "^[OB", "^[OC", "^[OD"].map(String::from));
    for prefix in prefixes {
        keys.extend(single_keys().iter().map(|key| format!("{prefix}{key}")));
    }
    let mut comparison = Comparison::new(mode, "ring-bell");
    let mut tally = Tally::default();
    for key in &keys {
        comparison.try_key(key, &COUNTS[..2], 1, &mut tally);
    }
    tally
}

#[test]
fn actions_agree_in_emacs_mode() {
    compare_actions(Mode::Emacs).conclude_with(&[
        ("copy-word", 39),
        ("find-zero", 36),
        ("list-history", 3),
        ("overwrite-rubout", 3),
        ("repeat-history", 60),
        ("signal-action", 126),
    ]);
}

#[test]
fn keys_agree_in_emacs_mode() {
    compare_keys(Mode::Emacs, &["", "^[", "^X"]).conclude_with(&[
        ("escape-sequences", 812),
        ("list-history", 2),
        ("new-keys", 143),
        ("repeat-history", 54),
    ]);
}

#[test]
fn actions_agree_in_vi_insert_mode() {
    compare_actions(Mode::ViInsert).conclude_with(&[
        ("find-zero", 36),
        ("insertion-start", 175),
        ("overwrite-rubout", 14),
        ("repeat-history", 63),
        ("signal-action", 126),
        ("vi-repeat", 9),
    ]);
}

#[test]
fn keys_agree_in_vi_insert_mode() {
    compare_keys(Mode::ViInsert, &["", "^[", "^X"]).conclude_with(&[("escape-sequences", 28), ("new-keys", 68)]);
}

#[test]
fn actions_agree_in_vi_command_mode() {
    compare_actions(Mode::ViCommand).conclude_with(&[
        ("list-history", 3),
        ("repeat-history", 60),
        ("signal-action", 126),
        ("vi-past-end", 4),
        ("vi-repeat", 16),
    ]);
}

#[test]
fn keys_agree_in_vi_command_mode() {
    compare_keys(Mode::ViCommand, &["", "^X", "c", "d", "y"]).conclude_with(&[
        ("escape-sequences", 2),
        ("list-history", 2),
        ("new-keys", 142),
    ]);
}
