//! Finding lines of the current group.

use super::digests::{self, Signature};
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

    fn signature(&self) -> Option<Signature> {
        match self {
            Self::Prefix(prefix) => Some(Signature::of(prefix, true, false)),
            Self::Substring(needle) => Some(Signature::of(needle.bytes(), false, needle.ignores_case())),
            Self::Pattern(_) => None,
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
        let beyond = |id: Option<u64>| match direction {
            Direction::Older => self.entries.range(..self.index_from(id.unwrap_or(u64::MAX))),
            Direction::Newer => self.entries.range(self.index_from(id.map_or(0, |id| id + 1))..),
        };
        let signature = if self.digests.is_empty() { None } else { query.signature() };
        let (mut entries, mut block, mut ruled_out) = (beyond(from), None, None);
        loop {
            let entry = if direction == Direction::Older { entries.next_back() } else { entries.next() }?;
            if let Some(signature) = &signature
                && block.replace(entry.id / digests::LINES) != Some(entry.id / digests::LINES)
                && self.digests.rule_out(entry.id, signature)
            {
                let first = entry.id - entry.id % digests::LINES;
                entries = beyond(Some(if direction == Direction::Older { first } else { first + digests::LINES - 1 }));
                continue;
            }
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
    fn digests_hide_no_line_of_a_long_history() {
        let mut history = History::new(1 << 24).unwrap();
        history.limit_lines(Some(digests::WORTHWHILE + 100));
        let rare = [700, 2047, 2048, 132_199];
        for id in 0..132_200 {
            history.append(if rare.contains(&id) { format!("Été {id}") } else { "x".into() }.as_bytes(), 0).unwrap();
        }
        assert!(history.digests.rule_out(5000, &Signature::of(b"t", false, false)));
        let needle = |text: &str| Query::Substring(Needle::new(text.as_bytes(), &Encoding::Utf8, true));
        for query in [Query::Prefix("Été".into()), needle("été "), needle("t"), needle("Ét")] {
            for (direction, expected) in
                [(Direction::Newer, [2047, 2048, 132_199]), (Direction::Older, [132_199, 2048, 2047])]
            {
                let next = |from| history.find(from, direction, &query, None).map(|entry| entry.id);
                assert_eq!(Vec::from_iter(std::iter::successors(next(None), |&id| next(Some(id)))), expected);
            }
        }
    }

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
