//! Moving through the history as readline does: each line keeps its edits, and its own undo, until
//! one is entered. A run of equal lines counts as one.

use crate::editor::Buffer;
use crate::editor::action::{Bell, Done};
use crate::editor::line::SavedLine;
use crate::history::{Direction, Entry, History, Query};

#[derive(Default)]
pub struct Roam {
    /// The entry in the buffer, or `None` for the line that was being typed.
    at: Option<u64>,
    /// The other lines that have been visited.
    saved_lines: Vec<(Option<u64>, SavedLine)>,
    /// The next line starts as the entry after this one.
    resume_after: Option<u64>,
    last_search: Option<Query>,
}

/// The nearest match that differs from entry `from`. Nothing is newer than the line being typed.
pub fn neighbour<'a>(
    history: &'a History,
    from: Option<u64>,
    direction: Direction,
    query: &Query,
) -> Option<&'a Entry> {
    if from.is_none() && direction == Direction::Newer {
        return None;
    }
    history.find(from, direction, query, from.and_then(|id| history.get(id)).map(|entry| history.text(entry)))
}

/// The first entry of the run of equal lines that entry `id` is in.
fn start_of_run(history: &History, id: u64) -> u64 {
    let before = neighbour(history, Some(id), Direction::Older, &Query::default()).map(|entry| entry.id);
    history.find(before, Direction::Newer, &Query::default(), None).map_or(id, |entry| entry.id)
}

impl Roam {
    pub fn at(&self) -> Option<u64> {
        self.at
    }

    /// An entry that is not shown, with any edits.
    pub fn text_of<'a>(&'a self, entry: &Entry, history: &'a History) -> &'a [u8] {
        self.saved_lines
            .iter()
            .find(|(line, _)| *line == Some(entry.id))
            .map_or(history.text(entry), |(_, saved)| saved.text())
    }

    /// As `neighbour`, but with the edits. Gives the entry's number and text.
    pub fn find<'a>(
        &'a self,
        from: Option<u64>,
        direction: Direction,
        query: &Query,
        history: &'a History,
    ) -> Option<(u64, &'a [u8])> {
        let (from_id, is_older) = (from.unwrap_or(u64::MAX), direction == Direction::Older);
        let stored = std::iter::successors(neighbour(history, from, direction, query), |last| {
            neighbour(history, Some(last.id), direction, query)
        });
        let stored = stored.map(|entry| (entry.id, self.text_of(entry, history))).find(|(_, text)| query.matches(text));
        let visited = self.saved_lines.iter().filter_map(|(line, saved)| Some(((*line)?, saved.text())));
        let visited = visited.filter(|&(id, text)| id != from_id && (id < from_id) == is_older && query.matches(text));
        stored.into_iter().chain(visited).min_by_key(|(id, _)| id.abs_diff(from_id))
    }

    pub fn forget_line(&mut self) {
        self.at = None;
        self.saved_lines.clear();
    }

    pub fn resume_next_time(&mut self) {
        self.resume_after = self.at;
    }

    pub fn resume(&mut self, buffer: &mut Buffer, history: &History) {
        let next = neighbour(history, self.resume_after.take(), Direction::Newer, &Query::default());
        if let Some(entry) = next.filter(|_| buffer.end() == 0 && !buffer.is_secret()) {
            self.go_to(Some(entry.id), buffer, history);
        }
    }

    /// Shows that line, with the cursor at its end.
    pub fn go_to(&mut self, line: Option<u64>, buffer: &mut Buffer, history: &History) {
        let line = line.map(|id| start_of_run(history, id));
        if line != self.at {
            let saved = match self.saved_lines.iter().position(|&(visited, _)| visited == line) {
                Some(index) => self.saved_lines.swap_remove(index).1,
                None => SavedLine::of(line.and_then(|id| history.get(id)).map_or(b"", |entry| history.text(entry))),
            };
            self.saved_lines.push((self.at, buffer.swap_in(saved)));
            self.at = line;
        }
        buffer.set_cursor(buffer.end());
    }

    pub fn step(&mut self, direction: Direction, count: usize, buffer: &mut Buffer, history: &History) -> Done {
        let mut line = self.at;
        for _ in 0..count {
            match neighbour(history, line, direction, &Query::default()) {
                Some(entry) => line = Some(entry.id),
                None => {
                    line = line.filter(|_| direction == Direction::Older);
                    break;
                }
            }
        }
        if line == self.at {
            return Err(Bell);
        }
        self.go_to(line, buffer, history);
        Ok(())
    }

    pub fn remember_search(&mut self, query: Query) {
        self.last_search = Some(query);
    }

    pub fn search_again(&mut self, direction: Direction, buffer: &mut Buffer, history: &History) -> Done {
        let query = self.last_search.as_ref().ok_or(Bell)?;
        // Starting from the next line lets this find a later copy of the line that is shown.
        let next = neighbour(history, self.at, direction, &Query::default());
        let found = next.and_then(|next| match query.matches(self.text_of(next, history)) {
            true => Some(next.id),
            false => self.find(Some(next.id), direction, query, history).map(|(id, _)| id),
        });
        self.go_to(found.or(self.at), buffer, history);
        buffer.set_cursor(0);
        found.map(drop).ok_or(Bell)
    }

    /// Goes to a line that starts with the first `length` bytes of this one, and keeps the cursor there.
    pub fn search_prefix(
        &mut self,
        direction: Direction,
        length: usize,
        buffer: &mut Buffer,
        history: &History,
    ) -> Done {
        // An edit may have made this line shorter than the prefix that led to it.
        let length = length.min(buffer.end());
        let query = Query::Prefix(if buffer.is_secret() { Vec::new() } else { buffer.text()[..length].to_vec() });
        let line = neighbour(history, self.at, direction, &query).map(|entry| entry.id);
        if line.is_none() && (direction == Direction::Older || self.at.is_none()) {
            return Err(Bell);
        }
        self.go_to(line, buffer, history);
        if length > 0 {
            buffer.set_cursor(buffer.encoding().floor(buffer.text(), length));
        }
        Ok(())
    }
}
