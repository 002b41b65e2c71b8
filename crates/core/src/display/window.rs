//! Which of a scene's rows are in view, and what stands under them.
//!
//! A menu gets its rows first. An entry that does not fit in the rest gives up one more row to say how much of it is
//! hidden, and another to a search's query once the prompt is out of view.

use super::row_starts::RowStarts;
use super::{Attributes, Row, Scene, Style};
use std::ops::Range;

/// Rows below the window are counted no further, so that a key's cost does not follow the entry's length.
const MOST_COUNTED: usize = 200;
/// A screen with fewer rows has none to spare for counting.
const LOWEST_WITH_COUNT: usize = 4;

pub struct Window {
    /// The scene's rows that are in view. The scene may end sooner.
    pub rows: Range<usize>,
    pub footer: Vec<Row>,
}

impl Window {
    /// A window on a screen of `columns` by `height` that holds the cursor, and is as near to `old_top` as it can be.
    pub fn choose(
        scene: &Scene,
        starts: &mut RowStarts,
        cursor_row: usize,
        old_top: usize,
        (columns, height): (usize, usize),
    ) -> Self {
        let menu = &scene.menu[..scene.menu.len().min(height - 1)];
        let mut room = height - menu.len();
        if cursor_row < room && starts.get(scene, room).is_none() {
            return Self { rows: 0..room, footer: menu.to_vec() };
        }
        let is_searching = !scene.query.is_empty();
        // Where only one row can be spared, the query has it.
        let has_count = scene.counts_hidden && height >= LOWEST_WITH_COUNT && room > 1 + usize::from(is_searching);
        room -= usize::from(has_count);
        let has_query = is_searching && cursor_row >= room && room > 1;
        room -= usize::from(has_query);

        let wanted_top = match (is_searching, has_query) {
            (false, _) => old_top,
            (true, false) => 0,
            (true, true) => cursor_row - room / 2,
        };
        let mut top = wanted_top.clamp((cursor_row + 1).saturating_sub(room), cursor_row);
        // This finds the count, if the scene ends before the row that is asked for.
        starts.get(scene, top + room + if has_count { MOST_COUNTED } else { 0 });
        if let Some(count) = starts.count() {
            top = top.min(count.saturating_sub(room));
        }

        let mut footer = Vec::new();
        if has_count {
            let below = starts.count().map_or(usize::MAX, |count| count.saturating_sub(top + room));
            footer.push(footer_row(
                scene,
                hidden_rows(top, below, columns).as_bytes(),
                Attributes::HINT.into(),
                columns,
            ));
        }
        if has_query {
            footer.push(footer_row(scene, end_of_query(scene, columns), Style::default(), columns));
        }
        footer.extend_from_slice(menu);
        Self { rows: top..top + room, footer }
    }
}

/// A row that stops short of the margin, so that it does not wrap.
fn footer_row(scene: &Scene, text: &[u8], style: Style, columns: usize) -> Row {
    let mut row = Row::default();
    row.push_text(text, style, scene.encoding, columns - 1);
    row
}

/// As much of the query's end as fits, since that is where the user types.
fn end_of_query<'a>(scene: &Scene<'a>, columns: usize) -> &'a [u8] {
    let (mut rest, mut width) = (scene.query, scene.encoding.width(scene.query));
    for character in scene.encoding.characters(scene.query) {
        if width < columns {
            break;
        }
        width = width.saturating_sub(scene.encoding.width(character));
        rest = &rest[character.len()..];
    }
    rest
}

/// `count` with the word for rows.
pub fn rows_in_words(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}

fn hidden_rows(above: usize, below: usize, columns: usize) -> String {
    let over = if below > MOST_COUNTED { "over " } else { "" };
    let below = below.min(MOST_COUNTED);
    let in_full = match (above, below) {
        (_, 0) => format!("({} above)", rows_in_words(above)),
        (0, _) => format!("({over}{} below)", rows_in_words(below)),
        _ => format!("({} above, {over}{below} below)", rows_in_words(above)),
    };
    if in_full.len() < columns { in_full } else { format!("{above} up, {over}{below} down") }
}
