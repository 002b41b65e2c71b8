//! An entry on its way to the shared file.
//!
//! It goes there in one append, once its last row has been taken. Until then its rows are in a small file of this
//! process's own, so that a kill loses none: the next copy to open the history finds that file and finishes the job.
//! The file has a line with the entry's time and group, and then a line for each row. Just before the append it is
//! renamed to say at what offset, so that an entry is not added twice if the kill comes after that.

use super::format::Header;
use crate::sys::write_signals::without_write_signals;
use crate::sys::{files, ownership};
use crate::text::memory;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use zeroize::Zeroizing;

pub struct PendingEntry {
    header: Header,
    /// The file of rows, if one has been made.
    file: Option<PathBuf>,
    /// The rows after those in the file, each with a newline.
    unsaved: Zeroizing<Vec<u8>>,
}

/// Opens a file of rows. Its folder may be one that others can write to, so no link is followed.
fn open(path: &Path, options: &mut OpenOptions) -> io::Result<File> {
    let file = options.mode(0o600).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY).open(path)?;
    let details = file.metadata()?;
    if details.is_file() && details.nlink() <= 1 { Ok(file) } else { Err(io::ErrorKind::InvalidData.into()) }
}

/// The time and group in a file of rows, and its whole rows.
fn read(path: &Path) -> io::Result<Option<(Header, Vec<u8>)>> {
    let mut contents = Vec::new();
    open(path, OpenOptions::new().read(true))?.read_to_end(&mut contents)?;
    // A row that was cut short had not been returned yet.
    contents.truncate(memchr::memrchr(b'\n', &contents).map_or(0, |newline| newline + 1));
    let Some(newline) = memchr::memchr(b'\n', &contents) else { return Ok(None) };
    let Some(header) = parse_first_line(&contents[..newline]) else { return Ok(None) };
    contents.drain(..=newline);
    Ok(Some((header, contents)))
}

fn parse_first_line(line: &[u8]) -> Option<Header> {
    let (time, group) = str::from_utf8(line).ok()?.split_once(' ')?;
    Some(Header { time: time.parse().ok()?, group: group.parse().ok()?, continues: false })
}

impl PendingEntry {
    pub fn new(time: i64, group: u32) -> Self {
        Self { header: Header { time, group, continues: false }, file: None, unsaved: Zeroizing::default() }
    }

    /// The entry in a file that an ended process has left, and where it was being appended, if it was.
    pub fn left_in(path: PathBuf) -> io::Result<(Self, Option<u64>)> {
        let (time, group) = read(&path)?.map_or((-1, 0), |(header, _)| (header.time, header.group));
        let offset = path.extension().and_then(|offset| offset.to_str()?.parse().ok());
        Ok((Self { file: Some(path), ..Self::new(time, group) }, offset))
    }

    pub fn header(&self) -> Header {
        self.header
    }

    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    pub fn add_row(&mut self, row: &[u8]) -> io::Result<()> {
        if !memory::grow(&mut self.unsaved, row.len() + 1) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.unsaved.extend_from_slice(row);
        self.unsaved.push(b'\n');
        Ok(())
    }

    /// Moves the rows that are only in memory to the file, which is made at `new_path` if there is none.
    pub fn save(&mut self, new_path: &dyn Fn() -> io::Result<PathBuf>) -> io::Result<()> {
        let mut file = match self.file.as_deref().map(|path| open(path, OpenOptions::new().append(true))) {
            Some(Ok(file)) => file,
            Some(Err(cause)) if !files::is_missing(&cause) => return Err(cause),
            // If the file has gone, a copy on another host has taken us for dead and added the rows so far.
            _ => self.create(new_path)?,
        };
        let length = file.metadata()?.len();
        let first_line = format!("{} {}\n", self.header.time, self.header.group);
        let written = without_write_signals(|| {
            if length == 0 {
                file.write_all(first_line.as_bytes())?;
            }
            file.write_all(&self.unsaved)
        });
        if written.is_ok() {
            self.unsaved = Zeroizing::default();
        } else {
            // The rows stay in `unsaved` for the next try, so the file must not keep a part of them.
            let _ = file.set_len(length);
        }
        written
    }

