//! The files in a list of directories such as `PATH`.
//!
//! The names in an absolute directory are read once, by `scan`, and the verdicts on its files are kept. A relative
//! directory changes with the working directory, so nothing about it is cached.

use super::files::{as_typed, candidates_in};
use super::names::{home_directory, split_tilde, under_home};
use super::strings::{Slot, Strings};
use super::{Candidate, FileOptions, Rules};
use crate::error::Result;
use crate::features::require_file_system;
use crate::sys::directory::for_each_entry;
use crate::sys::files::{self, Kind};
use crate::text::memory::Budget;

struct Directory {
    /// Ends in `/`.
    path: Vec<u8>,
    /// Sorted. A relative directory has none, as it changes with the working directory.
    names: Option<Vec<Slot>>,
}

/// What the program's check function said of a cached file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    Rejected,
    Unknown,
}

#[derive(Default)]
pub struct PathCache {
    directories: Vec<Directory>,
    strings: Strings,
    /// Sorted by path.
    verdicts: Vec<(Vec<u8>, bool)>,
}

fn expand_tilde(path: &[u8], options: FileOptions) -> Result<Vec<u8>> {
    let typed = |text| as_typed(text, options);
    match split_tilde(path) {
        Some((user, rest)) => Ok(under_home(home_directory(&typed(user))?, &typed(rest))),
        None => Ok(typed(path)),
    }
}

impl PathCache {
    pub fn scan(&mut self, list: &[u8], options: FileOptions) -> Result<()> {
        require_file_system()?;
        *self = Self::default();
        // To a shell an empty entry is the working directory, but libtecla never searched that, and
        // starting to would be unsafe.
        for entry in list.split(|&byte| byte == b':').filter(|entry| !entry.is_empty()) {
            let mut path = expand_tilde(entry, options)?;
            if !path.ends_with(b"/") {
                path.push(b'/');
            }
            let names = if path.starts_with(b"/") { Some(self.read_names(&path)?) } else { None };
            self.directories.push(Directory { path, names });
        }
        Ok(())
    }

    fn read_names(&mut self, directory: &[u8]) -> Result<Vec<Slot>> {
        let (mut names, mut outcome) = (Vec::new(), Ok(()));
        // Lists like PATH often name directories that do not exist.
        let _ = for_each_entry(directory, |name, _| {
            match self.strings.push([name]) {
                Ok(slot) => names.push(slot),
                Err(error) => outcome = Err(error),
            }
            outcome.is_ok()
        });
        outcome?;
        self.strings.sort(&mut names);
        Ok(names)
    }

    pub fn forget_verdicts(&mut self) {
        self.verdicts.clear();
    }

    fn place_of(&self, path: &[u8]) -> std::result::Result<usize, usize> {
        self.verdicts.binary_search_by(|(other, _)| other[..].cmp(path))
    }

    pub fn verdict(&self, path: &[u8]) -> Verdict {
        match self.place_of(path).ok().map(|index| self.verdicts[index].1) {
            Some(true) => Verdict::Accepted,
            Some(false) => Verdict::Rejected,
            None => Verdict::Unknown,
        }
    }

    pub fn record_verdict(&mut self, path: &[u8], accepted: bool) {
        match self.place_of(path) {
            Ok(index) => self.verdicts[index].1 = accepted,
            Err(index) if path.starts_with(b"/") => self.verdicts.insert(index, (path.to_vec(), accepted)),
            Err(_) => {}
        }
    }

    /// The path that `typed` spells out, if it has a directory part and so needs no search.
    pub fn direct_path(typed: &[u8], options: FileOptions) -> Option<Result<Vec<u8>>> {
        (typed.starts_with(b"~") || typed.contains(&b'/')).then(|| expand_tilde(typed, options))
    }

    /// Every file called `typed`, in the order of the list.
    pub fn lookup(&self, typed: &[u8], options: FileOptions) -> Vec<Vec<u8>> {
        let name = as_typed(typed, options);
        let found = self.directories.iter().filter_map(|directory| {
            let path = [&directory.path[..], &name].concat();
            let is_there = match &directory.names {
                Some(names) => names.binary_search_by(|&other| self.strings.get(other).cmp(&name)).is_ok(),
                None => !name.is_empty() && files::exists_or_dangles(&path),
            };
            is_there.then_some(path)
        });
        found.collect()
    }

    /// The files whose names complete `word`, which has no directory part.
    pub fn candidates(&self, word: &[u8], options: FileOptions) -> Result<Vec<Candidate>> {
        let prefix = as_typed(word, options);
        let rules = Rules { hidden_too: true, ..Rules::default() };
        let found_in = |directory: &[u8]| match candidates_in(directory, &prefix, word.len(), rules) {
            Err(error) if error.errno != libc::ENOMEM => Ok(Vec::new()),
            found => found,
        };
        let (mut candidates, mut budget) = (Vec::new(), Budget::default());
        for Directory { path, names } in &self.directories {
            let Some(names) = names else {
                candidates.extend(found_in(path)?.into_iter().map(Candidate::into_command));
                continue;
            };
            let later = &names[names.partition_point(|&name| *self.strings.get(name) < *prefix)..];
            for name in later.iter().map(|&name| self.strings.get(name)).take_while(|name| name.starts_with(&prefix)) {
                let (path, untyped) = ([path, name].concat(), name.len() - prefix.len());
                budget.spend(Candidate::cost(&path))?;
                candidates.push(Candidate::of_file(path, Some(untyped), word.len(), Some(Kind::Plain), false));
            }
        }
        // The word may also be the start of a path, through a directory under this one. As in libtecla, such a
        // directory is listed after a command of the same name.
        candidates.extend(found_in(b"")?.into_iter().filter(|candidate| candidate.to_check().is_none()));
        Ok(candidates)
    }
}
