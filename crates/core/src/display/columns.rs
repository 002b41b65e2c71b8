//! Lists in columns of equal width, like the output of `ls`.

use super::{Attributes, Controls, Row, Style};
use crate::text::Encoding;
use std::ops::Range;

const GAP: usize = 2;
const DOTS: &[u8] = b"...";

#[derive(Clone, Copy, Default)]
pub struct Label<'a> {
    pub name: &'a [u8],
    /// The sign of the item's type, such as `/`.
    pub mark: &'a [u8],
    pub description: &'a [u8],
    pub style: Style,
}

#[derive(Clone, Copy, Default)]
pub struct ListStyle {
    /// The list reads across, and not downwards.
    pub is_horizontal: bool,
    /// How many bytes at the start of each name are set off: by a style, or else by dots in their place.
    pub prefix: usize,
    pub prefix_style: Option<Style>,
}

/// Takes a row, a column, an item's index, and a piece of that item's text.
type Put<'a> = dyn FnMut(usize, usize, usize, &[u8], Style) + 'a;

pub struct Columns<'a> {
    labels: Vec<Label<'a>>,
    style: ListStyle,
    encoding: &'a Encoding,
    /// The widest name, with its mark.
    name_width: usize,
    column_width: usize,
    per_row: usize,
}

impl<'a> Columns<'a> {
    pub fn new(labels: Vec<Label<'a>>, style: ListStyle, width: usize, encoding: &'a Encoding) -> Self {
        let mut columns = Self { labels, style, encoding, name_width: 0, column_width: 0, per_row: 1 };
        let (mut name_width, mut description_width) = (0, 0);
        for label in &columns.labels {
            name_width = name_width.max(columns.parts(label).iter().map(|(text, _)| encoding.width(text)).sum());
            description_width = description_width.max(encoding.width(label.description));
        }
        if name_width == 0 {
            columns.labels.clear();
        }
        // A description is cut, so that it never makes a row wrap.
        let described = if description_width > 0 { GAP + description_width + 2 } else { 0 };
        let column_width = name_width + described.min(width.saturating_sub(name_width + GAP)) + GAP;
        Self { name_width, column_width, per_row: (width / column_width).max(1), ..columns }
    }

    /// Lays the list out for names of this width, in place of the widest with its mark. There is no room for descriptions.
    pub fn with_name_width(self, name_width: usize, width: usize) -> Self {
        let column_width = name_width + GAP;
        Self { name_width, column_width, per_row: (width / column_width).max(1), ..self }
    }

