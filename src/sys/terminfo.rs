//! Finding and reading a terminal's description.

use super::{files, process};
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use terminfo::{Database, Value};

const SYSTEM_DIRECTORIES: [&str; 6] = [
    "/etc/terminfo",
    "/lib/terminfo",
    "/usr/share/terminfo",
    "/usr/lib/terminfo",
    "/usr/local/share/terminfo",
    "/usr/share/lib/terminfo",
];
/// The largest entry that ncurses writes.
const ENTRY_BYTES: u64 = 32 << 10;
/// A longer control string is damage.
const STRING_BYTES: usize = 64;

pub struct Description(Database);

fn directories() -> Vec<PathBuf> {
    let mut directories = Vec::new();
    if !process::is_privileged() {
        directories.extend(std::env::var_os("TERMINFO").map(PathBuf::from));
        directories.extend(std::env::var_os("HOME").map(|home| PathBuf::from(home).join(".terminfo")));
        directories.extend(std::env::var_os("TERMINFO_DIRS").iter().flat_map(std::env::split_paths));
    }
    directories.retain(|directory| !directory.as_os_str().is_empty());
    directories.extend(SYSTEM_DIRECTORIES.map(PathBuf::from));
    directories
}

/// Removes delays such as `$<3>`, which no terminal in use needs.
fn without_padding(mut string: &[u8]) -> Vec<u8> {
    let mut bare = Vec::new();
    while let Some((&byte, rest)) = string.split_first() {
        match memchr::memchr(b'>', string).filter(|_| string.starts_with(b"$<")) {
            Some(close) => string = &string[close + 1..],
            None => {
                bare.push(byte);
                string = rest;
            }
        }
    }
    bare
}

impl Description {
    /// `None` if there is no entry for `name`, or it cannot be read.
    pub fn load(name: &[u8]) -> Option<Self> {
        let &first = name.first().filter(|&&first| first != b'.' && !name.contains(&b'/'))?;
        let folders = [vec![first], format!("{first:02x}").into_bytes()];
        let paths = directories().into_iter().flat_map(|directory| {
            folders.clone().map(|folder| directory.join(files::path(&folder)).join(files::path(name)))
        });
        let (file, _) = paths
            .filter_map(|path| files::open_to_read(path.as_os_str().as_bytes()).ok())
            .find(|&(_, is_regular)| is_regular)?;
        let mut entry = Vec::new();
        file.take(ENTRY_BYTES).read_to_end(&mut entry).ok()?;
        // The parser panics on some damaged entries.
        std::panic::catch_unwind(|| Database::from_buffer(&entry).ok()).ok()?.map(Self)
    }

    pub fn flag(&self, name: &str) -> bool {
        matches!(self.0.raw(name), Some(Value::True))
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        if let Value::Number(number) = self.0.raw(name)? { usize::try_from(*number).ok() } else { None }
    }

    pub fn string(&self, name: &str) -> Option<Vec<u8>> {
        let Value::String(string) = self.0.raw(name)? else { return None };
        Some(without_padding(string)).filter(|string| (1..=STRING_BYTES).contains(&string.len()))
    }

    /// What goes before and after the number in a string whose one parameter is a plain decimal.
    /// Fancier ones would need an interpreter that allocates, which signal handlers may not.
    pub fn counted(&self, name: &str) -> Option<(Vec<u8>, Vec<u8>)> {
        const PARAMETER: &[u8] = b"%p1%d";
        let string = self.string(name)?;
        let at = memchr::memmem::find(&string, PARAMETER)?;
        let (before, after) = (&string[..at], &string[at + PARAMETER.len()..]);
        (!before.contains(&b'%') && !after.contains(&b'%')).then(|| (before.to_vec(), after.to_vec()))
    }
}
