//! Running a command of the user's on a file that nobody else can read.

use super::descriptor::Descriptor;
use super::directory::for_each_entry;
use super::signals::{self, Signals};
use super::write_signals::without_write_signals;
use super::{files, uninterrupted};
use crate::limits::PASTE_BYTES;
use libc::c_char;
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
    name: Vec<u8>,
}

impl PrivateFile {
    pub fn holding(contents: &[u8]) -> io::Result<Self> {
        let directory = mkdtemp(&std::env::temp_dir().join("tecla.XXXXXX"))?.into_os_string().into_vec();
        let file = Self { name: [&directory[..], b"/line.txt"].concat(), directory };
        without_write_signals(|| std::fs::write(files::path(&file.name), contents))?;
        Ok(file)
    }

    pub fn name(&self) -> &[u8] {
        &self.name
    }

    pub fn contents(&self) -> io::Result<Vec<u8>> {
        let mut contents = Vec::new();
        files::open_to_read(&self.name)?.0.take(PASTE_BYTES as u64).read_to_end(&mut contents).map(|_| contents)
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

fn c_strings(strings: impl Iterator<Item = Vec<u8>>) -> (Vec<CString>, Vec<*mut c_char>) {
    let strings: Vec<CString> = strings.filter_map(|string| CString::new(string).ok()).collect();
    let pointers = strings.iter().map(|string| string.as_ptr().cast_mut()).chain([null_mut()]).collect();
    (strings, pointers)
}

/// `std::process` would leave the child with every signal blocked, and nix has no spawn on illumos.
fn spawn(script: Vec<u8>, argument: &[u8], (input, output): (Descriptor, Descriptor)) -> io::Result<Pid> {
    let arguments = c_strings(["sh".into(), "-c".into(), script, "sh".into(), argument.to_vec()].into_iter());
    let variables =
        c_strings(std::env::vars_os().map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat()));
    let (mut actions, mut attributes, mut child) = (MaybeUninit::uninit(), MaybeUninit::uninit(), 0);
    let (actions, attributes) = (actions.as_mut_ptr(), attributes.as_mut_ptr());
    let check = |code| if code == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(code)) };
    // SAFETY: each object is initialised before it is used or destroyed, and both lists of C strings end in NULL.
    unsafe {
        check(libc::posix_spawnattr_init(attributes))?;
        let spawned = check(libc::posix_spawn_file_actions_init(actions)).and_then(|()| {
            let spawned = [(input, 0), (output, 1), (output, 2)]
                .into_iter()
                .try_for_each(|(from, to)| check(libc::posix_spawn_file_actions_adddup2(actions, from.0, to)))
                .and_then(|()| check(libc::posix_spawnattr_setsigmask(attributes, SigSet::empty().as_ref())))
                .and_then(|()| {
                    check(libc::posix_spawnattr_setflags(attributes, libc::POSIX_SPAWN_SETSIGMASK as libc::c_short))
                })
                .and_then(|()| {
                    check(libc::posix_spawn(
                        &mut child,
                        c"/bin/sh".as_ptr(),
                        actions,
                        attributes,
                        arguments.1.as_ptr(),
                        variables.1.as_ptr(),
                    ))
                });
            libc::posix_spawn_file_actions_destroy(actions);
            spawned
        });
        libc::posix_spawnattr_destroy(attributes);
        spawned.map(|()| Pid::from_raw(child))
    }
}

/// Takes a signal that is pending, or that another thread is about to pass on.
fn await_signal(signal: libc::c_int) -> Option<libc::c_int> {
    (0..100).find_map(|_| {
        super::poll::nap(std::time::Duration::from_millis(1));
        signals::take_pending(Signals::only(signal))
    })
}

/// Runs a shell command with `file` added, on a terminal, and says whether it succeeded. Our
/// signals must be blocked.
pub fn run_on(command: &[u8], file: &[u8], terminal: (Descriptor, Descriptor)) -> io::Result<bool> {
    let child = spawn([command, b" \"$1\""].concat(), file, terminal)?;
    let ended = loop {
        match uninterrupted(|| waitpid(child, Some(WaitPidFlag::WUNTRACED))) {
            // ^Z: the shell waits for us, not for the child. Another thread may have stopped us already.
            Ok(WaitStatus::Stopped(_, signal)) => match await_signal(signal as libc::c_int) {
                Some(_) => signals::raise(libc::SIGSTOP),
                None => drop(killpg(getpgrp(), Signal::SIGCONT)),
            },
            Ok(status) => break Ok(matches!(status, WaitStatus::Exited(_, 0))),
            // The program does not keep its children's results.
            Err(cause) if cause.raw_os_error() == Some(Errno::ECHILD as i32) => break Ok(true),
            Err(cause) => break Err(cause),
        }
    };
    // Those keys were meant for the child.
    for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGTSTP] {
        signals::take_pending(Signals::only(signal));
    }
    ended
}
