//! The file behind `set persistent-history on`, which several copies of a program may share.

use super::format::write_entry;
use super::{Entry, History, load_from};
use crate::error::{Error, Result};
use crate::limits::JOURNAL_BYTES;
use crate::sys::time::Clock;
use crate::sys::{files, process, replace};
use crate::text::quoted;
use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

const COMMENT: &[u8] = b"#";

pub struct Journal {
    path: PathBuf,
    /// The journal under one of the process's own names. One that has another name starts as a copy of it.
    forerunner: Option<PathBuf>,
}

impl Journal {
    /// A set-user-ID process has none.
    pub fn locate(program: &[u8]) -> Option<Self> {
        let directory = process::own_directory("XDG_STATE_HOME", ".local/state")?;
        let path_of = |name: &[u8]| files::path(&[&directory[..], b"/", name, b".history"].concat()).to_owned();
        let others = process::program_names().into_iter().filter(|own| own != program);
        let forerunner = others.map(|own| path_of(&own)).find(|path| path.exists());
        Some(Self { path: path_of(program), forerunner })
    }

    fn name(&self) -> &[u8] {
        self.path.as_os_str().as_bytes()
    }

    fn failure(&self, cause: &io::Error) -> Error {
        Error::system(&format!("Cannot keep the history in {}", quoted(self.name())), cause)
    }

    /// Adds the lines of earlier runs to `history`.
    pub fn load(&self, history: &mut History) -> Result<()> {
        let source = self.forerunner.as_ref().filter(|_| !self.path.exists()).unwrap_or(&self.path);
        let name = source.as_os_str().as_bytes();
        match files::open_to_read(name) {
            Ok((file, true)) => {
                files::lock_patiently(&file);
                load_from(history, file, name, COMMENT)
            }
            Err(cause) if !files::is_missing(&cause) => Err(self.failure(&cause)),
            _ => Ok(()),
        }
    }

    pub fn append(&self, history: &History, entry: &Entry) -> Result<()> {
        let mut record = Vec::new();
        write_entry(COMMENT, entry.time, entry.group, history.text(entry), &mut Clock::new(), &mut record);
        self.write(record).map_err(|cause| {
            replace::discard_write_signal(&cause);
            self.failure(&cause)
        })
    }

    /// Opens the file, and says whether it is locked.
    fn open(&self) -> io::Result<(File, bool)> {
        DirBuilder::new().recursive(true).mode(0o700).create(self.path.parent().unwrap_or(Path::new("/")))?;
        loop {
            let mut options = OpenOptions::new();
            let file = options
                .read(true)
                .append(true)
                .create(true)
                .mode(0o600)
                .custom_flags(libc::O_NONBLOCK)
                .open(&self.path)?;
            let locked = files::lock_patiently(&file);
            // While we waited, another copy may have replaced the file with a shorter one.
            if file.metadata()?.ino() == self.path.metadata()?.ino() {
                return Ok((file, locked));
            }
        }
    }

    /// The forerunner's entries, if it can be read.
    fn inheritance(&self) -> Vec<u8> {
        let mut entries = Vec::new();
        if let Some(Ok((mut file, true))) =
            self.forerunner.as_ref().map(|path| files::open_to_read(path.as_os_str().as_bytes()))
        {
            files::lock_patiently(&file);
            let _ = file.read_to_end(&mut entries);
        }
        if entries.last().is_some_and(|&last| last != b'\n') {
            entries.push(b'\n');
        }
        entries
    }

    fn write(&self, mut record: Vec<u8>) -> io::Result<()> {
        let (mut file, locked) = self.open()?;
        let length = file.metadata()?.len();
        let mut last = [b'\n'];
        if length > 0 {
            file.read_exact_at(&mut last, length - 1)?;
        }
        if last != [b'\n'] {
            record.insert(0, b'\n');
        } else if length == 0 {
            record.splice(..0, self.inheritance());
        }
        if let Err(cause) = file.write_all(&record) {
            // Half an entry would swallow the header of the next.
            if locked {
                let _ = file.set_len(length);
            }
            return Err(cause);
        }
        if locked && length + record.len() as u64 > JOURNAL_BYTES { self.keep_newest_half(&file) } else { Ok(()) }
    }

    fn keep_newest_half(&self, mut file: &File) -> io::Result<()> {
        let mut history = History::new(4 * JOURNAL_BYTES as usize).map_err(|cause| io::Error::other(cause.message))?;
        io::Seek::rewind(&mut file)?;
        // Damaged lines are among those to go.
        let _ = load_from(&mut history, file, self.name(), COMMENT);
        let (mut records, mut total, mut clock) = (Vec::new(), 0, Clock::new());
        for entry in history.entries().iter().rev() {
            let mut record = Vec::new();
            write_entry(COMMENT, entry.time, entry.group, history.text(entry), &mut clock, &mut record);
            if total + record.len() as u64 <= JOURNAL_BYTES / 2 {
                total += record.len() as u64;
                records.push(record);
            } else if total > JOURNAL_BYTES / 4 {
                break;
            }
        }
        records.reverse();
        let contents = records.concat();
        replace::write_file(&self.path, &|sink| sink(&contents))
    }
}
