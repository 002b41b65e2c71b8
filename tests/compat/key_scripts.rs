//! Random keys, typed at one compiled program on each library.

use crate::harness::{Library, View, editor, keys};
use crate::{Tally, pick, seed_count};
use fastrand::Rng;
use std::time::Duration;

const TEXT: &[&str] = &[
    "a",
    "b",
    "e",
    "x",
    " ",
    " ",
    "one ",
    "Two",
    "al",
    "d",
    "foo.bar",
    "(",
    ")",
    "[a]",
    "{",
    "}",
    "_",
    "-",
    "1",
    "*",
    "dir/",
    "a much longer piece ",
];

/// Every default binding, less those that end the program or that we changed on purpose.
const EMACS: &[&str] = &[
    "^F", "^B", "^B", "^B", "M-i", "^A", "^E", "^U", "^K", "M-f", "M-b", "M-b", "^D", "^H", "^?", "M-d", "M-^H",
    "M-^?", "M-u", "M-l", "M-c", "^L", "^T", "^@", "^X^X", "^W", "M-w", "^Y", "^Y", "^P", "^P", "^N", "M-p", "M-n",
    "\t", "^X*", "^Xg", "^Xh", "^X^R", "M-<", "M->", "\r", "\n", "M-o", "M-[A", "M-[B", "M-[C", "M-[D", "M-OA", "M-OD",
    "^V^A", "^V\t", "^Va", "^V^[", "^G", "^Xz", "M-2", "M-3", "M-0", "M-12", "M-1M-1",
];

const VI_INSERT: &[&str] = &[
    "^D", "^G", "^H", "^?", "\t", "\r", "^L", "^N", "^P", "^R", "^U", "^W", "^X*", "^V^A", "^V\t", "M-[A", "M-[B",
    "M-[C", "M-[D",
];
const VI_MOTIONS: &[&str] = &[
    "h", "l", " ", "^H", "^?", "b", "B", "e", "E", "w", "W", "0", "^^", "$", "|", "%", ";", ",", "fa", "fo", "Fa",
    "F ", "te", "t ", "To", "Ta",
];
const VI_COMMANDS: &[&str] = &[
    "x", "X", "D", "Y", "dd", "yy", "p", "P", "~", "rz", "r ", "u", "u", ".", ".", ".", "j", "k", "k", "+", "-", "J",
    "K", "n", "N", "H", "L", "<", ">", "^L", "^N", "^P", "^R", "^D", "^Xh", "z", "dz", "M-[A", "M-[D", "^[",
];
const VI_INSERTIONS: &[&str] = &["i", "I", "a", "A", "R", "s", "S", "C", "cc", "\t", "*"];
/// Keys that replace the line, or the word before the cursor.
const VI_REPLACEMENTS: &[&str] =
    &["j", "k", "+", "-", "J", "K", "n", "N", "H", "L", "<", ">", "^N", "^P", "M-[A", "M-[B", "*", "\t"];

const HISTORY: &str = "# 20200101000000 0\nalpha (one two) three\n# 20200101000001 0\none more line\n# 20200101000002 0\n\
    a line that is longer than the screen is wide, foo.bar\n# 20200101000003 0\none more line\n# 20200101000004 0\nal [x] {y}\n";

/// A script that starts with this text, as one in eight does, runs with an empty history.
const NO_HISTORY: &str = "z";

fn emacs_script(rng: &mut Rng) -> Vec<String> {
    (0..rng.usize(5..40)).map(|_| if rng.u8(..5) < 2 { pick(rng, TEXT) } else { pick(rng, EMACS) }).collect()
}

/// Follows the mode roughly, so that most keys mean what they were drawn for. Not all do.
fn vi_script(rng: &mut Rng) -> Vec<String> {
    let (mut script, mut inserting) = (Vec::new(), true);
    for _ in 0..rng.usize(5..40) {
        let count = if rng.u8(..5) == 0 { rng.u8(2..13).to_string() } else { String::new() };
        let key;
        (key, inserting) = match (inserting, rng.u8(..20)) {
            (true, 0..10) => (pick(rng, TEXT), true),
            (true, 10..14) => {
                let key = pick(rng, VI_INSERT);
                let stays = !key.starts_with("M-") && !matches!(&key[..], "^N" | "^P");
                (key, stays)
            }
            (true, _) => ("^[".into(), false),
            (false, 0..5) => (count + &pick(rng, VI_MOTIONS), false),
            (false, 5..8) => (count + &pick(rng, &["d", "y"]) + &pick(rng, VI_MOTIONS), false),
            (false, 8..10) => (count + "c" + &pick(rng, VI_MOTIONS), true),
            (false, 10..16) => (count + &pick(rng, VI_COMMANDS), false),
            (false, 16..19) => (count + &pick(rng, VI_INSERTIONS), true),
            (false, _) => ("\r".into(), true),
        };
        script.push(key);
    }
    script
}

