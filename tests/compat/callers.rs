//! Every function that takes a `GetLine`, called where a program might: from each kind of callback, between
//! the reads of server mode with a line half typed, and between lines with keys typed ahead.

use crate::Tally;
use crate::harness::{Launch, Library, Pty, View, built, keys, output_of};
use std::process::Command;
use std::time::Duration;

const PLACES: [&str; 6] = ["action", "completer", "descriptor", "timeout", "server", "between"];
const PRESETS: [&str; 3] = ["libtecla", "readline", "modern"];

const READS: [&str; 3] = ["gl_get_line", "gl_query_char", "gl_read_char"];
const ENDS_EDITING: [&str; 3] = ["gl_change_terminal/dumb", "gl_change_terminal/file", "gl_configure_getline/none"];

/// The program's reports, and the screen at the end.
#[derive(Debug, PartialEq, Eq)]
struct Seen {
    reports: Vec<String>,
    view: View,
}

fn calls() -> Vec<String> {
    let listing = output_of(&mut Launch::new(built("caller")).command());
    listing.lines().map(String::from).collect()
}

/// Waits for a report that starts so, unless the program ends or hangs.
fn reported(pty: &mut Pty, library: Library, start: &str) -> Option<()> {
    let has_come = |pty: &Pty| {
        let mut since_call = pty.reports.iter().skip_while(|report| *report != b"calling");
        since_call.any(|report| report.starts_with(start.as_bytes()))
    };
    let patience = Duration::from_secs(if library == Library::Ours { 10 } else { 1 });
    pty.waited_for(patience, |pty| has_come(pty) || pty.reports.iter().any(|report| report.starts_with(b"status")));
    has_come(pty).then_some(())
}

/// `None` if the program crashed, hung or gave up.
fn run(library: Library, preset: &str, place: &str, call: &str) -> Option<Seen> {
    let launch = Launch::new(built("caller")).args(&[place, call]).library(library).env("TECLA_PRESET", preset);
    let mut pty = launch.file("lines", "x\n").with_fifo().start();
    pty.assert_loaded(library);
    // A read of the callback's own takes the first of these keys.
    let rest = keys("x\rtwo^B^]");
    if place == "between" {
        pty.shows(&["$"], (0, 2)).send([&b"one\rhe"[..], &rest].concat());
    } else {
        pty.press("hey^B").shows(&["$ hey"], (0, 4));
        match place {
            "action" => _ = pty.press("^G"),
            "completer" => _ = pty.press("\t"),
            _ => std::fs::write(pty.path(".control"), "!").unwrap(),
        }
        let waits_for_keys = READS.contains(&call) && place != "server";
        reported(&mut pty, library, if waits_for_keys { "calling" } else { "called" })?;
        if !ENDS_EDITING.contains(&call) {
            pty.wait_for_editing();
        }
        pty.send(rest);
    }
    let texts = |pty: &Pty| pty.reports.iter().map(|report| String::from_utf8_lossy(report).into()).collect::<Vec<_>>();
    if ENDS_EDITING.contains(&call) {
        // The terminal driver echoes from here on, in a race with the program.
        reported(&mut pty, library, "line")?;
        let line = texts(&pty).into_iter().skip_while(|report| report != "called").nth(1);
        return Some(Seen { reports: line.into_iter().collect(), view: View { rows: Vec::new(), cursor: (0, 0) } });
    }
    reported(&mut pty, library, "editing")?;
    pty.wait_until("the snapshot", |pty| pty.snapshot.is_some());
    let reports = texts(&pty).into_iter().filter(|report| !report.starts_with("call")).collect();
    Some(Seen { reports, view: pty.snapshot.take()? })
}

