//! The history keeps an entry whole, once, or not at all. history_model.rs tries the same rules at random.

use crate::harness::*;
use rustix::process::{Pid, Resource, Rlimit, Signal, prlimit};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use tempfile::TempDir;

pub const OLD: &str = "# 20200101000000 0\n";

/// A directory that several copies share.
pub struct Shared(TempDir);

impl Shared {
    pub fn new() -> Self {
        let shared = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(shared.path("tecla")).unwrap();
        shared
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn journal(&self) -> PathBuf {
        self.path("tecla/editor_rs.history")
    }

    pub fn launch(&self, arguments: &[&str]) -> Launch {
        extended_editor(arguments).env("TECLA_PRESET", "modern").env("XDG_STATE_HOME", self.0.path()).size(200, 24)
    }

    /// A copy that keeps its history in the file `kept`.
    pub fn keeping(&self, arguments: &[&str]) -> Launch {
        self.launch(arguments).args(&[format!("keep={}", self.path("kept").display())])
    }

    pub fn rows(&self, name: &str) -> Vec<String> {
        std::fs::read_to_string(self.path(name)).unwrap().lines().skip(1).step_by(2).map(String::from).collect()
    }

    pub fn journal_rows(&self) -> Vec<String> {
        self.rows("tecla/editor_rs.history")
    }
}

/// Pastes an entry and waits until `count` of its rows have been returned.
pub fn run(pty: &mut Pty, entry: &str, count: usize) {
    pty.press(&format!("{}\r", pasted(entry)));
    for row in entry.split('\n').take(count) {
        assert_eq!(pty.line(), row);
    }
}

pub fn forget_newest(pty: &mut Pty) {
    assert_eq!(pty.enter("^P^X^K"), "");
}

pub fn rows_with(pty: &Pty, text: &str) -> usize {
    pty.view().rows.iter().filter(|row| row.contains(text)).count()
}

#[test]
fn a_row_that_starts_with_a_space_is_no_private_line() {
    let shared = Shared::new();
    for arguments in [&[][..], &["append"], &["server"]] {
        let mut pty = shared.launch(arguments).start();
        run(&mut pty, "begin\n guard()\nend", 3);
        run(&mut pty, " private\nto its end", 2);
        shared.launch(&[]).start().press("^P").shows(&["$ begin", "   guard()", "  end"], (2, 5));
        std::fs::remove_file(shared.journal()).unwrap();
    }
}

#[test]
fn rows_around_another_copys_line_are_there_once_however_the_program_ends() {
    for is_killed in [false, true] {
        let shared = Shared::new();
        let mut slow = shared.launch(&["handle=10"]).start();
        run(&mut slow, "first\n%pause\n%pause\nlast", 2);
        assert_eq!([slow.report(), shared.launch(&[]).start().enter("between")], ["pausing", "between"]);
        slow.signal(Signal::USR1).report();
        assert_eq!([slow.line(), slow.report()], ["%pause", "pausing"]);
        let mut expected = vec!["between", "first", "%pause", "%pause"];
        if !is_killed {
            slow.signal(Signal::USR1).report();
            assert_eq!(slow.line(), "last");
            assert!(slow.press("^D").exit_status().success());
            expected.push("last");
        }
        drop(slow);
        let mut next = shared.launch(&[]).start();
        assert_eq!(next.enter(""), "");
        assert_eq!(shared.journal_rows(), expected);
        forget_newest(&mut next);
        assert_eq!(shared.journal_rows(), ["between"]);
        assert!(!shared.path("tecla/.editor_rs.history.rows").exists());
    }
}

#[test]
fn an_entry_is_not_added_twice_if_the_kill_comes_while_it_is_appended() {
    let (whole, shared) = ("# 20200101000000 0\na\n# 20200101000000  0\nb\n", Shared::new());
    for written in [0, 5, 21, whole.len()] {
        let before = format!("{OLD}old\n");
        std::fs::write(shared.journal(), [&before, &whole[..written]].concat()).unwrap();
        let folder = shared.path("tecla/.editor_rs.history.rows");
        std::fs::create_dir(&folder).unwrap();
        // It is another host's, and so counts as abandoned by its age.
        let rows = std::fs::File::create(folder.join(format!("h0-1-0-0.{}", before.len()))).unwrap();
        std::io::Write::write_all(&mut &rows, b"1577836800 0\na\nb\nhalf").unwrap();
        rows.set_modified(std::time::UNIX_EPOCH).unwrap();
        shared.launch(&[]).start().press("^P").shows(&["$ a", "  b"], (1, 3));
        assert_eq!(std::fs::read_to_string(shared.journal()).unwrap(), before + whole);
    }
}

#[test]
fn left_rows_that_do_not_fit_are_told_once_and_hold_back_nothing() {
    let shared = Shared::new();
    let mut pty = shared.launch(&[]).start();
    assert_eq!(pty.enter("first"), "first");
    let process = Pid::from_raw(pty.pid() as i32);
    let allow = |current| prlimit(process, Resource::Fsize, Rlimit { current, maximum: None }).unwrap();
    allow(Some(1000));
    let (folder, long) = (shared.path("tecla/.editor_rs.history.rows"), "x".repeat(1000));
    std::fs::create_dir(&folder).unwrap();
    for (name, row) in [("h0-1-0-0", long.as_str()), ("h0-2-0-0", "short")] {
        std::fs::write(folder.join(name), format!("1577836800 0\n{row}\n")).unwrap();
        // They are another host's, and so count as abandoned by their age.
        std::fs::File::open(folder.join(name)).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    assert_eq!([pty.enter("a"), pty.enter("b"), pty.enter("c")], ["a", "b", "c"]);
    assert_eq!(rows_with(pty.shows_last("$"), "Cannot"), 1);
    allow(None);
    assert_eq!(pty.enter("d"), "d");
    assert_eq!(shared.journal_rows(), ["first", "short", "a", "b", "c", &long, "d"]);
}

#[test]
fn two_long_scripts_at_once_take_no_more_than_their_rows() {
    let shared = Shared::new();
    let scripts = ["a", "b"].map(|name| Vec::from_iter((0..2000).map(|number| format!("{name} {number}"))));
    std::thread::scope(|scope| {
        for script in &scripts {
            scope.spawn(|| run(&mut shared.launch(&[]).start(), &script.join("\n"), 2000));
        }
    });
    let mut halves = Vec::from_iter(shared.journal_rows().chunks(2000).map(<[String]>::to_vec));
    halves.sort();
    assert!(halves == scripts);
}

#[test]
fn a_rewrite_keeps_what_it_cannot_read() {
    let unreadable = format!("\0\0\n{OLD}{}\n", "x".repeat(17 << 20));
    let newer = |range: std::ops::Range<usize>| String::from_iter(range.map(|number| format!("{OLD}new {number}\r\n")));
    let (shared, start) = (Shared::new(), format!("\u{feff}{OLD}oldest\n"));
    std::fs::write(shared.journal(), format!("{start}\n{}{}", unreadable, newer(0..10_000))).unwrap();
    let mut pty = shared.launch(&[]).start();
    forget_newest(&mut pty);
    assert!(std::fs::read_to_string(shared.journal()).unwrap() == format!("{start}\n{}{}", unreadable, newer(0..9999)));
    assert_eq!(pty.enter("^U^Roldest^E^U"), "");
    pty.shows_text("The line");

    let mut pty = shared.launch(&[]).teclarc("set history-size 5000").start();
    let shortened = format!("\u{feff}\n{}{}", unreadable, newer(4999..9999));
    pty.wait_until("the file to be shortened", |_| {
        shared.journal().metadata().unwrap().len() == shortened.len() as u64
    });
    assert!(std::fs::read_to_string(shared.journal()).unwrap() == shortened);
}

#[test]
fn a_file_that_cannot_be_rewritten_exactly_is_left_alone_and_the_user_is_told() {
    let wide = Vec::from_iter("\u{feff}one\ntwo\n".encode_utf16().flat_map(u16::to_le_bytes));
    let mut pty = editor(&["load=own"]).env("TECLA_PRESET", "modern").size(200, 24).file("own", &wide).start();
    forget_newest(&mut pty);
    pty.shows_text("The entry is still in").shows_text("it is in UTF-16");
    assert_eq!((pty.enter("^P"), std::fs::read(pty.path("own")).unwrap()), ("one".into(), wide));
}

#[test]
fn a_full_disk_is_told_once_and_nothing_is_lost_or_kept_for_it() {
    let shared = Shared::new();
    let mut pty = shared.launch(&[]).start();
    let process = Pid::from_raw(pty.pid() as i32);
    let allow = |current| prlimit(process, Resource::Fsize, Rlimit { current, maximum: None }).unwrap();
    assert_eq!([pty.enter("kept"), pty.enter("secret")], ["kept", "secret"]);
    allow(Some(0));
    assert_eq!(pty.enter("one"), "one");
    run(&mut pty, "two\nrows", 2);
    assert_eq!(pty.enter("^Rsecret^X^K^G"), "");
    pty.shows_text("The entry is still in");
    assert_eq!((rows_with(&pty, "Cannot keep the history"), shared.journal_rows().len()), (1, 2));
    allow(None);
    assert_eq!(pty.enter("three"), "three");
    assert_eq!(shared.journal_rows(), ["kept", "one", "two", "rows", "three"]);
}

#[test]
fn an_entry_of_any_size_is_forgotten() {
    let shared = Shared::new();
    let mut pty = shared.launch(&["handle=10"]).start();
    run(&mut pty, &format!("{}%pause\nlast", format!("{}\n", "x".repeat(999)).repeat(100)), 101);
    assert_eq!([pty.report(), shared.launch(&[]).start().enter("between")], ["pausing", "between"]);
    pty.signal(Signal::USR1).report();
    assert_eq!(pty.line(), "last");
    forget_newest(&mut pty);
    assert_eq!(shared.journal_rows(), ["between"]);
}

#[test]
fn the_only_entry_of_a_renamed_program_does_not_come_back() {
    let shared = Shared::new();
    for has_written in [false, true] {
        std::fs::write(shared.journal(), format!("{OLD}secret\n")).unwrap();
        let mut pty = shared.launch(&["name=other"]).start();
        if has_written {
            pty.enter("new");
            forget_newest(&mut pty);
        }
        forget_newest(&mut pty);
        assert_eq!([pty.enter("^P"), shared.launch(&["name=third"]).start().enter("^P")], ["", ""]);
        assert_eq!(shared.launch(&["name=other"]).start().enter("^Pnext"), "next");
        assert_eq!(shared.rows("tecla/other.history"), ["next"]);
        std::fs::remove_file(shared.path("tecla/other.history")).unwrap();
    }
}

#[test]
fn clearing_takes_our_line_and_not_its_equals_even_after_the_file_was_edited() {
    let shared = Shared::new();
    for edited in [None, Some("make\nls\npwd\nls\nmore\n")] {
        std::fs::write(shared.path("kept"), "ls\nmake\nls\npwd\n").unwrap();
        let mut pty = shared.keeping(&[]).start();
        pty.enter("ls");
        if let Some(edited) = edited {
            std::fs::write(shared.path("kept"), edited).unwrap();
        }
        assert_eq!([pty.enter("%clear"), pty.enter("")], ["%clear", ""]);
        let left = if edited.is_some() { "make\nls\npwd\nmore\n" } else { "ls\nmake\nls\npwd\n" };
        assert_eq!(std::fs::read_to_string(shared.path("kept")).unwrap(), left);
    }
}

#[test]
fn a_repeat_replaces_only_what_is_in_its_own_group() {
    let shared = Shared::new();
    std::fs::write(shared.path("kept"), format!("{OLD}ls\n# 20200101000000 1\nls\n{OLD}pwd\n")).unwrap();
    shared.keeping(&["flags=4", "group=1"]).start().enter("ls");
    assert_eq!(shared.rows("kept"), ["ls", "pwd", "ls"]);
    assert_eq!(shared.keeping(&[]).start().enter("^P^P"), "ls");
}

#[test]
fn after_an_interrupt_up_gives_the_whole_entry_and_no_file_gets_the_rest() {
    let shared = Shared::new();
    let mut pty = shared.launch(&["handle=2", "save=saved"]).start();
    run(&mut pty, "%pause\nsecond", 1);
    assert_eq!(pty.report(), "pausing");
    assert_eq!(pty.send("\x03").report(), "signal 2 cooked");
    pty.press("^L^P").shows(&["$ %pause", "  second"], (1, 8)).press("^N");
    assert!(pty.shows_last("$").press("^D").exit_status().success());
    assert_eq!(shared.journal_rows(), ["%pause"]);
    assert!(std::fs::read_to_string(pty.path("saved")).unwrap().ends_with(" 0\n%pause\n"));
}

#[test]
fn a_file_in_a_read_only_directory_is_added_to_although_it_cannot_be_shortened() {
    let shared = Shared::new();
    let allow = |path: PathBuf, mode: u32| std::fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
    std::fs::write(shared.path("kept"), "a\nb\nc\n").unwrap();
    allow(shared.path("kept"), 0o666);
    allow(shared.path("tecla"), 0o777);
    allow(shared.path(""), 0o555);
    let mut pty = shared.keeping(&["nobody", "most=2", "handle=10"]).start();
    assert_eq!([pty.enter("d"), pty.enter("e")], ["d", "e"]);
    assert_eq!(rows_with(pty.shows_last("$"), "Cannot shorten the history"), 1);
    run(&mut pty, "%pause\nnever", 1);
    assert_eq!(pty.report(), "pausing");
    drop(pty);
    assert_eq!(shared.keeping(&["nobody"]).start().enter("f"), "f");
    assert_eq!(std::fs::read_to_string(shared.path("kept")).unwrap(), "a\nb\nc\nd\ne\n%pause\nf\n");
    allow(shared.path(""), 0o700);
}

#[test]
fn another_hosts_temporary_file_is_left_alone_and_readers_take_no_exclusive_lock() {
    let shared = Shared::new();
    std::fs::write(shared.journal(), format!("{OLD}a\n{OLD}b\n")).unwrap();
    let temporaries =
        [".tecla-2147483647-0.tmp", ".tecla-h0-2147483647-0-0.tmp"].map(|name| shared.path("tecla").join(name));
    for path in &temporaries {
        std::fs::write(path, "").unwrap();
    }
    let traced = ["-f", "-e", "trace=openat,flock", "-o", "trace", built("ctests/editor_rs").to_str().unwrap()]
        .map(String::from);
    let launch =
        Launch::new("strace").args(&traced).env("TECLA_PRESET", "modern").env("XDG_STATE_HOME", shared.0.path());
    if std::process::Command::new("strace").arg("-V").output().is_err() {
        return not_run("as there is no strace: the kinds of lock");
    }
    let mut pty = launch.start();
    forget_newest(&mut pty);
    assert!(pty.press("^D").exit_status().success() && temporaries.iter().all(|path| path.exists()));
    let (trace, mut opened, mut exclusive_locks) =
        (std::fs::read_to_string(pty.path("trace")).unwrap(), std::collections::HashMap::new(), 0);
    for call in trace.lines() {
        if call.contains("openat(") {
            opened.insert(call.rsplit(' ').next().unwrap(), call);
        } else if let Some((descriptor, _)) =
            call.split_once("flock(").and_then(|(_, rest)| rest.split_once(", LOCK_EX"))
        {
            assert!(opened[descriptor].contains("O_RDWR"), "{}", opened[descriptor]);
            exclusive_locks += 1;
        }
    }
    assert!(exclusive_locks > 0 && trace.contains("LOCK_SH"));
}
