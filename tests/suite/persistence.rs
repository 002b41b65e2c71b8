//! The history that lasts: its file, its length, sharing it, and keeping things out of it.

use crate::harness::*;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use tempfile::TempDir;

struct State(TempDir);

impl State {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn start(&self, arguments: &[&str]) -> Pty {
        editor(arguments).teclarc("set persistent-history on").env("XDG_STATE_HOME", self.0.path()).start()
    }

    fn modern(&self, teclarc: &str, arguments: &[&str]) -> Pty {
        editor(arguments).teclarc(format!("preset modern\n{teclarc}")).env("XDG_STATE_HOME", self.0.path()).start()
    }

    /// With entries "old 0" and so on.
    fn holding(count: usize) -> Self {
        let state = Self::new();
        std::fs::create_dir(state.0.path().join("tecla")).unwrap();
        let entries = (0..count).map(|number| format!("# 20200101000000 0\nold {number}\n"));
        std::fs::write(state.file(), String::from_iter(entries)).unwrap();
        state
    }

    fn file(&self) -> std::path::PathBuf {
        self.0.path().join("tecla/editor.history")
    }

    fn lines(&self) -> Vec<String> {
        std::fs::read_to_string(self.file()).unwrap().lines().skip(1).step_by(2).map(String::from).collect()
    }
}

#[test]
fn lines_outlive_a_killed_program_unless_hidden() {
    let state = State::new();
    let mut first = state.start(&["echo=101"]);
    assert_eq!(["café", "secret", "last"].map(|line| first.enter(line)), ["café", "secret", "last"]);
    drop(first);
    assert_eq!(state.lines(), ["café", "last"]);
    assert_eq!(
        [state.file(), state.0.path().join("tecla")].map(|path| path.metadata().unwrap().permissions().mode() & 0o777),
        [0o600, 0o700]
    );
    assert_eq!(state.start(&["server"]).enter("^P^P"), "café");
}

#[test]
fn a_program_with_its_own_file_gets_no_other() {
    let state = State::new();
    state.start(&["load=own"]).enter("line");
    assert!(!state.file().exists());
}

#[test]
fn copies_running_at_once_lose_nothing_while_the_file_is_cut_down() {
    let state = State::holding(2200);
    let mut copies = [0, 1, 2].map(|_| state.modern("set history-size 2000", &[]));
    let lines = |copy: usize| (0..60).map(move |number| format!("{copy} {number}"));
    copies
        .iter_mut()
        .enumerate()
        .for_each(|(copy, pty)| _ = pty.send(lines(copy).map(|line| line + "\r").collect::<String>()));
    for (copy, pty) in copies.iter_mut().enumerate() {
        lines(copy).for_each(|line| assert_eq!(pty.line(), line));
    }
    copies[0].wait_until("the file to be cut down", |_| state.lines().len() <= 2250);
    let kept = state.lines();
    assert!((0..3).flat_map(lines).all(|line| kept.contains(&line)));
    assert!(kept.len() >= 2000);
}

#[test]
fn a_file_that_cannot_be_written_is_reported_once() {
    let state = State::new();
    std::fs::write(state.0.path().join("tecla"), "").unwrap();
    let mut pty = state.start(&[]);
    assert_eq!([pty.enter("one"), pty.enter("two")], ["one", "two"]);
    assert_eq!(
        pty.shows_last("$").view().rows.iter().filter(|row| row.starts_with("Cannot keep the history in")).count(),
        1
    );
}

