//! Walking through the history.
//!
//! The buffer shows one `Place`: the draft, or an entry. Places that have been left are saved, so that coming back
//! finds them as they were. With `Edits::EndWalk` only the draft is saved, and any other key ends the walk. With
//! `Edits::AreKept` every place keeps its edits and its undo until Enter. The history itself never changes.

use crate::config::Setting;
use crate::editor::Buffer;
use crate::editor::action::{Action, Command, CommandKind, Done, Rules, Walk, ring_unless};
use crate::editor::edit::Context;
use crate::editor::line::SavedLine;
use crate::history::{Direction, Entry, History, Query};
use crate::limits::SEARCH_BYTES;
use crate::text::Needle;

/// A place that a walk can lead to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    /// The text that was being typed before the walk. It is newer than every entry.
    #[default]
    Draft,
    Entry(u64),
}

impl Place {
    /// The entry with this id, or with none the draft.
    pub fn of(id: Option<u64>) -> Self {
        id.map_or(Self::Draft, Self::Entry)
    }

    fn id(self) -> Option<u64> {
        match self {
            Self::Draft => None,
            Self::Entry(id) => Some(id),
        }
    }
}

/// What becomes of edits to a recalled entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edits {
    /// Any key that is not part of the walk ends it, and the text is then the user's own.
    EndWalk,
    /// Each entry keeps its edits and its undo until Enter.
    AreKept,
}

impl Edits {
    fn under(rules: &Rules) -> Self {
        if rules.recall_keeps_edits { Self::AreKept } else { Self::EndWalk }
    }
}

#[derive(Default)]
pub struct Recall {
    at: Place,
    /// How the walk treats edits, if one is under way.
    walk: Option<Edits>,
    /// The places that have been left, as they were.
    saved: Vec<(Place, SavedLine)>,
    last_query: Option<Query>,
    /// What a search for a substring began with.
    substring: Vec<u8>,
    /// Where the cursor was when these steps began, unless that was at the end.
    point: Option<usize>,
    /// `last_query` came from vi's `/`, so libtecla's `n` goes on to older entries as it would in vi.
    is_reversed: bool,
    /// The entry that the last entered text was recalled from.
    resume_after: Option<u64>,
    /// The next read starts with the entry after `resume_after`, in a walk of this kind.
    preload: Option<Edits>,
}

/// The nearest match that differs from entry `from`. No `from` stands for the draft, and nothing is newer than that.
pub fn neighbour<'a>(
    history: &'a History,
    from: Option<u64>,
    direction: Direction,
    query: &Query,
) -> Option<Entry<'a>> {
    if from.is_none() && direction == Direction::Newer {
        return None;
    }
    history.find(from, direction, query, from.and_then(|id| history.get(id)).map(|entry| entry.text))
}

/// The entry just after entry `id`, or with no id the oldest.
fn successor(history: &History, id: Option<u64>) -> Option<u64> {
    history.find(id, Direction::Newer, &Query::default(), None).map(|entry| entry.id)
}

/// The text before `end`, as far as a search takes it.
fn sought(buffer: &Buffer, end: usize) -> &[u8] {
    buffer.encoding().clip(&buffer.text()[..end], SEARCH_BYTES)
}

impl Recall {
    /// The entry that is shown, if it is not the draft.
    pub fn at(&self) -> Option<u64> {
        self.at.id()
    }

    /// The text of a place that is not shown, with any edits.
    pub fn text_of<'a>(&'a self, place: Place, history: &'a History) -> &'a [u8] {
        if let Some((_, saved)) = self.saved.iter().find(|(left, _)| *left == place) {
            return saved.text();
        }
        place.id().and_then(|id| history.get(id)).map_or(b"", |entry| entry.text)
    }

