//! The matches as C sees them.

use super::boundary::saturated;
use crate::abi::{CplMatch, CplMatches};
use libc::c_char;
use std::ptr::{null, null_mut};
use tecla_core::complete::{Match, Matches};
use tecla_core::error::Result;

/// libtecla's array does not move for this many matches, so a program may expect to find them all in it.
const FIRST_CAPACITY: usize = 100;

const EMPTY: CplMatches = CplMatches { suffix: null_mut(), cont_suffix: null(), matches: null_mut(), nmatch: 0 };

/// A program may keep the `CplMatches`, its array and its strings while it adds more matches. So from when the
/// program first has them, the first is kept up to date, and the others stay where they are.
pub struct MatchView {
    result: CplMatches,
    array: Vec<CplMatch>,
    outgrown_arrays: Vec<Vec<CplMatch>>,
    /// How many of the matches, in the order of adding, the array accounts for.
    seen: usize,
    /// Until then, adding a match need not touch the view.
    is_lent: bool,
}

impl Default for MatchView {
    fn default() -> Self {
        Self { result: EMPTY, array: Vec::new(), outgrown_arrays: Vec::new(), seen: 0, is_lent: false }
    }
}

/// For the strings of `Matches`, each of which a NUL follows.
fn c_string(bytes: &[u8]) -> *mut c_char {
    bytes.as_ptr().cast::<c_char>().cast_mut()
}

fn c_match(found: Match) -> CplMatch {
    CplMatch {
        completion: c_string(found.completion),
        suffix: c_string(found.suffix),
        type_suffix: c_string(found.type_suffix),
    }
}

impl MatchView {
    /// Gives the program the pointer, which is the same for the life of the object.
    pub fn lend(&mut self, matches: &mut Matches) -> Result<*mut CplMatches> {
        self.is_lent = true;
        // As in libtecla, there is an array even when there is no match.
        self.make_room(usize::from(self.array.is_empty()))?;
        self.point_at_array();
        self.show_added(matches)?;
        Ok(&raw mut self.result)
    }

    pub fn clear(&mut self) {
        self.result = CplMatches { cont_suffix: c"".as_ptr(), ..EMPTY };
        self.array.clear();
        self.point_at_array();
        self.seen = 0;
    }

    /// Appends the matches that are new since the last call, in the order of adding.
    #[inline]
    pub fn show_added(&mut self, matches: &mut Matches) -> Result<()> {
        if !self.is_lent || self.seen == matches.added_count() {
            return Ok(());
        }
        matches.pin_strings();
        self.make_room(matches.added_count() - self.seen)?;
        for found in matches.added_since(self.seen) {
            self.array.push(c_match(found));
            self.result.cont_suffix = c_string(found.continuation);
        }
        self.seen = matches.added_count();
        self.point_at_array();
        Ok(())
    }

    /// Replaces the view by the finished matches.
    pub fn show_finished(&mut self, matches: &mut Matches) -> Result<()> {
        self.clear();
        if matches.count() > 0 {
            self.make_room(matches.count())?;
            self.array.extend(matches.iter().map(c_match));
            self.result.suffix = c_string(matches.common_suffix());
            self.point_at_array();
        }
        if matches.count() == 1 {
            self.result.cont_suffix = c_string(matches.get(0).continuation);
        }
        self.seen = matches.added_count();
        matches.pin_strings();
        Ok(())
    }

    fn point_at_array(&mut self) {
        self.result.matches = self.array.as_mut_ptr();
        self.result.nmatch = saturated(self.array.len());
    }

    /// The array at least doubles, so the outgrown ones together are smaller than it.
    fn make_room(&mut self, more: usize) -> Result<()> {
        let needed = self.array.len() + more;
        if needed <= self.array.capacity() {
            return Ok(());
        }
        let mut larger = Vec::new();
        larger.try_reserve(needed.max(2 * self.array.capacity()).max(FIRST_CAPACITY))?;
        self.outgrown_arrays.try_reserve(1)?;
        larger.extend(self.array.iter().map(|found| CplMatch { ..*found }));
        self.outgrown_arrays.push(std::mem::replace(&mut self.array, larger));
        Ok(())
    }
}
