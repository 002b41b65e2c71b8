//! Comparisons with libtecla 1.6.3, with programs that were built against it, and with GNU readline.

#[path = "../harness/mod.rs"]
mod harness;

mod callers;
mod calls;
mod history_files;
mod interface;
mod key_scripts;
mod programs;
mod readline_scripts;

use std::collections::BTreeMap;

fn seed_count() -> u64 {
    std::env::var("TECLA_SEEDS").map_or(2000, |count| count.parse().unwrap())
}

fn pick(rng: &mut fastrand::Rng, from: &[&str]) -> String {
    rng.choice(from).unwrap().to_string()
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
