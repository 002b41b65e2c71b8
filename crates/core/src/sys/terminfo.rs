//! Finding and reading a terminal's description.

use super::{files, process};
use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};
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

/// The capabilities of one type that we use. Each has terminfo's name, and its place in a compiled entry; see term(5).
macro_rules! capabilities {
    ($kind:ident: $($name:ident = $place:literal),*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum $kind {
            $($name = $place),*
        }

        #[cfg(test)]
        impl $kind {
            const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

capabilities! { Flag: Am = 1, Xenl = 4, Gn = 6 }
capabilities! { Number: Cols = 0, Lines = 2, Xmc = 4, Colors = 13 }
capabilities! {
    Sequence: Bel = 1, Clear = 5, El = 6, Ed = 7, Cub1 = 14, Cuf1 = 17, Cuu1 = 19, Dch1 = 21, Blink = 26, Bold = 27,
    Dim = 30, Rev = 34, Smso = 35, Smul = 36, Sgr0 = 39, Kdch1 = 59, Kcud1 = 61, Kf1 = 66, Khome = 76, Kich1 = 77,
    Kcub1 = 79, Knp = 81, Kpp = 82, Kcuf1 = 83, Kcuu1 = 87, Dch = 105, Ich = 108, Cub = 111, Cuf = 112, Cuu = 114,
    Kll = 80, Ka1 = 139, Ka3 = 140, Kc1 = 142, Kc3 = 143, Kcbt = 148, Kend = 164, Kfnd = 167, Sdc = 191, Kslt = 193,
    Setaf = 359
}

/// The places of all the strings that keys send. The mouse is not among them.
const KEYS: [RangeInclusive<usize>; 5] = [55..=87, 139..=143, 148..=148, 158..=214, 216..=268];

/// A compiled entry. The `terminfo` crate's tables of names would add a tenth to the library.
pub struct Description {
    entry: Vec<u8>,
    number_bytes: usize,
    flags: Range<usize>,
    numbers: Range<usize>,
    offsets: Range<usize>,
    strings: Range<usize>,
}

/// A little-endian number, unless it is negative, which means absent.
fn number_at(table: &[u8], index: usize, bytes: usize) -> Option<usize> {
    let number = table.chunks_exact(bytes).nth(index).filter(|number| number[bytes - 1] < 0x80)?;
    Some(number.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte)))
}

fn string_in(table: &[u8], offset: usize) -> Option<&[u8]> {
    let rest = table.get(offset..)?;
    Some(&rest[..memchr::memchr(0, rest)?])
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

    pub fn flag(&self, name: Flag) -> bool {
        self.entry[self.flags.clone()].get(name as usize) == Some(&1)
    }

    pub fn number(&self, name: Number) -> Option<usize> {
        number_at(&self.entry[self.numbers.clone()], name as usize, self.number_bytes)
    }

    pub fn string(&self, name: Sequence) -> Option<Vec<u8>> {
        Some(without_padding(self.string_at(name as usize)?))
            .filter(|string| (1..=STRING_BYTES).contains(&string.len()))
    }

    fn string_at(&self, place: usize) -> Option<&[u8]> {
        string_in(&self.entry[self.strings.clone()], number_at(&self.entry[self.offsets.clone()], place, 2)?)
    }

    /// What each of terminfo's standard keys sends.
    pub fn keys(&self) -> impl Iterator<Item = &[u8]> {
        KEYS.into_iter().flatten().filter_map(|place| self.string_at(place)).filter(|key| key.len() <= STRING_BYTES)
    }

    /// The name and value of each string in ncurses's table of extended capabilities.
    pub fn extended_strings(&self) -> Vec<(&[u8], &[u8])> {
        let section = self.entry.get(self.strings.end.next_multiple_of(2)..).unwrap_or_default();
        let [Some(flags), Some(numbers), Some(strings)] = [0, 1, 2].map(|index| number_at(section, index, 2)) else {
            return Vec::new();
        };
        // The offsets of the values come first, and then those of all the names, which follow the values in the table.
        let offsets_start = 10 + flags.next_multiple_of(2) + numbers * self.number_bytes;
        let offsets = section.get(offsets_start..).unwrap_or_default();
        let Some((offsets, table)) = offsets.split_at_checked(2 * (flags + numbers + 2 * strings)) else {
            return Vec::new();
        };
        let value = |index: usize| string_in(table, number_at(offsets, index, 2)?);
        let end_of_value = |index: usize| Some(number_at(offsets, index, 2)? + value(index)?.len() + 1);
        let names = &table[(0..strings).filter_map(end_of_value).max().unwrap_or(0)..];
        let name = |index: usize| string_in(names, number_at(offsets, strings + flags + numbers + index, 2)?);
        let all = (0..strings).filter_map(|index| name(index).zip(value(index)));
        all.filter(|(_, value)| value.len() <= STRING_BYTES).collect()
    }

    /// What goes before and after the number in a string whose one parameter is a plain decimal.
    /// Fancier ones would need an interpreter that allocates, which signal handlers may not.
    pub fn counted(&self, name: Sequence) -> Option<(Vec<u8>, Vec<u8>)> {
        const PARAMETER: &[u8] = b"%p1%d";
        let string = self.string(name)?;
        let at = string.windows(PARAMETER.len()).position(|window| window == PARAMETER)?;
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
            let check = |capability: &dyn std::fmt::Debug, value: Option<Value>| {
                let name = format!("{capability:?}").to_lowercase().replace("sdc", "kDC");
                let bare = |value: &Value| match value {
                    Value::String(string) => Value::String(without_padding(string)),
                    other => other.clone(),
                };
                assert_eq!(value, theirs.raw(&name).map(bare), "{name} of {terminal}");
            };
            for flag in Flag::ALL {
                check(flag, ours.flag(*flag).then_some(Value::True));
            }
            for number in Number::ALL {
                check(number, ours.number(*number).map(|number| Value::Number(number as i32)));
            }
            for sequence in Sequence::ALL {
                check(sequence, ours.string(*sequence).map(Value::String));
            }
            let extended = ours.extended_strings();
            for name in ["BE", "kLFT5", "kDC5", "E3"] {
                let value = extended.iter().find(|(known, _)| *known == name.as_bytes());
                assert_eq!(
                    value.map(|(_, value)| Value::String(value.to_vec())).as_ref(),
                    theirs.raw(name),
                    "{terminal}"
                );
            }
            assert!(Description::parse(ours.entry[..ours.strings.end - 1].to_vec()).is_none());
        }
    }
}
