//! Where things are, and how to start them.

use super::Pty;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Something that make has built.
pub fn built(name: &str) -> PathBuf {
    let path = std::env::var_os("TECLA_BUILD").map_or_else(|| root().join("build"), PathBuf::from).join(name);
    assert!(path.exists(), "{} is missing: run the tests through `make test` or `make compat`", path.display());
    path
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    Ours,
    /// libtecla 1.6.3.
    Reference,
}

impl Library {
    /// `make compat` runs the tests whose names hold `on_both` again on the reference.
    pub fn under_test() -> Self {
        if std::env::var_os("TECLA_USE_REFERENCE").is_some() { Self::Reference } else { Self::Ours }
    }

    pub fn directory(self) -> PathBuf {
        built(if self == Self::Ours { "" } else { "debian/reference-lib" }).canonicalize().unwrap()
    }
}

/// Runs a command that must succeed, and gives its standard output.
#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{text}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    text
}

/// A program that is about to start, in a directory of its own that is also its home.
pub struct Launch {
    pub(super) words: Vec<OsString>,
    environment: Vec<(String, Option<OsString>)>,
    pub(super) home: TempDir,
    pub(super) size: (u16, u16),
    pub(super) reports_on_screen: bool,
    pub(super) stty: Vec<String>,
}

/// ctests/editor.c, with these arguments.
pub fn editor(arguments: &[&str]) -> Launch {
    Launch::new(built("ctests/editor")).args(arguments)
}

/// The same, with the functions that the reference lacks.
pub fn extended_editor(arguments: &[&str]) -> Launch {
    Launch::new(built("ctests/editor_rs")).args(arguments)
}

/// enhance, started through a link named rlwrap.
pub fn as_rlwrap() -> Launch {
    let link = built("").join("rlwrap");
    if let Err(error) = std::os::unix::fs::symlink("enhance", &link) {
        assert_eq!(error.kind(), std::io::ErrorKind::AlreadyExists);
    }
    Launch::new(link).reports_on_screen()
}

impl Launch {
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        let home = tempfile::tempdir().unwrap();
        let launch = Self {
            words: vec![program.as_ref().into()],
            environment: Vec::new(),
            home,
            size: (80, 24),
            reports_on_screen: false,
            stty: Vec::new(),
        };
        launch.env("TERM", "xterm").env("LANG", "C.UTF-8").env("TZ", "UTC").library(Library::under_test())
    }

    pub fn args(mut self, arguments: &[impl AsRef<OsStr>]) -> Self {
        self.words.extend(arguments.iter().map(|argument| argument.as_ref().into()));
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.environment.push((name.into(), Some(value.as_ref().into())));
        self
    }

    pub fn without_env(mut self, name: &str) -> Self {
        self.environment.push((name.into(), None));
        self
    }

    pub fn library(self, library: Library) -> Self {
        self.env("LD_LIBRARY_PATH", library.directory())
    }

    pub fn size(self, columns: u16, rows: u16) -> Self {
        Self { size: (columns, rows), ..self }
    }

    /// Sends standard error to the terminal, as for any real program.
    pub fn reports_on_screen(self) -> Self {
        Self { reports_on_screen: true, ..self }
    }

    /// Runs stty on the terminal first.
    pub fn stty(self, settings: &str) -> Self {
        Self { stty: settings.split(' ').map(String::from).collect(), ..self }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn files(self, names: &[impl AsRef<str>]) -> Self {
        names.iter().fold(self, |launch, name| launch.file(name.as_ref(), ""))
    }

    pub fn teclarc(self, contents: impl AsRef<[u8]>) -> Self {
        self.file(".teclarc", contents)
    }

    /// Makes the FIFO `.control`.
    pub fn with_fifo(self) -> Self {
        rustix::fs::mkfifoat(rustix::fs::CWD, self.path(".control"), rustix::fs::Mode::RWXU).unwrap();
        self
    }

    /// Lets `Pty::command` reach ctests/editor.c.
    pub fn controlled(self) -> Self {
        self.with_fifo().args(&["control=.control"])
    }

    pub(super) fn prepare(&self, mut command: Command) -> Command {
        command.current_dir(self.home.path()).env_clear().env("HOME", self.home.path());
        // Otherwise a preset would read the machine's own.
        command.env("INPUTRC", "~/.inputrc");
        command.env("PATH", std::env::var_os("PATH").unwrap());
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    /// The command, with no terminal.
    pub fn command(&self) -> Command {
        let mut command = self.prepare(Command::new(&self.words[0]));
        command.args(&self.words[1..]).stdin(std::process::Stdio::null());
        command
    }

    /// Starts the program, and waits until it is editing.
    pub fn start(self) -> Pty {
        let mut pty = self.spawn();
        pty.wait_for_editing();
        pty
    }

    pub fn spawn(self) -> Pty {
        Pty::spawn(self)
    }
}
