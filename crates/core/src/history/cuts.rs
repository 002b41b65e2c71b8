//! The bytes that a rewrite takes out of a file. A rewrite changes nothing else, so these say where everything has
//! gone.

use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cuts {
    /// In order, and apart from each other. Each comes with the number of bytes that are cut up to its end.
    places: Vec<(Range<u64>, u64)>,
}

impl Cuts {
    /// The places may come in any order, and may overlap.
    pub fn of(mut places: Vec<Range<u64>>) -> Self {
        places.sort_unstable_by_key(|place| place.start);
        let mut merged: Vec<(Range<u64>, u64)> = Vec::new();
        for place in places.into_iter().filter(|place| !place.is_empty()) {
            match merged.last_mut() {
                Some((last, total)) if place.start <= last.end => {
                    *total += place.end.saturating_sub(last.end);
                    last.end = last.end.max(place.end);
                }
                last => {
                    let total = last.map_or(0, |(_, total)| *total) + (place.end - place.start);
                    merged.push((place, total));
                }
            }
        }
        Self { places: merged }
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    pub fn places(&self) -> impl Iterator<Item = Range<u64>> {
        self.places.iter().map(|(place, _)| place.clone())
    }

    /// The parts of a file of this length that stay.
    pub fn kept(&self, length: u64) -> impl Iterator<Item = Range<u64>> {
        let starts = [0].into_iter().chain(self.places().map(|place| place.end));
        starts.zip(self.places().map(|place| place.start).chain([length])).map(|(start, end)| start..end)
    }

    /// Where `offset` is after the rewrite. An offset inside a cut goes to where the cut was.
    pub fn moved(&self, offset: u64) -> u64 {
        let earlier = self.places.partition_point(|(place, _)| place.start < offset);
        match self.places[..earlier].last() {
            Some((place, total)) => offset.max(place.end) - total,
            None => offset,
        }
    }

    /// Where some bytes are after the rewrite, unless any of them is cut.
    pub fn surviving(&self, place: &Range<u64>) -> Option<Range<u64>> {
        let moved = self.moved(place.start)..self.moved(place.end);
        let is_whole = moved.end - moved.start == place.end - place.start;
        if is_whole { Some(moved) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_stays_moves_down_by_what_is_cut_before_it() {
        let cuts = Cuts::of(vec![8..9, 2..4, 4..5, 2..3]);
        assert_eq!(Vec::from_iter(cuts.kept(12)), [0..2, 5..8, 9..12]);
        assert_eq!([0, 2, 3, 5, 8, 9, 12].map(|offset| cuts.moved(offset)), [0, 2, 2, 2, 5, 5, 8]);
        assert_eq!(
            [0..2, 5..8, 4..6, 9..12].map(|place| cuts.surviving(&place)),
            [Some(0..2), Some(2..5), None, Some(5..8)]
        );
    }
}