/// Where we differ on purpose: the label in docs/compatibility.md, and our reports and rows.
fn documented(preset: &str, place: &str, call: &str) -> Option<(&'static str, String, String)> {
    let added = if place == "completer" { "llo" } else { "" };
    let (label, reports, rows) = match (place, call) {
        ("between", "gl_read_char") => ("read-char", "line one|answer 104|line ex", "$ one|$ ex|$ two"),
        ("between", _) if ENDS_EDITING.contains(&call) => ("editing-ends", "line hex", ""),
        ("between", "gl_echo_mode/off") if preset == "modern" => ("keep-output", "line one|line hex", "$ one|$|$"),
        ("between", _) => return None,
        (_, "gl_abandon_line") => ("abandon", "line x", "$ hey|$ x|$ two"),
        (_, "gl_echo_mode/off") => ("echo-midway", "line he+xy", if preset == "modern" { "$|$" } else { "$" }),
        ("server", "gl_read_char") => ("read-char", "answer 120|line hey", "$ hey|$ two"),
        ("server", "gl_get_line" | "gl_query_char") => return None,
        (_, "gl_get_line") => ("inner-read", "inner x", "$ hey|inner> x|$ he+twoy"),
        (_, "gl_query_char") => ("inner-read", "answer 120|line he+y", "sure? x|$ he+y|$ two"),
        _ if ENDS_EDITING.contains(&call) => ("editing-ends", "line he+yx", ""),
        _ => return None,
    };
    let last = match label {
        "editing-ends" => String::new(),
        _ if reports == "inner x" => format!("|editing he+twoy at {}", 4 + added.len()),
        _ => "|editing two at 2".into(),
    };
    Some((label, (reports.to_owned() + &last).replace('+', added), rows.replace('+', added)))
}

#[test]
fn the_program_has_every_function_that_takes_an_editor() {
    let header = std::fs::read_to_string(built("debian/reference/usr/include/libtecla.h")).unwrap();
    let symbols = output_of(Command::new("nm").arg("-D").arg(Library::Reference.directory().join("libtecla.so.1")));
    let takes_editor = |name: &&str| {
        header.split(&format!("{name}(")).skip(1).any(|rest| rest.split(')').next().unwrap().contains("GetLine *"))
    };
    let functions = symbols.lines().filter_map(|line| line.split_once(" T ")?.1.split('@').next());
    let functions: Vec<&str> = functions.filter(takes_editor).collect();
    let calls = calls();
    assert!(functions.len() > 40, "{functions:?}");
    assert_eq!(Vec::from_iter(functions.into_iter().filter(|&name| !calls.iter().any(|call| call == name))), [""; 0]);
}

#[test]
fn a_call_from_any_place_leaves_the_same_lines_and_screen() {
    let mut tally = Tally::default();
    for (place, call) in PLACES.into_iter().flat_map(|place| calls().into_iter().map(move |call| (place, call))) {
        // The callback would return into freed memory.
        if call == "del_GetLine" && !matches!(place, "server" | "between") {
            continue;
        }
        let mut theirs = run(Library::Reference, "", place, &call);
        for preset in PRESETS {
            let ours = run(Library::Ours, preset, place, &call);
            // The reference draws twice if its own SIGWINCH comes together with a key.
            for _ in 0..if call == "gl_set_term_size" { 10 } else { 0 } {
                theirs = if theirs == ours { theirs } else { run(Library::Reference, "", place, &call) };
            }
            if ours.is_some() && ours == theirs {
                tally.agreed += 1;
                continue;
            }
            let is_ours = |(_, reports, rows): &(&str, String, String)| {
                ours.as_ref()
                    .is_some_and(|ours| ours.reports.join("|") == *reports && ours.view.rows.join("|") == *rows)
            };
            tally.differed(documented(preset, place, &call).filter(is_ours).map(|(label, ..)| label), || {
                format!("{call} from {place} under {preset}\nours:   {ours:?}\ntheirs: {theirs:?}")
            });
        }
    }
    tally.conclude();
}

/// libtecla has no such callbacks, so an action is the measure.
#[test]
fn the_callbacks_that_look_at_the_line_may_call_anything_too() {
    let is_harmless = |call: &&String| {
        let drops_line = ["del_GetLine", "gl_abandon_line"].contains(&&call[..]);
        !(drops_line || READS.contains(&&call[..]) || ENDS_EDITING.contains(&&call[..]))
    };
    for place in ["gl_highlight_callback", "gl_hint_callback", "gl_multiline_callback"] {
        for call in calls().iter().filter(is_harmless) {
            let mut pty = Launch::new(built("caller")).args(&[place, call]).with_fifo().start();
            pty.press("hey^B!");
            if place != "gl_multiline_callback" {
                reported(&mut pty, Library::Ours, "called").unwrap();
            }
            reported(pty.press("\r"), Library::Ours, "line he!y").unwrap_or_else(|| panic!("{call} from {place}"));
        }
    }
}
