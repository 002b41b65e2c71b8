//! Replacing a file's contents so that it is always whole, old or new.
//!
//! The contents go to a temporary file in the same directory, which is synced and then renamed over the old one. Where
//! no such file can take the old one's place, that is overwritten instead. A pipe or a device is simply written to.

use super::descriptor::Descriptor;
use super::directory::for_each_entry;
use super::write_signals::without_write_signals;
use super::{files, maker, ownership, poll, signals};
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How long to wait for a FIFO between looks at the signals, which are blocked.
const PAUSE: Duration = Duration::from_millis(20);

/// Takes the next piece of a file.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;
/// Gives a whole file to a sink. It may be asked twice.
pub type Contents<'a> = &'a dyn Fn(Sink) -> io::Result<()>;

pub fn write_file(path: &Path, contents: Contents) -> io::Result<()> {
    without_write_signals(|| write_any(path, contents))
}

fn write_any(path: &Path, contents: Contents) -> io::Result<()> {
    // Opening the old file first also proves that we are allowed to change it.
    let old = match open_existing(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return replace(&follow_links(path)?, None, contents),
        opened => opened?,
    };
    let details = old.metadata()?;
    if !details.is_file() {
        return contents(&mut |piece| write_through(&old, piece));
    }
    let target = follow_links(path)?;
    // A name such as /dev/stdout stands for an open file, which a new file would not be.
    let is_open_file = ["/dev/std", "/dev/fd/", "/proc/"].iter().any(|start| path.to_string_lossy().starts_with(start));
    if is_open_file {
        return overwrite(&old, &gather(contents)?);
    }
    match replace(&target, Some(&details), contents) {
        // The directory is read-only, the owner is someone else, or the file is a mount point.
        Err(cause)
            if matches!(
                cause.kind(),
                ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
            ) =>
        {
            overwrite(&old, &gather(contents)?)
        }
        outcome => outcome,
    }
}

fn wait_unless_interrupted(interests: &mut [poll::Interest]) -> io::Result<()> {
    let _ = poll::poll(interests, PAUSE);
    if signals::interruption_pending() { Err(io::Error::from_raw_os_error(libc::EINTR)) } else { Ok(()) }
}

fn open_existing(path: &Path) -> io::Result<File> {
    loop {
        match OpenOptions::new().write(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path) {
            Err(cause) if cause.raw_os_error() == Some(libc::ENXIO) && path.metadata()?.file_type().is_fifo() => {
                wait_unless_interrupted(&mut [])?;
            }
            opened => return opened,
        }
    }
}

fn write_through(file: &File, mut contents: &[u8]) -> io::Result<()> {
    while !contents.is_empty() {
        match Descriptor(file.as_raw_fd()).write(contents) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(written) => contents = &contents[written..],
            Err(cause) if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                wait_unless_interrupted(&mut [poll::interest(file.as_raw_fd(), poll::POLLOUT)])?;
            }
            Err(cause) => return Err(cause),
        }
    }
    Ok(())
}

/// Where a chain of symbolic links ends, even if no file is there yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..40 {
        let Ok(link) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(link);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

/// Makes a file's contents durable. A file system that cannot sync is no error.
///
/// On macOS `sync_all` asks for more than `fsync` does, and
/// network and FUSE mounts refuse that.
fn sync(file: &File) -> io::Result<()> {
    let is_unsupported = |cause: &io::Error| {
        let refusals = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::EINVAL, libc::ENOTTY, libc::ENOSYS];
        cause.raw_os_error().is_some_and(|errno| refusals.contains(&errno))
    };
    let synced = match file.sync_all() {
        Err(cause) if is_unsupported(&cause) => super::uninterrupted(|| nix::unistd::fsync(file)),
        outcome => outcome,
    };
    match synced {
        Err(cause) if is_unsupported(&cause) => Ok(()),
        outcome => outcome,
    }
}