    fn parts(&self, label: &Label<'a>) -> [(&'a [u8], Style); 3] {
        let (prefix, rest) = label.name.split_at(self.style.prefix.min(label.name.len()));
        let start = match self.style.prefix_style {
            None if !prefix.is_empty() => (DOTS, label.style),
            style => (prefix, style.unwrap_or_default()),
        };
        [start, (rest, label.style), (label.mark, Style::default())]
    }

    /// The description in brackets, as far as there is room.
    fn description(&self, label: &Label) -> Vec<u8> {
        let room = (self.column_width - self.name_width).saturating_sub(2 * GAP + 2);
        let mut text = label.description;
        let dots = if self.encoding.width(text) > room { DOTS } else { b"" };
        let mut used = dots.len();
        let fits = |character: &&[u8]| {
            used += self.encoding.width(character);
            used <= room
        };
        text = &text[..self.encoding.characters(text).take_while(fits).map(<[u8]>::len).sum()];
        if text.is_empty() { Vec::new() } else { [b"(", text, dots, b")"].concat() }
    }

    pub fn item_count(&self) -> usize {
        self.labels.len()
    }

    /// About the memory that `write` takes for so many items. Each is padded to the widest.
    pub fn text_size(&self, items: usize) -> usize {
        items.saturating_mul(4 * self.column_width)
    }

    /// How many items fit in `height` rows of a terminal `width` wide.
    pub fn page_size(&self, width: usize, height: usize) -> usize {
        let rows_per_item = (self.column_width - GAP).div_ceil(width.max(1)).max(1);
        self.per_row * (height / rows_per_item).max(1)
    }

    /// How far apart the indexes of neighbours are in `page`: downwards, and across.
    fn steps(&self, page: &Range<usize>) -> (usize, usize) {
        if self.style.is_horizontal { (self.per_row, 1) } else { (1, page.len().div_ceil(self.per_row).max(1)) }
    }

    /// Gives `put` the pieces of `page` in their order.
    fn arrange(&self, page: Range<usize>, put: &mut Put) {
        let (down, across) = self.steps(&page);
        for row in 0..page.len().div_ceil(self.per_row) {
            for (place, index) in (page.start + row * down..page.end).step_by(across).take(self.per_row).enumerate() {
                let (label, column) = (&self.labels[index], place * self.column_width);
                for (text, style) in self.parts(label) {
                    put(row, column, index, text, style);
                }
                let description = self.description(label);
                if !description.is_empty() {
                    put(row, column + self.name_width + GAP, index, &description, Attributes::HINT.into());
                }
                if place + 1 < self.per_row {
                    put(row, column + self.column_width, usize::MAX, b"", Style::default());
                }
            }
        }
    }

    /// Appends the items in `page` as text.
    pub fn write(&self, page: Range<usize>, controls: &Controls, newline: &[u8], out: &mut Vec<u8>) {
        let (mut last_row, mut used) = (0, 0);
        self.arrange(page.clone(), &mut |row, column, _, text, style| {
            if row != last_row {
                last_row = row;
                out.extend_from_slice(newline);
                used = 0;
            }
            out.resize(out.len() + column.saturating_sub(used), b' ');
            let style = if text.is_empty() { Style::default() } else { style };
            controls.change_style(Style::default(), style, out);
            used = used.max(column) + self.encoding.show(text, out);
            controls.change_style(style, Style::default(), out);
        });
        if !page.is_empty() {
            out.extend_from_slice(newline);
        }
    }

    /// The page of a menu of at most `height` rows that holds item `index`.
    fn menu_page(&self, index: usize, height: usize) -> Range<usize> {
        let is_paged = self.labels.len() > self.per_row * height;
        let size = self.per_row * (height - usize::from(is_paged)).max(1);
        let start = index / size * size;
        start..self.labels.len().min(start + size)
    }

    /// The item that an arrow leads to in the menu. Past the first and the last it goes round.
    pub fn neighbour(&self, index: usize, height: usize, is_across: bool, is_back: bool) -> usize {
        let (down, across) = self.steps(&self.menu_page(index, height));
        let count = self.labels.len();
        let step = if is_across { across } else { down };
        if is_back {
            index.checked_sub(step).unwrap_or_else(|| index + (count - 1 - index) / step * step)
        } else if index + step < count {
            index + step
        } else {
            index % step
        }
    }

    /// The page that holds `selected`, as at most `height` rows with that item marked.
    pub fn menu(&self, selected: Option<usize>, width: usize, height: usize) -> Vec<Row> {
        let page = self.menu_page(selected.unwrap_or(0), height);
        // Short of the margin, so that no row of the menu wraps.
        let room = width.saturating_sub(1);
        let mut rows = vec![Row::default(); page.len().div_ceil(self.per_row)];
        self.arrange(page.clone(), &mut |row, column, index, text, style| {
            let row = &mut rows[row];
            if !text.is_empty() {
                row.push_blanks(column.saturating_sub(row.width()));
            }
            let style = if selected == Some(index) { Attributes::SELECTED.into() } else { style };
            row.push_text(text, style, self.encoding, room);
        });
        if page.len() < self.labels.len() {
            let place = format!("({}-{} of {})", page.start + 1, page.end, self.labels.len());
            let mut row = Row::default();
            row.push_text(place.as_bytes(), Attributes::HINT.into(), self.encoding, room);
            rows.push(row);
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_downwards_in_as_many_columns_as_fit() {
        let label = |name: &'static str| Label {
            name: name.as_bytes(),
            mark: if name == "c" { b"/" } else { b"" },
            ..Label::default()
        };
        for (width, listing) in
            [(12, "a     c/\n日本  ^[\n"), (11, "a\n日本\nc/\n^[\n"), (24, "a     日本  c/    ^[\n")]
        {
            let mut out = Vec::new();
            let columns = Columns::new(
                ["a", "日本", "c", "\x1b"].map(label).into(),
                ListStyle::default(),
                width,
                &Encoding::Utf8,
            );
            columns.write(0..4, &Controls::default(), b"\n", &mut out);
            assert_eq!(out, listing.as_bytes());
        }
    }
}
