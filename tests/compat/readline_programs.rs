//! Debian's own programs that use GNU readline, with nothing changed but the library path.
//!
//! Each scene is played on both libraries, and must leave the same screen.

use crate::harness::{Launch, Pty, UP, built, output_of, pasted};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

#[derive(Clone, Copy, PartialEq)]
enum Maker {
    Gnu,
    Us,
}

/// A running program, and its prompt without the space at its end.
struct Scene {
    pty: Pty,
    prompt: &'static str,
}

fn our_libraries() -> PathBuf {
    built("tecla").canonicalize().unwrap()
}

fn program(path: &str, arguments: &[&str]) -> Launch {
    Launch::new(path).args(arguments).size(100, 60).reports_on_screen()
}

impl Scene {
    fn start(launch: Launch, maker: Maker, prompt: &'static str) -> Self {
        let launch = match maker {
            Maker::Gnu => launch.without_env("LD_LIBRARY_PATH"),
            Maker::Us => launch.env("LD_LIBRARY_PATH", our_libraries()),
        };
        let mut scene = Self { pty: launch.start(), prompt };
        scene.shows("");
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", scene.pty.pid())).unwrap();
        let paths = maps.lines().filter_map(|map| map.find('/').map(|at| Path::new(&map[at..])));
        let loaded = Vec::from_iter(paths.filter(|path| path.to_string_lossy().contains("/libreadline.so")));
        assert!(!loaded.is_empty(), "no libreadline is loaded");
        assert!(loaded.iter().all(|path| path.starts_with(our_libraries()) == (maker == Maker::Us)), "{loaded:?}");
        scene
    }

    /// Waits until the cursor's row is the prompt and `line`.
    #[track_caller]
    fn shows(&mut self, line: &str) -> &mut Self {
        let wanted = format!("{} {line}", self.prompt);
        self.pty.wait_until(&format!("the row {wanted:?}"), |pty| {
            let view = pty.view();
            view.rows.get(usize::from(view.cursor.0)).map_or("", String::as_str) == wanted.trim()
        });
        self.pty.wait_for_editing();
        self
    }

    #[track_caller]
    fn types(&mut self, keys: &str, line: &str) -> &mut Self {
        self.pty.press(keys);
        self.shows(line)
    }

    /// Presses keys, and waits until one more row holds `text`.
    #[track_caller]
    fn gets(&mut self, keys: &str, text: &str) -> &mut Self {
        let count = |pty: &Pty| pty.view().rows.iter().filter(|row| row.contains(text)).count();
        let before = count(&self.pty);
        self.pty.press(keys).wait_until(text, |pty| count(pty) > before);
        self
    }

    /// Presses keys that end in Enter, and waits for their answer and the next prompt.
    #[track_caller]
    fn enters(&mut self, keys: &str, answer: &str) -> &mut Self {
        self.gets(keys, answer).shows("")
    }

    /// Presses ^C once the program is waiting, as some handle it only then.
    fn interrupts(&mut self) -> &mut Self {
        self.pty.wait_for_sleep().press("^C");
        self
    }

    /// Ends the program, and gives the rows that it has left on the screen.
    #[track_caller]
    fn ends(&mut self, keys: &str) -> Vec<String> {
        assert!(self.pty.press(keys).exit_status().success(), "{:#?}", self.pty.view());
        assert!(self.pty.is_restored());
        self.pty.view().rows
    }
}

#[track_caller]
fn assert_same_on_both(launch: impl Fn() -> Launch, prompt: &'static str, play: impl Fn(&mut Scene) -> Vec<String>) {
    let [theirs, ours] = [Maker::Gnu, Maker::Us].map(|maker| play(&mut Scene::start(launch(), maker, prompt)));
    let first_difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
    assert!(ours == theirs, "ours and GNU's: {first_difference:?}\n{ours:#?}\n{theirs:#?}");
}

fn sqlite3() -> Launch {
    // Without this it would use the history file in the home that the password database gives.
    program("/usr/bin/sqlite3", &[]).env("SQLITE_HISTORY", ".sqlite_history")
}

fn python() -> Launch {
    program("/usr/bin/python3", &["-q"])
}

fn lua() -> Launch {
    program("/usr/bin/lua5.4", &[])
}

fn gdb() -> Launch {
    program("/usr/bin/gdb", &["-q", "-nx", "-iex", "set debuginfod enabled off"])
}

