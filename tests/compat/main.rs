//! Comparisons with libtecla 1.6.3, with programs that were built against it, and with GNU readline.

#[path = "../harness/mod.rs"]
mod harness;

mod callers;
mod calls;
mod completion_callers;
mod completion_scripts;
mod every_action;
mod history_files;
mod inputrc_scripts;
mod interface;
mod key_scripts;
mod other_histories;
mod programs;
mod readline_scripts;
mod terminal_keys;
mod vim_scripts;
mod wrappers;

use std::collections::BTreeMap;

fn seed_count() -> u64 {
    std::env::var("TECLA_SEEDS").map_or(2000, |count| count.parse().unwrap())
}

fn pick(rng: &mut fastrand::Rng, from: &[&str]) -> String {
    rng.choice(from).unwrap().to_string()
}

/// Not `SEEDS`: a rate of one in a hundred needs this many to be told from chance.
const SCRIPTS: u64 = 2000;

/// Fails if more than one script in 100 has a `difference`. Each comes with a setting of its own. The first that
/// differ are shown, without the pieces that they do not need.
fn assert_nearly_all_agree<Setting: std::fmt::Debug, Difference: std::fmt::Debug>(
    name: &str,
    case: impl Fn(&mut fastrand::Rng) -> (Setting, Vec<String>),
    difference: impl Fn(&Setting, &[String]) -> Option<Difference>,
) {
    let cases = (0..SCRIPTS).map(|seed| case(&mut fastrand::Rng::with_seed(seed)));
    let differing = Vec::from_iter(cases.filter(|(setting, script)| difference(setting, script).is_some()));
    println!("{name}: {} of {SCRIPTS} scripts differ", differing.len());
    let are_few = differing.len() as u64 * 100 <= SCRIPTS;
    for (setting, script) in differing.iter().take(if are_few { 0 } else { 30 }) {
        let mut script = script.clone();
        // A line of an inputrc stays, so that its keys keep their meaning.
        for index in (0..script.len()).rev() {
            if script[index].starts_with('\n') && !script[index].starts_with("\nset") {
                continue;
            }
            let shorter = [&script[..index], &script[index + 1..]].concat();
            script = if difference(setting, &shorter).is_some() { shorter } else { script };
        }
        println!("{setting:?} {script:?}\n    {:?}", difference(setting, &script));
    }
    assert!(are_few, "more than one script in 100 differs");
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