#[test]
fn the_user_reaches_the_whole_history_and_the_program_only_its_buffer() {
    let state = State::holding(100_000);
    for arguments in [&["history=64"][..], &["history=64", "server"]] {
        let start = |teclarc| state.modern(&format!("set history-ignore *\n{teclarc}"), arguments);
        assert_eq!(start("").enter("M-<"), "old 0");
        assert_eq!(start("").enter("^Rold 77^R^R^R"), "old 77996");
        start("")
            .press("^Rold 1234")
            .shows_text("`old 1234': old 12349")
            .press("^H^H")
            .shows_text("`old 12': old 12999");
        for teclarc in ["", "set search-list off\nset search-words off"] {
            assert_eq!(
                [start(teclarc).enter("^Rold 1111x^H"), start(teclarc).enter("^Rold 0")],
                ["old 11119", "old 0"]
            );
            assert!(!start(teclarc).press("^Rold 0").shows_text("': old 0").wrote("failed"));
        }
        assert_eq!(start("").enter("M-90000^P"), "old 10000");
        assert_eq!(start("set history-size program").enter("M-<"), "old 99996");
        assert_eq!(start("set history-size 0").enter("^P"), "");
        start("").press("old 12").shows(&["$ old 12999"], (0, 8));
        let mut pty = start("");
        pty.enter("%history");
        assert_eq!([pty.report(), pty.report()], ["history old 99997", "history old 99998"]);
    }
    assert_eq!(state.lines().len(), 100_000);
}

#[test]
fn the_size_holds_for_the_file_and_may_come_from_inputrc() {
    let state = State::holding(50);
    let launch = editor(&[]).env("TECLA_PRESET", "modern").env("XDG_STATE_HOME", state.0.path());
    let mut pty = launch.file(".inputrc", "set history-size 3").start();
    assert_eq!([pty.enter("new"), pty.enter("M-<")], ["new", "old 48"]);
    assert_eq!(state.lines(), ["old 49", "new", "old 48"]);
}

#[test]
fn a_programs_own_file_is_reached_whole_and_saved_as_far_as_its_buffer() {
    let old = std::fs::read(State::holding(500).file()).unwrap();
    let mut pty =
        editor(&["history=32", "load=own", "save=own"]).env("TECLA_PRESET", "modern").file("own", old).start();
    assert_eq!([pty.enter("M-<"), pty.enter(" secret")], ["old 0", " secret"]);
    assert!(pty.press("^D").exit_status().success());
    assert_eq!(Vec::from_iter(std::fs::read_to_string(pty.path("own")).unwrap().lines().skip(1)), ["old 0"]);
}

#[test]
fn no_buffer_a_disabled_history_and_groups_are_respected() {
    let state = State::holding(1);
    for arguments in ["history=0", "disabled"] {
        assert_eq!(state.modern("", &[arguments]).enter("^Pa"), "a");
    }
    assert_eq!(state.modern("", &["group=7"]).enter("^Pseven"), "seven");
    assert_eq!([state.modern("", &[]).enter("^P"), state.modern("", &["group=7"]).enter("^P")], ["old 0", "seven"]);
}

#[test]
fn a_search_finds_what_another_copy_has_entered_and_up_starts_with_our_own() {
    let state = State::holding(1);
    let [mut one, mut other, mut apart] = ["", "", "set share-history off"].map(|teclarc| state.modern(teclarc, &[]));
    apart.shows_last("$");
    assert_eq!([one.enter("mine"), one.enter("mine"), other.enter("theirs")], ["mine", "mine", "theirs"]);
    assert_eq!(state.lines(), ["old 0", "mine", "theirs"]);
    for line in ["$ mine", "$ theirs", "$ old 0"] {
        one.press("^P").shows_last(line);
    }
    assert_eq!([one.enter("^Rthei"), apart.enter("^P")], ["theirs", "old 0"]);
}

#[test]
fn rows_stay_together_when_another_copy_writes_between_them() {
    let state = State::new();
    let mut slow = state.modern("", &["handle=10"]);
    assert_eq!(slow.press(&format!("{}\r", pasted("%pause\nrest"))).line(), "%pause");
    assert_eq!([slow.report(), state.modern("", &[]).enter("between")], ["pausing", "between"]);
    slow.signal(rustix::process::Signal::USR1).report();
    assert_eq!((slow.line(), state.lines()), ("rest".into(), vec!["between".into(), "%pause".into(), "rest".into()]));
    state.modern("", &[]).press("^P").shows(&["$ %pause", "  rest"], (1, 6));
}

