//! Comparisons with libtecla 1.6.3, with programs that were built against it, and with GNU readline.

#[path = "../corners/mod.rs"]
mod corner_cases;
#[path = "../harness/mod.rs"]
mod harness;

mod callers;
mod calls;
mod completion_callers;
mod completion_scripts;
mod corners;
mod every_action;
mod history_files;
mod history_library;
mod inputrc_scripts;
mod interface;
mod key_scripts;
mod other_histories;
mod programs;
mod readline_calls;
mod readline_completion;
mod readline_headers;
mod readline_programs;
mod readline_scripts;
mod rlwrap_scripts;
mod terminal_keys;
mod vim_scripts;
mod wrappers;

use std::collections::BTreeMap;
use std::ops::Range;

fn seed_count() -> u64 {
    std::env::var("TECLA_SEEDS").map_or(2000, |count| count.parse().unwrap())
}

fn pick(rng: &mut fastrand::Rng, from: &[&str]) -> String {
    rng.choice(from).unwrap().to_string()
}

/// Not `SEEDS`: the lists of known differences are for exactly these seeds.
const SCRIPTS: Range<u64> = 0..2000;

/// Fails unless the seeds whose scripts have a `difference` are exactly those in `known`, so a difference that has been
/// mended fails too. Each script comes with a setting of its own. The first new differences are shown.
fn assert_only_known_seeds_differ<Setting: std::fmt::Debug, Difference: std::fmt::Debug>(
    name: &str,
    seeds: Range<u64>,
    known: &[u64],
    case: impl Fn(&mut fastrand::Rng) -> (Setting, Vec<String>),
    difference: impl Fn(&Setting, &[String]) -> Option<Difference>,
) {
    let case_of = |seed| case(&mut fastrand::Rng::with_seed(seed));
    let differing = Vec::from_iter(seeds.clone().filter(|&seed| {
        let (setting, script) = case_of(seed);
        difference(&setting, &script).is_some()
    }));
    println!("{name}: {} of {} scripts differ: {differing:?}", differing.len(), seeds.count());
    let new = Vec::from_iter(differing.iter().copied().filter(|seed| !known.contains(seed)));
    let mended = Vec::from_iter(known.iter().filter(|seed| !differing.contains(seed)));
    for &seed in new.iter().take(30) {
        let (setting, script) = case_of(seed);
        let script = shortened(script, |shorter| difference(&setting, shorter).is_some());
        println!("seed {seed}: {setting:?} {script:?}\n    {:?}", difference(&setting, &script));
    }
    assert!(new.is_empty(), "{name}: these seeds differ, and are not listed: {new:?}");
    assert!(mended.is_empty(), "{name}: these seeds now agree, so take them off the list: {mended:?}");
}

/// `script` without the pieces that it does not need in order to differ.
fn shortened(mut script: Vec<String>, differs: impl Fn(&[String]) -> bool) -> Vec<String> {
    for index in (0..script.len()).rev() {
        // A binding in an inputrc stays, so that its keys keep their meaning.
        if script[index].starts_with('\n') && !script[index].starts_with("\nset") {
            continue;
        }
        let shorter = [&script[..index], &script[index + 1..]].concat();
        if differs(&shorter) {
            script = shorter;
        }
    }
    script
}

/// Counts how comparisons came out.
#[derive(Default)]
struct Tally {
    agreed: usize,
    explained: BTreeMap<&'static str, usize>,
    unexplained: Vec<String>,
}

impl Tally {
    /// Notes a mismatch. Its reason, if it has one, is a label in docs/compatibility.md.
    fn differed(&mut self, reason: Option<&'static str>, details: impl FnOnce() -> String) {
        match reason {
            Some(reason) => *self.explained.entry(reason).or_default() += 1,
            None => self.unexplained.push(details()),
        }
    }

    /// For comparisons that are the same in every run. A difference that has been mended fails too.
    #[track_caller]
    fn conclude_with(self, differences: &[(&str, usize)]) {
        let explained = Vec::from_iter(self.explained.clone());
        self.conclude();
        assert_eq!(explained, differences, "the documented differences have changed");
    }

    #[track_caller]
    fn conclude(mut self) {
        println!("{} agree; documented differences: {:?}", self.agreed, self.explained);
        let documented = std::fs::read_to_string(harness::root().join("docs/compatibility.md")).unwrap();
        self.unexplained.sort_by_key(String::len);
        let shortest = self.unexplained.iter().take(16).cloned().collect::<Vec<_>>().join("\n\n");
        assert!(self.unexplained.is_empty(), "{} unexplained; the shortest:\n\n{shortest}", self.unexplained.len());
        for reason in self.explained.keys() {
            assert!(documented.contains(&format!("`{reason}`")), "docs/compatibility.md does not explain {reason}");
        }
        let explained: usize = self.explained.values().sum();
        assert!(self.agreed > 2 * explained, "too few comparisons agree for the test to mean much");
    }
}
