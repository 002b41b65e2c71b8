//! Random inputrc files, made from readline's own lists, with the keys that they bind.

use crate::harness::{built, output_of, root};
use crate::pick;
use crate::readline_scripts::{TEXT, difference};
use fastrand::Rng;
use std::process::Command;
use tecla_core::config::{self, SETTINGS};
use tecla_core::editor::action::{self, Action, Dialect, Effect, Motion, Operator, Subject};
use tecla_core::editor::bindings::readline_functions::{self, action_name};

/// Each key as an inputrc may spell it, and as it is typed.
const KEYS: &[(&str, &str)] = &[
    ("Control-o", "^O"),
    (r#""\C-t""#, "^T"),
    (r#""\C-g\C-f""#, "^G^F"),
    (r#""\C-xq""#, "^Xq"),
    (r#""\ez""#, "M-z"),
    (r#""\eb""#, "M-b"),
    (r#""\e[15~""#, "M-[15~"),
    (r#""\e[A""#, "M-[A"),
    (r#""jk""#, "jk"),
    ("@", "@"),
];
const COMMAND_KEYS: &[(&str, &str)] = &[
    ("P", "P"),
    (r#""Q""#, "Q"),
    (r#""T""#, "T"),
    (r#""z""#, "z"),
    (r#""gg""#, "gg"),
    (r#""ciw""#, "ciw"),
    ("C-o", "^O"),
    ("N", "N"),
    (r#""?""#, "?"),
];
const MACROS: &[&str] = &[r#""> out""#, r#""\C-a# \C-e""#, r"'\'\'\C-b'", r#""\C-w\C-y\C-y""#];
const COMMAND_MACROS: &[&str] = &[r#""0w""#, r#""xp""#, r#""lbdw""#];

/// readline's functions, and its variables with their defaults.
fn names() -> (Vec<String>, Vec<(String, String)>) {
    let listed = output_of(
        Command::new(built("readline_peer")).arg("--names").env("INPUTRC", "/dev/null").env("LC_ALL", "C.UTF-8"),
    );
    let variables = listed.lines().filter_map(|line| line.strip_prefix("set ")?.split_once(' '));
    let functions = listed.lines().filter(|line| !line.contains(' ')).map(String::from).collect();
    (functions, variables.map(|(name, value)| (name.into(), value.into())).collect())
}

#[test]
fn every_function_and_variable_works_or_is_listed_with_its_reason() {
    let (mut functions, mut variables) = names();
    functions.extend(output_of(Command::new("bash").args(["-c", "bind -l"])).lines().map(String::from));
    // These are in its manual, and listed only once they are set.
    variables.extend(
        ["isearch-terminators", "active-region-start-color", "active-region-end-color"]
            .map(|name| (name.into(), String::new())),
    );
    assert!(functions.len() > 300 && variables.len() > 45);
    let documented = std::fs::read_to_string(root().join("docs/compatibility.md")).unwrap();
    let is_listed = |name: &str, reason: &str| {
        documented.lines().any(|row| row.contains(&format!("`{name}`")) && row.contains(reason))
    };
    for name in functions.iter().filter(|&name| name != "do-lowercase-version") {
        match action_name(name.as_bytes(), b'x') {
            Ok(ours) => assert!(action::find(ours).is_some(), "{name}"),
            Err(reason) => assert!(is_listed(name, reason), "{name}"),
        }
    }
    for (name, _) in variables.iter().filter(|(name, _)| !["editing-mode", "keymap"].contains(&&name[..])) {
        let listed = config::INAPPLICABLE.iter().find(|(known, ..)| known == name);
        let works = SETTINGS.iter().any(|setting| setting.inputrc_name == name);
        assert!(works != listed.is_some_and(|(_, _, reason)| is_listed(name, reason)), "{name}");
    }
    let inapplicable = readline_functions::INAPPLICABLE.iter().flat_map(|(_, names)| names.split(' '));
    inapplicable.for_each(|name| assert!(functions.contains(&name.into()), "{name}"));
}

/// What to type after a function's key to be back where it started. `None` for one that is left out: completion
/// has a comparison of its own, and the rest list things, change the mode, or take a count or a second key.
fn arguments(function: &str, key: &str, is_commanding: bool) -> Option<String> {
    let id = action::find(action_name(function.as_bytes(), *key.as_bytes().last()?).ok()?)?;
    let (action, insertion) = (action::ACTIONS[id.0 as usize].action, if is_commanding { "ab^[" } else { "" });
    let needs_character = action::Command::once(action, Dialect::Readline).needs_character(true);
    // On other keys readline's ring the bell, and ours do what their names say.
    let has_own_keys = matches!(function, "vi-search" | "vi-search-again" | "vi-char-search");
    let is_on_own_key = readline_functions::BY_KEY.iter().any(|&(name, own, _)| (name, own) == (function, key));
    Some(match action {
        _ if has_own_keys && !is_on_own_key => return None,
        // In mid-line readline's deletes too little, as vim shows.
        Action::Operate(_, Motion::Rubout) => return None,
        _ if Subject::of(action) == Subject::Completion && action != Action::Do(Effect::ExpandTilde) => return None,
        Action::Do(Effect::Help(_)) | Action::SetMode(_) | Action::ViCommand | Action::Digit => return None,
        // readline's repeats a key, not a change, so it goes wrong or hangs once the keys are others.
        Action::ViRepeat => return None,
        Action::Search(..) => "line\n".into(),
        Action::Universal => "2x".into(),
        Action::Await(Operator::Change) => format!("w{insertion}"),
        Action::Await(_) => "w".into(),
        Action::ViInsert(_)
        | Action::ViArgument
        | Action::Do(Effect::ExpandTilde)
        | Action::Operate(Operator::Change, _) => insertion.into(),
        Action::Newline | Action::EnterOrEnd | Action::Comment | Action::RepeatHistory if is_commanding => {
            "new^[".into()
        }
        Action::Operate(_, Motion::NamedMark) | Action::ViSetMark => "a".into(),
        _ if needs_character => "o".into(),
        _ => String::new(),
    })
}

fn condition(rng: &mut Rng, variables: &[(String, String)]) -> String {
    // In the C locale, which the vi scripts need, readline has other defaults for the Meta key.
    let is_switch = |(name, value): &&(String, String)| value.starts_with('o') && !name.contains("meta");
    let switches = Vec::from_iter(variables.iter().filter(is_switch));
    match rng.u8(..3) {
        0 => pick(rng, &["mode=emacs", "mode=vi", "term=xterm", "term=vt100", "version >= 7.0", "version < 8", "Bash"]),
        _ => format!("{} {} {}", rng.choice(switches).unwrap().0, pick(rng, &["==", "!="]), pick(rng, &["on", "off"])),
    }
}

/// An inputrc for one keymap, and a script that presses its keys.
fn case(rng: &mut Rng, functions: &[String], variables: &[(String, String)]) -> (String, Vec<String>) {
    let keymap = pick(rng, &["emacs", "emacs", "vi-insert", "vi-command"]);
    let is_commanding = keymap == "vi-command";
    let mut script = Vec::new();
    let works = |(name, value): &&(String, String)| {
        SETTINGS.iter().any(|setting| setting.inputrc_name == name) && value.starts_with('o')
    };
    for (name, _) in rng.choose_multiple(variables.iter().filter(works), 3) {
        script.push(format!("\nset {name} {}", pick(rng, &["on", "On", "1", "off", "0"])));
    }
    let mut presses = Vec::new();
    for &(spelt, typed) in rng.choose_multiple(if is_commanding { COMMAND_KEYS } else { KEYS }.iter(), 4) {
        let suitable = functions.iter().filter(|name| name.starts_with("vi-") == is_commanding);
        let function = rng.choice(Vec::from_iter(
            suitable.filter_map(|name| Some((name.clone(), arguments(name, typed, is_commanding)?))),
        ));
        let is_macro = rng.u8(..6) == 0 && keymap != "vi-insert";
        let (target, after) = if is_macro {
            (pick(rng, if is_commanding { COMMAND_MACROS } else { MACROS }), String::new())
        } else {
            function.unwrap()
        };
        let line = format!("\n{spelt}{}{target}", pick(rng, &[": ", ":", ":\t", " "]));
        script.push(match rng.u8(..4) {
            0 if after.is_empty() => {
                format!("\n$if {}{line}\n$else\n{spelt}: end-of-line\n$endif", condition(rng, variables))
            }
            _ => line,
        });
        presses.push(typed.to_owned() + &after);
    }
    let moves = if is_commanding { &["h", "b", "w", "x", "0"][..] } else { &["M-[D", "M-[D", "M-[C", "^H"] };
    let piece = |rng: &mut Rng| match rng.u8(..4) {
        0 if !is_commanding => pick(rng, TEXT),
        0 | 1 => pick(rng, moves),
        _ => rng.choice(&presses).unwrap().clone(),
    };
    for piece in (0..rng.usize(3..10)).map(|_| piece(rng)) {
        // readline's manual has a search start at the current line, but a second starts again at the newest.
        let is_search = |piece: &String| piece.ends_with("line\n");
        if !(is_search(&piece) && script.iter().any(is_search)) {
            script.push(piece);
        }
    }
    (keymap, script)
}

#[test]
fn inputrc_files_agree() {
    let (functions, variables) = names();
    let known = [289, 330, 381, 685, 769, 799, 816, 834, 845, 1002, 1071, 1252, 1553, 1584, 1662, 1681, 1856, 1930];
    crate::assert_only_known_seeds_differ(
        "inputrc",
        crate::SCRIPTS,
        &known,
        |rng| case(rng, &functions, &variables),
        |keymap, script| {
            let mode = if keymap == "emacs" { "emacs" } else { "vi" };
            let (escape, ending) = if keymap == "vi-command" { ("^[", "i") } else { ("", "") };
            let start = [
                format!("\nset enable-bracketed-paste on\nset editing-mode {mode}\nset keymap {keymap}"),
                format!("cut^Wone (two) foo.bar x{escape}"),
            ];
            difference(&[&start, script, &[ending.into()]].concat(), &|launch| launch)
        },
    );
}