#[test]
fn private_entries_are_recalled_but_never_written() {
    let state = State::new();
    let mut pty = state.modern("set history-ignore *token=*\nset history-ignore login\\ *", &[]);
    for line in [" one space", "  two spaces", "a token=1", "login me", "logins"] {
        pty.enter(line);
    }
    pty.press(&format!("{}\r", pasted("first\nlogin me"))).wait_until("both rows", |pty| pty.reports.len() == 2);
    pty.reports.clear();
    assert_eq!(pty.enter("^Rone sp"), " one space");
    assert_eq!(state.lines(), ["  two spaces", "logins"]);
}

#[test]
fn an_entry_is_forgotten_from_the_list_when_recalled_or_when_suggested() {
    let state = State::holding(2);
    let mut pty = state.modern("", &[]);
    for line in ["key 1", "key 2", "key 1", "other", "last"] {
        pty.enter(line);
    }
    let mut onlooker = state.modern("", &[]);
    onlooker.press("k").shows_last("$ key 1").press("^U");
    pty.press("^L^RkeyM-[3;2~").shows(&["(reverse-i-search)`key': key 2", "now key 2"], (0, 25));
    pty.press("^G^P^X^K").shows(&["$"], (0, 2)).press("ot^X^K").shows(&["$ ot"], (0, 4));
    assert_eq!(state.lines(), ["old 0", "old 1", "key 2"]);
    pty.enter("^U%history");
    assert_eq!(
        [(); 4].map(|()| pty.report()),
        ["old 0", "old 1", "key 2", "%history"].map(|line| format!("history {line}"))
    );
    assert_eq!(onlooker.enter("^Rkey^R"), "key 2");
}

#[test]
fn clearing_takes_this_objects_lines_of_the_group_out_of_the_file() {
    let state = State::holding(1);
    let [mut pty, mut other] = [(); 2].map(|()| state.modern("", &[]));
    assert_eq!(
        [pty.enter("key"), other.enter("theirs"), pty.enter("%clear"), pty.enter("^P^P")],
        ["key", "theirs", "%clear", ""]
    );
    assert_eq!(state.lines(), ["old 0", "theirs"]);
}

#[test]
fn a_lock_that_is_held_for_good_does_not_keep_a_line_from_the_file() {
    let state = State::holding(1);
    let holder = std::fs::File::open(state.file()).unwrap();
    holder.lock().unwrap();
    let mut pty = state.modern("", &[]);
    // At two seconds for each, these would pass the harness's deadline.
    pty.press(&String::from_iter((0..20).map(|number| format!("{number}\r"))));
    pty.wait_until("every line", |pty| pty.reports.len() == 20);
    assert_eq!(state.lines().len(), 21);
}

#[test]
fn root_leaves_nothing_in_a_home_that_its_owner_cannot_use() {
    if !rustix::process::geteuid().is_root() {
        return not_run("it needs root");
    }
    for (arguments, made) in [(&[][..], ".local/state/tecla/editor.history"), (&["save=own"], "own")] {
        let launch = editor(arguments).env("TECLA_PRESET", "modern");
        std::os::unix::fs::chown(launch.path(""), Some(1234), Some(4321)).unwrap();
        let mut pty = launch.start();
        pty.enter("line");
        assert!(pty.press("^D").exit_status().success());
        for name in std::path::Path::new(made).ancestors() {
            let details = pty.path(name.to_str().unwrap()).metadata().unwrap();
            assert_eq!((details.uid(), details.gid()), (1234, 4321), "{name:?}");
        }
    }
}

#[test]
fn other_editors_files_load_without_their_markers_and_keep_their_format() {
    let files: [(&[u8], &str); 8] = [
        (b"a b\n\xc3\x87\n", "new\n"),
        (b"#1700000000\na b\n#1700000001\n\xc3\x87\n", "\nnew\n"),
        (b"#+1700000000\na b\n#+1700000001\n\xc3\x87\n", "\nnew\n"),
        (b"_HiStOrY_V2_\na\\040b\n\\M-C\\M^G\n", "\nnew\n"),
        (b": 1700000000:0;a b\n: 1700000001:0;\xc3\x83\xa7\n", ":0;new\n"),
        (b"- cmd: a b\n  when: 1700000000\n  paths:\n    - b\n- cmd: \xc3\x87\n  when: 1700000001\n", "- cmd: new\n"),
        (b"\n# 2023-11-14 22:13:20.123456\n+a b\n\n# 2023-11-14 22:13:21.5\n+\xc3\x87\n", "\n+new\n"),
        (b"#V2\na b\n\xc3\x87\n", "\nnew\n"),
    ];
    for (contents, added) in files {
        let mut pty = editor(&["load=file", "save=file"]).file("file", contents).start();
        pty.press("^P").shows_last("$ Ç").press("^P^P").shows_last("$ a b").enter("^Unew");
        assert!(pty.press("^D").exit_status().success() && pty.reports == [b"eof"]);
        let saved = std::fs::read(pty.path("file")).unwrap();
        assert!(
            saved[..6] == contents[..6] && String::from_utf8_lossy(&saved).contains(added),
            "{}",
            saved.escape_ascii()
        );
    }
}

