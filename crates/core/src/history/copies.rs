//! Finding the records that are copies of an entry, among records that are read one by one.
//!
//! A format with rows stores an entry as one record. A format without them stores a record for each row, so there a
//! copy is a run of records. Only the hashes of the latest records are kept, and so the file may be of any size.

use super::Record;
use super::style::Style;
use std::collections::VecDeque;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io;
use std::ops::Range;

fn hash(text: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(text)
}

pub struct Copies<'a> {
    /// `None` for any group.
    group: Option<u32>,
    /// The text of a copy's last record.
    last: Option<&'a [u8]>,
    /// The hashes of a copy's other records. Only a format without rows has any.
    before: Vec<u64>,
    /// The start and the hash of each of the latest records, up to as many as `before` has.
    latest: VecDeque<(u64, u64)>,
    found: Vec<Range<u64>>,
}

impl<'a> Copies<'a> {
    pub fn of(entry: &'a [u8], group: Option<u32>, style: &Style) -> io::Result<Self> {
        let mut records = style.records_of(entry)?;
        Ok(Self {
            group,
            last: records.pop().map(|text| style.as_read(text)),
            before: records.into_iter().map(|text| hash(style.as_read(text))).collect(),
            latest: VecDeque::new(),
            found: Vec::new(),
        })
    }

    /// Says whether `record` ends a copy. In a format without rows, copies may overlap.
    pub fn look_at(&mut self, Record { header, text, place }: Record) -> bool {
        let is_in_group = self.group.is_none_or(|group| group == header.group);
        let latest_hashes = self.latest.iter().map(|(_, hash)| hash);
        let ends_copy = is_in_group && Some(text) == self.last && latest_hashes.eq(&self.before);
        if ends_copy {
            let start = self.latest.front().map_or(place.start, |&(start, _)| start);
            self.found.push(start..place.end);
        }
        if !self.before.is_empty() {
            if self.latest.len() == self.before.len() {
                self.latest.pop_front();
            }
            self.latest.push_back((place.start, hash(text)));
        }
        ends_copy
    }

    /// The places of the copies that were found, in the order of the file.
    pub fn places(self) -> Vec<Range<u64>> {
        self.found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::history::{Format, read_records};

    fn copies(format: Format, file: &str, entry: &str, group: Option<u32>) -> Vec<String> {
        let mut copies = Copies::of(entry.as_bytes(), group, &Style { format, comment: "#".into() }).unwrap();
        let mut look = |record: Record| {
            copies.look_at(record);
            Ok(())
        };
        read_records(&mut file.as_bytes(), b"#", format, &mut look).unwrap();
        copies.places().into_iter().map(|place| file[place.start as usize..place.end as usize].into()).collect()
    }

    #[test]
    fn a_copy_is_the_whole_entry_however_the_format_stores_it() {
        assert_eq!(copies(Format::Plain, "a\na\na\nb\nb\na\nb\n", "a\n\na\nb", None), ["a\na\nb\n"]);
        assert_eq!(copies(Format::Libtecla, "# ? 0\nls\n# ? 1\nls\n", "ls", Some(1)), ["# ? 1\nls\n"]);
    }
}