#[test]
fn sqlite3_is_as_on_gnu_readline() {
    assert_same_on_both(sqlite3, "sqlite>", |scene| {
        scene.enters("create table planets(mass); select 6 * 8;^B^H7\r", "42");
        scene
            .types("select 'n=' || count(*) from plane\t", "select 'n=' || count(*) from planets")
            .enters(";\r", "n=0");
        scene.types(UP, "select 'n=' || count(*) from planets ;").enters("\r", "n=0");
        scene.types("del\t", "DELETE").types("^U", "");
        scene.types("select 'kept'", "select 'kept'").interrupts();
        scene.shows("select 'kept'^C").types("^L", "select 'kept'").enters(" || 1;\r", "kept1");
        scene.enters("^Rfrom pl\r", "n=0");
        let rows = scene.ends("^D");
        [rows, vec![std::fs::read_to_string(scene.pty.path(".sqlite_history")).unwrap()]].concat()
    });
}

#[test]
fn python_is_as_on_gnu_readline() {
    assert_same_on_both(python, ">>>", |scene| {
        scene.enters("import string; 6 * 8^H7\r", "42");
        scene.types("string.hexd\t", "string.hexdigits").enters("\r", "0123456789abcdef");
        scene.types("string.ascii_\t", "string.ascii_").gets("\t", "ascii_uppercase").shows("string.ascii_");
        scene.interrupts().pty.shows_text("KeyboardInterrupt");
        scene.shows("").types(&UP.repeat(2), "import string; 6 * 7").enters("0\r", "420");
        let rows = scene.ends("^D");
        [rows, vec![std::fs::read_to_string(scene.pty.path(".python_history")).unwrap()]].concat()
    });
}

#[test]
fn lua_is_as_on_gnu_readline() {
    assert_same_on_both(
        || lua().file("answer.lua", "return 6 * 7"),
        ">",
        |scene| {
            scene.types("dofile(\"ans\t", "dofile(\"answer.lua\"").enters(")\r", "42");
            scene.types(UP, "dofile(\"answer.lua\")").enters("^A10 * \r", "420");
            // Lua has no handler while it reads, so the interrupt ends it, and must leave the terminal as it was.
            scene.types("half", "half").interrupts().pty.exit_status();
            assert!(scene.pty.is_restored());
            scene.pty.view().rows
        },
    );
}

#[test]
fn bc_is_as_on_gnu_readline() {
    assert_same_on_both(
        || program("/usr/bin/bc", &["-q"]).files(&["scale"]),
        "",
        |scene| {
            scene.enters("6 * 8^H7\r", "42").types(UP, "6 * 7").enters("0\r", "420");
            scene.types("sca\t", "scale").enters("+ 55 * 2\r", "110");
            scene.interrupts().pty.shows_text("use quit to exit");
            scene.enters("9 * 9\r", "81").ends("quit\r")
        },
    );
}

#[test]
fn gdb_is_as_on_gnu_readline() {
    assert_same_on_both(gdb, "(gdb)", |scene| {
        scene.enters("print 6 * 8^H7\r", "$1 = 42");
        scene.types("show listsi\t", "show listsize").enters("\r", "is 10");
        scene.types("info l\t", "info l").gets("\t", "line ").shows("info l");
        scene.interrupts().pty.shows_text("Quit");
        scene.shows("").types(&UP.repeat(2), "print 6 * 7").enters("0\r", "$2 = 420");
        // An error jumps out of the handler of the callback interface.
        scene.enters("print nothing\r", "No symbol");
        scene.types(&UP.repeat(4), "print 6 * 7").gets("^O", "$3 = 42").shows("show listsize").types("^U", "");
        scene.ends("quit\r")
    });
}

#[test]
fn gdbs_own_screen_is_as_on_gnu_readline() {
    assert_same_on_both(gdb, "(gdb)", |scene| {
        scene.enters("print 6 * 7\r", "$1 = 42").enters("^Xa", "No Source Available");
        scene.enters("print 5 * 8^H7\r", "$2 = 35").types("^P^P", "print 6 * 7").enters("0\r", "$3 = 420");
        scene.types("show listsi\t", "show listsize").enters("\r", "is 10");
        scene.pty.press("^Rint 5").shows_text("(reverse-i-search)`int 5': print 5 * 7");
        scene.enters("\r", "$4 = 35");
        scene.types("half", "half").interrupts().pty.shows_text("Quit");
        // gdb's single-key mode has a keymap of its own, in which `w` runs a command and `q` leaves.
        scene.shows("").gets("^Xs", "(SingleKey)").gets("w", "No stack");
        scene.pty.press("q").wait_until("the usual mode", |pty| !pty.screen().contents().contains("(SingleKey)"));
        let inside = scene.enters("print 1\r", "$5 = 1").pty.view().rows;
        scene.pty.press("^Xa").wait_until("the plain screen", |pty| !pty.screen().alternate_screen());
        scene.shows("").enters("print 2\r", "$6 = 2").ends("quit\r");
        inside
    });
}

