//! The random call sequences of ctests/calls.c, on each library.

use crate::harness::{Launch, Library, built, output_of};
use crate::{Tally, seed_count};
use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

const FILES: &[&str] = &[
    "alpha",
    "alpine",
    "a b",
    "a\\z",
    "a*",
    "beta",
    "two words",
    ".hidden",
    "]x",
    "-y",
    "bin/run",
    "bin/runner",
    "bin/alpha",
    "bin/b",
    "bin/.z",
    "bin/d/x",
    "dir/alpha",
    "dir/d",
    "dir/two",
    "dir/.a",
    "dir/sub/a",
    "dir/sub/run",
    "dir-two/a",
    "zed/z",
];

/// One call: the line that describes it, and what it printed.
struct Call<'a> {
    what: &'a str,
    ours: &'a str,
    theirs: &'a str,
    /// What our library printed for the call after it.
    ours_next: &'a str,
}

/// Runs a kind of sequence on both libraries. With `independent` calls, each is judged by itself;
/// otherwise the first difference ends the sequence.
fn compare(kind: &str, independent: bool, explain: fn(&Call) -> Option<&'static str>) {
    let names: Vec<String> = FILES.iter().map(|name| format!("outer/top/tree/{name}")).collect();
    let launch = Launch::new(built("ctests/calls")).args(&[kind, "0", &seed_count().to_string()]).files(&names);
    let tree = launch.path("outer/top/tree");
    for program in ["bin/run", "bin/alpha", "dir/sub/run", "alpine"] {
        set_permissions(tree.join(program), Permissions::from_mode(0o755)).unwrap();
    }
    symlink("dir", tree.join("link")).and(symlink("nowhere", tree.join("dangling"))).unwrap();
    let run = |library: Library| {
        let mut command = launch.command();
        output_of(
            command.current_dir(&tree).env("HOME", &tree).env("DIR", "dir").env("LD_LIBRARY_PATH", library.directory()),
        )
    };
    let (ours, theirs) = (run(Library::Ours), run(Library::Reference));
    assert!(!ours.contains("died of signal"), "our library crashed or hung");
    let (ours, theirs): (Vec<_>, Vec<_>) =
        (ours.split("\n=== ").skip(1).collect(), theirs.split("\n=== ").skip(1).collect());
    assert_eq!((ours.len() as u64, theirs.len() as u64), (seed_count(), seed_count()));

    let mut tally = Tally::default();
    for (ours, theirs) in ours.iter().zip(&theirs) {
        let seed = ours.lines().next().unwrap();
        let following = ours.split("\n> ").skip(1).chain([""]);
        for ((ours, theirs), ours_next) in ours.split("\n> ").zip(theirs.split("\n> ")).zip(following).skip(1) {
            let (ours, theirs) = (ours.trim_end_matches('\n'), theirs.trim_end_matches('\n'));
            if ours == theirs {
                tally.agreed += 1;
                continue;
            }
            let call = Call { what: ours.lines().next().unwrap(), ours, theirs, ours_next };
            tally.differed(explain(&call), || format!("{seed}\nours:   {:?}\ntheirs: {:?}", call.ours, call.theirs));
            if !independent {
                break;
            }
        }
    }
    tally.conclude();
}

fn explain_variable(call: &Call) -> Option<&'static str> {
    (call.what.contains("$DIR/") && call.ours.contains("\nerror: ") && call.theirs.contains("\"(null)\""))
        .then_some("variable-in-path")
}

#[test]
fn history_calls_agree() {
    compare("history", false, |call| {
        if call.what.starts_with("save and load 0 ") {
            Some("save-nothing")
        } else {
            // Both refuse the line, and the reference has emptied the buffer trying.
            (call.what.starts_with("append")
                && call.ours.contains("\n1\nids")
                && call.theirs.contains("\n1\nids 0-0 (0)"))
            .then_some("long-append")
        }
    });
}

#[test]
fn expansions_agree() {
    compare("expansion", true, |call| {
        let pattern = call.what.strip_prefix("expand \"")?.strip_suffix('"')?;
        let is_pattern = pattern.contains(['*', '?', '[']);
        let odd_shapes = pattern.contains("//") || pattern.contains("**") || pattern.ends_with('\\');
        if call.theirs.contains("died of signal") {
            Some("pattern-hang")
        } else if pattern.ends_with("$DIR") && call.ours.contains("dir\"") {
            Some("path-length")
        } else if is_pattern && (odd_shapes || pattern.contains("[^a]") && call.theirs.len() > call.ours.len()) {
            Some("pattern-edges")
        } else {
            None
        }
    });
}

#[test]
fn file_completions_agree() {
    compare("completion", true, explain_variable);
}

/// What each match of a completion would add, and its type, with no backslashes; or the error.
fn additions(printed: &str) -> Vec<String> {
    let lines = printed.lines().filter(|line| line.starts_with('"') || line.starts_with("error"));
    let mut found: Vec<String> =
        lines.map(|line| line.split_once("\" \"").map_or(line, |(_, rest)| rest).replace('\\', "")).collect();
    found.sort();
    found
}

/// Whether the reference has made one of its mistakes with backslashes, and our result is the right one.
fn is_backslash_mistake(call: &Call, name: &str) -> bool {
    let is_literal = call.what.contains("literal 1");
    let matches = |printed: &str| {
        printed
            .lines()
            .filter(|line| ["\"", "error:", "common "].iter().any(|start| line.starts_with(start)))
            .collect::<String>()
    };
    if call.what.starts_with("lookup") {
        // It has cached the file "a\z" as "az".
        let means_az = name == "az" || (name == "a\\z" && !is_literal);
        let (lost, found) = if means_az { (call.ours, call.theirs) } else { (call.theirs, call.ours) };
        return lost.ends_with("(null)\"") && found.ends_with(if means_az { "/az\"" } else { "/a\\z\"" });
    }
    if call.ours_next.starts_with("files") {
        let has_backslash = name.contains('\\') || call.theirs.contains('\\');
        return is_literal && has_backslash && matches(call.ours) == matches(call.ours_next);
    }
    if !is_literal && name.contains('\\') {
        return additions(call.ours) == additions(call.ours_next);
    }
    if name.rsplit(' ').next() == Some("az") {
        return additions(call.ours).is_empty() && call.theirs.contains("\n\"az\"");
    }
    let shown = if is_literal { "\"a\\z\"" } else { "\"a\\\\z\"" };
    call.theirs.contains("\"az\"") && call.ours.contains(shown) && additions(call.ours) == additions(call.theirs)
}

#[test]
fn path_lookups_agree() {
    compare("path", true, |call| {
        let (name, list) = (call.what.split('"').nth(1)?, call.what.split('"').nth(3)?);
        if list.starts_with(':') || list.contains("::") {
            Some("path-empty-entry")
        } else if is_backslash_mistake(call, name) {
            Some("path-backslash")
        } else {
            explain_variable(call)
        }
    });
}

#[test]
fn displayed_text_agrees() {
    compare("text", false, |_| None);
}
