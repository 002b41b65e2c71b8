//! A file that several processes add to, and that any of them may replace by a copy with some bytes cut out.
//!
//! Each process holds the lock only for a moment. One that cannot get it in time appends all the same, and then makes
//! sure that the file was not being replaced. No descriptor is kept open between calls.

use super::cuts::Cuts;
use crate::sys::files::{self, Access};
use crate::sys::ownership;
use crate::sys::replace::{self, Contents, Replacement};
use crate::sys::write_signals::without_write_signals;
use std::fs::{File, OpenOptions};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(80);
/// How far from the end a record is looked for, after a race.
const RECENT_BYTES: u64 = 64 << 10;
/// How often to try again when other processes keep replacing the file first.
pub const ATTEMPTS: usize = 1000;

/// An open file, which is locked if that was possible. What is added after `length` was noted is not read.
pub struct Opened {
    file: File,
    access: Access,
    inode: u64,
    length: u64,
    is_locked: bool,
}

impl Opened {
    pub fn inode(&self) -> u64 {
        self.inode
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn access(&self) -> Access {
        self.access
    }

    pub fn is_locked(&self) -> bool {
        self.is_locked
    }

    pub fn unlock(&mut self) {
        if self.is_locked && self.file.unlock().is_ok() {
            self.is_locked = false;
        }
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

    fn for_each_piece(&self, range: Range<u64>, sink: replace::Sink) -> io::Result<()> {
        let mut rest = self.reader(range)?;
        // `io::copy` would keep its buffer on the stack, which may be small.
        let mut room = vec![0; rest.limit().min(32 << 10) as usize];
        while rest.limit() > 0 {
            match rest.read(&mut room)? {
                0 => return Err(io::Error::other("another program has shortened it")),
                length => sink(&room[..length])?,
            }
        }
        Ok(())
    }

    fn copy(&self, range: Range<u64>, to: &mut dyn Write) -> io::Result<()> {
        self.for_each_piece(range, &mut |piece| to.write_all(piece))
    }

    pub fn hash_of(&self, range: Range<u64>) -> io::Result<u64> {
        let mut hasher = DefaultHasher::new();
        self.for_each_piece(range, &mut |piece| {
            hasher.write(piece);
            Ok(())
        })?;
        Ok(hasher.finish())
    }

    pub fn count_lines(&self, range: Range<u64>) -> io::Result<usize> {
        let mut count = 0;
        self.for_each_piece(range, &mut |piece| {
            count += memchr::memchr_iter(b'\n', piece).count();
            Ok(())
        })?;
        Ok(count)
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

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn name(&self) -> &[u8] {
        self.path.as_os_str().as_bytes()
    }

    /// Locks the file, and says whether it is still the one under our name.
    fn lock(&mut self, opened: &mut Opened) -> io::Result<bool> {
        let patience = if self.was_refused { PATIENCE / 16 } else { PATIENCE };
        opened.is_locked = files::lock_within(&opened.file, opened.access, patience);
        self.was_refused = !opened.is_locked;
        let details = opened.file.metadata()?;
        opened.inode = details.ino();
        opened.length = details.len();
        Ok(self.path.metadata().is_ok_and(|named| named.ino() == opened.inode))
    }

    /// Opens and locks the file, and makes it if it is missing and is to be written. `None` if there is no regular
    /// file.
    pub fn open(&mut self, access: Access) -> io::Result<Option<Opened>> {
        files::check_available()?;
        for _ in 0..ATTEMPTS {
            let mut options = OpenOptions::new();
            options
                .read(true)
                .append(access == Access::Write)
                .mode(0o600)
                .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY);
            let file = match options.open(&self.path) {
                Err(cause) if files::is_missing(&cause) && access == Access::Read => return Ok(None),
                Err(cause) if files::is_missing(&cause) => {
                    ownership::create_directories(self.path.parent().unwrap_or(Path::new("/")))?;
                    let file = options.create(true).open(&self.path)?;
                    ownership::give_to_owner_of_directory(&file, &self.path);
                    file
                }
                opened => opened?,
            };
            if !file.metadata()?.is_file() {
                return Ok(None);
            }
            if access == Access::Write {
                ownership::check_not_planted(&file, &self.path)?;
            }
            let mut opened = Opened { file, access, inode: 0, length: 0, is_locked: false };
            if self.lock(&mut opened)? {
                return Ok(Some(opened));
            }
        }
        Err(io::Error::from_raw_os_error(libc::EAGAIN))
    }

    /// Makes the file, which does not exist yet, as a copy of `original`. Nobody sees it until it is whole.
    pub fn start_as_copy(&self, original: &Opened) -> io::Result<()> {
        let mut new = Replacement::beside(&self.path, None)?;
        without_write_signals(|| original.copy(0..original.length, new.file()))?;
        new.commit_as_first()
    }

    /// Adds all of `contents` or none, and gives where they start. Without the lock that may be wrong.
    pub fn append(&mut self, opened: &mut Opened, contents: Contents) -> io::Result<u64> {
        let mut length = 0;
        let mut write = |piece: &[u8]| {
            length += piece.len() as u64;
            opened.file.write_all(piece)
        };
        if let Err(cause) = without_write_signals(|| contents(&mut write)) {
            // Half an entry would swallow the start of the next.
            if opened.is_locked {
                let _ = opened.file.set_len(opened.length);
            }
            return Err(cause);
        }
        if opened.is_locked || length == 0 {
            opened.length += length;
            return Ok(opened.length - length);
        }
        opened.length = opened.file.stream_position()?;
        if self.path.metadata()?.ino() == opened.inode {
            return Ok(opened.length - length);
        }
        // Whoever has replaced the file may have copied our bytes, or may have missed them.
        *opened = self.open(Access::Write)?.ok_or(io::ErrorKind::NotFound)?;
        let start = opened.length.saturating_sub(RECENT_BYTES + length);
        match memchr::memmem::rfind(&opened.bytes(start..opened.length)?, &replace::gather(contents)?) {
            Some(offset) => Ok(start + offset as u64),
            None => self.append(opened, contents),
        }
    }

    /// Replaces the file by a copy without the `cuts`, and with whatever others have added meanwhile. Gives the new
    /// file, locked, or `None` if another process has replaced it first.
    pub fn replace(&mut self, mut old: Opened, cuts: &Cuts) -> io::Result<Option<Opened>> {
        let copied = old.length;
        let mut new = Replacement::beside(&self.path, Some(&old.file.metadata()?))?;
        new.remove_abandoned();
        without_write_signals(|| {
            let mut writer = BufWriter::new(new.file());
            for place in cuts.kept(copied) {
                old.copy(place, &mut writer)?;
            }
            writer.flush()
        })?;
        new.sync()?;
        if !self.lock(&mut old)? || old.length < copied {
            return Ok(None);
        }
        without_write_signals(|| old.copy(copied..old.length, new.file()))?;
        let is_locked = files::lock_within(new.file(), Access::Write, Duration::ZERO);
        let mut file = new.commit()?;
        // A process that gave up waiting for the lock may have written to the old file even now.
        let late = old.length..old.file.metadata()?.len().max(old.length);
        without_write_signals(|| old.copy(late, &mut file))?;
        let details = file.metadata()?;
        Ok(Some(Opened { file, access: Access::Write, inode: details.ino(), length: details.len(), is_locked }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn append(file: &mut SharedFile, opened: &mut Opened, text: &str) -> u64 {
        file.append(opened, &|sink| sink(text.as_bytes())).unwrap()
    }

    #[test]
    fn without_the_lock_an_append_still_says_where_it_is() {
        let directory = tempfile::tempdir().unwrap();
        let [mut ours, mut theirs] = [(); 2].map(|()| SharedFile::new(directory.path().join("file")));
        let mut locked = theirs.open(Access::Write).unwrap().unwrap();
        let mut unlocked = ours.open(Access::Write).unwrap().unwrap();
        assert!(locked.is_locked() && !unlocked.is_locked());
        assert_eq!([append(&mut theirs, &mut locked, "theirs\n"), append(&mut ours, &mut unlocked, "ours\n")], [0, 7]);
        locked.unlock();
        assert!(ours.open(Access::Write).unwrap().unwrap().is_locked());
    }

    #[test]
    fn what_was_appended_to_a_replaced_file_is_in_the_new_one_once() {
        for replacement in ["theirs\n", "theirs\nours\n"] {
            let directory = tempfile::tempdir().unwrap();
            let mut file = SharedFile::new(directory.path().join("file"));
            let mut opened = file.open(Access::Write).unwrap().unwrap();
            opened.unlock();
            std::fs::write(directory.path().join("new"), replacement).unwrap();
            std::fs::rename(directory.path().join("new"), file.path()).unwrap();
            assert_eq!(append(&mut file, &mut opened, "ours\n"), 7);
            assert_eq!(std::fs::read(file.path()).unwrap(), b"theirs\nours\n");
        }
    }

    #[test]
    fn a_rewrite_keeps_what_was_added_meanwhile_and_gives_way_to_another() {
        let directory = tempfile::tempdir().unwrap();
        let mut file = SharedFile::new(directory.path().join("file"));
        std::fs::write(file.path(), "a\nb\n").unwrap();
        let [first, second, mut adding] = [(); 3].map(|()| {
            let mut opened = file.open(Access::Write).unwrap().unwrap();
            opened.unlock();
            opened
        });
        append(&mut file, &mut adding, "c\n");
        let cuts = Cuts::of(vec![0..1, 1..2]);
        assert!(file.replace(first, &cuts).unwrap().is_some());
        assert!(file.replace(second, &cuts).unwrap().is_none());
        assert_eq!(std::fs::read(file.path()).unwrap(), b"b\nc\n");
    }
}
