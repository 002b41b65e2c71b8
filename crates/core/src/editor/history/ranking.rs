//! The best matches of a search, and the list that shows them.
//!
//! Entries that hold the whole search text come before those that only hold all its words, and within each kind the
//! newest is first. Only as many are found as the list needs. If there is neither kind, the entries that hold
//! the letters in order are listed, tightest first.

use crate::config::{Setting, Settings};
use crate::display::{Attributes, Row, Size};
use crate::history::{Direction, Entry, History, Query};
use crate::limits::{LOOSE_SEARCH_BYTES, LOOSE_SEARCH_ENTRIES};
use crate::text::{Encoding, Letters, Needle};
use std::ops::Range;

const MOST_ROWS: usize = 10;
/// Once the selected match is known, no more than this many repeats are looked at to fill the list.
const PATIENCE: usize = 20_000;

#[derive(Default)]
pub struct Ranking {
    /// The matches, best first and each text once. There is a page of them past the selected one, if so many exist.
    ids: Vec<u64>,
    /// What is marked in a match: the whole search text, or else its words.
    needles: Vec<Needle>,
    /// What is marked instead, if the matches only hold the letters in order.
    letters: Option<Letters>,
    /// No entry holds this text, so none holds a longer.
    absent: Option<Vec<u8>>,
}

/// Adds this copy's matches and the shared file's, newest first.
fn gather(ids: &mut Vec<u64>, selected: usize, query: &Query, history: &History) {
    let first_own = history.shared_ids().end;
    let [mut own, mut shared] =
        [first_own..u64::MAX, 0..first_own].map(|ids| history.matches_among(ids, Direction::Older, query).peekable());
    let mut texts: Vec<&[u8]> = ids.iter().filter_map(|&id| Some(history.get(id)?.text)).collect();
    for looked_at in 0.. {
        let spare = if looked_at < PATIENCE { MOST_ROWS } else { 0 };
        if ids.len() > selected + spare {
            return;
        }
        let is_own_newer = own.peek().is_some_and(|own| shared.peek().is_none_or(|other| own.time >= other.time));
        let newest = if is_own_newer { own.next() } else { shared.next() };
        let Some(entry) = newest else { return };
        if !texts.contains(&entry.text) {
            texts.push(entry.text);
            ids.push(entry.id);
        }
    }
}

/// The `count` entries that hold `letters` closest together. Of equally tight ones the newest is first.
fn tightest_entries(letters: &Letters, count: usize, history: &History) -> Vec<u64> {
    // Each with the length of its stretch.
    let mut best: Vec<(usize, Entry)> = Vec::new();
    let mut bytes_left = LOOSE_SEARCH_BYTES;
    for entry in history.matches(None, Direction::Older, &Query::default()).take(LOOSE_SEARCH_ENTRIES) {
        if entry.text.len() > bytes_left {
            continue;
        }
        bytes_left -= entry.text.len();
        let Some(stretch) = letters.tightest(entry.text) else { continue };
        let stays_ahead = |(length, other): &(usize, Entry)| (*length, entry.time) <= (stretch.len(), other.time);
        if best.get(count - 1).is_some_and(stays_ahead) {
            continue;
        }
        if let Some(repeat) = best.iter().position(|(_, other)| other.text == entry.text) {
            if stays_ahead(&best[repeat]) {
                continue;
            }
            best.remove(repeat);
        }
        best.insert(best.partition_point(stays_ahead), (stretch.len(), entry));
        best.truncate(count);
    }
    best.iter().map(|(_, entry)| entry.id).collect()
}

/// How long ago, in at most three columns.
fn age(time: i64, now: i64) -> String {
    let units = [(31_557_600, "y"), (604_800, "w"), (86_400, "d"), (3600, "h"), (60, "m")];
    match units.into_iter().find(|&(length, _)| now - time >= length) {
        _ if time <= 0 => String::new(),
        Some((length, unit)) => format!("{}{unit}", (now - time) / length),
        None => "now".into(),
    }
}

