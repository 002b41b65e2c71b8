//! Every function of completion, expansion and the path cache, called on a new object, after a success, after an
//! error, and from inside each callback.

use crate::Tally;
use crate::harness::{Launch, Library, Pty, built, output_of, root};
use std::collections::BTreeSet;
use std::time::Duration;

const FAMILIES: [&str; 5] = ["cpl_", "cfc_", "ef_", "pca_", "ppc_"];

/// With `tab`, the completion is one that the user asks for in `gl_get_line`.
const PLACES: [&str; 12] = [
    "new",
    "after-success",
    "after-success-tab",
    "after-error",
    "after-error-tab",
    "match",
    "match-tab",
    "file-check",
    "file-check-tab",
    "path-check",
    "path-check-tab",
    "lookup-check",
];

const FILES: [&str; 12] = [
    "al one",
    "al two",
    "al zed",
    "be ta",
    "bin/ar b",
    "bin/arc",
    "bin/art",
    "bin/ba sh",
    "bin/bake",
    "sbin/awk",
    "sbin/bar",
    "sbin/baz",
];

fn calls() -> Vec<String> {
    let listing = output_of(&mut Launch::new(built("completion_caller")).command());
    listing.lines().map(String::from).collect()
}

/// The program's reports, a row for each, or `None` if it crashed or hung.
fn run(library: Library, place: &str, call: &str) -> Option<Vec<String>> {
    let launch = Launch::new(built("completion_caller")).args(&[place, call]).library(library).files(&FILES);
    // Freed memory is overwritten, so that a pointer which was kept too short a time shows.
    let mut pty = launch.env("MALLOC_PERTURB_", "35").spawn();
    if place.ends_with("tab") {
        pty.press("a\t\r");
    }
    let is_done = |pty: &Pty| pty.reports.back().is_some_and(|report| report == b"end");
    pty.waited_for(Duration::from_secs(10), |pty| is_done(pty) || pty.has_ended());
    if !is_done(&pty) {
        return None;
    }
    pty.assert_loaded(library);
    let home = pty.path("");
    let as_text = |report: &Vec<u8>| String::from_utf8_lossy(report).replace(home.to_str().unwrap(), "~/");
    Some(pty.reports.iter().map(as_text).collect())
}

/// A place where we differ on purpose, and our exact result there.
struct Difference {
    /// In docs/compatibility.md.
    label: &'static str,
    /// The reports that are ours alone.
    reports: Vec<String>,
    /// The rest are what the reference reports for this place and call.
    otherwise_as: (String, String),
}

impl Difference {
    fn describes(&self, ours: &[String]) -> bool {
        let (place, call) = &self.otherwise_as;
        let Some(mut expected) = run(Library::Reference, place, call) else { return false };
        for report in &mut expected {
            let name = report.split(' ').next();
            if let Some(spelt_out) = self.reports.iter().find(|ours| ours.split(' ').next() == name) {
                report.clone_from(spelt_out);
            }
        }
        expected == ours
    }
}

fn documented(place: &str, call: &str) -> Option<Difference> {
    let refusal = |report: &str, otherwise_as: &str| Difference {
        label: "bad-arguments",
        reports: vec![format!("call {report}")],
        otherwise_as: (place.into(), otherwise_as.into()),
    };
    let recording = "cpl_record_error";
    Some(match call {
        "cpl_complete_word/no-line" => refusal("NULL NULL <The argument line is NULL>", recording),
        "cpl_complete_word/no-function" => refusal("NULL NULL <The argument match_fn is NULL>", recording),
        "cpl_complete_word/outside" => refusal("NULL NULL <The argument word_end is out of range>", recording),
        "cpl_add_completion/past-the-line" => refusal("1 1 <The argument word_end is out of range>", recording),
        "cpl_list_completions" if place.starts_with("after-error") => refusal("1 <>", call),
        "ef_list_expansions/null" => refusal("1", call),
        _ => documented_in_check(place, call)?,
    })
}

/// The reference's outer call goes on with buffers that the inner one has used. Ours finds what it would have found.
fn documented_in_check(place: &str, call: &str) -> Option<Difference> {
    let files = r"<al\ one> <l\ one> <> <al\ two> <l\ two> <> <al\ zed> <l\ zed> <>";
    let commands = r"3 <r> <> <ar\ b> <r\ b> <> <arc> <rc> <> <art> <rt> <>";
    let outer = |matches: &str, line: &str| {
        if place.ends_with("tab") { format!("outer <{line}~>") } else { format!("outer {matches}") }
    };
    let mut otherwise_as = (place.to_owned(), call.to_owned());
    let reports = match (place.trim_end_matches("-tab"), call) {
        ("lookup-check", _) if call.starts_with("pca_") => vec!["outer <~/bin/arc>".into()],
        ("file-check", "cpl_file_completions" | "cpl_init_FileArgs") => {
            let matches = format!(r"4 <> <> {files} <be\ ta> <\ ta> <>");
            vec![outer(&matches, "a"), format!("after {matches} <> <> <>")]
        }
        ("file-check", "cpl_file_completions/failing" | "pca_path_completions/failing") => {
            vec![outer(&format!(r"3 <l\ > <> {files}"), r"al\ ")]
        }
        ("path-check", _) if call.starts_with("pca_scan_path") => {
            // The reference may crash here, but not when the scan comes from a match function.
            otherwise_as.0 = place.replace("path-check", "match");
            let error = if call.ends_with("failing") { "User 'no-one' doesn't exist." } else { "" };
            vec![
                format!(r"then 1 NULL < > <ar\ b> <r\ b> <> <> <> <{error}>"),
                outer(commands, "ar"),
                format!("after {commands} <> <> <{error}>"),
            ]
        }
        _ => return None,
    };
    Some(Difference { label: "call-in-check", reports, otherwise_as })
}

#[test]
fn the_program_has_every_function_of_the_families() {
    let map = std::fs::read_to_string(root().join("libtecla.map")).unwrap();
    let exported = map.lines().filter_map(|line| line.trim().strip_suffix(';'));
    let functions = BTreeSet::from_iter(exported.filter(|name| FAMILIES.iter().any(|family| name.starts_with(family))));
    let calls = calls();
    let called = BTreeSet::from_iter(calls.iter().filter_map(|call| call.split('/').next()));
    assert_eq!(called, functions);
}

#[test]
fn a_call_from_any_place_gives_the_same_results() {
    let mut tally = Tally::default();
    for place in PLACES {
        for call in calls() {
            let ours = run(Library::Ours, place, &call).unwrap_or_else(|| panic!("{call} from {place} failed"));
            assert!(ours.iter().any(|report| report.starts_with("call")), "{place} was not reached");
            let theirs = run(Library::Reference, place, &call);
            if theirs.as_ref() == Some(&ours) {
                tally.agreed += 1;
                continue;
            }
            let difference = documented(place, &call).filter(|difference| difference.describes(&ours));
            tally.differed(difference.map(|difference| difference.label), || {
                format!("{call} from {place}\nours:   {ours:#?}\ntheirs: {theirs:#?}")
            });
        }
    }
    tally.conclude_with(&[("bad-arguments", 62), ("call-in-check", 18)]);
}