/// A new file that is to take another's place. Unless it does, it is removed.
pub struct Replacement {
    file: File,
    temporary: PathBuf,
    target: PathBuf,
    is_committed: bool,
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Replacement {
    /// Makes an empty file beside `path`, with the mode and owner of the `old` file.
    pub fn beside(path: &Path, old: Option<&Metadata>) -> io::Result<Self> {
        let target = follow_links(path)?;
        let mut attempt = 0;
        let new = loop {
            let temporary = directory_of(&target).join(format!(".tecla-{}-{attempt}.tmp", maker::own_tag()));
            match OpenOptions::new().read(true).append(true).create_new(true).mode(0o600).open(&temporary) {
                Err(cause) if cause.kind() == ErrorKind::AlreadyExists && attempt < 1000 => attempt += 1,
                created => break Self { file: created?, temporary, target, is_committed: false },
            }
        };
        let Some(old) = old else {
            ownership::give_to_owner_of_directory(&new.file, &new.temporary);
            return Ok(new);
        };
        let details = new.file.metadata()?;
        if (details.uid(), details.gid()) != (old.uid(), old.gid()) {
            fchown(&new.file, Some(old.uid()), Some(old.gid()))?;
        }
        new.file.set_permissions(old.permissions())?;
        Ok(new)
    }

    /// Removes the replacements that killed processes have left here, as they may hold what was since forgotten.
    pub fn remove_abandoned(&self) {
        let directory = directory_of(&self.target);
        let _ = for_each_entry(directory.as_os_str().as_encoded_bytes(), |name, _| {
            let tag = str::from_utf8(name).ok().and_then(|name| name.strip_prefix(".tecla-")?.strip_suffix(".tmp"));
            if let Some(tag) = tag {
                let path = directory.join(files::path(name));
                if maker::has_ended(tag, &path) {
                    let _ = fs::remove_file(path);
                }
            }
            true
        });
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub fn sync(&self) -> io::Result<()> {
        sync(&self.file)
    }

    pub fn commit(mut self) -> io::Result<File> {
        let file = self.file.try_clone()?;
        fs::rename(&self.temporary, &self.target)?;
        self.is_committed = true;
        Ok(file)
    }

    /// Gives the file its name, unless another file has taken that meanwhile.
    pub fn commit_as_first(self) -> io::Result<()> {
        // Not every file system has links.
        if let Err(cause) = fs::hard_link(&self.temporary, &self.target)
            && cause.kind() != ErrorKind::AlreadyExists
            && !self.target.exists()
        {
            self.commit()?;
        }
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if !self.is_committed {
            let _ = fs::remove_file(&self.temporary);
        }
    }
}

fn replace(target: &Path, old: Option<&Metadata>, contents: Contents) -> io::Result<()> {
    let mut new = Replacement::beside(target, old)?;
    contents(&mut |piece| new.file.write_all(piece))?;
    new.sync()?;
    new.commit()?;
    // Makes the rename durable. Not every directory can be opened or synced.
    let _ = File::open(directory_of(target)).and_then(|directory| directory.sync_all());
    Ok(())
}

pub fn gather(contents: Contents) -> io::Result<Vec<u8>> {
    let mut whole = Vec::new();
    contents(&mut |piece| {
        whole.try_reserve(piece.len())?;
        whole.write_all(piece)
    })?;
    Ok(whole)
}

/// Writes over a file that cannot be replaced. The part that needs new space goes first, so a full disk changes
/// nothing.
fn overwrite(file: &File, contents: &[u8]) -> io::Result<()> {
    files::lock_within(file, files::Access::Write, Duration::from_secs(2));
    let old_length = file.metadata()?.len();
    let (start, growth) = contents.split_at(contents.len().min(usize::try_from(old_length).unwrap_or(usize::MAX)));
    if let Err(cause) = file.write_all_at(growth, old_length) {
        let _ = file.set_len(old_length);
        return Err(cause);
    }
    file.write_all_at(start, 0)?;
    file.set_len(contents.len() as u64)?;
    sync(file)
}
