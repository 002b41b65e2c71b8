//! tecla(7) is true: each key of its first table does what its row says, and its examples work.

use crate::harness::*;

/// What a terminal sends for a key of the table, in the notation of `press`.
fn notation(key: &str) -> &str {
    match key {
        "Home" => "M-[H",
        "End" => "M-[F",
        "Up" => "M-[A",
        "Down" => "M-[B",
        "Ctrl-Left" => "M-[1;5D",
        "Ctrl-Right" => "M-[1;5C",
        "Ctrl-Delete" => "M-[3;5~",
        "Shift-Enter" => "M-[13;2u",
        "M-Enter" => "M-\r",
        "F1" => "M-OP",
        "M-Backspace" => "M-^?",
        "Tab" => "\t",
        other => other,
    }
}

/// Presses `key` where it has something to do, and checks that it does `task`.
fn check(preset: &str, task: &str, key: &str) {
    let teclarc = format!("preset {preset}\nset persistent-history off\nset suggestions off");
    let launch = editor(&["add=first", "add=second word"]).teclarc(teclarc).file("unique", "");
    let mut pty = launch.env("VISUAL", "echo edited >").start();
    // The cursor is before "two".
    let draft = "one two three^B^B^B^B^B^B^B^B^B";
    let (before, after, line) = match task {
        "Start of the line" => (draft, "|", "|one two three"),
        "End of the line" => (draft, "|", "one two three|"),
        "Back a word" => (draft, "|", "|one two three"),
        "Forward a word" => (draft, "|", "one two| three"),
        "Earlier line" => ("", "", "second word"),
        "Later line" => ("^P^P", "", "second word"),
        "Oldest line" => ("", "", "first"),
        "Search the history" => ("", "rst", "first"),
        "Reuse the last word" => ("", "", "word"),
        "Cut the word before" => (draft, "", "two three"),
        "Cut the word after" => (draft, "", "one  three"),
        "Cut to the start" => ("one two three^B^B^B", "", "ree"),
        "Cut the whole line" => (draft, "", ""),
        "Cut to the end" => (draft, "", "one "),
        "Paste what was cut" => ("one^A^K>", "", ">one"),
        "Complete" => ("uni", "", "unique "),
        "Undo" => ("one^A^K", "", "one"),
        "Redo" => ("one^B^K^_", "", "on"),
        "Swap two characters" => ("ab^B", "", "ba"),
        "Start a new row" => ("one", "two^U^Hs", "ones"),
        "Open your editor" => {
            pty.press(key).shows_text("$ edited");
            return;
        }
        "Clear the screen" => {
            pty.enter("one");
            pty.shows(&["$ one", "$"], (1, 2)).press(key).shows(&["$"], (0, 2));
            return;
        }
        "End input, if empty" => {
            assert_eq!(pty.press(key).report(), "eof");
            return;
        }
        "Show all the keys" => {
            pty.press(key).shows_text("Everyday keys");
            return;
        }
        _ => panic!("nothing tests the task {task}"),
    };
    assert_eq!(pty.enter(&format!("{before}{key}{after}")), line, "{task}: {key} under {preset}");
}

#[test]
fn each_key_of_the_first_table_does_what_its_row_says() {
    let page = std::fs::read_to_string(root().join("man/tecla.7")).unwrap();
    let page = page.replace("\\\n", "").replace(r"\(ha", "^").replace(r"\-", "-");
    let mut rows = page.lines().skip_while(|row| !row.starts_with("Preset ")).take_while(|&row| row != ".EE");
    let header = rows.next().unwrap();
    let presets = ["libtecla", "readline", "modern"];
    let starts = presets.map(|preset| header.find(preset).unwrap());
    let mut pressed = 0;
    for row in rows.map(|row| format!("{row:80}")) {
        for (index, preset) in presets.into_iter().enumerate() {
            let end = starts.get(index + 1).copied().unwrap_or(row.len());
            for key in row[starts[index]..end].split_whitespace() {
                check(preset, row[..starts[0]].trim_end(), notation(key));
                pressed += 1;
            }
        }
    }
    assert!(pressed > 60, "only {pressed} keys were found");
}

#[test]
fn the_manuals_examples_of_a_count_and_of_binding_help_work_under_libtecla() {
    let mut pty = editor(&[]).teclarc("bind <F1> help").start();
    assert_eq!(pty.enter("abcdefghijklmM-12^B|"), "a|bcdefghijklm");
    pty.press(notation("F1")).shows_text("Everyday keys");
}
