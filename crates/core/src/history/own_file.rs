//! The file that a program loads and saves by itself.
//!
//! It is remembered after loading so that it can be saved in its own format, read again if the user's settings ask for
//! more entries, and have forgotten entries cut out. Nothing else is written to it unless the program saves.

use super::journal::still_in;
use super::record_file::RecordFile;
use super::store::Store;
use super::{Format, History, Record, file};
use crate::error::Result;
use crate::sys::files;

pub struct OwnFile {
    /// The file's path. It is absolute, as the program may change its directory.
    path: Vec<u8>,
    comment: Vec<u8>,
    format: Format,
    /// Set if the file was loaded before the user's settings were known, and some of its entries were dropped. It is
    /// the id after the file's last entry.
    loaded_early: Option<u64>,
}

pub fn absolute(path: Vec<u8>) -> Vec<u8> {
    match std::path::absolute(files::path(&path)) {
        Ok(absolute) => absolute.into_os_string().into_encoded_bytes(),
        Err(_) => path,
    }
}

impl OwnFile {
    /// Replaces what is in `store` with the file's entries. A file that does not exist is empty. `loaded` is given the
    /// file unless it is a pipe or a device, even if some of it is damaged.
    pub fn load(path: Vec<u8>, comment: &[u8], store: &mut Store, loaded: &mut Option<Self>) -> Result<()> {
        let opened = file::open(&path, comment)?;
        store.clear(None);
        let is_regular = opened.as_ref().is_none_or(|(_, is_regular)| *is_regular);
        let mut format = Format::default();
        let (outcome, has_dropped) = store.load(|sink| match opened {
            Some(opened) => file::load(opened, &path, comment, &mut format, sink),
            None => Ok(()),
        });
        let loaded_early = if has_dropped && store.reach().is_none() { Some(store.entries().next_id()) } else { None };
        *loaded = if is_regular {
            Some(Self { path: absolute(path), comment: comment.into(), format, loaded_early })
        } else {
            None
        };
        outcome
    }

    /// Programs load their history before we read the settings. If those ask for more than was kept, it is read again.
    pub fn reach_further(&mut self, store: &mut Store) {
        let Some(most) = store.reach() else { return };
        let Some(end) = self.loaded_early.take() else { return };
        let Ok(Some(opened)) = file::open(&self.path, &self.comment) else { return };
        let mut whole = History::default();
        let mut sink = |Record { header, text, .. }: Record| {
            let id = whole.add(header.time, header.group, text)?;
            if whole.ends_in_full_block() {
                whole.share_from(id);
                whole.trim(0, most);
            }
            Ok(())
        };
        // Any damage was reported to the program.
        let _ = file::load(opened, &self.path, &self.comment, &mut Format::default(), &mut sink);
        store.entries_mut().replace_before(end, whole);
    }

    /// Notes that the program has cleared the history, so that `reach_further` does not bring the file's entries back.
    pub fn note_cleared(&mut self) {
        self.loaded_early = None;
    }

    /// The format in which to save at `path`. Another editor's file keeps its own, unless that would lose the groups.
    pub fn format_for(&self, path: &[u8], store: &Store) -> Format {
        let has_groups = || store.history_buffer().lines().entries_from(0).any(|line| line.group != 0);
        let keeps_format = self.format != Format::Libtecla && files::are_same(&self.path, path) && !has_groups();
        if keeps_format { self.format } else { Format::Libtecla }
    }

    pub fn forget(&self, text: &[u8]) -> Result<()> {
        RecordFile::at(&self.path, &self.comment, self.format)
            .forget(text)
            .map_err(|cause| still_in(&self.path, &cause))
    }
}