#[test]
fn eight_copies_lose_and_repeat_nothing_while_one_forgets_and_others_are_killed() {
    let state = State::new();
    let enter_lines = |copy: u64| {
        let (mut rng, mut returned, mut next) = (fastrand::Rng::with_seed(copy), Vec::new(), 0);
        while next < 1000 {
            let (mut pty, end) = (state.modern("", &[]), (next + rng.usize(50..400)).min(1000));
            let forgets = |number: usize| copy == 0 && number.is_multiple_of(10);
            let keys = |number| format!("{copy} {number}.\r{}", if forgets(number) { "^P^X^K" } else { "" });
            pty.press(&String::from_iter((next..end).map(keys))).press("done\r");
            // The copy that forgets is left to finish, so that what it has forgotten is known.
            let wanted = if copy == 0 { end - next + 1 } else { rng.usize(1..=end - next) };
            assert!(pty.waited_for(std::time::Duration::from_secs(60), |pty| pty.reports.len() >= wanted));
            returned.extend(
                (next..end)
                    .take(pty.reports.len())
                    .map(|number| (format!("{copy} {number}."), usize::from(!forgets(number)))),
            );
            next = end;
        }
        returned
    };
    let returned = std::thread::scope(|scope| {
        let copies = Vec::from_iter((0..8).map(|copy| scope.spawn(move || enter_lines(copy))));
        Vec::from_iter(copies.into_iter().flat_map(|copy| copy.join().unwrap()))
    });
    let mut counts = std::collections::HashMap::new();
    state.lines().into_iter().for_each(|line| *counts.entry(line).or_insert(0) += 1);
    assert!(returned.len() > 3000);
    let miscounted = Vec::from_iter(returned.iter().filter(|(line, count)| counts.get(line).unwrap_or(&0) != count));
    assert!(miscounted.is_empty(), "{miscounted:?}");
    assert!(counts.iter().all(|(line, &count)| count == 1 || line == "done"));
}

/// The editor under `modern`, where no file may grow past 512 bytes.
fn with_small_files() -> Launch {
    let words = ["-c".as_ref(), r#"ulimit -f 1 && exec "$0""#.as_ref(), built("ctests/editor").as_os_str()]
        .map(std::ffi::OsStr::to_owned);
    Launch::new("sh").args(&words).env("TECLA_PRESET", "modern").size(200, 24)
}

#[test]
fn a_limit_on_the_size_of_files_gives_a_notice_and_the_line() {
    let (name, journal) = (".local/state/tecla/editor.history", "# 20260101000000 0\nan old line\n".repeat(100));
    // The first key makes the editor wait, and so let the signals in.
    let mut pty = with_small_files().file(name, &journal).start();
    assert_eq!(pty.press("n").shows_last("$ n").enter("ew"), "new");
    pty.shows_text("File too large");
    assert_eq!(std::fs::read_to_string(pty.path(name)).unwrap(), journal);

    let mut pty = with_small_files().file(name, format!("{journal}# 20260101000000 0\nlast\n")).start();
    pty.press("^P").shows_last("$ last").press("M-[3;2~").shows_text("File too large");
    assert_eq!(pty.enter("^Ualive"), "alive");

    let mut pty = with_small_files().env("VISUAL", "true").start();
    pty.press("M-600x^X^E").shows_text("Cannot make a file for the editor: File too large");
    assert_eq!(pty.enter(""), "x".repeat(600));
}