    fn create(&mut self, new_path: &dyn Fn() -> io::Result<PathBuf>) -> io::Result<File> {
        let mut attempts_left = 10;
        loop {
            let path = new_path()?;
            match open(&path, OpenOptions::new().append(true).create_new(true)) {
                // Another process has just removed the folder, which was empty.
                Err(cause) if files::is_missing(&cause) && attempts_left > 0 => attempts_left -= 1,
                created => {
                    let file = created?;
                    ownership::give_to_owner_of_directory(&file, &path);
                    self.file = Some(path);
                    return Ok(file);
                }
            }
        }
    }

    /// Runs `work` on the entry's text, unless it has no rows.
    pub fn with_text<T>(&self, work: impl FnOnce(&[u8]) -> io::Result<T>) -> io::Result<Option<T>> {
        let mut saved = match self.file.as_deref().map(read) {
            Some(Ok(Some((_, rows)))) => Zeroizing::new(rows),
            Some(Err(cause)) if !files::is_missing(&cause) => return Err(cause),
            _ => return self.unsaved.strip_suffix(b"\n").map(work).transpose(),
        };
        saved.try_reserve_exact(self.unsaved.len())?;
        saved.extend_from_slice(&self.unsaved);
        saved.strip_suffix(b"\n").map(work).transpose()
    }

    /// Notes that the entry is about to be appended at `offset`, or with `None` that this has failed.
    pub fn note_offset(&mut self, offset: Option<u64>) {
        if let Some(path) = &mut self.file {
            let renamed = path.with_extension(offset.map_or(String::new(), |offset| offset.to_string()));
            if fs::rename(&path, &renamed).is_ok() {
                *path = renamed;
            }
        }
    }

    /// Removes the file of rows, and its folder if that is then empty.
    pub fn discard(self) {
        if let Some(path) = self.file {
            let _ = fs::remove_file(&path);
            if let Some(folder) = path.parent() {
                let _ = fs::remove_dir(folder);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_next_copy_finds_the_rows_and_where_they_were_being_appended() {
        let directory = tempfile::tempdir().unwrap();
        let mut entry = PendingEntry::new(1_700_000_000, 7);
        entry.add_row(b"row").unwrap();
        entry.save(&|| Ok(directory.path().join("rows"))).unwrap();
        assert!(entry.has_file());
        for offset in [Some(123), None] {
            entry.note_offset(offset);
            let path = fs::read_dir(&directory).unwrap().next().unwrap().unwrap().path();
            let (left, found_offset) = PendingEntry::left_in(path).unwrap();
            assert_eq!((found_offset, left.header().time, left.header().group), (offset, 1_700_000_000, 7));
            assert_eq!(left.with_text(|text| Ok(text.to_vec())).unwrap().unwrap(), b"row");
        }
    }

    #[test]
    fn a_file_of_rows_is_made_again_if_it_has_gone_but_not_if_it_is_unreadable() {
        let directory = tempfile::tempdir().unwrap();
        let (path, mut entry) = (directory.path().join("rows"), PendingEntry::new(0, 0));
        // The folder of the first two names has just been removed.
        let names = std::cell::RefCell::new(vec!["rows", "rows", "gone/rows", "gone/rows"]);
        let new_path = || Ok(directory.path().join(names.borrow_mut().pop().unwrap()));
        entry.save(&new_path).unwrap();
        entry.add_row(b"row").unwrap();
        fs::remove_file(&path).unwrap();
        assert_eq!(entry.with_text(|text| Ok(text.to_vec())).unwrap().unwrap(), b"row");
        entry.save(&new_path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"0 0\nrow\n");
        fs::remove_file(&path).unwrap();
        fs::create_dir(&path).unwrap();
        assert!(entry.save(&new_path).is_err() && entry.with_text(|_| Ok(())).is_err());
        assert!(PendingEntry::new(0, 0).save(&|| Ok(directory.path().join("gone/rows"))).is_err());
    }
}
