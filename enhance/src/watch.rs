//! What Linux's /proc tells of a job: whether any of it is waiting for its terminal.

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

/// The start of an array in a thread's memory.
fn peek(thread: &Path, address: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    File::open(thread.join("mem"))
        .and_then(|memory| memory.read_exact_at(&mut bytes, address))
        .map_or(Vec::new(), |()| bytes)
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

/// Whether `job` or a descendant waits to read `terminal`; `None` if the system does not tell.
pub fn is_reading(job: Pid, terminal: &Path) -> Option<bool> {
    let threads_of =
        |pid: &str| read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut threads = Vec::from_iter(threads_of(&job.to_string()));
    for index in 0..MOST {
        let Some(thread) = threads.get(index).cloned() else { return (index > 0).then_some(false) };
        let is_terminal = |fd| {
            read_link(thread.join(format!("fd/{fd}")))
                .is_ok_and(|file| file == terminal || file == Path::new("/dev/tty"))
        };
        match awaited(&thread) {
            Some(descriptors) if descriptors.iter().any(is_terminal) => return Some(true),
            None if thread.exists() => return None,
            _ => {}
        }
        threads.extend(
            read_to_string(thread.join("children")).unwrap_or_default().split_whitespace().flat_map(threads_of),
        );
    }
    None
}