    /// The nearest entry beyond `from` that matches, where an edited entry is judged by its edited text.
    pub fn find(&self, from: Option<u64>, direction: Direction, query: &Query, history: &History) -> Option<u64> {
        let (from_id, is_older) = (from.unwrap_or(u64::MAX), direction == Direction::Older);
        let next = |from| neighbour(history, from, direction, query).map(|entry| entry.id);
        let matches = |&id: &u64| query.matches(self.text_of(Place::Entry(id), history));
        let stored = std::iter::successors(next(from), |&id| next(Some(id))).find(matches);
        let edited = self.saved.iter().filter_map(|(place, _)| place.id());
        let edited = edited.filter(|&id| id != from_id && (id < from_id) == is_older).filter(matches);
        stored.into_iter().chain(edited).min_by_key(|id| id.abs_diff(from_id))
    }

    /// Ends any walk. The next one starts from the newest entry.
    pub fn stop(&mut self) {
        self.at = Place::Draft;
        self.walk = None;
        self.saved.clear();
    }

    /// Notes a key that is not part of the walk, which ends a walk that keeps no edits.
    pub fn interrupt(&mut self) {
        if self.walk == Some(Edits::EndWalk) {
            self.stop();
        }
    }

    pub fn note_accepted(&mut self, command: Command) {
        self.preload = (command.action == Action::RepeatHistory).then_some(Edits::under(command.rules()));
        if self.at != Place::Draft || self.preload.is_some() {
            self.resume_after = self.at.id();
        }
    }

    /// Fills an empty buffer with the entry that `repeat-history` asked for, and says whether it did.
    pub fn preload(&mut self, buffer: &mut Buffer, history: &History) -> bool {
        let Some(edits) = self.preload.take() else { return false };
        let Some(after) = self.resume_after.take() else { return false };
        let next = match edits {
            Edits::EndWalk => successor(history, Some(after)),
            Edits::AreKept => {
                neighbour(history, Some(after), Direction::Newer, &Query::default()).map(|entry| entry.id)
            }
        };
        if let Some(id) = next
            && buffer.end() == 0
            && !buffer.is_secret()
        {
            self.go_to(Place::Entry(id), edits, buffer, history);
            buffer.forget_undo();
        }
        self.at != Place::Draft
    }

    /// Goes back to the draft, and gives the entry that was shown. That entry's edits are dropped.
    pub fn discard(&mut self, buffer: &mut Buffer, history: &History) -> Option<u64> {
        let id = self.at.id()?;
        self.go_to(Place::Draft, self.walk?, buffer, history);
        self.saved.retain(|&(place, _)| place != Place::Entry(id));
        Some(id)
    }

    /// Whether `count` steps towards older entries stay among those that have been read.
    pub fn can_step(&self, count: usize, history: &History) -> bool {
        let next = |from| neighbour(history, from, Direction::Older, &Query::default()).map(|entry| entry.id);
        let reached = std::iter::successors(next(self.at.id()), |&id| next(Some(id))).nth(count);
        reached.is_some_and(|id| id >= history.shared_ids().start)
    }

    pub fn remember_search(&mut self, query: Query) {
        (self.last_query, self.is_reversed) = (Some(query), true);
    }

    /// Shows `place`, with the cursor at its end. A walk that keeps edits goes on doing so. If there is no memory for
    /// the move, the buffer stays as it is.
    pub fn go_to(&mut self, mut place: Place, edits: Edits, buffer: &mut Buffer, history: &History) {
        let keeps_edits = self.walk == Some(Edits::AreKept) || edits == Edits::AreKept;
        self.walk = Some(if keeps_edits { Edits::AreKept } else { Edits::EndWalk });
        if let Place::Entry(id) = place
            && keeps_edits
        {
            // A run of equal entries counts as one, so its edits belong to the oldest.
            let before_run = neighbour(history, Some(id), Direction::Older, &Query::default());
            place = Place::Entry(successor(history, before_run.map(|entry| entry.id)).unwrap_or(id));
        }
        if place != self.at {
            let arriving = match self.saved.iter().position(|&(left, _)| left == place) {
                Some(index) => Ok(self.saved.swap_remove(index).1),
                None => SavedLine::of(self.text_of(place, history), buffer),
            };
            let Ok(arriving) = arriving else { return };
            if keeps_edits {
                self.saved.push((self.at, buffer.swap_in(arriving)));
            } else {
                if self.at == Place::Draft {
                    let Ok(typed) = SavedLine::of(buffer.text(), buffer) else { return };
                    self.saved.push((Place::Draft, typed));
                }
                buffer.replace_all(buffer.encoding().clip(arriving.text(), buffer.limit()));
            }
            self.at = place;
        }
        buffer.set_cursor(buffer.end());
    }

