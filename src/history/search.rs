//! Finding lines of the current group.

use super::{Entry, History};
use crate::text::{Encoding, Pattern, has_wildcard};
use memchr::memmem::Finder;

/// Substring searches rule out this many bytes of lines at a time.
const STRETCH: usize = 32 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Older,
    Newer,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Older { Self::Newer } else { Self::Older }
    }
}

pub enum Query {
    Prefix(Vec<u8>),
    Pattern(Pattern),
    Substring(Vec<u8>),
}

impl Default for Query {
    /// Any line.
    fn default() -> Self {
        Self::Prefix(Vec::new())
    }
}

impl Query {
    /// What was typed before the cursor: a pattern if it has wildcards, or else a prefix.
    pub fn typed(text: &[u8], encoding: &Encoding) -> Self {
        if has_wildcard(text) { Self::Pattern(Pattern::new(text, encoding)) } else { Self::Prefix(text.to_vec()) }
    }

    pub fn matches(&self, line: &[u8]) -> bool {
        match self {
            Self::Prefix(prefix) => line.starts_with(prefix),
            Self::Pattern(pattern) => pattern.matches(line),
            Self::Substring(needle) => memchr::memmem::find(line, needle).is_some(),
        }
    }
}

impl History {
    /// The nearest match beyond entry `from` whose text is not `unlike`. With no `from`, the
    /// search starts at the far end: the newest line when going older.
    pub fn find(
        &self,
        from: Option<u64>,
        direction: Direction,
        query: &Query,
        unlike: Option<&[u8]>,
    ) -> Option<&Entry> {
        let differs = |entry: &Entry| Some(self.text(entry)) != unlike;
        match query {
            Query::Prefix(needle) | Query::Substring(needle) if !needle.is_empty() => {
                // One fast scan of many lines' bytes saves looking at each of them.
                let (finder, records) = (Finder::new(needle), self.texts.records());
                let reach = STRETCH + self.longest + 16;
                let mut holds_needle = vec![None; records.len() / STRETCH + 1];
                self.scan(from, direction, |entry| {
                    let stretch = entry.text.offset() / STRETCH;
                    let bytes = || &records[stretch * STRETCH..records.len().min(stretch * STRETCH + reach)];
                    let scan = || self.longest > STRETCH || finder.find(bytes()).is_some();
                    let matches = || match query {
                        Query::Substring(_) => finder.find(self.text(entry)).is_some(),
                        _ => self.text(entry).first() == needle.first() && self.text(entry).starts_with(needle),
                    };
                    *holds_needle[stretch].get_or_insert_with(scan) && matches() && differs(entry)
                })
            }
            _ => self.scan(from, direction, |entry| query.matches(self.text(entry)) && differs(entry)),
        }
    }

    fn scan(&self, from: Option<u64>, direction: Direction, mut accept: impl FnMut(&Entry) -> bool) -> Option<&Entry> {
        if !self.enabled {
            return None;
        }
        let wanted = |entry: &&Entry| entry.group == self.group && accept(entry);
        match direction {
            Direction::Older => self.entries.range(..self.index_from(from.unwrap_or(u64::MAX))).rfind(wanted),
            Direction::Newer => self.entries.range(self.index_from(from.map_or(0, |id| id + 1))..).find(wanted),
        }
    }
}
