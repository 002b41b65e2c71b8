//! Names for files that a process keeps only for a while, so that others can tell when it has left one behind.
//!
//! A home directory may be shared between hosts and containers, where the same process number means something else.

use nix::errno::Errno;
use nix::unistd::Pid;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};

/// We cannot ask whether another host's process lives, so its file counts as left behind once it is this old.
const OTHER_HOSTS_TIME: Duration = Duration::from_secs(60 * 60);
/// After this long, a process with the maker's number is probably another one.
const OWN_HOSTS_TIME: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// Stands for the set of processes that this one can see.
fn host() -> &'static str {
    static HOST: OnceLock<String> = OnceLock::new();
    HOST.get_or_init(|| {
        let place = (nix::unistd::gethostname().ok(), Path::new("/proc/self/ns/pid").read_link().ok());
        format!("h{:x}", BuildHasherDefault::<DefaultHasher>::new().hash_one(place) as u32)
    })
}

/// Tells this run from an earlier one that had the same number, as the first process of a container always has.
fn run() -> &'static str {
    static RUN: OnceLock<String> = OnceLock::new();
    RUN.get_or_init(|| format!("{:x}", SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos()))
}

/// This process's part of a name. More may follow after a hyphen.
pub fn own_tag() -> String {
    format!("{}-{}-{}", host(), std::process::id(), run())
}

/// Whether the process that put `tag` into the name of the file at `path` has ended.
pub fn has_ended(tag: &str, path: &Path) -> bool {
    let is_older_than = |limit: Duration| {
        let modified = path.symlink_metadata().and_then(|details| details.modified());
        modified.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > limit))
    };
    let mut fields = tag.split('-');
    let its_host = fields.next();
    let process = fields.next().and_then(|id| id.parse::<i32>().ok());
    let its_run = fields.next();
    match process {
        Some(process @ 1..) if its_host == Some(host()) => {
            if process as u32 == std::process::id() {
                return its_run != Some(run());
            }
            nix::sys::signal::kill(Pid::from_raw(process), None) == Err(Errno::ESRCH) || is_older_than(OWN_HOSTS_TIME)
        }
        _ => is_older_than(OTHER_HOSTS_TIME),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_process_of_this_host_is_known_to_have_ended() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let (dead, ours) = (i32::MAX, std::process::id());
        let tags = [
            own_tag(),
            format!("{}-{dead}-0", host()),
            format!("{}-{ours}-x", host()),
            format!("h-{dead}-0"),
            format!("{dead}-0"),
        ];
        assert_eq!(tags.each_ref().map(|tag| has_ended(tag, file.path())), [false, true, true, false, false]);
        file.as_file().set_modified(SystemTime::now() - 2 * OTHER_HOSTS_TIME).unwrap();
        assert_eq!(tags.each_ref().map(|tag| has_ended(tag, file.path())), [false, true, true, true, true]);
    }
}
