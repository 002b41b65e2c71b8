//! The names that could complete a word, under the first reading of that word which gives any.

use super::{Candidate, Colours, FileOptions, Matches, Rules, readings, word_to_complete};
use crate::error::Result;
use crate::features::HAS_FILE_SYSTEM;

/// Gives the candidates for a word.
pub type Find<'a> = dyn Fn(&[u8], FileOptions) -> Result<Vec<Candidate>> + 'a;

pub struct Found<'a> {
    word: &'a [u8],
    options: FileOptions,
    candidates: Vec<Candidate>,
    colours: Option<Colours>,
}

impl<'a> Found<'a> {
    /// `before` is the line up to the cursor, and `next` the byte after it. If no reading gives a name, the last one counts.
    pub fn by_first_reading(
        before: &'a [u8],
        next: u8,
        options: FileOptions,
        rules: Rules,
        find: &Find,
    ) -> Result<Self> {
        if rules.hides_host || !HAS_FILE_SYSTEM {
            return Ok(Self { word: before, options, candidates: Vec::new(), colours: None });
        }
        let mut found = Ok((before, options, Vec::new()));
        for options in readings(before, next, options, rules) {
            found = word_to_complete(before, options).and_then(|word| Ok((word, options, find(word, options)?)));
            if found.as_ref().is_ok_and(|(.., candidates)| !candidates.is_empty()) {
                break;
            }
        }
        let (word, options, candidates) = found?;
        Ok(Self { word, options, candidates, colours: options.rules.colours.then(Colours::of_user) })
    }

    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    pub fn add(&self, candidate: &Candidate, matches: &mut Matches) -> Result<()> {
        candidate.add_to(matches, self.word, self.options, self.colours.as_ref())
    }

    pub fn add_all(&self, matches: &mut Matches) -> Result<()> {
        self.candidates.iter().try_for_each(|candidate| self.add(candidate, matches))
    }
}