    /// The next place that matches `query`.
    fn next(
        &self,
        from: Place,
        direction: Direction,
        query: &Query,
        context: &Context,
        history: &History,
    ) -> Option<Place> {
        if from == Place::Draft && direction == Direction::Newer {
            return None;
        }
        let skips_shown = context.rules().recall_skips_shown_text;
        let text_to_skip = match from.id().and_then(|id| history.get(id)) {
            Some(entry) => Some(entry.text),
            None if skips_shown => Some(context.buffer.text()),
            None => None,
        };
        if let Some(entry) = history.find(from.id(), direction, query, text_to_skip) {
            return Some(Place::Entry(entry.id));
        }
        let draft = self.text_of(Place::Draft, history);
        let skips_draft = skips_shown && (!query.matches(draft) || Some(draft) == text_to_skip);
        (direction == Direction::Newer && !skips_draft).then_some(Place::Draft)
    }

    /// Where a walk leads, if anywhere.
    fn destination(&mut self, walk: Walk, direction: Direction, context: &Context, history: &History) -> Option<Place> {
        let (command, rules) = (context.command, context.rules());
        let any = Query::default();
        match (walk, direction) {
            (Walk::Step, Direction::Newer) if rules.down_resumes_last_walk && self.walk.is_none() => {
                let after = self.resume_after.take()?;
                successor(history, Some(after)).map(Place::Entry)
            }
            (Walk::Step, _) => {
                let count = if command.count == 0 && rules.zero_steps_never_end { usize::MAX } else { command.count };
                let next = |&from: &Place| self.next(from, direction, &any, context, history);
                std::iter::successors(next(&self.at), next).take(count).last()
            }
            (Walk::Numbered, _) if command.is_counted => {
                let counting = if command.is_negative { Direction::Older } else { Direction::Newer };
                let entry = history.matches(None, counting, &any).nth(command.count.checked_sub(1)?)?;
                Some(Place::Entry(entry.id))
            }
            (Walk::Extreme, Direction::Older) | (Walk::Numbered, _) => Some(Place::of(successor(history, None))),
            (Walk::Extreme, Direction::Newer) => {
                // Where edits end the walk, the draft can be gone back to even before an entry has been shown.
                let is_away = self.at != Place::Draft || (self.walk.is_some() && !rules.recall_keeps_edits);
                is_away.then_some(Place::Draft)
            }
            (Walk::SearchAgain, _) if !rules.searches_share_pattern => {
                // Starting from the next entry lets the search find a later copy of the entry that is shown.
                let query = self.last_query.as_ref()?;
                let next = neighbour(history, self.at.id(), direction, &any)?.id;
                if query.matches(self.text_of(Place::Entry(next), history)) {
                    return Some(Place::Entry(next));
                }
                self.find(Some(next), direction, query, history).map(Place::Entry)
            }
            (Walk::Search | Walk::SearchAnywhere | Walk::SearchAgain, _) => {
                self.next(self.at, direction, self.last_query.as_ref().unwrap_or(&any), context, history)
            }
        }
    }

    /// Carries out a command that walks through the history.
    pub fn walk(&mut self, context: &mut Context, walk: Walk, mut direction: Direction, history: &History) -> Done {
        let rules = context.rules();
        context.last_command.note(CommandKind::Recalled);
        if rules.recall_enters_command_mode {
            context.vi.enter_command_mode(context.buffer);
        } else {
            context.vi.extend_insertion(0);
        }
        if rules.searches_share_pattern {
            direction = self.update_pattern(context, walk, direction);
        } else if matches!(walk, Walk::Search | Walk::SearchAnywhere) {
            return self.search_for_typed(context, walk, direction, history);
        }
        if rules.down_resumes_last_walk {
            self.stop_resuming(walk, direction, Edits::under(rules));
        }
        if rules.recall_places_cursor && *context.last_command.previous() != CommandKind::Recalled {
            let cursor = context.buffer.cursor();
            self.point = (cursor < context.buffer.end()).then_some(cursor);
        }

        let destination = self.destination(walk, direction, context, history);
        let mut has_moved = false;
        if let Some(place) = destination
            && (place != self.at || !rules.recall_keeps_edits)
        {
            self.go_to(place, Edits::under(rules), context.buffer, history);
            has_moved = true;
        }
        if rules.recall_places_cursor {
            self.place_cursor(context, walk, has_moved);
        }
        ring_unless(destination.is_some() || walk == Walk::Extreme || !rules.recall_rings)
    }

