//! Where the rows of a scene start. A paste can have millions, so only those near the last one that was asked
//! for are all kept. The others are measured again from a landmark.

use super::layout::RowStart;
use super::{Row, Scene};
use crate::text::memory;

/// The rows from one landmark to the next.
const LANDMARK_SPACING: usize = 256;
/// With this many rows in `near`, the first half of them go.
const MOST_NEAR: usize = 2048;

#[derive(Clone, Copy, Default)]
struct Landmark {
    row: usize,
    start: RowStart,
}

#[derive(Default)]
pub struct RowStarts {
    columns: usize,
    /// In order. Row 0 needs none.
    landmarks: Vec<Landmark>,
    /// The starts of consecutive rows, from row `first_near` on.
    near: Vec<RowStart>,
    first_near: usize,
    /// How many rows there are, if the last has been measured since the latest change.
    count: Option<usize>,
    scratch: Row,
}

impl RowStarts {
    /// Does not allocate.
    pub fn clear(&mut self) {
        self.landmarks.clear();
        self.near.clear();
        self.first_near = 0;
    }

    /// Gets ready for a scene that is as the last up to `position`. Gives a row above which nothing has changed.
    pub fn forget_after(&mut self, position: usize, columns: usize) -> usize {
        self.columns = columns;
        self.count = None;
        self.landmarks.truncate(self.landmarks.partition_point(|landmark| landmark.start.reaches(position)));
        self.near.truncate(self.near.partition_point(|start| start.reaches(position)));
        if self.near.is_empty() {
            self.restart_at(self.landmarks.last().copied().unwrap_or_default());
        }
        self.last_near().row
    }

    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// Where a row starts, if the scene has that many.
    pub fn get(&mut self, scene: &Scene, row: usize) -> Option<RowStart> {
        self.measure_past(scene, &|landmark| landmark.row < row.max(1));
        self.near.get(row - self.first_near).copied()
    }

    /// The row in which the character at `position` starts.
    pub fn row_of(&mut self, scene: &Scene, position: usize) -> usize {
        self.measure_past(scene, &|landmark| landmark.start.reaches(position));
        self.first_near + self.near.partition_point(|start| start.reaches(position)) - 1
    }

    fn last_near(&self) -> Landmark {
        Landmark { row: self.first_near + self.near.len() - 1, start: self.near[self.near.len() - 1] }
    }

    fn restart_at(&mut self, landmark: Landmark) {
        self.near.clear();
        self.near.push(landmark.start);
        self.first_near = landmark.row;
    }

    /// Brings into `near` the last row that `is_early`, and the one after it if there is one.
    fn measure_past(&mut self, scene: &Scene, is_early: &dyn Fn(&Landmark) -> bool) {
        let early_landmarks = &self.landmarks[..self.landmarks.partition_point(is_early)];
        let nearest = early_landmarks.last().copied().unwrap_or_default();
        let first = Landmark { row: self.first_near, start: self.near[0] };
        if !is_early(&first) || nearest.row > self.last_near().row {
            self.restart_at(nearest);
        }
        loop {
            let last = self.last_near();
            if !is_early(&last) || self.count == Some(last.row + 1) {
                return;
            }
            match scene.lay_row(last.start, self.columns, &[], &mut self.scratch).next {
                Some(start) => self.add(Landmark { row: last.row + 1, start }),
                None => self.count = Some(last.row + 1),
            }
        }
    }

    fn add(&mut self, next: Landmark) {
        if self.near.len() == MOST_NEAR {
            self.near.drain(..MOST_NEAR / 2);
            self.first_near += MOST_NEAR / 2;
        }
        self.near.push(next.start);
        let last_marked = self.landmarks.last().map_or(0, |landmark| landmark.row);
        // Doing without a landmark only makes the way back longer.
        if next.row > last_marked && next.row.is_multiple_of(LANDMARK_SPACING) && memory::grow(&mut self.landmarks, 1) {
            self.landmarks.push(next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::display::Prompt;
    use crate::text::Encoding;

    fn every_start(scene: &Scene, columns: usize) -> Vec<RowStart> {
        let next = |&start: &RowStart| scene.lay_row(start, columns, &[], &mut Row::default()).next;
        std::iter::successors(Some(RowStart::default()), next).collect()
    }

    #[test]
    fn rows_are_found_in_any_order_and_after_any_change() {
        let (prompt, columns) = (Prompt::literal(b"$ ", &Encoding::Utf8), 5);
        let (mut starts, mut text) = (RowStarts::default(), b"ab\t\x01\ncdefg".repeat(2000));
        for round in 0..12 {
            let changed = round * 7919 % text.len();
            text.insert(changed, b'\n');
            let scene = Scene { multiline: true, ..Scene::bare(&prompt, &text, 0, &Encoding::Utf8) };
            let expected = every_start(&scene, columns);
            let row_of = |position| expected.partition_point(|start| start.reaches(position)) - 1;
            assert!(starts.forget_after(scene.position(changed) - 1, columns) <= row_of(scene.position(changed)));
            for step in 0..20 {
                let row = (round + step) * 2731 % (expected.len() + 500);
                assert_eq!(starts.get(&scene, row), expected.get(row).copied());
                let position = scene.position((round + step) * 6007 % text.len());
                assert_eq!(starts.row_of(&scene, position), row_of(position));
            }
            assert_eq!((starts.get(&scene, expected.len()), starts.count()), (None, Some(expected.len())));
            assert!(expected.len() > 2 * MOST_NEAR && starts.near.len() <= MOST_NEAR);
        }
    }
}
