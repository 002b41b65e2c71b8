//! What Linux's /proc tells of a job: whether it computes, or waits for its terminal or for a child.
//!
//! All of it is a guess from one moment. Where /proc is missing or may not be read, the answer is "not known", and the
//! relay goes by timing alone.

use libc::c_long;
use nix::unistd::Pid;
use std::fs::{File, read_dir, read_link, read_to_string};
use std::os::unix::fs::FileExt;
use std::path::Path;

/// We look at this many threads, and at this many of the descriptors that each waits for.
const MOST: usize = 64;

#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), expect(dead_code))]
enum Call {
    Read,
    Poll,
    Select,
    Epoll,
}

#[cfg(not(target_os = "linux"))]
const CALLS: &[(c_long, Call)] = &[];
#[cfg(target_os = "linux")]
const CALLS: &[(c_long, Call)] = &[
    (libc::SYS_read, Call::Read),
    (libc::SYS_readv, Call::Read),
    (libc::SYS_ppoll, Call::Poll),
    (libc::SYS_pselect6, Call::Select),
    (libc::SYS_epoll_pwait, Call::Epoll),
    // Newer architectures have only the calls above.
    #[cfg(any(target_arch = "x86_64", target_arch = "x86", target_arch = "arm"))]
    (libc::SYS_poll, Call::Poll),
    #[cfg(any(target_arch = "x86_64", target_arch = "x86", target_arch = "arm"))]
    (libc::SYS_epoll_wait, Call::Epoll),
    #[cfg(any(target_arch = "x86", target_arch = "arm"))]
    (libc::SYS__newselect, Call::Select),
    #[cfg(target_arch = "x86_64")]
    (libc::SYS_select, Call::Select),
];

#[cfg(not(target_os = "linux"))]
const WAITS: &[c_long] = &[];
#[cfg(target_os = "linux")]
const WAITS: &[c_long] = &[libc::SYS_wait4, libc::SYS_waitid, libc::SYS_rt_sigsuspend];

/// The start of an array in a thread's memory.
fn peek(thread: &Path, address: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    let read = File::open(thread.join("mem")).and_then(|memory| memory.read_exact_at(&mut bytes, address));
    if read.is_ok() { bytes } else { Vec::new() }
}

/// The descriptors that a thread is blocked on; `None` if we may not know.
fn awaited(thread: &Path) -> Option<Vec<u64>> {
    let text = read_to_string(thread.join("syscall")).ok()?;
    let mut fields = text.split(' ');
    let number = fields.next().and_then(|number| number.parse::<c_long>().ok());
    let call = CALLS.iter().find(|(known, _)| Some(*known) == number).map(|(_, call)| call);
    let mut argument = || u64::from_str_radix(fields.next()?.strip_prefix("0x")?, 16).ok();
    Some(match (call, argument(), argument()) {
        (Some(Call::Read), Some(fd), _) => vec![fd],
        (Some(Call::Poll), Some(array), Some(count)) => {
            let entries = peek(thread, array, MOST.min(count as usize) * size_of::<libc::pollfd>());
            entries.as_chunks::<4>().0.iter().step_by(2).map(|fd| u32::from_ne_bytes(*fd).into()).collect()
        }
        (Some(Call::Select), Some(count), Some(set)) => {
            let word = peek(thread, set, size_of::<usize>()).try_into().map_or(0, usize::from_ne_bytes);
            (0..count.min(usize::BITS.into())).filter(|fd| word >> fd & 1 == 1).collect()
        }
        (Some(Call::Epoll), Some(fd), _) => {
            let listing = read_to_string(thread.join(format!("fdinfo/{fd}"))).unwrap_or_default();
            let watched = |line: &str| line.strip_prefix("tfd:")?.split_whitespace().next()?.parse().ok();
            listing.lines().filter_map(watched).take(MOST).collect()
        }
        _ => Vec::new(),
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// The process waits for its terminal.
    Reading,
    Computing,
    Sleeping,
}

/// The fields of a process's or a thread's `stat`, from its state on.
fn status(directory: &Path) -> Vec<String> {
    let text = read_to_string(directory.join("stat")).unwrap_or_default();
    text.rsplit(')').next().unwrap_or_default().split_whitespace().map(String::from).collect()
}

/// Whether `job` is another than the child of `leader`, or is waiting for a child.
pub fn has_handed_over(leader: Pid, job: Pid) -> bool {
    let directory = Path::new("/proc").join(job.to_string());
    let call = read_to_string(directory.join("syscall")).unwrap_or_default();
    let number = call.split(' ').next().unwrap_or_default();
    let is_waiting = number.parse().is_ok_and(|number| WAITS.contains(&number));
    let has_other_parent = status(&directory).get(1).is_some_and(|parent| *parent != leader.to_string());
    is_waiting || (has_other_parent && job != leader)
}

/// Writes over the last `length` bytes of our arguments, as ps shows them.
pub fn blank_last_arguments(length: usize) {
    let status = status(Path::new("/proc/self"));
    // The field that proc(5) calls arg_end.
    if let Some(end) = status.get(46)
        && let Ok(end) = end.parse::<u64>()
        && let Ok(memory) = File::options().write(true).open("/proc/self/mem")
    {
        let _ = memory.write_all_at(&vec![0; length], end - length as u64);
    }
}

/// What `job` and its descendants are doing; `None` if the system does not tell.
pub fn activity(job: Pid, terminal: &Path) -> Option<Activity> {
    let threads_of =
        |pid: &str| read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut threads = Vec::from_iter(threads_of(&job.to_string()));
    if threads.is_empty() {
        return None;
    }
    let mut found = Activity::Sleeping;
    for index in 0..MOST {
        let Some(thread) = threads.get(index).cloned() else { return Some(found) };
        let is_terminal = |fd| {
            read_link(thread.join(format!("fd/{fd}")))
                .is_ok_and(|file| file == terminal || file == Path::new("/dev/tty"))
        };
        match awaited(&thread) {
            Some(descriptors) if descriptors.iter().any(is_terminal) => return Some(Activity::Reading),
            // The thread is there, but we may not look at it.
            None if thread.exists() => return None,
            Some(_) | None => {}
        }
        if status(&thread).first().is_some_and(|state| state == "R" || state == "D") {
            found = Activity::Computing;
        }
        let children = read_to_string(thread.join("children")).unwrap_or_default();
        threads.extend(children.split_whitespace().flat_map(threads_of));
    }
    None
}
