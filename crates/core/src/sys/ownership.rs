//! Root in a user's home, as under sudo: what it makes there must stay usable by that user.
//!
//! For any user but root, nothing here changes an owner or refuses a file.

use nix::unistd::geteuid;
use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

const STICKY: u32 = 0o1000;

/// The owner and group of the directory that `path` is in, if we are root and that is some user's own.
fn host(path: &Path) -> Option<(u32, u32)> {
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !geteuid().is_root() {
        return None;
    }
    let details = directory.metadata().ok()?;
    if details.uid() == 0 || details.mode() & STICKY != 0 {
        return None;
    }
    Some((details.uid(), details.gid()))
}

/// Whether something at `path` that belongs to `user` is this process's own, or is what root would have made for them.
pub fn is_ours_to_use(path: &Path, user: u32) -> bool {
    user == geteuid().as_raw() || host(path).is_some_and(|(owner, _)| owner == user)
}

/// Gives a file that root has just made to the user whose directory it is in.
///
/// Some file systems have no owners, so a failure is let pass.
pub fn give_to_owner_of_directory(file: &File, path: &Path) {
    let is_ours = |named: std::fs::Metadata| {
        file.metadata().is_ok_and(|open| open.ino() == named.ino() && (open.nlink() == 1 || open.is_dir()))
    };
    if let Some((user, group)) = host(path)
        && path.symlink_metadata().is_ok_and(is_ours)
    {
        let _ = fchown(file, Some(user), Some(group));
    }
}

/// Fails if a link in a user's directory would have root write to a file that is not that user's.
pub fn check_not_planted(file: &File, path: &Path) -> io::Result<()> {
    let Some((user, _)) = host(path) else { return Ok(()) };
    let is_planted = path.is_symlink() && file.metadata()?.uid() != user;
    if is_planted { Err(io::Error::from_raw_os_error(libc::EPERM)) } else { Ok(()) }
}

/// Makes a private directory, and those above it that are missing.
pub fn create_directories(path: &Path) -> io::Result<()> {
    let missing: Vec<&Path> =
        path.ancestors().take_while(|path| !path.as_os_str().is_empty() && !path.is_dir()).collect();
    for directory in missing.into_iter().rev() {
        match DirBuilder::new().mode(0o700).create(directory) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists && directory.is_dir() => continue,
            made => made?,
        }
        let opened = OpenOptions::new().read(true).custom_flags(libc::O_NOFOLLOW | libc::O_DIRECTORY).open(directory);
        give_to_owner_of_directory(&opened?, directory);
    }
    Ok(())
}
