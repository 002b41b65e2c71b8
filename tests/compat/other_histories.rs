//! Other tools' history files. The real tool writes one, we load it, add to it and save it, and the tool reads it back.

use crate::harness::*;

const TYPED: [&str; 5] = ["echo 日本", ": colon", "for i in 1 2\ndo echo $i\n\ndone", "echo 'a\nb'", "echo a\\\\"];
const ADDED: &str = "echo 新しい 'two\nrows'";

/// The file that a shell writes when these entries are typed at it.
fn written_by(shell: Launch, entries: &[&str]) -> Vec<u8> {
    let mut pty = shell.env("HISTFILE", "file").reports_on_screen().start();
    pty.send(format!("{}\nexit\n", entries.join("\n"))).exit_status();
    std::fs::read(pty.path("file")).unwrap()
}

/// The entries that we find in a file, and the file once we have added one. Keeping it must give what saving it does.
fn through_ours(file: &[u8]) -> (Vec<String>, Vec<u8>) {
    let add = format!("add={ADDED}");
    let run = |arguments: &[&str], name: &str| {
        let launch = extended_editor(&["multiline"]).args(arguments).file("file", file);
        let output = launch.command().output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "eof\n");
        std::fs::read(launch.path(name)).unwrap()
    };
    let mut entries: Vec<String> = Vec::new();
    let ours = String::from_utf8(run(&["load=file", "save=ours"], "ours")).unwrap();
    for pair in Vec::from_iter(ours.lines()).chunks(2) {
        match entries.last_mut() {
            Some(entry) if pair[0].ends_with("  0") => *entry += &format!("\n{}", pair[1]),
            _ => entries.push(pair[1].into()),
        }
    }
    let (saved, kept) = (run(&["load=file", &add, "save=file"], "file"), run(&["keep=file", &add], "file"));
    let without_times =
        |file: &[u8]| Vec::from_iter(file.iter().copied().filter(|byte| !byte.is_ascii_digit() && *byte != b'\n'));
    assert!(kept.starts_with(file));
    assert_eq!(without_times(&saved).escape_ascii().to_string(), without_times(&kept).escape_ascii().to_string());
    (entries, saved)
}

fn listed_by(program: &str, arguments: &[&str], file: &[u8]) -> String {
    output_of(&mut Launch::new(program).args(arguments).file("file", file).command())
}

fn in_brackets<'a>(entries: impl IntoIterator<Item = &'a str>) -> String {
    entries.into_iter().map(|entry| format!("<{entry}>")).collect()
}

#[test]
fn zsh_with_times_without_them_and_with_both() {
    let zsh =
        |options: &str| Launch::new("zsh").args(&["-d"]).file(".zshrc", format!("SAVEHIST=99 HISTSIZE=99\n{options}"));
    let [bare, timed] = ["", "setopt extended_history"].map(|options| written_by(zsh(options), &TYPED));
    for (file, runs) in [([&bare[..], &timed].concat(), 2), (bare, 1), (timed, 1)] {
        let (entries, saved) = through_ours(&file);
        let expected = [&TYPED[..], &["exit"]].concat().repeat(runs);
        assert_eq!(entries, expected);
        let list =
            r#"HISTSIZE=99; fc -R file; print -s end; for n in ${(onk)history}; do printf '<%s>' "$history[$n]"; done"#;
        assert_eq!(listed_by("zsh", &["-fc", list], &saved), in_brackets(expected.into_iter().chain([ADDED])));
    }
}

#[test]
fn bash_with_rows_and_with_times_from_the_middle_on() {
    let bash = || Launch::new("bash").args(&["--norc", "-O", "lithist"]);
    let (bare, timed) = (written_by(bash(), &["echo old"]), written_by(bash().env("HISTTIMEFORMAT", "%s"), &TYPED));
    let times = |file: &[u8]| {
        Vec::from_iter(String::from_utf8_lossy(file).lines().filter(|line| line.starts_with('#')).map(String::from))
    };
    for (start, older) in [(&b""[..], &[][..]), (&bare, &["echo old", "exit"])] {
        let file = [start, &timed].concat();
        let (entries, saved) = through_ours(&file);
        assert_eq!(entries, [older, &TYPED, &["exit"]].concat());
        assert!(saved.starts_with(&file) && times(&saved).len() == times(&file).len() + 1);
        let list = "HISTTIMEFORMAT=; set -o history; history -c; history -r file; history";
        let [before, after] =
            [&file, &saved].map(|file| listed_by("bash", &["--norc", "-O", "lithist", "-c", list], file));
        assert!(after.strip_prefix(&before).is_some_and(|added| added.contains("echo 新しい 'two\n")), "{after}");
    }
}

#[test]
fn libedit_whose_entries_end_in_a_newline_or_do_not() {
    let peer = built("libedit_peer");
    for ending in ["\n", ""] {
        let launch = Launch::new(&peer).args(&TYPED.map(|entry| format!("{entry}{ending}")));
        output_of(&mut launch.command());
        let (entries, saved) = through_ours(&std::fs::read(launch.path("file")).unwrap());
        assert_eq!(entries, TYPED);
        let expected = String::from_iter(TYPED.into_iter().chain([ADDED]).map(|entry| format!("<{entry}{ending}>")));
        assert_eq!(listed_by(peer.to_str().unwrap(), &[], &saved), expected);
    }
}

#[test]
fn fish() {
    let typed = ["echo 日本", "for i in 1 2\necho $i\nend", "echo a\\\\"];
    let name = ".local/share/fish/fish_history";
    let mut pty = Launch::new("fish").reports_on_screen().start();
    pty.send(format!("{}\rexit\r", typed.join("\r").replace('\n', "\r"))).exit_status();
    let (entries, saved) = through_ours(&std::fs::read(pty.path(name)).unwrap());
    assert_eq!(entries[..3], typed);
    // fish dates its entries up to a second ahead, and lists none that is newer than its own start.
    let reader = Launch::new("fish").args(&["-c", "history --null --reverse"]).file(name, saved);
    let expected = [&entries[..], &[ADDED.into(), String::new()]].concat().join("\0");
    pty.wait_until("fish to list every entry", |_| output_of(&mut reader.command()) == expected);
}
