//! Lists in columns of equal width, read downwards like the output of `ls`.

use super::{Attributes, Row, Style};
use crate::text::Encoding;

const GAP: usize = 2;

/// An item is a name and a mark of its type, such as `/`.
type Item<'a> = (&'a [u8], &'a [u8]);

pub struct Columns<'a> {
    items: Vec<Item<'a>>,
    encoding: &'a Encoding,
    column_width: usize,
    per_row: usize,
}

impl<'a> Columns<'a> {
    pub fn new(items: Vec<Item<'a>>, width: usize, encoding: &'a Encoding) -> Self {
        let widest = items.iter().map(|(name, mark)| encoding.width(name) + encoding.width(mark)).max().unwrap_or(0);
        let column_width = widest + GAP;
        let items = if widest == 0 { Vec::new() } else { items };
        Self { items, encoding, column_width, per_row: (width / column_width).max(1) }
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// How many items fit in `height` rows of a terminal `width` wide.
    pub fn page_size(&self, width: usize, height: usize) -> usize {
        let rows_per_item = (self.column_width - GAP).div_ceil(width.max(1)).max(1);
        self.per_row * (height / rows_per_item).max(1)
    }

    /// The indexes of the items in `page`, row by row, with their columns.
    fn arrange(&self, page: std::ops::Range<usize>) -> impl Iterator<Item = impl Iterator<Item = (usize, usize)>> {
        let (start, end) = (page.start, page.end.min(self.items.len()));
        let rows = end.saturating_sub(start).div_ceil(self.per_row);
        (0..rows).map(move |row| (start + row..end).step_by(rows).enumerate())
    }

    /// Appends the items in `page` as text.
    pub fn write(&self, page: std::ops::Range<usize>, newline: &[u8], out: &mut Vec<u8>) {
        for row in self.arrange(page) {
            for (column, index) in row {
                let (name, mark) = self.items[index];
                let used = self.encoding.show(name, out) + self.encoding.show(mark, out);
                if column + 1 < self.per_row {
                    out.resize(out.len() + self.column_width - used, b' ');
                }
            }
            out.extend_from_slice(newline);
        }
    }

    /// The page that holds `selected`, as at most `height` rows with that item marked.
    pub fn menu(&self, selected: Option<usize>, width: usize, height: usize) -> Vec<Row> {
        let paged = self.items.len() > self.per_row * height;
        let page_size = self.per_row * (height - usize::from(paged)).max(1);
        let start = selected.unwrap_or(0) / page_size * page_size;
        // Short of the margin, so that no row of the menu wraps.
        let room = width.saturating_sub(1);
        let mut rows = Vec::new();
        for items in self.arrange(start..start + page_size) {
            let mut row = Row::default();
            for (column, index) in items {
                (row.width()..column * self.column_width).for_each(|_| row.push(b" ", 1, Style::default()));
                let style = if selected == Some(index) { Attributes::SELECTED.into() } else { Style::default() };
                row.push_text(self.items[index].0, style, self.encoding, room);
                row.push_text(self.items[index].1, style, self.encoding, room);
            }
            rows.push(row);
        }
        if paged {
            let place = format!("({}-{} of {})", start + 1, self.items.len().min(start + page_size), self.items.len());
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
        let items = ["a", "日本", "c", "\x1b"].map(|name| (name.as_bytes(), if name == "c" { &b"/"[..] } else { b"" }));
        for (width, listing) in
            [(12, "a     c/\n日本  ^[\n"), (11, "a\n日本\nc/\n^[\n"), (24, "a     日本  c/    ^[\n")]
        {
            let mut out = Vec::new();
            Columns::new(items.into(), width, &Encoding::Utf8).write(0..4, b"\n", &mut out);
            assert_eq!(out, listing.as_bytes());
        }
    }
}
