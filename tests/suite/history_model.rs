//! Several copies of a program do seeded things to one history file, which must stay equal to a plain list.
//!
//! The list follows these rules. An entry is private or not as a whole, and a hidden row is in no entry. An entry joins the
//! list when it is over, however that comes about, with the rows that were returned. Nothing leaves the list unless it was
//! forgotten, cleared by the copy that wrote it, repeated under `GLK_NO_REPEATS`, or is too old. A change that fails is made
//! with that copy's next one.

use crate::harness::*;
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Stdio};

const ROWS: [&str; 6] = ["ls", "make", " indented", "", "# 20260101000000 0", "日本"];
const COPIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Repeats {
    NotInARow,
    All,
    None,
}

#[derive(Clone, Copy, Debug)]
struct Setup {
    /// The program names the file. Otherwise it is the user's journal.
    is_named: bool,
    is_plain: bool,
    repeats: Repeats,
    limit: usize,
}

#[derive(Clone, Debug)]
struct Record {
    text: String,
    group: u32,
    /// Tells the entry that it came from from any other.
    entry: usize,
}

#[derive(Default)]
struct Entry {
    number: usize,
    group: u32,
    is_private: bool,
    taken: Vec<&'static str>,
    waiting: VecDeque<&'static str>,
}

/// What the list knows of one running copy.
#[derive(Default)]
struct Known {
    group: u32,
    is_full: bool,
    entering: Option<Entry>,
    /// The entries that it has finished, as it would recall them.
    wrote: Vec<Record>,
    /// What Up gives it.
    newest: Option<String>,
    owed_entries: Vec<Record>,
    owed_texts: Vec<String>,
    owed_numbers: Vec<usize>,
}

struct List {
    setup: Setup,
    records: Vec<Record>,
}

impl List {
    /// A plain file has neither rows nor groups.
    fn records_of(&self, entry: &Record) -> Vec<Record> {
        if !self.setup.is_plain {
            return vec![entry.clone()];
        }
        let rows = entry.text.split('\n').filter(|row| !row.is_empty());
        rows.map(|row| Record { text: row.into(), group: 0, ..*entry }).collect()
    }

    /// The ranges of the list that are `wanted`, in `group` or in any.
    fn copies(&self, wanted: &[Record], group: Option<u32>) -> Vec<std::ops::Range<usize>> {
        let is_equal =
            |(one, other): (&Record, &Record)| one.text == other.text && group.is_none_or(|group| group == one.group);
        let windows = self.records.windows(wanted.len()).enumerate();
        windows
            .filter(|(_, window)| window.iter().zip(wanted).all(is_equal))
            .map(|(start, _)| start..start + wanted.len())
            .collect()
    }

    fn remove(&mut self, ranges: &[std::ops::Range<usize>], numbers: &[usize]) {
        let stays = |(index, record): &(usize, Record)| {
            !ranges.iter().any(|range| range.contains(index)) && !numbers.contains(&record.entry)
        };
        self.records = self.records.drain(..).enumerate().filter(stays).map(|(_, record)| record).collect();
    }

    fn leaves_out(&self, entry: &Record) -> bool {
        let records = self.records_of(entry);
        let last_copy = self.copies(&records, Some(records[0].group)).pop();
        self.setup.repeats == Repeats::NotInARow && last_copy.is_some_and(|last| last.end == self.records.len())
    }

    fn make_owed_removals(&mut self, known: &mut Known) {
        let forgotten = known.owed_texts.iter().map(|text| Record { text: text.clone(), group: 0, entry: 0 });
        let ranges = Vec::from_iter(forgotten.flat_map(|entry| self.copies(&self.records_of(&entry), None)));
        let before = self.records.clone();
        self.remove(&ranges, &known.owed_numbers);
        // A full disk still has room for an empty file.
        if known.is_full && !self.records.is_empty() && self.records.len() < before.len() {
            self.records = before;
        } else {
            known.owed_texts.clear();
            known.owed_numbers.clear();
        }
    }

    fn make_owed_changes(&mut self, known: &mut Known) {
        self.make_owed_removals(known);
        if known.owed_entries.is_empty() {
            return;
        }
        while let Some(entry) = known.owed_entries.first().cloned() {
            if !self.leaves_out(&entry) {
                if known.is_full {
                    return;
                }
                let records = self.records_of(&entry);
                if self.setup.repeats == Repeats::None {
                    self.remove(&self.copies(&records, Some(entry.group)), &[]);
                }
                self.records.extend(records);
            }
            known.owed_entries.remove(0);
        }
        let Setup { is_named, limit, .. } = self.setup;
        if self.records.len() > limit + if is_named { 0 } else { limit / 8 } {
            self.records.drain(..self.records.len() - limit);
        }
    }

