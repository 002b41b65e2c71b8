//! Finding a terminal's description, which the `terminfo` crate then reads.
//!
//! We do the finding, because a set-user-ID program must not trust the environment, and an entry's size must be bounded.
//! Capabilities go by terminfo's short names; see terminfo(5).

use super::{files, process};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use terminfo::{Database, Value, names};

const SYSTEM_DIRECTORIES: [&str; 7] = [
    "/etc/terminfo",
    "/lib/terminfo",
    "/usr/share/terminfo",
    "/usr/lib/terminfo",
    "/usr/local/share/site-terminfo",
    "/usr/local/share/terminfo",
    "/usr/share/lib/terminfo",
];
/// The largest entry that ncurses writes.
const ENTRY_BYTES: usize = 32 << 10;
/// A longer control string is damage.
const STRING_BYTES: usize = 64;

/// The sizes that start an entry. The terminal's names follow them.
const HEADER_BYTES: usize = 12;

/// A type of terminal, and the user's own directories in which to look for it first.
#[derive(PartialEq, Eq)]
pub struct Search {
    name: Vec<u8>,
    directories: Vec<PathBuf>,
}

impl Search {
    pub fn new(name: &[u8]) -> Self {
        let mut directories = Vec::new();
        if !process::is_privileged() {
            directories.extend(std::env::var_os("TERMINFO").map(PathBuf::from));
            directories.extend(std::env::var_os("HOME").map(|home| PathBuf::from(home).join(".terminfo")));
            directories.extend(std::env::var_os("TERMINFO_DIRS").iter().flat_map(std::env::split_paths));
        }
        directories.retain(|directory| !directory.as_os_str().is_empty());
        Self { name: name.to_vec(), directories }
    }

    /// The first entry that can be read.
    pub fn load(&self) -> Option<Description> {
        files::check_available().ok()?;
        let &first = self.name.first()?;
        if first == b'.' || self.name.contains(&b'/') {
            return None;
        }
        // File systems that ignore case have the letter in hexadecimal.
        let in_hex = format!("{first:02x}");
        let own = self.directories.iter().map(|directory| directory.as_os_str().as_bytes());
        for directory in own.chain(SYSTEM_DIRECTORIES.map(str::as_bytes)) {
            for folder in [&[first], in_hex.as_bytes()] {
                let path = [directory, folder, &self.name].join(&b'/');
                if let Some(description) = files::read_small(&path, ENTRY_BYTES).ok().and_then(Description::parse) {
                    return Some(description);
                }
            }
        }
        None
    }
}

pub struct Description {
    database: Database,
    /// The compiled entry.
    entry: Vec<u8>,
}

/// Removes delays such as `$<3>`, which no terminal in use needs.
fn without_padding(mut string: &[u8]) -> Vec<u8> {
    if !string.contains(&b'$') {
        return string.to_vec();
    }
    let mut bare = Vec::with_capacity(string.len());
    while let Some((&byte, rest)) = string.split_first() {
        if string.starts_with(b"$<")
            && let Some(close) = memchr::memchr(b'>', string)
        {
            string = &string[close + 1..];
        } else {
            bare.push(byte);
            string = rest;
        }
    }
    bare
}

impl Description {
    /// `None` if the entry is damaged.
    fn parse(mut entry: Vec<u8>) -> Option<Self> {
        // The crate takes the terminal's names for UTF-8 without looking, and we have no use for them.
        for byte in entry.iter_mut().skip(HEADER_BYTES).take_while(|byte| **byte != 0) {
            if !byte.is_ascii() {
                *byte = b'?';
            }
        }
        // The crate panics at an offset that points outside its table.
        let database = std::panic::catch_unwind(|| Database::from_buffer(&entry).ok()).ok()??;
        Some(Self { database, entry })
    }

    pub fn flag(&self, name: &str) -> bool {
        self.database.raw(name) == Some(&Value::True)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        match self.database.raw(name)? {
            Value::Number(number) => usize::try_from(*number).ok(),
            Value::True | Value::String(_) => None,
        }
    }

    pub fn string(&self, name: &str) -> Option<Vec<u8>> {
        let Value::String(string) = self.database.raw(name)? else { return None };
        let bare = without_padding(string);
        (1..=STRING_BYTES).contains(&bare.len()).then_some(bare)
    }

    /// What each of the terminal's keys sends. The mouse is not among them.
    pub fn keys(&self) -> Vec<Vec<u8>> {
        let standard = names::STRING.values().copied().filter(|name| name.starts_with("key_") && *name != "key_mouse");
        // The crate cannot list ncurses's extended capabilities, but their names are strings in the entry, and a key's starts with k.
        let strings = self.entry.split(|&byte| byte == 0).filter(|name| name.starts_with(b"k"));
        let extended = strings.filter_map(|name| str::from_utf8(name).ok());
        // A few entries have a delay such as `$<15>` in a key. It stays, so that a key which sends it is skipped whole.
        let as_written = |name| match self.database.raw(name)? {
            Value::String(bytes) if bytes.len() <= STRING_BYTES => Some(bytes.clone()),
            _ => None,
        };
        standard.chain(extended).filter_map(as_written).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    fn described(name: &str) -> Description {
        Search::new(name.as_bytes()).load().expect(name)
    }

    #[test]
    fn each_kind_of_capability_is_read() {
        let (xterm, vt100) = (described("xterm"), described("vt100"));
        assert_eq!((xterm.flag("am"), xterm.flag("gn"), xterm.number("cols")), (true, false, Some(80)));
        assert_eq!(xterm.counted("cuu"), Some((b"\x1b[".to_vec(), b"A".to_vec())));
        assert_eq!(xterm.counted("cup"), None);
        assert_eq!(vt100.string("el").unwrap(), b"\x1b[K", "the delay is left out");
        let has_key = |bytes: &[u8]| xterm.keys().contains(&bytes.to_vec());
        assert_eq!(
            [has_key(b"\x1bOP"), has_key(b"\x1b[1;5D"), has_key(&xterm.string("kmous").unwrap())],
            [true, true, false]
        );
    }

    #[test]
    fn a_damaged_entry_is_passed_over() {
        let mut entry = described("vt100").entry;
        assert!(Description::parse(entry[..entry.len() / 2].to_vec()).is_none());
        // The last of the sizes is that of the table of strings.
        entry[HEADER_BYTES - 2..HEADER_BYTES].copy_from_slice(&[2, 0]);
        assert!(Description::parse(entry).is_none());
    }
}
