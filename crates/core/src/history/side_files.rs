//! Where the small files are that go with one history file.
//!
//! The rows of entries in progress are in a hidden folder beside it, where every copy looks, and which exists only
//! while it is needed. If that cannot be made, they are in the user's state directory. The log of cuts is always there.

use crate::sys::directory::for_each_entry;
use crate::sys::{files, maker, ownership, process, replace};
use std::collections::BinaryHeap;
use std::ffi::OsString;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

pub fn state_directory() -> Option<Vec<u8>> {
    process::own_directory("XDG_STATE_HOME", ".local/state")
}

pub struct SideFiles {
    history: PathBuf,
    row_folders: Vec<PathBuf>,
    cut_log: Option<PathBuf>,
}

/// FNV-1a, which unlike Rust's own hashes is the same in every release.
fn stable_hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

impl SideFiles {
    pub fn of(history: &Path) -> Self {
        let history = replace::follow_links(history).unwrap_or(history.into());
        let mut hidden = OsString::from(".");
        hidden.extend([history.file_name().unwrap_or_default(), ".rows".as_ref()]);
        let key = stable_hash(history.as_os_str().as_bytes());
        let in_state = |kind: &str| Some(files::path(&state_directory()?).join(format!(".{key:016x}.{kind}")));
        let mut row_folders = vec![history.with_file_name(hidden)];
        if let Some(folder) = in_state("rows") {
            row_folders.push(folder);
        }
        Self { history, row_folders, cut_log: in_state("cuts") }
    }

    pub fn cut_log(&self) -> Option<PathBuf> {
        self.cut_log.clone()
    }

    /// Whether the history is a device such as /dev/null, which keeps nothing.
    pub fn are_pointless(&self) -> bool {
        self.history.metadata().is_ok_and(|details| !details.is_file())
    }

    /// Whether a folder of rows is ours or the history's owner's. In a directory such as /tmp, anyone could have made
    /// it.
    fn is_trusted(&self, folder: &Path) -> bool {
        let owns_history = |user: u32| self.history.metadata().is_ok_and(|details| details.uid() == user);
        let is_friend = |user: u32| ownership::is_ours_to_use(folder, user) || owns_history(user);
        folder.symlink_metadata().is_ok_and(|details| details.is_dir() && is_friend(details.uid()))
    }

    /// A name for a new file of rows, in a folder that exists.
    pub fn new_row_file(&self) -> io::Result<PathBuf> {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let mut refusal = io::Error::from_raw_os_error(libc::EACCES);
        for folder in &self.row_folders {
            match ownership::create_directories(folder) {
                Ok(()) if self.is_trusted(folder) && files::user_may_write(folder) => {
                    return Ok(folder.join(format!("{}-{:010}", maker::own_tag(), COUNT.fetch_add(1, Relaxed))));
                }
                Ok(()) => {}
                Err(cause) => refusal = cause,
            }
        }
        Err(refusal)
    }

    /// The files of rows that processes have left behind when they ended, oldest first.
    pub fn abandoned_row_files(&self) -> Vec<PathBuf> {
        let mut found = BinaryHeap::new();
        for folder in &self.row_folders {
            // A file that we could not remove afterwards would be added again and again.
            if !self.is_trusted(folder) || !files::user_may_write(folder) {
                continue;
            }
            let _ = for_each_entry(folder.as_os_str().as_bytes(), |name, _| {
                let path = folder.join(files::path(name));
                if str::from_utf8(name).is_ok_and(|tag| tag.starts_with('h') && maker::has_ended(tag, &path)) {
                    let modified = path.symlink_metadata().and_then(|details| details.modified()).ok();
                    found.push((modified, path));
                }
                true
            });
        }
        found.into_sorted_vec().into_iter().map(|(_, path)| path).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Copies of different releases find each other's files by this hash. The values are FNV-1a's published ones.
    #[test]
    fn the_hash_in_the_names_never_changes() {
        assert_eq!([stable_hash(b"a"), stable_hash(b"foobar")], [0xaf63_dc4c_8601_ec8c, 0x8594_4171_f739_67e8]);
    }
}
