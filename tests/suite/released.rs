//! What earlier releases offered and wrote still works. tests/released/README.md describes the fixtures.

use crate::harness::*;
use std::path::PathBuf;
use std::process::Command;

fn releases() -> Vec<PathBuf> {
    let entries = root().join("tests/released").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    folders
}

fn fixture_bytes(name: &str) -> Vec<u8> {
    std::fs::read(root().join("tests/released").join(name)).unwrap()
}

fn fixture(name: &str) -> String {
    String::from_utf8(fixture_bytes(name)).unwrap()
}

#[test]
fn every_released_function_is_in_its_node() {
    let exported = output_of(Command::new("nm").args(["-D", "--defined-only"]).arg(built("libtecla.so.1")));
    for release in releases() {
        let symbols = std::fs::read_to_string(release.join("symbols")).unwrap();
        let lost: Vec<&str> = symbols.lines().filter(|symbol| !exported.contains(&format!(" T {symbol}\n"))).collect();
        assert!(symbols.lines().count() >= 89 && lost.is_empty(), "{lost:?}");
    }
}

#[test]
fn every_released_command_setting_and_action_is_accepted() {
    for release in releases() {
        // The last line shows that the file was read to its end.
        let teclarc = std::fs::read_to_string(release.join("teclarc")).unwrap() + "bind ^G beginning-of-line\n";
        editor(&[]).teclarc(teclarc).start().press("b^Ga").shows(&["$ ab"], (0, 3));
    }
}

fn program_of(release: &str) -> Launch {
    let (launch, source) = (Launch::new("./program"), root().join("tests/released").join(release).join("program.c"));
    let mut compile = Command::new("cc");
    compile.args(["-Wall", "-Wextra", "-Werror", "-o"]).arg(launch.path("program"));
    output_of(compile.arg(source).arg("-L").arg(built("")).arg("-ltecla"));
    launch
}

/// A home with the settings and journals of a user of release 2.
fn at_home_in_release_2(launch: Launch) -> Launch {
    let settings = ["teclarc", "calc.teclarc"].map(|name| (".config", "config", name));
    let journals = ["calc.history", "cat.history", "editor_rs.history"].map(|name| (".local/state", "state", name));
    settings.into_iter().chain(journals).fold(launch, |launch, (in_home, folder, name)| {
        launch.file(&format!("{in_home}/tecla/{name}"), fixture(&format!("2/{folder}/tecla/{name}")))
    })
}

#[test]
fn a_program_written_against_release_1_runs() {
    let mut pty = program_of("1").start();
    pty.press("open ").shows(&["1> open FILE"], (0, 8));
    let first = pty.screen().cell(0, 3).unwrap();
    assert!(first.bold() && first.fgcolor() == vt100::Color::Idx(2));
    pty.press("a\rb^G").shows(&["bracketed", "1> [open a", "b]"], (2, 1));
    pty.press("^E;\r").shows_text("12 bytes").shows_last("1>");
    assert!(pty.press("^D").exit_status().success() && pty.wrote("^C"));
}

#[test]
fn a_history_saved_by_release_1_opens_whole() {
    let saved = fixture("1/saved.history");
    let mut pty = extended_editor(&["multiline", "load=old", "save=new"]).file("old", &saved).start();
    assert_eq!(pty.press("^P^P^P^P").shows(&["$ café 日本語"], (0, 13)).enter("^U^P"), "one\n\nthree;");
    assert!(pty.press("^D").exit_status().success());
    assert!(std::fs::read_to_string(pty.path("new")).unwrap().starts_with(&saved));
}

#[test]
fn a_persistent_history_of_release_1_opens_whole_and_grows() {
    let (kept, name) = (fixture("1/persistent.history"), ".local/state/tecla/editor_rs.history");
    let mut pty = extended_editor(&["multiline"]).teclarc("set persistent-history on").file(name, &kept).start();
    assert_eq!([pty.enter("^P"), pty.enter("M-<")], ["two\nrows é;", "first;"]);
    let grown = std::fs::read_to_string(pty.path(name)).unwrap();
    assert!(grown.starts_with(&kept) && grown.len() > kept.len() && grown.ends_with("\nfirst;\n"));
}

