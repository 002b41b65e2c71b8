//! Random directories, settings and keys, completed by GNU readline and by `preset readline`.

use crate::harness::Launch;
use crate::pick;
use crate::readline_scripts::difference;
use fastrand::Rng;

/// Plain readline escapes nothing, so no name needs that.
const STARTS: &[&str] = &["re", "Re", "READ", "read", "moz", "a-b", "a_b", ".h", "é", "doc"];
const ENDS: &[&str] = &["", "me", "ME.md", "me.txt", "illa", "_x", "-y", "1", "uments"];
const SWITCHES: &[&str] = &[
    "completion-ignore-case",
    "completion-ignore-case",
    "completion-map-case",
    "skip-completed-text",
    "menu-complete-display-prefix",
    "show-all-if-ambiguous",
    "show-all-if-unmodified",
    "match-hidden-files",
    "mark-directories",
    "mark-symlinked-directories",
    "visible-stats",
    "colored-stats",
    "colored-completion-prefix",
    "print-completions-horizontally",
    "disable-completion",
];
const KEYS: &[&str] = &["\t", "\t", "\t", "\t\t", "^O", "^O^O", "^O^O^O^O", "^T", "^O^T", "M-*", "M-?"];

/// The files, and the script. A name that ends in `/` is a directory, and in `@` a link to one.
fn case(rng: &mut Rng) -> (Vec<String>, Vec<String>) {
    let switches = rng.choose_multiple(SWITCHES.iter(), 4);
    let mut script =
        Vec::from_iter(switches.iter().map(|switch| format!("\nset {switch} {}", pick(rng, &["on", "on", "off"]))));
    let mut names = Vec::from_iter((0..rng.usize(1..8)).map(|_| pick(rng, STARTS) + &pick(rng, ENDS)));
    names.sort();
    names.dedup();
    let word = |rng: &mut Rng| {
        let name = rng.choice(&names).unwrap().clone();
        let (start, rest) = name.split_at(name.char_indices().nth(rng.usize(..6)).map_or(name.len(), |(at, _)| at));
        let start = if rng.u8(..4) == 0 { start.to_lowercase().replace('_', "-") } else { start.into() };
        let after = pick(rng, &["", "", "", rest, " x", "/y"]);
        format!("^E d/{start}{after}{}{}", "^B".repeat(after.chars().count()), pick(rng, KEYS))
    };
    script.extend((0..rng.usize(1..4)).map(|_| word(rng)));
    let files = names.iter().map(|name| name.clone() + &pick(rng, &["", "", "", "/", "@"])).collect();
    (files, script)
}

fn with_files(launch: Launch, files: &[String]) -> Launch {
    let launch = launch.file("d/zz", "");
    for name in files {
        let path = launch.path("d").join(name.trim_end_matches('@'));
        match name.bytes().last() {
            Some(b'/') => std::fs::create_dir(path).unwrap(),
            Some(b'@') => std::os::unix::fs::symlink(".", path).unwrap(),
            _ => std::fs::write(path, "").unwrap(),
        }
    }
    launch
}

#[test]
fn completions_agree() {
    let known = [391, 823, 844, 1115, 1147, 1302, 1383, 1506, 1591];
    crate::assert_only_known_seeds_differ("completion", crate::SCRIPTS, &known, case, |files, script| {
        let bindings = "\nC-o: menu-complete\nC-t: menu-complete-backward\nset page-completions off".into();
        difference(&[&[bindings], script].concat(), &|launch| with_files(launch, files))
    });
}