    /// Ends the entry in progress. The rows that are still waiting can be recalled, and are not written.
    fn finish(&mut self, known: &mut Known) {
        let Some(entry) = known.entering.take().filter(|entry| !entry.taken.is_empty()) else { return };
        let whole = Vec::from_iter(entry.taken.iter().chain(&entry.waiting).copied());
        known.newest = Some(whole.join("\n"));
        if !entry.is_private {
            let text = entry.taken.join("\n");
            known.owed_texts.retain(|forgotten| *forgotten != text);
            known.wrote.push(Record { text: whole.join("\n"), group: entry.group, entry: entry.number });
            known.owed_entries.push(Record { text, group: entry.group, entry: entry.number });
            self.make_owed_changes(known);
        }
    }

    fn contents(&self) -> Vec<(u32, String)> {
        self.records.iter().map(|record| (record.group, record.text.clone())).collect()
    }
}

struct Process(Child, BufReader<ChildStdout>);

impl Process {
    fn tell(&mut self, command: &str) -> String {
        writeln!(self.0.stdin.as_mut().unwrap(), "{}", command.replace('\n', "|")).unwrap();
        let mut answer = String::new();
        self.1.read_line(&mut answer).unwrap();
        answer.strip_suffix('\n').expect("the copy has died").into()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct World {
    launch: Launch,
    file: PathBuf,
    list: List,
    copies: Vec<(Process, Known)>,
    entries: usize,
    rng: fastrand::Rng,
    log: Vec<String>,
}

impl World {
    fn new(setup: Setup, seed: u64) -> Self {
        let launch =
            Launch::new(built("ctests/historian")).teclarc(format!("preset modern\nset history-size {}", setup.limit));
        let file = launch.path(if setup.is_named { "kept" } else { ".local/state/tecla/historian.history" });
        let flags = usize::from(setup.is_plain) + 2 * setup.repeats as usize;
        let arguments = ["kept".into(), setup.limit.to_string(), flags.to_string()];
        let launch = launch.args(if setup.is_named { &arguments } else { &[] });
        let (list, rng) = (List { setup, records: Vec::new() }, fastrand::Rng::with_seed(seed));
        let mut world = Self {
            launch,
            file,
            list,
            copies: Vec::new(),
            entries: 0,
            rng,
            log: vec![format!("{setup:?}, seed {seed}")],
        };
        world.copies = (0..COPIES).map(|_| (world.spawn(), Known::default())).collect();
        world
    }

    fn spawn(&self) -> Process {
        let mut child = self.launch.command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Process(child, answers)
    }

    fn tell(&mut self, copy: usize, command: &str) -> String {
        self.log.push(format!("{copy}: {command:?}"));
        self.copies[copy].0.tell(command)
    }

    /// Has the copy read the entry's next row.
    fn take(&mut self, copy: usize, command: &str) {
        let answer = self.tell(copy, command);
        let known = &mut self.copies[copy].1;
        let entry = known.entering.as_mut().unwrap();
        let row = entry.waiting.pop_front().unwrap();
        assert_eq!(answer, row, "{:#?}", self.log);
        if command != "h" && !(row.is_empty() && entry.taken.is_empty()) {
            entry.taken.push(row);
        }
        if entry.waiting.is_empty() {
            self.list.finish(known);
        }
    }

    fn enter(&mut self, copy: usize) {
        // In a plain file, a line that looks like a header would make it one of libtecla's.
        let is_plain = self.list.setup.is_plain;
        let choices = Vec::from_iter(ROWS.into_iter().filter(|row| !(is_plain && row.starts_with('#'))));
        let count = if self.rng.bool() { 1 } else { self.rng.usize(2..5) };
        let mut rows = Vec::from_iter((0..count).map(|_| *self.rng.choice(&choices).unwrap()));
        if rows[count - 1].is_empty() {
            rows[count - 1] = "end";
        }
        self.entries += 1;
        let (text, known) = (rows.join("\n"), &mut self.copies[copy].1);
        let (number, is_private) = (self.entries, text.starts_with(' '));
        known.entering =
            Some(Entry { number, group: known.group, is_private, taken: Vec::new(), waiting: rows.into() });
        self.take(copy, &format!("e{text}"));
    }

    fn enter_whole(&mut self, copy: usize) {
        self.enter(copy);
        while self.copies[copy].1.entering.is_some() {
            self.take(copy, "t");
        }
    }

    fn forget(&mut self, copy: usize) {
        let Some(text) = self.copies[copy].1.newest.take() else { return };
        self.tell(copy, "f");
        let known = &mut self.copies[copy].1;
        known.owed_numbers.extend(known.wrote.iter().filter(|entry| entry.text == text).map(|entry| entry.entry));
        known.owed_entries.retain(|entry| entry.text != text && !known.owed_numbers.contains(&entry.entry));
        known.owed_texts.push(text);
        self.list.make_owed_changes(known);
    }

    fn clear(&mut self, copy: usize) {
        let all = self.rng.bool();
        self.tell(copy, &format!("c{}", u8::from(all)));
        let known = &mut self.copies[copy].1;
        let group = known.group;
        known
            .owed_numbers
            .extend(known.wrote.iter().filter(|entry| all || entry.group == group).map(|entry| entry.entry));
        known.owed_entries.retain(|entry| !all && entry.group != group);
        known.newest = None;
        if let Some(entry) = &mut known.entering {
            entry.taken.clear();
        }
        self.list.make_owed_removals(known);
    }

    /// Ends a copy, and has a new one take its place.
    fn restart(&mut self, copy: usize, is_killed: bool) {
        self.log.push(format!("{copy}: {}", if is_killed { "killed" } else { "ends" }));
        let new = (self.spawn(), Known::default());
        let (mut process, mut known) = std::mem::replace(&mut self.copies[copy], new);
        if !is_killed {
            drop(process.0.stdin.take());
            assert!(process.0.wait().unwrap().success());
            self.list.finish(&mut known);
            return self.list.make_owed_changes(&mut known);
        }
        drop(process);
        if let Some(entry) = known.entering.filter(|entry| !entry.is_private && !entry.taken.is_empty()) {
            let rescued = self.list.records_of(&Record { text: entry.taken.join("\n"), group: entry.group, entry: 0 });
            self.list.records.extend(rescued);
        }
        // The next copy to use the file adds those rows, and shortens it after its own entry.
        self.entries += 1;
        self.copies[copy].1.entering =
            Some(Entry { number: self.entries, waiting: ["back"].into(), ..Entry::default() });
        self.take(copy, "eback");
    }

    fn with_full_disk(&mut self, copy: usize) {
        self.tell(copy, "d1");
        self.copies[copy].1.is_full = true;
        match self.rng.u8(..4) {
            0 => self.forget(copy),
            1 => self.clear(copy),
            _ => self.enter_whole(copy),
        }
        self.tell(copy, "d0");
        self.copies[copy].1.is_full = false;
    }

    fn step(&mut self) {
        let copy = self.rng.usize(..COPIES);
        match (self.copies[copy].1.entering.is_some(), self.rng.u8(..20)) {
            (_, 0) => self.restart(copy, true),
            (_, 1) => self.restart(copy, false),
            (_, 2) => self.clear(copy),
            (true, 3..6) => self.take(copy, "h"),
            (true, 6..9) => {
                self.tell(copy, "i");
                self.list.finish(&mut self.copies[copy].1);
            }
            (true, _) => self.take(copy, "t"),
            (false, 3..6) => self.forget(copy),
            (false, 6..8) => self.with_full_disk(copy),
            (false, 8) => {
                let known = &mut self.copies[copy].1;
                (known.group, known.newest) = (1 - known.group, None);
                let command = format!("g{}", known.group);
                self.tell(copy, &command);
            }
            (false, _) => self.enter(copy),
        }
    }

    fn file_contents(&self) -> Vec<(u32, String)> {
        let file = std::fs::read_to_string(&self.file).unwrap_or_default();
        if self.list.setup.is_plain {
            return file.lines().map(|line| (0, line.into())).collect();
        }
        let mut entries: Vec<(u32, String)> = Vec::new();
        for pair in Vec::from_iter(file.lines()).chunks(2) {
            match &pair[0]["# 20260101000000 ".len()..] {
                further if further.starts_with(' ') => entries.last_mut().unwrap().1 += &format!("\n{}", pair[1]),
                group => entries.push((group.parse().unwrap(), pair[1].into())),
            }
        }
        entries
    }

    fn run(mut self, steps: usize) {
        for _ in 0..steps {
            self.step();
            assert_eq!(self.file_contents(), self.list.contents(), "{:#?}", self.log);
        }
        for copy in 0..COPIES {
            self.restart(copy, false);
        }
        let entries = self.list.contents().into_iter();
        let listed = String::from_iter(entries.map(|(group, text)| format!("{group}:{};", text.replace('\n', "|"))));
        assert_eq!(self.tell(0, "l"), listed, "{:#?}", self.log);
        assert!(!self.file.with_file_name(format!(".{}.rows", self.file.file_name().unwrap().display())).exists());
    }
}

fn check(is_named: bool, is_plain: bool, repeats: Repeats) {
    let seeds = std::env::var("TECLA_SEEDS").map_or(10, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let limit = [7, 16, 1000][seed as usize % 3];
        World::new(Setup { is_named, is_plain, repeats, limit }, seed).run(150);
    }
}

#[test]
fn the_users_journal_is_the_list() {
    check(false, false, Repeats::NotInARow);
}

#[test]
fn a_named_file_is_the_list() {
    check(true, false, Repeats::All);
    check(true, false, Repeats::None);
}

#[test]
fn a_plain_file_is_the_list() {
    for repeats in [Repeats::NotInARow, Repeats::All, Repeats::None] {
        check(true, true, repeats);
    }
}
