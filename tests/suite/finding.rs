//! Finding a word with Tab, an entry with `^R`, and the cursor's row in the user's editor.

use crate::harness::*;

fn modern(teclarc: &str, arguments: &[&str]) -> Launch {
    extended_editor(arguments).teclarc(format!("preset modern\nset suggestions off\n{teclarc}"))
}

#[test]
fn a_word_that_starts_as_typed_outranks_a_name_that_only_holds_it() {
    let cases = [
        ("red in\t", "red insert "),
        ("f(in\t", "f(insert "),
        ("load sor\t", "load sorting.maude "),
        ("load ting\t", "load sorting.maude "),
        ("load \"my no\t", "load \"all my notes\" "),
    ];
    // With "files", the program's own completer calls cpl_file_completions.
    for completer in ["default", "files"] {
        for (keys, line) in cases {
            let launch = modern("", &[completer, "add=insert sorted nothing"]);
            assert_eq!(launch.files(&["sorting.maude", "INSTALL", "all my notes"]).start().enter(keys), line);
        }
    }
    let launch = modern("set history-completion off", &["add=insert"]).files(&["sorting.maude"]);
    assert_eq!(launch.start().enter("red in\t"), "red sorting.maude ");
}
