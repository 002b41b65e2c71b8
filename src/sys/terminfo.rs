//! Finding and reading a terminal's description.

use super::{files, process};
use std::borrow::Cow;
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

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

/// The places in a compiled entry of the flags, numbers and strings that we use; see term(5).
#[rustfmt::skip]
const PLACES: [(&str, usize); 40] = [
    ("am", 1), ("xenl", 4), ("gn", 6),
    ("cols", 0), ("lines", 2), ("xmc", 4), ("colors", 13),
    ("bel", 1), ("clear", 5), ("el", 6), ("ed", 7), ("cub1", 14), ("cuf1", 17), ("cuu1", 19), ("dch1", 21), ("blink", 26), ("bold", 27),
    ("dim", 30), ("rev", 34), ("smso", 35), ("smul", 36), ("sgr0", 39), ("kdch1", 59), ("kcud1", 61), ("kf1", 66), ("khome", 76),
    ("kich1", 77), ("kcub1", 79), ("knp", 81), ("kpp", 82), ("kcuf1", 83), ("kcuu1", 87), ("dch", 105), ("ich", 108), ("cub", 111), ("cuf", 112),
    ("cuu", 114), ("kcbt", 148), ("kend", 164), ("setaf", 359),
];

/// A compiled entry. The `terminfo` crate's tables of names would add a tenth to the library.
pub struct Description {
    entry: Vec<u8>,
    number_bytes: usize,
    flags: Range<usize>,
    numbers: Range<usize>,
    offsets: Range<usize>,
    strings: Range<usize>,
}

fn place(name: &str) -> Option<usize> {
    PLACES.iter().find(|(known, _)| *known == name).map(|&(_, place)| place)
}

/// A little-endian number, unless it is negative, which means absent.
fn number_at(table: &[u8], index: usize, bytes: usize) -> Option<usize> {
    let number = table.chunks_exact(bytes).nth(index).filter(|number| number[bytes - 1] < 0x80)?;
    Some(number.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte)))
}

fn directories() -> Vec<Cow<'static, Path>> {
    let mut directories = Vec::new();
    if !process::is_privileged() {
        directories.extend(std::env::var_os("TERMINFO").map(PathBuf::from));
        directories.extend(std::env::var_os("HOME").map(|home| PathBuf::from(home).join(".terminfo")));
        directories.extend(std::env::var_os("TERMINFO_DIRS").iter().flat_map(std::env::split_paths));
    }
    directories.retain(|directory| !directory.as_os_str().is_empty());
    directories.into_iter().map(Cow::Owned).chain(SYSTEM_DIRECTORIES.map(|name| Path::new(name).into())).collect()
}

/// Removes delays such as `$<3>`, which no terminal in use needs.
fn without_padding(mut string: &[u8]) -> Vec<u8> {
    let mut bare = Vec::with_capacity(string.len());
    while let Some((&byte, rest)) = string.split_first() {
        match string.starts_with(b"$<").then(|| memchr::memchr(b'>', string)).flatten() {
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
    /// The first entry for `name` that can be read.
    pub fn load(name: &[u8]) -> Option<Self> {
        let &first = name.first().filter(|&&first| first != b'.' && !name.contains(&b'/'))?;
        // File systems that ignore case have the letter in hexadecimal.
        let in_hex = format!("{first:02x}");
        directories().iter().find_map(|directory| {
            [&[first], in_hex.as_bytes()].into_iter().find_map(|folder| {
                let path = [directory.as_os_str().as_bytes(), folder, name].join(&b'/');
                Self::parse(files::read_small(&path, ENTRY_BYTES).ok()?)
            })
        })
    }

    fn parse(entry: Vec<u8>) -> Option<Self> {
        let header = |index| number_at(&entry, index, 2);
        let number_bytes = match header(0)? {
            0o432 => 2,
            0o1036 => 4,
            _ => return None,
        };
        let after = |start: usize, length: usize| start..start + length;
        let flags = after(12 + header(1)?, header(2)?);
        let numbers = after(flags.end.next_multiple_of(2), header(3)? * number_bytes);
        let offsets = after(numbers.end, header(4)? * 2);
        let strings = after(offsets.end, header(5)?);
        (strings.end <= entry.len()).then_some(Self { entry, number_bytes, flags, numbers, offsets, strings })
    }

    pub fn flag(&self, name: &str) -> bool {
        place(name).and_then(|place| self.entry[self.flags.clone()].get(place)) == Some(&1)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        number_at(&self.entry[self.numbers.clone()], place(name)?, self.number_bytes)
    }

    #[inline(never)]
    pub fn string(&self, name: &str) -> Option<Vec<u8>> {
        let rest =
            self.entry[self.strings.clone()].get(number_at(&self.entry[self.offsets.clone()], place(name)?, 2)?..)?;
        Some(without_padding(&rest[..memchr::memchr(0, rest)?]))
            .filter(|string| (1..=STRING_BYTES).contains(&string.len()))
    }

    /// Whether ncurses's table of extended capabilities, which ends the entry, has this name.
    pub fn has_extension(&self, name: &str) -> bool {
        self.entry[self.strings.end..].rsplit(|&byte| byte == 0).any(|known| known == name.as_bytes())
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
    use terminfo::{Database, Value};

    #[test]
    fn entries_read_as_the_terminfo_crate_reads_them() {
        for terminal in ["xterm", "xterm-256color", "screen", "vt100", "vt52", "linux", "rxvt", "dumb"] {
            let ours = Description::load(terminal.as_bytes()).expect(terminal);
            let theirs = Database::from_buffer(&ours.entry).unwrap();
            for (index, (name, _)) in PLACES.into_iter().enumerate() {
                let value = match index {
                    0..3 => ours.flag(name).then_some(Value::True),
                    3..7 => ours.number(name).map(|number| Value::Number(number as i32)),
                    _ => ours.string(name).map(Value::String),
                };
                let bare = |value: &Value| {
                    if let Value::String(string) = value {
                        Value::String(without_padding(string))
                    } else {
                        value.clone()
                    }
                };
                assert_eq!(value, theirs.raw(name).map(bare), "{name} of {terminal}");
            }
            assert_eq!(ours.has_extension("BE"), theirs.raw("BE").is_some(), "{terminal}");
            assert!(Description::parse(ours.entry[..ours.strings.end - 1].to_vec()).is_none());
        }
    }
}