#[test]
fn lftp_is_as_on_gnu_readline() {
    assert_same_on_both(
        || program("/usr/bin/lftp", &[]).files(&["my folder/inner"]),
        "lftp :~>",
        |scene| {
            scene.enters("echo `twa^Ho\r", "`two").types("^P^Wthree", "echo three").types("^U", "");
            scene.types("hist\t", "history").types("^U!ls my\t", "!ls my\\ folder/").enters("\r", "inner");
            scene.types("half", "half").interrupts().shows("").enters("version\r", "Libraries used");
            // At ^C lftp empties the line and enters it. GNU's library leaves the old text on the screen, and ours does not.
            scene.ends("exit\r").iter().map(|row| row.replace(" half", "")).collect()
        },
    );
}

#[test]
fn parted_is_as_on_gnu_readline() {
    // It works on a file, whose path is on the screen and so must be the same both times.
    let folder = tempfile::tempdir().unwrap();
    let disk = folder.path().join("disk");
    let launch = || {
        std::fs::write(&disk, vec![0; 1 << 20]).unwrap();
        program("/usr/sbin/parted", &[disk.to_str().unwrap()])
    };
    assert_same_on_both(launch, "(parted)", |scene| {
        scene.types("mkl\t", "mklabel").gets("\r", "label type?").pty.press("msd\t").shows_text("type? msdos");
        scene.pty.press("\r");
        scene.shows("").enters("prinf^Ht\r", "Partition Table: msdos").types(UP, "print").enters("\r", "msdos");
        scene.gets("unit\r", "Unit?").interrupts().shows("").ends("quit\r")
    });
}

#[test]
fn rlwrap_is_as_on_gnu_readline() {
    // It ends a line without a newline and rubs it out, as the command's terminal will echo it.
    let command = r#"while printf '> ' && read -r line; do echo "got <$line>"; done"#;
    assert_same_on_both(
        || program("/usr/bin/rlwrap", &["-n", "sh", "-c", command]),
        ">",
        |scene| {
            scene.enters("onf^He\r", "got <one>").types(UP, "one").enters(" more\r", "got <one more>");
            scene.pty.view().rows
        },
    );
}

/// A PostgreSQL server in a folder of its own, which listens only on a socket there.
struct Server {
    process: Child,
    folder: tempfile::TempDir,
}

impl Server {
    fn start() -> Self {
        let versions = std::fs::read_dir("/usr/lib/postgresql").expect("the package postgresql is needed");
        let programs = versions.map(|version| version.unwrap().path().join("bin")).max().unwrap();
        let folder = tempfile::tempdir().unwrap();
        std::fs::set_permissions(folder.path(), PermissionsExt::from_mode(0o777)).unwrap();
        let command = |name: &str| {
            let mut command = Command::new(programs.join(name));
            if rustix::process::geteuid().is_root() {
                // The server refuses to run as root.
                std::os::unix::process::CommandExt::uid(&mut command, 65534);
            }
            command.current_dir(folder.path()).env_clear().args(["-D", "data"]);
            command
        };
        output_of(command("initdb").args(["--no-sync", "--auth=trust", "--username=tester"]));
        let mut server = command("postgres");
        server.args(["-h", "", "-k"]).arg(folder.path()).stderr(Stdio::piped());
        let mut process = server.spawn().unwrap();
        let mut log = std::io::BufRead::lines(std::io::BufReader::new(process.stderr.take().unwrap()));
        assert!(log.any(|line| line.unwrap().contains("ready to accept connections")));
        std::thread::spawn(|| log.count());
        Self { process, folder }
    }

    fn psql(&self) -> Launch {
        let folder = self.folder.path().to_str().unwrap();
        program("/usr/bin/psql", &["-X", "-q", "-At", "-P", "pager=off", "-h", folder, "-U", "tester", "postgres"])
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = rustix::process::kill_process(
            rustix::process::Pid::from_child(&self.process),
            rustix::process::Signal::QUIT,
        );
        let _ = self.process.wait();
    }
}