impl Ranking {
    /// Finds the entries that hold `text`, and then if the settings ask those that hold all its words, or
    /// failing both its letters.
    pub fn rank(&mut self, text: &[u8], selected: usize, encoding: &Encoding, settings: &Settings, history: &History) {
        let needle = |text| Needle::new(text, encoding, settings.is_on(Setting::SmartCase));
        self.ids.clear();
        if !self.absent.as_ref().is_some_and(|absent| text.starts_with(absent)) {
            gather(&mut self.ids, selected, &Query::Substrings(vec![needle(text)]), history);
            self.absent = (self.ids.is_empty() && !history.is_partial()).then(|| text.to_vec());
        }
        let words = || {
            text.split(|&byte| byte == b' ')
                .filter(|word| !word.is_empty() && settings.is_on(Setting::SearchWords))
                .map(needle)
        };
        if text.contains(&b' ') && words().next().is_some() {
            gather(&mut self.ids, selected, &Query::Substrings(words().collect()), history);
        }
        self.needles = [needle(text)].into_iter().chain(words()).collect();
        self.letters = None;
        // An entry that has not been read yet may hold the text itself.
        if self.ids.is_empty() && settings.is_on(Setting::SearchWords) && !history.is_partial() {
            self.letters = Letters::new(text, encoding, settings.is_on(Setting::SmartCase));
            if let Some(letters) = &self.letters {
                self.ids = tightest_entries(letters, selected + MOST_ROWS + 1, history);
            }
        }
    }

    pub fn get(&self, index: usize) -> Option<u64> {
        self.ids.get(index).copied()
    }

    /// The parts of an entry that match, in order.
    pub fn marks(&self, text: &[u8]) -> Vec<Range<usize>> {
        if let Some(letters) = &self.letters
            && !self.ids.is_empty()
        {
            return letters.places(text);
        }
        let Some((whole, words)) = self.needles.split_first() else { return Vec::new() };
        let each_word = || words.iter().filter_map(|word| word.find(text, 0)).collect();
        // As in readline the last match is marked, but an entry of rows is best known by its start.
        let found = if text.contains(&b'\n') { whole.find(text, 0) } else { whole.find_last(text, usize::MAX) };
        match found {
            Some(bytes) if !bytes.is_empty() => vec![bytes],
            _ => each_word(),
        }
    }

    /// The page that holds the selected match, in what the screen can spare.
    pub fn rows(
        &self,
        selected: Option<usize>,
        size: Size,
        now: i64,
        encoding: &Encoding,
        history: &History,
    ) -> Vec<Row> {
        let height = ((size.rows - 1) / 2).min(MOST_ROWS);
        let start = selected.unwrap_or(0) / height.max(1) * height;
        let entries = self.ids.iter().enumerate().skip(start).take(height);
        let entries = entries.filter_map(|(index, &id)| Some((selected == Some(index), history.get(id)?)));
        // A row stops short of the margin, so that it does not wrap.
        entries
            .map(|(is_selected, entry)| self.row(entry, is_selected, size.columns.saturating_sub(1), now, encoding))
            .collect()
    }

    fn row(
        &self,
        Entry { text, time, .. }: Entry,
        is_selected: bool,
        width: usize,
        now: i64,
        encoding: &Encoding,
    ) -> Row {
        let (mut row, marks) = (Row::default(), self.marks(text));
        let base = if is_selected { Attributes::SELECTED } else { Attributes::empty() };
        row.push_text(format!("{:>3} ", age(time, now)).as_bytes(), Attributes::HINT.into(), encoding, width);
        // A match that is far in is brought into view.
        let room = width.saturating_sub(row.width());
        let far = marks
            .iter()
            .min_by_key(|mark| mark.start)
            .filter(|mark| mark.end > 4 * room || encoding.width(&text[..mark.end]) > room);
        let mut at = far.map_or(0, |mark| encoding.floor(text, mark.start.saturating_sub(room / 3)));
        if at > 0 {
            row.push_text(b"...", Attributes::HINT.into(), encoding, width);
        }
        for character in encoding.characters(&text[at..]) {
            let is_marked = marks.iter().any(|mark| mark.contains(&at));
            let shown = if character == b"\n" && encoding.is_utf8() { "↵".as_bytes() } else { character };
            let before = row.cell_count();
            row.push_text(shown, (if is_marked { base | Attributes::MATCHED } else { base }).into(), encoding, width);
            if row.cell_count() == before {
                break;
            }
            at += character.len();
        }
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_age_takes_the_largest_unit() {
        let now = 2_000_000_000;
        let ages = [-5, 59, 60, 7200, 86_400 * 13, 86_400 * 800, now + 1].map(|seconds| age(now - seconds, now));
        assert_eq!(ages, ["now", "now", "1m", "2h", "1w", "2y", ""]);
    }
}
