//! Running a command of the user's on a file that nobody else can read.
//!
//! The command runs under /bin/sh, in our process group and with no signal blocked. We wait for it, and stop when it is
//! stopped. The file's directory is removed afterwards, unless the file is kept.

use super::descriptor::Descriptor;
use super::directory::for_each_entry;
use super::signals::{self, Signals};
use super::write_signals::without_write_signals;
use super::{files, uninterrupted};
use crate::limits::PASTE_BYTES;
use libc::{c_char, c_int};
use nix::errno::Errno;
use nix::sys::signal::{SigSet, Signal, killpg};
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::{Pid, getpgrp, mkdtemp};
use std::ffi::CString;
use std::io::{self, Read};
use std::mem::MaybeUninit;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::ptr::null_mut;

/// A file in a directory of its own, which also holds any backup that an editor makes.
pub struct PrivateFile {
    directory: Vec<u8>,
    /// Empty once `keep` has given the file away.
    name: Vec<u8>,
}

impl PrivateFile {
    pub fn holding(name: &[u8], contents: &[u8]) -> io::Result<Self> {
        files::check_available()?;
        let directory = mkdtemp(&std::env::temp_dir().join("tecla.XXXXXX"))?.into_os_string().into_vec();
        let file = Self { name: [&directory[..], b"/", name].concat(), directory };
        without_write_signals(|| std::fs::write(files::path(&file.name), contents))?;
        Ok(file)
    }

    pub fn name(&self) -> &[u8] {
        &self.name
    }

    pub fn contents(&self) -> io::Result<Vec<u8>> {
        let mut contents = Vec::new();
        let (file, _) = files::open_to_read(&self.name)?;
        file.take(PASTE_BYTES as u64).read_to_end(&mut contents)?;
        Ok(contents)
    }

    /// Leaves the file where it is, and gives its name.
    pub fn keep(mut self) -> Vec<u8> {
        std::mem::take(&mut self.name)
    }
}

impl Drop for PrivateFile {
    fn drop(&mut self) {
        if !self.name.is_empty() {
            let directory = files::path(&self.directory);
            let _ = for_each_entry(&self.directory, |name, _| {
                let _ = std::fs::remove_file(directory.join(files::path(name)));
                true
            });
            let _ = std::fs::remove_dir(directory);
        }
    }
}

/// A list of C strings that ends in NULL, as `posix_spawn` takes it.
struct CStringList {
    /// Owns what `pointers` point to.
    _strings: Vec<CString>,
    pointers: Vec<*mut c_char>,
}

impl CStringList {
    fn of(strings: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let strings: Vec<CString> = strings.into_iter().filter_map(|string| CString::new(string).ok()).collect();
        let pointers = strings.iter().map(|string| string.as_ptr().cast_mut()).chain([null_mut()]).collect();
        Self { _strings: strings, pointers }
    }
}

/// The `posix_spawn` functions return their error, and do not set `errno`.
fn check(code: c_int) -> io::Result<()> {
    if code == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(code)) }
}

/// Starts a shell on `script`, with `argument` as its `$1`.
///
/// `std::process` would leave the child with every signal blocked, and nix has no spawn on illumos.
fn spawn(script: Vec<u8>, argument: &[u8], (input, output): (Descriptor, Descriptor)) -> io::Result<Pid> {
    files::check_available()?;
    let arguments = CStringList::of(["sh".into(), "-c".into(), script, "sh".into(), argument.to_vec()]);
    let variables =
        CStringList::of(std::env::vars_os().map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat()));
    let mut attributes = MaybeUninit::uninit();
    let attributes = attributes.as_mut_ptr();
    let mut actions = MaybeUninit::uninit();
    let actions = actions.as_mut_ptr();

    // SAFETY: `attributes` points to room for the object, on this stack.
    check(unsafe { libc::posix_spawnattr_init(attributes) })?;
    // SAFETY: `actions` points to room for the object, on this stack.
    if let Err(cause) = check(unsafe { libc::posix_spawn_file_actions_init(actions) }) {
        // SAFETY: `attributes` has been initialised, and is not used again.
        unsafe { libc::posix_spawnattr_destroy(attributes) };
        return Err(cause);
    }
    let start = || -> io::Result<Pid> {
        let mut child = 0;
        // SAFETY: `attributes` and `actions` are initialised until this closure has run, and both lists end in NULL.
        unsafe {
            for (from, to) in [(input, 0), (output, 1), (output, 2)] {
                check(libc::posix_spawn_file_actions_adddup2(actions, from.0, to))?;
            }
            check(libc::posix_spawnattr_setsigmask(attributes, SigSet::empty().as_ref()))?;
            check(libc::posix_spawnattr_setflags(attributes, libc::POSIX_SPAWN_SETSIGMASK as libc::c_short))?;
            let (argv, envp) = (arguments.pointers.as_ptr(), variables.pointers.as_ptr());
            check(libc::posix_spawn(&mut child, c"/bin/sh".as_ptr(), actions, attributes, argv, envp))?;
        }
        Ok(Pid::from_raw(child))
    };
    let started = start();
    // SAFETY: `actions` and `attributes` have been initialised, and are not used again.
    unsafe {
        libc::posix_spawn_file_actions_destroy(actions);
        libc::posix_spawnattr_destroy(attributes);
    }
    started
}

/// Takes a signal that is pending, or that another thread is about to pass on. Says whether one came.
fn await_signal(signal: c_int) -> bool {
    for _ in 0..100 {
        super::poll::nap(std::time::Duration::from_millis(1));
        if signals::take_pending(Signals::only(signal)).is_some() {
            return true;
        }
    }
    false
}

/// Runs a shell script with `file` as its `$1`, on a terminal, and says whether it succeeded. Our
/// signals must be blocked.
pub fn run_on(script: Vec<u8>, file: &[u8], terminal: (Descriptor, Descriptor)) -> io::Result<bool> {
    let child = spawn(script, file, terminal)?;
    let ended = loop {
        match uninterrupted(|| waitpid(child, Some(WaitPidFlag::WUNTRACED))) {
            // ^Z: the shell waits for us, not for the child. Another thread may have stopped us already.
            Ok(WaitStatus::Stopped(_, signal)) => {
                if await_signal(signal as c_int) {
                    signals::raise(libc::SIGSTOP);
                } else {
                    let _ = killpg(getpgrp(), Signal::SIGCONT);
                }
            }
            Ok(status) => break Ok(matches!(status, WaitStatus::Exited(_, 0))),
            // The program does not keep its children's results.
            Err(cause) if cause.raw_os_error() == Some(Errno::ECHILD as i32) => break Ok(true),
            Err(cause) => break Err(cause),
        }
    };
    // Any ^C, ^\ or ^Z that was pressed meanwhile was meant for the child.
    for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGTSTP] {
        signals::take_pending(Signals::only(signal));
    }
    ended
}
