//! Finding lines of the current group.

use super::texts::RECORD_HEADER;
use super::{Entry, History};
use crate::text::{Encoding, Needle, Pattern, has_wildcard};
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
    Substring(Needle),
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
        if has_wildcard(text, encoding.scheme()) {
            Self::Pattern(Pattern::new(text, encoding))
        } else {
            Self::Prefix(text.to_vec())
        }
    }

    pub fn matches(&self, line: &[u8]) -> bool {
        match self {
            Self::Prefix(prefix) => line.starts_with(prefix),
            Self::Pattern(pattern) => pattern.matches(line),
            Self::Substring(needle) => needle.find(line, 0).is_some(),
        }
    }
}

/// Rules lines out in bulk: one fast scan of many lines' bytes saves looking at each of them.
struct Sieve<'a> {
    finder: Finder<'a>,
    records: &'a [u8],
    /// How far a line that starts in a stretch can reach.
    reach: usize,
    holds_needle: Vec<Option<bool>>,
}

impl Sieve<'_> {
    fn passes(&mut self, stretch: usize) -> bool {
        let bytes = &self.records[stretch * STRETCH..self.records.len().min(stretch * STRETCH + self.reach)];
        *self.holds_needle[stretch].get_or_insert_with(|| self.finder.find(bytes).is_some())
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
        let records = self.texts.records();
        let literal = match query {
            Query::Prefix(prefix) => &prefix[..],
            Query::Substring(needle) if !needle.ignores_case() => needle.bytes(),
            _ => b"",
        };
        let mut sieve = match literal {
            _ if !self.enabled => return None,
            needle if !needle.is_empty() && self.longest < STRETCH => Some(Sieve {
                finder: Finder::new(needle),
                records,
                reach: STRETCH + self.longest + RECORD_HEADER,
                holds_needle: vec![None; records.len() / STRETCH + 1],
            }),
            _ => None,
        };
        let mut entries = match direction {
            Direction::Older => self.entries.range(..self.index_from(from.unwrap_or(u64::MAX))),
            Direction::Newer => self.entries.range(self.index_from(from.map_or(0, |id| id + 1))..),
        };
        let mut ruled_out = None;
        loop {
            let entry = if direction == Direction::Older { entries.next_back() } else { entries.next() }?;
            let stretch = entry.text.offset() / STRETCH;
            if ruled_out == Some(stretch) || entry.group != self.group {
                continue;
            }
            if sieve.as_mut().is_some_and(|sieve| !sieve.passes(stretch)) {
                ruled_out = Some(stretch);
                continue;
            }
            let text = self.text(entry);
            let matches = match (query, &sieve) {
                (Query::Substring(_), Some(sieve)) => sieve.finder.find(text).is_some() && query.matches(text),
                _ => query.matches(text),
            };
            if matches && Some(text) != unlike {
                return Some(entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_stays_in_its_group_and_skips_what_is_shown() {
        let mut history = History::new(999).unwrap();
        for (group, line) in [(0, "ls a"), (1, "ls b"), (0, "cat ls"), (0, "ls c")] {
            history.group = group;
            history.append(line.as_bytes(), 0).unwrap();
        }
        let typed = |text: &str| Query::typed(text.as_bytes(), &Encoding::Utf8);
        let cases = [
            (None, Direction::Older, typed("ls"), None, Some(3)),
            (None, Direction::Older, typed("ls"), Some("ls c"), Some(0)),
            (Some(0), Direction::Newer, Query::Substring(Needle::new(b"ls", &Encoding::Utf8, false)), None, Some(2)),
            (None, Direction::Newer, typed("*t*"), None, Some(2)),
            (Some(0), Direction::Older, Query::default(), None, None),
        ];
        for (from, direction, query, unlike, id) in cases {
            assert_eq!(history.find(from, direction, &query, unlike.map(str::as_bytes)).map(|entry| entry.id), id);
        }
    }
}