#[test]
fn psql_is_as_on_gnu_readline() {
    let server = Server::start();
    assert_same_on_both(
        || server.psql(),
        "postgres=#",
        |scene| {
            scene.enters("create temp table planets(mass int); select 6 * 8;^B^H7\r", "42");
            scene
                .types("sel\t", "select")
                .types("'n=' || count(*) from plane\t", "select 'n=' || count(*) from planets");
            scene.enters(";\r", "n=0");
            // The handler jumps out of readline().
            scene.types("half", "half").interrupts().shows("");
            scene.types(UP, "select 'n=' || count(*) from planets ;").enters("\r", "n=0");
            scene.gets("select 7 *\r", "postgres-#").enters("7;\r", "49");
            scene.gets(UP, "select 7 *").enters("\r", "49");
            scene.ends("^D");
            vec![std::fs::read_to_string(scene.pty.path(".psql_history")).unwrap()]
        },
    );
}

#[test]
fn under_modern_a_pasted_statement_comes_back_whole_in_the_next_run() {
    let state = tempfile::tempdir().unwrap();
    let modern = |launch: Launch| launch.env("TECLA_PRESET", "modern").env("XDG_STATE_HOME", state.path());
    let mut first = Scene::start(modern(sqlite3()), Maker::Us, "sqlite>");
    first.gets(&pasted("select 6 *\n  7;"), "  7;").enters("\r", "42").ends("^D");
    assert!(first.pty.view().rows.contains(&"   ...>   7;".into()), "{:#?}", first.pty.view());
    let mut second = Scene::start(modern(sqlite3()), Maker::Us, "sqlite>");
    second.gets(UP, "  7;").enters("\r", "42");

    // Lua keeps no history file of its own.
    Scene::start(modern(lua()), Maker::Us, ">").enters("7 * 7\r", "49").ends("^D");
    Scene::start(modern(lua()), Maker::Us, ">").types(UP, "7 * 7").enters("\r", "49");
}

#[test]
fn under_modern_pythons_event_loop_is_woken_for_each_row() {
    let mut scene = Scene::start(python().env("TECLA_PRESET", "modern"), Maker::Us, ">>>");
    assert!(scene.pty.screen().bracketed_paste());
    scene.pty.press(&(pasted("def twice(x):\n  return 2 * x\n\ntwice(21)") + "\r"));
    for asked in 1..=3 {
        scene.pty.wait_until("a query", |pty| pty.times_written("\x1b[5n") == asked);
        scene.pty.send("\x1b[0n");
    }
    scene.pty.shows_text("42");
    scene.shows("").gets(UP, "twice(21)");
    let entered = [">>> def twice(x):", "...   return 2 * x", "...", ">>> twice(21)", "42"];
    let recalled = [">>> def twice(x):", "      return 2 * x", "", "    twice(21)"];
    assert_eq!(scene.pty.view().rows, [&entered[..], &recalled].concat());
}

#[test]
fn cpythons_own_tests_pass() {
    let check = "import readline; assert '/tecla/libreadline' in open('/proc/self/maps').read()";
    let python = |arguments: &[&str]| program("/usr/bin/python3", arguments).env("LD_LIBRARY_PATH", our_libraries());
    output_of(&mut python(&["-c", check]).command());
    let output = output_of(&mut python(&["-m", "test", "-v", "test_readline"]).command());
    assert!(output.contains("SUCCESS") && !output.contains("skipped"), "{output}");
}

#[test]
fn perls_module_is_as_on_gnu_readline() {
    let script = r#"use Term::ReadLine; $term = Term::ReadLine->new("test"); print $term->ReadLine, "\n";
        $term->Attribs->{completion_function} = sub { qw(mercury venus) };
        $term->add_defun("shout", sub { $term->Attribs->{line_buffer} = uc $term->Attribs->{line_buffer} }, ord "\cT");
        while (defined($line = $term->readline("perl> "))) { print "got <$line>\n" }"#;
    assert_same_on_both(
        || program("/usr/bin/perl", &["-e", script]),
        "perl>",
        |scene| {
            scene.pty.shows_text("Term::ReadLine::Gnu");
            scene.enters("to ve\t^H\r", "got <to venus>").types(UP, "to venus").enters("^T\r", "got <TO VENUS>");
            scene.ends("^D")
        },
    );
}