/// What the program was given, then the cursor and text of the line in progress; and the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Seen {
    reports: Vec<String>,
    view: View,
}

impl Seen {
    /// The line in progress, and its cursor.
    fn line(&self) -> (String, usize) {
        let [.., cursor, text] = &self.reports[..] else { panic!("no snapshot in {self}") };
        (text["editing ".len()..].to_owned(), cursor["cursor ".len()..].parse().unwrap())
    }
}

impl std::fmt::Display for Seen {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:?} {:?} {:?}", self.reports, self.view.rows, self.view.cursor)
    }
}

/// `None` if the library crashed or hung.
fn run(library: Library, mode: &str, script: &[String]) -> Option<Seen> {
    let launch = editor(&["limit=150", "snapshot", "past-eof", "load=.history"]).library(library).size(40, 120);
    let history = if script.first().is_some_and(|key| key == NO_HISTORY) { "" } else { HISTORY };
    let launch = launch.file(".history", history).teclarc(format!("edit-mode {mode}\n"));
    let mut pty = launch.files(&["alpha", "alpine", "one file", "dir/bar", "dir/baz"]).start();
    // A key such as vi's "f" may swallow the first snapshot key.
    pty.send(keys(&format!("{}^]^]^]", script.concat())));
    let ends = |report: &Vec<u8>| report.starts_with(b"editing ");
    if !pty.waited_for(Duration::from_secs(5), |pty| pty.snapshot.is_some() && pty.reports.iter().any(ends)) {
        return None;
    }
    pty.assert_loaded(library);
    let count = pty.reports.iter().position(ends)? + 1;
    let mut view = pty.snapshot.take()?;
    for row in &mut view.rows {
        // The two runs may not list the history in the same second.
        if let Some(colon) =
            row.find(':').filter(|&at| at >= 2 && row.get(at + 3..at + 4) == Some(":") && row.len() >= at + 6)
        {
            row.replace_range(colon - 2..colon + 6, "hh:mm:ss");
        }
    }
    Some(Seen {
        reports: pty.reports.iter().take(count).map(|report| String::from_utf8_lossy(report).into_owned()).collect(),
        view,
    })
}

/// Our line in progress after these keys in vi mode.
fn our_line_after(script: &[String]) -> (String, usize) {
    run(Library::Ours, "vi", script).unwrap().line()
}

/// The first key at which the libraries part, and what each showed.
struct Mismatch {
    /// The keys up to and including that one.
    script: Vec<String>,
    ours: Seen,
    theirs: Option<Seen>,
}

impl Mismatch {
    fn find(mode: &str, script: &[String]) -> Option<Self> {
        let ours = |length: usize| {
            run(Library::Ours, mode, &script[..length]).unwrap_or_else(|| panic!("our library failed on {script:?}"))
        };
        let differs = |length: usize| Some(ours(length)) != run(Library::Reference, mode, &script[..length]);
        if !differs(script.len()) {
            return None;
        }
        let length = (1..=script.len()).find(|&length| differs(length))?;
        let theirs = run(Library::Reference, mode, &script[..length]);
        Some(Self { script: script[..length].to_vec(), ours: ours(length), theirs })
    }

    /// Drops every key that is not needed to bring about a mismatch with no known reason.
    fn shrunk(mut self, mode: &str) -> Self {
        for index in (0..self.script.len() - 1).rev() {
            let mut shorter = self.script.clone();
            if index + 1 < shorter.len() {
                shorter.remove(index);
                self = Self::find(mode, &shorter).filter(|smaller| smaller.reason(mode).is_none()).unwrap_or(self);
            }
        }
        self
    }

    /// Whether the last key is an operator with `%` on a closing bracket, and we took exactly the pair.
    fn covers_both_brackets(&self) -> Option<bool> {
        let (key, earlier) = self.script.split_last()?;
        let operator = key.strip_suffix('%')?.chars().last().filter(|letter| "cdy".contains(*letter))?;
        let (text, close) = our_line_after(earlier);
        let pair = ["()", "[]", "{}"]
            .map(str::as_bytes)
            .into_iter()
            .find(|pair| text.as_bytes().get(close) == Some(&pair[1]))?;
        let count = |from: usize, bracket: u8| text[from..=close].bytes().filter(|&byte| byte == bracket).count();
        let open = (0..close).rfind(|&from| count(from, pair[0]) == count(from, pair[1]))?;
        let rest = format!("{}{}", &text[..open], &text[close + 1..]);
        Some(match operator {
            'c' => self.ours.line() == (rest, open),
            'd' => self.ours.line() == (rest.clone(), open.min(rest.len().saturating_sub(1))),
            _ => {
                let put = run(Library::Ours, "vi", &[self.script.concat(), "P".into()])?;
                self.ours.line() == (text.clone(), open)
                    && put.line().0 == format!("{}{}", &text[..=close], &text[open..])
            }
        })
    }

