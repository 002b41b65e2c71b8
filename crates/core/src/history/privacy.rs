//! Which entries stay out of every file.
//!
//! The rule is applied when an entry begins, and the verdict then holds for all of its rows.

use crate::text::{Encoding, Pattern};

#[derive(Clone, Copy)]
pub struct Privacy<'a> {
    /// An entry that starts with exactly one space is private.
    pub heeds_space: bool,
    /// An entry is private if any of these patterns matches all of it, or one of its rows.
    pub patterns: &'a [Vec<u8>],
    pub encoding: &'a Encoding,
}

impl Privacy<'_> {
    pub fn covers(&self, entry: &[u8]) -> bool {
        let has_one_space = matches!(entry, [b' ', next, ..] if *next != b' ');
        let matches = |source: &Vec<u8>| {
            let pattern = Pattern::new(source, self.encoding);
            pattern.matches(entry) || entry.split(|&byte| byte == b'\n').any(|row| pattern.matches(row))
        };
        (has_one_space && self.heeds_space) || self.patterns.iter().any(matches)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_space_counts_only_at_the_very_start_and_a_pattern_in_any_row() {
        let privacy = Privacy { heeds_space: true, patterns: &["login *".into()], encoding: &Encoding::Utf8 };
        let entries = [" a\nb", "a\n b", "  a", "a\nlogin me", "logins"];
        assert_eq!(entries.map(|entry| privacy.covers(entry.as_bytes())), [true, false, false, true, false]);
    }
}
