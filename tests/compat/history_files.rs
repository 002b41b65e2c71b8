//! History files go both ways between the libraries.

use crate::harness::{Launch, Library, editor, extended_editor};

/// Runs the program with no input, and gives the file that it saves.
fn saved(launch: Launch) -> String {
    let output = launch.command().args(["save=saved"]).env("TZ", "EST5EDT").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "eof\n");
    std::fs::read_to_string(launch.path("saved")).unwrap()
}

#[test]
fn each_library_reads_what_the_other_wrote() {
    let old = "# 20200308015959 0\nbefore summer time\n# 20200308030000 7\nin summer time\n# ? 0\nundated\n";
    for (writer, reader) in [(Library::Ours, Library::Reference), (Library::Reference, Library::Ours)] {
        let lines = ["load=old", "add=# 20200101000000 0", "group=4294967", "add= café\t\r", "add=last"];
        let written = saved(editor(&lines).file("old", old).library(writer));
        assert!(written.starts_with(old) && written.ends_with(" 4294967\nlast\n"), "{written}");
        assert_eq!(saved(editor(&["load=written"]).file("written", &written).library(reader)), written);
    }
}

#[test]
fn the_reference_reads_a_line_of_several_rows_as_one_entry_for_each() {
    let written = saved(extended_editor(&["multiline", "add=one\n\nthree;"]));
    let again = saved(editor(&["load=written"]).file("written", &written).library(Library::Reference));
    assert_eq!(again.lines().skip(1).step_by(2).collect::<Vec<_>>(), ["one", "", "three;"]);
}