#[test]
fn a_program_written_against_release_2_has_its_settings_and_its_journal() {
    let mut pty = at_home_in_release_2(program_of("2")).start();
    pty.press("+ 1^T1 ^O").shows(&["2> 1 + 1"], (0, 8));
    pty.press("^]").shows(&["2> 1 + 1", "again> 1 + 1"], (1, 12)).press("^U^[");
    for line in ["été", " indented", "1 + 1"] {
        pty.press("k").shows_last(&format!("again> {line}"));
    }
    pty.press("A0\r").shows_text("7 bytes");
    let grown = std::fs::read_to_string(pty.path(".local/state/tecla/calc.history")).unwrap();
    assert!(grown.starts_with(&fixture("2/state/tecla/calc.history")) && grown.ends_with("\n1 + 10\n"));
}

#[test]
fn rows_in_a_journal_of_release_2_stay_together() {
    let mut pty = at_home_in_release_2(extended_editor(&["multiline"])).start();
    assert_eq!([pty.enter("^P"), pty.enter("M-<")], ["two\n\nrows é;", "first;"]);
}

#[test]
fn enhance_opens_its_histories_of_release_2() {
    let enhance = |arguments: &[&str]| Launch::new(built("enhance")).args(arguments).reports_on_screen();
    at_home_in_release_2(enhance(&["cat"])).start().press("^P").shows_last("# purr").press("^P").shows_last("meow");

    let saved = fixture("2/enhance.history");
    let mut pty = enhance(&["-H", "file", "cat"]).file("file", &saved).start();
    pty.press("^P").shows_last("# two").press("^P!\r").shows(&["one!", "one!"], (2, 0));
    assert!(pty.press("^D").exit_status().success());
    let grown = std::fs::read_to_string(pty.path("file")).unwrap();
    assert!(grown.starts_with(&saved) && grown.ends_with(" 0\none!\n"), "{grown}");
}

#[test]
fn a_program_written_against_release_3_runs() {
    let mut pty = program_of("3").args(&["kept"]).env("TECLA_PRESET", "modern").start();
    pty.press("\t").shows_text("Switch it on").press("^G^U");
    pty.press("a^]").shows_text("3> hidden").shows_last("3> a");
    pty.press(&format!("{}\r", pasted("\nbc"))).shows_text("2 bytes, 3 waiting").shows_text("3 bytes, 0 waiting");
    assert!(pty.press("^D").exit_status().success());
    assert_eq!(std::fs::read_to_string(pty.path("kept")).unwrap(), "a\nbc\n");
}

#[test]
fn a_shared_journal_of_release_3_opens_whole_and_grows() {
    let (kept, name) = (fixture("3/state/tecla/editor.history"), ".local/state/tecla/editor.history");
    let launch = editor(&[]).file(".config/tecla/teclarc", fixture("3/config/tecla/teclarc"));
    let mut pty = launch.file(name, &kept).start();
    pty.press("^P").shows(&["$ !cat go", "  second row"], (1, 12));
    pty.press("^P").shows(&["$ from the other copy"], (0, 21));
    pty.press("^Rsort^E").shows(&["$ fmod A is", "", "    sort é .", "  endfm"], (2, 12));
    assert_eq!(pty.enter("M-<!"), "first!");
    assert!(std::fs::read_to_string(pty.path(name)).unwrap().starts_with(&kept));
}

#[test]
fn other_editors_files_that_release_3_added_to_open_whole_and_grow() {
    for format in ["bash", "fish", "libedit", "plain", "prompt_toolkit", "rustyline", "tcsh", "zsh"] {
        let kept = fixture_bytes(&format!("3/other/{format}.history"));
        let mut pty = program_of("3").args(&["kept"]).file("kept", &kept).start();
        for line in ["last", "echo 日本 a\\b", "old"] {
            pty.press("^P").shows_last(&format!("3> {line}"));
        }
        pty.press("er\r").shows_text("6 bytes");
        let grown = std::fs::read(pty.path("kept")).unwrap();
        assert!(String::from_utf8_lossy(grown.strip_prefix(&kept[..]).unwrap()).contains("older\n"), "{format}");
    }
}