    /// Whether the last key holds a `.` that repeats an insertion whose text has since moved, and we
    /// did what the reference does when that command and that text are typed out in its place.
    fn repeats_the_same_text(&self) -> bool {
        let (key, earlier) = self.script.split_last().unwrap();
        // In command mode, any letter of a piece of text may be what starts an insertion.
        let letters = |key: &String| {
            if TEXT.contains(&&key[..]) { key.chars().map(String::from).collect() } else { vec![key.clone()] }
        };
        let earlier: Vec<String> = earlier.iter().flat_map(letters).collect();
        let Some((before_dot, after_dot)) = key.split_once('.') else { return false };
        let bare = |key: &str| key.trim_start_matches(|letter: char| letter.is_ascii_digit()).to_owned();
        let inserts = |index: &usize| {
            let key = bare(&earlier[*index]);
            key.starts_with('c') || VI_INSERTIONS.contains(&&key[..])
        };
        let moves_text = |key: &String| VI_REPLACEMENTS.contains(&&bare(key)[..]);
        let mut starts =
            (0..earlier.len()).rev().filter(inserts).filter(|&start| earlier[start..].iter().any(moves_text));
        starts.any(|start| {
            let (_, from) = our_line_after(&earlier[..=start]);
            (start + 1..=earlier.len()).any(|end| {
                let (text, to) = our_line_after(&earlier[..end]);
                let typed: String =
                    text.get(from..to).unwrap_or("").chars().map(|letter| format!("^V{letter}")).collect();
                let lead = if bare(before_dot).is_empty() { "" } else { before_dot };
                let spelt_out = format!("{}{lead}{}{typed}^[{after_dot}", earlier.concat(), earlier[start]);
                run(Library::Reference, "vi", &[spelt_out]).is_some_and(|theirs| theirs.reports == self.ours.reports)
            })
        })
    }

    /// The label of the documented difference that this is.
    fn reason(&self, mode: &str) -> Option<&'static str> {
        let key = self.script.last()?;
        let same_lines = self.theirs.as_ref().is_some_and(|theirs| theirs.reports == self.ours.reports);
        let all_keys = self.script.concat();
        let is_vi = mode == "vi";
        if key == "M-o" && self.ours.reports.ends_with(&["editing ".into()]) {
            Some("repeat-history")
        } else if key.ends_with("^Xh") && same_lines {
            Some("list-history")
        } else if same_lines
            && all_keys.contains("^V")
            && self.ours.view.rows.iter().rev().take(6).any(|row| !row.starts_with('$') && row.contains('^'))
        {
            Some("control-characters")
        } else if is_vi && self.repeats_the_same_text() {
            Some("vi-repeat")
        } else if is_vi && self.covers_both_brackets() == Some(true) {
            Some("vi-bracket")
        } else if is_vi && key == "[a]" {
            // In command mode, or after Escape, this is the start of a terminal's sequence.
            Some("escape-sequences")
        } else {
            None
        }
    }
}

fn compare(mode: &str, generate: fn(&mut Rng) -> Vec<String>) {
    let mut tally = Tally::default();
    for seed in 0..seed_count() {
        let mut script = generate(&mut Rng::with_seed(seed));
        if seed % 8 == 7 {
            script.insert(0, NO_HISTORY.into());
        }
        // A documented difference must not hide another, so its key goes and the rest runs again.
        loop {
            let Some(mismatch) = Mismatch::find(mode, &script) else {
                tally.agreed += 1;
                break;
            };
            script.remove(mismatch.script.len() - 1);
            let reason = mismatch.reason(mode);
            tally.differed(reason, || {
                let Mismatch { script, ours, theirs, .. } = mismatch.shrunk(mode);
                format!(
                    "seed {seed}: {script:?}\nours:   {ours}\ntheirs: {}",
                    theirs.map_or("crashed or hung".into(), |seen| seen.to_string())
                )
            });
            if reason.is_none() {
                break;
            }
        }
        if tally.unexplained.len() >= 16 {
            break;
        }
    }
    tally.conclude();
}

#[test]
fn emacs_scripts_agree() {
    compare("emacs", emacs_script);
}

#[test]
fn vi_scripts_agree() {
    compare("vi", vi_script);
}
