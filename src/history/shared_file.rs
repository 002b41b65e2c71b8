//! A file that several processes add to, and that any of them may replace by a shorter one.
//!
//! Each holds the lock only for a moment. One that cannot get it in time appends all the same, and then makes
//! sure that the file was not being replaced. No descriptor is kept open.

use crate::sys::write_signals::without_write_signals;
use crate::sys::{files, ownership, replace};
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(80);
/// How far from the end a record is looked for, after a race.
const RECENT_BYTES: u64 = 64 << 10;

/// An open file, which is locked if that was possible.
pub struct Opened {
    file: File,
    inode: u64,
    length: u64,
    access: files::Access,
    is_locked: bool,
}

impl Opened {
    pub fn inode(&self) -> u64 {
        self.inode
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn unlock(&mut self) {
        self.is_locked &= self.file.unlock().is_err();
    }

    pub fn bytes(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(usize::try_from(range.end - range.start).unwrap_or(usize::MAX))?;
        self.reader(range)?.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn reader(&self, range: Range<u64>) -> io::Result<io::Take<&File>> {
        (&self.file).seek(SeekFrom::Start(range.start))?;
        Ok((&self.file).take(range.end - range.start))
    }
}

pub struct SharedFile {
    path: PathBuf,
    /// The last wait for the lock was in vain, so its holder is probably stopped.
    was_refused: bool,
}

impl SharedFile {
    pub fn new(path: PathBuf) -> Self {
        Self { path, was_refused: false }
    }

    pub fn name(&self) -> &[u8] {
        self.path.as_os_str().as_bytes()
    }

    pub fn exists(&self) -> bool {
        self.path.exists()
    }

    pub fn length(&self) -> u64 {
        self.path.metadata().map_or(0, |details| details.len())
    }

    /// Locks the file, and says whether it is still the one under our name.
    fn lock(&mut self, opened: &mut Opened) -> io::Result<bool> {
        opened.is_locked =
            files::lock_within(&opened.file, opened.access, if self.was_refused { PATIENCE / 16 } else { PATIENCE });
        self.was_refused = !opened.is_locked;
        let details = opened.file.metadata()?;
        (opened.inode, opened.length) = (details.ino(), details.len());
        Ok(self.path.metadata().is_ok_and(|named| named.ino() == opened.inode))
    }

    /// `None` if there is no regular file, and none is to be made for writing.
    pub fn open(&mut self, to_write: bool) -> io::Result<Option<Opened>> {
        for _ in 0..1000 {
            let mut options = OpenOptions::new();
            options.read(true).append(to_write).mode(0o600).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY);
            let file = match options.open(&self.path) {
                Err(cause) if files::is_missing(&cause) && !to_write => return Ok(None),
                Err(cause) if files::is_missing(&cause) => {
                    ownership::create_directories(self.path.parent().unwrap_or(Path::new("/")))?;
                    options
                        .create(true)
                        .open(&self.path)
                        .inspect(|file| ownership::give_to_owner_of_directory(file, &self.path))?
                }
                opened => opened?,
            };
            if !file.metadata()?.is_file() {
                return Ok(None);
            }
            if to_write {
                ownership::check_not_planted(&file, &self.path)?;
            }
            let mut opened = Opened {
                file,
                inode: 0,
                length: 0,
                access: if to_write { files::Access::Write } else { files::Access::Read },
                is_locked: false,
            };
            if self.lock(&mut opened)? {
                return Ok(Some(opened));
            }
        }
        Err(io::Error::from_raw_os_error(libc::EAGAIN))
    }

    /// Adds whole lines, and says whether they are known to be the file's last.
    pub fn append(&mut self, opened: &mut Opened, lines: &[u8]) -> io::Result<bool> {
        let mut last = [b'\n'];
        if opened.length > 0 {
            opened.file.read_exact_at(&mut last, opened.length - 1)?;
        }
        let record = [if last == [b'\n'] { &b""[..] } else { b"\n" }, lines].concat();
        if let Err(cause) = without_write_signals(|| opened.file.write_all(&record)) {
            // Half an entry would swallow the header of the next.
            if opened.is_locked {
                let _ = opened.file.set_len(opened.length);
            }
            return Err(cause);
        }
        opened.length += record.len() as u64;
        if opened.is_locked {
            return Ok(true);
        }
        if self.path.metadata()?.ino() == opened.inode {
            return Ok(opened.file.metadata()?.len() == opened.length);
        }
        if let Some(mut new) = self.open(true)? {
            let recent = new.bytes(new.length.saturating_sub(RECENT_BYTES + lines.len() as u64)..new.length)?;
            if memchr::memmem::find(&recent, lines).is_none() {
                self.append(&mut new, lines)?;
            }
        }
        Ok(false)
    }

    /// Replaces what `old` held when it was opened by `contents`, and keeps what others have added since. Gives
    /// the new file as far as those contents, or `None` if another process has replaced it first.
    pub fn replace(
        &mut self,
        mut old: Opened,
        contents: &mut dyn FnMut(&Opened, &mut File) -> io::Result<()>,
    ) -> io::Result<Option<Opened>> {
        let copied = old.length;
        let mut new = replace::Replacement::beside(&self.path, Some(&old.file.metadata()?))?;
        new.remove_abandoned();
        without_write_signals(|| contents(&old, new.file()))?;
        new.sync()?;
        let details = new.file().metadata()?;
        if !self.lock(&mut old)? {
            return Ok(None);
        }
        let added = old.bytes(copied..old.length.max(copied))?;
        without_write_signals(|| new.file().write_all(&added))?;
        let mut file = new.commit()?;
        // A process that gave up waiting for the lock may have written to the old file even now.
        let late = old.bytes(old.length..old.file.metadata()?.len().max(old.length))?;
        without_write_signals(|| file.write_all(&late))?;
        Ok(Some(Opened {
            file,
            inode: details.ino(),
            length: details.len(),
            access: files::Access::Write,
            is_locked: false,
        }))
    }
}
