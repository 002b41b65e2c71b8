//! Names with descriptions that wrap beside them.

use super::{Label, Row, Style};
use crate::text::Encoding;

/// The columns before a name, and between a name and its description.
pub const GAP: usize = 2;

/// Adds the words of `text` to the last row, and to new ones that start at `indent`.
pub fn wrap(rows: &mut Vec<Row>, text: &[u8], indent: usize, style: Style, room: usize, encoding: &Encoding) {
    let mut row = rows.pop().unwrap_or_default();
    for word in text.split(|&byte| byte == b' ') {
        // A label may end exactly where the text would start.
        let mut gap = usize::from(row.width() >= indent.max(1));
        for (index, character) in encoding.characters(word).enumerate() {
            if row.width() > indent
                && row.width() + gap + encoding.width(if index == 0 { word } else { character }) > room
            {
                rows.push(std::mem::take(&mut row));
                gap = 0;
            }
            let column = indent.max(row.width() + gap);
            for _ in row.width()..column {
                row.push(b" ", 1, Style::default());
            }
            gap = 0;
            row.push_text(character, style, encoding, room);
        }
    }
    rows.push(row);
}

/// Adds a name, and a description that starts at `indent`: beside the name if that leaves a gap, and otherwise under it.
pub fn wrap_described(
    rows: &mut Vec<Row>,
    name: &[u8],
    description: &[u8],
    indent: usize,
    room: usize,
    encoding: &Encoding,
) {
    rows.push(Row::default());
    wrap(rows, name, GAP.min(indent), Style::default(), room, encoding);
    if description.is_empty() {
        return;
    }
    if rows.last().is_some_and(|row| row.width() + GAP > indent) {
        rows.push(Row::default());
    }
    wrap(rows, description, indent, Style::default(), room, encoding);
}

/// How to lay out a list of labels, so that their descriptions start in one column.
pub struct Glossary<'a> {
    indent: usize,
    room: usize,
    encoding: &'a Encoding,
}

impl<'a> Glossary<'a> {
    pub fn new(labels: &[Label], columns: usize, encoding: &'a Encoding) -> Self {
        // Short of the margin, so that the terminal wraps no row.
        let room = columns.saturating_sub(1);
        let ends = labels.iter().map(|label| 2 * GAP + encoding.width(label.name) + encoding.width(label.mark));
        // One long name must not squeeze every description.
        let indent = ends.filter(|&end| end <= room / 2).max().unwrap_or(room / 4);
        Self { indent, room, encoding }
    }

    /// The rows of one label, as plain text.
    pub fn rows(&self, label: &Label) -> Vec<Vec<u8>> {
        let mut rows = Vec::new();
        let name = [label.name, label.mark].concat();
        wrap_described(&mut rows, &name, label.description, self.indent, self.room, self.encoding);
        rows.iter().map(|row| (0..row.cell_count()).flat_map(|cell| row.cell(cell).0).copied().collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn descriptions_line_up_and_wrap_and_a_long_name_gets_a_row_of_its_own() {
        let entries = [("ping", "Send an echo to a host"), ("<cr>", ""), ("a-very-long-name", "Short"), ("é", "\x1b")];
        let labels = entries.map(|(name, text)| Label {
            name: name.as_bytes(),
            description: text.as_bytes(),
            ..Label::default()
        });
        let glossary = Glossary::new(&labels, 24, &Encoding::Utf8);
        let rows: Vec<String> =
            labels.iter().flat_map(|label| glossary.rows(label)).map(|row| String::from_utf8(row).unwrap()).collect();
        assert_eq!(
            rows,
            [
                "  ping  Send an echo to",
                "        a host",
                "  <cr>",
                "  a-very-long-name",
                "        Short",
                "  é     ^["
            ]
        );
    }
}
