//! Our readline/*.h against GNU's: the names of the macros, and what header_probe.cc prints with each.

use crate::harness::{built, output_of, root};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

/// The macros that only GNU's headers define, with the reason.
const ONLY_GNU: &[(&str, &str)] = &[
    ("CHAR_MAX", "it belongs to limits.h"),
    ("UCHAR_MAX", "it belongs to limits.h"),
    ("PREFIX_META_HACK", "it is a choice within GNU's build, which no manual describes"),
];

#[derive(Clone, Copy)]
enum Headers {
    Ours,
    Gnu,
}

impl Headers {
    fn compiler(self, directory: &Path) -> Command {
        let mut compiler = Command::new("c++");
        compiler.current_dir(directory).args(["-I.", "-Wno-deprecated-declarations"]);
        if let Self::Ours = self {
            compiler.args(["-Wall", "-Wextra", "-Werror", "-I"]).arg(root().join("include/tecla"));
        }
        compiler
    }

    /// What the preprocessor prints for the system's headers and then the `named` ones.
    fn preprocessed(self, option: &str, named: &[&str]) -> String {
        let system = ["ctype.h", "stdio.h", "string.h", "time.h"].map(String::from);
        let headers = system.into_iter().chain(named.iter().map(|name| format!("readline/{name}.h")));
        let includes = headers.flat_map(|header| ["-include".into(), header]);
        output_of(self.compiler(root()).args(["-E", option, "-x", "c++", "/dev/null"]).args(includes))
    }

    /// The macros that the `named` headers add, and whether each stands for a value or a name.
    fn macros(self, named: &[&str]) -> BTreeMap<String, bool> {
        let system = self.preprocessed("-dM", &[]);
        let system = BTreeSet::from_iter(system.lines());
        let all = self.preprocessed("-dM", named);
        BTreeMap::from_iter(all.lines().filter(|line| !system.contains(line)).map(|line| {
            let (head, body) = line["#define ".len()..].split_once(' ').unwrap();
            match head.split_once('(') {
                Some((name, _)) => (name.to_string(), false),
                None => (head.to_string(), !body.is_empty()),
            }
        }))
    }

    fn probe(self, directory: &Path) -> String {
        output_of(self.compiler(directory).args(["-o", "probe"]).arg(root().join("tests/compat/header_probe.cc")));
        output_of(&mut Command::new(directory.join("probe")))
    }
}

const ALL: &[&str] = &["readline", "history", "rlconf"];

#[test]
fn each_header_has_the_macros_of_gnus() {
    for header in ["chardefs", "history", "keymaps", "readline", "rlconf", "rlstdc", "rltypedefs", "tilde"] {
        let (ours, theirs) = (Headers::Ours.macros(&[header]), Headers::Gnu.macros(&[header]));
        let is_listed = |name: &str| ONLY_GNU.iter().any(|(listed, _)| *listed == name);
        let missing = Vec::from_iter(theirs.keys().filter(|name| !ours.contains_key(*name) && !is_listed(name)));
        assert!(missing.is_empty(), "{header}.h lacks {missing:?}");
    }
    // A further macro could take a name that a program uses.
    let (ours, theirs) = (Headers::Ours.macros(ALL), Headers::Gnu.macros(ALL));
    assert_eq!(Vec::from_iter(ours.keys().filter(|name| !theirs.contains_key(*name))), ["_tecla_between"]);
}

#[test]
fn the_constants_layouts_and_prototypes_are_gnus() {
    let text = Headers::Ours.preprocessed("-P", ALL);
    let words = BTreeSet::from_iter(text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
    let (mut declared, mut undeclared) = (String::new(), String::new());
    for name in std::fs::read_to_string(built("readline.names")).unwrap().lines() {
        if words.contains(name) {
            declared += &format!("TYPE({name})\n");
        } else {
            undeclared += &format!("UNDECLARED({name})\n");
        }
    }
    assert!(declared.lines().count() > 300, "{declared}");
    for (name, _) in Headers::Ours.macros(ALL).iter().filter(|(_, has_value)| **has_value) {
        // Those in lower case with this prefix are second names for a type or a variable.
        declared += &format!("{}({name})\n", if name.starts_with("rl_") { "TYPE" } else { "VALUE" });
    }
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("declared.inc"), declared).unwrap();
    std::fs::write(directory.path().join("undeclared.inc"), undeclared).unwrap();

    let (ours, theirs) = (Headers::Ours.probe(directory.path()), Headers::Gnu.probe(directory.path()));
    let differing = ours.lines().zip(theirs.lines()).filter(|(ours, theirs)| ours != theirs);
    let differing = Vec::from_iter(differing.map(|(ours, theirs)| format!("ours: {ours}\nGNU's: {theirs}")));
    assert!(differing.is_empty(), "`c++filt -t` reads these types:\n{}", differing.join("\n"));
    assert_eq!(ours.lines().count(), theirs.lines().count());
}