    /// Sets or drops the pattern that searches share, and gives the direction in which the walk really goes.
    fn update_pattern(&mut self, Context { buffer, vi, .. }: &Context, walk: Walk, direction: Direction) -> Direction {
        if walk == Walk::Step {
            self.last_query = None;
        } else if walk == Walk::SearchAgain && self.is_reversed && vi.is_enabled() {
            return direction.reversed();
        } else if walk == Walk::Search && self.at == Place::Draft && !buffer.is_secret() {
            let end = if vi.is_enabled() { buffer.after(buffer.cursor()) } else { buffer.cursor() };
            self.last_query = Some(Query::typed(sought(buffer, end), buffer.encoding()));
            self.is_reversed = false;
        }
        direction
    }

    /// Once the user has walked anywhere else, Down no longer resumes the previous entry's walk.
    fn stop_resuming(&mut self, walk: Walk, direction: Direction, edits: Edits) {
        if direction == Direction::Older && walk != Walk::Extreme {
            self.walk.get_or_insert(edits);
        }
        if direction == Direction::Older || walk == Walk::Extreme {
            self.resume_after = None;
        }
    }

    /// Places the cursor and the mark after a walk.
    fn place_cursor(&self, Context { buffer, vi, settings, .. }: &mut Context, walk: Walk, has_moved: bool) {
        if has_moved && vi.is_enabled() {
            buffer.set_mark_at(buffer.end());
        }
        let has_searched = walk == Walk::SearchAgain && self.last_query.is_some();
        if has_searched || (has_moved && vi.is_commanding() && self.at != Place::Draft) {
            buffer.set_cursor(0);
        }
        if let Some(point) = self.point
            && walk != Walk::SearchAgain
            && settings.is_on(Setting::PreservePoint)
        {
            buffer.set_cursor(buffer.encoding().floor(buffer.text(), point));
        }
    }

    /// Searches for the text before the cursor, as readline does. After a search for a prefix, the cursor keeps its
    /// place.
    fn search_for_typed(&mut self, context: &mut Context, walk: Walk, direction: Direction, history: &History) -> Done {
        let Context { buffer, last_command, .. } = context;
        let length =
            if let CommandKind::MatchedPrefix(length) = *last_command.previous() { length } else { buffer.cursor() };
        last_command.note(CommandKind::MatchedPrefix(length));
        // An edit may have made this entry shorter than the prefix that led to it.
        let length = length.min(buffer.end());
        let typed = if buffer.is_secret() { Vec::new() } else { sought(buffer, length).to_vec() };
        if !matches!(last_command.previous(), CommandKind::MatchedPrefix(_)) {
            self.substring.clone_from(&typed);
        }
        let query = match walk {
            Walk::Search => Query::Prefix(typed),
            _ => Query::Substrings(vec![Needle::new(
                &self.substring,
                buffer.encoding(),
                context.settings.is_on(Setting::SmartCase),
            )]),
        };
        let found = self.next(self.at, direction, &query, context, history);
        if let Some(place) = found {
            self.go_to(place, Edits::under(context.rules()), context.buffer, history);
        }
        context.buffer.set_mark_at(context.buffer.end());
        ring_unless(found.is_some())?;
        if length > 0 && walk == Walk::Search {
            context.buffer.set_cursor(context.buffer.encoding().floor(context.buffer.text(), length));
        }
        Ok(())
    }
}
